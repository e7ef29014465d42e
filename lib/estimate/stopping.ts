// When an estimate with a tolerance may stop, and how far it goes before it looks again.
// bench/coverage.ts measures how often the intervals that result hold the true mean.
import { checkFinite, checkInteger, checkOptions, outOfRange, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import type { Tally } from './tally.js';
import type { Estimate, ToleranceOptions } from './types.js';

/** A checked tolerance. One that was not given is 0. */
export interface Stopping {
  readonly absolute: number;
  readonly relative: number;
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
/**
 * Replications that agree are believed after this many looks in a row. A net integrates some functions without
 * error, but it also gives the same count of a rare event by chance.
 */
const AGREEING_LOOKS = 3;

export function checkStopping({
  tolerance,
  maxEvaluations,
}: {
  tolerance?: unknown;
  maxEvaluations?: unknown;
}): Stopping | undefined {
  if (tolerance === undefined) {
    if (maxEvaluations === undefined) return undefined;
    throw failure('BITWALK_INVALID_TYPE', 'maxEvaluations needs a tolerance');
  }
  if (typeof tolerance !== 'object' || tolerance === null) {
    throw wrongType('tolerance', 'an object such as { absolute: 0.01 } or { relative: 0.001 }', tolerance);
  }
  const { absolute = 0, relative = 0 } = checkOptions(tolerance as ToleranceOptions['tolerance'], [
    'absolute',
    'relative',
  ]);
  for (const [name, value] of Object.entries({ absolute, relative })) {
    if (checkFinite(`tolerance.${name}`, value) < 0) throw outOfRange(`tolerance.${name}`, 'at least 0', value);
  }
  if (absolute === 0 && relative === 0) {
    throw failure('BITWALK_OUT_OF_RANGE', 'tolerance must have an absolute or a relative part above 0');
  }
  if (maxEvaluations === undefined) return { absolute, relative, maxEvaluations: DEFAULT_MAX_EVALUATIONS };
  const limit = maxEvaluations === Infinity ? Number.MAX_SAFE_INTEGER : maxEvaluations;
  return { absolute, relative, maxEvaluations: checkInteger('maxEvaluations', limit, 2) };
}

export function checkAffordable({ maxEvaluations }: Stopping, evaluations: number): void {
  if (evaluations <= maxEvaluations) return;
  throw outOfRange('maxEvaluations', `at least the ${evaluations} that the first estimate takes`, maxEvaluations);
}

/** The widest half-width that is within the tolerance. */
function allowance({ absolute, relative }: Stopping, { mean }: Estimate): number {
  return Math.max(absolute, relative * Math.abs(mean));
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
 * Whether replications of a step function hit each step equally often, so that their spread is only rounding. A smooth
 * function may agree as closely, but then rightly so, and its extremes differ from one replication to the next.
 */
export function countsAgree(means: Tally, replications: readonly Tally[]): boolean {
  const hasAllExtremes = ({ lowest, highest }: Tally): boolean => lowest === means.lowest && highest === means.highest;
  return means.agrees() && replications.every(hasAllExtremes);
}

/** Judges the intervals of one output, look after look. */
export class Judge {
  #agreeingLooks = 0;

  constructor(private readonly stopping: Stopping) {}

  /**
   * How many times too wide an interval is, or Infinity if it cannot be trusted yet. `tallies` hold every value, one
   * tally for each replication if there are any.
   */
  excess(estimate: Estimate, halfWidth: number, tallies: readonly Tally[], pointsMove: boolean): number {
    const isSpreadKnown = spreadInOutliers(tallies, estimate.mean) >= LEAST_OUTLIERS;
    const agrees = halfWidth === 0 && pointsMove;
    this.#agreeingLooks = agrees ? this.#agreeingLooks + 1 : 0;
    if (!isSpreadKnown) return Infinity;
    if (halfWidth > 0) return halfWidth / allowance(this.stopping, estimate);
    if (this.#agreeingLooks < AGREEING_LOOKS) return Infinity;
    // Replications that always agree may still all be off by what one point weighs.
    const [{ lowest, highest, to: count }] = tallies;
    return (highest - lowest) / count / allowance(this.stopping, estimate);
  }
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
