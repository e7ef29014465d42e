// The blocks of a saved index. Reading checks every position that a question follows, so that no file can make one hang.
import { type Adjacency, MAX_NODES } from '../../graph/core/adjacency.js';
import { FILTER_RECORD_WORDS } from '../../graph/index/filter-lookup.js';
import { HUB_RECORD_WORDS, LISTED } from '../../graph/index/hub-lookup.js';
import { arraysOf, type FilterData, type HubData, type IndexData } from '../../graph/index/index-data.js';
import type { LabelData, Labels } from '../../graph/labels/labels.js';
import { type BlockReader, encodeBlocks } from './blocks.js';
import { labelBlocks, labelKindOf, readLabels } from './label-blocks.js';

/** A form's number in the file. */
const [HUBS, FILTERS, REVERSED_FILTERS, ORDERS] = [0, 1, 2, 3];
/** In version 2, this word follows each list of hubs, and stands before the first. */
const END_OF_LIST = 2 ** 31 - 1;

type Common = Pick<IndexData, 'nodeCount' | 'reachesItself' | 'spineLength'>;

function formAndSizes(data: IndexData): number[] {
  if (data.form === 'orders') return [ORDERS, 0, 0];
  if (data.form === 'hubs') return [HUBS, data.lists.length, 0];
  return [data.reversed ? REVERSED_FILTERS : FILTERS, data.forward.offsets.length - 1, data.firstRankOfKey.length];
}

export function encodeIndex({ data, labels }: { data: IndexData; labels: Labels }): AsyncGenerator<Uint8Array> {
  const sizes = [labels.count, labelKindOf(labels), data.spineLength, ...formAndSizes(data), data.nodeCount];
  return encodeBlocks('ReachIndex', [Uint32Array.from(sizes), ...labelBlocks(labels), ...arraysOf(data)]);
}

/** Turns the lists of version 2 into today's, by writing each one's length over the mark before it. */
function markLengths(lists: Int32Array): void {
  for (let before = 0, end; (end = lists.indexOf(END_OF_LIST, before + 1)) > 0; before = end)
    lists[before] = end - before - 1;
}

async function readHubs(reader: BlockReader, common: Common, listWords: number): Promise<HubData> {
  const outRecords = await reader.block(Int32Array, HUB_RECORD_WORDS * common.nodeCount);
  const inRecords = await reader.block(Int32Array, HUB_RECORD_WORDS * common.nodeCount);
  const lists = await reader.block(Int32Array, listWords);
  if (reader.version < 3) markLengths(lists);
  for (const records of [outRecords, inRecords]) {
    for (let at = LISTED; at < records.length; at += HUB_RECORD_WORDS) {
      const start = records[at];
      if (start > 0 && !(lists[start - 1] > 0 && start + lists[start - 1] <= listWords))
        throw reader.invalid('a list of hubs has no end');
    }
  }
  return { form: 'hubs', ...common, outRecords, inRecords, lists };
}

async function readEdges(reader: BlockReader, count: number, isForward: boolean): Promise<Adjacency> {
  const offsets = await reader.offsets(count);
  const targets = await reader.block(Uint32Array, offsets[count]);
  for (let rank = 0, edge = 0; rank < count; rank++) {
    for (const end = offsets[rank + 1]; edge < end; edge++) {
      const next = targets[edge];
      if (isForward ? next <= rank || next >= count : next >= rank) throw reader.invalid('an edge leads the wrong way');
    }
  }
  return { offsets, targets };
}

async function readFilters(
  reader: BlockReader,
  common: Common,
  reversed: boolean,
  count: number,
  keyCount: number,
): Promise<FilterData> {
  const rankOf = await reader.block(Uint32Array, common.nodeCount);
  if (rankOf.some((rank) => rank >= count)) throw reader.invalid('a node has no proper rank');
  const forward = await readEdges(reader, count, true);
  const backward = await readEdges(reader, count, false);
  const records = await reader.block(Int32Array, FILTER_RECORD_WORDS * count);
  const spineCounts = await reader.block(Int32Array, common.spineLength > 0 ? 2 * count : 0);
  const firstRankOfKey = await reader.block(Uint32Array, keyCount);
  return { form: 'filters', ...common, reversed, rankOf, forward, backward, records, spineCounts, firstRankOfKey };
}

export async function decodeIndex(reader: BlockReader): Promise<{ data: IndexData; labels: LabelData }> {
  if (reader.kind !== 'ReachIndex') throw reader.wrongKind('ReachIndex');
  const sizes = await reader.block(Uint32Array, reader.version < 3 ? 6 : 7);
  const [labelCount, labelKind, spineLength, form, size, keyCount, nodeCount = labelCount] = sizes;
  const fitsNodes = nodeCount === labelCount || nodeCount === 2 * labelCount;
  if (nodeCount > MAX_NODES || spineLength > MAX_NODES || !fitsNodes || form > ORDERS)
    throw reader.invalid('its sizes disagree');
  const labels = await readLabels(reader, labelKind, labelCount);
  const common = { nodeCount, spineLength, reachesItself: await reader.block(Uint8Array, Math.ceil(nodeCount / 8)) };
  let data: IndexData;
  if (form === ORDERS) data = { form: 'orders', ...common, places: await reader.block(Int32Array, 2 * nodeCount) };
  else if (form === HUBS) data = await readHubs(reader, common, size);
  else data = await readFilters(reader, common, form === REVERSED_FILTERS, size, keyCount);
  reader.expectEnd();
  return { data, labels: labels.data };
}
