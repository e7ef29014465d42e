// Observation times, and the orders in which a path visits them.
import { checkFinite, checkInteger, isArrayLike, outOfRange, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate, checkMemory } from '../support/memory.js';

/** Steps that differ by no more than this share of their length count as equal. */
const EQUAL_STEP_TOLERANCE = 1e-7;
/** So do those that differ by the rounding of large times, up to this share. */
const MOST_ROUNDING = 1e-3;
const MOST_STEPS = 1 << 30;
/** Roughly what a process keeps for each step: times, order, noise and path. */
const BYTES_PER_STEP = 48;

/** The three ways to build a path. */
export type Construction = 'sequential' | 'bridge' | 'pca';

/**
 * Step k, counted from 0, generates the value at `index[k]` from those at `left[k]` and `right[k]`.
 * A `right` of 0 marks a step forward, with nothing known beyond it.
 */
export interface Order {
  readonly index: Int32Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export function makeOrder(construction: Construction, d: number): Order {
  const [index, left, right] = [d, d, d].map((length) => allocate(Int32Array, length, `The order of ${d} steps`));
  if (construction !== 'bridge') {
    for (let k = 0; k < d; k++) index[k] = (left[k] = k) + 1;
    return { index, left, right };
  }
  // The arrays are their own first-in first-out queue: each step appends the gaps on both of its sides.
  index[0] = d;
  let end = 1;
  const split = (l: number, r: number): void => {
    if (r - l < 2) return;
    left[end] = l;
    right[end] = r;
    index[end++] = (l + r) >>> 1;
  };
  for (let k = 0; k < d; k++) {
    split(left[k], index[k]);
    split(index[k], right[k]);
  }
  return { index, left, right };
}

export function checkNeverDecreasing(times: Float64Array): void {
  for (let j = 1; j < times.length; j++) {
    if (times[j] < times[j - 1])
      throw outOfRange(`times[${j}]`, `at least times[${j - 1}] (${times[j - 1]})`, times[j]);
  }
  if (!Number.isFinite(times[times.length - 1] - times[0])) checkFinite('the span of times', Infinity);
}

/** A checked copy of the first `count` numbers of an array. */
export function readNumbers(name: string, values: unknown, count: number, check = checkFinite): Float64Array {
  if (!isArrayLike(values)) throw wrongType(name, 'an array or a typed array', values);
  if (values.length < count) throw outOfRange(`the length of ${name}`, `at least ${count}`, values.length);
  const copy = allocate(Float64Array, count, `A copy of ${name}`);
  for (let i = 0; i < count; i++) {
    const value = values[i];
    const isPlain = check === checkFinite && Number.isFinite(value);
    copy[i] = isPlain ? (value as number) : check(`${name}[${i}]`, value);
  }
  return copy;
}

/** The times t₀…t_d, from an array of them or from the length of a step. */
export function readTimes(given: ArrayLike<number> | number, steps: number | undefined): Float64Array {
  const isStep = typeof given === 'number';
  if (!isStep && !isArrayLike(given)) throw wrongType('times', 'an array of times, or the length of a step', given);
  if (isStep && checkFinite('delta', given) < 0) throw outOfRange('delta', 'at least 0', given);
  const d = checkInteger('d', steps ?? (isStep ? undefined : given.length - 1), 1, MOST_STEPS);
  checkMemory(BYTES_PER_STEP * d, `A process of ${d} steps`);
  const times = isStep ? new Float64Array(d + 1).map((_, j) => j * given) : readNumbers('times', given, d + 1);
  checkNeverDecreasing(times);
  return times;
}

/** The first j whose step from t_(j−1) is not of the average length, or 0 if all steps are equal. */
export function firstUnequalStep(times: Float64Array): number {
  const d = times.length - 1;
  const step = (times[d] - times[0]) / d;
  const rounding = 2 * Number.EPSILON * Math.max(Math.abs(times[0]), Math.abs(times[d]));
  const slack = Math.max(EQUAL_STEP_TOLERANCE * step, Math.min(rounding, MOST_ROUNDING * step));
  for (let j = 1; j <= d; j++) if (Math.abs(times[j] - times[j - 1] - step) > slack) return j;
  return 0;
}

/** Refuses unequal steps. `general` names the class that accepts them. */
export function checkEqualSteps(times: Float64Array, general: string): void {
  const j = firstUnequalStep(times);
  if (j === 0) return;
  const average = (times[times.length - 1] - times[0]) / (times.length - 1);
  const fault = `step ${j} is ${times[j] - times[j - 1]} and their average is ${average}`;
  throw failure('BITWALK_OUT_OF_RANGE', `times must have equal steps, but ${fault}; ${general} takes any times`);
}

/** Refuses times that a bridge cannot always halve. `general` names the class that accepts them. */
export function checkHalvable(times: Float64Array, general: string): void {
  const d = times.length - 1;
  if ((d & (d - 1)) !== 0) throw outOfRange('d', `a power of two (${general} takes any d)`, d);
  checkEqualSteps(times, general);
}
