import { allocate } from '../../support/memory.js';
import { checkHeapRoom, listBytes } from '../labels/heap-room.js';
import { COUNTING } from './column-counter.js';

/** A search on its own can cost as much as a few hundred that run together, so it must stand for this many. */
export const NODES_A_LONE_SEARCH = 256;

/** The pairs at each distance up to `within`. It keeps the changes from one to the next, so a range is added at once. */
export class HopTally {
  readonly #changes: Float64Array;
  #farthest = 0;

  constructor(readonly within: number) {
    this.#changes = allocate(Float64Array, within + 1, COUNTING);
  }

  /** Adds pairs at this distance and at every later one. */
  addFrom(distance: number, pairs: number): void {
    if (distance <= this.within) this.#changes[distance] += pairs;
    if (distance > this.#farthest) this.#farthest = Math.min(distance, this.within);
  }

  /** Adds pairs at each distance from `first` to `last`. */
  add(first: number, last: number, pairs: number): void {
    if (pairs === 0 || first > Math.min(last, this.within)) return;
    this.addFrom(first, pairs);
    this.addFrom(last + 1, -pairs);
  }

  /** It ends at the last distance that has any. */
  toArray(): number[] {
    checkHeapRoom(listBytes(this.#farthest + 1), COUNTING);
    const pairs = new Array<number>(this.#farthest + 1);
    let length = 1;
    for (let distance = 0, sum = 0; distance < pairs.length; distance++) {
      pairs[distance] = sum += this.#changes[distance];
      if (sum > 0) length = distance + 1;
    }
    pairs.length = length;
    return pairs;
  }
}
