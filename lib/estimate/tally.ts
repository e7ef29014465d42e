import { hypot, log, powerOfTwo } from '../math/elementary.js';
import { failure } from '../support/errors.js';
import { type JumpSigns, type JumpWatch, MOST_SIGNS } from './jumps.js';

/** Enough for any range of safe integers: at most two blocks of each size. */
const MAX_BLOCKS = 2 * 54;
export const TALLY_BYTES = 8 * 3 * MAX_BLOCKS;
/** Between these, a sum of squares has all its digits, also after it is divided twice by a count. */
const LEAST_SQUARES = 1e-270;
const MOST_SQUARES = 1e300;
/** The same values give means up to about this far apart when they come in another order, as a share of the largest. */
const ROUNDING = 4 * Number.EPSILON;

/** A `Tally` as plain data, fit for JSON. */
export interface TallyData {
  /** The number of the first value. */
  readonly from: number;
  /**
   * For each block in turn: its size, its mean and its spread. The spread is the sum of squared deviations, unless a
   * double cannot hold that. It is then their root mean square, with a minus sign to tell it apart.
   */
  readonly blocks: readonly number[];
  /** The lowest value and the highest, if they are known. In a tally of means, those of what was averaged. */
  readonly extremes?: readonly number[] | undefined;
  /** Those of the replication whose points these are, or of the first ones whose means they are. */
  readonly signs?: readonly JumpSigns[] | undefined;
}

/** The number of some values, their mean, and the standard error of that mean. */
export interface Moments {
  count: number;
  mean: number;
  standardError: number;
}

function squaresOf(spread: number, size: number): number {
  return spread < 0 ? spread * spread * size : spread;
}

function rootMeanSquareOf(spread: number, size: number): number {
  return spread < 0 ? -spread : Math.sqrt(spread / size);
}

/** The spread of two blocks of one size together, in the form that needs no squares. */
function extremeSpread(first: number, second: number, size: number, halfGap: number): number {
  const within = hypot(rootMeanSquareOf(first, size) * Math.SQRT1_2, rootMeanSquareOf(second, size) * Math.SQRT1_2);
  return 0 - hypot(within, halfGap);
}

/**
 * The moments of consecutively numbered values. It joins them along one fixed binary tree over their numbers, and keeps
 * only the largest complete subtrees. So the tallies of any adjoining ranges combine to the same bits as one pass.
 */
export class Tally {
  lowest = Infinity;
  highest = -Infinity;
  private readonly blocks = new Float64Array(3 * MAX_BLOCKS);
  private used = 0;
  private end: number;
  private readonly signsOfParts: JumpSigns[] = [];

  /** An empty tally whose first value will have the number `from`. That of a replication's points has a `watch`. */
  constructor(
    readonly from = 0,
    private readonly watch?: JumpWatch,
  ) {
    this.end = from;
  }

  /** The tally of adjoining ranges, given in order. */
  static of(parts: readonly TallyData[]): Tally {
    const tally = new Tally(parts[0].from);
    for (const part of parts) tally.append(part);
    return tally;
  }

  /** The number of the next value. */
  get to(): number {
    return this.end;
  }

  add(value: number): void {
    if (value < this.lowest || value > this.highest || this.watch?.isInGap(value)) this.noteRare(value);
    this.push(1, value, 0);
  }

  /** Adds the mean of another tally as one value. */
  addMeanOf(other: Tally): void {
    this.lowest = Math.min(this.lowest, other.lowest);
    this.highest = Math.max(this.highest, other.highest);
    this.keepSigns(other.signs());
    this.push(1, other.moments().mean, 0);
  }

  /** Adds the tally of the range that starts where this one ends. */
  append({ from, blocks, extremes = [], signs = [] }: TallyData): void {
    let end = from;
    let valid = from === this.end && blocks.length % 3 === 0;
    for (let at = 0; valid && at < blocks.length; end += blocks[at], at += 3) {
      const size = blocks[at];
      const isSubtree = size >= 1 && size === powerOfTwo(Math.round(log(size) * Math.LOG2E)) && end % size === 0;
      valid =
        isSubtree &&
        Number.isSafeInteger(end + size) &&
        Number.isFinite(blocks[at + 1]) &&
        Number.isFinite(blocks[at + 2]);
    }
    if (!valid) throw failure('BITWALK_SHAPE_MISMATCH', `The partial result is not one that starts at ${this.end}`);
    for (let at = 0; at < blocks.length; at += 3) this.push(blocks[at], blocks[at + 1], blocks[at + 2]);
    this.lowest = Math.min(this.lowest, ...extremes);
    this.highest = Math.max(this.highest, ...extremes);
    this.keepSigns(signs);
  }

  signs(): readonly JumpSigns[] {
    return this.watch ? [this.watch.signs(this.highest - this.lowest, this.signsOfParts)] : this.signsOfParts;
  }

  toJSON(): TallyData {
    const extremes = this.lowest <= this.highest ? [this.lowest, this.highest] : undefined;
    const signs = this.signs();
    const blocks = Array.from(this.blocks.subarray(0, this.used));
    return { from: this.from, blocks, extremes, signs: signs.length > 0 ? signs : undefined };
  }

  /** The moments of all the values, by the update of Chan, Golub and LeVeque (1979). */
  moments(): Moments {
    const { blocks } = this;
    let [count, mean, squares] = [0, 0, 0];
    for (let at = 0; at < this.used; at += 3) {
      const share = blocks[at] / (count + blocks[at]);
      const gap = blocks[at + 1] - mean;
      squares += squaresOf(blocks[at + 2], blocks[at]) + gap * share * count * gap;
      mean = Number.isFinite(gap) ? mean + gap * share : mean * (1 - share) + blocks[at + 1] * share;
      count += blocks[at];
    }
    const isOrdinary = squares >= LEAST_SQUARES && squares <= MOST_SQUARES;
    const standardError = isOrdinary ? Math.sqrt(squares / (count - 1) / count) : this.extremeError(count, mean);
    return { count, mean, standardError };
  }

  /** Whether the values, which are means, differ by no more than the rounding of their sums. */
  agrees(): boolean {
    const { count, mean, standardError } = this.moments();
    return standardError * Math.sqrt(count) <= ROUNDING * Math.max(Math.abs(mean), this.highest, -this.lowest);
  }

  /** It is apart from `add`, so that V8 inlines that. */
  private noteRare(value: number): void {
    this.watch?.add(value, this.lowest, this.highest);
    if (value < this.lowest) this.lowest = value;
    if (value > this.highest) this.highest = value;
  }

  private keepSigns(signs: readonly JumpSigns[]): void {
    this.signsOfParts.push(...signs.slice(0, MOST_SIGNS - this.signsOfParts.length));
  }

  /** The standard error, found without squaring. */
  private extremeError(count: number, mean: number): number {
    const { blocks } = this;
    let half = 0;
    for (let at = 0; at < this.used; at += 3) {
      const aboutMean = hypot(rootMeanSquareOf(blocks[at + 2], blocks[at]) / 2, blocks[at + 1] / 2 - mean / 2);
      half = hypot(half, aboutMean * Math.sqrt(blocks[at] / count));
    }
    return 2 * (half / Math.sqrt(count - 1));
  }

  private push(size: number, mean: number, spread: number): void {
    const { blocks } = this;
    let at = this.used;
    let halfGap = 0;
    this.end += size;
    for (; at > 0 && blocks[at - 3] === size && Number.isInteger(this.end / (2 * size)); at -= 3, size *= 2) {
      const earlier = blocks[at - 1];
      halfGap = mean / 2 - blocks[at - 2] / 2;
      const squares = squaresOf(spread, size) + (squaresOf(earlier, size) + 2 * size * halfGap * halfGap);
      const isOrdinary = squares >= LEAST_SQUARES && squares <= MOST_SQUARES;
      if (isOrdinary) spread = squares;
      else if (halfGap !== 0 || spread !== 0 || earlier !== 0) spread = extremeSpread(earlier, spread, size, halfGap);
      mean = blocks[at - 2] + halfGap;
    }
    if (this.end === size && this.used > 0) this.watch?.addHalves(Math.abs(size * halfGap));
    blocks[at] = size;
    blocks[at + 1] = mean;
    blocks[at + 2] = spread;
    this.used = at + 3;
  }
}
