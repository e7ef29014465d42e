// Tells of an estimate that went through, but is likely not what was meant.
import { warn } from '#host/warn';
import type { Outcome } from './rounds.js';
import type { Tally } from './tally.js';

/** A program that makes the text of its models would fill the set without end. */
const MOST_REMEMBERED = 1000;
const given = new Set<string>();

const PASS_THE_STREAM = 'Draw from the stream that f is given, as in process.generatePath(stream).';

/** Tells models apart, by their text or their name. */
type ModelKey = () => string;

/** Each model gets each message once, so that a loop of estimates stays quiet. */
function warnOnce(code: string, message: string, model: ModelKey): void {
  const key = `${message} ${model()}`;
  if (given.has(key) || given.size >= MOST_REMEMBERED) return;
  given.add(key);
  warn(message, code);
}

export function warnOfUnreadPoints(model: ModelKey): void {
  const fault = 'The model read no coordinate of its point set, so the estimate gains nothing from the points.';
  warnOnce('BITWALK_STREAM_UNUSED', `${fault} ${PASS_THE_STREAM}`, model);
}

function causeOfAgreement({ lowest, highest }: Tally, pointsMove: boolean | undefined): string {
  const still = 'the randomization does not move the points (RandomShift does)';
  const blind = 'f has a step or a rare event that the points are too few to find, unless they integrate f exactly';
  if (pointsMove === undefined) return `${still}, or ${blind}`;
  if (!pointsMove) return still;
  return lowest === highest ? 'f gave only one value: it is constant, or has a rare event that no point found' : blind;
}

/**
 * `means` has a tally of the replications for each output. `pointsMove` tells whether the randomization was seen to
 * change the points, if that is known.
 */
export function warnOfEqualReplications(
  means: readonly Tally[],
  pointsMove: boolean | undefined,
  model: ModelKey,
): void {
  const flat = means.findIndex((tally) => tally.agrees());
  if (flat < 0) return;
  const where = means.length > 1 ? ` of output ${flat}` : '';
  const fault = `Every replication${where} is equal, so the interval has no width and may miss the true mean.`;
  const cause = causeOfAgreement(means[flat], pointsMove);
  warnOnce('BITWALK_EQUAL_REPLICATIONS', `${fault} The cause is that ${cause}.`, model);
}

export function warnOfMisuse({ estimates, tallies, findings }: Outcome, model: ModelKey): void {
  const { drewNothing, firstCoordinates } = findings;
  if (firstCoordinates.length > 0) {
    if (drewNothing) warnOfUnreadPoints(model);
    else warnOfEqualReplications(tallies, firstCoordinates.length > 1, model);
  } else if (drewNothing && estimates.some((estimate) => estimate.standardError > 0)) {
    const fault = 'The model drew nothing from its stream, so the seed does not decide the estimate.';
    warnOnce('BITWALK_STREAM_UNUSED', `${fault} ${PASS_THE_STREAM}`, model);
  }
}
