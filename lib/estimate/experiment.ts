// Checks what an estimate is asked for.
import { setsWithin } from '../points/inner-sets.js';
import { INFINITE } from '../points/limits.js';
import type { PointSet, PointSetRandomization } from '../points/point-set.js';
import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkBoolean, checkFinite, checkInteger, checkOptions, outOfRange, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { Covariances } from './covariances.js';
import { checkReplications, checkStopping, firstSamples, type Stopping } from './stopping.js';
import type { CovarianceOptions, ManyToleranceOptions, MonteCarloOptions, RqmcOptions } from './types.js';

export interface SetTraits {
  readonly size: number;
  /** Whether its first points are a fair sample by themselves. */
  readonly isDivisible: boolean;
  /** Whether the first 2^m are even too. */
  readonly isSequence: boolean;
}

/** What decides which evaluations are made. It is plain data. */
export interface Plan {
  /** The number of replications, or of samples. With a tolerance, these samples are only the first. */
  readonly units: number;
  readonly level: number;
  readonly stopping: Stopping | undefined;
  readonly set: SetTraits | undefined;
}

/** A checked request for an estimate. Its units, which are samples or replications, are numbered and independent. */
export interface Experiment extends Plan {
  readonly model: (stream: RandomStream) => unknown;
  /** Only for a model that returns an array of outputs. */
  readonly covariances: Covariances | undefined;
  /** Unit r uses substream r of this stream. A randomization that draws nothing has none. */
  readonly stream: RandomStream | undefined;
  readonly rqmc: Pick<RqmcOptions, 'points' | 'randomization'> | undefined;
  /** The number of outputs, once the model has been called. */
  outputs: number | undefined;
}

type AllOptions = MonteCarloOptions & RqmcOptions & ManyToleranceOptions & CovarianceOptions;
type AnyOptions = { [Key in keyof AllOptions]?: AllOptions[Key] | undefined };

export function checkLevel(level: unknown = 0.95): number {
  if (checkFinite('level', level) > 0 && (level as number) < 1) return level as number;
  throw outOfRange('level', 'above 0 and below 1, such as 0.95', level);
}

export function checkSamples(samples: unknown, stopping: Stopping | undefined): number {
  return stopping && samples === undefined ? firstSamples(stopping) : checkInteger('samples', samples, 2);
}

function checkSubstreams(name: string, value: unknown): RandomStream {
  const stream = checkStream(name, value);
  if (typeof stream.resetStartStream === 'function' && typeof stream.resetNextSubstream === 'function') return stream;
  throw wrongType(name, 'a RandomStream with resetStartStream and resetNextSubstream', value);
}

function checkPoints(points: PointSet | undefined, mayBeEndless: boolean): PointSet {
  if (typeof points?.iterator !== 'function' || typeof points.innerSets !== 'function') {
    throw wrongType('points', 'a PointSet', points);
  }
  const size = points.getNumPoints();
  if (size > 0 && (size !== INFINITE || mayBeEndless)) return points;
  const fault =
    size > 0 ? 'infinitely many points; give a tolerance, or select some with SubsetOfPointSet' : 'no points';
  throw failure('BITWALK_OUT_OF_RANGE', `points has ${fault}`);
}

function traitsOf(points: PointSet): SetTraits {
  const sets = setsWithin(points);
  const isDivisible = (set: PointSet): boolean => !setsWithin(set).some((inner) => inner.isFairOnlyWhole);
  const cuts = (set: PointSet): boolean =>
    set.innerSets().some((inner) => !isDivisible(inner) && inner.getNumPoints() > set.getNumPoints());
  if (sets.some(cuts)) {
    throw failure(
      'BITWALK_UNSUPPORTED',
      'Some of the points of a LatinHypercube are no fair sample; make a smaller one',
    );
  }
  const isSequence = sets.every((set) => set.isSequence || set.innerSets().length > 0);
  return { size: points.getNumPoints(), isDivisible: isDivisible(points), isSequence };
}

function checkRandomization(randomization: PointSetRandomization | undefined): PointSetRandomization {
  if (typeof randomization?.randomize === 'function') return randomization;
  throw wrongType('randomization', 'a PointSetRandomization, such as new RandomShift(stream)', randomization);
}

/** Checks the arguments of `estimate` or `estimateMany`, and evaluates nothing yet. */
export function planExperiment(model: Experiment['model'], options: AnyOptions, hasMany = false): Experiment {
  if (typeof model !== 'function') {
    throw wrongType('f', `a function from a RandomStream to ${hasMany ? 'an array of numbers' : 'a number'}`, model);
  }
  const given = checkOptions(options, [
    'stream',
    'samples',
    'points',
    'randomization',
    'replications',
    'level',
    'tolerance',
    'maxEvaluations',
    ...(hasMany ? (['covariances'] as const) : []),
  ]);
  const stopping = checkStopping(given, hasMany);
  const isPlain = (given.stream ?? given.samples) !== undefined;
  if (given.covariances !== undefined) checkBoolean('covariances', given.covariances);
  const covariances = hasMany ? new Covariances(given.covariances) : undefined;
  const common = { model, covariances, level: checkLevel(given.level), stopping, outputs: undefined };
  if (isPlain === ((given.points ?? given.randomization ?? given.replications) !== undefined)) {
    const forms = '{ stream, samples } or { points, randomization, replications }';
    throw failure('BITWALK_INVALID_TYPE', `options must be either ${forms}`);
  }
  if (isPlain) {
    const stream = checkSubstreams('stream', given.stream);
    return { ...common, units: checkSamples(given.samples, stopping), stream, set: undefined, rqmc: undefined };
  }
  const points = checkPoints(given.points, stopping !== undefined);
  const randomization = checkRandomization(given.randomization);
  const units = checkReplications(given.replications, stopping);
  const drawnFrom = randomization.getStream();
  const stream = drawnFrom ? checkSubstreams('the stream of randomization', drawnFrom) : undefined;
  return { ...common, units, stream, set: traitsOf(points), rqmc: { points, randomization } };
}
