import type { PointSet, PointSetRandomization } from '../points/point-set.js';
import type { RandomStream } from '../random/random-stream.js';

/** A random quantity, as a function of the uniforms that it draws from a stream. */
export type Model = (stream: RandomStream) => number;

/** Plain Monte Carlo. */
export interface MonteCarloOptions {
  /** Sample r draws from substream r of this stream. */
  stream: RandomStream;
  /** The number of independent samples, at least 2. */
  samples: number;
  /** The confidence level of the interval. The default is 0.95. */
  level?: number | undefined;
}

/** Randomized quasi-Monte Carlo. */
export interface RqmcOptions {
  /** A finite set, with a dimension for each uniform that the model draws. It is left in its last randomization. */
  points: PointSet;
  /** Replication r randomizes the points from substream r of this randomization's stream. */
  randomization: PointSetRandomization;
  /** The number of independent randomizations, at least 2. */
  replications: number;
  /** The confidence level of the interval. The default is 0.95. */
  level?: number | undefined;
}

/** An estimate of a mean, with its error. */
export interface Estimate {
  /** The average over all evaluations. */
  mean: number;
  /** The estimated standard deviation of `mean`, from the spread of the samples or replications. */
  standardError: number;
  /** Student's confidence interval for the true mean. */
  interval: [low: number, high: number];
  /** How many times the model was called. */
  evaluations: number;
}
