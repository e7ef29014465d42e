import { exp, expm1, hypot } from '../math/elementary.js';
import { SIGNIFICANT_COMPONENT } from '../math/linear-algebra.js';
import { NoncentralQuantiles } from '../math/noncentral-quantiles.js';
import type { NormalGen } from '../random/generators.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkArrayLike, checkFinite, type NoOptions, refuseOptions } from '../support/checks.js';
import { Noise, NormalNoise } from './noise.js';
import { checkNotNegative } from './parameters.js';
import { StochasticProcess } from './stochastic-process.js';
import { readNumbers } from './time-grid.js';

/** Below this α·t, the formulas that divide by α have lost their digits, and their limits for α = 0 are exact. */
const LEAST_PULL = 1e-305;

/** A process that is drawn towards a level b at a speed α, generated one step after another. */
export abstract class MeanRevertingProcess extends StochasticProcess {
  /** @internal */
  declare protected noise: Noise;
  /** @internal */
  protected alpha = NaN;
  /** @internal */
  protected b = NaN;
  /** @internal */
  protected sigma = NaN;

  /** Sets the initial value, the speed `alpha` ≥ 0, the level `b` and the volatility `sigma` ≥ 0. */
  setParams(x0: number, alpha: number, b: number, sigma: number): void {
    this.checkValue('x0', x0);
    checkNotNegative('alpha', alpha);
    this.checkValue('b', b);
    checkNotNegative('sigma', sigma);
    [this.x0, this.alpha, this.b, this.sigma] = [x0, alpha, b, sigma];
    this.changed(true);
  }

  /** Sets the initial value, which for a CIR process must be at least 0. */
  override setX0(x0: number): void {
    this.checkValue('x0', x0);
    super.setX0(x0);
  }

  /** The speed α. */
  getAlpha(): number {
    return this.alpha;
  }

  /** The level b. */
  getB(): number {
    return this.b;
  }

  /** The volatility σ. */
  getSigma(): number {
    return this.sigma;
  }

  /** Whether the noise grows with √X, so that X cannot be negative. @internal */
  protected isSquareRoot(): boolean {
    return false;
  }

  /** @internal */
  protected build(from: number, to: number): void {
    this.walk?.(this.times, this.path, this.noise.values, from, to);
  }

  /** @internal */
  protected override stepFrom(x: ArrayLike<number>, dt: number): Float64Array {
    this.checkValue('x', x[0]);
    return super.stepFrom(x, dt);
  }

  private checkValue(name: string, x: number): void {
    (this.isSquareRoot() ? checkNotNegative : checkFinite)(name, x);
  }
}

/** dX = α(b − X)dt + σ·dB, sampled from its exact law. Each value takes one normal. */
export class OrnsteinUhlenbeckProcess extends MeanRevertingProcess {
  /** @internal */
  declare protected noise: NormalNoise;

  /** Starts at `x0`, and is drawn towards `b` at the speed `alpha` ≥ 0, with volatility `sigma` ≥ 0. */
  constructor(
    x0: number,
    alpha: number,
    b: number,
    sigma: number,
    stream: RandomStream | NormalGen,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super();
    this.noise = NormalNoise.of('stream', stream);
    this.setParams(x0, alpha, b, sigma);
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.noise.source;
  }

  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, z: Float64Array, from: number, to: number): void {
    const { alpha, b, sigma } = this;
    for (let k = from, dt = NaN, pull = NaN, spread = NaN; k < to; k++) {
      if (times[k + 1] - times[k] !== dt) {
        dt = times[k + 1] - times[k];
        pull = -expm1(-alpha * dt);
        spread = sigma * Math.sqrt(pull < LEAST_PULL ? dt : (pull * (2 - pull)) / (2 * alpha));
      }
      path[k + 1] = path[k] + (b - path[k]) * pull + spread * z[k];
    }
  }
}

/** The Euler scheme for an {@link OrnsteinUhlenbeckProcess}. Its law is right only as the steps shrink. */
export class OrnsteinUhlenbeckProcessEuler extends OrnsteinUhlenbeckProcess {
  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, z: Float64Array, from: number, to: number): void {
    const { alpha, b, sigma } = this;
    for (let k = from; k < to; k++) {
      const dt = times[k + 1] - times[k];
      path[k + 1] = path[k] + alpha * (b - path[k]) * dt + sigma * Math.sqrt(dt) * z[k];
    }
  }
}

/** (2x − 3 + 4e⁻ˣ − e⁻²ˣ) / (2x³), which cancels for small x. */
function integralVarianceFactor(x: number): number {
  if (Math.abs(x) > 1) return (2 * x + 4 * expm1(-x) - expm1(-2 * x)) / (2 * x) / x / x;
  let sum = 0;
  for (let n = 3, term = 1 / 6, power = 4; n < 27; n++, term *= -x / n, power *= 2) sum += (power - 2) * term;
  return sum;
}

/**
 * An {@link OrnsteinUhlenbeckProcess} together with its integral from t₀, as a short rate and its discount need.
 * Each step takes two normals.
 */
export class OrnsteinUhlenbeckWithIntegratedProcess extends OrnsteinUhlenbeckProcess {
  #integral = new Float64Array(0);

  /** The integrals of X from t₀ to each of t₀…t_d, as a new array. */
  getIntegratedPath(): Float64Array {
    this.requireTimes();
    return this.integral().slice();
  }

  /** For each of `times`, the expected value of exp(−∫X) from `times[0]` to it, starting from x₀. */
  getTotalAnalyticDiscount(times: ArrayLike<number>): Float64Array {
    checkArrayLike('times', times);
    return readNumbers('times', times, times.length).map((time) => this.discount(0, this.x0, time - times[0]));
  }

  /**
   * Entry i ≥ 1 is the expected value of exp(−∫X) from t₀ to `times[i]`, given the present path up to tᵢ, or up to t_d
   * for an i beyond d. Entry 0 is 0, as in SSJ.
   */
  getExpectedFutureDiscount(times: ArrayLike<number>): Float64Array {
    this.requirePath();
    checkArrayLike('times', times);
    return readNumbers('times', times, times.length).map((time, i) => {
      const j = Math.min(i, this.d);
      return i === 0 ? 0 : this.discount(this.integral()[j], this.path[j], time - this.times[j]);
    });
  }

  /** @internal */
  protected override drawsPerStep(): number {
    return 2;
  }

  /** @internal */
  protected override build(from: number, to: number): void {
    const { times, path, alpha, b, sigma } = this;
    const integral = this.integral();
    const z = this.noise.values;
    // The principal components of the noise of a step: their lengths, and the direction of the first.
    let major = 0;
    let minor = 0;
    let cos = 1;
    let sin = 0;
    for (let k = from, dt = NaN, pull = NaN, reach = NaN; k < to; k++) {
      if (times[k + 1] - times[k] !== dt) {
        dt = times[k + 1] - times[k];
        pull = -expm1(-alpha * dt);
        reach = pull < LEAST_PULL ? dt : pull / alpha;
        const ofValue = pull < LEAST_PULL ? dt : (pull * (2 - pull)) / (2 * alpha);
        const ofIntegral = dt * dt * dt * integralVarianceFactor(alpha * dt);
        const shared = reach * reach * 0.5;
        const gap = ofValue - ofIntegral;
        const turn = shared > 0 ? (2 * shared) / (Math.abs(gap) + hypot(gap, 2 * shared)) : 0;
        const length = Math.sqrt(1 + turn * turn);
        cos = (gap < 0 ? turn : 1) / length;
        sin = (gap < 0 ? 1 : turn) / length;
        const larger = ofValue * cos * cos + 2 * shared * cos * sin + ofIntegral * sin * sin;
        const smaller = larger > 0 ? Math.max(0, ofValue * ofIntegral - shared * shared) / larger : 0;
        major = sigma * Math.sqrt(larger);
        minor = sigma * Math.sqrt(smaller) * (sin > SIGNIFICANT_COMPONENT ? 1 : -1);
      }
      const first = major * z[2 * k];
      const second = minor * z[2 * k + 1];
      path[k + 1] = path[k] + (b - path[k]) * pull + (cos * first + sin * second);
      integral[k + 1] = integral[k] + b * dt + (path[k] - b) * reach + (sin * first - cos * second);
    }
  }

  private integral(): Float64Array {
    if (this.#integral.length !== this.d + 1) this.#integral = new Float64Array(this.d + 1);
    return this.#integral;
  }

  /** The expected exp(−`soFar` − ∫X) over a further span of time, starting from `x`. */
  private discount(soFar: number, x: number, span: number): number {
    const { alpha, b, sigma } = this;
    const mean = Math.abs(alpha * span) < LEAST_PULL ? x * span : b * span - ((x - b) * expm1(-alpha * span)) / alpha;
    return exp(-soFar - mean + 0.5 * sigma * sigma * span * span * span * integralVarianceFactor(alpha * span));
  }
}

/** The Cox-Ingersoll-Ross process dX = α(b − X)dt + σ√X·dB, sampled from its exact law. Each value takes one uniform. */
export class CIRProcess extends MeanRevertingProcess {
  #quantiles: NoncentralQuantiles | undefined;

  /** Starts at `x0` ≥ 0, and is drawn towards `b` ≥ 0 at the speed `alpha` ≥ 0, with volatility `sigma` ≥ 0. */
  constructor(x0: number, alpha: number, b: number, sigma: number, stream: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    super();
    this.noise = Noise.of('stream', stream);
    this.setParams(x0, alpha, b, sigma);
  }

  /** @internal */
  protected override isSquareRoot(): boolean {
    return true;
  }

  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, u: Float64Array, from: number, to: number): void {
    const { alpha, b, sigma } = this;
    // A shape of 0 is the limit of small ones: the process can reach 0, and then stays there.
    const shape = sigma > 0 ? Math.max((2 * alpha * b) / sigma / sigma, Number.MIN_VALUE) : Infinity;
    if (this.#quantiles === undefined || this.#quantiles.shape !== shape) {
      this.#quantiles = new NoncentralQuantiles(shape);
    }
    const quantiles = this.#quantiles;
    quantiles.prepare(u, from, to);
    for (let k = from, x = path[from], dt = NaN, pull = NaN, share = NaN, scale = NaN; k < to; k++) {
      if (times[k + 1] - times[k] !== dt) {
        dt = times[k + 1] - times[k];
        pull = -expm1(-alpha * dt);
        share = exp(-alpha * dt);
        scale = pull < LEAST_PULL ? (sigma * sigma * dt) / 2 : (sigma * sigma * pull) / (2 * alpha);
      }
      const m = x * (share / scale);
      if (scale > 0 && shape + m < Infinity) {
        quantiles.m = m;
        quantiles.quantileInPlace(u, k);
        x = u[k] > 0 ? scale * u[k] : 0; // The scale may have overflowed.
      } else {
        x = x * share + b * pull; // The step, or its noise, is too small to count.
      }
      path[k + 1] = x;
    }
  }
}

/**
 * The Euler scheme for a {@link CIRProcess}, with full truncation. A step may end below 0. The path then shows 0, and
 * stays there until the drift has made up the shortfall, since to forget that would raise the mean.
 */
export class CIRProcessEuler extends MeanRevertingProcess {
  /** @internal */
  declare protected noise: NormalNoise;
  /** The latest value of the present path, before it was cut off at 0. */
  readonly #uncut = new Float64Array(1);

  /** Starts at `x0` ≥ 0, and is drawn towards `b` ≥ 0 at the speed `alpha` ≥ 0, with volatility `sigma` ≥ 0. */
  constructor(
    x0: number,
    alpha: number,
    b: number,
    sigma: number,
    stream: RandomStream | NormalGen,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super();
    this.noise = NormalNoise.of('stream', stream);
    this.setParams(x0, alpha, b, sigma);
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.noise.source;
  }

  /** @internal */
  protected override isSquareRoot(): boolean {
    return true;
  }

  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, z: Float64Array, from: number, to: number): void {
    const { alpha, b, sigma } = this;
    let x = from === 0 ? path[0] : this.#uncut[0];
    for (let k = from; k < to; k++) {
      const dt = times[k + 1] - times[k];
      x = x + alpha * (b - path[k]) * dt + sigma * Math.sqrt(path[k] * dt) * z[k];
      path[k + 1] = Math.max(0, x);
    }
    // `nextObservation(x, dt)` walks on arrays of its own, and must leave the present path alone.
    if (path === this.path) this.#uncut[0] = x;
  }
}
