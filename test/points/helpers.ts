import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { parsePointSet } from '../../lib/io/points/read-point-set.js';
import { SourceText } from '../../lib/io/points/source.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';

export function seeded(seed = 1) {
  const stream = new MRG32k3a();
  stream.setSeed([seed, 2, 3, 4, 5, seed]);
  stream.resetNextSubstream();
  return stream;
}

export function fixtureNet(name = '') {
  return fileURLToPath(new URL(`../fixtures/ssj/nets/${name}`, import.meta.url));
}

export function parse(text, options = {}) {
  return parsePointSet(new SourceText('net.txt', text), options);
}

/** An integer of `bits` random bits, as a bigint. */
export function randomBits(stream, bits) {
  let value = 0n;
  for (let bit = 0; bit < bits; bit++) value = 2n * value + BigInt(stream.nextInt(0, 1));
  return value;
}

/** Random base-2 matrices as bigint columns, with the text of their `dnet` file. */
export function randomBinaryNet({ dimension, columns, rows }, stream = seeded()) {
  const matrices = Array.from({ length: dimension }, () =>
    Array.from({ length: columns }, () => randomBits(stream, rows)),
  );
  const lines = ['# dnet', 2, dimension, columns, rows, ...matrices.map((matrix) => matrix.join(' '))];
  return { matrices, text: lines.join('\n') };
}

/** The XOR of the columns that the bits of `code` select. */
export function combine(matrix, code) {
  return matrix.reduce((sum, column, c) => ((BigInt(code) >> BigInt(c)) & 1n ? sum ^ column : sum), 0n);
}

/** A folder that lasts for the test file, and a function that writes a file into it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-points-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, write };
}
