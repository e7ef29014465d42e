import { log, powerOfTwo } from '../math/elementary.js';
import { failure } from '../support/errors.js';

/** Enough for any range of safe integers: at most two blocks of each size. */
const MAX_BLOCKS = 2 * 54;

/** A `Tally` as plain data, fit for JSON. */
export interface TallyData {
  /** The number of the first value. */
  readonly from: number;
  /** For each block in turn: its size, its mean, and its sum of squared deviations. */
  readonly blocks: readonly number[];
}

/** The size, the mean and the sum of squared deviations of some values. */
export interface Moments {
  count: number;
  mean: number;
  squares: number;
}

/**
 * The moments of consecutively numbered values. It joins them along one fixed binary tree over their numbers, and keeps
 * only the largest complete subtrees. So the tallies of any adjoining ranges combine to the same bits as one pass.
 */
export class Tally {
  private readonly blocks = new Float64Array(3 * MAX_BLOCKS);
  private used = 0;
  private end: number;

  /** An empty tally whose first value will have the number `from`. */
  constructor(readonly from = 0) {
    this.end = from;
  }

  /** The number of the next value. */
  get to(): number {
    return this.end;
  }

  add(value: number): void {
    this.push(1, value, 0);
  }

  /** Adds the tally of the range that starts where this one ends. */
  append({ from, blocks }: TallyData): void {
    let end = from;
    let valid = from === this.end && blocks.length % 3 === 0;
    for (let at = 0; valid && at < blocks.length; end += blocks[at], at += 3) {
      const size = blocks[at];
      const isSubtree = size >= 1 && size === powerOfTwo(Math.round(log(size) * Math.LOG2E)) && end % size === 0;
      valid = isSubtree && Number.isSafeInteger(end + size) && Number.isFinite(blocks[at + 1]) && blocks[at + 2] >= 0;
    }
    if (!valid) throw failure('BITWALK_SHAPE_MISMATCH', `The partial result is not one that starts at ${this.end}`);
    for (let at = 0; at < blocks.length; at += 3) this.push(blocks[at], blocks[at + 1], blocks[at + 2]);
  }

  toJSON(): TallyData {
    return { from: this.from, blocks: Array.from(this.blocks.subarray(0, this.used)) };
  }

  /** The moments of all the values, by the update of Chan, Golub and LeVeque (1979). */
  moments(): Moments {
    const total = { count: 0, mean: 0, squares: 0 };
    for (let at = 0; at < this.used; at += 3) {
      const share = this.blocks[at] / (total.count + this.blocks[at]);
      const gap = this.blocks[at + 1] - total.mean;
      total.squares += this.blocks[at + 2] + gap * share * total.count * gap;
      total.mean += gap * share;
      total.count += this.blocks[at];
    }
    return total;
  }

  private push(size: number, mean: number, squares: number): void {
    const { blocks } = this;
    let at = this.used;
    this.end += size;
    for (; at > 0 && blocks[at - 3] === size && Number.isInteger(this.end / (2 * size)); at -= 3, size *= 2) {
      const halfGap = mean / 2 - blocks[at - 2] / 2;
      squares += blocks[at - 1] + 2 * size * halfGap * halfGap;
      mean = blocks[at - 2] + halfGap;
    }
    blocks[at] = size;
    blocks[at + 1] = mean;
    blocks[at + 2] = squares;
    this.used = at + 3;
  }
}
