import { GammaLaw, MAX_TERMS, NEGLIGIBLE } from './gamma.js';
import { Law } from './law.js';
import { inverseNormal } from './normal.js';
import { expRemainder, logFactorial } from './special.js';

/** From this √(a² + 4mx) on, the contour integral converges, and is shorter than the series. */
const CONTOUR_FROM = 200;
/** The contour's least distance from the pole, and its step, in widths of the integrand. The error is e^(−2π·3/0.45). */
const POLE_DISTANCE = 3;
const CONTOUR_STEP = 0.45;

/**
 * The law of Gamma(a + N), where N is a Poisson variate of mean m. Twice this is the noncentral chi-square law with
 * 2a degrees of freedom and noncentrality 2m.
 */
export class NoncentralGammaLaw extends Law {
  scale = 1;
  private m = 0;
  private readonly central: GammaLaw;
  private readonly logFactorial: number;

  constructor(private readonly a: number) {
    super();
    this.central = new GammaLaw(a);
    this.logFactorial = logFactorial(Math.min(a, CONTOUR_FROM));
  }

  /** Sets m, which a CIR process changes at every step. */
  withPoissonMean(m: number): this {
    this.m = m;
    this.scale = Math.max(this.a + m, 1);
    return this;
  }

  protected guess(p: number, upper: boolean): number {
    const { a, m, scale } = this;
    const z = upper ? -inverseNormal(p) : inverseNormal(p);
    if (a < CONTOUR_FROM) {
      // Near 0 only N = 0 counts.
      const logX = (this.logLower + m + this.logFactorial) / a;
      const bend = Math.exp(logX + Math.log(a + m) - Math.log(a)) / (a + 1);
      this.guessIsExact = bend < NEGLIGIBLE;
      if (this.guessIsExact || bend < 0.3) return logX - Math.log(scale);
    }
    // Sankaran (1963): a power h of the variate is nearly normal.
    const share = m / (a + m);
    const h = 1 - ((2 / 3) * (1 + 2 * share)) / ((1 + share) * (1 + share));
    const v = (1 + share) / (a + m) / 2;
    const k = (h - 1) * (1 - 3 * h);
    const change = h * v * (h - 1 - 0.5 * (2 - h) * k * v) + z * h * Math.sqrt(2 * v) * (1 + 0.5 * k * v);
    this.guessIsExact = scale > 1e16;
    if (scale > 1 && change > -0.9) return Math.log1p(change) / h;
    return upper ? Math.log(Math.max(0.3, Math.log(a + m) - this.logUpper)) : -2 - Math.log(scale);
  }

  protected evaluate(y: number): void {
    const x = this.scale * Math.exp(y);
    const size = Math.sqrt(this.a * this.a + 4 * this.m * x);
    if (!(size < Infinity)) this.report(true, -Infinity);
    else if (size >= CONTOUR_FROM) this.integrate(x, size);
    else this.sum(x, y + Math.log(this.scale));
  }

  /** Sums over N, in units of the first term e^(−m − x)·xᵃ/Γ(a + 1). All terms are positive. */
  private sum(x: number, logX: number): void {
    const { a, m } = this;
    const logUnit = a * logX - x - m - this.logFactorial;
    let upper = x > a + m;
    if (!upper) {
      const logTail = logUnit + this.series(x, logUnit, 1, false);
      this.report(false, logTail);
      upper = logTail > -0.25;
    }
    if (upper) {
      const logCentral = this.central.logUpperTail(logX - Math.log(this.central.scale));
      this.report(true, logUnit + this.series(x, logUnit, Math.exp(logCentral - m - logUnit), true));
    }
  }

  /** The logarithm of one tail's series, from its first term. Also sets the density. */
  private series(x: number, logUnit: number, first: number, upper: boolean): number {
    const { a, m } = this;
    let joint = 1; // (mx)ⁿ / (n!(a + 1)…(a + n))
    // The signs tell V8 that these are numbers. Without them it puts every term on the heap.
    let term = +first;
    let sum = term;
    let density = +a;
    let moment = a * a;
    for (let n = 1; n < MAX_TERMS; n++) {
      const shrink = x / (a + n);
      const next = joint * shrink * (m / n);
      term = upper ? (term + joint) * (m / n) : term * shrink + next;
      joint = next;
      sum += term;
      density += joint * (a + n);
      moment += joint * (a + n) * (a + n);
      if (!(term > NEGLIGIBLE * sum)) break;
    }
    this.logDensity = logUnit + Math.log(density);
    this.slope = moment / density - x;
    return Math.log(sum);
  }

  /**
   * Inverts the moment generating function (1 − s)⁻ᵃ·e^(ms/(1 − s)) by the trapezoidal rule, along the vertical line
   * s = 1 − w(1 + it) through the saddle point, or beside it when the pole at s = 0 is too near.
   */
  private integrate(x: number, size: number): void {
    const { a, m } = this;
    const width = 1 / Math.sqrt(size);
    const saddle = Math.log((a + size) / (2 * x));
    const upper = saddle < 0;
    const logW = (upper ? -1 : 1) * Math.max(Math.abs(saddle), POLE_DISTANCE * width);
    const w = Math.exp(logW);
    const offset = Math.expm1(logW);
    const pole = offset / w;
    const tilted = m / w;
    const drift = x * w - a - tilted;
    const logPeak = offset * (x - a - tilted) + a * expRemainder(logW);
    const step = CONTOUR_STEP * width;

    let tail = 0.5 / pole;
    let density = 0.5;
    let derivative = 0.5 * pole;
    for (let k = 1, magnitude = 1; magnitude > NEGLIGIBLE && k < MAX_TERMS; k++) {
      const t = k * step;
      const damping = (tilted * t * t) / (1 + t * t);
      const phase = t * (drift + damping) + a * (t - Math.atan(t));
      magnitude = Math.exp(-damping - 0.5 * a * Math.log1p(t * t));
      const real = magnitude * Math.cos(phase);
      const imaginary = magnitude * Math.sin(phase);
      tail += (real * pole + imaginary * t) / (pole * pole + t * t);
      density += real;
      derivative += real * pole - imaginary * t;
    }
    this.logDensity = logPeak + Math.log((x * w * density * step) / Math.PI);
    this.slope = 1 + (x * w * derivative) / density;
    this.report(upper, logPeak + Math.log((Math.abs(tail) * step) / Math.PI));
  }
}
