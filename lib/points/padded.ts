import { isRandomStream, type RandomStream } from '../random/random-stream.js';
import { checkInteger, type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import { formatSize, INFINITE } from './limits.js';
import { checkPointSet, PointSet, type PointSetRandomization } from './point-set.js';
import type { ShiftArguments } from './shift.js';

interface Part {
  readonly points: PointSet;
  /** The coordinate of the padded set at which this part starts. */
  readonly fromDim: number;
  /** For a permuted part, which of its points stands at each index. */
  order: Uint32Array | undefined;
}

function identity(size: number): Uint32Array {
  const order = allocate(Uint32Array, size, 'The permutation of the points');
  for (let i = 0; i < size; i++) order[i] = i;
  return order;
}

/** Shuffles `order` in place, and returns it. */
function shuffled(order: Uint32Array, stream: RandomStream): Uint32Array {
  for (let i = 0; i < order.length - 1; i++) {
    const other = i + stream.nextInt(0, order.length - 1 - i);
    const moved = order[other];
    order[other] = order[i];
    order[i] = moved;
  }
  return order;
}

/**
 * Several point sets of one size side by side, read live. Shuffling the points of some of them gives Owen's Latin
 * supercube sampling. Its shift is its own, modulo 1.
 */
export class PaddedPointSet extends PointSet {
  private readonly maxSets: number;
  private readonly parts: Part[] = [];

  /** An empty set that takes up to `maxSets` others. */
  constructor(maxSets: number, options?: NoOptions) {
    refuseOptions(options);
    super();
    this.maxSets = checkInteger('maxSets', maxSets);
    this.coordinatesIncludeShift = true;
  }

  /** Appends the coordinates of `points`. */
  padPointSet(points: PointSet): void {
    this.pad(points, false);
  }

  /** Appends the coordinates of `points`, whose order `randomize(stream)` and each replication of an estimate shuffle. */
  padPointSetPermute(points: PointSet): void {
    this.pad(points, true);
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    const { points, fromDim, order } = this.partAt(j);
    return this.shiftState.modulo1(points.randomizedCoordinate(order ? order[i] : i, j - fromDim), j);
  }

  /** With a stream alone, shuffles the permuted sets and does nothing else. The other forms are as for any set. */
  override randomize(...args: [randomization: PointSetRandomization] | ShiftArguments): void {
    const [stream] = args;
    if (!isRandomStream(stream)) return super.randomize(...args);
    this.reorder((order) => shuffled(order.slice(), stream));
  }

  /** Undoes the shuffles and removes the shift. */
  override unrandomize(): void {
    for (const part of this.parts) part.order &&= identity(this.numPoints);
    this.clearRandomShift();
  }

  /** @internal */
  override innerSets(): PointSet[] {
    return this.parts.map(({ points }) => points);
  }

  /** @internal */
  override shuffleForReplication(stream: RandomStream): void {
    this.reorder(() => shuffled(identity(this.numPoints), stream));
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    const parts = this.parts.map(
      ({ points, order }) => `\n${order ? 'Permuted set' : 'Set'} {\n${points.toString()}\n}`,
    );
    return `PaddedPointSet of ${this.parts.length} sets, out of at most ${this.maxSets}\n${super.toString()}${parts.join('')}`;
  }

  /** Gives each permuted part a new order, or none of them if one fails. */
  private reorder(next: (order: Uint32Array) => Uint32Array): void {
    const orders = this.parts.map(({ order }) => order && next(order));
    this.parts.forEach((part, at) => (part.order = orders[at]));
    this.timesShuffled++;
  }

  private pad(points: PointSet, permuted: boolean): void {
    const numPoints = checkPointSet('points', points).getNumPoints();
    if (this.parts.length === this.maxSets) {
      throw failure('BITWALK_LIMIT', `The padded set already holds its maximum of ${this.maxSets} sets`);
    }
    if (this.dim === INFINITE) throw failure('BITWALK_INVALID_STATE', 'No set can follow one of infinite dimension');
    if (this.parts.length > 0 && numPoints !== this.numPoints) {
      const sizes = `${formatSize(this.numPoints)} and ${formatSize(numPoints)}`;
      throw failure('BITWALK_SHAPE_MISMATCH', `Padded sets must have the same number of points, but got ${sizes}`);
    }
    if (permuted && numPoints === INFINITE) {
      throw failure('BITWALK_UNSUPPORTED', 'Infinitely many points cannot be permuted');
    }
    this.parts.push({ points, fromDim: this.dim, order: permuted ? identity(numPoints) : undefined });
    this.numPoints = numPoints;
    this.dim = Math.min(this.dim + points.getDimension(), INFINITE);
  }

  /** The last part that starts at or before coordinate `j`. */
  private partAt(j: number): Part {
    let low = 0;
    for (let high = this.parts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.parts[middle].fromDim <= j) low = middle;
      else high = middle - 1;
    }
    return this.parts[low];
  }
}
