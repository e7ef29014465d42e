// Edges as compressed sparse rows, built by counting sorts in time linear in the graph.
import { failure } from '../../support/errors.js';
import { allocate, checkMemory } from '../../support/memory.js';
import { formatCount } from '../../support/text.js';
import { allocateLarge } from '../../memory/large-array.js';
import { insertionSort } from '../sets/node-order.js';
import { runAtOnce } from '../../support/pacer.js';
import { dropRepeats, type EdgeKinds, kindsInUse, NO_KIND, sortByKind } from './kinds.js';
import { reverseInSteps } from './reverse.js';

/** The successors of node i are `targets[offsets[i]]` up to `targets[offsets[i + 1]]`, ascending and distinct. */
export interface Adjacency {
  offsets: Uint32Array;
  targets: Uint32Array;
}

/**
 * A graph's edges as it stores them. Without `kinds` they are an `Adjacency`. With them, a node's list is sorted by kind
 * first, and names a successor once for each kind, so an algorithm that needs an `Adjacency` takes `withoutKinds` of it.
 */
export interface Edges extends Adjacency {
  kinds?: EdgeKinds | undefined;
}

/** The most nodes in a graph. */
export const MAX_NODES = 2 ** 31 - 1;
/** The most edges in a graph, repeats included. */
export const MAX_EDGES = 2 ** 32 - 1;

/** A radix sort clears and sums 256 counts for each byte, which a shorter list does not repay. */
const LONGEST_INSERTION_SORT = 64;
/** Below this many nodes and edges, no memory is worth saving or counting. */
const SMALL_GRAPH = 256;

/** How often a radix sort met each value of a byte. */
const counts = new Uint32Array(256);

/** Edges in any order, and with repeats. */
export interface EdgeBlock {
  sources: ArrayLike<number>;
  targets: ArrayLike<number>;
  kinds?: Uint16Array | undefined;
}

/** For a message. The figures would take longer to write than a small graph takes to build. */
function describeGraph(nodeCount: number, edgeCount: number): string {
  if (nodeCount + edgeCount < SMALL_GRAPH) return 'A graph';
  return `A graph of ${formatCount(nodeCount)} nodes and ${formatCount(edgeCount)} edges`;
}

/** Refuses a graph that is past the limits, or whose building would not fit beside `heldBytes`. */
export function checkGraphSize(nodeCount: number, edgeCount: number, heldBytes = 0): void {
  const what = describeGraph(nodeCount, edgeCount);
  if (nodeCount > MAX_NODES || edgeCount > MAX_EDGES) {
    const limits = `${formatCount(MAX_NODES)} nodes and ${formatCount(MAX_EDGES)} edges`;
    throw failure('BITWALK_LIMIT', `${what} is past the limit of ${limits}; split it, or leave out unused nodes.`);
  }
  checkMemory(heldBytes + 4 * (nodeCount + 1 + edgeCount), what);
}

function emptyLists(nodeCount: number, edgeCount: number): Adjacency {
  const what = describeGraph(nodeCount, edgeCount);
  return {
    offsets: allocateLarge(Uint32Array, nodeCount + 1, what),
    targets: allocateLarge(Uint32Array, edgeCount, what),
  };
}

function tally(offsets: Uint32Array, nodes: ArrayLike<number>): void {
  for (let i = 0; i < nodes.length; i++) offsets[nodes[i]]++;
}

/** Turns the length of each list into its end. Filling the lists backwards then leaves each entry at its start. */
function accumulate(offsets: Uint32Array): void {
  for (let node = 1; node < offsets.length; node++) offsets[node] += offsets[node - 1];
}

function fill({ offsets, targets: lists }: Adjacency, { sources, targets }: EdgeBlock): void {
  for (let edge = sources.length - 1; edge >= 0; edge--) lists[--offsets[sources[edge]]] = targets[edge];
}

function fillWithKinds({ offsets, targets }: Adjacency, kinds: Uint16Array, block: EdgeBlock): void {
  for (let edge = block.sources.length - 1; edge >= 0; edge--) {
    const at = --offsets[block.sources[edge]];
    targets[at] = block.targets[edge];
    kinds[at] = block.kinds === undefined ? NO_KIND : block.kinds[edge];
  }
}

function newKinds({ offsets, targets }: Adjacency): Uint16Array {
  return allocateLarge(Uint16Array, targets.length, describeGraph(offsets.length - 1, targets.length));
}

/** The same edges with their kinds, pointing the other way. */
export function reverseEdges(edges: Edges): Edges {
  return runAtOnce(reverseInSteps(edges));
}

/** One edge for each pair of nodes that has any. */
export function withoutKinds(edges: Edges): Adjacency {
  if (!edges.kinds) return edges;
  const lists = emptyLists(edges.offsets.length - 1, edges.targets.length);
  lists.offsets.set(edges.offsets);
  lists.targets.set(edges.targets);
  sortLists(lists);
  return withoutRepeats(lists);
}

/** The same edges, pointing the other way. */
export function reverseAdjacency({ offsets, targets }: Adjacency): Adjacency {
  return reverseEdges({ offsets, targets });
}

/** Sorts values below `bound` a byte at a time. `spare` is as long as `list`. */
function radixSort(list: Uint32Array, bound: number, spare: Uint32Array): void {
  let [from, to] = [list, spare];
  for (let shift = 0; 2 ** shift < bound; shift += 8) {
    counts.fill(0);
    for (let i = 0; i < from.length; i++) counts[(from[i] >>> shift) & 0xff]++;
    accumulate(counts);
    for (let i = from.length - 1; i >= 0; i--) to[--counts[(from[i] >>> shift) & 0xff]] = from[i];
    [from, to] = [to, from];
  }
  if (from !== list) list.set(from);
}

function sortLists({ offsets, targets }: Adjacency): void {
  const nodeCount = offsets.length - 1;
  let spare: Uint32Array | undefined;
  for (let node = 0; node < nodeCount; node++) {
    const start = offsets[node];
    const length = offsets[node + 1] - start;
    if (length <= LONGEST_INSERTION_SORT) {
      insertionSort(targets, start, start + length);
      continue;
    }
    if (!spare || spare.length < length) spare = allocate(Uint32Array, length, 'Sorting the edges');
    radixSort(targets.subarray(start, start + length), nodeCount, spare.subarray(0, length));
  }
}

function withoutRepeats({ offsets, targets }: Adjacency): Adjacency {
  let kept = 0;
  for (let node = 1, edge = 0; node < offsets.length; node++) {
    for (let previous = -1, end = offsets[node]; edge < end; edge++) {
      if (targets[edge] !== previous) targets[kept++] = previous = targets[edge];
    }
    offsets[node] = kept;
  }
  return { offsets, targets: cutTo(targets, kept) };
}

function cutTo<List extends Uint32Array | Uint16Array>(list: List, length: number): List {
  if (length === list.length) return list;
  const worthCopying = list.length - length > Math.max(list.length / 16, SMALL_GRAPH);
  return (worthCopying ? list.slice(0, length) : list.subarray(0, length)) as List;
}

function sortBlocksByKind(lists: Adjacency, blocks: readonly EdgeBlock[], names: readonly string[]): Edges {
  const { offsets } = lists;
  const ofEdge = newKinds(lists);
  for (const block of blocks.toReversed()) fillWithKinds(lists, ofEdge, block);
  sortByKind(offsets, lists.targets, ofEdge);
  const count = dropRepeats(offsets, lists.targets, ofEdge);
  const targets = cutTo(lists.targets, count);
  const kinds = kindsInUse(offsets, targets, cutTo(ofEdge, count), names);
  return kinds ? { offsets, targets, kinds } : { offsets, targets };
}

/** Sorts edges into lists. Their kinds are kept if those have `names`. The caller has checked the size. */
export function edgesOfBlocks(nodeCount: number, blocks: readonly EdgeBlock[], names?: readonly string[]): Edges {
  const edgeCount = blocks.reduce((count, block) => count + block.sources.length, 0);
  const lists = emptyLists(nodeCount, edgeCount);
  for (const block of blocks) tally(lists.offsets, block.sources);
  accumulate(lists.offsets);
  if (names) return sortBlocksByKind(lists, blocks, names);
  for (const block of blocks.toReversed()) fill(lists, block);
  sortLists(lists);
  return withoutRepeats(lists);
}

/** The edges from `sources[i]` to `targets[i]`, in any order and with repeats. The caller has checked the indices. */
export function buildAdjacency(nodeCount: number, sources: ArrayLike<number>, targets: ArrayLike<number>): Adjacency {
  checkGraphSize(nodeCount, sources.length);
  return edgesOfBlocks(nodeCount, [{ sources, targets }]);
}
