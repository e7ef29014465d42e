// `bitwalk reach` on a saved index.
import { reachedFrom } from '../../graph/index/reached.js';
import { Labels } from '../../graph/labels/labels.js';
import type { BlockReader } from '../../io/saved/blocks.js';
import { decodeIndex } from '../../io/saved/index-file.js';
import { checkMemory } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import type { ReachFlags } from './flags.js';
import { typedLabel } from './near-names.js';
import { type Answer, patternScope } from './reach-answer.js';

/** Whether any start reaches any goal; or, without goals, all that the starts reach. */
export async function askIndex(
  reader: BlockReader,
  startNames: string[],
  goalNames: string[] | undefined,
  flags: ReachFlags,
): Promise<Answer> {
  const { reverse = false, reflexive } = flags;
  checkMemory(reader.size, 'The saved index');
  const saved = await decodeIndex(reader);
  const labels = Labels.fromData(saved.labels);
  const indexOf = (name: string): number => labels.find(typedLabel(labels, name));
  const starts = startNames.map(indexOf);
  // Only the index of a pattern holds each node twice.
  const shift = saved.data.nodeCount - labels.count;
  const scope = shift > 0 ? patternScope(null, flags) : {};
  const isWalkedTo = reachedFrom(saved.data, starts, reverse, shift);
  const withoutWalk = new Set(reflexive ? starts : []);
  const isReached = (node: number): boolean => withoutWalk.has(node) || isWalkedTo(node);
  if (goalNames) return { reaches: goalNames.map(indexOf).some(isReached), walk: null, ...scope };
  const reached = filtered(
    new Uint32Array(labels.count).map((_, node) => node),
    isReached,
  );
  function* named(): Generator<string | number> {
    for (const node of reached) yield labels.at(node);
  }
  return { count: reached.length, labels: named(), ...scope };
}
