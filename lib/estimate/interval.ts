// The confidence interval. It is Student's, but never narrower than what all the samples or replications may have missed.
// bench/coverage.ts measures how often it holds the true mean.
import { expm1, log } from '../math/elementary.js';
import { studentHalfWidth } from '../math/quantiles.js';
import type { Conduct } from './evaluate.js';
import type { Plan } from './experiment.js';
import { largestJump, sharesExtremes } from './jumps.js';
import type { Tally } from './tally.js';
import type { Estimate } from './types.js';

/** Among fewer samples or points, every value stands apart from the others, and none is a sign of a jump. */
const LEAST_VALUES = 256;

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

/** How far the mean may be off for a reason that the spread does not show. */
function unseenError(tally: Tally, { level, set }: Plan, points: number, conduct: Conduct): number {
  const { count, mean } = tally.moments();
  const range = tally.highest - tally.lowest;
  const blindness = blindnessOf(tally, conduct);
  if (blindness) return blindness === 'equalCounts' ? range / points : Infinity;
  if ((set ? points : count) < LEAST_VALUES) return 0;
  const weight = set
    ? largestJump(tally.signs(), range, set.isSequence) / points
    : Math.max(tally.highest / 2 - mean / 2, mean / 2 - tally.lowest / 2) * 2;
  return chanceMissed(count, level) * weight;
}

/** `tally` holds samples, or the means of replications of so many `points`. */
export function summarize(tally: Tally, plan: Plan, points: number, conduct: Conduct): Summary {
  const { count, mean, standardError } = tally.moments();
  const student = studentHalfWidth(count - 1, plan.level) * standardError;
  const halfWidth = Math.max(student, unseenError(tally, plan, points, conduct));
  return { mean, standardError, halfWidth, evaluations: count * points };
}

export function estimateOf({ mean, standardError, halfWidth, evaluations }: Summary): Estimate {
  return { mean, standardError, interval: [mean - halfWidth, mean + halfWidth], evaluations };
}
