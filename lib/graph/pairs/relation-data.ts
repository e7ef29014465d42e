import type { CompressedRows, Stripe } from '../../rows/compressed-rows.js';
import { countRow } from '../../rows/read-rows.js';
import type { PairsQuestion } from './question.js';

/** Where each node lies in a relation. Each has a column of its own, and nodes in adjacent columns may share a row. */
export interface Layout {
  /** Taken in the order of the columns, the rows never fall. */
  readonly rowOf: Uint32Array;
  /** A permutation of the nodes, and its inverse. */
  readonly columnOf: Uint32Array;
  readonly nodeAt: Uint32Array;
}

/**
 * The pairs of a relation as plain data, which can be posted, shared and saved. Node i is related to node j when row
 * `rowOf[i]` has bit `columnOf[j] - stripe.first`. Without a layout, rows and columns are the nodes themselves.
 */
export interface RelationData {
  /** Files of format version 1 do not record it. */
  readonly question: PairsQuestion | undefined;
  readonly nodeCount: number;
  readonly rows: CompressedRows;
  readonly layout: Layout | undefined;
  /** All the columns, unless this is one stripe of a larger relation. */
  readonly stripe: Stripe;
  /** The number of pairs, if it is known yet. */
  readonly pairCount?: number | undefined;
}

export function rowOf({ layout }: RelationData, source: number): number {
  return layout === undefined ? source : layout.rowOf[source];
}

/** The bit that stands for a target in every row, or -1 if the target lies outside the stripe. */
export function bitOf({ layout, stripe }: RelationData, target: number): number {
  const bit = (layout === undefined ? target : layout.columnOf[target]) - stripe.first;
  return bit >= 0 && bit < stripe.width ? bit : -1;
}

interface CountOptions {
  /** Counts only the sources in the columns from `from` up to `to`, so that a caller can pause between ranges. */
  from?: number;
  to?: number;
  /** Each source's number of targets is added to its entry. */
  bySource?: Uint32Array;
}

export function countPairs(
  { nodeCount, rows, layout }: Pick<RelationData, 'nodeCount' | 'rows' | 'layout'>,
  { from = 0, to = nodeCount, bySource }: CountOptions = {},
): number {
  let pairs = 0;
  // In the order of the columns, the nodes that share a row come together, so each row is counted once.
  for (let column = from, countedRow = -1, count = 0; column < to; column++) {
    const node = layout ? layout.nodeAt[column] : column;
    const row = layout ? layout.rowOf[node] : node;
    if (row !== countedRow) count = countRow(rows, row);
    countedRow = row;
    pairs += count;
    if (bySource) bySource[node] += count;
  }
  return pairs;
}

export function dataBytes({ rows, layout }: RelationData): number {
  const arrays = new Set([rows.starts, rows.pool, layout?.rowOf, layout?.columnOf, layout?.nodeAt]);
  return [...arrays].reduce((bytes, array) => bytes + (array?.byteLength ?? 0), 0);
}
