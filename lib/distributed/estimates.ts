// An estimate as ranges of samples or replications, whose tallies combine to the bits of a single pass.
import { summarize } from '../estimate/estimate.js';
import { Tally } from '../estimate/tally.js';
import type { Estimate } from '../estimate/types.js';
import { MRG32k3a } from '../random/mrg32k3a.js';
import { checkFinite, checkInteger, outOfRange, wrongType } from '../support/checks.js';
import { failure, hasCode, messageOf } from '../support/errors.js';
import { type EstimateTask, malformedResult } from './payloads.js';
import { divide, type Range } from './ranges.js';
import type { Run, Work } from './run.js';
import type { RemoteEstimateOptions } from './types.js';

export interface EstimateRequest {
  readonly task: EstimateTask;
  readonly stream: MRG32k3a;
  readonly level: number;
}

interface Part extends Range {
  readonly evaluationsPerUnit: number;
  readonly blocks: number[];
}

/** Ranges are cheap, and short ones lose little when a worker dies. */
const RANGES_PER_WORKER = 16;
/** Far more than any tally takes. */
const MOST_CELLS = 4096;

export function checkEstimate(model: unknown, options: Partial<RemoteEstimateOptions>): EstimateRequest {
  const { stream, samples, replications, level = 0.95 } = options;
  if (typeof model !== 'string') throw wrongType('model', 'the name of a model that the workers have', model);
  // A subclass is code, which does not travel.
  if (stream?.constructor !== MRG32k3a) throw wrongType('stream', 'an MRG32k3a', stream);
  if (checkFinite('level', level) <= 0 || level >= 1) {
    throw outOfRange('level', 'above 0 and below 1, such as 0.95', level);
  }
  if ((samples === undefined) === (replications === undefined)) {
    throw failure('BITWALK_INVALID_TYPE', 'options must be either { stream, samples } or { stream, replications }');
  }
  const kind = samples === undefined ? 'replications' : 'samples';
  const start = stream.clone();
  start.resetStartStream();
  const to = checkInteger(kind, options[kind], 2);
  return { task: { kind, model, seed: [...start.getState()], precise: start['precise'], from: 0, to }, stream, level };
}

function estimateWork(task: EstimateTask): Work<Part> {
  return {
    size: task.to,
    cut: (workers) => divide(task, RANGES_PER_WORKER * workers),
    taskOf: (range) => ({ ...task, ...range }),
    arraysFor(cells) {
      if (cells % 2 !== 0 || cells > MOST_CELLS) throw malformedResult(`a tally cannot have ${cells} cells`);
      return [new Float64Array(cells / 2)];
    },
    decode(range, [numbers]) {
      const [evaluationsPerUnit, ...blocks] = numbers as Float64Array;
      return { ...range, evaluationsPerUnit, blocks };
    },
  };
}

function combine(parts: readonly Part[]): Tally {
  const tally = new Tally();
  for (const part of parts.toSorted((a, b) => a.from - b.from)) {
    try {
      tally.append(part);
    } catch (error) {
      throw hasCode(error, 'BITWALK_SHAPE_MISMATCH') ? malformedResult(messageOf(error)) : error;
    }
    if (tally.to !== part.to) throw malformedResult(`its tally ends at ${tally.to}, not at ${part.to}`);
  }
  return tally;
}

export async function estimateOnWorkers(run: Run, { task, stream, level }: EstimateRequest): Promise<Estimate> {
  const parts: Part[] = [];
  for await (const part of run.results(estimateWork(task))) parts.push(part);
  const { evaluationsPerUnit } = parts[0];
  if (!Number.isSafeInteger(evaluationsPerUnit) || evaluationsPerUnit < 1) throw malformedResult('it has no size');
  if (parts.some((part) => part.evaluationsPerUnit !== evaluationsPerUnit)) {
    throw failure('BITWALK_JOB_FAILED', 'The workers have different points for this model; give all the same file');
  }
  const estimate = summarize({ evaluationsPerUnit, level }, combine(parts));
  // Where the local estimate leaves it.
  stream.resetStartStream();
  stream.skipSubstreams(task.to);
  return estimate;
}
