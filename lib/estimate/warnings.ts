// Tells of an estimate that went through, but is likely not what was meant.
import { warn } from '#host/warn';
import { type Blindness, blindnessOf } from './interval.js';
import type { Outcome } from './rounds.js';

/** A program that makes the text of its models would fill the set without end. */
const MOST_REMEMBERED = 1000;
const given = new Set<string>();

export const PASS_THE_STREAM = 'Draw from the stream that f is given, as in process.generatePath(stream).';

/** Tells models apart, by their text or their name. */
type ModelKey = () => string;

/** Each model gets each message once, so that a loop of estimates stays quiet. */
function warnOnce(code: string, message: string, model: ModelKey): void {
  const key = `${message} ${model()}`;
  if (given.has(key) || given.size >= MOST_REMEMBERED) return;
  given.add(key);
  warn(message, code);
}

const CAUSES: Record<Blindness, string> = {
  stillPoints: 'the randomization does not move the points (RandomShift does), so the interval has no ends',
  oneValue: 'f gave only one value. It may have a rare event that no point found, so the interval has no ends',
  equalCounts: 'f has a step or a rare event that each found as often, so the interval is what one point weighs',
};

export function warnOfMisuse({ estimates, tallies, findings }: Outcome, model: ModelKey): void {
  const hasPoints = findings.firstCoordinates.length > 0;
  if (findings.drewNothing) {
    const fault = hasPoints
      ? 'The model read no coordinate of its point set, so the estimate gains nothing from the points.'
      : 'The model drew nothing from its stream, so the seed does not decide the estimate.';
    const matters = hasPoints || estimates.some(({ interval: [low, high] }) => low < high);
    if (matters) warnOnce('BITWALK_STREAM_UNUSED', `${fault} ${PASS_THE_STREAM}`, model);
  } else if (hasPoints) {
    const causes = tallies.map((tally) => blindnessOf(tally, findings));
    const output = causes.findIndex((cause) => cause !== undefined);
    if (output < 0) return;
    const where = tallies.length > 1 ? ` of output ${output}` : '';
    warnOnce('BITWALK_EQUAL_REPLICATIONS', `Every replication${where} is equal: ${CAUSES[causes[output]!]}.`, model);
  }
}
