// An estimate as ranges of samples or replications, whose tallies combine to the bits of a single pass.
import { checkLevel, checkSamples } from '../experiment.js';
import { summarize } from '../rounds.js';
import type { Stopping } from '../stopping.js';
import { Tally } from '../tally.js';
import type { Estimate } from '../types.js';
import { warnOfEqualReplications } from '../warnings.js';
import { MRG32k3a } from '../../random/mrg32k3a.js';
import { checkInteger, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import type { Range } from '../../support/ranges.js';
import type { AsyncToleranceOptions, EstimateTask } from './types.js';

/** A checked request. `task` spans all of its samples or replications. */
export interface EstimateRequest {
  readonly task: EstimateTask;
  readonly stream: MRG32k3a;
  readonly level: number;
  readonly stopping: Stopping | undefined;
}

/** The tally of one range. */
export interface Part extends Range {
  readonly evaluationsPerUnit: number;
  readonly blocks: number[];
}

export function checkEstimate(
  model: unknown,
  options: Partial<AsyncToleranceOptions>,
  stopping?: Stopping,
): EstimateRequest {
  const { stream, samples, replications } = options;
  if (typeof model !== 'string') throw wrongType('model', 'the name of a model that the models file exports', model);
  // A subclass is code, which does not travel.
  if (stream?.constructor !== MRG32k3a) throw wrongType('stream', 'an MRG32k3a', stream);
  const level = checkLevel(options.level);
  const isPlain = replications === undefined;
  if (isPlain ? samples === undefined && !stopping : samples !== undefined) {
    throw failure('BITWALK_INVALID_TYPE', 'options must be either { stream, samples } or { stream, replications }');
  }
  const kind = isPlain ? 'samples' : 'replications';
  const start = stream.clone();
  start.resetStartStream();
  const to = isPlain ? checkSamples(samples, stopping) : checkInteger(kind, replications, 2);
  return {
    task: { kind, model, seed: [...start.getState()], precise: start['precise'], from: 0, to },
    stream,
    level,
    stopping,
  };
}

/** Leaves the stream where `estimate` does after so many samples or replications. */
export function leaveStream({ stream }: EstimateRequest, units: number): void {
  stream.resetStartStream();
  stream.skipSubstreams(units);
}

/** Reads what `tallyModel` gave for a range. */
export function partOf(range: Range, numbers: Float64Array): Part {
  const [evaluationsPerUnit, ...blocks] = numbers;
  return { ...range, evaluationsPerUnit, blocks };
}

/** The estimate from the parts of a request, in any order. Parts that do not fit throw BITWALK_SHAPE_MISMATCH. */
export function estimateFromParts(request: EstimateRequest, parts: readonly Part[]): Estimate {
  const { task, level } = request;
  const tally = new Tally();
  for (const part of parts.toSorted((a, b) => a.from - b.from)) {
    tally.append(part);
    if (tally.to !== part.to)
      throw failure('BITWALK_SHAPE_MISMATCH', `Its tally ends at ${tally.to}, not at ${part.to}`);
  }
  const estimate = summarize(tally, parts[0].evaluationsPerUnit, level);
  leaveStream(request, task.to);
  if (task.kind === 'replications') warnOfEqualReplications([tally], undefined, () => task.model);
  return estimate;
}
