// The quantile of a noncentral gamma variate X far from 0, as a series that needs no solving. X is Gamma(a + N), where
// N is a Poisson variate of mean m.
//
// R = √(2X) is a Bessel process at time 1. With ν = 2a − 1, ρ = √(2m + ν) and ε = 1/ρ, its quantile at Φ(z) is ρ + w,
// where w = z + ε²·w₂(z) + ε³·w₃(z) + …, and wₖ is an odd or an even polynomial of degree k − 1. Put g = 1/w′ and
// h = 1/(1 + εw), and expand them in ε too. The process's forward equation then gives each order from those before:
//
//     (k + 1)·wₖ = ν(k − 2)·wₖ₋₂ + z·gₖ − gₖ′ + ν·hₖ₋₁.

/** The series is tried from this m on, where |z|/ρ and ν/ρ² are at most the next two. Elsewhere it seldom settles. */
export const LEAST_EXPANDED_M = 60;
const MOST_REACH = 0.35;
const MOST_CENTRAL_SHARE = 0.3;
/** The series diverges in the end, and its orders cost more and more to find. */
const MOST_ORDERS = 30;
/** Each order has a row of this many coefficients, from the constant up. */
const ROW = MOST_ORDERS + 1;
/** The series ends when its next terms are this small beside ρ. */
const NEGLIGIBLE_TERM = 1e-15;

/** The series for one shape. Orders are found as they are needed, and none depends on when that was. */
export class BesselExpansion {
  /** Set these before each quantile: the mean of the Poisson variate, and the normal quantile of the uniform. */
  m = NaN;
  z = NaN;
  private readonly nu: number = NaN;
  private readonly w = new Float64Array(MOST_ORDERS * ROW);
  private readonly g = new Float64Array(MOST_ORDERS * ROW);
  private readonly h = new Float64Array(MOST_ORDERS * ROW);
  private orders = 2;

  constructor(shape: number) {
    this.nu = 2 * shape - 1;
    this.w[1] = this.g[0] = this.h[0] = 1;
  }

  /** Stores the quantile of X in `values[i]`, unless the series does not settle. Tells whether it did. */
  storeQuantile(values: Float64Array, i: number): boolean {
    const { w, nu, z } = this;
    const rho = Math.sqrt(2 * this.m + nu);
    if (!(rho < 1e150 && Math.abs(z) <= MOST_REACH * rho && nu <= MOST_CENTRAL_SHARE * rho * rho)) return false;
    const epsilon = 1 / rho;
    const square = epsilon * epsilon;
    const zSquare = z * z;
    const growth = zSquare + Math.abs(nu) / 2;
    let sum = 0;
    for (let k = 2, power = square, expected = 0; k < MOST_ORDERS; k += 2, power *= square) {
      while (this.orders < k + 2) this.addOrder();
      let odd = 0;
      let even = w[(k + 1) * ROW + k];
      for (let p = k - 1; p > 0; p -= 2) {
        odd = odd * zSquare + w[k * ROW + p];
        even = even * zSquare + w[(k + 1) * ROW + p - 1];
      }
      odd *= z * power;
      even *= epsilon * power;
      sum += odd + even;
      // A pair of terms may be small by chance, so the pair before it has a say too.
      const shrink = (growth + k) * square;
      const next = (Math.abs(odd) + Math.abs(even)) * shrink;
      if (k > 2 && next + expected * shrink < NEGLIGIBLE_TERM * rho) {
        const root = rho + (z + sum);
        values[i] = 0.5 * root * root;
        return true;
      }
      expected = next;
    }
    return false;
  }

  private addOrder(): void {
    const { w, g, h, nu } = this;
    const k = this.orders++;
    const row = k * ROW;
    // hₖ₋₁ comes from h·(1 + εw) = 1, and all of gₖ but its term −wₖ′ from g·w′ = 1.
    for (let i = 0; i <= k - 2; i++) {
      for (let p = (i + 1) & 1; p <= Math.max(i - 1, 1); p += 2) {
        const c = w[i * ROW + p];
        const rest = k - 2 - i;
        for (let q = rest & 1; q <= rest; q += 2) h[row - ROW + p + q] -= c * h[rest * ROW + q];
        if (i === 0 || p === 0) continue;
        for (let q = rest & 1; q <= rest; q += 2) g[row + p - 1 + q] -= p * c * g[(k - i) * ROW + q];
      }
    }
    for (let p = k - 1; p >= 0; p -= 2) {
      const fromG = (p > 0 ? g[row + p - 1] : 0) - (p + 1) * g[row + p + 1];
      const known = fromG + nu * ((k - 2) * w[row - 2 * ROW + p] + h[row - ROW + p]);
      w[row + p] = known / (k + 1 + p);
      // From here on gₖ is whole at this power, which the next lower coefficient of wₖ needs.
      if (p > 0) g[row + p - 1] -= p * w[row + p];
    }
  }
}
