// `bitwalk reach` on a saved index.
import { reachedFrom } from '../../graph/index/reached.js';
import { Labels } from '../../graph/labels/labels.js';
import type { BlockReader } from '../../io/saved/blocks.js';
import { decodeIndex } from '../../io/saved/index-file.js';
import { checkMemory } from '../../support/memory.js';
import type { ReachFlags } from './flags.js';
import { typedLabel } from './near-names.js';
import type { Answer } from './reach-answer.js';

/** Whether any start reaches any goal; or, without goals, all that the starts reach. */
export async function askIndex(
  reader: BlockReader,
  startNames: string[],
  goalNames: string[] | undefined,
  { reverse = false, reflexive }: ReachFlags,
): Promise<Answer> {
  checkMemory(reader.size, 'The saved index');
  const saved = await decodeIndex(reader);
  const labels = Labels.fromData(saved.labels);
  const indexOf = (name: string): number => labels.find(typedLabel(labels, name));
  const starts = startNames.map(indexOf);
  const isWalkedTo = reachedFrom(saved.data, starts, reverse, saved.data.nodeCount - labels.count);
  const withoutWalk = new Set(reflexive ? starts : []);
  const isReached = (node: number): boolean => withoutWalk.has(node) || isWalkedTo(node);
  if (goalNames) return { reaches: goalNames.map(indexOf).some(isReached), distance: null, path: null };
  const reached = new Uint32Array(labels.count).map((_, node) => node).filter(isReached);
  function* named(): Generator<string | number> {
    for (const node of reached) yield labels.at(node);
  }
  return { count: reached.length, labels: named() };
}
