// Which way the searches of a hop plot go, and which nodes need none.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { sortDistinct } from '../sets/node-order.js';
import { Chains } from './chains.js';
import { COUNTING } from './column-counter.js';
import { Corridors } from './corridors.js';

/** Turning the edges round pays where it leaves at most this share of the forks. */
const CLEARLY_FEWER = 0.6;
/** Searches share well enough where an edge ends together with this many, on average. */
const MANY_JOINS = 4;
/** A longer chain is left to the searches, or to `Chains`. */
const LONGEST_SHORT_CHAIN = 24;
/** So many chains are followed side by side, in the first-level cache. */
const CHAINS_A_BATCH = 2048;

export interface Starts {
  readonly edges: Adjacency;
  /** The nodes that need a search. */
  readonly nodes: Uint32Array;
  /** By distance, the pairs of those whose walks end soon, and without meeting again. */
  readonly shortPairs: Float64Array;
  /** These count the pairs of all the others. */
  readonly shortCuts: readonly (Chains | Corridors)[];
}

function sumOfSquaredDegrees(offsets: Uint32Array): number {
  let sum = 0;
  for (let node = 1; node < offsets.length; node++) {
    const degree = offsets[node] - offsets[node - 1];
    sum += degree * degree;
  }
  return sum;
}

/** Whether the edges often fork and seldom join. Searches share their visits only once they have joined. */
export function forksMore({ offsets, targets }: Adjacency): boolean {
  const most = Math.min(CLEARLY_FEWER * sumOfSquaredDegrees(offsets), MANY_JOINS * targets.length);
  if (targets.length >= most) return false;
  const degrees = allocate(Uint32Array, offsets.length - 1, COUNTING);
  // The same sum for the edges that lead in.
  let joins = 0;
  for (let edge = 0; edge < targets.length && joins < most; edge++) joins += 2 * degrees[targets[edge]]++ + 1;
  return joins < most;
}

/**
 * Lists the nodes from which a walk has two edges: those with several successors from the front of `nodes`, and those
 * with one from its back. Each number is cut to 32 bits, which keeps V8 from checking for overflow.
 */
function sortNodes({ offsets, targets }: Adjacency, nodes: Uint32Array): [forks: number, single: number] {
  const nodeCount = nodes.length | 0;
  let front = 0;
  let back = nodeCount;
  for (let node = 0, end = 0; node < nodeCount; node = (node + 1) | 0) {
    const start = end;
    end = offsets[(node + 1) | 0] | 0;
    for (let edge = start; edge !== end; edge = (edge + 1) | 0) {
      const next = targets[edge >>> 0] | 0;
      if (offsets[next] === offsets[(next + 1) | 0]) continue;
      if (((end - start) | 0) === 1) nodes[--back] = node;
      else nodes[front++] = node;
      break;
    }
  }
  return [front, nodeCount - back];
}

function countEdges({ offsets }: Adjacency, nodes: Uint32Array): number {
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += offsets[nodes[i] + 1] - offsets[nodes[i]];
  return sum;
}

/** For each chain of a batch: the node where it began, and the edge that it takes next. */
const origins = new Uint32Array(CHAINS_A_BATCH);
const nextEdges = new Uint32Array(CHAINS_A_BATCH);

/**
 * Follows the chains from some nodes with one successor, and adds the pairs of those that soon come to an end. It moves
 * the other nodes to the front, and gives their number. All take a step in turn, so that their cache misses overlap.
 */
function followShortChains({ offsets, targets }: Adjacency, nodes: Uint32Array, pairs: Float64Array): number {
  let left = 0;
  for (let first = 0; first < nodes.length; first += CHAINS_A_BATCH) {
    let count = Math.min(CHAINS_A_BATCH, nodes.length - first);
    for (let i = 0; i < count; i++) nextEdges[i] = offsets[(origins[i] = nodes[first + i])];
    for (let length = 1; count > 0 && length <= LONGEST_SHORT_CHAIN; length++) {
      let ended = count + left;
      let kept = 0;
      for (let i = 0; i < count; i++) nextEdges[i] = targets[nextEdges[i]];
      for (let i = 0; i < count; i++) {
        const node = nextEdges[i] | 0;
        const degree = (offsets[node + 1] - (nextEdges[kept] = offsets[node])) | 0;
        origins[kept] = origins[i];
        if (degree > 1) nodes[left++] = origins[i];
        else kept += degree;
      }
      ended -= kept + left;
      for (let distance = 1; distance <= length; distance++) pairs[distance] += ended;
      count = kept;
    }
    for (let i = 0; i < count; i++) nodes[left++] = origins[i];
  }
  return left;
}

/** `take` deals with the nodes that have one successor, as `followShortChains` does. */
function startsOf(edges: Adjacency, take: (chained: Uint32Array, shortPairs: Float64Array) => number): Starts {
  const nodes = allocate(Uint32Array, edges.offsets.length - 1, COUNTING);
  const [forks, single] = sortNodes(edges, nodes);
  const shortPairs = new Float64Array(LONGEST_SHORT_CHAIN + 1);
  shortPairs[1] = edges.targets.length - single - countEdges(edges, nodes.subarray(0, forks));
  const chained = nodes.subarray(nodes.length - single);
  const left = take(chained, shortPairs);
  nodes.set(chained.subarray(0, left), forks);
  return { edges, nodes: sortDistinct(nodes.subarray(0, forks + left), nodes.length), shortPairs, shortCuts: [] };
}

/** For searches that may be short, and so would not repay more than a look at each node. */
export function quickStarts(edges: Adjacency): Starts {
  return startsOf(edges, (chained, shortPairs) => followShortChains(edges, chained, shortPairs));
}

/** For long searches. */
export function fewestStarts(edges: Adjacency, reversed: Adjacency): Starts {
  const [chains, corridors] = [new Chains(edges), new Corridors(edges, reversed)];
  const starts = startsOf(edges, (chained) => chains.take(chained));
  return { ...starts, nodes: corridors.take(starts.nodes), shortCuts: [chains, corridors] };
}
