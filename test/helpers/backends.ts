import { afterAll, beforeAll, describe } from 'vitest';
import { configure, currentSettings, usableIsas } from '../../lib/kernels/backend.js';

const ALL_ISAS = ['avx512', 'avx2', 'neon', 'portable', 'typescript'];

/** Runs `work` with other settings, and puts the old ones back. */
export function withSettings(settings, work) {
  const before = currentSettings();
  configure(settings);
  try {
    return work();
  } finally {
    configure(before);
  }
}

/** Declares the tests once for each instruction set. Those that this CPU lacks show as skipped. */
export function describeBackends(declare, isas = ALL_ISAS) {
  const before = currentSettings();
  const otherArchitecture = process.arch === 'arm64' ? ['avx512', 'avx2'] : ['neon'];
  for (const isa of isas.filter((name) => !otherArchitecture.includes(name))) {
    describe.skipIf(!usableIsas().includes(isa))(isa, () => {
      beforeAll(() => configure({ isa, threads: 3 }));
      afterAll(() => configure(before));
      declare(isa);
    });
  }
}

/** The fastest native kernels, and the fallback. */
export function describeNativeAndFallback(declare) {
  describeBackends(declare, [...new Set([usableIsas()[0], 'typescript'])]);
}
