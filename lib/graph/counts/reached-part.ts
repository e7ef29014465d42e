import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { listsOf } from '../search/edge-lists.js';
import { Search } from '../search/search.js';
import { IndexSet } from '../sets/index-set.js';
import { sortDistinct } from '../sets/node-order.js';

const WHAT = 'Searching the graph';

/** The nodes that some starts reach, numbered anew, so that work on them costs nothing for the rest of the graph. */
export interface ReachedPart {
  /** The node of each new number, ascending. */
  readonly nodes: Uint32Array;
  /** The edges among them, and the distinct starts, in the new numbers. */
  readonly edges: Adjacency;
  readonly starts: Uint32Array;
}

/** The memory of a search. A graph keeps its own, so that a question costs only what it visits. */
export interface SearchMemory {
  readonly search: Search;
  /** It has a zero for each node of the graph, and is left so. */
  readonly scratch: Uint32Array;
}

function newSearchMemory(nodeCount: number): SearchMemory {
  return { search: new Search().reserve(nodeCount), scratch: allocate(Uint32Array, nodeCount, WHAT) };
}

export function reachedPart(
  edges: Adjacency,
  starts: Uint32Array,
  within = Infinity,
  { search, scratch } = newSearchMemory(edges.offsets.length - 1),
): ReachedPart {
  const { offsets, targets } = edges;
  const from = IndexSet.of(starts, scratch.length);
  const reached = search.spread(listsOf(edges), from, { within, reflexive: true, barrier: undefined });
  // The search keeps its array for the next question.
  const nodes = sortDistinct(reached.nodes.slice(), scratch.length);
  const edgeCount = nodes.reduce((count, node) => count + offsets[node + 1] - offsets[node], 0);
  const ownOffsets = allocate(Uint32Array, nodes.length + 1, WHAT);
  const ownTargets = allocate(Uint32Array, edgeCount, WHAT);
  for (let i = 0; i < nodes.length; i++) scratch[nodes[i]] = i + 1;
  let kept = 0;
  for (let i = 0; i < nodes.length; ownOffsets[++i] = kept) {
    for (let edge = offsets[nodes[i]], end = offsets[nodes[i] + 1]; edge < end; edge++) {
      if (scratch[targets[edge]] !== 0) ownTargets[kept++] = scratch[targets[edge]] - 1;
    }
  }
  const ownStarts = from.toArray().map((start) => scratch[start] - 1);
  for (let i = 0; i < nodes.length; i++) scratch[nodes[i]] = 0;
  return {
    nodes,
    edges: { offsets: ownOffsets, targets: ownTargets.subarray(0, kept) },
    starts: ownStarts,
  };
}
