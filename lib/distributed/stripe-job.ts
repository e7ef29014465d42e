// The background jobs of all-pairs work: one stripe on a worker, and the order of the nodes for the caller.
import type { Adjacency } from '../graph/core/adjacency.js';
import { TargetCounter } from '../graph/counts/target-counts.js';
import { lookAtStripe, type PairsTask, wholeRelation } from '../graph/pairs/all-pairs.js';
import { type PairsPlan, type PairsQuery, planPairs } from '../graph/pairs/plan.js';
import { type Components, findComponents } from '../graph/core/components.js';
import { PairGrid } from '../graph/pairs/pair-grid.js';
import { countPairs, type RelationData } from '../graph/pairs/relation-data.js';
import type { Job } from '../jobs/definition.js';
import { movableCopy } from '../jobs/messages.js';
import { ReusedArrays } from '../memory/reused-arrays.js';
import { failure, hasCode, messageOf } from '../support/errors.js';
import { allocate, maxBytes, setMaxBytes } from '../support/memory.js';
import { runAtOnce } from '../support/pacer.js';
import type { Progress } from '../support/progress.js';
import { BLOCK_COLUMNS, cellsPerRow } from './column-costs.js';
import type { StripeTask } from './payloads.js';

export interface PairsShape extends Pick<PairsPlan, 'nodeCount' | 'rowCount' | 'layout' | 'method'> {
  /** The likely cost of each block of columns, in cells of a row. All are 0 where nothing is known. */
  readonly costs: Float64Array;
}

interface StripeInput {
  adjacency: Adjacency;
  task: StripeTask;
}

export interface MadeStripe {
  /** The pairs, unless only their counts are wanted. */
  readonly data?: RelationData;
  /** Each node's number of targets, and then the squares of the plot, if the task asks for them. */
  readonly counts?: ArrayBufferView[];
}

interface Workspace {
  readonly question: string;
  readonly counter: TargetCounter;
  readonly arrays: ReusedArrays;
}

/** The stripes of one question mostly come one after another, to the same thread. */
let latest: Workspace | undefined;

function isWellFormed({ offsets, targets }: Adjacency): boolean {
  const nodeCount = offsets.length - 1;
  if (offsets[0] !== 0 || offsets[nodeCount] !== targets.length) return false;
  for (let node = 0; node < nodeCount; node++) {
    const end = offsets[node + 1];
    if (end < offsets[node] || end > targets.length) return false;
    for (let edge = offsets[node], previous = -1; edge < end; previous = targets[edge++]) {
      if (targets[edge] <= previous || targets[edge] >= nodeCount) return false;
    }
  }
  return true;
}

function queryOf({ kind, k: digits, reflexive }: StripeTask): PairsQuery {
  const k = BigInt(`0x${digits}`);
  if (kind === 'closure') return { kind, reflexive };
  return kind === 'withinHops' ? { kind, k, reflexive } : { kind, k };
}

function workspaceFor({ adjacency, task }: StripeInput): Workspace {
  const question = [task.digest, task.kind, task.k, task.reflexive].join();
  if (latest?.question === question) return latest;
  latest = undefined;
  if (!isWellFormed(adjacency)) throw failure('BITWALK_OUT_OF_RANGE', 'The edges of the graph are malformed');
  latest = { question, counter: new TargetCounter(adjacency, queryOf(task)), arrays: new ReusedArrays() };
  return latest;
}

function countsOf(data: RelationData, plotted: boolean): ArrayBufferView[] {
  const bySource = allocate(Uint32Array, data.nodeCount, 'Counting the pairs');
  countPairs(data, { bySource });
  if (!plotted) return [bySource];
  const grid = new PairGrid(data.nodeCount);
  grid.add(data);
  return [bySource, grid.counts];
}

function make({ counter, arrays }: Workspace, { from, to, counting }: StripeTask, progress: Progress): MadeStripe {
  const columns = { first: from, width: to - from };
  const { plan } = counter;
  if (counting && !counting.saving) {
    // Walks of an exact length are counted from their rows, and those that do not fit are better shared among workers.
    if (!counting.plotted && plan.question.kind !== 'exactWalks') return { counts: [counter.count(progress, columns)] };
    return { counts: lookAtStripe(plan, columns, arrays, progress, (data) => countsOf(data, counting.plotted)) };
  }
  const data = wholeRelation(plan, progress, columns);
  // A job's output is moved to the other thread, and the next stripe needs the layout here. Only a file needs a copy.
  if (!counting) return { data: { ...data, layout: undefined } };
  const layout = runAtOnce(movableCopy(data.layout));
  return { data: { ...data, layout }, counts: countsOf(data, counting.plotted) };
}

/** A stripe, or why it does not fit. A graph that does not fit is an error, since no narrower stripe would help. */
function makeStripe(input: StripeInput, progress: Progress): MadeStripe | { tooLarge: string } {
  const workspace = workspaceFor(input);
  const ownBytes = maxBytes();
  setMaxBytes(Math.min(ownBytes, input.task.maxBytes));
  try {
    return make(workspace, input.task, progress);
  } catch (error) {
    if (hasCode(error, 'BITWALK_MEMORY_LIMIT')) return { tooLarge: messageOf(error) };
    throw error;
  } finally {
    // Where no thread can start, this is the limit of the worker's whole process.
    setMaxBytes(ownBytes);
  }
}

function findShape({ adjacency, query }: PairsTask): PairsShape {
  let components: Components | undefined;
  const { nodeCount, rowCount, layout, method } = planPairs(
    adjacency,
    query,
    () => (components = findComponents(adjacency)),
  );
  // A bounded walk stays inside the closure, but need not fill what that fills.
  const costs = components
    ? cellsPerRow(adjacency, components, method !== 'closure')
    : new Float64Array(Math.ceil(nodeCount / BLOCK_COLUMNS));
  return { nodeCount, rowCount, layout, method, costs };
}

export const makeStripeJob: Job<'makeStripe', StripeInput, ReturnType<typeof makeStripe>> = {
  name: 'makeStripe',
  lane: 'computing',
  run: makeStripe,
};
export const findShapeJob: Job<'findShape', PairsTask, PairsShape> = {
  name: 'findShape',
  lane: 'computing',
  run: findShape,
};
