// One hub's search: it lists the hub at every node to which no earlier hub gives as short a walk, and goes no further
// from the others. These are pruned landmark labels (Akiba, Iwata and Yoshida, 2013).
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { BUILDING } from './distance-data.js';
import type { GrowingLists } from './growing-lists.js';

/** Longer than any distance, while a sum of it and one still fits in a signed word. */
export const FAR = 2 ** 30;
/** In place of the last search that came to a node: it has been a hub, so every walk through it is known. */
const WAS_HUB = 2 ** 32 - 1;

/** The edges to follow, and where the lists start: those that the search adds to, and those that face the other way. */
export interface Direction {
  readonly edges: Adjacency;
  readonly firstList: number;
  readonly firstOpposite: number;
}

export class HubSearch {
  /** The nodes that the last search listed its hub at, in order. They form a tree, and each has its parent's position. */
  private readonly queue: Uint32Array;
  private readonly parents: Uint32Array;
  treeSize = 0;
  /** The shortest cycle through the last hub, or `FAR`. */
  cycle = FAR;
  private readonly weights: Uint32Array;
  private readonly heaviestChild: Uint32Array;
  private readonly visitedBy: Uint32Array;
  private search = 0;
  /** For each earlier hub in the list of the present one, the distance between the two. */
  private readonly toHub: Int32Array;

  constructor(
    count: number,
    private readonly lists: GrowingLists,
  ) {
    [this.queue, this.parents, this.weights, this.heaviestChild, this.visitedBy] = [0, 1, 2, 3, 4].map(() =>
      allocate(Uint32Array, count, BUILDING),
    );
    this.toHub = allocate(Int32Array, count, BUILDING).fill(FAR);
  }

  wasHub(node: number): boolean {
    return this.visitedBy[node] === WAS_HUB;
  }

  /** The lists name a hub by its `turn`. It returns false if a distance does not fit in an entry. */
  spread(hub: number, turn: number, { edges: { offsets, targets }, firstList, firstOpposite }: Direction): boolean {
    const { lists, queue, parents, visitedBy } = this;
    const search = ++this.search;
    this.fillTable(firstOpposite + hub, turn, false);
    let cycle = this.leastSum(firstList + hub);
    visitedBy[hub] = WAS_HUB;
    queue[0] = hub;
    lists.add(firstList + hub, turn, 0);
    let tail = 1;
    for (let head = 0, distance = 1; head < tail; distance++) {
      if (distance > lists.layout.mask) return false;
      for (const levelEnd = tail; head < levelEnd; head++) {
        for (let edge = offsets[queue[head]], end = offsets[queue[head] + 1]; edge < end; edge++) {
          const next = targets[edge];
          if (visitedBy[next] >= search) {
            if (next === hub && distance < cycle) cycle = distance;
            continue;
          }
          visitedBy[next] = search;
          if (this.isWithin(firstList + next, distance)) continue;
          lists.add(firstList + next, turn, distance);
          parents[tail] = head;
          queue[tail++] = next;
        }
      }
    }
    this.fillTable(firstOpposite + hub, turn, true);
    this.treeSize = tail;
    this.cycle = cycle;
    return true;
  }

  /**
   * A good next hub, or -1: the node that best splits the last tree, on the path through its heaviest branches. The
   * walks from the nodes above it to those below pass there, and no hub covers them yet. Its degree stands for the walks
   * that this one tree does not show.
   */
  bestSplit(degrees: Float64Array): number {
    const { queue, parents, weights, heaviestChild, treeSize } = this;
    weights.fill(1, 0, treeSize);
    heaviestChild.fill(0, 0, treeSize);
    for (let at = treeSize - 1; at > 0; at--) {
      const parent = parents[at];
      weights[parent] += weights[at];
      if (heaviestChild[parent] === 0 || weights[at] > weights[heaviestChild[parent]]) heaviestChild[parent] = at;
    }
    let [best, bestScore] = [-1, 0];
    for (let at = heaviestChild[0], depth = 1; at > 0; at = heaviestChild[at], depth++) {
      const score = weights[at] * depth * degrees[queue[at]];
      if (score > bestScore) [best, bestScore] = [queue[at], score];
    }
    return best;
  }

  private fillTable(list: number, turn: number, isClearing: boolean): void {
    const { entries, bounds, layout } = this.lists;
    for (let at = bounds[2 * list], end = bounds[2 * list + 1]; at < end; at += layout.words) {
      const hub = entries[at] >>> layout.shift;
      if (hub < turn) this.toHub[hub] = isClearing ? FAR : entries[at + layout.words - 1] & layout.mask;
    }
  }

  private leastSum(list: number): number {
    const { entries, bounds, layout } = this.lists;
    let least = FAR;
    for (let at = bounds[2 * list], end = bounds[2 * list + 1]; at < end; at += layout.words)
      least = Math.min(
        least,
        this.toHub[entries[at] >>> layout.shift] + (entries[at + layout.words - 1] & layout.mask),
      );
    return least;
  }

  private isWithin(list: number, distance: number): boolean {
    const { toHub } = this;
    const { entries, bounds, layout } = this.lists;
    const { words, shift, mask } = layout;
    const last = (words - 1) | 0;
    for (let at = bounds[2 * list], end = bounds[2 * list + 1]; at < end; at = (at + words) | 0) {
      if (((toHub[entries[at] >>> shift] + (entries[(at + last) | 0] & mask)) | 0) <= distance) return true;
    }
    return false;
  }
}
