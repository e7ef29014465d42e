// The blocks of a saved index of distances. Reading checks every position that a question follows.
import { MAX_NODES } from '../../graph/core/adjacency.js';
import { type DistanceData, IN_START, layoutOf, OUT_START, RECORD_WORDS } from '../../graph/distances/distance-data.js';
import type { LabelData, Labels } from '../../graph/labels/labels.js';
import { type BlockReader, encodeBlocks } from './blocks.js';
import { labelBlocks, labelKindOf, readLabels } from './label-blocks.js';

export function encodeDistances({ data, labels }: { data: DistanceData; labels: Labels }): AsyncGenerator<Uint8Array> {
  const sizes = Uint32Array.of(data.nodeCount, labelKindOf(labels), data.distanceBits, data.entries.length);
  return encodeBlocks('DistanceIndex', [sizes, ...labelBlocks(labels), data.records, data.entries]);
}

function checkLists(reader: BlockReader, { nodeCount, distanceBits, records, entries }: DistanceData): void {
  const { words, shift } = layoutOf(distanceBits);
  const isList = (start: number, end: number): boolean =>
    start >= 0 && start <= end && end <= entries.length && (start | end) % words === 0;
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const [out, into] = [at + OUT_START, at + IN_START];
    if (!isList(records[out], records[out + 1]) || !isList(records[into], records[into + 1]))
      throw reader.invalid('a list of hubs lies outside the entries');
  }
  for (let at = 0; at < entries.length; at += words)
    if (entries[at] >>> shift >= nodeCount) throw reader.invalid('a hub is no node');
}

export async function decodeDistances(reader: BlockReader): Promise<{ distances: DistanceData; labels: LabelData }> {
  const [nodeCount, labelKind, distanceBits, entryWords] = await reader.block(Uint32Array, 4);
  if (nodeCount > MAX_NODES || distanceBits > 30) throw reader.invalid('its sizes disagree');
  const labels = await readLabels(reader, labelKind, nodeCount);
  const records = await reader.block(Int32Array, RECORD_WORDS * nodeCount);
  const distances = { nodeCount, distanceBits, records, entries: await reader.block(Int32Array, entryWords) };
  reader.expectEnd();
  checkLists(reader, distances);
  return { distances, labels: labels.data };
}
