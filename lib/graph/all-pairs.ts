// From a question about all pairs to the rows that answer it, whole or in stripes of columns.
import type { Job } from '../jobs/job.js';
import type { CompressedRows } from '../kernels/compressed-rows.js';
import type { Stripe } from '../kernels/kernels.js';
import { hasCode } from '../support/errors.js';
import { allocate, maxBytes } from '../support/memory.js';
import { noProgress, partOf, type Progress } from '../support/progress.js';
import type { Adjacency } from './adjacency.js';
import { type Components, findComponents, regroup } from './components.js';
import { countPairs, type Layout, type RelationData } from './relation-data.js';
import { RowMaker } from './row-maker.js';
import { walksOf, walksUpTo } from './walks.js';

export type PairsQuery =
  | { readonly kind: 'closure'; readonly reflexive: boolean }
  | { readonly kind: 'withinHops'; readonly k: bigint; readonly reflexive: boolean }
  | { readonly kind: 'exactWalks'; readonly k: bigint };

/** What all the stripes of one question share. It depends on the graph and the question alone. */
export interface PairsPlan {
  readonly nodeCount: number;
  readonly rowCount: number;
  readonly layout: Layout | undefined;
  makeRows(maker: RowMaker, progress: Progress): CompressedRows;
}

/** Up to here, rows are too sparse for the order of the columns to repay finding it. */
const LONGEST_UNORDERED_WALK = 3n;
const NARROWEST_STRIPE = 32;

function inOrder(length: number): Uint32Array {
  const numbers = allocate(Uint32Array, length, 'Ordering the graph');
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

function planClosure(adjacency: Adjacency, components: Components, reflexive: boolean): PairsPlan {
  const { count, componentOf, starts, members, placeOf } = components;
  const picks = regroup(adjacency, members, starts, componentOf, reflexive);
  return {
    nodeCount: members.length,
    rowCount: count,
    layout: { rowOf: componentOf, columnOf: placeOf, nodeAt: members },
    makeRows: (maker, progress) => maker.close(picks, starts, progress),
  };
}

export function planPairs(
  adjacency: Adjacency,
  query: PairsQuery,
  components = (): Components => findComponents(adjacency),
): PairsPlan {
  const nodeCount = adjacency.offsets.length - 1;
  // No shortest path or cycle has more edges than there are nodes.
  if (query.kind === 'closure' || (query.kind === 'withinHops' && query.k >= nodeCount)) {
    return planClosure(adjacency, components(), query.reflexive);
  }
  const { k } = query;
  const loops = query.kind === 'withinHops' ? query.reflexive : k === 0n;
  let edges = adjacency;
  let layout: Layout | undefined;
  if (k === 0n) {
    const offsets = loops ? inOrder(nodeCount + 1) : allocate(Uint32Array, nodeCount + 1, 'The relation');
    edges = { offsets, targets: inOrder(offsets[nodeCount]) };
  } else if (k > LONGEST_UNORDERED_WALK) {
    const { members, placeOf } = components();
    layout = { rowOf: placeOf, columnOf: placeOf, nodeAt: members };
    edges = regroup(adjacency, members, undefined, placeOf, loops);
  } else if (loops) {
    const nodes = inOrder(nodeCount);
    edges = regroup(adjacency, nodes, undefined, nodes, true);
  }
  const walks = query.kind === 'withinHops' ? walksUpTo : walksOf;
  return {
    nodeCount,
    rowCount: nodeCount,
    layout,
    makeRows: (maker, progress) => walks(edges, k || 1n, maker, progress),
  };
}

function makeStripe(plan: PairsPlan, maker: RowMaker, progress: Progress): RelationData {
  const rows = maker.finish(plan.makeRows(maker, progress));
  return { nodeCount: plan.nodeCount, rows, layout: plan.layout, stripe: maker.stripe };
}

export function wholeRelation(plan: PairsPlan, progress = noProgress): RelationData {
  return makeStripe(plan, new RowMaker(plan.rowCount, { first: 0, width: plan.nodeCount }, maxBytes()), progress);
}

/** The given columns in as few stripes as fit, and at least one. The caller should let go of each before the next. */
export function* stripesOf(
  plan: PairsPlan,
  progress = noProgress,
  columns: Stripe = { first: 0, width: plan.nodeCount },
): Generator<RelationData, void> {
  const end = columns.first + columns.width;
  let { first, width } = columns;
  do {
    const stripe = { first, width: Math.min(width, end - first) };
    const maker = new RowMaker(plan.rowCount, stripe, maxBytes());
    const share = (column: number): number => (column - columns.first) / Math.max(columns.width, 1);
    let data: RelationData;
    try {
      data = makeStripe(plan, maker, partOf(progress, share(first), share(first + stripe.width)));
    } catch (error) {
      if (!hasCode(error, 'BITWALK_MEMORY_LIMIT') || stripe.width <= NARROWEST_STRIPE) throw error;
      width = Math.ceil(stripe.width / 4 / NARROWEST_STRIPE) * NARROWEST_STRIPE;
      continue;
    }
    yield data;
    first += stripe.width;
    if (maker.peakBytes < maxBytes() / 3) width *= 2;
  } while (first < end);
}

export interface PairsTask {
  adjacency: Adjacency;
  query: PairsQuery;
}

/** It counts the pairs too, so that `count()` will not block the caller. */
export function runPairsTask({ adjacency, query }: PairsTask, progress: Progress): RelationData {
  const data = wholeRelation(planPairs(adjacency, query), progress);
  return { ...data, pairCount: countPairs(data) };
}

export const pairsJob: Job<PairsTask, RelationData> = { module: 'graph/all-pairs.js', run: runPairsTask };
