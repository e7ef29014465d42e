// Pieces of the gamma function, in forms that keep their digits where the plain formulas cancel.
import { log, log1p } from './elementary.js';

/** ln √(2π). */
export const LOG_ROOT_TWO_PI = 0.9189385332046728;
/** Stirling's series reaches full precision from here on. */
export const STIRLING_FROM = 10;
/** B₂ₖ / (2k(2k − 1)), the coefficients of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156, -3617 / 122400];

/** ln Γ(a) less Stirling's formula, for a ≥ `STIRLING_FROM`. */
export function stirlingError(a: number): number {
  const inverseSquare = 1 / (a * a);
  let sum = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) sum = sum * inverseSquare + STIRLING[k];
  return sum / a;
}

/** `stirlingError(b + a) − stirlingError(b)`, with the factor a taken out of every term. */
function stirlingErrorChange(b: number, a: number): number {
  const p = 1 / (b + a);
  const q = 1 / b;
  let quotient = 1; // (pⁿ − qⁿ) / (p − q), for n = 1, 3, 5, …
  let power = q;
  let sum = 0;
  for (let k = 0; k < STIRLING.length; k++) {
    sum += STIRLING[k] * quotient;
    quotient = p * p * quotient + power * (p + q);
    power *= q * q;
  }
  return -a * p * q * sum;
}

/** ln Γ(b + a) − ln Γ(b), for b ≥ 1 and 0 ≤ a ≤ 10²⁰. The error stays small beside a, however small a is. */
export function logGammaRatio(b: number, a: number): number {
  let growth = 0; // ∏(1 + a/b) − 1 over the values that b passes
  for (; b < STIRLING_FROM; b++) growth += (a / b) * (1 + growth);
  const ratio = a / b;
  const logGrowth = log1p(ratio);
  const bend = ratio > 1e-17 ? logGrowth / ratio - 1 : 0;
  return a * (log(b) + bend) + (a - 0.5) * logGrowth + stirlingErrorChange(b, a) - log1p(growth);
}

/** ln Γ(1 + a), for 0 ≤ a ≤ 10²⁰. */
export function logFactorial(a: number): number {
  return logGammaRatio(1, a);
}

/** The upper 26 bits of x, so that products of such halves are exact (Dekker, 1971). */
function upperHalf(x: number): number {
  const spread = 134217729 * x;
  return spread - (spread - x);
}

/** What rounding takes from the product x·y. */
export function productError(x: number, y: number): number {
  const xHigh = upperHalf(x);
  const yHigh = upperHalf(y);
  return xHigh * yHigh - x * y + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
}
