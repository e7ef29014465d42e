// What the native core and its TypeScript twin both provide. Shapes are the caller's to check, and each call should be
// short: a thread cannot be stopped inside a native call.
import type { CompressedRows, Stripe } from '../rows/compressed-rows.js';
import type { MatrixView } from './view.js';

// These numbers are shared with native/bits.h.
export const AND = 0;
export const OR = 1;
export const XOR = 2;
export const NOT = 3;
export const COPY = 4;
/** A bitwise operation. NOT and COPY ignore their second operand. */
export type Op = typeof AND | typeof OR | typeof XOR | typeof NOT | typeof COPY;

export const GF2 = 0;
export const BOOLEAN = 1;
/** Whether a product adds with XOR or with OR. */
export type Ring = typeof GF2 | typeof BOOLEAN;

/** Where one method of multiplying overtakes another. */
export interface Tuning {
  /** The longest side for one call of `multiply`. */
  readonly leafSide: number;
  /** The shortest side at which a level of Strassen-Winograd pays. */
  readonly strassenSide: number;
  /** By ring, the density of the left operand up to which `combineRows` beats `multiply`. */
  readonly combineDensity: readonly [number, number];
}

/** List i is `targets` from `offsets[i]` up to `offsets[i + 1]`. */
export interface Lists {
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

/** Makes rows `from` up to `to` of `out`, row r from list r of `lists`, appending at `out.starts[from]`. */
export interface RowBatch {
  readonly out: CompressedRows;
  readonly from: number;
  readonly to: number;
  readonly lists: Lists;
  readonly stripe: Stripe;
}

/** The searches that `stepBlocks` advances. block-walks.ts gives the layout of their cells. */
export interface BlockSearches {
  readonly successors: Lists;
  readonly predecessors: Lists;
  /** Whether a step adds to the length before last. Otherwise it replaces it. */
  readonly keepShorter: boolean;
  /** The searches, one after another. Each can have a thread. */
  readonly cells: Int32Array;
  /** For each search, the edges of its walks so far. That stops growing once a step changes nothing. */
  readonly lengths: Uint32Array;
}

/** A count of the columns that each node reaches, under way. column-counts.ts gives the layout of its arrays. */
export interface ColumnCount {
  readonly predecessors: Lists;
  /** The node of each column. */
  readonly columns: Uint32Array;
  readonly lanes: number;
  readonly places: Uint32Array;
  readonly cells: Int32Array;
  /** For each lane, a count for each node. */
  readonly counts: Uint32Array;
}

export interface HopSettings {
  /** Whether a column's node reaches it in no steps. */
  readonly reflexive: boolean;
  /** Whether the counts of the nodes are wanted. If not, they are not touched. */
  readonly byNode: boolean;
  /** The most edges on a walk, at least 1. */
  readonly within: number;
}

export interface Kernels {
  readonly tuning: Tuning;

  /** On the first `length` cells, an even number. `out` may be an operand. NOT sets the unused bits too. */
  bitwise(op: Op, out: Int32Array, a: Int32Array, b: Int32Array, length: number): void;
  bitwiseViews(op: Op, out: MatrixView, a: MatrixView, b: MatrixView): void;
  /** The ones that `bitwise` would write. */
  count(op: Op, a: Int32Array, b: Int32Array, length: number): number;

  // From here on, `out` overlaps no operand.
  transpose(out: MatrixView, a: MatrixView): void;
  multiplyVector(ring: Ring, out: Int32Array, a: MatrixView, vector: Int32Array): void;
  /** The dense product: out = a·b, or out += a·b. */
  multiply(ring: Ring, out: MatrixView, a: MatrixView, b: MatrixView, accumulate: boolean): void;
  /**
   * out = a·b, by adding up the rows of b that each row of a picks. It gives up once rows cost more than `budget` picks
   * on average, and returns how many leading rows are done.
   */
  combineRows(ring: Ring, out: MatrixView, a: MatrixView, b: MatrixView, budget: number): number;
  /** `out[i * columns.rows + j]` counts the ones common to row i of `a` and row j of `columns`. */
  countProduct(out: Uint32Array, a: MatrixView, columns: MatrixView): void;

  /**
   * Each row is the union of the rows of `source` that its list names, and with `includeListed` of those numbers too.
   * Returns the first row that did not fit in the pool, or `to`.
   */
  uniteRows(batch: RowBatch, source: CompressedRows, includeListed: boolean): number;
  /**
   * With the lists as edges, row r holds the ends of the walks of `length` edges from node r, and with `includeShorter`
   * of 1 edge or more. It follows every walk, so `length` is from 1 to 3. Returns as `uniteRows` does.
   */
  walkRows(batch: RowBatch, length: number, includeShorter: boolean): number;
  /**
   * Row r is the closure of component r, which lists earlier components, and itself if it reaches itself. Component c
   * owns the columns from `columnStarts[c]` up to `columnStarts[c + 1]`. An earlier component brings its row and its
   * first column, and is skipped if that column is there already. Returns as `uniteRows` does.
   */
  closeRows(batch: RowBatch, columnStarts: Uint32Array): number;

  /**
   * Makes the walks of each search one edge longer, again and again, until they have `lastLength` edges, or repeat, or the
   * search has done `mostWork`. Returns the work of them all: the nodes, edges and blocks of a set that they visited.
   */
  stepBlocks(searches: BlockSearches, lastLength: number, mostWork: number): number;
  /**
   * Adds `weight` to a node's count for each column that it reaches. Every predecessor is a later node, and the columns
   * ascend. Each lane goes on until it has had its blocks, or has visited `mostWork` nodes and edges.
   */
  countReach(count: ColumnCount, weight: number, mostWork: number): void;
  /**
   * The same on any graph, one distance at a time. `pairsAt` has `within + 1` entries for each lane, and those from 1 on
   * count the pairs at that distance.
   */
  countHops(count: ColumnCount, settings: HopSettings, pairsAt: Float64Array, mostWork: number): void;

  /** Readies a new array for the kernels, and returns how many cells to skip to start on a cache line. */
  prepareArray(cells: Int32Array): number;
}
