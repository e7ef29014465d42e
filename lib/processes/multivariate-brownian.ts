import { exp } from '../math/elementary.js';
import { choleskyFactor, type Eigenpairs, symmetricEigenpairs } from '../math/linear-algebra.js';
import type { NormalGen } from '../random/generators.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkArrayLike, checkInteger, type NoOptions, outOfRange, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate, checkMemory } from '../support/memory.js';
import { logDrift } from './geometric.js';
import { MultivariateStochasticProcess } from './multivariate-process.js';
import { NormalNoise } from './noise.js';
import { checkInstance, checkNotNegative } from './parameters.js';
import { placesOfProducts, PrincipalComponents, takePlaces } from './principal-components.js';
import { type Construction, readNumbers } from './time-grid.js';

/** How far rounding may take a computed correlation matrix from symmetry, a unit diagonal or semidefiniteness. */
const CORRELATION_TOLERANCE = 1e-10;

/** A checked copy of the first c rows and columns, row after row. */
function readCorrelations(corrZ: ArrayLike<ArrayLike<number>>, c: number): Float64Array {
  checkArrayLike('corrZ', corrZ);
  if (corrZ.length < c) throw outOfRange('the length of corrZ', `at least ${c}`, corrZ.length);
  const matrix = allocate(Float64Array, c * c, 'The correlation matrix');
  for (let i = 0; i < c; i++) {
    matrix.set(readNumbers(`corrZ[${i}]`, corrZ[i], c), i * c);
    for (let k = 0; k <= i; k++) {
      const value = matrix[i * c + k];
      const mirror = k === i ? 1 : matrix[k * c + i];
      if (Math.abs(value - mirror) > CORRELATION_TOLERANCE) {
        throw outOfRange(`corrZ[${i}][${k}]`, k === i ? '1' : `equal to corrZ[${k}][${i}] (${mirror})`, value);
      }
      if (Math.abs(value) > 1 + CORRELATION_TOLERANCE) throw outOfRange(`corrZ[${i}][${k}]`, 'from -1 to 1', value);
      matrix[k * c + i] = value;
    }
  }
  return matrix;
}

function readVectors(c: number, x0: unknown, mu: unknown, sigma: unknown): Float64Array[] {
  checkInteger('c', c, 1);
  return [readNumbers('x0', x0, c), readNumbers('mu', mu, c), readNumbers('sigma', sigma, c, checkNotNegative)];
}

/**
 * c correlated Brownian motions Xᵢ(t) = x₀ᵢ + μᵢ(t − t₀) + σᵢBᵢ(t − t₀), generated one step after another. Each step
 * takes c normals, and mixes them by the Cholesky factor of the correlations.
 */
export class MultivariateBrownianMotion extends MultivariateStochasticProcess {
  /** @internal */
  declare protected noise: NormalNoise;
  /** @internal */
  protected mu: Float64Array = this.start;
  /** @internal */
  sigma: Float64Array = this.start;
  /** @internal */
  protected correlations: Float64Array = this.start;
  /** The Cholesky factor of the correlations. Principal components do without it. @internal */
  protected factor: Float64Array = this.start;

  /** Takes c initial values, drifts and volatilities of at least 0, and a positive definite correlation matrix `corrZ`. */
  constructor(
    c: number,
    x0: ArrayLike<number>,
    mu: ArrayLike<number>,
    sigma: ArrayLike<number>,
    corrZ: ArrayLike<ArrayLike<number>>,
    stream: RandomStream | NormalGen,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super();
    this.noise = NormalNoise.of('stream', stream);
    this.setParams(c, x0, mu, sigma, corrZ);
  }

  /** Sets the number of coordinates and all the parameters. */
  setParams(
    c: number,
    x0: ArrayLike<number>,
    mu: ArrayLike<number>,
    sigma: ArrayLike<number>,
    corrZ: ArrayLike<ArrayLike<number>>,
  ): void;
  /** Sets the initial values, the drifts and the volatilities, and keeps the correlations. */
  setParams(x0: ArrayLike<number>, mu: ArrayLike<number>, sigma: ArrayLike<number>): void;
  setParams(...args: unknown[]): void {
    const keepsCorrelations = args.length <= 3;
    const [c, x0, mu, sigma, corrZ] = keepsCorrelations ? [this.width(), ...args] : args;
    const vectors = readVectors(c as number, x0, mu, sigma);
    if (!keepsCorrelations) {
      checkMemory(8 * this.times.length * (c as number), `A path of ${this.d} steps`);
      const correlations = readCorrelations(corrZ as number[][], c as number);
      this.factor = this.factorOf(correlations, c as number);
      this.correlations = correlations;
    }
    [this.start, this.mu, this.sigma] = vectors;
    this.changed(true);
  }

  /** A copy of the drifts. */
  getMu(): Float64Array {
    return this.mu.slice();
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.noise.source;
  }

  /** @internal */
  protected build(from: number, to: number): void {
    this.walk(this.times, this.path, this.noise.values, from, to);
  }

  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, z: Float64Array, from: number, to: number): void {
    const { mu, sigma } = this;
    const c = mu.length;
    this.correlate(z, from, to);
    for (let k = from; k < to; k++) {
      const dt = times[k + 1] - times[k];
      const root = Math.sqrt(dt);
      for (let i = 0, at = k * c; i < c; i++, at++) path[at + c] = path[at] + (mu[i] * dt + sigma[i] * root * z[at]);
    }
  }

  /** Gives the independent normals of steps `from` to `to` − 1 their correlations, in place. @internal */
  protected correlate(z: Float64Array, from: number, to: number): void {
    const { factor } = this;
    const c = this.mu.length;
    for (let at = from * c; at < to * c; at += c) {
      for (let i = c - 1; i > 0; i--) {
        let sum = 0;
        for (let k = 0; k <= i; k++) sum += factor[i * c + k] * z[at + k];
        z[at + i] = sum;
      }
    }
  }

  private factorOf(correlations: Float64Array, c: number): Float64Array {
    const factor = choleskyFactor(correlations, c);
    if (factor) return factor;
    const isPca = this.construction() === 'pca';
    const least = (): number => symmetricEigenpairs(c, (i, k) => correlations[i * c + k]).values[c - 1];
    if (isPca && least() >= -CORRELATION_TOLERANCE) return new Float64Array(0);
    const wanted = isPca ? 'positive semidefinite' : 'positive definite (the PCA classes also accept a singular one)';
    throw failure('BITWALK_OUT_OF_RANGE', `The correlation matrix corrZ must be ${wanted}`);
  }
}

/** A {@link MultivariateBrownianMotion} that fixes its end first, and then halves the gaps. */
export class MultivariateBrownianMotionBridge extends MultivariateBrownianMotion {
  /** @internal */
  override construction(): Construction {
    return 'bridge';
  }

  /** @internal */
  protected override build(): void {
    const { times, path, mu, sigma, d } = this;
    const { index, left, right } = this.order;
    const z = this.noise.values;
    const c = mu.length;
    this.correlate(z, 0, d);
    const span = times[d] - times[0];
    for (let i = 0; i < c; i++) path[d * c + i] = path[i] + (mu[i] * span + sigma[i] * Math.sqrt(span) * z[i]);
    for (let k = 1; k < d; k++) {
      const m = index[k];
      const l = left[k];
      const r = right[k];
      const w = times[r] > times[l] ? (times[m] - times[l]) / (times[r] - times[l]) : 0;
      const root = Math.sqrt(w * (times[r] - times[m]));
      for (let i = 0; i < c; i++) {
        path[m * c + i] = path[l * c + i] + w * (path[r * c + i] - path[l * c + i]) + sigma[i] * root * z[k * c + i];
      }
    }
  }
}

interface Decomposition {
  acrossCoordinates: Eigenpairs;
  places: Int32Array;
  normals: Float64Array;
  standardPath: Float64Array;
}

/**
 * A {@link MultivariateBrownianMotion} from the principal components of all its c·d values, the largest first. They are
 * products of components in time and across coordinates. The correlation matrix may be singular.
 */
export class MultivariateBrownianMotionPCA extends MultivariateBrownianMotion {
  readonly #inTime = new PrincipalComponents();
  #decomposition: Decomposition | undefined;

  /** @internal */
  override construction(): Construction {
    return 'pca';
  }

  /** @internal */
  protected override prepare(): void {
    const { correlations, sigma, d } = this;
    const c = sigma.length;
    this.#inTime.setTimes(this.times);
    const { values, vectors } = symmetricEigenpairs(c, (i, k) => correlations[i * c + k] * (sigma[i] * sigma[k]));
    const acrossCoordinates = { values: values.map((value) => Math.max(value, 0)), vectors };
    const places = placesOfProducts(this.#inTime.eigenvalues(), acrossCoordinates.values);
    const [normals, standardPath] = [new Float64Array(d), new Float64Array(d + 1)];
    this.#decomposition = { acrossCoordinates, places, normals, standardPath };
  }

  /** @internal */
  protected override build(): void {
    const { times, path, mu, d } = this;
    const { acrossCoordinates, places, normals, standardPath } = this.#decomposition as Decomposition;
    const c = mu.length;
    for (let j = 1; j <= d; j++) for (let i = 0; i < c; i++) path[j * c + i] = path[i] + mu[i] * (times[j] - times[0]);
    for (let component = 0; component < c; component++) {
      takePlaces(this.noise.values, places, component * d, normals);
      this.#inTime.synthesize(normals, standardPath);
      for (let i = 0; i < c; i++) {
        const loading = Math.sqrt(acrossCoordinates.values[component]) * acrossCoordinates.vectors[component * c + i];
        for (let j = 1; j <= d; j++) path[j * c + i] += loading * standardPath[j];
      }
    }
  }
}

/**
 * The paths of a {@link MultivariateBrownianMotionPCA}, whose components SSJ reaches through a matrix of order c·d.
 * As there, `nextObservationVector` takes the sequential steps of a {@link MultivariateBrownianMotion}.
 */
export class MultivariateBrownianMotionPCABigSigma extends MultivariateBrownianMotionPCA {
  /** Sequential steps need the Cholesky factor, which singular correlations lack. @internal */
  protected override hasSteps(): boolean {
    return this.factor.length > 0;
  }

  /** @internal */
  protected override buildStep(k: number): void {
    this.walk(this.times, this.path, this.noise.values, k, k + 1);
  }
}

/** c correlated geometric Brownian motions Sᵢ(t) = x₀ᵢ·exp((μᵢ − σᵢ²/2)(t − t₀) + σᵢBᵢ(t − t₀)). */
export class MultivariateGeometricBrownianMotion extends MultivariateStochasticProcess {
  /** @internal */
  declare protected inner: readonly [MultivariateBrownianMotion];
  #logDrifts = this.start;
  #sigma = this.start;

  /**
   * `brownian` lends its correlations, its way of building paths, its stream and any times that it has, and gets new
   * drifts and volatilities.
   */
  constructor(
    c: number,
    x0: ArrayLike<number>,
    mu: ArrayLike<number>,
    sigma: ArrayLike<number>,
    brownian: MultivariateBrownianMotion,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super();
    this.inner = [checkInstance('brownian', brownian, MultivariateBrownianMotion)];
    this.setParams(c, x0, mu, sigma);
    this.standOn(brownian);
  }

  /** Sets the initial values, the drifts and the volatilities. `c` must be the dimension of the Brownian motion. */
  setParams(c: number, x0: ArrayLike<number>, mu: ArrayLike<number>, sigma: ArrayLike<number>): void {
    const width = this.inner[0].width();
    if (c !== width) throw outOfRange('c', `the dimension of the Brownian motion (${width})`, c);
    const [start, drifts, volatilities] = readVectors(c, x0, mu, sigma);
    this.#logDrifts = drifts.map((drift, i) => logDrift(drift, volatilities[i]));
    [this.start, this.#sigma] = [start, volatilities];
    this.changed(true);
  }

  /** The Brownian motion of the logarithms. */
  getBrownianMotion(): MultivariateBrownianMotion {
    return this.inner[0];
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.inner[0].getGen();
  }

  /** @internal */
  override ready(): void {
    if (this.inner[0].width() !== this.width()) {
      throw failure('BITWALK_INVALID_STATE', 'The Brownian motion has changed its dimension; call setParams');
    }
    super.ready();
  }

  /** @internal */
  protected override followInner(): boolean {
    if (this.inner[0].width() !== this.width()) return false;
    [this.#logDrifts, this.#sigma] = [this.inner[0].getMu(), this.inner[0].sigma];
    return true;
  }

  /** @internal */
  protected override configureInner(): void {
    this.inner[0].setParams(new Float64Array(this.width()), this.#logDrifts, this.#sigma);
  }

  /** @internal */
  protected build(): void {
    const { path, start } = this;
    const exponent = this.inner[0].path;
    for (let at = start.length; at < path.length;) {
      for (let i = 0; i < start.length; i++, at++) path[at] = start[i] * exp(exponent[at] - exponent[i]);
    }
  }
}
