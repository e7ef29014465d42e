// The quantile of a noncentral gamma variate of modest mean a + m (see `NoncentralGammaLaw`). From a close guess, one
// step of a root finder of the sixth order is mostly enough. Each step sums this series for the lower tail:
//
//     P(x) = e^(−m − x)·xᵃ/Γ(a + 1) · Σⱼ mʲ/j! · (pⱼ + pⱼ₊₁ + …),  where pₙ = xⁿ/((a + 1)…(a + n)).
import { exp, log, log1p } from './elementary.js';
import { NEGLIGIBLE } from './gamma.js';
import { logFactorial } from './special.js';

/** Up to this mean a + m, the series is quicker than the contour integral of `NoncentralGammaLaw`. */
export const MOST_SUMMED_MEAN = 250;
/** No sum starts beyond this x, so that this many terms are always enough. */
const MOST_X = 325;
const MOST_TERMS = 488;
/** m is divided by this, and 1/n! multiplied by its n-th power, so that none underflows. */
const UNIT = 128;
/** The sums start from this. Up to `MOST_X` no term then underflows, and none overflows unless x is below 1e-20. */
const LAST_TERM = 1e-170;
/** A step raises the error to its sixth power, so one this small beside the law's local scale is the last. */
const LAST_STEP = 0.006;
const MOST_STEPS = 6;
/** The relative error that rounding may leave in a quantile. Far in the upper tail it would be more. */
const MOST_NOISE = 1e-13;

/** UNITⁿ / n!, for each n. */
function inverseFactorials(): Float64Array {
  const values = new Float64Array(MOST_TERMS);
  for (let n = 0, product = 1; n < MOST_TERMS; n++, product *= UNIT / n) values[n] = product;
  return values;
}

/** For each whole part of a peak, an odd position where terms that fall like Poisson probabilities are below 1e-16. */
function endsOfSums(widths: number, margin: number): Int32Array {
  return new Int32Array(MOST_X).map((_, peak) => (peak + 1 + widths * Math.sqrt(peak + 1) + margin) | 1);
}

const INVERSE_FACTORIALS = /* @__PURE__ */ inverseFactorials();
const INNER_ENDS = /* @__PURE__ */ endsOfSums(8.2, 9);
/** The outer terms are products of two such probabilities, so their peak is narrower by √2. */
const OUTER_ENDS = /* @__PURE__ */ endsOfSums(5.8, 4);

/** The series for one shape a. */
export class NoncentralSeries {
  /** Set these before each quantile: the mean of the Poisson variate, and the normal quantile of the uniform. */
  m = NaN;
  z = NaN;
  // V8 keeps a field as a plain double only if it starts as one.
  private readonly a: number = NaN;
  private readonly logFactorial: number = NaN;
  /** The present estimate, and after the last step the error that rounding may have left in it. */
  private x = NaN;
  private noise = NaN;
  /** For a step that is not the last: the change of ln x, whether its series converged, u/P, and the slope of ln P. */
  private change = NaN;
  private changeHolds = false;
  private shortfall = NaN;
  private slope = NaN;

  constructor(shape: number) {
    this.a = shape;
    this.logFactorial = logFactorial(shape);
  }

  /** Replaces the uniform `values[i]` by its quantile, if that can be found accurately. Tells whether it could. */
  storeQuantile(values: Float64Array, i: number): boolean {
    const { z } = this;
    const nu = 2 * this.a - 1;
    const square = 2 * this.m + nu;
    const rho = Math.sqrt(square);
    if (rho > 1.2 && rho + z > 1.2) {
      // The first terms of `BesselExpansion`, as a fraction.
      const root = rho + z - (nu * (z * (3 * square + 0.375 * nu) - rho)) / (square * (12 * square + 8 * z * rho));
      this.x = 0.5 * root * root;
    } else if (this.guessNearZero(values, i)) {
      values[i] = this.x;
      return true;
    }
    for (let steps = 0; steps < MOST_STEPS && this.x > 1e-300 && this.x < MOST_X; steps++) {
      if (!this.step(values, i)) continue;
      if (!(this.noise < MOST_NOISE)) break;
      values[i] = this.x;
      return true;
    }
    return false;
  }

  /**
   * Near 0, P(x) is e⁻ᵐ·xᵃ/Γ(a + 1) times about 1 + (m − a)x/(a + 1). Tells whether that factor is too near 1 to count,
   * so that the guess is the quantile. For a tiny shape it mostly is.
   */
  private guessNearZero(values: Float64Array, i: number): boolean {
    const { a, m } = this;
    const u = values[i];
    // A tiny shape magnifies the last bit of ln u, so near 1 it is found as `NoncentralGammaLaw` finds it.
    const leading = exp(((u > 0.5 ? log1p(u - 1) : log(u)) + m + this.logFactorial) / a);
    this.x = leading;
    // A uniform of 0 is left to the solver, which moves it inside the interval.
    if ((leading * (a + m)) / a < NEGLIGIBLE) return u > 0;
    const bend = (leading * (m - a)) / (a + 1) / a;
    this.x *= exp(-0.8 * log(1 + Math.max(bend, 0)) - Math.min(bend, 0));
    return false;
  }

  /** Moves `x` towards the quantile of `values[i]`, and tells whether that step was the last. */
  private step(values: Float64Array, i: number): boolean {
    const { a, m, x } = this;
    const mx = m * x;
    // The logarithm and the exponential stand on either side of the sums, which then overlap them in time.
    const logFactor = x + m + this.logFactorial - a * log(x);

    // The outer sum peaks at j = √(mx) or before, and the inner one at the larger of that and x, which is
    // found without a branch.
    const peak = Math.sqrt(mx);
    const outerEnd = OUTER_ENDS[peak | 0];
    let j = INNER_ENDS[(0.5 * (x + peak + Math.abs(x - peak))) | 0];
    // The sums run backwards, two terms at a time. Each pⱼ is found from the next, so all share an unknown factor.
    const inverse = 1 / x;
    let odd = LAST_TERM;
    let even = 0;
    let inner = 0;
    for (; j > outerEnd; j -= 2) {
      even = odd * ((a + j) * inverse);
      inner += odd + even;
      odd = even * ((a + (j - 1)) * inverse);
    }
    const smallM = m * (1 / UNIT);
    const mSquare = smallM * smallM;
    let tail = 0;
    // With pⱼ in place of the inner sum, the outer one is a Bessel function of mx. With pⱼ₋₁, it is the density of x.
    let bessel = 0;
    let shifted = 0;
    for (; j > 0; j -= 2) {
      const oddFactor = INVERSE_FACTORIALS[j] * smallM;
      const evenFactor = INVERSE_FACTORIALS[j - 1];
      even = odd * ((a + j) * inverse);
      const oddInner = inner + odd;
      inner = oddInner + even;
      tail = tail * mSquare + (oddInner * oddFactor + inner * evenFactor);
      bessel = bessel * mSquare + (odd * oddFactor + even * evenFactor);
      odd = even * ((a + (j - 1)) * inverse);
      shifted = shifted * mSquare + (even * oddFactor + odd * evenFactor);
    }
    // Now `even` is p₀, which is the unknown factor.
    const wanted = values[i] * exp(logFactor) * even;
    const density = x * shifted;

    // The density of ln x has the logarithmic derivative c = b − x, and Bessel's equation gives the derivatives of b.
    const b = a + (mx * bessel) / density;
    const tilt = 2 * b - a - 1;
    const b1 = mx - (b - a) * (b - 1);
    const b2 = mx - tilt * b1;
    const c = b - x;
    const c1 = b1 - x;
    const c2 = b2 - x;
    const c3 = mx - x - 2 * b1 * b1 - tilt * b2;

    // The change of ln x, as the Taylor series of the inverse function in Newton's step t.
    const t = (wanted - tail) / density;
    const tt = t * t;
    const cc = c * c;
    const third = (2 * cc - c1) * (1 / 6);
    const fourth = (c * (7 * c1 - 6 * cc) - c2) * (1 / 24);
    const fifth = (11 * c * c2 + cc * (24 * cc - 46 * c1) + (7 * c1 * c1 - c3)) * (1 / 120);
    const change = t + tt * (t * third - 0.5 * c) + tt * tt * (fourth + t * fifth);
    const squaredSize = tt * (1 + cc + Math.abs(c1));
    // A density that overflowed would make any x look right.
    if (squaredSize < LAST_STEP * LAST_STEP && shifted < Infinity) {
      const s = change * change;
      this.x = x + x * (change + s * (1 / 2 + change * (1 / 6)) + s * s * (1 / 24 + change * (1 / 120)));
      this.noise = ((Number.EPSILON / 2) * (1 + x + m + this.logFactorial) * tail) / density;
      return true;
    }
    this.change = change;
    this.changeHolds = squaredSize < 0.5;
    this.shortfall = wanted / tail;
    this.slope = density / tail;
    this.moveFar();
    return false;
  }

  /**
   * Moves `x` by the `change` if its series converged, and else by Newton's step on ln P. It is apart from `step`
   * because V8 does not inline `log` and `exp` into a rare branch, and their numbers would then go on the heap.
   */
  private moveFar(): void {
    const newton = Math.max(-2, Math.min(1, log(this.shortfall) / this.slope));
    this.x *= exp(this.changeHolds ? this.change : newton);
  }
}
