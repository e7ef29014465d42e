// The hop plot: how many pairs lie at each distance. It searches from 512 nodes at once, with a bit for each.
import type { Job } from '../../jobs/definition.js';
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { orderForWalks } from '../pairs/nearby-order.js';
import { COUNTING, HopSearches } from './column-counter.js';

/** Searches that visit each node and edge no more often than this would not repay ordering the nodes. */
const MOST_UNORDERED_VISITS = 32;
/** The first blocks may be the dearest, so this many visits are not held against the rest. */
const FIRST_VISITS = 4;

export interface HopsTask {
  readonly adjacency: Adjacency;
  readonly within: number;
}

/** Distances are the same from either end, so the kernel may be given the edges either way round. */
interface Starts {
  readonly edges: Adjacency;
  readonly nodes: Uint32Array;
  /** The edges of the other nodes. They lead no further, so they need no search. */
  readonly loneEdges: number;
}

/** In the given order, or else in that of the nodes. */
function startsOf(edges: Adjacency, order?: Uint32Array): Starts {
  const { offsets, targets } = edges;
  const nodes = allocate(Uint32Array, offsets.length - 1, COUNTING);
  let count = 0;
  let loneEdges = 0;
  for (let i = 0; i < nodes.length; i++) {
    const node = order ? order[i] : i;
    const end = offsets[node + 1];
    let edge = offsets[node];
    while (edge < end && offsets[targets[edge]] === offsets[targets[edge] + 1]) edge++;
    if (edge < end) nodes[count++] = node;
    else loneEdges += end - offsets[node];
  }
  return { edges, nodes: nodes.subarray(0, count), loneEdges };
}

function searchesFrom({ edges, nodes }: Starts, within: number): HopSearches {
  return new HopSearches(edges, nodes, { reflexive: true, byNode: false, within });
}

/** Runs the searches to their end, unless their beginning shows that they are long. */
function finishIfShort(searches: HopSearches, { offsets, targets }: Adjacency): boolean {
  for (let visits = 1; ; visits++) {
    const share = searches.advance(offsets.length + targets.length);
    if (share === 1) return true;
    if (visits > FIRST_VISITS + MOST_UNORDERED_VISITS * share) return false;
  }
}

/** Nodes that lie close together share the most visits. Of the two directions, one may need far fewer searches. */
function bestStarts({ adjacency, within }: HopsTask, components: Components): Starts {
  const { members } = orderForWalks(adjacency, components, BigInt(within), false);
  const [sources, targets] = [startsOf(adjacency, members), startsOf(reverseAdjacency(adjacency), members)];
  return sources.nodes.length < targets.nodes.length ? sources : targets;
}

export function hopCounts(
  task: HopsTask,
  progress: Progress,
  components = (): Components => findComponents(task.adjacency),
): number[] {
  const { adjacency, within } = task;
  const nodeCount = adjacency.offsets.length - 1;
  if (within === 0) return [nodeCount];
  let starts = startsOf(adjacency);
  let searches = searchesFrom(starts, within);
  if (!finishIfShort(searches, adjacency)) {
    starts = bestStarts(task, components());
    searches = searchesFrom(starts, within).finish(progress);
  }
  const pairs = [nodeCount].concat(searches.pairsByDistance());
  if (starts.loneEdges > 0) pairs[1] = (pairs[1] ?? 0) + starts.loneEdges;
  return pairs;
}

export const hopCountsJob: Job<'hopCounts', HopsTask, number[]> = {
  name: 'hopCounts',
  lane: 'computing',
  run: hopCounts,
  isTiny: ({ adjacency }) => adjacency.offsets.length <= 100,
};
