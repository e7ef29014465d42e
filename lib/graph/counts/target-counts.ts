// How many targets each node has in a relation that need never exist whole. The ways, in the order in which they are tried:
//
//   compressed rows    while they take little more room than the graph. A long path has a tiny closure, and many blocks
//   blocks of columns  in memory that grows with the nodes. They cannot count walks of an exact length
//   stripes            which fit in any memory
import type { Job } from '../../jobs/definition.js';
import { ReusedArrays } from '../../memory/reused-arrays.js';
import type { Stripe } from '../../rows/compressed-rows.js';
import { allocate, maxBytes, unlessFull } from '../../support/memory.js';
import { partOf, type Progress } from '../../support/progress.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { type Components, findComponents, inOrder } from '../core/components.js';
import { onPlainEdges } from '../core/plain-edges.js';
import { lookAtStripe, pairsJob, type PairsTask, stripesOf } from '../pairs/all-pairs.js';
import { type PairsPlan, type PairsQuery, planPairs } from '../pairs/plan.js';
import { countPairs } from '../pairs/relation-data.js';
import { type BlockCounter, closureCounter, hopCounter } from './block-counts.js';
import { COUNTING } from './column-counter.js';

/** What the blocks of columns would take on two threads. */
const ROW_BYTES_A_NODE = 128;
/** Long walks keep several sets of rows at once, and their searches are the dearest to fall back on. */
const LONG_WALK_BYTES_A_NODE = 512;
const LONGEST_SHORT_WALK = 32;
const LEAST_ROW_BYTES = 1 << 20;
/** The share of the progress that goes to trying the rows. */
const ROWS_SHARE = 0.05;

export class TargetCounter {
  readonly plan: PairsPlan;
  #components: Components | undefined;
  #byBlocks: BlockCounter | undefined;

  constructor(
    private readonly adjacency: Adjacency,
    private readonly query: PairsQuery,
    private readonly findOrder = (): Components => findComponents(adjacency),
  ) {
    this.plan = planPairs(adjacency, query, () => this.#order());
  }

  /** By node, its targets in these columns of the plan. */
  count(progress: Progress, columns: Stripe = { first: 0, width: this.plan.nodeCount }): Uint32Array {
    const { query } = this;
    if (query.kind === 'exactWalks') return this.#inStripes(columns, progress);
    const rest = partOf(progress, ROWS_SHARE, 1);
    return (
      unlessFull(() => this.#inRows(columns, partOf(progress, 0, ROWS_SHARE))) ??
      unlessFull(() => this.#inBlocks(query, columns, rest)) ??
      this.#inStripes(columns, rest)
    );
  }

  #order(): Components {
    return (this.#components ??= this.findOrder());
  }

  #inRows(columns: Stripe, progress: Progress): Uint32Array {
    const { plan } = this;
    const bySource = allocate(Uint32Array, plan.nodeCount, COUNTING);
    const isLong = plan.method === 'walks' && 'k' in this.query && this.query.k > LONGEST_SHORT_WALK;
    const budget = Math.min(
      LEAST_ROW_BYTES + (isLong ? LONG_WALK_BYTES_A_NODE : ROW_BYTES_A_NODE) * plan.nodeCount,
      maxBytes(),
    );
    const arrays = new ReusedArrays();
    lookAtStripe(plan, columns, arrays, progress, (data) => countPairs(data, { bySource }), budget);
    arrays.releaseAll();
    return bySource;
  }

  #inBlocks(query: PairsQuery & { reflexive: boolean }, { first, width }: Stripe, progress: Progress): Uint32Array {
    const { method, layout, nodeCount } = this.plan;
    this.#byBlocks ??=
      query.kind === 'withinHops' && method !== 'closure'
        ? hopCounter(this.adjacency, Number(query.k), query.reflexive)
        : closureCounter(this.adjacency, this.#order(), query.reflexive);
    return this.#byBlocks((layout?.nodeAt ?? inOrder(nodeCount)).subarray(first, first + width), progress);
  }

  #inStripes(columns: Stripe, progress: Progress): Uint32Array {
    const bySource = allocate(Uint32Array, this.plan.nodeCount, COUNTING);
    for (const data of stripesOf(this.plan, progress, columns)) countPairs(data, { bySource });
    return bySource;
  }
}

export function countTargets(task: PairsTask, progress: Progress, components?: () => Components): Uint32Array {
  const counter = new TargetCounter(task.adjacency, task.query, components);
  const counts = counter.count(progress);
  counter.plan.giveBack?.();
  return counts;
}

/** With `reverse`, the edges are turned round first, which the caller's thread should not have to do. */
export const targetCountsJob: Job<'targetCounts', PairsTask & { reverse: boolean }, Uint32Array> = {
  name: 'targetCounts',
  lane: 'computing',
  run: onPlainEdges(({ adjacency, query, reverse }, progress) =>
    countTargets({ adjacency: reverse ? reverseAdjacency(adjacency) : adjacency, query }, progress),
  ),
  isTiny: (task) => pairsJob.isTiny?.(task) === true,
};
