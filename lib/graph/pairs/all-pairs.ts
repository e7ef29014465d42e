// From the plan of a question about all pairs to the rows that answer it: whole, in stripes, or in the background.
import type { Job } from '../../jobs/definition.js';
import type { CompressedRows, Stripe } from '../../rows/compressed-rows.js';
import { ReusedArrays } from '../../memory/reused-arrays.js';
import { maxBytes } from '../../support/memory.js';
import { noProgress, type Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { onPlainEdges } from '../core/plain-edges.js';
import { type PairsPlan, type PairsQuery, planPairs } from './plan.js';
import { countPairs, type RelationData } from './relation-data.js';
import { RowMaker } from './row-maker.js';
import { finishedRows, stripesThatFit } from './stripes.js';

function dataOf({ question, nodeCount, layout }: PairsPlan, rows: CompressedRows, stripe: Stripe): RelationData {
  return { question, nodeCount, rows, layout, stripe };
}

/** The given columns in one piece, or an error if they do not fit. */
export function wholeRelation(
  plan: PairsPlan,
  progress = noProgress,
  columns: Stripe = { first: 0, width: plan.nodeCount },
): RelationData {
  const arrays = new ReusedArrays();
  const rows = finishedRows(plan.makeRows, new RowMaker(columns, maxBytes(), arrays), progress);
  arrays.releaseAll();
  return dataOf(plan, rows, columns);
}

/** The given columns in as few stripes as fit, and at least one. The caller should let go of each before the next. */
export function* stripesOf(
  plan: PairsPlan,
  progress = noProgress,
  columns: Stripe = { first: 0, width: plan.nodeCount },
): Generator<RelationData, void> {
  for (const { rows, stripe } of stripesThatFit(plan.makeRows, columns, maxBytes, progress)) {
    yield dataOf(plan, rows, stripe);
  }
}

/** Shows `look` the given columns, and then reuses their memory, which spares the copy that a kept stripe needs. */
export function lookAtStripe<Seen>(
  plan: PairsPlan,
  columns: Stripe,
  arrays: ReusedArrays,
  progress: Progress,
  look: (data: RelationData) => Seen,
  budget = maxBytes(),
): Seen {
  const maker = new RowMaker(columns, budget, arrays);
  try {
    return look(dataOf(plan, plan.makeRows(maker, progress), columns));
  } finally {
    maker.dropAll();
  }
}

export interface PairsTask {
  adjacency: Adjacency;
  query: PairsQuery;
}

/** It counts the pairs too, so that `count()` will not block the caller. */
function runPairsTask({ adjacency, query }: PairsTask, progress: Progress): RelationData {
  const data = wholeRelation(planPairs(adjacency, query), progress);
  return { ...data, pairCount: countPairs(data) };
}

export const pairsJob: Job<'pairs', PairsTask, RelationData> = {
  name: 'pairs',
  lane: 'computing',
  run: onPlainEdges(runPairsTask),
  isTiny: ({ adjacency, query }) => adjacency.offsets.length <= 100 && (query.kind === 'closure' || query.k <= 16n),
};
