import { drawUniforms } from '../random/generators.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkFinite, type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { BrownianMotion, BrownianMotionPCAEqualSteps } from './brownian.js';
import {
  checkGammaRates,
  GammaProcess,
  GammaProcessPCA,
  GammaProcessPCABridge,
  GammaProcessPCASymmetricalBridge,
} from './gamma.js';
import { takeEvery } from './noise.js';
import { checkInstance, checkNotNegative } from './parameters.js';
import { placesOfProducts, takePlaces } from './principal-components.js';
import { StochasticProcess } from './stochastic-process.js';

/** The mean rates of the two gamma processes whose difference is a variance gamma process. */
function meanRates(theta: number, sigma: number, nu: number): [up: number, down: number] {
  const product = (sigma * sigma) / (2 * nu);
  const larger = (Math.sqrt(theta * theta + 4 * product) + Math.abs(theta)) / 2;
  if (theta === 0) return [larger, larger];
  return theta > 0 ? [larger, product / larger] : [product / larger, larger];
}

/** Checks the parameters that shape the law. */
export function checkVarianceGammaParams(theta: number, sigma: number, nu: number): void {
  checkFinite('theta', theta);
  checkNotNegative('sigma', sigma);
  checkGammaRates(1, nu);
  // Without σ, a part that moves against θ stands still.
  const fits = (rate: number): boolean =>
    (sigma === 0 && rate === 0) || (nu * rate * rate > 0 && nu * rate * rate < Infinity);
  if (meanRates(theta, sigma, nu).every(fits)) return;
  throw failure('BITWALK_OUT_OF_RANGE', `theta (${theta}), sigma (${sigma}) and nu (${nu}) are too far apart in size`);
}

type Pair = readonly [first: GammaProcess, second: BrownianMotion | GammaProcess];

/**
 * X(t) = s₀ + θG + σB(G), where G is the rise since t₀ of a gamma process of mean rate 1 and variance rate ν. A path
 * takes d uniforms for that clock, and then d for the Brownian motion; in `generatePath(uniforms)` they alternate.
 */
export class VarianceGammaProcess extends StochasticProcess {
  /** @internal */
  declare protected inner: Pair;
  /** @internal */
  protected theta = NaN;
  /** @internal */
  protected sigma = NaN;
  /** @internal */
  protected nu = NaN;
  #drawn = new Float64Array(0);
  #share = new Float64Array(0);

  /** Starts at `s0`, with drift `theta`, volatility `sigma` ≥ 0 and variance rate `nu > 0`, one step after another. */
  constructor(s0: number, theta: number, sigma: number, nu: number, stream: RandomStream);
  /** Takes θ and σ from `brownian` and ν from `clock`. Each keeps its stream and its way of building paths. */
  constructor(s0: number, brownian: BrownianMotion, clock: GammaProcess);
  /** @internal */
  constructor(s0: number, theta: number, sigma: number, nu: number, first: GammaProcess, second: GammaProcess);
  constructor(s0: number, ...args: unknown[]) {
    super();
    if (args.length <= 2) {
      const brownian = checkInstance('brownian', args[0], BrownianMotion);
      const clock = checkInstance('clock', args[1], GammaProcess);
      if (brownian instanceof BrownianMotionPCAEqualSteps) {
        throw failure(
          'BITWALK_UNSUPPORTED',
          'brownian must accept the unequal steps of a clock; use BrownianMotionPCA',
        );
      }
      this.inner = [clock, brownian];
      this.setParams(s0, brownian.getMu(), brownian.getSigma(), clock.getNu());
    } else {
      const [theta, sigma, nu, stream, options] = args as [number, number, number, RandomStream, NoOptions?];
      if (!this.isDifference()) refuseOptions(options);
      this.inner = this.isDifference()
        ? (args.slice(3) as unknown as Pair)
        : [new GammaProcess(0, 1, 1, stream), new BrownianMotion(0, 0, 1, stream)];
      this.setParams(s0, theta, sigma, nu);
    }
  }

  /** Sets the initial value, the drift, the volatility and the variance rate. */
  setParams(s0: number, theta: number, sigma: number, nu: number): void {
    checkFinite('s0', s0);
    checkVarianceGammaParams(theta, sigma, nu);
    [this.x0, this.theta, this.sigma, this.nu] = [s0, theta, sigma, nu];
    this.changed(true);
  }

  /** The drift θ. */
  getTheta(): number {
    return this.theta;
  }

  /** The volatility σ. */
  getSigma(): number {
    return this.sigma;
  }

  /** The variance rate ν of the clock. */
  getNu(): number {
    return this.nu;
  }

  /** The clock. A difference of gamma processes has none. */
  getGammaProcess(): GammaProcess {
    if (this.isDifference()) throw this.lacks('clock; use getGpos and getGneg');
    return this.inner[0];
  }

  /** The Brownian motion, which is observed at the clock's values. A difference of gamma processes has none. */
  getBrownianMotion(): BrownianMotion {
    if (this.isDifference()) throw this.lacks('Brownian motion; use getGpos and getGneg');
    return this.inner[1] as BrownianMotion;
  }

  /** The stream of the Brownian motion, or of both parts of a difference. */
  override getStream(): RandomStream {
    return this.inner[1].getStream();
  }

  /** @internal */
  protected isDifference(): boolean {
    return false;
  }

  /** @internal */
  override uniformsWanted(): { arrays: number; count: number; exactly: boolean } {
    return { arrays: 1, count: 2 * this.d, exactly: true };
  }

  /** The two parts of a difference fit only together, and a clock only at the mean rate 1. @internal */
  protected override followInner(): boolean {
    const [clock, brownian] = this.inner;
    if (!(brownian instanceof BrownianMotion) || clock.getMu() !== 1) return false;
    [this.x0, this.theta, this.sigma, this.nu] = [
      brownian.getX0(),
      brownian.getMu(),
      brownian.getSigma(),
      clock.getNu(),
    ];
    return true;
  }

  /** @internal */
  protected override configureInner(): void {
    const start = this.times.at(0) ?? 0;
    this.inner[0].runAsClock(start, 1, this.nu);
    this.inner[1].setParams(this.x0, this.theta, this.sigma);
    // Single observations then fill in the clock's rises, one after another.
    if (this.d > 0)
      this.inner[1].followClock(
        this.times.map((time) => time - start),
        start,
      );
  }

  /** @internal */
  protected override drawPath(): void {
    this.inner[0].runForOuter();
    this.runSecond();
  }

  /** Draws all the uniforms of a path from one stream, and then treats them as given. @internal */
  protected drawTogether(): void {
    if (this.#drawn.length !== 2 * this.d) this.#drawn = new Float64Array(2 * this.d);
    drawUniforms(this.getStream(), this.#drawn, 0, 2 * this.d);
    this.loadPath(this.#drawn);
  }

  /** Picks the uniforms of the first (0) or second (1) inner process. @internal */
  protected deal(uniforms: Float64Array, which: number, out: Float64Array): void {
    takeEvery(uniforms, which, 2, out);
  }

  /** @internal */
  protected override loadPath(uniforms: Float64Array): void {
    if (this.#share.length !== this.d) this.#share = new Float64Array(this.d);
    this.deal(uniforms, 0, this.#share);
    this.inner[0].runForOuter(this.#share);
    this.deal(uniforms, 1, this.#share);
    this.runSecond(this.#share);
  }

  /** @internal */
  protected override drawStep(k: number): void {
    const first = this.inner[0];
    const second = this.inner[1];
    const isSameOrder = this.d === 1 ? second.construction() !== 'pca' : first.construction() === second.construction();
    if (!isSameOrder) throw this.lacks('single observations while its two inner processes go in different orders');
    first.stepForOuter();
    second.stepForOuter(this.isDifference() ? undefined : first.pathLessOrigin()[this.order.index[k]]);
  }

  /** @internal */
  protected build(from: number, to: number): void {
    const { path } = this;
    const { index } = this.order;
    const values = this.inner[1].path;
    for (let k = from; k < to; k++) path[index[k]] = values[index[k]];
  }

  private runSecond(uniforms?: Float64Array): void {
    if (!this.isDifference()) this.inner[1].followClock(this.inner[0].pathLessOrigin(), this.times[0]);
    this.inner[1].runForOuter(uniforms);
  }
}

/** A {@link VarianceGammaProcess} whose uniforms alternate between the clock and the Brownian motion. */
export class VarianceGammaProcessAlternate extends VarianceGammaProcess {
  /** @internal */
  override collectStreams(streams: RandomStream[]): RandomStream[] {
    return this.inner[1].collectStreams(streams);
  }

  /** @internal */
  protected override drawPath(): void {
    this.drawTogether();
  }
}

/** Two new gamma processes on a stream, or two given ones. */
function twoGammas<T>(
  Class: new (s0: number, mu: number, nu: number, stream: RandomStream) => T,
  source: unknown[],
): [T, T] {
  if (source.length < 2)
    return [new Class(0, 1, 1, source[0] as RandomStream), new Class(0, 1, 1, source[0] as RandomStream)];
  refuseOptions(source[2] as NoOptions);
  if (source[0] === source[1]) throw failure('BITWALK_INVALID_TYPE', 'gpos and gneg must be two different processes');
  return [checkInstance('gpos', source[0], Class), checkInstance('gneg', source[1], Class)];
}

/** The law of a {@link VarianceGammaProcess}, as X = s₀ + G⁺ − G⁻ for two independent gamma processes. */
export class VarianceGammaProcessDiff extends VarianceGammaProcess {
  /** @internal */
  declare protected inner: readonly [GammaProcess, GammaProcess];

  /**
   * Builds both parts one step after another from `stream`, or uses the given processes. Those get their parameters
   * from these, and `gneg` is switched to the stream of `gpos`.
   */
  constructor(
    s0: number,
    theta: number,
    sigma: number,
    nu: number,
    ...source: [stream: RandomStream] | [gpos: GammaProcess, gneg: GammaProcess]
  ) {
    super(s0, theta, sigma, nu, ...twoGammas(GammaProcess, source));
    this.inner[1].setStream(this.inner[0].getStream());
  }

  /** The part G⁺ that is added. */
  getGpos(): GammaProcess {
    return this.inner[0];
  }

  /** The part G⁻ that is subtracted. */
  getGneg(): GammaProcess {
    return this.inner[1];
  }

  /** @internal */
  protected override isDifference(): boolean {
    return true;
  }

  /** @internal */
  protected override configureInner(): void {
    meanRates(this.theta, this.sigma, this.nu).forEach((rate, which) => {
      this.inner[which].runAsClock(this.times.at(0) ?? 0, rate, this.nu * rate * rate);
    });
  }

  /** @internal */
  protected override build(from: number, to: number): void {
    const { path, x0 } = this;
    const { index } = this.order;
    const up = this.inner[0].pathLessOrigin();
    const down = this.inner[1].pathLessOrigin();
    for (let k = from; k < to; k++) path[index[k]] = x0 + (up[index[k]] - down[index[k]]);
  }
}

/**
 * A {@link VarianceGammaProcessDiff} on two {@link GammaProcessPCA}. The uniforms go to the principal components of both
 * in the order of their variances.
 */
export class VarianceGammaProcessDiffPCA extends VarianceGammaProcessDiff {
  /** @internal */
  declare protected inner: readonly [GammaProcessPCA, GammaProcessPCA];
  #places: Int32Array = new Int32Array(0);

  /** As for a {@link VarianceGammaProcessDiff}. */
  constructor(
    s0: number,
    theta: number,
    sigma: number,
    nu: number,
    ...source: [stream: RandomStream] | [gpos: GammaProcessPCA, gneg: GammaProcessPCA]
  ) {
    super(s0, theta, sigma, nu, ...twoGammas(GammaProcessPCA, source));
  }

  /** @internal */
  protected override prepare(): void {
    const variances = this.inner.map((process) => process.getNu());
    this.#places = placesOfProducts(this.inner[0].getBMPCA().standardEigenvalues(), variances);
  }

  /** @internal */
  protected override drawPath(): void {
    this.drawTogether();
  }

  /** @internal */
  protected override deal(uniforms: Float64Array, which: number, out: Float64Array): void {
    takePlaces(uniforms, this.#places, which * this.d, out);
  }
}

/** A {@link VarianceGammaProcessDiffPCA} on two {@link GammaProcessPCABridge}. */
export class VarianceGammaProcessDiffPCABridge extends VarianceGammaProcessDiffPCA {
  /** As for a {@link VarianceGammaProcess}. */
  constructor(s0: number, theta: number, sigma: number, nu: number, stream: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    super(s0, theta, sigma, nu, ...twoGammas(GammaProcessPCABridge, [stream]));
  }
}

/** A {@link VarianceGammaProcessDiffPCA} on two {@link GammaProcessPCASymmetricalBridge}. */
export class VarianceGammaProcessDiffPCASymmetricalBridge extends VarianceGammaProcessDiffPCA {
  /** As for a {@link VarianceGammaProcess}. */
  constructor(s0: number, theta: number, sigma: number, nu: number, stream: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    super(s0, theta, sigma, nu, ...twoGammas(GammaProcessPCASymmetricalBridge, [stream]));
  }
}
