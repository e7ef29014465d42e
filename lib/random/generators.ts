// Variate generators. Each variate is the quantile of one uniform, so they keep the evenness of a point set.
import { shareOfOdds } from '../math/beta.js';
import { insideUnitInterval, inverseNormal, uniformsToNormals } from '../math/normal.js';
import { type QuantileTable, quantileTable } from '../math/quantile-table.js';
import { betaQuantile, gammaQuantile } from '../math/quantiles.js';
import {
  checkFinite,
  checkInteger,
  checkPositive,
  type NoOptions,
  outOfRange,
  refuseOptions,
} from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { checkSpan, checkStream, type NumberArray, type RandomStream } from './random-stream.js';

/** Fills `values[from…to − 1]` from a stream, in one call if the stream has one for it. */
export function drawUniforms(stream: RandomStream, values: Float64Array, from: number, to: number): void {
  if (typeof stream.nextArrayOfDouble === 'function') stream.nextArrayOfDouble(values, from, to - from);
  else for (let i = from; i < to; i++) values[i] = stream.nextDouble();
}

/** A stream that has a quicker way to the normal quantiles of its next uniforms. */
interface GivesNormals {
  nextNormals(out: Float64Array, from: number, to: number): void;
}

/** The normal quantiles of some consecutive points: a row of `width` for each, up to `end`. */
export interface NormalRows {
  readonly normals: Float64Array;
  readonly width: number;
  readonly end: number;
}

/** A stream that finds the normals of many points at once. */
export interface StreamOfRows {
  /** The rows in hand. Other rows are another object. */
  readonly normalRows: NormalRows | undefined;
  /** Where the next `count` normals are in `normalRows`, or −1 if they are not there. It does not move. */
  locateNormals(count: number): number;
  skipCoordinates(count: number): void;
}

const single = new Float64Array(1);

function nextFromTable(table: QuantileTable, stream: RandomStream): number {
  single[0] = stream.nextDouble();
  table.apply(single, 0, 1);
  return single[0];
}

/** Turns the uniforms of a stream into variates of some law. */
export abstract class RandomVariateGen {
  /** Tells it from a stream. @internal */
  readonly givesVariates = true;
  private stream: RandomStream;

  /** Draws from `stream`. */
  constructor(stream: RandomStream) {
    this.stream = checkStream('stream', stream);
  }

  /** The next variate. */
  abstract nextDouble(): number;

  /** The stream that is drawn from. */
  getStream(): RandomStream {
    return this.stream;
  }

  /** Draws from `stream` from now on. */
  setStream(stream: RandomStream): void {
    if (stream !== this.stream) this.stream = checkStream('stream', stream);
  }

  /** A new array of `count` variates. */
  nextArrayOfDouble(count: number): Float64Array;
  /** Stores `count` variates in `out`, from position `start` on. */
  nextArrayOfDouble(out: NumberArray, start: number, count: number): void;
  nextArrayOfDouble(first: NumberArray | number, start = 0, count = 0): Float64Array | void {
    if (typeof first === 'number') {
      const values = allocate(Float64Array, checkInteger('count', first, 1), 'The array of variates');
      this.fill(values, 0, first);
      return values;
    }
    checkSpan(first, start, checkInteger('count', count, 1));
    this.fill(first, start, start + count);
  }

  /**
   * Stores variates in `out[from…to − 1]`.
   * @internal
   */
  fill(out: NumberArray, from: number, to: number): void {
    for (let i = from; i < to; i++) out[i] = this.nextDouble();
  }
}

/** Normal variates μ + σ·Φ⁻¹(u). */
export class NormalGen extends RandomVariateGen {
  private readonly mu: number;
  private readonly sigma: number;

  /** The mean is `mu` and the standard deviation `sigma`. */
  constructor(stream: RandomStream, mu = 0, sigma = 1, options?: NoOptions) {
    refuseOptions(options);
    super(stream);
    this.mu = checkFinite('mu', mu);
    this.sigma = checkPositive('sigma', sigma);
  }

  /** One variate, without keeping a generator. */
  static nextDouble(stream: RandomStream, mu: number, sigma: number): number {
    return new NormalGen(stream, mu, sigma).nextDouble();
  }

  /** The next variate. */
  nextDouble(): number {
    return this.mu + this.sigma * inverseNormal(insideUnitInterval(this.getStream().nextDouble()));
  }

  /** The mean. */
  getMu(): number {
    return this.mu;
  }

  /** The standard deviation. */
  getSigma(): number {
    return this.sigma;
  }

  /**
   * Whether variates may be made in bulk from uniforms. A subclass with its own `nextDouble` must be asked for each.
   * @internal
   */
  usesInversion(): boolean {
    return this.nextDouble === NormalGen.prototype.nextDouble;
  }

  /**
   * The stream, if it has rows of normals that are this generator's variates.
   * @internal
   */
  streamOfRows(): StreamOfRows | undefined {
    const stream: RandomStream & Partial<StreamOfRows> = this.getStream();
    const fits = stream.locateNormals !== undefined && this.mu === 0 && this.sigma === 1 && this.usesInversion();
    return fits ? (stream as StreamOfRows) : undefined;
  }

  /** @internal */
  override fill(out: NumberArray, from: number, to: number): void {
    if (!(out instanceof Float64Array && this.usesInversion())) return super.fill(out, from, to);
    const stream: RandomStream & Partial<GivesNormals> = this.getStream();
    if (stream.nextNormals) {
      stream.nextNormals(out, from, to);
    } else {
      drawUniforms(stream, out, from, to);
      uniformsToNormals(out, from, to);
    }
    if (this.mu !== 0 || this.sigma !== 1) this.rescale(out, from, to);
  }

  /**
   * Replaces the uniforms `values[from…to − 1]` by variates.
   * @internal
   */
  invert(values: Float64Array, from: number, to: number): void {
    uniformsToNormals(values, from, to);
    if (this.mu !== 0 || this.sigma !== 1) this.rescale(values, from, to);
  }

  private rescale(values: Float64Array, from: number, to: number): void {
    const { mu, sigma } = this;
    for (let i = from; i < to; i++) values[i] = mu + sigma * values[i];
  }
}

/** Gamma variates of shape α and rate λ, with mean α/λ. */
export class GammaGen extends RandomVariateGen {
  private readonly alpha: number;
  private readonly lambda: number;
  private readonly table: QuantileTable;

  /** The shape is `alpha` and the rate `lambda`. */
  constructor(stream: RandomStream, alpha: number, lambda = 1, options?: NoOptions) {
    refuseOptions(options);
    super(stream);
    this.alpha = checkPositive('alpha', alpha);
    this.lambda = checkPositive('lambda', lambda);
    this.table = quantileTable('gamma', alpha);
  }

  /** One variate. It builds no table, so it suits a shape that changes at every call. */
  static nextDouble(stream: RandomStream, alpha: number, lambda: number): number {
    checkPositive('alpha', alpha);
    checkPositive('lambda', lambda);
    return gammaQuantile(alpha, checkStream('stream', stream).nextDouble()) / lambda;
  }

  /** The next variate. */
  nextDouble(): number {
    return nextFromTable(this.table, this.getStream()) / this.lambda;
  }

  /** The shape. */
  getAlpha(): number {
    return this.alpha;
  }

  /** The rate. */
  getLambda(): number {
    return this.lambda;
  }
}

function checkBeta(alpha: number, beta: number, a: number, b: number): void {
  checkPositive('alpha', alpha);
  checkPositive('beta', beta);
  if (checkFinite('a', a) >= checkFinite('b', b)) throw outOfRange('b', `above a (${a})`, b);
  checkFinite('b - a', b - a);
}

/** Beta variates of shapes α and β on an interval [a, b]. */
export class BetaGen extends RandomVariateGen {
  private readonly table: QuantileTable;

  /** The shapes are `alpha` and `beta`, and the interval runs from `a` to `b`. */
  constructor(
    stream: RandomStream,
    private readonly alpha: number,
    private readonly beta: number,
    private readonly a = 0,
    private readonly b = 1,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super(stream);
    checkBeta(alpha, beta, a, b);
    this.table = quantileTable('betaOdds', alpha, beta);
  }

  /** One variate. It builds no table, so it suits shapes that change at every call. */
  static nextDouble(stream: RandomStream, alpha: number, beta: number, a = 0, b = 1): number {
    checkBeta(alpha, beta, a, b);
    return Math.min(b, a + (b - a) * betaQuantile(alpha, beta, checkStream('stream', stream).nextDouble()));
  }

  /** The next variate. */
  nextDouble(): number {
    return Math.min(this.b, this.a + (this.b - this.a) * shareOfOdds(nextFromTable(this.table, this.getStream())));
  }

  /** The first shape. */
  getAlpha(): number {
    return this.alpha;
  }

  /** The second shape. */
  getBeta(): number {
    return this.beta;
  }

  /** The lower end of the interval. */
  getA(): number {
    return this.a;
  }

  /** The upper end of the interval. */
  getB(): number {
    return this.b;
  }
}

/** Beta variates on [0, 1] whose two shapes are equal. */
export class BetaSymmetricalGen extends BetaGen {
  /** Both shapes are `alpha`. */
  constructor(stream: RandomStream, alpha: number, options?: NoOptions) {
    refuseOptions(options);
    super(stream, alpha, alpha);
  }

  /** One variate, without a table. With more arguments it is `BetaGen.nextDouble`. */
  static override nextDouble(stream: RandomStream, alpha: number, beta = alpha, a = 0, b = 1): number {
    return BetaGen.nextDouble(stream, alpha, beta, a, b);
  }
}
