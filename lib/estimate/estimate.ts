// An estimate as numbered, independent units: samples, or replications of a point set. Any range of units can be
// evaluated anywhere, and the tallies of the ranges combine to the result of a single pass.
import { studentHalfWidth } from '../math/quantiles.js';
import type { PointSet, PointSetRandomization } from '../points/point-set.js';
import { MRG32k3a } from '../random/mrg32k3a.js';
import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkFinite, checkInteger, checkOptions, outOfRange, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { Tally } from './tally.js';
import type { Estimate, Model, MonteCarloOptions, RqmcOptions } from './types.js';

/** The size by which a point set says that it has no end. Importing it would load the point sets. */
const ENDLESS = 2147483647;

/** A checked request for an estimate. */
export interface Experiment {
  /** The number of samples or replications. */
  readonly units: number;
  /** The calls of the model that one unit takes. */
  readonly evaluationsPerUnit: number;
  readonly level: number;
  /** Unit r uses substream r of this stream. A randomization that draws nothing has none. */
  readonly stream: RandomStream | undefined;
  /** The value of unit r. The stream stands at the start of substream r. */
  evaluateUnit(r: number): number;
}

function strayed(): Error {
  const remedy = 'call generatePath for each of several paths, not generatePaths';
  return failure(
    'BITWALK_INVALID_STATE',
    `f must draw from one substream or point, but it went on to others; ${remedy}`,
  );
}

function checkSubstreams(name: string, value: unknown): RandomStream {
  const stream = checkStream(name, value);
  if (typeof stream.resetStartStream === 'function' && typeof stream.resetNextSubstream === 'function') return stream;
  throw wrongType(name, 'a RandomStream with resetStartStream and resetNextSubstream', value);
}

function monteCarlo(model: Model, options: Partial<MonteCarloOptions>, level: number): Experiment {
  const stream = checkSubstreams('stream', options.stream);
  const evaluateUnit = (r: number): number => {
    const value = model(stream);
    return Number.isFinite(value) ? value : checkFinite(`The value of f for sample ${r}`, value);
  };
  return { units: checkInteger('samples', options.samples, 2), evaluationsPerUnit: 1, level, stream, evaluateUnit };
}

function checkPoints(points: PointSet | undefined): PointSet {
  if (typeof points?.iterator !== 'function') throw wrongType('points', 'a PointSet', points);
  const size = points.getNumPoints();
  if (size > 0 && size !== ENDLESS) return points;
  const fault = size > 0 ? 'infinitely many points; select some with SubsetOfPointSet' : 'no points';
  throw failure('BITWALK_OUT_OF_RANGE', `points has ${fault}`);
}

function checkRandomization(randomization: PointSetRandomization | undefined): PointSetRandomization {
  if (typeof randomization?.randomize === 'function') return randomization;
  throw wrongType('randomization', 'a PointSetRandomization, such as new RandomShift(stream)', randomization);
}

function replicated(model: Model, options: Partial<RqmcOptions>, level: number): Experiment {
  const points = checkPoints(options.points);
  const randomization = checkRandomization(options.randomization);
  const units = checkInteger('replications', options.replications, 2);
  const given = randomization.getStream();
  const stream = given ? checkSubstreams('the stream of randomization', given) : undefined;
  const size = points.getNumPoints();
  const evaluateUnit = (r: number): number => {
    points.randomize(randomization);
    const iterator = points.iterator();
    const tally = new Tally();
    for (let i = 0; i < size; i++) {
      iterator.setCurPointIndex(i);
      const value = model(iterator);
      if (!Number.isFinite(value)) checkFinite(`The value of f at point ${i} of replication ${r}`, value);
      const pointsPassed = iterator.getCurPointIndex() - i;
      if (pointsPassed !== 0 && !(pointsPassed === 1 && iterator.getCurCoordIndex() === 0)) throw strayed();
      tally.add(value);
    }
    return tally.moments().mean;
  };
  return { units, evaluationsPerUnit: size, level, stream, evaluateUnit };
}

/** Checks the arguments of `estimate`, and evaluates nothing yet. */
export function planExperiment(model: Model, options: MonteCarloOptions | RqmcOptions): Experiment {
  if (typeof model !== 'function') throw wrongType('f', 'a function from a RandomStream to a number', model);
  const given = checkOptions(options as MonteCarloOptions & RqmcOptions, [
    'stream',
    'samples',
    'points',
    'randomization',
    'replications',
    'level',
  ]);
  const level = given.level === undefined ? 0.95 : checkFinite('level', given.level);
  if (level <= 0 || level >= 1) throw outOfRange('level', 'above 0 and below 1, such as 0.95', level);
  const plain = (given.stream ?? given.samples) !== undefined;
  if (plain === ((given.points ?? given.randomization ?? given.replications) !== undefined)) {
    const forms = '{ stream, samples } or { points, randomization, replications }';
    throw failure('BITWALK_INVALID_TYPE', `options must be either ${forms}`);
  }
  return plain ? monteCarlo(model, given, level) : replicated(model, given, level);
}

function goToSubstream(stream: RandomStream, r: number): void {
  stream.resetStartStream();
  if (stream instanceof MRG32k3a) stream.skipSubstreams(r);
  else for (let passed = 0; passed < r; passed++) stream.resetNextSubstream();
}

/** Whether a stream stands at the start of substream r, or undefined if it cannot tell. */
function isAtSubstream(stream: RandomStream | undefined, r: number): boolean | undefined {
  if (!(stream instanceof MRG32k3a)) return undefined;
  const copy = stream.clone();
  goToSubstream(copy, r);
  return copy.getState().join() === stream.getState().join();
}

/** Evaluates the units numbered `from` to `to` − 1. */
export function evaluateRange(experiment: Experiment, from: number, to: number): Tally {
  checkInteger('to', to, checkInteger('from', from, 0, experiment.units), experiment.units);
  const { stream } = experiment;
  const tally = new Tally(from);
  if (stream) goToSubstream(stream, from);
  // A model that calls `generatePaths(1)` moves to the next substream by itself.
  let movesItself: boolean | undefined;
  for (let r = from; r < to; r++) {
    tally.add(experiment.evaluateUnit(r));
    if (r === from) movesItself = isAtSubstream(stream, r + 1);
    if (!movesItself) stream?.resetNextSubstream();
    if ((r === from || r === to - 1) && isAtSubstream(stream, r + 1) === false) throw strayed();
  }
  return tally;
}

/** The estimate from the tally of all the units. */
export function summarize(
  { evaluationsPerUnit, level }: Pick<Experiment, 'evaluationsPerUnit' | 'level'>,
  tally: Tally,
): Estimate {
  const { count, mean, squares } = tally.moments();
  const standardError = Math.sqrt(squares / (count - 1) / count);
  const halfWidth = studentHalfWidth(count - 1, level) * standardError;
  return {
    mean,
    standardError,
    interval: [mean - halfWidth, mean + halfWidth],
    evaluations: count * evaluationsPerUnit,
  };
}

/**
 * Estimates the mean of `f`, by plain Monte Carlo or by independent randomizations of a point set. Sample or
 * replication r uses substream r, counted from the start of the stream, so the same call gives the same result.
 */
export function estimate(f: Model, options: MonteCarloOptions | RqmcOptions): Estimate {
  const experiment = planExperiment(f, options);
  return summarize(experiment, evaluateRange(experiment, 0, experiment.units));
}
