import { checkSpan, type NumberArray } from '../random/random-stream.js';
import { checkArrayLike, checkIndex } from '../support/checks.js';
import { StochasticProcess } from './stochastic-process.js';
import { readNumbers } from './time-grid.js';

/** A process of c coordinates. Its paths are flat: `path[c·j + i]` is coordinate i at time tⱼ. */
export abstract class MultivariateStochasticProcess extends StochasticProcess {
  /** The number c of coordinates. */
  getDimension(): number {
    return this.start.length;
  }

  /** Throws: an observation is not one number. */
  override getObservation(j: number): never;
  /** Coordinate i at time tⱼ on the present path. */
  override getObservation(j: number, i: number): number;
  /** Fills `out` with the vector at time tⱼ on the present path. */
  override getObservation(j: number, out: NumberArray): void;
  override getObservation(j: number, which?: number | NumberArray): number | void {
    if (which === undefined) throw this.lacks('getObservation(j); also give a coordinate, or an array to fill');
    this.requirePath();
    checkIndex('j', j, this.d + 1);
    if (typeof which === 'number') return this.path[j * this.width() + checkIndex('i', which, this.width())];
    this.copyObservations(which, [j], 1);
  }

  /** Throws: an observation is not one number. */
  override getCurrentObservation(): never;
  /** Fills `out` with the latest observation. */
  override getCurrentObservation(out: NumberArray): void;
  override getCurrentObservation(out?: NumberArray): void {
    this.copyObservations(out as NumberArray, [this.getCurrentObservationIndex()], 1);
  }

  /** Throws: the initial value is not one number. */
  override getX0(): never;
  /** Fills `out` with the initial vector, and returns it. */
  override getX0<Out extends NumberArray>(out: Out): Out;
  override getX0(given?: NumberArray): NumberArray {
    const out = given as NumberArray;
    checkSpan(out, 0, this.width());
    this.start.forEach((value, i) => (out[i] = value));
    return out;
  }

  /** Sets the initial vector. A single number is refused. */
  override setX0(x0: ArrayLike<number> | number): void {
    this.start = readNumbers('x0', x0, this.width());
    this.changed();
  }

  /** Fills `out` with the c coordinates of each observation that `indices` names. */
  override getSubpath(out: NumberArray, indices: ArrayLike<number>): void {
    checkArrayLike('indices', indices);
    this.copyObservations(out, indices, indices.length);
  }

  /** Throws: use `nextObservationVector`. */
  override nextObservation(): never {
    throw this.lacks(`nextObservation; use ${this.hasVectorSteps() ? 'nextObservationVector' : 'generatePath'}`);
  }

  /** Generates the next vector, as a new array. Only `MultivariateBrownianMotion` and `…PCABigSigma` can. */
  nextObservationVector(): Float64Array;
  /** Generates the next vector into `out`, and returns it. */
  nextObservationVector<Out extends NumberArray>(out: Out): Out;
  /** Replaces the next time by `time`, for good, then generates the vector there into `out`, and returns it. */
  nextObservationVector<Out extends NumberArray>(time: number, out: Out): Out;
  /** One step of length `dt` from the vector `x`, which changes nothing but the stream. */
  nextObservationVector(x: ArrayLike<number>, dt: number): Float64Array;
  nextObservationVector(first?: ArrayLike<number> | number, second?: NumberArray | number): NumberArray {
    if (!this.hasVectorSteps()) throw this.lacks('nextObservationVector; use generatePath');
    if (typeof second === 'number') return this.stepFrom(readNumbers('x', first, this.width()), second);
    const time = typeof first === 'number' ? first : undefined;
    const out = ((time === undefined ? first : second) ?? new Float64Array(this.width())) as NumberArray;
    checkSpan(out, 0, this.width());
    this.step(time);
    this.getCurrentObservation(out);
    return out;
  }

  private hasVectorSteps(): boolean {
    return this.inner.length === 0 && this.construction() !== 'bridge' && this.hasSteps();
  }
}
