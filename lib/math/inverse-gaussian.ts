import { exp, expm1, log, log1p } from './elementary.js';
import { Law } from './law.js';
import { inverseNormal, logNormalDensity, millsRatio } from './normal.js';

/** Beyond this λ/μ, every quantile rounds to the mean. */
const LARGEST_SHAPE = 1e60;

/** M(c − r) − M(c + r) for the Mills ratio M, by its Taylor series at c. For r < 1/2 and cr < 1. */
function millsDifference(c: number, r: number): number {
  // The n-th derivative is ±∫ tⁿ e^(−ct − t²/2) dt, and those integrals obey a three-term recurrence.
  let even = millsRatio(c);
  let odd = c > 1e4 ? 1 / (c * c) : 1 - c * even;
  let weight = 2 * r;
  let sum = weight * odd;
  if (c > 1e4) return sum;
  for (let n = 1; n < 25; n += 2) {
    even = n * even - c * odd;
    odd = (n + 1) * odd - c * even;
    weight *= (r * r) / ((n + 1) * (n + 2));
    if (sum === (sum += weight * odd)) break;
  }
  return sum;
}

/** The law of X/min(μ, λ) for an inverse Gaussian variate X. It depends only on `shape` = λ/μ, which may be 0. */
export class InverseGaussianLaw extends Law {
  private readonly shape: number;
  /** √(λ/x) and √(λx)/μ at y = 0. */
  private readonly falling: number;
  private readonly rising: number;

  constructor(shape: number) {
    super();
    this.scale = 1;
    this.shape = Math.min(shape, LARGEST_SHAPE);
    this.falling = Math.sqrt(Math.max(this.shape, 1));
    this.rising = this.shape / this.falling;
  }

  protected guess(): void {
    this.y = this.shape >= 1 ? this.nearlyNormalGuess() : this.heavyTailedGuess();
  }

  private nearlyNormalGuess(): number {
    this.findNormalScore();
    const { z } = this;
    // 2·arsinh(w), in a form that keeps its digits near 0.
    const w = Math.abs(z) / (2 * this.falling);
    const y = 2 * Math.sign(z) * log1p(w + (w * w) / (1 + Math.sqrt(1 + w * w)));
    return y - 0.5 / (this.shape + 0.5 + (z < 0 ? (z * z) / 4 : 0));
  }

  private heavyTailedGuess(): number {
    const { shape, p, upper } = this;
    // As the shape goes to 0, the law tends to that of 1/Z², until an exponential tail takes over.
    if (!upper) {
      const z = -inverseNormal(Math.max(p / (2 + 2 * shape), Number.MIN_VALUE));
      return -2 * log((z + Math.sqrt(z * z + 4 * shape)) / 2);
    }
    const heavy = -2 * log(1.2533 * (p + shape / 2));
    if (p > shape) return heavy;
    const depth = log(shape) - this.logUpper;
    return Math.max(heavy, log(Math.max(0.4, 2 * depth - 3 * log1p(depth))) - 2 * log(shape));
  }

  protected evaluate(): void {
    const { y } = this;
    const root = exp(y / 2);
    const r = this.falling / root;
    const c = this.rising * root;
    const z = this.shape >= 1 ? (this.falling + r) * expm1(y / 2) : c - r;
    const logBell = logNormalDensity(z);
    this.logDensity = logBell + log(r);
    this.slope = -0.5 - 0.5 * z * (c + r);
    if (!(logBell > -Infinity)) this.report(y > 0, -Infinity);
    else if (this.shape < 1 && r < 0.5) this.report(true, logBell + log(millsDifference(c, r)));
    else if (z > 0) this.report(true, logBell + log(Math.max(0, millsRatio(z) - millsRatio(c + r))));
    else this.report(false, logBell + log(millsRatio(-z) + millsRatio(c + r)));
  }
}
