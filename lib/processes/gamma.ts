import { shareOfOdds } from '../math/beta.js';
import { BetaGen, type BetaSymmetricalGen, GammaGen } from '../random/generators.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkFinite, checkPositive, type NoOptions, refuseOptions } from '../support/checks.js';
import { BrownianMotionPCA } from './brownian.js';
import { Noise } from './noise.js';
import { checkInstance } from './parameters.js';
import { uniformsOfPath } from './principal-components.js';
import { type StepLaw, StepQuantiles } from './step-quantiles.js';
import { StochasticProcess } from './stochastic-process.js';
import { checkHalvable, type Construction, makeOrder, type Order } from './time-grid.js';

/** Checks the mean rate and the variance rate of a gamma process. */
export function checkGammaRates(mu: number, nu: number): void {
  checkPositive('nu / mu', checkPositive('nu', nu) / checkPositive('mu', mu));
  checkPositive('mu² / nu', mu / (nu / mu));
}

interface Rates {
  readonly mu: number;
  readonly nu: number;
  /** The scale of an increment, and its shape for each unit of time. */
  readonly scale: number;
  readonly shapeRate: number;
}

function ratesOf(mu: number, nu: number): Rates {
  const scale = mu > 0 ? nu / mu : 0;
  return { mu, nu, scale, shapeRate: mu > 0 ? mu / scale : 0 };
}

/**
 * A process that never decreases, whose increments over a time t are independent gamma variates of mean μt and variance
 * νt. It is generated one step after another, and each value takes one uniform.
 */
export class GammaProcess extends StochasticProcess {
  /** @internal */
  declare protected noise: Noise;
  /** In an object of their own, because V8 copies a number to the heap when it reads a field shared by many classes. */
  #rates = ratesOf(NaN, NaN);
  #isClock = false;
  readonly #quantiles = new StepQuantiles((step) => this.lawOf(step));

  /** Starts at `s0`, with mean rate `mu > 0` and variance rate `nu > 0`. Of a generator, only the stream is used. */
  constructor(s0: number, mu: number, nu: number, stream: RandomStream | GammaGen, options?: NoOptions) {
    refuseOptions(options);
    super();
    this.noise = stream instanceof GammaGen ? new Noise(stream) : Noise.of('stream', stream);
    this.setParams(s0, mu, nu);
  }

  /** Sets the initial value, the mean rate and the variance rate. */
  setParams(s0: number, mu: number, nu: number): void {
    checkFinite('s0', s0);
    checkGammaRates(mu, nu);
    this.x0 = s0;
    this.#rates = ratesOf(mu, nu);
    this.#isClock = false;
    this.changed(true);
  }

  /** Becomes a part of a variance gamma process, which has checked the rates. With rates of 0 it stands still. @internal */
  runAsClock(start: number, mu: number, nu: number): void {
    this.x0 = start;
    this.#rates = ratesOf(mu, nu);
    this.#isClock = true;
    this.changed(true);
  }

  /** The mean rate μ. */
  getMu(): number {
    return this.#rates.mu;
  }

  /** The variance rate ν. */
  getNu(): number {
    return this.#rates.nu;
  }

  /** @internal */
  protected override clockStart(): number {
    return this.#isClock ? this.x0 : 0;
  }

  /** The order in which the increments are drawn. @internal */
  protected samplingOrder(): Order {
    return this.order;
  }

  /** @internal */
  protected override prepare(): void {
    this.#quantiles.plan(this.d);
  }

  /** @internal */
  protected build(from: number, to: number): void {
    const path = this.pathLessOrigin();
    const { index, left, right } = this.samplingOrder();
    const variates = this.noise.values;
    const { scale } = this.#rates;
    this.#quantiles.apply(variates, from, to, !this.retimed);
    for (let k = from; k < to; k++) {
      const low = path[left[k]];
      const high = path[right[k]];
      path[index[k]] =
        right[k] === 0 ? low + scale * variates[k] : Math.min(high, low + (high - low) * shareOfOdds(variates[k]));
    }
  }

  private lawOf(step: number): StepLaw {
    const { times } = this;
    const { index, left, right } = this.samplingOrder();
    const { shapeRate } = this.#rates;
    const shape = (l: number, r: number): number => Math.min(shapeRate * (times[r] - times[l]), Number.MAX_VALUE);
    const before = shape(left[step], index[step]);
    return right[step] === 0 ? ['gamma', before, 0] : ['betaOdds', before, shape(index[step], right[step])];
  }
}

/** A {@link GammaProcess} that fixes its end first, and then splits each increment by a beta variate. */
export class GammaProcessBridge extends GammaProcess {
  readonly #betaGen: BetaGen | undefined;

  /** As for a {@link GammaProcess}. A given `betaGen` is only switched to the same stream. */
  constructor(
    s0: number,
    mu: number,
    nu: number,
    stream: RandomStream | GammaGen,
    betaGen?: BetaGen,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super(s0, mu, nu, stream);
    this.#betaGen = betaGen === undefined ? undefined : checkInstance('betaGen', betaGen, BetaGen);
    this.#betaGen?.setStream(this.getStream());
  }

  /** Replaces the stream, in a given `betaGen` too. */
  override setStream(stream: RandomStream): void {
    super.setStream(stream);
    this.#betaGen?.setStream(stream);
  }

  /** @internal */
  override construction(): Construction {
    return 'bridge';
  }
}

/** A {@link GammaProcessBridge} that accepts only a power of two of equal steps. Its values and speed are the same. */
export class GammaProcessSymmetricalBridge extends GammaProcessBridge {
  /** As for a {@link GammaProcessBridge}. */
  constructor(
    s0: number,
    mu: number,
    nu: number,
    stream: RandomStream | GammaGen,
    betaGen?: BetaSymmetricalGen,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super(s0, mu, nu, stream, betaGen);
  }

  /** @internal */
  override checkTimes(times: Float64Array): void {
    checkHalvable(times, 'GammaProcessBridge');
  }
}

/** A {@link GammaProcess} whose uniforms come from the increments of a {@link BrownianMotionPCA}. */
export class GammaProcessPCA extends GammaProcess {
  /** @internal */
  declare protected inner: readonly [BrownianMotionPCA] | readonly [];

  /** As for a {@link GammaProcess}. */
  constructor(s0: number, mu: number, nu: number, stream: RandomStream | GammaGen, options?: NoOptions) {
    refuseOptions(options);
    super(s0, mu, nu, stream);
    this.standOn(new BrownianMotionPCA(0, 0, 1, this.getStream()));
  }

  /** The Brownian motion behind the path. Its volatility is √ν. */
  getBMPCA(): BrownianMotionPCA {
    return this.inner[0] as BrownianMotionPCA;
  }

  /** @internal */
  protected override configureInner(): void {
    this.inner[0]?.setParams(0, 0, Math.sqrt(this.getNu()));
  }

  /** @internal */
  protected override drawPath(): void {
    this.loadPath();
  }

  /** @internal */
  protected override loadPath(uniforms?: Float64Array): void {
    this.getBMPCA().runForOuter(uniforms);
    uniformsOfPath(this.getBMPCA(), this.samplingOrder(), this.noise.values);
  }
}

/** A {@link GammaProcessBridge} whose uniforms come from the bridge steps of a {@link BrownianMotionPCA}. */
export class GammaProcessPCABridge extends GammaProcessPCA {
  #bridge: Order | undefined;

  /** @internal */
  protected override samplingOrder(): Order {
    if (this.#bridge?.index.length !== this.d) this.#bridge = makeOrder('bridge', this.d);
    return this.#bridge;
  }
}

/** A {@link GammaProcessPCABridge} that accepts only a power of two of equal steps. */
export class GammaProcessPCASymmetricalBridge extends GammaProcessPCABridge {
  /** @internal */
  override checkTimes(times: Float64Array): void {
    checkHalvable(times, 'GammaProcessPCABridge');
  }
}
