import { spareStream } from '../random/mrg32k3a.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkInteger, type NoOptions, refuseOptions } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { CachedPointSet } from './cached.js';
import { below1, INFINITE } from './limits.js';
import { PointSet, type PointSetRandomization } from './point-set.js';
import { EmptyRandomization, streamOf } from './randomizations.js';
import { type ShiftArguments, streamAmong } from './shift.js';

/** The centres of the n cells along the cube's diagonal. It gives the cache its size and keeps its stream. */
class Diagonal extends PointSet {
  getCoordinate(i: number): number {
    return (i + 0.5) / this.numPoints;
  }
}

/**
 * A Latin hypercube sample: n points, of which each coordinate has exactly one in each interval of length 1/n.
 * Until it is randomized, it is one fixed sample. The points come in the order of their first coordinate, so only the
 * whole set is a fair sample.
 */
export class LatinHypercube extends CachedPointSet {
  /** @internal */
  override readonly isFairOnlyWhole = true;

  constructor(numPoints: number, dimension: number, options?: NoOptions) {
    refuseOptions(options);
    const size = checkInteger('numPoints', numPoints, 1, INFINITE - 1);
    super(new Diagonal(size, checkInteger('dimension', dimension, 1, INFINITE - 1)));
    this.clearRandomShift();
  }

  /** Draws a new sample, in all coordinates whatever the range, and saves the stream. */
  override addRandomShift(...args: ShiftArguments): void {
    const stream = streamAmong(args, this.getStream());
    this.shuffleForReplication(stream);
    this.setStream(stream);
  }

  /** Goes back to the fixed sample. */
  override clearRandomShift(): void {
    this.shuffleForReplication(spareStream());
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return `LatinHypercube\nNumber of points: ${this.numPoints}\nPoint set dimension: ${this.dim}`;
  }

  /** @internal */
  override innerSets(): PointSet[] {
    return [];
  }

  /** Draws in SSJ's order. A stream that fails leaves the old sample whole. @internal */
  override shuffleForReplication(stream: RandomStream): void {
    const { numPoints, dim } = this;
    const sample = allocate(Float64Array, numPoints * dim, 'A Latin hypercube');
    const pointOfCell = new Uint32Array(numPoints).map((_, cell) => cell);
    const cellWidth = 1 / numPoints;
    for (let j = 0; j < dim; j++) {
      if (j > 0) shuffleFromEnd(pointOfCell, stream);
      for (let cell = 0; cell < numPoints; cell++) {
        sample[pointOfCell[cell] * dim + j] = below1((cell + stream.nextDouble()) * cellWidth);
      }
    }
    this.values.set(sample);
    this.timesShuffled++;
  }

  /** As in SSJ, a randomization of any kind only lends its stream. @internal */
  protected override applyRandomization(randomization: PointSetRandomization): void {
    if (!(randomization instanceof EmptyRandomization)) this.addRandomShift(streamOf(randomization));
  }
}

function shuffleFromEnd(order: Uint32Array, stream: RandomStream): void {
  for (let last = order.length - 1; last > 0; last--) {
    const other = stream.nextInt(0, last);
    const moved = order[other];
    order[other] = order[last];
    order[last] = moved;
  }
}
