// From a graph to its index of distances: estimate its size, then let each node in turn be a hub.
import type { Job } from '../../jobs/definition.js';
import { allocateLarge } from '../../memory/large-array.js';
import { failure } from '../../support/errors.js';
import { allocate, checkMemory, maxBytes, memoryLimitError } from '../../support/memory.js';
import { noProgress, type Progress } from '../../support/progress.js';
import { formatCount } from '../../support/text.js';
import { sortWith } from '../../support/typed-lists.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { findComponents, inOrder, invert } from '../core/components.js';
import { onPlainEdges } from '../core/plain-edges.js';
import {
  BUILDING,
  COMPONENT,
  CYCLE,
  type DistanceData,
  IN_START,
  layoutOf,
  OUT_START,
  RECORD_WORDS,
} from './distance-data.js';
import { type Estimate, estimateEntries } from './estimate.js';
import { GrowingLists, MOST_WORDS } from './growing-lists.js';
import { type Direction, FAR, HubSearch } from './hub-search.js';

export interface DistanceTask {
  readonly adjacency: Adjacency;
  /** For tests, which must reach entries of two words on small graphs. */
  readonly mostDistanceBits?: number | undefined;
}

/** What a build holds beside the entries: the edges turned round, the components, the order, the search and the records. */
const BYTES_A_NODE = 128;
const BYTES_AN_EDGE = 4;
/** The words that a build holds for each word of the entries: the blocks, and the packed copy. */
const [LEAST_HELD, MOST_HELD] = [2.25, 3.5];
/** Even a list of one entry has a block. */
const FIRST_WORDS_A_NODE = 16;
/** The estimate takes hubs by degree. Past this depth, splitting trees may need several times fewer entries. */
const DEEP = 32;
const SAVING_IF_DEEP = 4;
/** A tree of so few nodes says less about the next hub than the degrees do. */
const SMALL_TREE = 8;
const WAY_OUT = 'ask the graph itself with distance';

interface Plan {
  /** One, where every edge leads both ways. Otherwise the first makes the lists of the hubs that reach a node. */
  readonly directions: readonly Direction[];
  /** The paths of up to two edges through each node. */
  readonly degrees: Float64Array;
  readonly byDegree: Uint32Array;
  readonly estimate: Estimate;
  readonly fixedBytes: number;
}

function directionsOf(forward: Adjacency): Direction[] {
  const backward = reverseAdjacency(forward);
  const isSame = (a: Uint32Array, b: Uint32Array): boolean => a.every((value, i) => value === b[i]);
  if (isSame(forward.offsets, backward.offsets) && isSame(forward.targets, backward.targets))
    return [{ edges: forward, firstList: 0, firstOpposite: 0 }];
  const count = forward.offsets.length - 1;
  return [
    { edges: forward, firstList: 0, firstOpposite: count },
    { edges: backward, firstList: count, firstOpposite: 0 },
  ];
}

function makePlan(adjacency: Adjacency): Plan {
  const count = adjacency.offsets.length - 1;
  const fixedBytes = BYTES_A_NODE * count + BYTES_AN_EDGE * adjacency.targets.length;
  checkMemory(fixedBytes, `${BUILDING} of ${formatCount(count)} nodes`, WAY_OUT);
  const directions = directionsOf(adjacency);
  const edges = directions.map((direction) => direction.edges);
  const degreeOf = ({ offsets }: Adjacency, node: number): number => offsets[node + 1] - offsets[node] + 1;
  const degrees = allocate(Float64Array, count, BUILDING);
  // The fraction scatters equal nodes. In the order of their numbers, a chain would make lists as long as itself.
  for (let node = 0; node < count; node++)
    degrees[node] = degreeOf(edges[0], node) * degreeOf(edges[edges.length - 1], node) + scatter(node);
  const byDegree = sortWith(inOrder(count), (a, b) => degrees[b] - degrees[a]);
  const estimate = estimateEntries(edges, invert(byDegree, allocate(Uint32Array, count, BUILDING)));
  return { directions, degrees, byDegree, estimate, fixedBytes };
}

/** A number from 0 up to 1/4 that looks random. */
function scatter(node: number): number {
  const mixed = Math.imul(node ^ (node >>> 15), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 0) / 2 ** 34;
}

function tooLarge({ byDegree, fixedBytes }: Plan, words: number, entries: number): Error {
  const bytes = fixedBytes + 4 * (MOST_HELD * words + FIRST_WORDS_A_NODE * byDegree.length);
  const what = `${BUILDING}, at an estimated ${formatCount(Math.ceil(entries / byDegree.length))} hubs a node,`;
  if (bytes > maxBytes()) return memoryLimitError(bytes, what, WAY_OUT);
  return failure('BITWALK_LIMIT', `${what} needs more entries than an index can hold; ${WAY_OUT}.`);
}

/** Empty lists, which refuse to outgrow the memory limit. It throws at once if the estimate leaves no hope. */
function newLists(plan: Plan, distanceBits: number): GrowingLists {
  const { byDegree, directions, estimate, fixedBytes } = plan;
  const layout = layoutOf(distanceBits);
  const room = (maxBytes() - fixedBytes) / 4;
  const expected = layout.words * estimate.entries;
  const hoped = expected / (estimate.depth > DEEP ? SAVING_IF_DEEP : 1);
  if (LEAST_HELD * hoped > room || hoped > MOST_WORDS) throw tooLarge(plan, expected, estimate.entries);
  const count = directions.length * byDegree.length;
  const reserved = Math.floor(Math.min(MOST_HELD * expected + FIRST_WORDS_A_NODE * count, room, MOST_WORDS));
  const lists: GrowingLists = new GrowingLists(count, layout, reserved, (blockWords) => {
    // At the end, the entries are copied out of the blocks.
    if (blockWords + lists.filledWords <= room && blockWords <= MOST_WORDS) return;
    const words = Math.max(expected, blockWords);
    throw tooLarge(plan, words, words / layout.words);
  });
  return lists;
}

/** Fills the lists, and each record's cycle. It returns false if a distance does not fit in an entry. */
function listHubs(plan: Plan, lists: GrowingLists, records: Int32Array, progress: Progress): boolean {
  const { directions, degrees, byDegree } = plan;
  const count = byDegree.length;
  const search = new HubSearch(count, lists);
  for (let turn = 0, unused = 0, next = -1, reportAt = 1; turn < count; turn++) {
    while (search.wasHub(byDegree[unused])) unused++;
    const hub = next >= 0 ? next : byDegree[unused];
    let largestTree = SMALL_TREE;
    next = -1;
    for (const direction of directions) {
      if (!search.spread(hub, turn, direction)) return false;
      if (search.treeSize <= largestTree) continue;
      largestTree = search.treeSize;
      next = search.bestSplit(degrees);
    }
    records[RECORD_WORDS * hub + CYCLE] = search.cycle < FAR ? search.cycle : 0;
    if (turn + 1 < reportAt) continue;
    // Each doubling of the hubs takes about as long as the one before.
    progress(Math.log2(turn + 1) / Math.log2(2 * count));
    reportAt *= 1.05;
  }
  return true;
}

/** Copies the lists end to end, and notes in the records where they lie. */
function pack({ directions }: Plan, { entries, bounds, filledWords }: GrowingLists, records: Int32Array): Int32Array {
  const packed = allocateLarge(Int32Array, filledWords, BUILDING);
  let length = 0;
  for (const { firstList, firstOpposite } of directions) {
    for (let at = 0, list = firstList; at < records.length; at += RECORD_WORDS, list++) {
      const start = length;
      for (let from = bounds[2 * list]; from < bounds[2 * list + 1]; from++) packed[length++] = entries[from];
      if (firstList === 0) [records[at + IN_START], records[at + IN_START + 1]] = [start, length];
      if (firstOpposite === 0) [records[at + OUT_START], records[at + OUT_START + 1]] = [start, length];
    }
  }
  return packed;
}

export function buildDistances(
  { adjacency, mostDistanceBits = 30 }: DistanceTask,
  progress: Progress = noProgress,
): DistanceData {
  const plan = makePlan(adjacency);
  const nodeCount = plan.byDegree.length;
  const records = allocateLarge(Int32Array, RECORD_WORDS * nodeCount, BUILDING);
  const { componentOf } = findComponents(adjacency);
  componentOf.forEach((component, node) => (records[RECORD_WORDS * node + COMPONENT] = component));
  const withBits = (distanceBits: number): DistanceData | undefined => {
    const lists = newLists(plan, distanceBits);
    if (!listHubs(plan, lists, records, progress)) return undefined;
    return { nodeCount, distanceBits, records, entries: pack(plan, lists, records) };
  };
  const bits = Math.min(Math.clz32(nodeCount), mostDistanceBits);
  return ((plan.estimate.depth < 2 ** bits && withBits(bits)) || withBits(0)) as DistanceData;
}

export const distanceIndexJob: Job<'distanceIndex', DistanceTask, DistanceData> = {
  name: 'distanceIndex',
  lane: 'computing',
  run: onPlainEdges(buildDistances),
  isTiny: ({ adjacency }) => adjacency.offsets.length + adjacency.targets.length <= 200,
};
