// The hop plot: how many pairs lie at each distance. It searches from 512 nodes at once, with a bit for each.
import type { Job } from '../../jobs/definition.js';
import { partOf, type Progress } from '../../support/progress.js';
import { filtered } from '../../support/typed-lists.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { onPlainEdges } from '../core/plain-edges.js';
import { orderForWalks } from '../pairs/nearby-order.js';
import { IndexSet } from '../sets/index-set.js';
import { HopSearches } from './column-counter.js';
import { fewestStarts, forksMore, quickStarts, type Starts } from './hop-starts.js';
import { HopTally } from './hop-tally.js';

/** Searches that visit each node and edge no more often than this would not repay ordering the nodes. */
const MOST_UNORDERED_VISITS = 32;
/** The first blocks may be the dearest, so this many visits are not held against the rest. */
const FIRST_VISITS = 4;
/** The share of the progress that comes before the short cuts. */
const SEARCHES_SHARE = 0.95;

export interface HopsTask {
  readonly adjacency: Adjacency;
  readonly within: number;
}

function searchesFrom({ edges, nodes }: Starts, within: number): HopSearches | undefined {
  return nodes.length > 0 ? new HopSearches(edges, nodes, { reflexive: true, byNode: false, within }) : undefined;
}

/** Runs the searches to their end, unless their beginning shows that they are long. */
function finishIfShort(searches: HopSearches, { offsets, targets }: Adjacency): boolean {
  for (let visits = 1; ; visits++) {
    const share = searches.advance(offsets.length + targets.length);
    if (share === 1) return true;
    if (visits > FIRST_VISITS + MOST_UNORDERED_VISITS * share) return false;
  }
}

/** Of the two directions, one may need far fewer searches. Nodes that lie close together share the most visits. */
function bestStarts({ adjacency, within }: HopsTask, reversed: Adjacency, components: Components): Starts {
  const [sources, targets] = [fewestStarts(adjacency, reversed), fewestStarts(reversed, adjacency)];
  const starts = sources.nodes.length < targets.nodes.length ? sources : targets;
  const { members } = orderForWalks(adjacency, components, BigInt(within), false);
  const isStart = IndexSet.of(starts.nodes, members.length);
  return { ...starts, nodes: filtered(members, (node) => isStart.has(node)) };
}

export function hopCounts(
  task: HopsTask,
  progress: Progress,
  components = (): Components => findComponents(task.adjacency),
): number[] {
  const { adjacency, within } = task;
  const nodeCount = adjacency.offsets.length - 1;
  if (within === 0) return [nodeCount];
  // Distances are the same from either end, so the searches may follow the edges either way round.
  const reversed = forksMore(adjacency) ? reverseAdjacency(adjacency) : undefined;
  let starts = quickStarts(reversed ?? adjacency);
  let searches = searchesFrom(starts, within);
  if (searches && !finishIfShort(searches, adjacency)) {
    starts = bestStarts(task, reversed ?? reverseAdjacency(adjacency), components());
    searches = searchesFrom(starts, within)?.finish(partOf(progress, 0, SEARCHES_SHARE));
  }
  const tally = new HopTally(within);
  tally.add(0, 0, nodeCount);
  starts.shortPairs.forEach((pairs, distance) => tally.add(distance, distance, pairs));
  searches?.pairsByDistance().forEach((pairs, i) => tally.add(i + 1, i + 1, pairs));
  starts.shortCuts.forEach((shortCut, i, { length }) => {
    shortCut.addPairs(tally, partOf(partOf(progress, SEARCHES_SHARE, 1), i / length, (i + 1) / length));
  });
  return tally.toArray();
}

export const hopCountsJob: Job<'hopCounts', HopsTask, number[]> = {
  name: 'hopCounts',
  lane: 'computing',
  run: onPlainEdges(hopCounts),
  isTiny: ({ adjacency }) => adjacency.offsets.length <= 100,
};
