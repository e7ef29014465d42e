import type { NormalGen, StreamOfRows } from '../random/generators.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkFinite, type NoOptions, refuseOptions } from '../support/checks.js';
import { NormalNoise } from './noise.js';
import { checkNotNegative } from './parameters.js';
import { type Batch, PathsAhead } from './paths-ahead.js';
import { PrincipalComponents } from './principal-components.js';
import { StochasticProcess } from './stochastic-process.js';
import { checkEqualSteps, type Construction } from './time-grid.js';

/** Goes from observation `from` to observation `to` on each path of a batch, with the path's k-th normal. */
function stepAll({ times, mu, sigma }: BrownianMotion, batch: Batch, k: number, from: number, to: number): void {
  const { values, size } = batch.table;
  const { normals, width } = batch.rows;
  const dt = times[to] - times[from];
  const drift = mu * dt;
  const spread = sigma * Math.sqrt(dt);
  for (let at = 0, z = batch.firstNormal + k, end = batch.end; at < end; at = (at + size) | 0, z = (z + width) | 0) {
    values[(at + to) | 0] = values[(at + from) | 0] + (drift + spread * normals[z]);
  }
}

/** Takes step k of a bridge on each path of a batch. */
function bridgeAll(batch: Batch, k: number, places: Int32Array, weights: Float64Array): void {
  const { values, size } = batch.table;
  const { normals, width } = batch.rows;
  const index = places[3 * k];
  const left = places[3 * k + 1];
  const right = places[3 * k + 2];
  const share = weights[2 * k];
  const spread = weights[2 * k + 1];
  for (let at = 0, z = batch.firstNormal + k, end = batch.end; at < end; at = (at + size) | 0, z = (z + width) | 0) {
    const low = values[(at + left) | 0];
    values[(at + index) | 0] = low + share * (values[(at + right) | 0] - low) + spread * normals[z];
  }
}

/** X(t) = x₀ + μ(t − t₀) + σB(t − t₀), generated one step after another. Each value takes one normal. */
export class BrownianMotion extends StochasticProcess {
  /** @internal */
  declare protected noise: NormalNoise;
  /** @internal */
  mu = NaN;
  /** @internal */
  sigma = NaN;
  readonly #ahead = new PathsAhead((batch) => this.buildBatchAhead(batch));

  /** Starts at `x0`, with drift `mu` and volatility `sigma` ≥ 0. */
  constructor(x0: number, mu: number, sigma: number, stream: RandomStream | NormalGen, options?: NoOptions) {
    refuseOptions(options);
    super();
    this.noise = NormalNoise.of('stream', stream);
    this.setParams(x0, mu, sigma);
  }

  /** Sets the initial value, the drift and the volatility. */
  setParams(x0: number, mu: number, sigma: number): void {
    [this.x0, this.mu, this.sigma] = [checkFinite('x0', x0), checkFinite('mu', mu), checkNotNegative('sigma', sigma)];
    this.changed(true);
  }

  /** The drift μ. */
  getMu(): number {
    return this.mu;
  }

  /** The volatility σ. */
  getSigma(): number {
    return this.sigma;
  }

  /** The generator of the normals. */
  getGen(): NormalGen {
    return this.noise.source;
  }

  /** The general method's work without its recursion, which V8 cannot inline. @internal */
  override setStream(stream: RandomStream): void {
    this.noise.source.setStream(stream);
  }

  /** The stream, if paths can be built ahead from it. @internal */
  streamAhead(): StreamOfRows | undefined {
    const stream = this.noise.source.streamOfRows();
    return stream !== undefined && this.hasSteps() ? stream : undefined;
  }

  /** Builds a batch of paths ahead, if that pays, and takes its first. @internal */
  startBatch(stream: StreamOfRows): Batch | undefined {
    this.ready();
    const batch = this.#ahead.start(stream, this.d);
    if (batch !== undefined) this.borrowPath(batch.table.paths[0]);
    return batch;
  }

  /** Takes the next path of a batch, if that still fits the process and the stream. @internal */
  continueBatch(batch: Batch | undefined): boolean {
    const { source } = this.noise;
    if (batch === undefined || !this.isPrepared() || !source.usesInversion()) return false;
    if (!this.#ahead.next(batch, source.getStream(), this.d)) return false;
    this.borrowPath(batch.table.paths[batch.current]);
    return true;
  }

  /** @internal */
  protected override tookPathAhead(): boolean {
    if (this.continueBatch(this.#ahead.batch)) return true;
    const stream = this.streamAhead();
    return stream !== undefined && this.startBatch(stream) !== undefined;
  }

  /** @internal */
  protected override prepare(): void {
    this.#ahead.forget();
  }

  /** Does the work of `build` for a batch, each step for all its paths in turn. @internal */
  protected buildBatchAhead(batch: Batch): void {
    batch.startAt(this.x0);
    for (let k = 0; k < this.d; k++) stepAll(this, batch, k, k, k + 1);
  }

  /** @internal */
  protected build(from: number, to: number): void {
    this.walk(this.times, this.path, this.noise.values, from, to);
  }

  /** @internal */
  protected override walk(times: Float64Array, path: Float64Array, z: Float64Array, from: number, to: number): void {
    const { mu, sigma } = this;
    for (let k = from, x = path[from]; k < to; k++) {
      const dt = times[k + 1] - times[k];
      path[k + 1] = x += mu * dt + sigma * Math.sqrt(dt) * z[k];
    }
  }
}

/** Brownian motion that fixes its end first and then halves the gaps, so that the first uniforms matter most. */
export class BrownianMotionBridge extends BrownianMotion {
  // V8 checks each array again at every step, so what a step needs is packed into two.
  /** For each step: its index, and those of its left and right ends. */
  #places = new Int32Array(0);
  /** For each step: the share of the way from its left end to its right, and its standard deviation. */
  #weights = new Float64Array(0);

  /** @internal */
  override construction(): Construction {
    return 'bridge';
  }

  /** @internal */
  protected override prepare(): void {
    super.prepare();
    this.weigh(0, this.d);
  }

  /** @internal */
  protected override buildBatchAhead(batch: Batch): void {
    batch.startAt(this.x0);
    stepAll(this, batch, 0, 0, this.d);
    for (let k = 1; k < this.d; k++) bridgeAll(batch, k, this.#places, this.#weights);
  }

  /** @internal */
  protected override build(from: number, to: number): void {
    if (this.retimed) this.weigh(from, to);
    const { times, path, d } = this;
    const z = this.noise.values;
    const places = this.#places;
    const weights = this.#weights;
    if (from === 0) path[d] = path[0] + (this.mu * (times[d] - times[0]) + weights[1] * z[0]);
    for (let k = from === 0 ? 1 : from; k < to; k++) {
      const low = path[places[3 * k + 1]];
      path[places[3 * k]] = low + weights[2 * k] * (path[places[3 * k + 2]] - low) + weights[2 * k + 1] * z[k];
    }
  }

  private weigh(from: number, to: number): void {
    const { times, sigma, d } = this;
    const { index, left, right } = this.order;
    if (this.#places.length !== 3 * d) [this.#places, this.#weights] = [new Int32Array(3 * d), new Float64Array(2 * d)];
    const places = this.#places;
    const weights = this.#weights;
    if (from === 0) weights[1] = sigma * Math.sqrt(times[d] - times[0]);
    for (let k = Math.max(from, 1); k < to; k++) {
      places[3 * k] = index[k];
      places[3 * k + 1] = left[k];
      places[3 * k + 2] = right[k];
      const start = times[left[k]];
      const middle = times[index[k]];
      const end = times[right[k]];
      weights[2 * k] = end > start ? (middle - start) / (end - start) : 0;
      weights[2 * k + 1] = sigma * Math.sqrt(weights[2 * k] * (end - middle));
    }
  }
}

/**
 * Brownian motion from its principal components, the largest first. A path costs about d·log d operations on equal
 * steps, and d² on others.
 */
export class BrownianMotionPCA extends BrownianMotion {
  readonly #components = new PrincipalComponents();

  /** The eigenvalues of the covariance of X(t₁)…X(t_d), in descending order. */
  getSortedEigenvalues(): Float64Array {
    return this.standardEigenvalues().map((value) => this.sigma * this.sigma * value);
  }

  /** The eigenvalues for σ = 1. @internal */
  standardEigenvalues(): Float64Array {
    this.ready();
    return this.#components.eigenvalues();
  }

  /** @internal */
  override construction(): Construction {
    return 'pca';
  }

  /** @internal */
  protected override prepare(): void {
    this.#components.setTimes(this.times);
  }

  /** @internal */
  protected override build(): void {
    const { times, path, x0, mu, sigma } = this;
    this.#components.synthesize(this.noise.values, path);
    for (let j = 1; j < path.length; j++) path[j] = x0 + mu * (times[j] - times[0]) + sigma * path[j];
  }
}

/** A {@link BrownianMotionPCA} that refuses unequal steps. */
export class BrownianMotionPCAEqualSteps extends BrownianMotionPCA {
  /** @internal */
  override checkTimes(times: Float64Array): void {
    checkEqualSteps(times, 'BrownianMotionPCA');
  }
}
