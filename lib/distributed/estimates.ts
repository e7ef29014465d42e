// Estimates on workers, and the checks on the tallies that come back.
import type { Estimate } from '../estimate/types.js';
import { estimateFromParts, type EstimateRequest, type Part, partOf } from '../estimate/models/request.js';
import type { EstimateTask } from '../estimate/models/types.js';
import { failure, hasCode, messageOf } from '../support/errors.js';
import { divide } from '../support/ranges.js';
import { malformedResult, type ModelsUsed } from './payloads.js';
import type { Run, Work } from './run.js';

/** Ranges are cheap, and short ones lose little when a worker dies. */
const RANGES_PER_WORKER = 16;
/** Far more than any tally takes. */
const MOST_CELLS = 16_384;

function checkSameModels(first: ModelsUsed, other: ModelsUsed): void {
  if (other.digest === first.digest) return;
  const cause = `The workers have different models: ${first.place} and ${other.place} differ, or what they import does`;
  throw failure('BITWALK_JOB_FAILED', `${cause}; give all the same files, and restart them`);
}

function estimateWork(task: EstimateTask): Work<Part> {
  let first: ModelsUsed | undefined;
  return {
    size: task.to,
    inputs: [],
    cut: (workers) => divide(task, RANGES_PER_WORKER * workers),
    taskOf: (range) => ({ ...task, ...range }),
    arraysFor(cells) {
      if (cells % 2 !== 0 || cells > MOST_CELLS) throw malformedResult(`a tally cannot have ${cells} cells`);
      return [new Float64Array(cells / 2)];
    },
    decode({ range, arrays: [numbers], models }) {
      if (!models) throw malformedResult('it does not say which models it is of');
      checkSameModels((first ??= models), models);
      return partOf(range, numbers as Float64Array);
    },
  };
}

export async function estimateOnWorkers(run: Run, request: EstimateRequest): Promise<Estimate> {
  const parts: Part[] = [];
  for await (const part of run.results(estimateWork(request.task))) parts.push(part);
  const { evaluationsPerUnit } = parts[0];
  if (!Number.isSafeInteger(evaluationsPerUnit) || evaluationsPerUnit < 1) throw malformedResult('it has no size');
  if (parts.some((part) => part.evaluationsPerUnit !== evaluationsPerUnit)) {
    throw failure('BITWALK_JOB_FAILED', 'The workers have different points for this model; give all the same file');
  }
  try {
    return estimateFromParts(request, parts);
  } catch (error) {
    throw hasCode(error, 'BITWALK_SHAPE_MISMATCH') ? malformedResult(messageOf(error)) : error;
  }
}
