// Whether one node reaches another: the commonest question, and often one of a few dozen nanoseconds.
//
// `Search` answers it too, but a shortest walk needs whole levels, and that search's sets and limits cost as much as
// a short question itself. This one changes ends after any node, and keeps its state in local variables.
import { smallArray } from '../../memory/small-array.js';
import { allocate } from '../../support/memory.js';
import type { Barrier } from './barrier.js';
import { type EdgeLists, runsOf } from './edge-lists.js';

const WHAT = 'Searching the graph';
/** A search takes two stamps: for the nodes found from the start, and for those found from the goal. */
const STAMPS_A_SEARCH = 2;
const LAST_STAMP = 0xffff;
/** In place of a position in the queue: the two ends have met. */
const MET = -2;

export interface PairQuestion {
  /** For two different nodes. */
  reaches(start: number, goal: number, barrier: Barrier | undefined): boolean;
}

export class PairSearch implements PairQuestion {
  /** Stamps only rise, so a node with an older one is unmarked, and nothing needs cleaning between searches. */
  private stamps: Uint16Array = new Uint16Array(0);
  /** The start's end fills it from the front, and the goal's from the back. */
  private queue: Uint32Array = new Uint32Array(0);
  private firstStamp = 0;

  constructor(
    private readonly outEdges: EdgeLists,
    private readonly inEdges: EdgeLists,
  ) {}

  /**
   * For two different nodes. The end that will have read fewer edges goes next. A blocked node is queued like any other,
   * which keeps the test out of the inner loops, but it has no edges and is no place to meet.
   */
  reaches(start: number, goal: number, barrier: Barrier | undefined): boolean {
    const { outEdges, inEdges } = this;
    const { offsets: outOffsets, targets: outTargets, stride, splitMark } = outEdges;
    const { offsets: inOffsets, targets: inTargets } = inEdges;
    // Each end's next list of edges.
    let outEdge = outOffsets[stride * start];
    let outEnd = outOffsets[stride * start + 1];
    if (outEdge === outEnd) return false;
    let inEdge = inOffsets[stride * goal];
    let inEnd = inOffsets[stride * goal + 1];
    if (inEdge === inEnd) return false;
    if (barrier !== undefined && (barrier.blocks(start) || barrier.blocks(goal))) return false;

    if (stride * this.stamps.length + 1 < outOffsets.length) this.grow();
    const { stamps, queue } = this;
    const fromStart = this.newStamps();
    const fromGoal = fromStart + 1;
    stamps[start] = fromStart;
    stamps[goal] = fromGoal;
    let outHead = 0;
    let outTail = 1;
    let inHead = queue.length - 1;
    let inTail = inHead - 1;
    queue[outHead] = start;
    queue[inHead] = goal;
    // How many more edges the start's end will have read than the goal's, after the next list of each.
    let lead = outEnd - outEdge - (inEnd - inEdge);

    for (;;) {
      if (lead <= 0) {
        if (outEdge === splitMark) {
          outTail = this.readRuns(outEdges, queue[outHead], outTail, 1, barrier);
          if (outTail === MET) return true;
        } else {
          for (; outEdge < outEnd; outEdge++) {
            const next = outTargets[outEdge];
            const stamp = stamps[next];
            if (stamp < fromStart) {
              stamps[next] = fromStart;
              queue[outTail++] = next;
            } else if (stamp === fromGoal && !barrier?.blocks(next)) return true;
          }
        }
        if (++outHead === outTail) return false;
        outEdge = outOffsets[stride * queue[outHead]];
        outEnd = outOffsets[stride * queue[outHead] + 1];
        if (barrier?.blocks(queue[outHead])) outEdge = outEnd = 0;
        lead += outEnd - outEdge;
      } else {
        if (inEdge === splitMark) {
          inTail = this.readRuns(inEdges, queue[inHead], inTail, -1, barrier);
          if (inTail === MET) return true;
        } else {
          for (; inEdge < inEnd; inEdge++) {
            const next = inTargets[inEdge];
            const stamp = stamps[next];
            if (stamp < fromStart) {
              stamps[next] = fromGoal;
              queue[inTail--] = next;
            } else if (stamp === fromStart && !barrier?.blocks(next)) return true;
          }
        }
        if (--inHead === inTail) return false;
        inEdge = inOffsets[stride * queue[inHead]];
        inEnd = inOffsets[stride * queue[inHead] + 1];
        if (barrier?.blocks(queue[inHead])) inEdge = inEnd = 0;
        lead -= inEnd - inEdge;
      }
    }
  }

  /** Makes room for every node that the lists have room for. */
  private grow(): void {
    const length = Math.ceil(this.outEdges.offsets.length / this.outEdges.stride);
    this.queue = smallArray(Uint32Array, length) ?? allocate(Uint32Array, length, WHAT);
    this.stamps = smallArray(Uint16Array, length) ?? allocate(Uint16Array, length, WHAT);
  }

  private newStamps(): number {
    this.firstStamp += STAMPS_A_SEARCH;
    if (this.firstStamp + STAMPS_A_SEARCH > LAST_STAMP) {
      this.stamps.fill(0);
      this.firstStamp = STAMPS_A_SEARCH;
    }
    return this.firstStamp;
  }

  /** Reads a split list for the end whose queue grows by `step`. It gives that queue's new tail, or `MET`. */
  private readRuns(lists: EdgeLists, node: number, oldTail: number, step: 1 | -1, barrier?: Barrier): number {
    const { targets } = lists;
    const { stamps, queue, firstStamp } = this;
    const own = step === 1 ? firstStamp : firstStamp + 1;
    const bounds = runsOf(lists, node);
    let tail = oldTail;
    for (let run = 0; run < bounds.length; run += 2) {
      for (let edge = bounds[run], end = bounds[run + 1]; edge < end; edge++) {
        const stamp = stamps[targets[edge]];
        if (stamp === own + step && !barrier?.blocks(targets[edge])) return MET;
        if (stamp >= firstStamp) continue;
        stamps[targets[edge]] = own;
        queue[tail] = targets[edge];
        tail += step;
      }
    }
    return tail;
  }
}
