// Finds a jump among the observations, whatever the point set and however few the replications.
//
// It fits the values, by least squares, with a polynomial and a few steps along single coordinates. A smooth model takes
// steps too, but then they leave a jump of their own height in the residuals. A true step leaves none.
import type { Observation } from './observations.js';

const MOST_TERMS = 32;
const OBSERVATIONS_PER_TERM = 4;
const MOST_STEPS = 3;
/** A step is judged by this many observations on each side, among which no other step may lie. */
const NEIGHBOURS = 4;
/** Fewer values that stand apart are as likely the steep end of a smooth model. */
const LEAST_BEYOND = 3;
/** A true step is at least this many times as high as the range of its neighbours' residuals. */
const LEAST_CLARITY = 3;
/** A column whose square shrinks to this share of the observations, when earlier ones are taken out, adds nothing. */
const NEGLIGIBLE = 1e-12;

type Column = Float64Array;

/** The first `before` observations, in the `order` of one coordinate, lie before the step. */
interface Step {
  readonly order: Int32Array;
  readonly before: number;
}

function dot(a: Column, b: Column): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function subtract(from: Column, times: number, column: Column): void {
  for (let i = 0; i < from.length; i++) from[i] -= times * column[i];
}

function product(a: Column, b: Column): Column {
  const out = a.slice();
  for (let i = 0; i < out.length; i++) out[i] *= b[i];
  return out;
}

/** The most useful first: low powers of each coordinate, products of two, and then powers up to the sixth. */
function* termsOf(axes: readonly Column[], length: number): Generator<Column> {
  yield new Float64Array(length).fill(1);
  let powers = axes;
  for (let degree = 1; degree <= 6; degree++, powers = powers.map((power, j) => product(power, axes[j]))) {
    yield* powers;
    if (degree === 3) for (const [j, axis] of axes.entries()) for (let k = 0; k < j; k++) yield product(axis, axes[k]);
  }
}

/** A least-squares fit that grows a column at a time, by Gram and Schmidt's method. */
class Fit {
  /** `basis` is orthonormal. `residuals` come as the values. */
  constructor(
    readonly basis: Column[],
    readonly residuals: Column,
  ) {
    for (const unit of basis) subtract(residuals, dot(residuals, unit), unit);
  }

  add(column: Column): void {
    const unit = column.slice();
    for (const earlier of this.basis) subtract(unit, dot(unit, earlier), earlier);
    const square = dot(unit, unit);
    if (!(square > NEGLIGIBLE * unit.length)) return;
    const scale = 1 / Math.sqrt(square);
    for (let i = 0; i < unit.length; i++) unit[i] *= scale;
    this.basis.push(unit);
    subtract(this.residuals, dot(this.residuals, unit), unit);
  }

  /** For each number of observations before a step, how much of the residuals' squares that step would remove. */
  gains(order: Int32Array): Column {
    const { residuals } = this;
    const gains = new Float64Array(order.length);
    const fitted = new Float64Array(order.length);
    for (const unit of this.basis) {
      for (let before = 1, sum = 0; before < order.length; before++) {
        sum += unit[order[before - 1]];
        fitted[before] += sum * sum;
      }
    }
    for (let before = 1, sum = 0; before < order.length; before++) {
      sum += residuals[order[before - 1]];
      const square = before - fitted[before];
      if (square > 2 * NEGLIGIBLE * order.length) gains[before] = (sum * sum) / square;
    }
    return gains;
  }
}

function bestStep(fit: Fit, orders: readonly Int32Array[], taken: readonly Step[]): Step | undefined {
  let best: Step | undefined;
  let bestGain = 0;
  for (const order of orders) {
    const gains = fit.gains(order);
    for (const { before } of taken.filter((step) => step.order === order)) {
      gains.fill(0, Math.max(before - NEIGHBOURS + 1, 0), before + NEIGHBOURS);
    }
    for (let before = LEAST_BEYOND; before <= order.length - LEAST_BEYOND; before++) {
      if (gains[before] > bestGain) [best, bestGain] = [{ order, before }, gains[before]];
    }
  }
  return best;
}

function columnOf({ order, before }: Step): Column {
  const column = new Float64Array(order.length);
  for (let at = 0; at < before; at++) column[order[at]] = 1;
  return column;
}

function rangeBeside({ order, before }: Step, residuals: Column): number {
  const near = Array.from(order.subarray(Math.max(before - NEIGHBOURS, 0), before + NEIGHBOURS), (i) => residuals[i]);
  return Math.max(...near) - Math.min(...near);
}

/** What depends on the points alone, and so serves every output. */
interface Design {
  /** The coordinates, from −1 to 1. */
  readonly axes: readonly Column[];
  readonly polynomials: readonly Column[];
  orders?: readonly Int32Array[];
}

const designs = new WeakMap<readonly Observation[], Design>();

function designOf(observations: readonly Observation[]): Design {
  const known = designs.get(observations);
  if (known) return known;
  const dimension = Math.min(...observations.map(({ coordinates }) => coordinates.length));
  const axisOf = (j: number): Column => new Float64Array(observations.map(({ coordinates }) => 2 * coordinates[j] - 1));
  const axes = Array.from({ length: dimension }, (_, j) => axisOf(j));
  const fit = new Fit([], new Float64Array(observations.length));
  let termsLeft = Math.min(MOST_TERMS, observations.length / OBSERVATIONS_PER_TERM);
  for (const term of termsOf(axes, observations.length)) {
    if (termsLeft-- < 1) break;
    fit.add(term);
  }
  const design = { axes, polynomials: fit.basis };
  designs.set(observations, design);
  return design;
}

/** `fit` has the polynomial part of `values`. Both are used up. */
function highestTrueStep(fit: Fit, orders: readonly Int32Array[], values: Column): number {
  const steps: Step[] = [];
  for (let step; steps.length < MOST_STEPS && (step = bestStep(fit, orders, steps)); steps.push(step)) {
    fit.add(columnOf(step));
  }
  // The heights follow by back-substitution, from the last step to the first.
  let highest = 0;
  for (const step of steps.reverse()) {
    const [column, unit] = [columnOf(step), fit.basis.pop()!];
    const height = dot(values, unit) / dot(column, unit);
    subtract(values, height, column);
    if (Math.abs(height) > LEAST_CLARITY * rangeBeside(step, fit.residuals))
      highest = Math.max(highest, Math.abs(height));
  }
  return highest;
}

/** One output, whose values lie within `range` above `lowest`. A jump below `least` would not widen its interval. */
export interface JumpSearch {
  readonly output: number;
  readonly lowest: number;
  readonly range: number;
  readonly least: number;
}

/** The height of the largest jump that the observations show, or 0. */
export function fittedJump(observations: readonly Observation[], { output, lowest, range, least }: JumpSearch): number {
  if (observations.length < MOST_STEPS * 2 * NEIGHBOURS || !(least < range && range < Infinity)) return 0;
  const design = designOf(observations);
  const shares = new Float64Array(observations.map(({ values }) => (values[output] - lowest) / range));
  const fit = new Fit([...design.polynomials], shares.slice());
  // A polynomial cannot follow a step, so on one side or the other it misses by much of its height.
  if (fit.residuals.every((residual) => Math.abs(residual) < least / range / 4)) return 0;
  design.orders ??= design.axes.map((axis) =>
    new Int32Array(axis.length).map((_, i) => i).sort((a, b) => axis[a] - axis[b]),
  );
  return Math.min(highestTrueStep(fit, design.orders, shares), 1) * range;
}
