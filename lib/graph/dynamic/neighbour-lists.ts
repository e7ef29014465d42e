// Each node's neighbours in one direction, in a form that can change.
//
// A list is sorted, and lies in a block of a pool, whose tags are the kinds. A list too long for one run is split into several, as the leaves
// of a B-tree are, so a change at a hub costs two binary searches and moves at most one run.
import { ITEMS_A_STEP } from '../../support/pacer.js';
import type { Edges } from '../core/adjacency.js';
import { NO_KIND } from '../core/kinds.js';
import { checkRoomToKeep } from '../labels/heap-room.js';
import { degreeOf, type EdgeLists, placeInRun, runFor, runsOf } from '../search/edge-lists.js';
import { BlockPool, blockSize } from './block-pool.js';
import { GrowingArray, type Ledger } from './growing-array.js';

/** 1 KiB to move in a change. A hub with a million edges then has under 8,000 runs to keep in order. */
export const LONGEST_RUN = 256;
const HALF_RUN = LONGEST_RUN / 2;
/** No block of a pool starts here. */
export const SPLIT_MARK = 1;

/** A split list's array and its entry in a Map, and each further run in it. */
const [HEAP_BYTES_A_SPLIT_LIST, HEAP_BYTES_A_RUN] = [320, 24];

/** The words of the pool that a loaded list takes. */
export function listWords(degree: number): number {
  return degree - (degree % LONGEST_RUN) + blockSize(degree % LONGEST_RUN);
}

export class NeighbourLists {
  /** The lists as searches read them. */
  readonly lists: EdgeLists;
  /** Each node's start and end. */
  readonly bounds: GrowingArray;
  readonly pool: BlockPool;
  readonly runs = new Map<number, number[]>();

  constructor(private readonly ledger: Ledger) {
    this.bounds = new GrowingArray(ledger);
    this.pool = new BlockPool(ledger);
    const [offsets, targets] = [this.bounds.words, this.pool.array.words];
    this.lists = { offsets, targets, kinds: undefined, stride: 2, splitMark: SPLIT_MARK, runs: this.runs };
  }

  /** Copies the lists of some nodes from `first` on into a new graph, and gives where it stopped: at `end` or a long list. */
  loadShort({ offsets, targets, kinds }: Edges, first: number, end: number): number {
    const bounds = this.bounds.words;
    for (let node = first; node < end; node++) {
      const degree = offsets[node + 1] - offsets[node];
      if (degree === 0) continue;
      if (degree > LONGEST_RUN || offsets[node] - offsets[first] > ITEMS_A_STEP) return node;
      bounds[2 * node] = this.loadBlock(targets, kinds?.ofEdge, offsets[node], degree);
      bounds[2 * node + 1] = bounds[2 * node] + degree;
    }
    return end;
  }

  /** Appends a run to a long list of a new graph. */
  loadRun(node: number, targets: Uint32Array, kinds: Uint16Array | undefined, first: number, end: number): void {
    const degree = this.degree(node);
    this.checkRoomForRun(degree === 0);
    const runs = degree === 0 ? [] : runsOf(this.lists, node);
    const start = this.loadBlock(targets, kinds, first, end - first);
    runs.push(start, start + end - first);
    this.store(node, runs, degree + end - first);
  }

  makeRoomForNodes(count: number): void {
    this.bounds.reserve(2 * count);
    this.lists.offsets = this.bounds.words;
  }

  /** After this, one `add` to the node cannot fail. At worst it splits a run in two, and then doubles a half. */
  makeRoomAt(node: number, kind: number): void {
    const degree = this.degree(node);
    if (degree >= LONGEST_RUN && degree % HALF_RUN === 0) this.checkRoomForRun(degree === LONGEST_RUN);
    this.makeRoom(2 * Math.min(degree, LONGEST_RUN) + 1, kind !== NO_KIND);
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

  makeRoom(words: number, withKinds: boolean): void {
    const { pool, lists } = this;
    try {
      pool.makeRoom(words, withKinds);
    } finally {
      // One array may have moved before there was no memory for the other.
      lists.targets = pool.array.words;
      lists.kinds = pool.tags?.halves;
    }
  }

  /** A new graph's arrays are not moving and have no frozen copies, so they are written directly. */
  private loadBlock(targets: Uint32Array, kinds: Uint16Array | undefined, first: number, length: number): number {
    const start = this.pool.take(length);
    const { targets: words, kinds: tags } = this.lists;
    for (let i = 0; i < length; i++) words[start + i] = targets[first + i];
    if (kinds && tags) for (let i = 0; i < length; i++) tags[start + i] = kinds[first + i];
    return start;
  }

  private checkRoomForRun(isFirst: boolean): void {
    if (this.ledger.isLimited)
      checkRoomToKeep(isFirst ? HEAP_BYTES_A_SPLIT_LIST : HEAP_BYTES_A_RUN, 'The changing graph');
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
