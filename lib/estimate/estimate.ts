import { evaluatePiece } from './evaluate.js';
import { type Experiment, planExperiment } from './experiment.js';
import { courseOf, type Outcome } from './rounds.js';
import type {
  CovarianceOptions,
  Estimate,
  EstimateToTolerance,
  JointEstimate,
  ManyToleranceEstimateOptions,
  Model,
  MonteCarloOptions,
  RqmcOptions,
  ToleranceEstimateOptions,
  VectorModel,
} from './types.js';
import { warnOfMisuse } from './warnings.js';

function carryOut(experiment: Experiment): Outcome {
  const course = courseOf(experiment);
  let step = course.next();
  while (!step.done) step = course.next(evaluatePiece(experiment, step.value.piece));
  warnOfMisuse(step.value, () => String(experiment.model));
  return step.value;
}

/**
 * Estimates the mean of `f`, and goes on until the interval's half-width is within the tolerance. With a point set it
 * takes the first 2^m points for growing m.
 */
export function estimate(f: Model, options: ToleranceEstimateOptions): EstimateToTolerance;
/**
 * Estimates the mean of `f`, by plain Monte Carlo or by independent randomizations of a point set. Sample or
 * replication r uses substream r, counted from the start of the stream, so the same call gives the same result.
 */
export function estimate(f: Model, options: MonteCarloOptions | RqmcOptions): Estimate;
export function estimate(f: Model, options: MonteCarloOptions | RqmcOptions | ToleranceEstimateOptions): Estimate {
  return carryOut(planExperiment(f, options)).estimates[0];
}

/** Estimates the mean of each output of `f` in one pass, and goes on until every one is within its tolerance. */
export function estimateMany(
  f: VectorModel,
  options: ManyToleranceEstimateOptions,
): (JointEstimate & EstimateToTolerance)[];
/** Estimates the mean of each output of `f` in one pass. Each gets the bits that `estimate` would give it alone. */
export function estimateMany(
  f: VectorModel,
  options: (MonteCarloOptions | RqmcOptions) & CovarianceOptions,
): JointEstimate[];
export function estimateMany(
  f: VectorModel,
  options: MonteCarloOptions | RqmcOptions | ManyToleranceEstimateOptions,
): JointEstimate[] {
  const experiment = planExperiment(f, options, true);
  const covariances = experiment.covariances!;
  const { estimates, replications = [] } = carryOut(experiment);
  for (const tallies of replications) covariances.add(tallies.map((tally) => tally.moments().mean));
  return covariances.join(estimates);
}
