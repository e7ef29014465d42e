// One root finder for all quantiles but the normal one.
import { exp, expm1, hypot, log, log1p } from './elementary.js';
import { insideUnitInterval, uniformsToNormals } from './normal.js';

/** Far more than the slowest case takes; it only guarantees an end. */
const MAX_ITERATIONS = 300;
/** Halley's method cubes the error, so a step this small beside the law's local scale is the last. */
const LAST_STEP = 3e-6;

/** The positive half of the 24-point Gauss-Legendre rule. */
const NODES = [
  0.06405689286260563, 0.1911188674736163, 0.3150426796961634, 0.4337935076260451, 0.5454214713888396,
  0.6480936519369755, 0.7401241915785544, 0.820001985973903, 0.8864155270044011, 0.9382745520027328, 0.9747285559713095,
  0.9951872199970213,
];
const WEIGHTS = [
  0.12793819534675216, 0.1258374563468283, 0.12167047292780339, 0.1155056680537256, 0.10744427011596563,
  0.09761865210411388, 0.08619016153195327, 0.0733464814110803, 0.05929858491543678, 0.04427743881741981,
  0.028531388628933663, 0.0123412297999872,
];
/** A tail integral stops where the density has fallen by about e to this power. */
const NEGLIGIBLE_FALL = 42;

/** From this shape on, series take more time than `logBellTail`. */
export const BELL_SHAPE = 1000;

const single = new Float64Array(1);

/**
 * The law of a positive variate X = scale·eʸ. Everything is computed in y and in logarithms of probabilities, where
 * nothing underflows and both tails are nearly straight. Numbers pass between methods in fields, because V8 would put
 * an argument or a result on the heap.
 */
export abstract class Law {
  scale = NaN;

  /** The wanted tail: its probability, and whether it is the upper one. */
  protected p = NaN;
  protected upper = false;
  /** Set by `findNormalScore`: the normal quantile that has the wanted tail. */
  protected z = NaN;
  /** The present estimate. */
  protected y = NaN;

  /** The logarithms of the wanted probabilities below and above the quantile. */
  protected logLower = NaN;
  protected logUpper = NaN;

  /** Set by `evaluate`: which tail it computed, and the logarithm of that tail over its wanted value. */
  protected tailIsUpper = false;
  protected excess = NaN;
  /** Set by `evaluate`: the logarithm of the density of y, and its derivative. */
  protected logDensity = NaN;
  protected slope = NaN;

  /** Set by `guess` when its answer needs no refining. */
  protected guessIsExact = false;

  /** Sets `y` to a first estimate. */
  protected abstract guess(): void;

  /** Computes whichever tail at `y` is accurate. */
  protected abstract evaluate(): void;

  /** The quantile of X at u, for 0 < u < 1. */
  quantile(u: number): number {
    single[0] = u;
    this.solveInPlace(single, 0);
    return single[0];
  }

  /** Replaces `values[i]` by its quantile. A value is a uniform u, or u − 1 for a u so near 1 that it would lose digits. */
  solveInPlace(values: Float64Array, i: number): void {
    const u = insideUnitInterval(values[i]);
    this.upper = u < 0 || u > 0.5;
    this.p = Math.min(Math.abs(u), 1 - u);
    this.search();
    if (this.y < -700) this.storeTiny(values, i);
    else values[i] = this.scale * exp(this.y);
  }

  /** The y that has probability p below it, or above it. */
  solve(p: number, upper: boolean): number {
    this.p = p;
    this.upper = upper;
    this.search();
    return this.y;
  }

  /** Sets `y` to where the tail is the wanted one. */
  protected search(): void {
    const logP = log(this.p);
    const logRest = log1p(-this.p);
    this.logLower = this.upper ? logRest : logP;
    this.logUpper = this.upper ? logP : logRest;
    this.guessIsExact = false;
    this.guess();
    if (!this.guessIsExact) this.refine();
  }

  protected findNormalScore(): void {
    single[0] = this.p;
    uniformsToNormals(single, 0, 1);
    this.z = this.upper ? -single[0] : single[0];
  }

  /** Ends `evaluate` with the logarithm of one tail. It is small enough for V8 always to inline it. */
  protected report(upper: boolean, logTail: number): void {
    this.excess = logTail;
    this.subtractWanted(upper);
  }

  private subtractWanted(upper: boolean): void {
    this.tailIsUpper = upper;
    this.excess -= upper ? this.logUpper : this.logLower;
  }

  /** A subnormal eʸ has lost digits that scale·eʸ may still have room for. */
  private storeTiny(values: Float64Array, i: number): void {
    values[i] = exp(this.y + log(this.scale));
  }

  /** Makes `excess` that of the other tail. */
  private switchTails(): void {
    this.excess = log1p(Math.max(-1, (expm1(this.excess) / this.p) * (this.p - 1)));
  }

  /** Halley's method, kept inside a bracket. */
  private refine(): void {
    const { upper } = this;
    const logP = upper ? this.logUpper : this.logLower;
    const direction = upper ? -1 : 1;
    let low = -Infinity;
    let high = Infinity;
    let reach = 2 + Math.abs(this.y) / 2;
    let lastMove = Infinity;
    let moveBefore = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.evaluate();
      if (this.tailIsUpper !== upper) this.switchTails();
      const { y, excess: residual } = this;
      if (residual === 0) return;
      const tooHigh = direction * residual > 0;
      if (tooHigh) high = y;
      else low = y;

      // Very far out the two logarithms cancel to noise, but there the tail falls as the density does.
      const hazard = residual < -1e6 ? this.slope : direction * exp(this.logDensity - logP - residual);
      const newton = -residual / hazard;
      const bend = 0.5 * newton * (this.slope - hazard);
      const step = Math.abs(bend) < 0.5 ? newton / (1 + bend) : newton;
      const size = Math.abs(step);
      let next = (this.y = y + step);
      if (size * Math.max(1, Math.abs(hazard), Math.abs(this.slope)) < LAST_STEP) return;

      if (!(next > low && next < high && size <= reach && size <= moveBefore / 2)) {
        if (next === y && Math.abs(residual) < 1) return;
        if (high - low < Infinity) next = low / 2 + high / 2;
        else next = y + (tooHigh ? -1 : 1) * (size < reach ? Math.max(size, 2 * Math.min(lastMove, reach)) : reach);
        this.y = next;
        if (next === low || next === high) return;
        reach *= 2;
      }
      moveBefore = lastMove;
      lastMove = Math.abs(next - y);
    }
  }
}

/** A law whose density in y is close to a normal one, with its top at y = 0. */
export interface Bell {
  logDensityAt(y: number): number;
}

/** The logarithm of the tail beyond y, by quadrature. `slope` and `−curvature` are derivatives of the log density. */
export function logBellTail(bell: Bell, y: number, slope: number, curvature: number): number {
  const steepness = Math.abs(slope);
  const spread = hypot(steepness, Math.sqrt(2 * NEGLIGIBLE_FALL) * Math.sqrt(curvature));
  const halfLength = NEGLIGIBLE_FALL / (steepness + spread);
  const middle = y > 0 ? y + halfLength : y - halfLength;
  const top = bell.logDensityAt(y);
  if (top < -1e6) return top; // Only the root finder's stray steps come here, and they need no digits.
  let sum = 0;
  for (let k = 0; k < NODES.length; k++) {
    const offset = halfLength * NODES[k];
    const pair = exp(bell.logDensityAt(middle - offset) - top) + exp(bell.logDensityAt(middle + offset) - top);
    sum += WEIGHTS[k] * pair;
  }
  return top + log(sum * halfLength);
}
