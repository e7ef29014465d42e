import { NormalGen } from '../random/generators.js';
import { checkStream, isRandomStream, type RandomStream } from '../random/random-stream.js';
import { checkFinite, checkPositive, type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { BrownianMotionPCA } from './brownian.js';
import { Noise, NormalNoise, Rounds } from './noise.js';
import { checkInstance } from './parameters.js';
import { uniformsOfPath } from './principal-components.js';
import { StepQuantiles } from './step-quantiles.js';
import { StochasticProcess } from './stochastic-process.js';
import type { Construction } from './time-grid.js';

/** A first time is too large when doubles beside it lie more than this share of a usual increment apart. */
const MOST_ROUNDING = 1e-3;

/**
 * A process that never decreases, whose increments over a time t are independent inverse Gaussian variates of mean
 * δt/γ and shape (δt)². It is generated one step after another, and each value takes one uniform.
 *
 * It is meant as a clock, so as in SSJ it starts at X(t₀) = t₀, whatever `s0` or `setX0` say.
 */
export class InverseGaussianProcess extends StochasticProcess {
  /** @internal */
  declare protected noise: Noise;
  /** @internal */
  protected delta = NaN;
  /** @internal */
  protected gamma = NaN;
  readonly #quantiles = new StepQuantiles((step) => {
    return ['inverseGaussian', this.delta * Math.max(0, this.times[step + 1] - this.times[step]) * this.gamma, 0];
  });

  /** Takes `delta > 0` and `gamma > 0`. `s0` is the initial value only until the times are set. */
  constructor(s0: number, delta: number, gamma: number, stream: RandomStream, options?: NoOptions) {
    // Every class of clock can be made from two streams.
    if (!isRandomStream(options)) refuseOptions(options);
    super();
    this.x0 = checkFinite('s0', s0);
    this.noise = Noise.of('stream', stream);
    this.setParams(delta, gamma);
  }

  /** Sets δ and γ. */
  setParams(delta: number, gamma: number): void {
    [this.delta, this.gamma] = [checkPositive('delta', delta), checkPositive('gamma', gamma)];
    this.changed(true);
  }

  /** The time t₀, or `s0` until the times are set. */
  override getX0(): number {
    return this.d > 0 ? this.times[0] : this.x0;
  }

  /** The parameter δ. */
  getDelta(): number {
    return this.delta;
  }

  /** The parameter γ. */
  getGamma(): number {
    return this.gamma;
  }

  /** The mean δt/γ of an increment over `time`. */
  getAnalyticAverage(time: number): number {
    return (this.delta * checkFinite('time', time)) / this.gamma;
  }

  /** The variance δt/γ³ of an increment over `time`. */
  getAnalyticVariance(time: number): number {
    return this.getAnalyticAverage(time) / this.gamma / this.gamma;
  }

  /** How many streams, and so how many uniforms, each value takes. */
  getNumberOfRandomStreams(): number {
    return 1;
  }

  /** The noise of each stream, in the order in which a step draws. @internal */
  noises(): readonly Noise[] {
    return [this.noise];
  }

  /** @internal */
  protected override clockStart(): number {
    return this.times.at(0) ?? 0;
  }

  /** @internal */
  protected override writeStart(): void {
    this.path[0] = this.times[0];
  }

  /** @internal */
  protected override prepare(): void {
    this.#quantiles.plan(this.d);
  }

  /** Refuses increments that round away beside t₀. A process that stands on this one reads them apart. @internal */
  protected override checkOwnValues(): void {
    const { times, d } = this;
    const reach = (this.delta * (times[d] - times[0])) / d;
    const usualIncrement = reach * Math.min(1 / this.gamma, reach);
    const isRounded = reach > 0 && Number.EPSILON * Math.abs(times[0]) > MOST_ROUNDING * usualIncrement;
    if (!isRounded) return;
    const fault = `An inverse Gaussian process starts at its first time, and beside ${times[0]} its increments round away`;
    throw failure('BITWALK_OUT_OF_RANGE', `${fault}; count time from 0`);
  }

  /** @internal */
  protected build(from: number, to: number): void {
    const { times, delta, gamma } = this;
    const path = this.pathLessOrigin();
    const variates = this.noise.values;
    this.#quantiles.apply(variates, from, to, !this.retimed);
    for (let k = from; k < to; k++) {
      const reach = delta * (times[k + 1] - times[k]);
      path[k + 1] = path[k] + reach * Math.min(1 / gamma, reach) * variates[k];
    }
  }
}

/** An {@link InverseGaussianProcess} whose uniforms come from the increments of a {@link BrownianMotionPCA}. */
export class InverseGaussianProcessPCA extends InverseGaussianProcess {
  /** @internal */
  declare protected inner: readonly [BrownianMotionPCA] | readonly [];

  /** As for an {@link InverseGaussianProcess}. */
  constructor(s0: number, delta: number, gamma: number, stream: RandomStream, options?: NoOptions) {
    super(s0, delta, gamma, stream, options);
    this.standOn(new BrownianMotionPCA(0, 0, 1, stream));
  }

  /** The Brownian motion behind the path. Its volatility is δ. */
  getBrownianMotionPCA(): BrownianMotionPCA {
    return this.inner[0] as BrownianMotionPCA;
  }

  /** @internal */
  protected override configureInner(): void {
    this.inner[0]?.setParams(0, 0, this.delta);
  }

  /** @internal */
  protected override drawPath(): void {
    this.loadPath();
  }

  /** @internal */
  protected override loadPath(uniforms?: Float64Array): void {
    this.getBrownianMotionPCA().runForOuter(uniforms);
    uniformsOfPath(this.getBrownianMotionPCA(), this.order, this.noise.values);
  }
}

/**
 * An {@link InverseGaussianProcess} by the method of Michael, Schucany and Haas (1976). Each value takes a normal from
 * one stream, and then a uniform from another, which may be the same object.
 */
export class InverseGaussianProcessMSH extends InverseGaussianProcess {
  /** @internal */
  declare protected noise: NormalNoise;
  readonly #other: Noise;
  readonly #both: readonly Noise[];
  readonly #rounds = new Rounds();

  /** As for an {@link InverseGaussianProcess}. The normals come from `stream`, and the uniforms from `otherStream`. */
  constructor(
    s0: number,
    delta: number,
    gamma: number,
    stream: RandomStream,
    otherStream: RandomStream,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super(s0, delta, gamma, stream);
    this.noise = NormalNoise.of('stream', stream);
    this.#other = Noise.of('otherStream', otherStream);
    this.#both = [this.noise, this.#other];
  }

  /** Two: one for the normals and one for the uniforms. */
  override getNumberOfRandomStreams(): number {
    return 2;
  }

  /** The stream, if both are one object. Otherwise this throws. */
  override getStream(): RandomStream {
    return this.onlyStream(this.collectStreams([]));
  }

  /** Sets the stream of the normals, and that of the uniforms, which by default is the same. */
  override setStream(stream: RandomStream, otherStream = stream): void {
    checkStream('stream', stream);
    this.setOtherStream(otherStream);
    super.setStream(stream);
  }

  /** The stream of the uniforms. */
  getOtherStream(): RandomStream {
    return this.#other.source.getStream();
  }

  /** Sets the stream of the uniforms. */
  setOtherStream(otherStream: RandomStream): void {
    this.#other.source.setStream(checkStream('otherStream', otherStream));
  }

  /** The generator of the normals. */
  getNormalGen(): NormalGen {
    return this.noise.source;
  }

  /** Takes the normals from `normalGen`, and so from its stream. */
  setNormalGen(normalGen: NormalGen): void {
    this.noise.source = checkInstance('normalGen', normalGen, NormalGen);
  }

  /** @internal */
  override noises(): readonly Noise[] {
    return this.#both;
  }

  /** @internal */
  override uniformsWanted(): { arrays: number; count: number; exactly: boolean } {
    return { arrays: 2, count: this.d, exactly: false };
  }

  /** @internal */
  override collectStreams(streams: RandomStream[]): RandomStream[] {
    if (!streams.includes(this.getOtherStream())) streams.push(this.getOtherStream());
    return super.collectStreams(streams);
  }

  /** This method needs no quantile tables. @internal */
  protected override prepare(): void {}

  /** @internal */
  protected override drawPath(): void {
    this.#other.resize(this.d);
    if (this.noise.source.usesInversion()) {
      this.#rounds.draw(this.#both, this.d);
      this.noise.source.invert(this.noise.values, 0, this.d);
    } else {
      for (let k = 0; k < this.d; k++) this.drawStep(k);
    }
  }

  /** @internal */
  protected override loadPath(uniforms: Float64Array, other: Float64Array): void {
    this.#other.resize(this.d);
    this.noise.load(uniforms);
    this.#other.load(other);
  }

  /** @internal */
  protected override drawStep(k: number): void {
    this.#other.resize(this.d);
    super.drawStep(k);
    this.#other.draw(this.#other.values, k, k + 1);
  }

  /** @internal */
  protected override build(from: number, to: number): void {
    const { times, delta, gamma } = this;
    const path = this.pathLessOrigin();
    const { index, left, right } = this.order;
    const z = this.noise.values;
    const u = this.#other.values;
    for (let k = from; k < to; k++) {
      const m = index[k];
      const l = left[k];
      const r = right[k];
      const before = delta * (times[m] - times[l]);
      const after = delta * (times[r] - times[m]);
      const rise = path[r] - path[l];
      // The two roots are the mean divided and multiplied by `ratio`. This form does not cancel on tiny steps.
      const a = 0.5 * z[k] * z[k] * (r === 0 ? 1 / (before * gamma) : rise / (before * after));
      const ratio = 1 + a + Math.sqrt(a * (a + 2));
      if (!(ratio < Infinity)) {
        path[m] = r > 0 && u[k] * (before + after) < before ? path[r] : path[l];
      } else if (r === 0) {
        const mean = before / gamma;
        path[m] = path[l] + (u[k] * (1 + ratio) <= ratio ? mean / ratio : mean * ratio);
      } else {
        // The odds of the second part of the rise to the first are after/before, divided or multiplied by `ratio`.
        const isLarger = Number(u[k] * (before + after) * (1 + ratio) > before * ratio + after);
        const first = before * (isLarger + (1 - isLarger) * ratio);
        const second = after * (1 - isLarger + isLarger * ratio);
        path[m] = Math.min(path[r], path[l] + rise * (first / (first + second)));
      }
    }
  }
}

/** An {@link InverseGaussianProcessMSH} that fixes its end first, and then halves the gaps (Ribeiro and Webber, 2003). */
export class InverseGaussianProcessBridge extends InverseGaussianProcessMSH {
  /** @internal */
  override construction(): Construction {
    return 'bridge';
  }
}
