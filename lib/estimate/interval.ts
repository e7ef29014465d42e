// The confidence interval. It is Student's, but never narrower than what all the samples or replications may have missed.
// bench/coverage.ts measures how often it holds the true mean.
import { expm1, log } from '../math/elementary.js';
import { studentHalfWidth } from '../math/quantiles.js';
import type { Conduct } from './evaluate.js';
import type { Plan } from './experiment.js';
import { fittedJump } from './jump-fit.js';
import { largestJump, LEAST_VALUES, sharesExtremes } from './jumps.js';
import type { Tally } from './tally.js';
import type { Estimate } from './types.js';

/** An estimate, before it has the form that users get. */
export interface Summary {
  readonly mean: number;
  readonly standardError: number;
  readonly halfWidth: number;
  readonly evaluations: number;
}

/** Why the spread of a tally says nothing of its error. */
export type Blindness = 'oneValue' | 'stillPoints' | 'equalCounts';

export function blindnessOf(
  tally: Tally,
  { drewNothing, drewElsewhere, firstCoordinates }: Conduct,
): Blindness | undefined {
  // A model that draws from no stream at all, and gives one value, is a constant.
  if (tally.lowest === tally.highest) return drewNothing && !drewElsewhere ? undefined : 'oneValue';
  if (firstCoordinates.length === 0 || !tally.agrees()) return undefined;
  if (firstCoordinates.length === 1) return 'stillPoints';
  // A smooth model may agree as closely, but then rightly so, and its extremes differ between replications.
  return sharesExtremes(tally.signs(), tally.highest - tally.lowest) ? 'equalCounts' : undefined;
}

/** The largest chance that an event can have, at this level, if none of so many independent trials met it. */
function chanceMissed(trials: number, level: number): number {
  return -expm1(log((1 - level) / 2) / trials);
}

/** Student's half-width, or how far the mean may be off for a reason that the spread does not show. */
function halfWidthOf(tally: Tally, { level, set }: Plan, points: number, conduct: Conduct, output: number): number {
  const { count, mean, standardError } = tally.moments();
  const student = studentHalfWidth(count - 1, level) * standardError;
  const range = tally.highest - tally.lowest;
  const blindness = blindnessOf(tally, conduct);
  if (blindness) return Math.max(student, blindness === 'equalCounts' ? range / points : Infinity);
  const allowingFor = (height: number): number => Math.max(student, chanceMissed(count, level) * (height / points));
  if (!set) {
    const farthest = Math.max(tally.highest / 2 - mean / 2, mean / 2 - tally.lowest / 2) * 2;
    return count < LEAST_VALUES ? student : allowingFor(farthest);
  }
  const halfWidth = allowingFor(largestJump(tally.signs(), points, range, set.isSequence));
  const least = (halfWidth * points) / chanceMissed(count, level);
  return Math.max(
    halfWidth,
    allowingFor(fittedJump(conduct.observations, { output, lowest: tally.lowest, range, least })),
  );
}

/** `tally` holds one `output` of the samples, or its means in replications of so many `points`. */
export function summarize(tally: Tally, plan: Plan, points: number, conduct: Conduct, output: number): Summary {
  const { count, mean, standardError } = tally.moments();
  const halfWidth = halfWidthOf(tally, plan, points, conduct, output);
  return { mean, standardError, halfWidth, evaluations: count * points };
}

export function estimateOf({ mean, standardError, halfWidth, evaluations }: Summary): Estimate {
  return { mean, standardError, interval: [mean - halfWidth, mean + halfWidth], evaluations };
}
