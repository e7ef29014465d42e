import { forbidTransfer } from '#host/transfer';
import type { RandomStream } from '../random/random-stream.js';
import { checkBoolean, checkInteger } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate, checkMemory } from '../support/memory.js';
import { describeAround } from './containers.js';
import { INFINITE } from './limits.js';
import { DigitalNetBase2 } from './nets/digital-net-base2.js';
import { type Block, checkPointSet, PointSet, type PointSetRandomization } from './point-set.js';
import type { ShiftArguments } from './shift.js';

/** What one typed-array view takes on V8's heap, roughly. */
const BYTES_PER_ROW = 100;

function checkBlock(parent: PointSet, [fromPoint, toPoint, fromDim, toDim]: number[]): Block {
  const count =
    checkInteger('toPoint', toPoint, 0, parent.getNumPoints()) - checkInteger('fromPoint', fromPoint, 0, toPoint);
  const dims = checkInteger('toDim', toDim, 0, parent.getDimension()) - checkInteger('fromDim', fromDim, 0, toDim);
  if (count === INFINITE || dims === INFINITE) {
    throw failure('BITWALK_UNSUPPORTED', 'An infinite point set cannot be cached; give the sizes of a finite block');
  }
  return { from: fromPoint, count, fromDim, dims };
}

/** A stored copy of a block of another set, its parent. Shifts and randomizations go to the parent, then are copied. */
export class CachedPointSet extends PointSet {
  private readonly parent: PointSet;
  private readonly block: Block;
  /** @internal */
  protected readonly values: Float64Array;
  private rows: Float64Array[] | undefined;
  private randomizesParent = true;

  /** The whole of `points`. */
  constructor(points: PointSet);
  /** The first `numPoints` points and `dimension` coordinates. */
  constructor(points: PointSet, numPoints: number, dimension: number);
  /** A block. The upper ends are left out. */
  constructor(points: PointSet, fromPoint: number, toPoint: number, fromDim: number, toDim: number);
  constructor(points: PointSet, ...ends: number[]) {
    super();
    this.parent = checkPointSet('points', points);
    if (ends.length === 0) ends = [points.getNumPoints(), points.getDimension()];
    this.block = checkBlock(points, ends.length <= 2 ? [0, ends[0], 0, ends[1]] : ends);
    this.numPoints = this.block.count;
    this.dim = this.block.dims;
    this.values = allocate(Float64Array, this.numPoints * this.dim, 'The cache of points', 'cache a smaller block');
    this.coordinatesIncludeShift = true;
    this.copyInnerSetsAgain();
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.values[i * this.dim + j];
  }

  /** The cache itself, a row for each point. Randomizing changes the rows, and writing to them changes the points. */
  getArray(): Float64Array[] {
    const { numPoints, dim, values } = this;
    forbidTransfer(values.buffer as ArrayBuffer);
    if (!this.rows) checkMemory(numPoints * BYTES_PER_ROW, 'An array for each point', 'use toArray');
    return (this.rows ??= Array.from({ length: numPoints }, (_, i) => values.subarray(i * dim, (i + 1) * dim)));
  }

  /** The set that was copied. */
  getParentPointSet(): PointSet {
    return this.parent;
  }

  /** Whether `randomize` hands a randomization the parent, as it does at first, or this cache. */
  setRandomizeParent(on: boolean): void {
    this.randomizesParent = checkBoolean('on', on);
  }

  /** Saves the stream in the parent. */
  override setStream(stream: RandomStream): void {
    this.parent.setStream(stream);
  }

  /** The parent's saved stream, if there is one. */
  override getStream(): RandomStream | undefined {
    return this.parent.getStream();
  }

  /** Shifts the parent, and copies the block again. */
  override addRandomShift(...args: ShiftArguments): void {
    this.parent.addRandomShift(...args);
    this.copyInnerSetsAgain();
  }

  /** Removes the parent's shift, and copies the block again. */
  override clearRandomShift(): void {
    this.parent.clearRandomShift();
    this.copyInnerSetsAgain();
  }

  /** @internal */
  override innerSets(): PointSet[] {
    return [this.parent];
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    const { from, count, fromDim, dims } = this.block;
    const block = `points ${from} to ${from + count}, coordinates ${fromDim} to ${fromDim + dims}`;
    return describeAround(`CachedPointSet (${block})`, this.parent);
  }

  /**
   * Overwrites the cache with a nested uniform scramble of the parent.
   * @internal
   */
  scrambleNested(stream: RandomStream, numBits: number): void {
    const net = this.parent;
    if (!(net instanceof DigitalNetBase2) || this.numPoints !== net.getNumPoints() || this.dim !== net.getDimension()) {
      throw failure('BITWALK_UNSUPPORTED', 'A nested uniform scramble needs a cache of the whole of a DigitalNetBase2');
    }
    net.nestedScramble(stream, numBits).writeFlat(this.values);
  }

  /** @internal */
  override fillBlock(out: Float64Array, block: Block): void {
    const { from, count, dims } = block;
    if (dims === this.dim && this.getCoordinate === CachedPointSet.prototype.getCoordinate)
      out.set(this.values.subarray(from * dims, (from + count) * dims));
    else super.fillBlock(out, block);
  }

  /** @internal */
  protected override applyRandomization(randomization: PointSetRandomization): void {
    if (!this.randomizesParent || 'overwritesCache' in randomization) return randomization.randomize(this);
    randomization.randomize(this.parent);
    this.copyInnerSetsAgain();
  }

  /** @internal */
  override copyInnerSetsAgain(): void {
    const { from, count, fromDim, dims } = this.block;
    // The parent can have shrunk since the block was chosen.
    checkBlock(this.parent, [from, from + count, fromDim, fromDim + dims]);
    if (this.values.length > 0) this.parent.fillBlock(this.values, this.block);
  }
}
