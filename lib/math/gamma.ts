import { exp, expm1, expRemainder, log, log1p } from './elementary.js';
import { type Bell, BELL_SHAPE, Law, logBellTail } from './law.js';
import { LOG_ROOT_TWO_PI, logFactorial, STIRLING_FROM, stirlingError } from './special.js';

/** A series ends at a term this small beside its sum. */
export const NEGLIGIBLE = 1e-17;
/** A continued fraction ends at a factor this close to 1. */
export const SETTLED = 3e-16;
/** No series or fraction needs this many terms where it is used. */
export const MAX_TERMS = 2000;
/** For shapes below 1, the alternating series serves up to this x, and the continued fraction beyond. */
export const SERIES_REACH = 2;

/** Roughly, the x with ln(Γ(a)·Q(a, x)) = −depth, for a < 1, or far in the upper tail. */
export function roughUpperGamma(a: number, depth: number): number {
  const x = Math.max(depth, 0.5, a >= 1 ? 3 * a : 0);
  const better = Math.max(0.3, depth + a * log(x) - log(x + 1 - a));
  return Math.max(0.3, depth + a * log(better) - log((x + better) / 2 + 1 - a));
}

/** The quantile at Φ(z), over the shape a, less 1: the expansion of Fisher and Cornish (1960) in s = 1/√a. */
function cornishFisher(z: number, s: number): number {
  const q = z * z;
  const c3 = (z * (q - 7)) / 36;
  const c4 = -((3 * q + 7) * q - 16) / 810;
  const c5 = (z * ((9 * q + 256) * q - 433)) / 38880;
  const c6 = (((12 * q - 243) * q - 923) * q + 1472) / 204120;
  const c7 = (-z * (((3753 * q + 4353) * q - 289517) * q - 289717)) / 146966400;
  const c8 = ((((270 * q + 4614) * q - 9513) * q - 104989) * q + 35968) / 55112400;
  return s * (z + s * ((q - 1) / 3 + s * (c3 + s * (c4 + s * (c5 + s * (c6 + s * (c7 + s * c8)))))));
}

/** The gamma law of rate 1. */
export class GammaLaw extends Law implements Bell {
  private readonly logShape: number;
  private readonly logFactorial: number;
  /** The log density at y = 0, for shapes of 1 or more. */
  private readonly logTop: number;
  /** Set by `evaluate`: scale·eʸ. */
  private x = NaN;

  constructor(readonly shape: number) {
    super();
    this.scale = Math.max(shape, 1);
    this.logShape = log(shape);
    if (shape < STIRLING_FROM) {
      this.logFactorial = logFactorial(shape);
      this.logTop = (shape + 1) * this.logShape - shape - this.logFactorial;
    } else {
      this.logTop = this.logShape / 2 - LOG_ROOT_TWO_PI - stirlingError(shape);
      this.logFactorial = (shape + 1) * this.logShape - shape - this.logTop;
    }
  }

  /** Only for a shape of 1 or more. */
  logDensityAt(y: number): number {
    return this.logTop - this.shape * expRemainder(y);
  }

  /** Replaces `values[0]` = ln x by ln Q(a, x). */
  logUpperTailInPlace(values: Float64Array): void {
    this.logLower = this.logUpper = 0;
    this.y = values[0] - Math.max(this.logShape, 0);
    this.evaluate();
    if (!this.tailIsUpper) this.complement();
    values[0] = this.excess;
  }

  protected guess(): void {
    const a = this.shape;
    // Inverts the first terms of the series at 0.
    const logX = (this.logLower + this.logFactorial) / a;
    const t = a < BELL_SHAPE ? exp(logX) / (a + 1) : 1;
    if (t < (a < 1 ? 0.35 : 0.2)) {
      this.guessIsExact = t < 2e-6;
      this.y = logX + t + t * t * (1 - 0.5 / (a + 2)) - Math.max(this.logShape, 0);
    } else if (a < 1) {
      this.y = log(roughUpperGamma(a, this.logShape - this.logFactorial - this.logUpper));
    } else {
      this.findNormalScore();
      const { z } = this;
      this.guessIsExact = z * z + 4 < 0.008 * a;
      if (z * z < 2 * a) this.y = log1p(cornishFisher(z, 1 / Math.sqrt(a)));
      // Wilson and Hilferty: the cube root is nearly normal.
      else this.y = 3 * log1p(z / (3 * Math.sqrt(a)) - 1 / (9 * a));
    }
  }

  protected evaluate(): void {
    const { shape: a, y } = this;
    const x = (this.x = this.scale * exp(y));
    this.logDensity = a < 1 ? a * y - x - this.logFactorial + this.logShape : this.logTop - a * expRemainder(y);
    this.slope = a - x;
    if (x === Infinity) this.report(true, -Infinity);
    else if (a >= BELL_SHAPE) this.report(y > 0, logBellTail(this, y, this.slope, x));
    else if (x >= Math.max(a + 1, SERIES_REACH)) this.byUpperFraction();
    else if (a >= 1) this.byLowerSeries();
    else this.byAlternatingSeries();
  }

  private complement(): void {
    this.excess = log(-expm1(this.excess));
  }

  /** Σ xⁿ / ((a + 1)…(a + n)) is P(a, x)·Γ(a + 1)·eˣ/xᵃ. */
  private byLowerSeries(): void {
    const { shape: a, x } = this;
    let sum = 1;
    for (let n = 1, term = 1; term > NEGLIGIBLE * sum && n < MAX_TERMS; n++) {
      term *= x / (a + n);
      sum += term;
    }
    this.report(false, this.logDensity + log(sum / a));
  }

  /** Sums (−x)ⁿ / (n!(a + n)) from n = 1. */
  private byAlternatingSeries(): void {
    const { shape: a, x } = this;
    let sum = 0;
    for (let n = 1, term = 1; Math.abs(term) > NEGLIGIBLE; n++) {
      term *= -x / n;
      sum += term / (a + n);
    }
    // Every term is of the order of a, so the upper tail keeps its digits even when the lower one is almost 1.
    this.report(false, a * this.y - this.logFactorial + log1p(a * sum));
  }

  /** Legendre's continued fraction for xᵃe⁻ˣ / (Γ(a)·Q(a, x)), by Lentz's method. */
  private byUpperFraction(): void {
    const { shape: a, x } = this;
    let denominator = x + 1 - a;
    let value = denominator;
    let c = denominator;
    let d = 0;
    for (let n = 1; n < MAX_TERMS; n++) {
      const numerator = n * (a - n);
      denominator += 2;
      d = 1 / (denominator + numerator * d);
      c = denominator + numerator / c;
      value *= c * d;
      if (!(Math.abs(c * d - 1) > SETTLED)) break;
    }
    this.report(true, this.logDensity - log(value));
  }
}
