import { allocate } from '../../support/memory.js';
import type { IndexSet } from '../sets/index-set.js';
import type { Barrier } from './barrier.js';
import { type EdgeLists, runsOf } from './edge-lists.js';

const FIRST_CAPACITY = 16;
const NO_RUNS: readonly number[] = [];

/** One end of a breadth-first search. It advances a whole level at a time. */
export class Frontier {
  /** The nodes that it began with, and then those that it found, nearest first. It grows as far as searches go. */
  nodes: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  count = 0;
  /** Where in `nodes` the last level starts. Its edges have not been read yet. */
  levelStart = 0;
  /** After a meeting: the position in `nodes` that the meeting edge leaves from, and the other end's node that it enters. */
  metFrom = 0;
  metNode = 0;
  /** It stops once it has found this many more nodes, of those in `among` if that is set. At -1 it never does. */
  wanted = -1;
  among: IndexSet | undefined = undefined;
  /** For each entry of `nodes`, the position of the node that it was found from. A first node has its own position. */
  private foundFrom: Uint32Array = new Uint32Array(FIRST_CAPACITY);

  /** `ownMark` is the bit that it sets in the search's marks, and `otherMark` the other end's. */
  constructor(
    private readonly ownMark: number,
    private readonly otherMark: number,
  ) {}

  /** Adds a node to begin with, unless it is there already. */
  beginAt(node: number, marks: Uint8Array): void {
    if ((marks[node] & this.ownMark) !== 0) return;
    if (this.count === this.nodes.length) this.grow(this.count, 1);
    marks[node] |= this.ownMark;
    this.foundFrom[this.count] = this.count;
    this.nodes[this.count++] = node;
  }

  /** The number of edges that the next `advance` would read. */
  edgesAhead({ offsets, stride }: EdgeLists): number {
    const { nodes, count } = this;
    let sum = 0;
    for (let at = this.levelStart; at < count; at++) {
      const list = stride * nodes[at];
      sum += offsets[list + 1] - offsets[list];
    }
    return sum;
  }

  /**
   * Adds the unmarked nodes one edge further on. It stops and gives true as soon as an edge meets the other end, or it
   * has all that is wanted.
   */
  advance(edges: EdgeLists, marks: Uint8Array, barrier: Barrier | undefined): boolean {
    const { offsets, targets, stride, splitMark } = edges;
    const { ownMark, otherMark, count: levelEnd } = this;
    let { nodes, foundFrom, count } = this;
    const isWatched = barrier !== undefined || this.wanted >= 0;
    for (let at = this.levelStart; at < levelEnd; at++) {
      const node = nodes[at];
      let edge = offsets[stride * node];
      let end = offsets[stride * node + 1];
      if (count + end - edge > nodes.length) {
        this.grow(count, end - edge);
        ({ nodes, foundFrom } = this);
      }
      let runs = NO_RUNS;
      if (edge === splitMark) {
        runs = runsOf(edges, node);
        end = edge;
      }
      for (let run = 0; ; run += 2) {
        for (; edge < end; edge++) {
          const next = targets[edge];
          const mark = marks[next];
          if (mark === 0) {
            marks[next] = ownMark;
            foundFrom[count] = at;
            nodes[count++] = next;
            if (!isWatched) continue;
            if (barrier?.blocks(next)) marks[nodes[--count]] = 0;
            else if (this.wanted >= 0 && this.isLastWanted(next)) {
              this.count = count;
              return true;
            }
          } else if ((mark & otherMark) !== 0) {
            this.count = count;
            this.metFrom = at;
            this.metNode = next;
            return true;
          }
        }
        if (run === runs.length) break;
        edge = runs[run];
        end = runs[run + 1];
      }
    }
    this.levelStart = levelEnd;
    this.count = count;
    return false;
  }

  /** Counts a node that was found, and says whether that makes all that are wanted. */
  isLastWanted(node: number): boolean {
    return (this.among === undefined || this.among.has(node)) && --this.wanted === 0;
  }

  /** Writes the nodes from a position back to the first node that led to it, `step` apart, and gives how many they are. */
  writeTrail(position: number, out: Uint32Array, first: number, step: 1 | -1): number {
    const { nodes, foundFrom } = this;
    for (let at = position, length = 1; ; at = foundFrom[at], length++) {
      out[first + step * (length - 1)] = nodes[at];
      if (foundFrom[at] === at) return length;
    }
  }

  /** Takes its nodes' marks off, and empties it. */
  clear(marks: Uint8Array): void {
    const { nodes, count } = this;
    for (let at = 0; at < count; at++) marks[nodes[at]] = 0;
    this.count = this.levelStart = 0;
    this.wanted = -1;
    this.among = undefined;
  }

  /** `count` is stored first, so that `clear` still finds every mark if there is no memory to grow. */
  private grow(count: number, more: number): void {
    this.count = count;
    const capacity = Math.max(count + more, Math.ceil(1.5 * this.nodes.length));
    const [nodes, foundFrom] = [this.nodes, this.foundFrom].map((old) => {
      const larger = allocate(Uint32Array, capacity, 'Searching the graph');
      larger.set(old.subarray(0, count));
      return larger;
    });
    this.nodes = nodes;
    this.foundFrom = foundFrom;
  }
}
