// A search from both ends of a ranked graph that needs no overlap. Every path from a low rank to a high one has just one
// edge that passes a given middle rank. So the forward side goes on only from ranks below the middle, the backward side
// only from the others, and they meet at the far end of such an edge.
//
// One half may be far larger than the other, as below the root of a tree. So the sides take turns by the edges that they
// have read, and a side that has long finished its half goes on through the other, which it may well finish first.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';

const FROM_SOURCE = 1;
const FROM_TARGET = 2;
/** The most vertices that one side takes in a turn. Their lists are read ahead together, so the cache misses overlap. */
const TURN = 32;
/** A turn reads about this many edges, and as many more as its side has read before. */
const FIRST_EDGES = 32;
/** What either side may read before the first turn. */
const NEAR_EDGES = 32;
/** A side that has finished its half waits until the other has read this many times as much. */
const PATIENCE = 4;
const WHAT = 'Asking the index';

/** What a thread needs beside the index to search `count` vertices. */
export function searchBytes(count: number): number {
  return 5 * count;
}

/** How far one side has come. The forward side fills the queue from the front, and the backward side from the back. */
class Side {
  head = 0;
  tail = 0;
  /** The edges that it has read of the list at `head`, and in all. */
  partRead = 0;
  work = 0;
  /** The forward side goes on from the ranks below this one, and the backward side from the others. */
  limit = 0;

  start(head: number, tail: number, limit: number): void {
    this.tail = tail;
    this.work = 0;
    this.restart(head, limit);
  }

  restart(head: number, limit: number): void {
    this.head = head;
    this.partRead = 0;
    this.limit = limit;
  }
}

/** The side with the lower cost takes the next turn. */
function costOf({ work }: Side, hasDoneHalf: boolean): number {
  return hasDoneHalf ? PATIENCE * (work + FIRST_EDGES) : work;
}

export class MeetingSearch {
  /** A running count of the vertices that searches have found. It wraps round. */
  found = 0;
  /** Which side has come to each vertex. It is all zero between searches. */
  private marks = new Uint8Array(0);
  private queue = new Uint32Array(0);
  private readonly ahead = new Side();
  private readonly behind = new Side();
  /** Where the lists of a turn's vertices start and end. */
  private readonly starts = new Uint32Array(TURN);
  private readonly ends = new Uint32Array(TURN);
  /** Never read: storing each list's first edge here is what fetches the list into the cache. */
  private readonly firsts = new Uint32Array(TURN);
  /** Whether the forward side has come to a vertex past its limit. */
  private hasCrossed = false;

  constructor(
    private readonly forward: Adjacency,
    private readonly backward: Adjacency,
  ) {}

  /** Whether one of the first few edges of `source` leads to `target`. It costs far less than starting a search. */
  areAdjacent(source: number, target: number): boolean {
    const { offsets, targets } = this.forward;
    const end = Math.min(offsets[source + 1], offsets[source] + TURN);
    for (let edge = offsets[source]; edge < end; edge++) if (targets[edge] === target) return true;
    return false;
  }

  /** Whether a path leads from `source` to `target`, where source < middle ≤ target. */
  joins(source: number, middle: number, target: number): boolean {
    if (this.marks.length === 0) {
      this.queue = allocate(Uint32Array, this.forward.offsets.length, WHAT);
      this.marks = allocate(Uint8Array, this.forward.offsets.length, WHAT);
    }
    const { marks, queue, ahead, behind } = this;
    const last = queue.length - 1;
    queue[0] = source;
    queue[last] = target;
    marks[source] = FROM_SOURCE;
    marks[target] = FROM_TARGET;
    const met = this.lookNear(source, middle, target) || this.takeTurns(source, target);
    for (let i = 0, end = ahead.tail; i < end; i++) marks[queue[i]] = 0;
    for (let i = behind.tail + 1; i <= last; i++) marks[queue[i]] = 0;
    this.found = (this.found + ahead.tail + last - behind.tail) & 0x3fffffff;
    return met;
  }

  /**
   * The first few lists, one at a time from the side that has less to read. Most near pairs end here, before turns and
   * reading ahead would pay. Unless the sides meet, it leaves them ready to go on.
   */
  private lookNear(source: number, middle: number, target: number): boolean {
    const { offsets: outOffsets, targets: successors } = this.forward;
    const { offsets: inOffsets, targets: predecessors } = this.backward;
    const { marks, queue } = this;
    let outHead = 0;
    let outTail = 1;
    let inHead = queue.length - 1;
    let inTail = inHead - 1;
    let outWork = outOffsets[source + 1] - outOffsets[source];
    let inWork = inOffsets[target + 1] - inOffsets[target];
    let farthest = source;
    let met = false;
    search: while (outWork <= NEAR_EDGES || inWork <= NEAR_EDGES) {
      if (outWork <= inWork) {
        for (let edge = outOffsets[queue[outHead]], end = outOffsets[queue[outHead] + 1]; edge < end; edge++) {
          const next = successors[edge];
          if (next > target) continue;
          const mark = marks[next];
          if ((met = mark === FROM_TARGET)) break search;
          if (mark !== 0) continue;
          marks[next] = FROM_SOURCE;
          queue[outTail++] = next;
          farthest = Math.max(farthest, next);
        }
        if (++outHead === outTail) break;
        outWork += outOffsets[queue[outHead] + 1] - outOffsets[queue[outHead]];
      } else {
        for (let edge = inOffsets[queue[inHead] + 1] - 1, start = inOffsets[queue[inHead]]; edge >= start; edge--) {
          const next = predecessors[edge];
          if (next < middle) break;
          const mark = marks[next];
          if ((met = mark === FROM_SOURCE)) break search;
          if (mark !== 0) continue;
          marks[next] = FROM_TARGET;
          queue[inTail--] = next;
        }
        if (--inHead === inTail) break;
        inWork += inOffsets[queue[inHead] + 1] - inOffsets[queue[inHead]];
      }
    }
    // The forward side has heeded no middle so far, so if it has run dry, there is no path.
    this.ahead.start(outHead, outTail, outHead === outTail ? target : middle);
    this.behind.start(inHead, inTail, middle);
    this.hasCrossed = farthest >= middle;
    return met;
  }

  private takeTurns(source: number, target: number): boolean {
    const { ahead, behind } = this;
    // Which side, if any, has gone on past its half.
    let extended: Side | undefined;
    for (;;) {
      const aheadIsDry = ahead.head === ahead.tail;
      const behindIsDry = behind.head === behind.tail;
      if (aheadIsDry && (ahead.limit === target || !this.hasCrossed)) return false;
      if (behindIsDry && behind.limit === source) return false;
      const aheadIsDone = aheadIsDry || extended === ahead;
      const behindIsDone = behindIsDry || extended === behind;
      if (aheadIsDone && behindIsDone) return false;
      const isForward = costOf(ahead, aheadIsDone) <= costOf(behind, behindIsDone);
      if (isForward && aheadIsDry) (extended = ahead).restart(0, target);
      if (!isForward && behindIsDry) (extended = behind).restart(this.queue.length - 1, source);
      if (isForward ? this.stepForward(target) : this.stepBackward()) return true;
    }
  }

  /** One turn. It returns whether the sides have met. */
  private stepForward(target: number): boolean {
    const { offsets, targets } = this.forward;
    const { marks, queue, starts, ends, firsts, ahead } = this;
    const { head, limit } = ahead;
    let { tail } = ahead;
    const allowed = FIRST_EDGES + ahead.work;
    const count = Math.min(TURN, tail - head);
    for (let i = 0; i < count; i++) {
      const vertex = queue[head + i];
      const isInHalf = vertex < limit;
      starts[i] = isInHalf ? offsets[vertex] : 0;
      ends[i] = isInHalf ? offsets[vertex + 1] : 0;
    }
    starts[0] += ahead.partRead;
    for (let i = 0; i < count; i++) if (starts[i] < ends[i]) firsts[i] = targets[starts[i]];
    let left = allowed;
    let taken = 0;
    let met = false;
    turn: for (; taken < count; taken++) {
      const start = starts[taken];
      const end = Math.min(ends[taken], start + left);
      for (let edge = start; edge < end; edge++) {
        const next = targets[edge];
        if (next > target) continue;
        const mark = marks[next];
        if (mark === 0) {
          marks[next] = FROM_SOURCE;
          queue[tail++] = next;
          if (next >= limit) this.hasCrossed = true;
        } else if (mark === FROM_TARGET) {
          met = true;
          break turn;
        }
      }
      left -= end - start;
      if (end < ends[taken]) {
        ahead.partRead += end - start;
        break;
      }
      ahead.partRead = 0;
    }
    ahead.head = head + taken;
    ahead.tail = tail;
    ahead.work += allowed - left;
    return met;
  }

  /** As `stepForward`. These lists are ascending, so each is read from its end, down to the limit. */
  private stepBackward(): boolean {
    const { offsets, targets } = this.backward;
    const { marks, queue, starts, ends, firsts, behind } = this;
    const { head, limit } = behind;
    let { tail } = behind;
    const allowed = FIRST_EDGES + behind.work;
    const count = Math.min(TURN, head - tail);
    for (let i = 0; i < count; i++) {
      starts[i] = offsets[queue[head - i]];
      ends[i] = offsets[queue[head - i] + 1];
    }
    ends[0] -= behind.partRead;
    for (let i = 0; i < count; i++) if (starts[i] < ends[i]) firsts[i] = targets[ends[i] - 1];
    let left = allowed;
    let taken = 0;
    let met = false;
    turn: for (; taken < count; taken++) {
      const end = ends[taken];
      const start = Math.max(starts[taken], end - left);
      let edge = end - 1;
      for (; edge >= start; edge--) {
        const next = targets[edge];
        if (next < limit) break;
        const mark = marks[next];
        if (mark === 0) {
          marks[next] = FROM_TARGET;
          queue[tail--] = next;
        } else if (mark === FROM_SOURCE) {
          met = true;
          break turn;
        }
      }
      left -= end - 1 - edge;
      if (edge < start && start > starts[taken]) {
        behind.partRead += end - start;
        break;
      }
      behind.partRead = 0;
    }
    behind.head = head - taken;
    behind.tail = tail;
    behind.work += allowed - left;
    return met;
  }
}
