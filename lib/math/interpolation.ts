// Polynomial interpolation, for the tables of quantiles.
import { cosSinPi } from './elementary.js';

/** The number of coefficients of each polynomial. The loops that evaluate them are written out for it. */
export const TERMS = 12;

/** The Chebyshev nodes of [−1, 1], cut to few bits so that they scale exactly. A steep quantile would magnify rounding. */
export function chebyshevNodes(): number[] {
  return Array.from({ length: TERMS }, (_, i) => Math.fround(cosSinPi((i + 0.5) / TERMS).cos));
}

/** The coefficients, from the constant up, of the polynomial that has `values` at `nodes`. */
export function interpolate(nodes: readonly number[], values: readonly number[]): number[] {
  const c = values.slice();
  // Divided differences, then Newton's form multiplied out (Björck and Pereyra, 1970).
  for (let k = 1; k < TERMS; k++) {
    for (let i = TERMS - 1; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  }
  for (let k = TERMS - 2; k >= 0; k--) {
    for (let i = k; i < TERMS - 1; i++) c[i] -= nodes[k] * c[i + 1];
  }
  return c;
}

export function polynomialAt(coefficients: readonly number[], t: number): number {
  return coefficients.reduceRight((sum, c) => sum * t + c);
}
