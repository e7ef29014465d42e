// An estimate as ranges of samples or replications, whose tallies combine to the bits of a single pass.
import { type Findings, joinFindings } from '../evaluate.js';
import { checkLevel, checkSamples, type Plan } from '../experiment.js';
import { outcomeOf } from '../rounds.js';
import { checkReplications, type Stopping } from '../stopping.js';
import { Tally } from '../tally.js';
import type { Estimate } from '../types.js';
import { warnOfMisuse } from '../warnings.js';
import { MRG32k3a } from '../../random/mrg32k3a.js';
import { wrongType } from '../../support/checks.js';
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

/** What one range gave. */
export interface Part extends Range, Findings {
  readonly evaluationsPerUnit: number;
  readonly isSequence: boolean;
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
  const to = isPlain ? checkSamples(samples, stopping) : checkReplications(replications, stopping);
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

/** Each list after its length. */
function joinLists(lists: readonly (readonly number[])[]): number[] {
  return lists.flatMap((list) => [list.length, ...list]);
}

/** Undoes `joinLists`, and empties `numbers`. */
function splitLists(numbers: number[]): number[][] {
  const lists: number[][] = [];
  while (numbers.length > 0) lists.push(numbers.splice(0, numbers.shift()));
  return lists;
}

/** The findings of a range as numbers: three that describe it, and then some lists. */
export function numbersOf(findings: Findings & Pick<Plan, 'set'>): Float64Array {
  const { set, drewNothing, firstCoordinates, observations, rows } = findings;
  const [[{ extremes = [], signs = [], blocks }]] = rows;
  const observed = joinLists(observations.map(({ values, coordinates }) => [values[0], ...coordinates]));
  const lists = joinLists([firstCoordinates, extremes, blocks, observed, ...signs]);
  return Float64Array.of(set?.size ?? 1, Number(set?.isSequence ?? false), Number(drewNothing), ...lists);
}

/** Reads what `numbersOf` wrote. */
export function partOf(range: Range, numbers: Float64Array): Part {
  const [evaluationsPerUnit, isSequence, drewNothing, ...rest] = numbers;
  const [firstCoordinates = [], extremes, blocks = [], observed = [], ...signs] = splitLists(rest);
  return {
    ...range,
    evaluationsPerUnit,
    isSequence: isSequence === 1,
    drewNothing: drewNothing === 1,
    drewElsewhere: false,
    firstCoordinates,
    observations: splitLists(observed).map(([value, ...coordinates]) => ({
      values: Float64Array.of(value),
      coordinates,
    })),
    rows: [[{ from: range.from, blocks, extremes, signs: signs as [number, number][] }]],
  };
}

/** The estimate from the parts of a request, in any order. Parts that do not fit throw BITWALK_SHAPE_MISMATCH. */
export function estimateFromParts(request: EstimateRequest, parts: readonly Part[]): Estimate {
  const { task, level } = request;
  for (const { rows, to } of parts) {
    const end = Tally.of(rows[0]).to;
    if (end !== to) throw failure('BITWALK_SHAPE_MISMATCH', `Its tally ends at ${end}, not at ${to}`);
  }
  const [{ evaluationsPerUnit: size, isSequence }] = parts;
  const set = task.kind === 'replications' ? { size, isSequence, isDivisible: false } : undefined;
  const inOrder = parts.toSorted((a, b) => a.from - b.from);
  const outcome = outcomeOf({ units: task.to, level, stopping: undefined, set }, joinFindings(task, inOrder));
  leaveStream(request, task.to);
  warnOfMisuse(outcome, () => task.model);
  return outcome.estimates[0];
}
