import { uniformsToNormals } from '../math/normal.js';
import {
  checkIntegerRange,
  checkIntegerSpan,
  checkSpan,
  type NumberArray,
  type RandomStream,
} from '../random/random-stream.js';
import { checkBoolean, checkInteger, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { above0, below1 } from './limits.js';

/** What an iterator reads. Every {@link PointSet} is one. */
export interface ReadablePoints {
  /** The number of points. */
  getNumPoints(): number;
  /** The number of coordinates of each point. */
  getDimension(): number;
  /** @internal */
  randomizedCoordinate(i: number, j: number): number;
  /** @internal */
  fillPoint(out: NumberArray, start: number, i: number, fromDim: number, dims: number): void;
}

/** Iterators that an estimate has finished with. A process keeps its last stream, so it may still hold one. */
export const leftByEstimates = new WeakSet<PointSetIterator>();

/**
 * A position (point, coordinate) in a point set, made by {@link PointSet.iterator}. It is also a random stream whose
 * substreams are the points. It may move past the end; only reading there throws.
 */
export class PointSetIterator implements RandomStream {
  /**
   * Whether any coordinate has been read.
   * @internal
   */
  hasRead = false;
  /** @internal */
  protected point = 0;
  /** @internal */
  protected coordinate = 0;
  #isAntithetic = false;

  /** Starts at the first coordinate of the first point of `points`. */
  constructor(private readonly points: ReadablePoints) {
    if (typeof points?.randomizedCoordinate !== 'function') throw wrongType('points', 'a PointSet', points);
  }

  /** The index of the current point. */
  getCurPointIndex(): number {
    return this.point;
  }

  /** Goes straight to the first coordinate of point `i`. */
  setCurPointIndex(i: number): void {
    this.point = checkInteger('i', i);
    this.coordinate = 0;
  }

  /** Goes to the first coordinate of the first point. */
  resetCurPointIndex(): void {
    this.setCurPointIndex(0);
  }

  /** Goes to the first coordinate of the next point, and gives that point's index. */
  resetToNextPoint(): number {
    this.coordinate = 0;
    return ++this.point;
  }

  /** Whether the current point is in the set. */
  hasNextPoint(): boolean {
    return this.point < this.points.getNumPoints();
  }

  /** The index of the coordinate to be read next. */
  getCurCoordIndex(): number {
    return this.coordinate;
  }

  /** Goes to coordinate `j` of the current point. */
  setCurCoordIndex(j: number): void {
    this.coordinate = checkInteger('j', j);
  }

  /** Goes to the first coordinate of the current point. */
  resetCurCoordIndex(): void {
    this.coordinate = 0;
  }

  /** Whether the current point has a coordinate left. */
  hasNextCoordinate(): boolean {
    return this.coordinate < this.points.getDimension();
  }

  /** Reads one coordinate. It never moves on to the next point. */
  nextCoordinate(): number {
    this.checkAvailable(this.coordinate + 1);
    const u = this.points.randomizedCoordinate(this.point, this.coordinate);
    this.coordinate++;
    this.hasRead = true;
    return this.#isAntithetic ? 1 - u : u;
  }

  /** Reads `count` coordinates into the start of `out`. */
  nextCoordinates(out: NumberArray, count: number): void {
    this.read(out, 0, this.coordinate, count);
  }

  /** Reads the first `count` coordinates of the current point, goes to the next point, and gives its index. */
  nextPoint(out: NumberArray, count: number): number;
  /** Reads `count` coordinates from `fromDim` on, goes to the next point, and gives its index. */
  nextPoint(out: NumberArray, fromDim: number, count: number): number;
  nextPoint(out: NumberArray, first: number, second?: number): number {
    this.read(out, 0, second === undefined ? 0 : checkInteger('fromDim', first), second ?? first);
    return this.resetToNextPoint();
  }

  /** The next coordinate, except that 0 becomes 2⁻⁵⁵ and 1 becomes 1 − 2⁻⁵³. */
  nextDouble(): number {
    return above0(below1(this.nextCoordinate()));
  }

  /** {@inheritDoc RandomStream.nextInt} */
  nextInt(low: number, high: number): number {
    const size = checkIntegerRange(low, high);
    return low + Math.floor(this.nextDouble() * size);
  }

  /** {@inheritDoc RandomStream.nextArrayOfDouble} */
  nextArrayOfDouble(out: NumberArray, start: number, count: number): void {
    if (count === 0) return checkSpan(out, start, count);
    this.read(out, start, this.coordinate, count);
    for (let at = start; at < start + count; at++) out[at] = above0(below1(out[at]));
  }

  /** {@inheritDoc RandomStream.nextArrayOfInt} */
  nextArrayOfInt(low: number, high: number, out: NumberArray, start: number, count: number): void {
    checkIntegerRange(low, high);
    checkIntegerSpan(out, start, count);
    if (count > 0) this.checkAvailable(this.coordinate + count);
    for (let at = start; at < start + count; at++) out[at] = this.nextInt(low, high);
  }

  /** The same as `resetCurPointIndex()`. */
  resetStartStream(): void {
    this.resetCurPointIndex();
  }

  /** The same as `resetCurCoordIndex()`. */
  resetStartSubstream(): void {
    this.resetCurCoordIndex();
  }

  /** Goes to the first coordinate of the next point. */
  resetNextSubstream(): void {
    this.resetToNextPoint();
  }

  /** While on, this iterator reads 1 − u for each coordinate u, as that of an `AntitheticPointSet` does. */
  setAntithetic(on: boolean): void {
    this.#isAntithetic = checkBoolean('on', on);
  }

  /** The position, as two lines of text. */
  formatState(): string {
    return `Current point index: ${this.point}\nCurrent coordinate index: ${this.coordinate}`;
  }

  /** The same as `formatState()`. */
  toString(): string {
    return this.formatState();
  }

  /**
   * Stores the normal quantiles of the next coordinates in `out[from…to − 1]`, which is not empty.
   * @internal
   */
  nextNormals(out: Float64Array, from: number, to: number): void {
    this.nextArrayOfDouble(out, from, to - from);
    uniformsToNormals(out, from, to);
  }

  /** @internal */
  protected read(out: NumberArray, start: number, fromDim: number, count: number): void {
    checkSpan(out, start, count);
    this.checkAvailable(fromDim + count);
    this.points.fillPoint(out, start, this.point, fromDim, count);
    this.mirrorIfAntithetic(out, start, count);
    this.coordinate = fromDim + count;
    this.hasRead = true;
  }

  /** @internal */
  protected mirrorIfAntithetic(out: NumberArray, start: number, count: number): void {
    if (this.#isAntithetic) for (let at = start; at < start + count; at++) out[at] = 1 - out[at];
  }

  /** @internal */
  protected checkAvailable(toDim: number): void {
    if (this.point >= this.points.getNumPoints() || toDim > this.points.getDimension()) throw this.exhausted(toDim);
  }

  private exhausted(toDim: number): Error {
    const message = this.hasNextPoint()
      ? `The point set has too few dimensions: it has ${this.points.getDimension()}, and at least ${toDim} are needed`
      : `The point set has too few points: it has ${this.points.getNumPoints()}, so there is no point ${this.point}`;
    const cause = leftByEstimates.has(this)
      ? '. This iterator is left from an earlier estimate; give the process its stream, as in generatePath(stream)'
      : '';
    return failure('BITWALK_OUT_OF_RANGE', message + cause);
  }
}
