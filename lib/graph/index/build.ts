// From a graph to its index: condense it, rank it, and take the first form that suits it: two orders if they are exact,
// lists of hubs if they stay short, or else filters.
import type { Job } from '../../jobs/definition.js';
import { allocateLarge } from '../../memory/large-array.js';
import { checkMemory, maxBytes } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import { formatCount } from '../../support/text.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { onPlainEdges } from '../core/plain-edges.js';
import { condense, renameAll } from './condense.js';
import { buildFilters } from './filters.js';
import { buildHubLists, type HubBudget, type HubInput, hubsWithBits } from './hub-lists.js';
import { listsWouldPass, orderHubs } from './hub-order.js';
import { BUILDING, type IndexData, type IndexForm } from './index-data.js';
import { rankGraph } from './ranking.js';
import { findSpine, SHORTEST_SPINE } from './spine.js';
import { findPlaces } from './two-orders.js';

export interface IndexTask {
  readonly adjacency: Adjacency;
  readonly reflexive: boolean;
  /** How many of the first nodes will be asked about. The default is all. */
  readonly askedCount?: number | undefined;
  /** For tests, which must reach every form and a spine on small graphs. */
  readonly form?: IndexForm | undefined;
  readonly shortestSpine?: number | undefined;
}

/** With this many entries a node, at 4 bytes each, lists of hubs are about as large as filters would be. */
const ENTRIES_A_NODE = 16;
/** Public graphs take up to 9 steps for each node and edge. */
const STEPS_A_NODE_OR_EDGE = 32;
/** Up to this many nodes and edges, a failed try at hubs costs a fraction of a second, so no estimate stands in its way. */
const ALWAYS_TRIED = 2 ** 19;
/** An entry takes 8 bytes while the lists grow, and up to 6 more when they are packed. */
const BYTES_AN_ENTRY = 14;
/** An entry has two words, and their positions must fit in a signed word. */
const MOST_ENTRIES = 2 ** 29;

/** About the most that a build holds at one time, apart from the lists of hubs. */
function bytesToBuild(nodeCount: number, edgeCount: number): number {
  return 128 * nodeCount + 16 * edgeCount;
}

/** Condenses and ranks the graph. `rankOf` gives each node's rank, and `cyclic` marks the ranks with a cycle inside. */
function rankNodes(
  adjacency: Adjacency,
  components: Components,
  askedCount: number,
): Pick<HubInput, 'graph' | 'rankOf' | 'cyclic'> {
  const condensed = condense(adjacency, components);
  const graph = rankGraph(condensed);
  const rankOf = allocateLarge(Uint32Array, askedCount, BUILDING);
  rankOf.set(components.componentOf.subarray(0, askedCount));
  renameAll(rankOf, graph.rankOfComponent);
  const cyclic = new Uint8Array(graph.count);
  for (let at = condensed.cyclic.indexOf(1); at >= 0; at = condensed.cyclic.indexOf(1, at + 1))
    cyclic[graph.rankOfComponent[at]] = 1;
  return { graph, rankOf, cyclic };
}

function markSelfReach(rankOf: Uint32Array, cyclic: Uint8Array, reflexive: boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(rankOf.length / 8));
  if (reflexive) return bits.fill(0xff);
  if (!cyclic.includes(1)) return bits;
  for (let node = 0; node < rankOf.length; node++) bits[node >>> 3] |= cyclic[rankOf[node]] << (node & 7);
  return bits;
}

/** What lists of hubs may cost, or nothing if a sample shows that they would cost more. */
function budgetForHubs({ graph, order, spine, rankOf }: HubInput, spareBytes: number): HubBudget | undefined {
  const edgeCount = graph.forward.targets.length;
  const size = graph.count + edgeCount;
  const short = ENTRIES_A_NODE * Math.max(rankOf.length, graph.count);
  if (size > ALWAYS_TRIED && listsWouldPass(graph, order, hubsWithBits(spine), short)) return undefined;
  // Filters keep every edge twice, so on a dense graph the lists may be longer.
  const entries = Math.max(short, 2 * edgeCount);
  return {
    entries: Math.min(entries, Math.floor(Math.max(spareBytes, 0) / BYTES_AN_ENTRY), MOST_ENTRIES),
    steps: STEPS_A_NODE_OR_EDGE * size,
  };
}

export function buildIndex(
  { adjacency, reflexive, askedCount, form, shortestSpine = SHORTEST_SPINE }: IndexTask,
  progress: Progress = noProgress,
  components = (): Components => findComponents(adjacency),
): IndexData {
  const nodeCount = adjacency.offsets.length - 1;
  const bytes = bytesToBuild(nodeCount, adjacency.targets.length);
  checkMemory(bytes, `Building the index of ${formatCount(nodeCount)} nodes`, 'ask the graph itself with reaches');
  const found = components();
  progress(0.25);
  const { graph, rankOf, cyclic } = rankNodes(adjacency, found, askedCount ?? nodeCount);
  progress(0.6);
  const nodes = { nodeCount: rankOf.length, reachesItself: markSelfReach(rankOf, cyclic, reflexive) };
  const places = (form ?? 'orders') === 'orders' && findPlaces(graph, rankOf);
  if (places) return { form: 'orders', ...nodes, spineLength: 0, places };
  const spine = findSpine(graph, shortestSpine);
  const common = { ...nodes, spineLength: spine.length };
  if (form !== 'filters') {
    const input = { graph, spine, order: orderHubs(graph, spine), rankOf, cyclic };
    const budget =
      form === 'hubs'
        ? { entries: graph.count * (graph.count + 1), steps: Infinity }
        : budgetForHubs(input, maxBytes() - bytes);
    const lists = budget && buildHubLists(input, budget, partOf(progress, 0.6, 0.9));
    if (lists) return { form: 'hubs', ...common, ...lists };
  }
  progress(0.9);
  const { reversed, forward, backward, firstRankOfKey } = graph;
  const records = buildFilters(graph);
  return {
    form: 'filters',
    ...common,
    reversed,
    rankOf,
    forward,
    backward,
    records,
    spineCounts: spine.counts,
    firstRankOfKey,
  };
}

export const reachIndexJob: Job<'reachIndex', IndexTask, IndexData> = {
  name: 'reachIndex',
  lane: 'computing',
  run: onPlainEdges(buildIndex),
  // Even before the code is compiled, this takes a few milliseconds.
  isTiny: ({ adjacency }) => adjacency.offsets.length + adjacency.targets.length <= 500,
};
