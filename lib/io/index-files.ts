// The public functions on files of indexes. They check their arguments, and then load the code that does the work.
import { loadingCode } from '#platform/io/file-code';
import { ReachIndex } from '../graph/index/reach-index.js';
import type { Label } from '../graph/labels/label.js';
import { Labels } from '../graph/labels/labels.js';
import { checkJobOptions, type JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { fileAt, saveTo } from './paths.js';

/** Saves an index with its labels as a `.bwk` file. An old file stays whole until the new one is. */
export async function saveIndex(index: ReachIndex, path: string | URL, options?: JobOptions): Promise<void> {
  if (!(index instanceof ReachIndex)) throw wrongType('index', 'a ReachIndex', index);
  const job = checkJobOptions(options);
  await saveTo(path, ({ encodeIndex }) => encodeIndex(index), index.byteLength, job);
}

/** Loads what {@link saveIndex} or `bitwalk index` saved. A cut, damaged or newer file is refused with the cause. */
export async function loadIndex<L extends Label = Label>(
  path: string | URL,
  options?: JobOptions,
): Promise<ReachIndex<L>> {
  const job = checkJobOptions(options);
  const [file, { load, loadIndexJob }] = await Promise.all([fileAt(path), loadingCode()]);
  const { data, labels } = await load(loadIndexJob, file, job);
  return ReachIndex.fromParts<L>(data, Labels.fromData(labels));
}
