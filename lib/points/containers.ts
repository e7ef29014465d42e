import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkInteger, type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { INFINITE } from './limits.js';
import { type Block, checkPointSet, PointSet, type PointSetRandomization } from './point-set.js';
import type { ShiftArguments } from './shift.js';

/** The description of a set that is made from another. */
export function describeAround(title: string, inner: PointSet): string {
  return `${title} of: {\n${inner.toString()}\n}`;
}

/**
 * Another point set with each coordinate transformed. It reads that set live, and passes shifts and randomizations on
 * to it. A subclass defines `transform`, or `getCoordinate` if it needs more than one coordinate.
 */
export abstract class ContainerPointSet extends PointSet {
  #inner: PointSet | undefined;

  /** Contains `points`. Without them, a subclass calls `init`. */
  constructor(points?: PointSet) {
    super();
    this.coordinatesIncludeShift = true;
    if (points !== undefined) this.init(points);
  }

  /** The contained set. */
  protected get P(): PointSet {
    if (this.#inner) return this.#inner;
    throw failure('BITWALK_INVALID_STATE', 'The container is empty; pass a point set to super() or to init()');
  }

  /** Sets the contained set. */
  protected init(points: PointSet): void {
    this.#inner = checkPointSet('points', points);
    this.numPoints = points.getNumPoints();
    this.dim = points.getDimension();
  }

  /** What the value `u` of coordinate `j` becomes. By default it stays as it is. */
  protected transform(u: number, j: number): number;
  protected transform(u: number): number {
    return u;
  }

  /** The contained set. */
  getOriginalPointSet(): PointSet {
    return this.P;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.transform(this.P.randomizedCoordinate(i, j), j);
  }

  /** The number of points of the contained set. */
  override getNumPoints(): number {
    return this.P.getNumPoints();
  }

  /** The dimension of the contained set. */
  override getDimension(): number {
    return this.P.getDimension();
  }

  /** Saves the stream in the contained set. */
  override setStream(stream: RandomStream): void {
    this.P.setStream(stream);
  }

  /** The saved stream of the contained set, if there is one. */
  override getStream(): RandomStream | undefined {
    return this.P.getStream();
  }

  /** Shifts the contained set. */
  override addRandomShift(...args: ShiftArguments): void {
    this.P.addRandomShift(...args);
  }

  /** Removes the shift of the contained set. */
  override clearRandomShift(): void {
    this.P.clearRandomShift();
  }

  /** @internal */
  override innerSets(): PointSet[] {
    return [this.P];
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return describeAround('ContainerPointSet', this.P);
  }

  /** @internal */
  override fillBlock(out: Float64Array, block: Block): void {
    if (this.getCoordinate !== ContainerPointSet.prototype.getCoordinate) return super.fillBlock(out, block);
    this.P.fillBlock(out, block);
    const { count, fromDim, dims } = block;
    for (let at = 0; at < count * dims; at += dims) {
      for (let j = 0; j < dims; j++) out[at + j] = this.transform(out[at + j], fromDim + j);
    }
  }

  /** @internal */
  protected override applyRandomization(randomization: PointSetRandomization): void {
    randomization.randomize(this.P);
  }
}

/** Another point set with each coordinate u replaced by 1 − u. */
export class AntitheticPointSet extends ContainerPointSet {
  constructor(points: PointSet, options?: NoOptions) {
    refuseOptions(options);
    super(checkPointSet('points', points));
  }

  /** 1 − u. */
  protected override transform(u: number): number {
    return 1 - u;
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return describeAround('Antithetic point set', this.P);
  }
}

/** Another point set under the baker's (tent) map: u becomes 2u below 1/2, and 2(1 − u) from there on. */
export class BakerTransformedPointSet extends ContainerPointSet {
  constructor(points: PointSet, options?: NoOptions) {
    refuseOptions(options);
    super(checkPointSet('points', points));
  }

  /** The tent map. */
  protected override transform(u: number): number {
    return 2 * Math.min(u, 1 - u);
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return describeAround('BakerTransformedPointSet', this.P);
  }
}

/** Another point set under a shift modulo 1 that belongs to this one, so that even a net can have such a shift. */
export class RandShiftedMod1PointSet extends ContainerPointSet {
  /** Starts with a shift of `shiftDimension` zeros and saves `stream`. Nothing is drawn until `addRandomShift`. */
  constructor(points: PointSet, shiftDimension: number, stream: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    super(checkPointSet('points', points));
    this.shiftState.stream = checkStream('stream', stream);
    this.shiftState.zero(checkInteger('shiftDimension', shiftDimension, 1, INFINITE - 1));
  }

  /** The number of shift values held. It grows when a later coordinate is read. */
  getShiftDimension(): number {
    return this.shiftState.drawn;
  }

  /** Saves the stream that this set's own shift draws from. */
  override setStream(stream: RandomStream): void {
    this.shiftState.stream = checkStream('stream', stream);
  }

  /** The stream that this set's own shift draws from. */
  override getStream(): RandomStream | undefined {
    return this.shiftState.stream;
  }

  /** Draws this set's own shift again. Without a range, it draws as many values as are held. */
  override addRandomShift(...args: ShiftArguments): void {
    this.shiftState.add(args, this.getDimension(), this.getShiftDimension());
  }

  /** Sets this set's shift to zero, and removes that of the contained set. */
  override clearRandomShift(): void {
    this.shiftState.zero(this.getShiftDimension());
    super.clearRandomShift();
  }

  /** u plus the shift of coordinate `j`, modulo 1. */
  protected override transform(u: number, j: number): number {
    return this.shiftState.modulo1(u, j);
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return describeAround(`RandShiftedMod1PointSet with ${this.getShiftDimension()} shift values,`, this.P);
  }
}
