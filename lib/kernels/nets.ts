// Chooses between the native kernels of nets and their twins.
import { type NativeCore, nativeCore } from './backend.js';
import type { NetKernels } from './net-kernels.js';
import { typescriptNetKernels } from './typescript/nets.js';

/** A kernel that first takes the instruction set and the number of threads. */
type WithSettings<Kernel extends (...args: never[]) => void> = (
  isa: number,
  threads: number,
  ...args: Parameters<Kernel>
) => void;

interface NativeNetKernels {
  netWalk: WithSettings<NetKernels['walk']>;
  netScrambleLeft: WithSettings<NetKernels['scrambleLeft']>;
  netScrambleNested: NetKernels['scrambleNested'];
}

let bound: { core: unknown; kernels: NetKernels } | undefined;

function bind({ addon, isa, threads }: NativeCore<NativeNetKernels>): NetKernels {
  return {
    walk: addon.netWalk.bind(undefined, isa, threads),
    scrambleLeft: addon.netScrambleLeft.bind(undefined, isa, threads),
    scrambleNested: addon.netScrambleNested,
  };
}

/** The native kernels if they are in use, and else their twins. */
export function netKernels(): NetKernels {
  const core = nativeCore<NativeNetKernels>();
  if (!core) return typescriptNetKernels;
  if (bound?.core !== core) bound = { core, kernels: bind(core) };
  return bound.kernels;
}
