// The public functions on files of indexes. They check their arguments, and then load the code that does the work.
import { DistanceIndex } from '../graph/distances/distance-index.js';
import { ReachIndex } from '../graph/index/reach-index.js';
import type { Label } from '../graph/labels/label.js';
import { Labels } from '../graph/labels/labels.js';
import type { JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { loadFrom, saveTo } from './paths.js';

/** Saves an index with its labels as a `.bwk` file. An old file stays whole until the new one is. */
export async function saveIndex(
  index: ReachIndex | DistanceIndex,
  path: string | URL,
  options?: JobOptions,
): Promise<void> {
  const isReach = index instanceof ReachIndex;
  if (!isReach && !(index instanceof DistanceIndex)) throw wrongType('index', 'a ReachIndex or a DistanceIndex', index);
  await saveTo(path, options, index.byteLength, (code) =>
    isReach ? code.encodeIndex(index) : code.encodeDistances(index),
  );
}

/**
 * Loads what {@link saveIndex} or `bitwalk index` saved. A cut, damaged or newer file is refused with the cause. The
 * file decides the class; for a {@link DistanceIndex}, name that type as `Index` or on the variable.
 */
export async function loadIndex<
  L extends Label = Label,
  Index extends ReachIndex<L> | DistanceIndex<L> = ReachIndex<L>,
>(path: string | URL, options?: JobOptions): Promise<Index> {
  const loaded = await loadFrom(path, options, (code) => code.loadIndexJob);
  const labels = Labels.fromData(loaded.labels);
  return (
    'distances' in loaded
      ? DistanceIndex.fromParts<L>(loaded.distances, labels)
      : ReachIndex.fromParts<L>(loaded.data, labels)
  ) as Index;
}
