// Loads saved results. Checking one takes time in step with its size, so all but small files go to a worker.
import { stat } from 'node:fs/promises';
import { countPairs, type RelationData } from '../../graph/pairs/relation-data.js';
import type { Job, JobName } from '../../jobs/definition.js';
import { type JobOptions, runJob } from '../../jobs/job.js';
import { throttled } from '../../jobs/throttle.js';
import { joinStripes } from '../../rows/join-stripes.js';
import { abortError } from '../../support/errors.js';
import { checkMemory } from '../../support/memory.js';
import { runAtOnce, untilAborted } from '../../support/pacer.js';
import { partOf, type Progress } from '../../support/progress.js';
import { BlockReader } from './blocks.js';
import { decodeDistances } from './distance-file.js';
import { decodeGraph } from './graph-file.js';
import { decodeIndex } from './index-file.js';
import { decodeMatrix } from './matrix-file.js';
import { decodeRelation, type RelationParts } from './relation-file.js';

/** Checking this much takes about a millisecond, which is less than starting a thread does. */
const SMALL_BYTES = 32 * 1024;
/** A graph is checked in steps that let the event loop turn. Up to this size, starting a thread would take as long again. */
const PACED_BYTES = 32 * 2 ** 20;
/** The rest of the progress is for joining stripes and counting pairs. */
const READING_SHARE = 0.9;
const WAY_OUT = 'ask it with bitwalk reach';

/** The job that opens a file, and decodes its blocks. */
function loader<Name extends JobName, Output>(
  name: Name,
  decode: (reader: BlockReader) => Promise<Output>,
): Job<Name, string, Output> {
  async function run(file: string, progress: Progress): Promise<Output> {
    const reader = await BlockReader.open(file, partOf(progress, 0, READING_SHARE));
    try {
      checkMemory(reader.size, 'The saved result', reader.kind === 'Relation' ? WAY_OUT : undefined);
      return await decode(reader);
    } finally {
      await reader.close();
    }
  }
  return { name, lane: 'reading', run };
}

/** The stripes of a file meet, but need not cover every column. */
function joined(stripes: readonly RelationData[]): RelationData {
  if (stripes.length === 1) return stripes[0];
  const first = stripes.reduce((least, { stripe }) => Math.min(least, stripe.first), Infinity);
  const stripe = { first, width: stripes.reduce((width, part) => width + part.stripe.width, 0) };
  return { ...stripes[0], stripe, rows: runAtOnce(joinStripes(stripes, stripe, WAY_OUT)) };
}

export const loadRelationJob = loader('loadRelation', async (reader) => {
  const parts: RelationParts[] = [];
  for await (const part of decodeRelation(reader)) {
    if (parts.push(part) === 2) checkMemory(2 * reader.size, 'Joining the stripes of the saved result', WAY_OUT);
  }
  const data = joined(parts.map((part) => part.data));
  return { data: { ...data, pairCount: countPairs(data) }, labels: parts[0].labels.data };
});
export const loadIndexJob = loader('loadIndex', async (reader) =>
  reader.kind === 'DistanceIndex' ? decodeDistances(reader) : decodeIndex(reader),
);
export const loadGraphJob = loader('loadGraph', decodeGraph);
export const loadMatrixJob = loader('loadMatrix', decodeMatrix);

/** Runs a job that loads a file where it will not stall the event loop. */
export async function load<Output>(
  job: Job<JobName, string, Output>,
  file: string,
  options: JobOptions,
): Promise<Output> {
  if ((await stat(file)).size > (job.name === 'loadGraph' ? PACED_BYTES : SMALL_BYTES))
    return runJob(job, file, options);
  const { signal, onProgress } = options;
  const report = throttled((fraction) => onProgress?.(fraction));
  const output = await untilAborted(signal, async () =>
    job.run(file, (fraction) => {
      if (signal?.aborted) throw abortError(signal);
      report(fraction);
    }),
  );
  onProgress?.(1);
  return output;
}
