// Prices: exponentials of other processes, which do all the drawing.
import { fillGrowth, log1p } from '../math/elementary.js';
import type { NormalGen } from '../random/generators.js';
import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkFinite, type NoOptions, outOfRange, refuseOptions, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { BrownianMotion } from './brownian.js';
import { checkNigParams, type InverseGaussianSource, NormalInverseGaussianProcess } from './normal-inverse-gaussian.js';
import { checkInstance, checkNotNegative } from './parameters.js';
import { type Batch, PathTable } from './paths-ahead.js';
import { StochasticProcess } from './stochastic-process.js';
import { checkVarianceGammaParams, VarianceGammaProcess } from './variance-gamma.js';

/** S(t) = s₀·exp(c(t − t₀) + X(t) − X(t₀)), for an inner process X and a constant c. It follows the order of X. */
export abstract class GeometricProcess extends StochasticProcess {
  /** The constant c. @internal */
  logGrowthRate = 0;

  /** Only the increments of X count, whatever their law. @internal */
  protected override followInner(): boolean {
    return true;
  }

  /** @internal */
  protected build(from: number, to: number): void {
    // A whole path may as well go in the order of time.
    const first = to - from === this.d ? 1 : this.order.index[from];
    fillGrowth(this, this.inner[0].pathLessOrigin(), this.path, first, first + to - from);
  }
}

/** Checks a drift and a volatility, and gives the drift μ − σ²/2 of the logarithm. */
export function logDrift(mu: number, sigma: number): number {
  return checkFinite('mu - sigma²/2', checkFinite('mu', mu) - 0.5 * checkNotNegative('sigma', sigma) * sigma);
}

/** dS = μS·dt + σS·dB, so that S(t) = s₀·exp((μ − σ²/2)(t − t₀) + σB(t − t₀)). */
export class GeometricBrownianMotion extends GeometricProcess {
  /** @internal */
  declare protected inner: readonly [BrownianMotion];
  #mu: number;
  #sigma: number;
  /** The latest batch of Brownian paths that was built ahead, and the prices on them. */
  #batchPriced: Batch | undefined;
  #prices: PathTable | undefined;

  /**
   * Starts at `s0`, with drift `mu` and volatility `sigma` ≥ 0. A stream gives sequential paths. A given Brownian
   * motion lends its way of building paths, its stream and any times that it has, and gets new parameters.
   */
  constructor(s0: number, mu: number, sigma: number, source: RandomStream | BrownianMotion, options?: NoOptions) {
    refuseOptions(options);
    super();
    logDrift(mu, sigma);
    [this.x0, this.#mu, this.#sigma] = [checkFinite('s0', s0), mu, sigma];
    this.standOn(source instanceof BrownianMotion ? source : new BrownianMotion(0, 0, 1, source));
  }

  /** Sets the initial value, the drift and the volatility. */
  setParams(s0: number, mu: number, sigma: number): void {
    logDrift(mu, sigma);
    [this.x0, this.#mu, this.#sigma] = [checkFinite('s0', s0), mu, sigma];
    this.changed(true);
  }

  /** The drift μ. */
  getMu(): number {
    return this.#mu;
  }

  /** The volatility σ. */
  getSigma(): number {
    return this.#sigma;
  }

  /** The Brownian motion ln(S/s₀). */
  getBrownianMotion(): BrownianMotion {
    return this.inner[0];
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.inner[0].getGen();
  }

  /** Without recursion, as in `BrownianMotion`. @internal */
  override setStream(stream: RandomStream): void {
    this.inner[0].setStream(checkStream('stream', stream));
  }

  /** @internal */
  protected override tookPathAhead(): boolean {
    if (!this.inner[0].continueBatch(this.#batchPriced) && !this.#startBatch()) return false;
    this.borrowPath(this.#prices!.paths[this.#batchPriced!.current]);
    return true;
  }

  #startBatch(): boolean {
    const stream = this.inner[0].streamAhead();
    if (stream === undefined || this.inner[0].overridesPaths()) return false;
    this.ready();
    const batch = (this.#batchPriced = this.inner[0].startBatch(stream));
    if (batch === undefined) return false;
    this.#prices = PathTable.ofSize(batch.table.size, this.#prices);
    // The whole table can pass for one curve, since its paths start alike and `logGrowthRate` is 0.
    fillGrowth(this, batch.table.values, this.#prices.values, 0, batch.end);
    return true;
  }

  /** @internal */
  protected override followInner(): boolean {
    const { mu, sigma } = this.inner[0];
    [this.#mu, this.#sigma] = [mu + 0.5 * sigma * sigma, sigma];
    return true;
  }

  /** @internal */
  protected override configureInner(): void {
    this.inner[0].setParams(0, logDrift(this.#mu, this.#sigma), this.#sigma);
  }
}

/**
 * S(t) = s₀·exp((r − ω)(t − t₀) + X(t) − X(t₀)), for a Lévy process X. With ω = ln E[exp(X(t₀ + 1) − X(t₀))], the price
 * discounted at the rate r is a martingale. A subclass passes X and ω to this constructor.
 */
export abstract class GeometricLevyProcess extends GeometricProcess {
  #muGeom: number;
  #omega: number;
  /** The inner process's `lawsSoFar` that ω was given for. */
  #lawOfOmega: number;

  /** Starts at `s0` and grows at the rate `muGeom`. `levyProcess` is X, and `omega` is the correction ω. */
  constructor(s0: number, muGeom: number, levyProcess: StochasticProcess, omega: number) {
    super();
    this.x0 = checkFinite('s0', s0);
    this.#muGeom = checkFinite('muGeom', muGeom);
    this.#omega = checkFinite('omega', omega);
    if (checkInstance('levyProcess', levyProcess, StochasticProcess).width() > 1) {
      throw wrongType('levyProcess', 'a process of one coordinate', levyProcess);
    }
    this.standOn(levyProcess);
    this.#lawOfOmega = levyProcess.lawsSoFar;
  }

  /** The risk-neutral correction ω. */
  getOmega(): number {
    return this.#lawOfOmega === this.inner[0].lawsSoFar ? this.#omega : this.omegaOfNewLaw();
  }

  /** Replaces the risk-neutral correction ω. */
  resetRiskNeutralCorrection(omega: number): void {
    this.#omega = checkFinite('omega', omega);
    this.#lawOfOmega = this.inner[0].lawsSoFar;
    this.changed();
  }

  /** The rate of growth r, usually the interest rate. */
  getMuGeom(): number {
    return this.#muGeom;
  }

  /** Sets the rate of growth r. */
  setMuGeom(muGeom: number): void {
    this.#muGeom = checkFinite('muGeom', muGeom);
    this.changed();
  }

  /** The inner process X. */
  getLevyProcess(): StochasticProcess {
    return this.inner[0];
  }

  /** ω, after the inner process was given other parameters. @internal */
  protected omegaOfNewLaw(): number {
    const remedy = 'after that, call resetRiskNeutralCorrection with the ω that suits them';
    throw failure('BITWALK_INVALID_STATE', `The inner process was given new parameters; ${remedy}`);
  }

  /** @internal */
  protected override prepare(): void {
    this.logGrowthRate = this.#muGeom - this.getOmega();
  }
}

/** Checks the parameters, and gives ω. */
function nigCorrection(alpha: number, beta: number, mu: number, delta: number): number {
  const gamma = checkNigParams(alpha, beta, mu, delta);
  if (Math.abs(beta + 1) > alpha) throw outOfRange('|beta + 1|', `at most alpha (${alpha})`, Math.abs(beta + 1));
  const shifted = Math.sqrt(alpha - (beta + 1)) * Math.sqrt(alpha + (beta + 1));
  return mu + (delta * (2 * beta + 1)) / (gamma + shifted);
}

/** A {@link GeometricLevyProcess} on a {@link NormalInverseGaussianProcess}. */
export class GeometricNormalInverseGaussianProcess extends GeometricLevyProcess {
  /**
   * The parameters after `muGeom` are those of the inner process, and |`beta` + 1| ≤ `alpha` keeps the mean finite.
   * A given inner process gets those parameters and keeps its streams.
   */
  constructor(
    s0: number,
    muGeom: number,
    alpha: number,
    beta: number,
    mu: number,
    delta: number,
    ...source: InverseGaussianSource | [unusedStream: RandomStream, process: NormalInverseGaussianProcess]
  ) {
    checkFinite('s0', s0);
    checkFinite('muGeom', muGeom);
    const omega = nigCorrection(alpha, beta, mu, delta);
    const given = source[1] instanceof NormalInverseGaussianProcess ? source[1] : undefined;
    given?.setParams(0, alpha, beta, mu, delta);
    const process =
      given ?? new NormalInverseGaussianProcess(0, alpha, beta, mu, delta, ...(source as InverseGaussianSource));
    super(s0, muGeom, process, omega);
  }

  /** @internal */
  protected override omegaOfNewLaw(): number {
    const process = this.inner[0] as NormalInverseGaussianProcess;
    return nigCorrection(process.getAlpha(), process.getBeta(), process.getMu(), process.getDelta());
  }
}

/** Checks the parameters, and gives ω = ln(1 − θν − σ²ν/2)/ν. */
function varianceGammaCorrection(theta: number, sigma: number, nu: number): number {
  checkVarianceGammaParams(theta, sigma, nu);
  const growth = nu * (theta + 0.5 * sigma * sigma);
  if (growth < 1) return log1p(-growth) / nu;
  throw outOfRange('nu·(theta + sigma²/2)', 'below 1, or the price has no finite mean', growth);
}

/**
 * S(t) = s₀·exp((μ + ω)(t − t₀) + X(t) − X(t₀)), for a {@link VarianceGammaProcess} X. The correction
 * ω = ln(1 − θν − σ²ν/2)/ν makes the price discounted at the rate μ a martingale.
 */
export class GeometricVarianceGammaProcess extends GeometricProcess {
  /** @internal */
  declare protected inner: readonly [VarianceGammaProcess];
  #mu = NaN;

  /** Starts at `s0` and grows at the rate `mu`, on a new sequential variance gamma process. */
  constructor(s0: number, theta: number, sigma: number, nu: number, mu: number, stream: RandomStream);
  /** Starts at `s0` and grows at the rate `mu`, on the given process. */
  constructor(s0: number, mu: number, process: VarianceGammaProcess);
  constructor(s0: number, ...args: unknown[]) {
    super();
    const [theta, sigma, nu, mu, stream, options] = args as [number, number, number, number, RandomStream, NoOptions?];
    refuseOptions(options);
    const isGiven = args.length <= 2;
    const process = isGiven
      ? checkInstance('process', args[1], VarianceGammaProcess)
      : new VarianceGammaProcess(0, theta, sigma, nu, stream);
    varianceGammaCorrection(process.getTheta(), process.getSigma(), process.getNu());
    [this.x0, this.#mu] = [checkFinite('s0', s0), checkFinite('mu', isGiven ? args[0] : mu)];
    this.standOn(process);
  }

  /** Sets the initial value, the parameters of the inner process and the rate of growth. */
  setParams(s0: number, theta: number, sigma: number, nu: number, mu: number): void {
    varianceGammaCorrection(theta, sigma, nu);
    [this.x0, this.#mu] = [checkFinite('s0', s0), checkFinite('mu', mu)];
    this.inner[0].setParams(this.inner[0].getX0(), theta, sigma, nu);
    this.changed();
  }

  /** The drift θ of the inner process. */
  getTheta(): number {
    return this.inner[0].getTheta();
  }

  /** The volatility σ of the inner process. */
  getSigma(): number {
    return this.inner[0].getSigma();
  }

  /** The variance rate ν of the inner process. */
  getNu(): number {
    return this.inner[0].getNu();
  }

  /** The rate of growth μ, usually the interest rate. */
  getMu(): number {
    return this.#mu;
  }

  /** The correction ω. */
  getOmega(): number {
    return varianceGammaCorrection(this.getTheta(), this.getSigma(), this.getNu());
  }

  /** The inner process X. */
  getVarianceGammaProcess(): VarianceGammaProcess {
    return this.inner[0];
  }

  /** @internal */
  protected override prepare(): void {
    this.logGrowthRate = this.#mu + this.getOmega();
  }
}
