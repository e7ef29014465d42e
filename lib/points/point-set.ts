import { checkStream, type NumberArray, type RandomStream } from '../random/random-stream.js';
import {
  checkIndex,
  checkInteger,
  checkOptions,
  isTypedArray,
  type NoOptions,
  outOfRange,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import { formatNumbered, formatPlain, numberFormatInBase } from './format.js';
import { PointSetIterator } from './iterator.js';
import { formatSize, INFINITE } from './limits.js';
import { Shift, type ShiftArguments } from './shift.js';

/** A way to randomize point sets, with the stream that it draws from. */
export interface PointSetRandomization {
  /** Randomizes `points` in place, afresh on each call. */
  randomize(points: PointSet): void;
  /** Sets the stream to draw from. */
  setStream(stream: RandomStream): void;
  /** The stream that is drawn from, if one has been given. */
  getStream(): RandomStream | undefined;
}

/** Which points {@link PointSet.toArray} gives, and where. */
export interface ToArrayOptions {
  /** The index of the first point. The default is 0. */
  from?: number | undefined;
  /** The number of points. The default is all the rest. */
  count?: number | undefined;
  /** The array to fill. If it is longer than needed, the result is a view of its start. */
  out?: Float64Array | undefined;
}

/** Consecutive coordinates of consecutive points. */
export interface Block {
  readonly from: number;
  readonly count: number;
  readonly fromDim: number;
  readonly dims: number;
}

/**
 * n points in the unit cube of s dimensions. Either size can be infinite, which is reported as 2147483647.
 *
 * A subclass passes its sizes to this constructor and defines `getCoordinate`. Its iterators, `toArray` and the sets
 * built on it then add any random shift, modulo 1.
 */
export abstract class PointSet implements Iterable<Float64Array> {
  /** The number of points. */
  protected numPoints: number;
  /** The number of coordinates of each point. */
  protected dim: number;
  /** @internal */
  protected shiftState = new Shift();
  /**
   * Set by the built-in classes. A user's `getCoordinate` knows nothing of shifts.
   * @internal
   */
  protected coordinatesIncludeShift = false;
  /**
   * How often the points have been shuffled.
   * @internal
   */
  timesShuffled = 0;
  /**
   * Set where the first points, however they are randomized, are not spread over the whole cube.
   * @internal
   */
  readonly isFairOnlyWhole: boolean = false;
  /**
   * Set where the first 2^m points are meant to be even by themselves.
   * @internal
   */
  readonly isSequence: boolean = false;

  constructor(numPoints = 0, dimension = 0) {
    this.numPoints = checkInteger('numPoints', numPoints);
    this.dim = checkInteger('dimension', dimension, 0, INFINITE);
  }

  /** Coordinate `j` of point `i`, both counted from 0. */
  abstract getCoordinate(i: number, j: number): number;

  /** The number of points, or 2147483647 if it is infinite. */
  getNumPoints(): number {
    return this.numPoints;
  }

  /** The number of coordinates of each point, or 2147483647 if it is infinite. */
  getDimension(): number {
    return this.dim;
  }

  /** A new iterator at the first point. Iterators do not affect each other. */
  iterator(options?: NoOptions): PointSetIterator {
    refuseOptions(options);
    return new PointSetIterator(this);
  }

  /** The coordinates of consecutive points, one point after another. This is the fastest way to read a set. */
  toArray(options?: ToArrayOptions): Float64Array {
    const given = checkOptions(options, ['from', 'count', 'out']);
    const numPoints = this.getNumPoints();
    const dims = finiteDimension(this);
    if (numPoints === INFINITE && given.count === undefined) {
      throw failure('BITWALK_UNSUPPORTED', 'The point set has infinitely many points; give a count');
    }
    const from = given.from === undefined ? 0 : checkInteger('from', given.from, 0, numPoints);
    const count =
      given.count === undefined ? numPoints - from : checkInteger('count', given.count, 0, numPoints - from);
    const length = count * dims;
    const { out = allocate(Float64Array, length, 'The array of points', 'read blocks with from and count') } = given;
    if (!isTypedArray(out, Float64Array)) throw wrongType('out', 'a Float64Array', out);
    if (out.length < length) throw outOfRange('the length of out', `at least ${length}`, out.length);
    if (length > 0) this.fillBlock(out, { from, count, fromDim: 0, dims });
    return out.length === length ? out : out.subarray(0, length);
  }

  /** Gives each point in turn, as a new array. */
  *[Symbol.iterator](): IterableIterator<Float64Array> {
    for (let i = 0; i < this.getNumPoints(); i++) {
      const point = allocate(Float64Array, finiteDimension(this), 'One point');
      this.fillPoint(point, 0, i, 0, point.length);
      yield point;
    }
  }

  /** Saves the stream that shifts draw from when they are given none. */
  setStream(stream: RandomStream): void {
    this.shiftState.stream = checkStream('stream', stream);
  }

  /** The saved stream, if there is one. */
  getStream(): RandomStream | undefined {
    return this.shiftState.stream;
  }

  /**
   * Replaces the random shift, which is digital for a net and modulo 1 otherwise, and saves the stream.
   * With a range, coordinates below `fromDim` keep their shift, those below `toDim` (0 means all) are drawn now,
   * and the rest are drawn when first read.
   */
  addRandomShift(...args: ShiftArguments): void {
    this.shiftState.add(args, this.getDimension());
  }

  /** Removes the random shift. The saved stream stays. */
  clearRandomShift(): void {
    this.shiftState.clear();
  }

  /** Applies a randomization. With any other arguments, it is an older name for `addRandomShift`. */
  randomize(...args: [randomization: PointSetRandomization] | ShiftArguments): void {
    const [first, options] = args as unknown[];
    if (!isRandomization(first)) return this.addRandomShift(...(args as ShiftArguments));
    refuseOptions(options as NoOptions);
    this.applyRandomization(first);
  }

  /** Removes the random shift, and the scramble of a net or the shuffles of a padded set. */
  unrandomize(): void {
    this.clearRandomShift();
  }

  /** A short description. */
  toString(): string {
    return `Number of points: ${formatSize(this.getNumPoints())}\nPoint set dimension: ${formatSize(this.getDimension())}`;
  }

  /** The description, then a line for each point. An iterator is read from where it stands. */
  formatPoints(iterator?: PointSetIterator): string;
  /** The same for at most `numPoints` points and `dimension` coordinates. */
  formatPoints(numPoints: number, dimension: number): string;
  /** The same, read from an iterator. */
  formatPoints(iterator: PointSetIterator, numPoints: number, dimension: number): string;
  formatPoints(...args: unknown[]): string {
    return formatPlain(this, args, String);
  }

  /** As `formatPoints`, with the coordinates in a base from 2 to 10. */
  formatPointsBase(base: number): string;
  /** The same, read from an iterator. */
  formatPointsBase(iterator: PointSetIterator, base: number): string;
  /** The same for at most `numPoints` points and `dimension` coordinates. */
  formatPointsBase(numPoints: number, dimension: number, base: number): string;
  /** The same, read from an iterator. */
  formatPointsBase(iterator: PointSetIterator, numPoints: number, dimension: number, base: number): string;
  formatPointsBase(...args: unknown[]): string {
    return formatPlain(this, args.slice(0, -1), numberFormatInBase(args.at(-1)));
  }

  /** As `formatPoints`, with the index of each point. */
  formatPointsNumbered(): string;
  /** The same for at most `numPoints` points and `dimension` coordinates. */
  formatPointsNumbered(numPoints: number, dimension: number): string;
  formatPointsNumbered(...args: unknown[]): string {
    return formatNumbered(this, args);
  }

  /**
   * A coordinate with every randomization applied, even for a user's subclass.
   * @internal
   */
  randomizedCoordinate(i: number, j: number): number {
    const u = this.getCoordinate(i, j);
    return this.coordinatesIncludeShift ? u : this.shiftState.modulo1(u, j);
  }

  /**
   * Stores `dims` coordinates of point `i` from position `start` on. The caller has checked the ranges.
   * @internal
   */
  fillPoint(out: NumberArray, start: number, i: number, fromDim: number, dims: number): void {
    for (let j = 0; j < dims; j++) out[start + j] = this.randomizedCoordinate(i, fromDim + j);
  }

  /**
   * Stores a block, which is not empty, at the start of `out`. The caller has checked the ranges.
   * @internal
   */
  fillBlock(out: Float64Array, { from, count, fromDim, dims }: Block): void {
    for (let i = 0; i < count; i++) this.fillPoint(out, i * dims, from + i, fromDim, dims);
  }

  /**
   * The sets that this one reads or randomizes.
   * @internal
   */
  innerSets(): PointSet[] {
    return [];
  }

  /**
   * Copies the inner sets again, in a set that keeps a copy.
   * @internal
   */
  copyInnerSetsAgain?(): void;

  /**
   * Draws a new order that owes nothing to the last, in a set that needs one for each replication of an estimate.
   * @internal
   */
  shuffleForReplication?(stream: RandomStream): void;

  /** @internal */
  protected applyRandomization(randomization: PointSetRandomization): void {
    randomization.randomize(this);
  }

  /** @internal */
  protected checkCoordinateIndices(i: number, j: number): void {
    checkIndex('the point index', i, this.getNumPoints());
    checkIndex('the coordinate index', j, this.getDimension());
  }
}

function finiteDimension(points: PointSet): number {
  const dimension = points.getDimension();
  if (dimension !== INFINITE) return dimension;
  throw failure(
    'BITWALK_UNSUPPORTED',
    'The points have infinitely many coordinates; select some with SubsetOfPointSet',
  );
}

function isRandomization(value: unknown): value is PointSetRandomization {
  return typeof (value as PointSetRandomization | null | undefined)?.randomize === 'function';
}

export function checkPointSet(name: string, value: unknown): PointSet {
  if (value instanceof PointSet) return value;
  throw wrongType(name, 'a PointSet', value);
}
