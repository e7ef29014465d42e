// The kernels of base-2 digital nets. A word holds 31 binary digits of a coordinate, the first of them in bit 30.
// `columns` holds column 0 of every matrix, then column 1, and so on; `stride` is the number of matrices.
import { type NativeCore, nativeCore } from './backend.js';
import { typescriptNetKernels } from './typescript/nets.js';

export interface NetKernels {
  /**
   * Writes `count` points in Gray order, from point `from` on, each coordinate as word · 2⁻³¹ + `offset` · 2⁻³².
   * `point` holds the words of the first one, for the matrices from `fromDim` on, and is used up as scratch.
   */
  walk(
    columns: Int32Array,
    stride: number,
    fromDim: number,
    point: Int32Array,
    from: number,
    count: number,
    offset: number,
    out: Float64Array,
  ): void;

  /**
   * Multiplies each matrix on the left by a unit lower triangular one. `diagonals` holds the first subdiagonal of each
   * of those, then the second, and so on, each entry in the bit of its row.
   */
  scrambleLeft(columns: Int32Array, stride: number, diagonals: Int32Array, out: Int32Array): void;

  /**
   * Owen's scramble of one coordinate, which visits the points in increasing order and takes one of `draws` for each.
   * On reaching a rank whose lowest set bit is m, `steps[3m]` is the change in the word, `steps[3m + 1]` masks the
   * digits that are drawn afresh, and `steps[3m + 2]` is the change in the index at which `out` gets the word.
   */
  scrambleNested(steps: Int32Array, draws: Int32Array, out: Int32Array): void;
}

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
