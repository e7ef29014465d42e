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
  /** The number of independent randomizations: at least 2, or 8 with a tolerance. */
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
  /**
   * The confidence interval for the true mean. It is Student's, or wider where the values show a jump or a rare event
   * that the spread may miss. If the model gave only one value, it has no ends.
   */
  interval: [low: number, high: number];
  /** How many times the model was called. */
  evaluations: number;
}

/** Several random quantities of one sample. It returns as many each time, and may reuse its array. */
export type VectorModel = (stream: RandomStream) => ArrayLike<number>;

/** When an estimate stops by itself. */
export interface ToleranceOptions {
  /** It stops when the interval's half-width is at most `absolute`, or at most `relative` times the size of the mean. */
  tolerance: { absolute?: number | undefined; relative?: number | undefined };
  /** It never calls the model more often than this. The default is 10⁸. */
  maxEvaluations?: number | undefined;
}

/** An estimate that stops by itself. `samples` is then the least number, and `points` may be infinite. */
export type ToleranceEstimateOptions = ToleranceOptions &
  ((Omit<MonteCarloOptions, 'samples'> & { samples?: number | undefined }) | RqmcOptions);

/** An estimate that was asked to meet a tolerance. */
export interface EstimateToTolerance extends Estimate {
  /** Whether it did, before the points or `maxEvaluations` ran out. A model that gave only one value never has. */
  converged: boolean;
}

/** When an estimate of several outputs stops by itself. */
export interface ManyToleranceOptions extends Pick<ToleranceOptions, 'maxEvaluations'> {
  /** As for one output. Each part may be an array with an entry for each output; one of `Infinity` is always met. */
  tolerance: { absolute?: number | ArrayLike<number> | undefined; relative?: number | ArrayLike<number> | undefined };
}

/** What `estimateMany` takes besides the options of `estimate`. */
export interface CovarianceOptions {
  /** Whether to find covariances. Only more than 128 outputs, with over 8 million values in all, need `true`. */
  covariances?: boolean | undefined;
}

/** An estimate of several outputs that stops by itself. */
export type ManyToleranceEstimateOptions = ManyToleranceOptions &
  CovarianceOptions &
  ((Omit<MonteCarloOptions, 'samples'> & { samples?: number | undefined }) | RqmcOptions);

/** The estimate of one output among several. */
export interface JointEstimate extends Estimate {
  /** Entry j is the covariance of this `mean` with that of output j. This output's own is `standardError` squared. */
  covariances: number[];
}
