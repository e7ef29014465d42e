// A node with one successor reaches what that one does, one edge later, so the hop plot needs no search from it. Such
// nodes hang in trees, whose edges lead to a root:
//
//   a → b → c → r ⇉ …      a, b, c and d hang on r, at the depths 3, 2, 1 and 2
//       d ↗
//
// One search from the root serves the whole tree. Searches along a chain never meet, so these are the ones that gain
// least from running 512 at a time.
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { listsOf } from '../search/edge-lists.js';
import { Search } from '../search/search.js';
import { COUNTING } from './column-counter.js';
import { type HopTally, NODES_A_LONE_SEARCH } from './hop-tally.js';

const ON_PATH = -1;
const NONE = -1;

export class Chains {
  /** By node. It is 0 for a node that does not hang. */
  readonly #depth: Int32Array;
  /** For a node that hangs, its root. For a root, the size of its tree, negated. */
  readonly #top: Int32Array;
  /** The first node of each large tree, by its root. The others follow through `#nextInTree`. */
  readonly #trees = new Map<number, number>();
  #nextInTree: Int32Array | undefined;
  /** By depth, the nodes whose root has no edge. */
  readonly #ending: Uint32Array;
  #deepest = 0;

  constructor(private readonly edges: Adjacency) {
    const nodeCount = edges.offsets.length - 1;
    this.#depth = allocate(Int32Array, nodeCount, COUNTING);
    this.#top = allocate(Int32Array, nodeCount, COUNTING);
    this.#ending = allocate(Uint32Array, nodeCount, COUNTING);
  }

  /** Takes nodes that have one successor. It moves those that still need a search to the front, and gives their number. */
  take(nodes: Uint32Array): number {
    const { offsets } = this.edges;
    const [depth, top, ending] = [this.#depth, this.#top, this.#ending];
    let open = 0;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (depth[node] === 0) this.#hang(node);
      if (depth[node] === 0 || offsets[top[node]] !== offsets[top[node] + 1]) nodes[open++] = node;
      else {
        ending[depth[node]]++;
        if (depth[node] > this.#deepest) this.#deepest = depth[node];
      }
    }
    let left = 0;
    for (let i = 0; i < open; i++) {
      const node = nodes[i];
      if (depth[node] === 0 || -top[top[node]] < NODES_A_LONE_SEARCH) nodes[left++] = node;
      else {
        (this.#nextInTree ??= allocate(Int32Array, depth.length, COUNTING))[node] = this.#trees.get(top[node]) ?? NONE;
        this.#trees.set(top[node], node);
      }
    }
    return left;
  }

  /** Adds the pairs that start at the nodes that were taken. */
  addPairs(tally: HopTally, progress: Progress): void {
    for (let depth = 1; depth <= this.#deepest; depth++) tally.add(1, depth, this.#ending[depth]);
    if (this.#trees.size === 0) return;
    const nodeCount = this.#depth.length;
    const search = new Search().reserve(nodeCount);
    const [distances, runEnds] = [allocate(Int32Array, nodeCount, COUNTING), allocate(Int32Array, nodeCount, COUNTING)];
    const limits = { within: tally.within, reflexive: true, barrier: undefined };
    let done = 0;
    for (const root of this.#trees.keys()) {
      const { nodes, levelEnds, levels } = search.spread(listsOf(this.edges), root, limits);
      this.#addTree(root, levelEnds.subarray(0, levels), tally);
      let isOnCycle = false;
      for (let level = 1, at = 1; level < levels; level++) {
        for (; at < levelEnds[level]; at++) {
          if (this.#depth[nodes[at]] === 0 || this.#top[nodes[at]] !== root) continue;
          distances[nodes[at]] = level;
          isOnCycle = true;
        }
      }
      if (isOnCycle) this.#dropSecondVisits(root, distances, runEnds, tally);
      progress(++done / this.#trees.size);
    }
  }

  #successor(node: number): number {
    return this.edges.targets[this.edges.offsets[node]];
  }

  /** Gives a depth and a root to each node from this one on that has none yet. A ring gets one of its nodes as a root. */
  #hang(node: number): void {
    const { offsets, targets } = this.edges;
    const depth = this.#depth;
    const top = this.#top;
    let length = 0;
    let end = node;
    for (; depth[end] === 0 && top[end] === 0 && offsets[end + 1] - offsets[end] === 1; length++) {
      depth[end] = ON_PATH;
      end = targets[offsets[end]];
    }
    if (depth[end] === ON_PATH) {
      for (let at = node; depth[at] === ON_PATH; at = targets[offsets[at]]) depth[at] = 0;
      top[end] = -1;
      return this.#hang(node);
    }
    const root = depth[end] === 0 ? end : top[end];
    top[root] -= length;
    for (let at = node; length > 0; at = targets[offsets[at]]) {
      depth[at] = depth[end] + length--;
      top[at] = root;
    }
  }

  #forEachNode(root: number, visit: (node: number) => void): void {
    const next = this.#nextInTree as Int32Array;
    for (let node = this.#trees.get(root) as number; node !== NONE; node = next[node]) visit(node);
  }

  /** Each node of the tree reaches its way to the root, and then the levels of the root's search. */
  #addTree(root: number, levelEnds: Uint32Array, tally: HopTally): void {
    const atDepth = allocate(Uint32Array, 2 - this.#top[root], COUNTING);
    this.#forEachNode(root, (node) => atDepth[this.#depth[node]]++);
    for (let depth = 1; depth === 1 || atDepth[depth - 1] > 0; depth++) {
      tally.add(1, depth, atDepth[depth]);
      // Only the change from one depth to the next is added, for all later distances. Along a chain there is none.
      const change = atDepth[depth] - atDepth[depth - 1];
      for (let level = 1; change !== 0 && level < levelEnds.length; level++) {
        tally.addFrom(depth + level, change * (levelEnds[level] - levelEnds[level - 1]));
      }
    }
  }

  /**
   * Where the root leads back into its tree, a node's way to the root was counted again after it. Those visits are taken
   * off a run at a time: a stretch of the way whose `distances` from the root rise by one, or are all 0 for not reached.
   */
  #dropSecondVisits(root: number, distances: Int32Array, runEnds: Int32Array, tally: HopTally): void {
    const depth = this.#depth;
    const goesOn = (node: number, next: number): boolean =>
      next !== root && distances[next] === (distances[node] && distances[node] + 1);
    this.#forEachNode(root, (node) => (runEnds[node] = NONE));
    this.#forEachNode(root, (node) => {
      let last = node;
      while (runEnds[last] === NONE && goesOn(last, this.#successor(last))) last = this.#successor(last);
      if (runEnds[last] === NONE) runEnds[last] = this.#successor(last);
      for (let at = node; at !== last; at = this.#successor(at)) runEnds[at] = runEnds[last];
    });
    this.#forEachNode(root, (node) => {
      for (let at = node; at !== root && depth[node] < tally.within; at = runEnds[at]) {
        const first = depth[node] + distances[at];
        if (distances[at] > 0) tally.add(first, first + depth[at] - depth[runEnds[at]] - 1, -1);
      }
    });
  }
}
