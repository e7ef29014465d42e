// How to treat the first three edges of the walks, judged by a sample of how many such walks there are.
import type { Lists } from '../../kernels/kernels.js';

/** While each edge begins no more walks than this, following them all beats uniting rows. */
const MOST_FOLLOWED_AN_EDGE = 48;
/** The sample looks no further, and rows of longer walks are seldom sparse. */
export const LONGEST_UNORDERED_WALK = 3n;
/** From this many walks an edge on, ordering the nodes costs little beside the rows, and may shrink them many times. */
const LEAST_ORDERED_AN_EDGE = 256;
/** With fewer nodes no row passes 512 bytes, and ordering a dense graph of a thousand took longer than its cube. */
const LEAST_ORDERED_NODES = 4096;
/** The sample then costs far less than one pass over the edges, and a hub that it misses has too few edges to matter. */
const EDGES_A_SAMPLE = 32;

/** One of the `size` numbers from `first` on. A hash chooses it, so that no regular pattern in a graph hides its hubs. */
export function sampleOf(first: number, size: number): number {
  return first + ((Math.imul(first, 0x9e3779b1) >>> 16) % size);
}

/** The greatest length, from 1 to 3 and at most k, whose walks are about `most` for each edge or fewer. */
function longestWithFewWalks({ offsets, targets }: Lists, k: bigint, mostAnEdge: number): number {
  if (k <= 1n) return Number(k);
  const degree = (node: number): number => offsets[node + 1] - offsets[node];
  const most = mostAnEdge * Math.ceil(targets.length / EDGES_A_SAMPLE);
  let walksOfTwo = 0;
  let walksOfThree = 0;
  for (let first = 0; first < targets.length && walksOfTwo <= most; first += EDGES_A_SAMPLE) {
    const node = targets[sampleOf(first, Math.min(EDGES_A_SAMPLE, targets.length - first))];
    walksOfTwo += degree(node);
    if (k === 2n || walksOfThree > most) continue;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) walksOfThree += degree(targets[edge]);
  }
  return Math.min(Number(k), walksOfTwo > most ? 1 : walksOfThree > most ? 2 : 3);
}

/** How many edges, from 1 to 3, to follow walk by walk before going on by unions of rows. */
export function followedLength(edges: Lists, k: bigint): number {
  return longestWithFewWalks(edges, k, MOST_FOLLOWED_AN_EDGE);
}

/** Whether the rows for walks of k edges are likely to be long enough to repay finding a good order for the columns. */
export function repaysOrdering(edges: Lists, k: bigint): boolean {
  if (k > LONGEST_UNORDERED_WALK) return true;
  return edges.offsets.length > LEAST_ORDERED_NODES && longestWithFewWalks(edges, k, LEAST_ORDERED_AN_EDGE) < k;
}
