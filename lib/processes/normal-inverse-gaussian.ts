import { hypot } from '../math/elementary.js';
import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkChoice, checkFinite, checkPositive, outOfRange } from '../support/checks.js';
import {
  InverseGaussianProcess,
  InverseGaussianProcessBridge,
  InverseGaussianProcessMSH,
  InverseGaussianProcessPCA,
} from './inverse-gaussian.js';
import { type Noise, NormalNoise, Rounds } from './noise.js';
import { StochasticProcess } from './stochastic-process.js';

/** How the clock of a {@link NormalInverseGaussianProcess} is generated. `SEQUENTIAL_SLOW` is SSJ's name for inversion. */
export type InverseGaussianType = 'SEQUENTIAL_SLOW' | 'SEQUENTIAL_MSH' | 'BRIDGE' | 'PCA';

/** The last arguments of a {@link NormalInverseGaussianProcess}: its streams, and its clock or the clock's type. */
export type InverseGaussianSource =
  | [stream: RandomStream, igType: InverseGaussianType]
  | [streamBrownian: RandomStream, streamIG1: RandomStream, streamIG2: RandomStream, igType: InverseGaussianType]
  | [streamBrownian: RandomStream, clock: InverseGaussianProcess];

const CLOCKS = {
  SEQUENTIAL_SLOW: InverseGaussianProcess,
  SEQUENTIAL_MSH: InverseGaussianProcessMSH,
  BRIDGE: InverseGaussianProcessBridge,
  PCA: InverseGaussianProcessPCA,
};

/** Checks the parameters that shape the law, and gives γ = √(α² − β²). */
export function checkNigParams(alpha: number, beta: number, mu: number, delta: number): number {
  checkPositive('alpha', alpha);
  if (Math.abs(checkFinite('beta', beta)) >= alpha)
    throw outOfRange('beta', `between -alpha and alpha (${alpha})`, beta);
  checkFinite('mu', mu);
  checkPositive('delta', delta);
  return checkPositive('alpha² - beta²', Math.sqrt(alpha - beta) * Math.sqrt(alpha + beta));
}

/** X(t) = x₀ + μ(t − t₀) + βY + B(Y), where Y is the rise since t₀ of an {@link InverseGaussianProcess}, the clock. */
export class NormalInverseGaussianProcess extends StochasticProcess {
  /** @internal */
  declare protected noise: NormalNoise;
  /** @internal */
  declare protected inner: readonly [InverseGaussianProcess];
  #alpha = NaN;
  #beta = NaN;
  #mu = NaN;
  #delta = NaN;
  #gamma = NaN;
  /** A second stream that was given for a clock that uses only one. */
  #spareStream: RandomStream | undefined;
  /** A round of draws: the clock's first stream, the Brownian one, and the clock's second if it has one. */
  readonly #round: readonly Noise[];
  readonly #rounds = new Rounds();

  /** Starts at `x0`. It needs `|beta| < alpha` and `delta > 0`. A given clock gets its parameters from these. */
  constructor(x0: number, alpha: number, beta: number, mu: number, delta: number, ...source: InverseGaussianSource) {
    super();
    this.noise = NormalNoise.of('streamBrownian', checkStream('streamBrownian', source[0]));
    const last = source.at(-1);
    if (last instanceof InverseGaussianProcess) {
      last.getStream();
      this.inner = [last];
    } else {
      const Clock = CLOCKS[checkChoice('igType', last, Object.keys(CLOCKS) as InverseGaussianType[])];
      const first = source.length > 2 ? checkStream('streamIG1', source[1]) : source[0];
      const second = source.length > 2 ? checkStream('streamIG2', source[2]) : source[0];
      this.inner = [new (Clock as typeof InverseGaussianProcessMSH)(0, 1, 1, first, second)];
      if (this.inner[0].getNumberOfRandomStreams() === 1 && second !== first) this.#spareStream = second;
    }
    this.#round = this.inner[0].noises().toSpliced(1, 0, this.noise);
    this.setParams(x0, alpha, beta, mu, delta);
  }

  /** Sets the initial value and the four parameters. */
  setParams(x0: number, alpha: number, beta: number, mu: number, delta: number): void {
    checkFinite('x0', x0);
    this.#gamma = checkNigParams(alpha, beta, mu, delta);
    [this.x0, this.#alpha, this.#beta, this.#mu, this.#delta] = [x0, alpha, beta, mu, delta];
    this.changed(true);
  }

  /** The steepness α. */
  getAlpha(): number {
    return this.#alpha;
  }

  /** The asymmetry β. */
  getBeta(): number {
    return this.#beta;
  }

  /** The drift μ. */
  getMu(): number {
    return this.#mu;
  }

  /** The scale δ. */
  getDelta(): number {
    return this.#delta;
  }

  /** γ = √(α² − β²). */
  getGamma(): number {
    return this.#gamma;
  }

  /** The mean μt + δtβ/γ of an increment over `time`. */
  getAnalyticAverage(time: number): number {
    return checkFinite('time', time) * (this.#mu + (this.#delta * this.#beta) / this.#gamma);
  }

  /** The variance δtα²/γ³ of an increment over `time`. */
  getAnalyticVariance(time: number): number {
    const ratio = this.#alpha / this.#gamma;
    return ((this.#delta * checkFinite('time', time)) / this.#gamma) * ratio * ratio;
  }

  /** The stream, if all three are one object. Otherwise this throws. */
  override getStream(): RandomStream {
    return this.onlyStream(this.collectStreams(this.#spareStream ? [this.#spareStream] : []));
  }

  /** {@inheritDoc StochasticProcess.setStream} */
  override setStream(stream: RandomStream): void {
    super.setStream(stream);
    this.#spareStream = undefined;
  }

  /** @internal */
  override uniformsWanted(): { arrays: number; count: number; exactly: boolean } {
    return { arrays: 0, count: 0, exactly: false };
  }

  /** @internal */
  protected override followInner(): boolean {
    [this.#delta, this.#gamma] = [this.inner[0].getDelta(), this.inner[0].getGamma()];
    this.#alpha = hypot(this.#beta, this.#gamma);
    return true;
  }

  /** @internal */
  protected override configureInner(): void {
    this.inner[0].setParams(this.#delta, this.#gamma);
  }

  /** @internal */
  protected override drawPath(): void {
    const round = this.#round;
    this.inner[0].ready();
    round.at(2)?.resize(this.d);
    this.#rounds.draw(round, this.d);
    this.noise.source.invert(this.noise.values, 0, this.d);
    this.inner[0].runForOuter(round[0].values, round.at(2)?.values);
  }

  /** A whole path takes its normals in the order of time, and a single step in the clock's order. @internal */
  protected build(from: number, to: number): void {
    const { times, path, order } = this;
    const clock = this.inner[0].pathLessOrigin();
    const z = this.noise.values;
    const mu = this.#mu;
    const beta = this.#beta;
    const isWhole = to - from === this.d;
    for (let k = from; k < to; k++) {
      const m = isWhole ? k + 1 : order.index[k];
      const l = isWhole ? k : order.left[k];
      const r = isWhole ? 0 : order.right[k];
      const rise = clock[m] - clock[l];
      const drifted = path[l] + mu * (times[m] - times[l]);
      if (r === 0) {
        path[m] = drifted + beta * rise + Math.sqrt(rise) * z[k];
      } else {
        const w = clock[r] > clock[l] ? rise / (clock[r] - clock[l]) : 0;
        const gap = path[r] - path[l] - mu * (times[r] - times[l]);
        path[m] = drifted + w * gap + Math.sqrt(w * (clock[r] - clock[m])) * z[k];
      }
    }
  }
}
