// The Kernels interface on the addon. Arguments go flat, because reading an object's fields from C++ is slow.
import type { Isa, NativeCore } from './backend.js';
import type { ColumnCount, Kernels, RowBatch, Tuning } from './kernels.js';
import type { MatrixView } from './view.js';

type Context = [isa: number, threads: number];
type View = [cells: Int32Array, offset: number, stride: number];
type Product = [...Context, ring: number, rows: number, depth: number, columns: number, ...View, ...View, ...View];
type Rows = [starts: Uint32Array, pool: Int32Array];
type Range = [from: number, to: number, first: number, width: number];
type Batch = [...Context, ...Range, offsets: Uint32Array, targets: Uint32Array, ...Rows];
type Edges = [offsets: Uint32Array, targets: Uint32Array];
type BlockTask = [nodeCount: number, ...Edges, ...Edges, keepShorter: boolean, lastLength: number, mostWork: number];
type Columns = [nodeCount: number, ...Edges, columnCount: number, columns: Uint32Array, lanes: number];
type ColumnTask = [...Context, ...Columns, mostWork: number];
type Lanes = [places: Uint32Array, cells: Int32Array, counts: Uint32Array];

/** The functions of native/addon/matrix_bindings.cc, row_bindings.cc and block_bindings.cc. */
export interface BitFunctions {
  bitwise(...args: [...Context, op: number, length: number, out: Int32Array, a: Int32Array, b: Int32Array]): void;
  bitwiseViews(...args: [...Context, op: number, rows: number, columns: number, ...View, ...View, ...View]): void;
  count(...args: [...Context, op: number, length: number, a: Int32Array, b: Int32Array]): number;
  transpose(...args: [...Context, rows: number, columns: number, ...View, ...View]): void;
  multiplyVector(
    ...args: [...Context, ring: number, rows: number, columns: number, out: Int32Array, ...View, vector: Int32Array]
  ): void;
  multiply(...args: [...Product, accumulate: boolean]): void;
  combineRows(...args: [...Product, budget: number]): number;
  countProduct(
    ...args: [...Context, rows: number, depth: number, columns: number, out: Uint32Array, ...View, ...View]
  ): void;
  uniteRows(...args: [...Batch, ...Rows, includeListed: boolean]): number;
  walkRows(...args: [...Batch, length: number, includeShorter: boolean]): number;
  closeRows(...args: [...Batch, columnStarts: Uint32Array]): number;
  stepBlocks(...args: [...Context, ...BlockTask, count: number, cells: Int32Array, lengths: Uint32Array]): number;
  countReach(...args: [...ColumnTask, weight: number, ...Lanes]): void;
  countHops(
    ...args: [...ColumnTask, reflexive: boolean, byNode: boolean, within: number, ...Lanes, pairsAt: Float64Array]
  ): void;
  prepareArray(cells: Int32Array): number;
}

// Measured on an AMD Zen 5. NEON takes the portable figures.
const PORTABLE: Tuning = { leafSide: 4096, strassenSide: 8192, combineDensity: [0.08, 0.08] };
const TUNING: Partial<Record<Isa, Tuning>> = {
  avx512: { leafSide: 8192, strassenSide: 16384, combineDensity: [0.025, 0.05] },
  avx2: { leafSide: 4096, strassenSide: 8192, combineDensity: [0.06, 0.06] },
};

function flat({ cells, offset, stride }: MatrixView): View {
  return [cells, offset, stride];
}

export function nativeKernels({ addon, isa, threads }: NativeCore<BitFunctions>, name: Isa): Kernels {
  const product = (ring: number, out: MatrixView, a: MatrixView, b: MatrixView): Product =>
    // prettier-ignore
    [isa, threads, ring, a.rows, a.columns, b.columns,
      out.cells, out.offset, out.stride, a.cells, a.offset, a.stride, b.cells, b.offset, b.stride];
  const batch = ({ from, to, stripe, lists, out }: RowBatch): Batch =>
    // prettier-ignore
    [isa, threads, from, to, stripe.first, stripe.width, lists.offsets, lists.targets, out.starts, out.pool];
  const columnTask = (
    { predecessors: { offsets, targets }, columns, lanes }: ColumnCount,
    mostWork: number,
  ): ColumnTask => [isa, threads, offsets.length - 1, offsets, targets, columns.length, columns, lanes, mostWork];
  const lanesOf = ({ places, cells, counts }: ColumnCount): Lanes => [places, cells, counts];
  return {
    tuning: TUNING[name] ?? PORTABLE,
    bitwise: (op, out, a, b, length) => addon.bitwise(isa, threads, op, length, out, a, b),
    bitwiseViews: (op, out, a, b) =>
      addon.bitwiseViews(isa, threads, op, out.rows, out.columns, ...flat(out), ...flat(a), ...flat(b)),
    count: (op, a, b, length) => addon.count(isa, threads, op, length, a, b),
    transpose: (out, a) => addon.transpose(isa, threads, a.rows, a.columns, ...flat(out), ...flat(a)),
    multiplyVector: (ring, out, a, vector) =>
      addon.multiplyVector(isa, threads, ring, a.rows, a.columns, out, ...flat(a), vector),
    multiply: (ring, out, a, b, accumulate) => addon.multiply(...product(ring, out, a, b), accumulate),
    combineRows: (ring, out, a, b, budget) => addon.combineRows(...product(ring, out, a, b), budget),
    countProduct: (out, a, columns) =>
      addon.countProduct(isa, threads, a.rows, a.columns, columns.rows, out, ...flat(a), ...flat(columns)),
    uniteRows: (rows, source, includeListed) =>
      addon.uniteRows(...batch(rows), source.starts, source.pool, includeListed),
    walkRows: (rows, length, includeShorter) => addon.walkRows(...batch(rows), length, includeShorter),
    closeRows: (rows, columnStarts) => addon.closeRows(...batch(rows), columnStarts),
    stepBlocks: ({ successors, predecessors, keepShorter, cells, lengths }, lastLength, mostWork) =>
      // prettier-ignore
      addon.stepBlocks(isa, threads, successors.offsets.length - 1, successors.offsets, successors.targets,
        predecessors.offsets, predecessors.targets, keepShorter, lastLength, mostWork, lengths.length, cells, lengths),
    countReach: (count, weight, mostWork) =>
      addon.countReach(...columnTask(count, mostWork), weight, ...lanesOf(count)),
    countHops: (count, { reflexive, byNode, within }, pairsAt, mostWork) =>
      addon.countHops(...columnTask(count, mostWork), reflexive, byNode, within, ...lanesOf(count), pairsAt),
    prepareArray: (cells) => addon.prepareArray(cells),
  };
}
