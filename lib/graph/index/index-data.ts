// An index as plain data, which can be posted, shared and saved. It has one of three forms; docs/reach-index.md
// explains them. The saved format holds these arrays as they are, so a change to a word needs a new version of it.
import type { Adjacency } from '../core/adjacency.js';

/** What messages about memory call the work. */
export const BUILDING = 'Building the index';

interface CommonData {
  /** The nodes that it can be asked about. Walks may also pass others, as in `paired.ts`. */
  readonly nodeCount: number;
  /** Bit i says whether node i reaches itself. */
  readonly reachesItself: Uint8Array;
  /** The number of vertices on the spine, or 0 if there is none. See spine.ts. */
  readonly spineLength: number;
}

/** Answers from the two nodes' places in two orders. See order-lookup.ts. */
export interface OrderData extends CommonData {
  readonly form: 'orders';
  readonly places: Int32Array;
}

/** Answers from the two nodes' own lists of hubs. See hub-lookup.ts. */
export interface HubData extends CommonData {
  readonly form: 'hubs';
  /** A record for each node of the hubs that it reaches, and one of the hubs that reach it. */
  readonly outRecords: Int32Array;
  readonly inRecords: Int32Array;
  readonly lists: Int32Array;
}

/** Answers most pairs from the two nodes' filters, and the rest by a short search. See filter-lookup.ts. */
export interface FilterData extends CommonData {
  readonly form: 'filters';
  /** Whether all that follows describes the graph with its edges turned round. */
  readonly reversed: boolean;
  readonly rankOf: Uint32Array;
  readonly forward: Adjacency;
  readonly backward: Adjacency;
  readonly records: Int32Array;
  /** For each rank, the spine vertices that it reaches and then those that reach it. Empty without a spine. */
  readonly spineCounts: Int32Array;
  /** The first rank that has each key or a higher one. */
  readonly firstRankOfKey: Uint32Array;
}

export type IndexData = OrderData | HubData | FilterData;
export type IndexForm = IndexData['form'];

export function reachesItself(data: IndexData, node: number): boolean {
  return ((data.reachesItself[node >>> 3] >> (node & 7)) & 1) === 1;
}

/** Pairs in bulk pass each stage this many at a time. Their cache misses overlap, and their records stay in cache. */
export const PAIRS_A_BATCH = 512;

/** What a form answers, for two different nodes whose indices have been checked. */
export interface Lookup {
  has(source: number, target: number): boolean;
  /** The three arrays are equally long, and hold at most `PAIRS_A_BATCH`. */
  hasMany(sources: Uint32Array, targets: Uint32Array, answers: Uint8Array): void;
  /** For a form that searches: the vertices that it has found since the last call. */
  takeWork?(): number;
}

/** All of an index's arrays, in the order in which a file holds them. */
export function arraysOf(data: IndexData): (Uint8Array | Uint32Array | Int32Array)[] {
  if (data.form === 'orders') return [data.reachesItself, data.places];
  if (data.form === 'hubs') return [data.reachesItself, data.outRecords, data.inRecords, data.lists];
  const { rankOf, forward, backward, records, spineCounts, firstRankOfKey } = data;
  const edges = [forward.offsets, forward.targets, backward.offsets, backward.targets];
  return [data.reachesItself, rankOf, ...edges, records, spineCounts, firstRankOfKey];
}
