// A corridor is a chain that can be walked both ways, and entered only at its two ends:
//
//   … a ⇄ 1 ⇄ 2 ⇄ 3 ⇄ b …      its length is 4
//
// A walk from inside leaves by one of the ends, so the hop plot needs only the searches from those two.
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import { filtered } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';
import { listsOf } from '../search/edge-lists.js';
import { type Reached, Search } from '../search/search.js';
import { COUNTING } from './column-counter.js';
import { type HopTally, NODES_A_LONE_SEARCH } from './hop-tally.js';

/** The mark of a node that was looked at, and lies inside no long corridor. */
const PASSED = -1;

interface Corridor {
  readonly ends: readonly [number, number];
  readonly length: number;
}

function forEachReached({ nodes, levelEnds, levels }: Reached, visit: (node: number, distance: number) => void): void {
  for (let level = 0, at = 0; level < levels; level++) for (; at < levelEnds[level]; at++) visit(nodes[at], level);
}

export class Corridors {
  readonly #corridors: Corridor[] = [];
  /** By node, the number of the corridor that it lies inside, from 1. */
  readonly #marks: Int32Array;

  constructor(
    private readonly edges: Adjacency,
    private readonly reversed: Adjacency,
  ) {
    this.#marks = allocate(Int32Array, edges.offsets.length - 1, COUNTING);
  }

  /** Takes the nodes that lie inside long corridors, and gives the others. */
  take(nodes: Uint32Array): Uint32Array {
    const { offsets, targets } = this.edges;
    for (const node of nodes) {
      if (this.#marks[node] !== 0 || !this.#isInside(node)) continue;
      // On a ring this comes back to the node, which then serves as both ends.
      const [first, second] = this.#follow(node, targets[offsets[node]], PASSED);
      const [last, , length] = this.#follow(first, second, PASSED);
      if (length < 2 * NODES_A_LONE_SEARCH) continue;
      this.#follow(first, second, this.#corridors.push({ ends: [first, last], length }));
    }
    return filtered(nodes, (node) => this.#marks[node] <= 0);
  }

  /** Adds the pairs that start at the nodes that were taken. */
  addPairs(tally: HopTally, progress: Progress): void {
    if (this.#corridors.length === 0) return;
    const nodeCount = this.#marks.length;
    const searches = [new Search().reserve(nodeCount), new Search().reserve(nodeCount)];
    const distances = [0, 1].map(() => allocate(Float64Array, nodeCount, COUNTING).fill(Infinity));
    const [fromA, fromB] = distances;
    const limits = { within: tally.within, reflexive: true, barrier: undefined };
    this.#corridors.forEach(({ ends, length }, index) => {
      const reached = ends.map((end, side) => searches[side].spread(listsOf(this.edges), end, limits));
      reached.forEach((found, side) => forEachReached(found, (node, distance) => (distances[side][node] = distance)));
      // Two nodes inside are joined directly, or by the way round.
      for (const across of [fromA[ends[1]], fromB[ends[0]]]) {
        for (let gap = 1; gap < length - 1; gap++) {
          const distance = Math.min(gap, length - gap + across);
          tally.add(distance, distance, length - 1 - gap);
        }
      }
      const addTarget = (node: number): void => {
        const [a, b] = [fromA[node], fromB[node]];
        fromA[node] = fromB[node] = Infinity;
        if (this.#marks[node] === index + 1 || Math.min(a, b) === Infinity) return;
        const leavingByA = Math.min(Math.max(Math.floor((length + b - a) / 2), 0), length - 1);
        tally.add(a + 1, a + leavingByA, 1);
        tally.add(b + 1, b + length - 1 - leavingByA, 1);
      };
      for (const found of reached) forEachReached(found, addTarget);
      progress((index + 1) / this.#corridors.length);
    });
  }

  /** Whether the node has two neighbours, with an edge each way to both. */
  #isInside(node: number): boolean {
    const { edges, reversed } = this;
    const [out, into] = [edges.offsets[node], reversed.offsets[node]];
    if (edges.offsets[node + 1] !== out + 2 || reversed.offsets[node + 1] !== into + 2) return false;
    const [one, other] = [edges.targets[out], edges.targets[out + 1]];
    return one === reversed.targets[into] && other === reversed.targets[into + 1] && one !== node && other !== node;
  }

  /** Goes from a node through its neighbour to the end, and marks the nodes between. */
  #follow(from: number, through: number, mark: number): [end: number, beforeEnd: number, length: number] {
    const { offsets, targets } = this.edges;
    let [before, at, length] = [from, through, 1];
    for (; at !== from && this.#isInside(at); length++) {
      this.#marks[at] = mark;
      const next = targets[offsets[at] + Number(targets[offsets[at]] === before)];
      before = at;
      at = next;
    }
    return [at, before, length];
  }
}
