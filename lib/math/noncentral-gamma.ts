import { atan, cosSinPi, exp, expm1, expRemainder, log, log1p } from './elementary.js';
import { GammaLaw, MAX_TERMS, NEGLIGIBLE } from './gamma.js';
import { Law } from './law.js';
import { logFactorial } from './special.js';

/** From this √(a² + 4mx) on, the contour integral converges, and is shorter than the series. */
const CONTOUR_FROM = 200;
/** The contour's least distance from the pole, and its step, in widths of the integrand. The error is e^(−2π·3/0.45). */
const POLE_DISTANCE = 3;
const CONTOUR_STEP = 0.45;

const logCentralTail = new Float64Array(1);

/**
 * The law of Gamma(a + N), where N is a Poisson variate of mean m. Twice this is the noncentral chi-square law with
 * 2a degrees of freedom and noncentrality 2m.
 */
export class NoncentralGammaLaw extends Law {
  /** It may be changed between quantiles, as a CIR process does at every step. */
  m = NaN;
  private readonly central: GammaLaw;
  private readonly logFactorial: number;
  /** Set by `evaluate`: x = scale·eʸ, and √(a² + 4mx). */
  private x = NaN;
  private size = NaN;
  /** The logarithm of the first term e^(−m − x)·xᵃ/Γ(a + 1), which is the unit of the series. */
  private logUnit = NaN;
  /** The first term of a tail's series. */
  private first = NaN;

  constructor(readonly a: number) {
    super();
    this.central = new GammaLaw(a);
    this.logFactorial = logFactorial(Math.min(a, CONTOUR_FROM));
  }

  protected override search(): void {
    this.scale = Math.max(this.a + this.m, 1);
    super.search();
  }

  protected guess(): void {
    if (!(this.a < CONTOUR_FROM && this.guessNearZero())) this.guessNearlyNormal();
  }

  /** Near 0 only N = 0 counts. Tells whether the quantile is that near. */
  private guessNearZero(): boolean {
    const { a, m } = this;
    const logX = (this.logLower + m + this.logFactorial) / a;
    const bend = exp(logX + log(a + m) - log(a)) / (a + 1);
    this.guessIsExact = bend < NEGLIGIBLE;
    this.y = logX - log(this.scale);
    return bend < 0.3;
  }

  /** Sankaran (1963): a power h of the variate is nearly normal. */
  private guessNearlyNormal(): void {
    this.findNormalScore();
    const { a, m, scale, z } = this;
    const share = m / (a + m);
    const h = 1 - ((2 / 3) * (1 + 2 * share)) / ((1 + share) * (1 + share));
    const v = (1 + share) / (a + m) / 2;
    const k = (h - 1) * (1 - 3 * h);
    const change = h * v * (h - 1 - 0.5 * (2 - h) * k * v) + z * h * Math.sqrt(2 * v) * (1 + 0.5 * k * v);
    this.guessIsExact = scale > 1e16;
    this.y = log1p(change) / h;
    if (!(scale > 1 && change > -0.9)) this.guessRoughly();
  }

  private guessRoughly(): void {
    const far = log(Math.max(0.3, log(this.a + this.m) - this.logUpper));
    const near = -2 - log(this.scale);
    this.y = this.upper ? far : near;
  }

  protected evaluate(): void {
    this.x = this.scale * exp(this.y);
    this.size = Math.sqrt(this.a * this.a + 4 * this.m * this.x);
    if (!(this.size < Infinity)) this.report(true, -Infinity);
    else if (this.size >= CONTOUR_FROM) this.integrate();
    else this.sum();
  }

  /** Sums over N. All terms are positive. */
  private sum(): void {
    const { a, m, x } = this;
    const logX = this.y + log(this.scale);
    this.logUnit = a * logX - x - m - this.logFactorial;
    if (x <= a + m) {
      this.first = 1;
      this.series(false);
      if (!(this.excess + this.logLower > -0.25)) return;
    }
    logCentralTail[0] = logX;
    this.sumUpperTail();
  }

  private sumUpperTail(): void {
    this.central.logUpperTailInPlace(logCentralTail);
    this.first = exp(logCentralTail[0] - this.m - this.logUnit);
    this.series(true);
  }

  /** Reports one tail, and sets the density. */
  private series(upper: boolean): void {
    const { a, m, x, first, logUnit } = this;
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
    this.logDensity = logUnit + log(density);
    this.slope = moment / density - x;
    this.report(upper, logUnit + log(sum));
  }

  /**
   * Inverts the moment generating function (1 − s)⁻ᵃ·e^(ms/(1 − s)) by the trapezoidal rule, along the vertical line
   * s = 1 − w(1 + it) through the saddle point, or beside it when the pole at s = 0 is too near.
   */
  private integrate(): void {
    const { a, m, x, size } = this;
    const width = 1 / Math.sqrt(size);
    const saddle = log((a + size) / (2 * x));
    const upper = saddle < 0;
    const logW = (upper ? -1 : 1) * Math.max(Math.abs(saddle), POLE_DISTANCE * width);
    const w = exp(logW);
    const offset = expm1(logW);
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
      const { cos, sin } = cosSinPi((t * (drift + damping) + a * (t - atan(t))) / Math.PI);
      magnitude = exp(-damping - 0.5 * a * log1p(t * t));
      const real = magnitude * cos;
      const imaginary = magnitude * sin;
      tail += (real * pole + imaginary * t) / (pole * pole + t * t);
      density += real;
      derivative += real * pole - imaginary * t;
    }
    this.logDensity = logPeak + log((x * w * density * step) / Math.PI);
    this.slope = 1 + (x * w * derivative) / density;
    this.report(upper, logPeak + log((Math.abs(tail) * step) / Math.PI));
  }
}
