// Loads saved results. Checking one takes time in step with its size, so all but small files go to a worker.
import { stat } from 'node:fs/promises';
import type { LabelData } from '../../graph/labels.js';
import { countPairs, type RelationData } from '../../graph/relation-data.js';
import { type Job, type JobOptions, runJob } from '../../jobs/job.js';
import { abortError } from '../../support/errors.js';
import { checkMemory } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import { BlockReader } from './blocks.js';
import { decodeMatrix, type MatrixParts } from './matrix-file.js';
import { decodeRelation, type RelationParts } from './relation-file.js';
import { joinStripes } from './rows.js';

const SMALL_BYTES = 32 * 1024;
const READING_SHARE = 0.9;

async function withReader<Result>(
  file: string,
  progress: Progress,
  use: (reader: BlockReader) => Promise<Result>,
): Promise<Result> {
  const reader = await BlockReader.open(file, partOf(progress, 0, READING_SHARE));
  try {
    checkMemory(reader.size, 'The saved result', reader.kind === 'Relation' ? 'ask it with bitwalk reach' : undefined);
    return await use(reader);
  } finally {
    await reader.close();
  }
}

export function readRelationFile(file: string, progress: Progress): Promise<{ data: RelationData; labels: LabelData }> {
  return withReader(file, progress, async (reader) => {
    const parts: RelationParts[] = [];
    for await (const part of decodeRelation(reader)) {
      if (parts.push(part) === 2)
        checkMemory(2 * reader.size, 'Joining the stripes of the saved result', 'ask it with bitwalk reach');
    }
    const data = joinStripes(parts.map((part) => part.data).sort((a, b) => a.stripe.first - b.stripe.first));
    return { data: { ...data, pairCount: countPairs(data) }, labels: parts[0].labels.data };
  });
}

export function readMatrixFile(file: string, progress: Progress): Promise<MatrixParts> {
  return withReader(file, progress, decodeMatrix);
}

/** Runs one of the two readers above where it will not stall the event loop. */
export async function load<Output>(
  run: Job<string, Output>['run'],
  file: string,
  options: JobOptions,
): Promise<Output> {
  if ((await stat(file)).size > SMALL_BYTES) return runJob({ module: 'io/saved/load.js', run }, file, options);
  const output = await run(file, noProgress);
  if (options.signal?.aborted) throw abortError(options.signal);
  options.onProgress?.(1);
  return output;
}
