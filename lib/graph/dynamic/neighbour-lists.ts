// Each node's neighbours in one direction, in a form that can change.
//
// A list is sorted, and lies in a block of a pool, whose tags are the kinds. A list too long for one run is split into several, as the leaves
// of a B-tree are, so a change at a hub costs two binary searches and moves at most one run.
import type { Edges } from '../core/adjacency.js';
import { NO_KIND } from '../core/kinds.js';
import { degreeOf, type EdgeLists, placeInRun, runFor, runsOf } from '../search/edge-lists.js';
import { BlockPool, blockSize } from './block-pool.js';
import { GrowingArray, type Ledger } from './growing-array.js';

/** 1 KiB to move in a change. A hub with a million edges then has under 8,000 runs to keep in order. */
const LONGEST_RUN = 256;
const HALF_RUN = LONGEST_RUN / 2;
/** No block of a pool starts here. */
export const SPLIT_MARK = 1;

export class NeighbourLists {
  /** The lists as searches read them. */
  readonly lists: EdgeLists;
  /** Each node's start and end. */
  readonly bounds: GrowingArray;
  readonly pool: BlockPool;
  readonly runs = new Map<number, number[]>();

  constructor(ledger: Ledger) {
    this.bounds = new GrowingArray(ledger);
    this.pool = new BlockPool(ledger);
    const [offsets, targets] = [this.bounds.words, this.pool.array.words];
    this.lists = { offsets, targets, kinds: undefined, stride: 2, splitMark: SPLIT_MARK, runs: this.runs };
  }

  /** Takes over a graph's lists. It must have none yet. */
  load({ offsets, targets, kinds }: Edges): void {
    const nodeCount = offsets.length - 1;
    let words = 0;
    for (let node = 0; node < nodeCount; node++) {
      const degree = offsets[node + 1] - offsets[node];
      words += degree - (degree % LONGEST_RUN) + blockSize(degree % LONGEST_RUN);
    }
    this.makeRoomForNodes(nodeCount);
    this.makeRoom(words, kinds !== undefined);
    for (let node = 0; node < nodeCount; node++) {
      const runs: number[] = [];
      for (let first = offsets[node]; first < offsets[node + 1]; first += LONGEST_RUN) {
        const length = Math.min(LONGEST_RUN, offsets[node + 1] - first);
        const start = this.pool.take(length);
        for (let i = 0; i < length; i++)
          this.pool.set(start + i, targets[first + i], kinds?.ofEdge[first + i] ?? NO_KIND);
        runs.push(start, start + length);
      }
      this.store(node, runs, offsets[node + 1] - offsets[node]);
    }
  }

  makeRoomForNodes(count: number): void {
    this.bounds.reserve(2 * count);
    this.lists.offsets = this.bounds.words;
  }

  /** After this, one `add` to the node cannot fail. At worst it splits a run in two, and then doubles a half. */
  makeRoomAt(node: number, kind: number): void {
    this.makeRoom(2 * Math.min(this.degree(node), LONGEST_RUN) + 1, kind !== NO_KIND);
  }

  degree(node: number): number {
    return degreeOf(this.lists, node);
  }

  /** Adds a neighbour that the node does not have. The caller has made room. */
  add(node: number, neighbour: number, kind: number): void {
    const { pool, lists } = this;
    const runs = runsOf(lists, node);
    let run = runFor(lists, runs, kind, neighbour);
    if (runs[run + 1] - runs[run] === LONGEST_RUN) {
      this.split(runs, run);
      run = runFor(lists, runs, kind, neighbour);
    }
    let start = runs[run];
    const length = runs[run + 1] - start;
    const before = placeInRun(lists, start, start + length, kind, neighbour) - start;
    if (length === blockSize(length)) {
      start = pool.takeCopy(length + 1, start, length);
      pool.giveBack(runs[run], length);
    }
    pool.copy(start + before + 1, start + before, length - before);
    pool.set(start + before, neighbour, kind);
    runs[run] = start;
    runs[run + 1] = start + length + 1;
    this.store(node, runs, this.degree(node) + 1);
  }

  /** Removes a neighbour that the node has. */
  remove(node: number, neighbour: number, kind: number): void {
    const { pool, lists } = this;
    const runs = runsOf(lists, node);
    const run = runFor(lists, runs, kind, neighbour);
    const start = runs[run];
    const left = runs[run + 1] - start - 1;
    const place = placeInRun(lists, start, start + left, kind, neighbour);
    pool.copy(place, place + 1, start + left - place);
    if (left === 0) {
      pool.giveBack(start, 1);
      runs.splice(run, 2);
    } else {
      if (left === blockSize(left)) runs[run] = pool.halve(start, left);
      runs[run + 1] = runs[run] + left;
    }
    this.store(node, runs, this.degree(node) - 1);
  }

  private makeRoom(words: number, withKinds: boolean): void {
    const { pool, lists } = this;
    try {
      pool.makeRoom(words, withKinds);
    } finally {
      // One array may have moved before there was no memory for the other.
      lists.targets = pool.array.words;
      lists.kinds = pool.tags?.halves;
    }
  }

  private split(runs: number[], run: number): void {
    const whole = runs[run];
    const lower = this.pool.takeCopy(HALF_RUN, whole, HALF_RUN);
    const upper = this.pool.takeCopy(HALF_RUN, whole + HALF_RUN, HALF_RUN);
    this.pool.giveBack(whole, LONGEST_RUN);
    runs.splice(run, 2, lower, lower + HALF_RUN, upper, upper + HALF_RUN);
  }

  private store(node: number, runs: number[], degree: number): void {
    const isSplit = runs.length > 2;
    if (isSplit) this.runs.set(node, runs);
    else if (this.lists.offsets[2 * node] === SPLIT_MARK) this.runs.delete(node);
    const start = isSplit ? SPLIT_MARK : degree === 0 ? 0 : runs[0];
    this.bounds.set(2 * node, start);
    this.bounds.set(2 * node + 1, start + degree);
  }
}
