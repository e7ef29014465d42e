// When an estimate with a tolerance may stop, and how far it goes before it looks again.
import {
  checkBetween,
  checkFinite,
  checkInteger,
  checkOptions,
  isArrayLike,
  outOfRange,
  wrongType,
} from '../support/checks.js';
import { failure } from '../support/errors.js';
import type { Tally } from './tally.js';

/** A part of a tolerance: one number for all outputs, or one for each. A part that was not given is 0. */
type Bound = number | readonly number[];

/** A checked tolerance. */
export interface Stopping {
  readonly absolute: Bound;
  readonly relative: Bound;
  readonly maxEvaluations: number;
}

/** Some tens of seconds of a short model, so that a tolerance out of reach does not hang a program. */
const DEFAULT_MAX_EVALUATIONS = 1e8;
/** Fewer evaluations than these judge their own spread too poorly to stop on. */
const FIRST_SAMPLES = 1024;
const FIRST_POINTS = 256;
/** Samples grow by at least this factor, since each look is a chance to stop on a spread that is low by luck. */
const LEAST_GROWTH = 1.25;
/** They grow by at most this factor, since a prediction from few samples may be far too high. */
const MOST_GROWTH = 8;
/** Aiming this far past the predicted number usually makes that round the last. */
const OVERSHOOT = 1.1;
/**
 * An interval is trusted once no single value makes up more than a fifth of the spread. Without this rule, the first
 * small payoff of a rare event ends a run, and a third of such intervals miss the mean.
 */
const LEAST_OUTLIERS = 5;
/** Fewer often agree by luck, which stops a run: with 2, its 95% interval holds the mean 86% of the time. */
export const LEAST_REPLICATIONS = 8;

function checkBound(name: string, bound: unknown, hasMany: boolean): Bound {
  if (hasMany && isArrayLike(bound)) {
    return Array.from(bound, (entry, output) => checkBetween(`${name}[${output}]`, entry, 0, Infinity));
  }
  if (checkFinite(name, bound) < 0) throw outOfRange(name, 'at least 0', bound);
  return bound as number;
}

function boundOf(bound: Bound, output: number): number {
  return typeof bound === 'number' ? bound : bound[output];
}

/** Only a model that `hasMany` outputs may have a tolerance for each. */
export function checkStopping(
  { tolerance, maxEvaluations }: { tolerance?: unknown; maxEvaluations?: unknown },
  hasMany = false,
): Stopping | undefined {
  if (tolerance === undefined) {
    if (maxEvaluations === undefined) return undefined;
    throw failure('BITWALK_INVALID_TYPE', 'maxEvaluations needs a tolerance');
  }
  if (typeof tolerance !== 'object' || tolerance === null || isArrayLike(tolerance)) {
    throw wrongType('tolerance', 'an object such as { absolute: 0.01 } or { relative: 0.001 }', tolerance);
  }
  const given = checkOptions(tolerance as Record<string, unknown>, ['absolute', 'relative']);
  const [absolute, relative] = ['absolute', 'relative'].map((part) =>
    given[part] === undefined ? 0 : checkBound(`tolerance.${part}`, given[part], hasMany),
  );
  const listed = [absolute, relative].find((bound) => typeof bound !== 'number');
  (listed ?? [0]).forEach((_, output) => {
    if (boundOf(absolute, output) !== 0 || boundOf(relative, output) !== 0) return;
    const where = listed ? ` for output ${output}` : '';
    throw failure('BITWALK_OUT_OF_RANGE', `tolerance must have an absolute or a relative part above 0${where}`);
  });
  if (maxEvaluations === undefined) return { absolute, relative, maxEvaluations: DEFAULT_MAX_EVALUATIONS };
  const limit = maxEvaluations === Infinity ? Number.MAX_SAFE_INTEGER : maxEvaluations;
  return { absolute, relative, maxEvaluations: checkInteger('maxEvaluations', limit, 2) };
}

/** Checks that a tolerance for each output is for as many as the model has. */
export function checkOutputs(stopping: Stopping | undefined, outputs: number): number {
  for (const part of ['absolute', 'relative'] as const) {
    const bound = stopping?.[part];
    if (typeof bound !== 'object' || bound.length === outputs) continue;
    const lengths = `${bound.length} entries, but f gives ${outputs} outputs`;
    throw failure('BITWALK_SHAPE_MISMATCH', `tolerance.${part} has ${lengths}`);
  }
  return outputs;
}

export function checkReplications(replications: unknown, stopping: Stopping | undefined): number {
  const count = checkInteger('replications', replications, 2);
  if (!stopping || count >= LEAST_REPLICATIONS) return count;
  throw outOfRange('replications', `at least ${LEAST_REPLICATIONS} with a tolerance, since fewer agree by luck`, count);
}

export function checkAffordable({ maxEvaluations }: Stopping, evaluations: number): void {
  if (evaluations <= maxEvaluations) return;
  throw outOfRange('maxEvaluations', `at least the ${evaluations} that the first estimate takes`, maxEvaluations);
}

/** The sum of the squared deviations of all values from their mean, in units of the largest of them. */
function spreadInOutliers(tallies: readonly Tally[], mean: number): number {
  const farthest = tallies.reduce((far, { lowest, highest }) => Math.max(far, highest - mean, mean - lowest), 0);
  let sum = 0;
  for (const tally of tallies) {
    const own = tally.moments();
    const within = own.count > 1 ? own.standardError / farthest : 0;
    const between = (own.mean - mean) / farthest;
    sum += own.count * ((own.count - 1) * within * within + between * between);
  }
  return sum;
}

/**
 * How many times too wide an output's interval is, or Infinity if it cannot be trusted yet. `tallies` hold every value,
 * one tally for each replication if there are any.
 */
export function excess(
  stopping: Stopping,
  output: number,
  { mean, halfWidth }: { mean: number; halfWidth: number },
  tallies: readonly Tally[],
): number {
  const [absolute, relative] = [stopping.absolute, stopping.relative].map((bound) => boundOf(bound, output));
  if (absolute === Infinity || relative === Infinity) return 0;
  if (!(spreadInOutliers(tallies, mean) >= LEAST_OUTLIERS)) return Infinity;
  return halfWidth === 0 ? 0 : halfWidth / Math.max(absolute, relative * Math.abs(mean));
}

export function firstSamples({ maxEvaluations }: Stopping): number {
  return Math.min(FIRST_SAMPLES, maxEvaluations);
}

/** The number of samples for the next look, when the interval from `samples` was `tooWide` times too wide. */
export function nextSamples({ maxEvaluations }: Stopping, samples: number, tooWide: number): number {
  // With no spread to predict from, doubling wastes least.
  const growth = tooWide < Infinity ? Math.min(Math.max(OVERSHOOT * tooWide * tooWide, LEAST_GROWTH), MOST_GROWTH) : 2;
  return Math.min(Math.ceil(samples * growth), maxEvaluations);
}

/** The number of points for the first look: a power of two, or the whole set. */
export function firstPoints({ maxEvaluations }: Stopping, size: number, replications: number): number {
  let count = FIRST_POINTS;
  while (count > 1 && Math.min(count, size) * replications > maxEvaluations) count /= 2;
  return Math.min(count, size);
}
