import { exp, expm1, expRemainder, log, log1p, powerOfTwo } from './elementary.js';
import { MAX_TERMS, NEGLIGIBLE, roughUpperGamma, SERIES_REACH, SETTLED } from './gamma.js';
import { type Bell, BELL_SHAPE, Law, logBellTail } from './law.js';
import { LOG_ROOT_TWO_PI, logFactorial, logGammaRatio, productError, STIRLING_FROM, stirlingError } from './special.js';

/** Beyond this log-odds, the first term of the series is all of it. */
const FIRST_TERM_ONLY = 40;

/** ln(1 + a·Σ (1 − b)ₙ xⁿ / (n!(a + n))), which is ln(Iₓ(a, b)·a·B(a, b)/xᵃ). */
function logSeries(a: number, b: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1; Math.abs(term) > NEGLIGIBLE * n; n++) {
    term *= ((n - b) * x) / n;
    sum += term / (a + n);
  }
  return log1p(a * sum);
}

/**
 * The continued fraction for xᵃ(1 − x)ᵇ / (B(a, b)·Iₓ(a, b)) of DiDonato and Morris (1992), by Lentz's method.
 * It takes `gap` = a − (a + b)x ≥ 0 from the caller, who can compute it without cancelling.
 */
function fraction(a: number, b: number, x: number, gap: number): number {
  let value = (a / (a + 1)) * (gap + 1);
  let c = value;
  let d = 0;
  for (let m = 1; m < MAX_TERMS; m++) {
    const inverse = 1 / (a + 2 * m - 1);
    const shared = m * ((b - m) * x);
    const numerator = (a + m - 1) * inverse * ((a + b + m - 1) * x * inverse) * shared;
    const denominator = m + shared * inverse + ((a + m) / (a + 2 * m + 1)) * (gap + 1 + m * (2 - x));
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > SETTLED)) break;
  }
  return value;
}

/** p·(a + b)/b − 1 for a, b < 1, correct even when it is far below the rounding error of its first term. */
function relativeGap(p: number, a: number, b: number): number {
  const lift = powerOfTwo(500); // Keeps the error terms of tiny shapes from underflowing.
  const sum = a * lift + b * lift;
  const sumError = Math.min(a, b) * lift - (sum - Math.max(a, b) * lift);
  return (p * sum - b * lift + (productError(p, sum) + p * sumError)) / (b * lift);
}

/** The share X that has the given odds X/(1 − X). */
export function shareOfOdds(odds: number): number {
  return odds > 1e17 ? 1 : odds / (1 + odds);
}

/** The law of the odds X/(1 − X) of a beta variate X. Odds keep the digits of both X and 1 − X. */
export class BetaOddsLaw extends Law implements Bell {
  /** The smaller and the larger shape. The law is worked out for Beta(a, b), and mirrored if it was Beta(b, a). */
  private readonly a: number;
  private readonly b: number;
  private readonly mirrored: boolean;
  /** Whether y counts from the top of the density, as it does for large shapes. Otherwise y is the log-odds. */
  private readonly centred: boolean;
  /** a/(a + b). */
  private readonly mean: number;
  /** The log density at its top if `centred`, else −ln B(a, b). */
  private readonly logConstant: number;
  /** ln(Γ(1 + a)Γ(1 + b)/Γ(1 + a + b)). */
  private readonly logGammas: number = NaN;
  /** ln(a·B(a, b)) and ln(b·B(a, b)), each plus the logarithm of its wanted tail. */
  private lowerLevel = NaN;
  private upperLevel = NaN;

  constructor(alpha: number, beta: number) {
    super();
    const a = (this.a = Math.min(alpha, beta));
    const b = (this.b = Math.max(alpha, beta));
    this.mirrored = alpha > beta;
    this.centred = a >= STIRLING_FROM;
    this.scale = this.centred ? alpha / beta : 1;
    this.mean = a / b / (1 + a / b);
    const logHarmonic = log(a) - log1p(a / b);
    if (this.centred) {
      this.logConstant = logHarmonic / 2 - LOG_ROOT_TWO_PI - stirlingError(a) - stirlingError(b) + stirlingError(a + b);
    } else {
      this.logGammas = logFactorial(a) - logGammaRatio(1 + b, a);
      this.logConstant = logHarmonic - this.logGammas;
    }
  }

  protected override search(): void {
    this.upper = this.upper !== this.mirrored;
    if (this.p === 0.5 && this.a === this.b) this.y = 0;
    else super.search();
    if (this.mirrored) this.y = -this.y;
  }

  /** Only for a `centred` law. */
  logDensityAt(y: number): number {
    const logRest = -log1p(this.mean * expm1(y));
    return this.logConstant - this.a * expRemainder(y + logRest) - this.b * expRemainder(logRest);
  }

  protected guess(): void {
    this.y = this.centred ? this.nearlyNormalGuess() : this.boundedGuess();
  }

  private boundedGuess(): number {
    const { a, b, p, upper } = this;
    // The density of y lies below e^(ay)/B and e^(−by)/B, which bounds the quantile from both sides.
    this.setLevels();
    const lowest = this.lowerLevel / a;
    const highest = -this.upperLevel / b;
    const logSize = log1p(b);
    this.guessIsExact = lowest + logSize < -FIRST_TERM_ONLY || highest > FIRST_TERM_ONLY + logSize;
    if (this.guessIsExact) return lowest + logSize < -FIRST_TERM_ONLY ? lowest : highest;

    const leftBend = (exp(lowest) * (a + b)) / (a + 1);
    const rightBend = (exp(-highest) * (a + b)) / (b + 1);
    if (Math.min(leftBend, rightBend) < 0.35) return leftBend < rightBend ? lowest + leftBend : highest - rightBend;
    let y = (lowest + highest) / 2;
    if (a >= 1 && !(upper && p < 1e-4)) y = this.nearlyNormalGuess() + log(a / b);
    // In the upper tail, −b·ln(1 − X) is nearly Gamma(a).
    else if (b >= 1) y = log(expm1(roughUpperGamma(a, log(a) - this.logUpper - logFactorial(a)) / b));
    return Math.min(Math.max(y, lowest), highest);
  }

  /** Abramowitz and Stegun, formula 26.5.22, counted from the top of the density. */
  private nearlyNormalGuess(): number {
    this.findNormalScore();
    const { z } = this;
    const left = 0.5 / (this.a - 0.5);
    const right = 0.5 / (this.b - 0.5);
    const h = 2 / (left + right);
    const lambda = (z * z - 3) / 6;
    this.guessIsExact = this.a > 1e16;
    if (this.guessIsExact) return z * Math.sqrt(2 * (left + right)) - ((left - right) * (z * z + 2)) / 3;
    return 2 * ((z * Math.sqrt(h + lambda)) / h - (left - right) * (lambda + 5 / 6 - 2 / (3 * h)));
  }

  private setLevels(): void {
    const { a, b, p, upper } = this;
    let lowerLog = this.logLower + log1p(a / b);
    let upperLog = this.logUpper + log1p(a / b) + (log(b) - log(a));
    if (b < 1) {
      // Two tiny shapes put the mass b/(a + b) next to 0 and the rest next to 1. What counts is the distance from that.
      const gap = upper ? relativeGap(p, b, a) : relativeGap(p, a, b);
      if (Math.abs(gap) < 0.5) {
        lowerLog = log1p(upper ? -gap * (a / b) : gap);
        upperLog = log1p(upper ? gap : -gap * (b / a));
      }
    }
    this.lowerLevel = lowerLog + this.logGammas;
    this.upperLevel = upperLog + this.logGammas;
  }

  protected evaluate(): void {
    const { a, b, y } = this;
    const odds = exp(y) * (this.centred ? a / b : 1);
    const x = shareOfOdds(odds);
    const rest = 1 / (1 + odds);
    if (this.centred) {
      this.logDensity = odds === Infinity ? -Infinity : this.logDensityAt(y);
      this.slope = -a * expm1(y) * rest;
      if (a >= BELL_SHAPE) return this.report(y > 0, logBellTail(this, y, this.slope, (a * x + b * x) * rest));
    } else {
      const logSum = log1p(y > 0 ? 1 / odds : odds);
      const logX = Math.min(y, 0) - logSum;
      const logRest = Math.min(-y, 0) - logSum;
      this.logDensity = this.logConstant + a * logX + b * logRest;
      this.slope = a * rest - b * x;
      this.tailIsUpper = y > 0;
      if (y > 0 ? b < 1 : a < 1 && b * x < SERIES_REACH) {
        if (y > 0) this.excess = b * logRest + logSeries(b, a, rest) - this.upperLevel;
        else this.excess = a * logX + logSeries(a, b, x) - this.lowerLevel;
        return;
      }
    }
    const upper = !(this.slope >= 0);
    if (this.logDensity === -Infinity) return this.report(upper, -Infinity);
    const divisor = upper ? fraction(b, a, rest, -this.slope) : fraction(a, b, x, this.slope);
    this.report(upper, this.logDensity - log(divisor));
  }
}
