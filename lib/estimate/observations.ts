// A few evaluations that an estimate keeps, with their points, so that a jump can be looked for among them.
import type { Range } from '../support/ranges.js';

/** The coordinates that the model read from one point, and its outputs there. */
export interface Observation {
  readonly coordinates: readonly number[];
  readonly values: Float64Array;
}

export const MOST_OBSERVATIONS = 256;
/** So few observations cannot tell the smooth part of a model of more coordinates. */
export const MOST_COORDINATES = 8;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The points of a range, in order, that replication r keeps. The first replications fill the store. */
export function pointsToObserve(r: number, { from, to }: Range): number[] {
  const size = to - from;
  const count = Math.min(size, MOST_OBSERVATIONS - r * size);
  const points: number[] = [];
  // One from each of equal runs, at changing places, since every 2^m-th point of a net lies in one corner.
  for (let run = 0; run < count; run++) {
    const [start, end] = [Math.floor((run * size) / count), Math.floor(((run + 1) * size) / count)];
    points.push(from + start + Math.floor(((run * GOLDEN_SHARE) % 1) * (end - start)));
  }
  return points;
}

/** Adds the observations of a round to those of the rounds before, which had about as many points together. */
export function poolObservations(earlier: readonly Observation[], later: readonly Observation[]): Observation[] {
  const all = [...earlier, ...later];
  return all.length > MOST_OBSERVATIONS ? all.filter((_, at) => (at * GOLDEN_SHARE) % 1 < 0.5) : all;
}
