// The public quantile functions. Each solves for its answer, so a call costs the same whatever came before it.
import { checkBetween, checkPositive } from '../support/checks.js';
import { BetaOddsLaw, shareOfOdds } from './beta.js';
import { GammaLaw } from './gamma.js';
import { InverseGaussianLaw } from './inverse-gaussian.js';
import { NoncentralGammaLaw } from './noncentral-gamma.js';
import { inverseNormal } from './normal.js';

/** Keeps the law of the latest parameters, whose constants cost as much as a quantile. */
function rememberingLast<T>(make: (first: number, second: number) => T): (first: number, second: number) => T {
  let last: { first: number; second: number; law: T } | undefined;
  return (first, second) => {
    if (last?.first !== first || last.second !== second) last = { first, second, law: make(first, second) };
    return last.law;
  };
}

const gammaLaw = rememberingLast((shape) => new GammaLaw(shape));
const betaLaw = rememberingLast((a, b) => new BetaOddsLaw(a, b));
const inverseGaussianLaw = rememberingLast((mu, lambda) => new InverseGaussianLaw(lambda / mu));
const noncentralLaw = rememberingLast((degrees) => new NoncentralGammaLaw(Math.max(degrees / 2, Number.MIN_VALUE)));

/** Checks u, and tells whether it is 0 or 1. */
function isEnd(u: number): boolean {
  checkBetween('u', u, 0, 1);
  return u === 0 || u === 1;
}

/** The z with Φ(z) = u, for the standard normal law. It is infinite at u = 0 and u = 1. */
export function normalQuantile(u: number): number {
  // The step of a custom process calls this for every value, so the usual case comes before the checks.
  if (typeof u === 'number' && u > 0 && u < 1) return inverseNormal(u);
  return checkBetween('u', u, 0, 1) === 0 ? -Infinity : Infinity;
}

/** The quantile at u of the gamma law with the given shape and rate 1. Divide it by any other rate. */
export function gammaQuantile(shape: number, u: number): number {
  checkPositive('shape', shape);
  if (isEnd(u)) return u === 0 ? 0 : Infinity;
  return gammaLaw(shape, 0).quantile(u);
}

/** The quantile at u of the beta law with shapes a and b, on [0, 1]. */
export function betaQuantile(a: number, b: number, u: number): number {
  checkPositive('a', a);
  checkPositive('b', b);
  if (isEnd(u)) return u === 0 ? 0 : 1;
  return shareOfOdds(betaLaw(a, b).quantile(u));
}

/** The quantile at u of the inverse Gaussian law with mean `mu` and shape `lambda`. */
export function inverseGaussianQuantile(mu: number, lambda: number, u: number): number {
  checkPositive('mu', mu);
  checkPositive('lambda', lambda);
  if (isEnd(u)) return u === 0 ? 0 : Infinity;
  return Math.min(mu, lambda) * inverseGaussianLaw(mu, lambda).quantile(u);
}

/** The quantile at u of the noncentral chi-square law. A `noncentrality` of 0 gives the ordinary chi-square law. */
export function noncentralChiSquareQuantile(degrees: number, noncentrality: number, u: number): number {
  checkPositive('degrees', degrees);
  checkBetween('noncentrality', noncentrality, 0, Number.MAX_VALUE);
  if (isEnd(u)) return u === 0 ? 0 : Infinity;
  const law = noncentralLaw(degrees, 0);
  law.m = noncentrality / 2;
  return 2 * law.quantile(u);
}

/** The t such that Student's law with the given degrees of freedom has the mass `level` on [−t, t]. */
export function studentHalfWidth(degrees: number, level: number): number {
  return Math.sqrt(degrees * new BetaOddsLaw(0.5, degrees / 2).quantile(level));
}
