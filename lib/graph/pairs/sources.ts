// The nodes that are related to a given node. A relation is stored by source, so this reads it the hard way round.
import { ColumnIndex } from '../../rows/column-index.js';
import { rowHas } from '../../rows/read-rows.js';
import { allocate, maxBytes } from '../../support/memory.js';
import { sortDistinct } from '../sets/node-order.js';
import { bitOf, dataBytes, type RelationData, rowOf } from './relation-data.js';

const WHAT = 'Listing the sources';

/** Gives the sources of a node in ascending order. */
export type SourceFinder = (data: RelationData, target: number) => Uint32Array;

/** Looks at every node, which needs no set-up and suits a single question. */
const scanForSources: SourceFinder = (data, target) => {
  const bit = bitOf(data, target);
  if (bit < 0) return new Uint32Array(0);
  const found = allocate(Uint32Array, data.nodeCount, WHAT);
  let count = 0;
  for (let node = 0; node < data.nodeCount; node++)
    if (rowHas(data.rows, rowOf(data, node), bit)) found[count++] = node;
  return found.subarray(0, count);
};

/** The nodes of row r are those of the columns from `result[r]` up to `result[r + 1]`. */
function firstColumnsOf(data: RelationData): Uint32Array {
  const firstColumns = allocate(Uint32Array, data.rows.starts.length, WHAT);
  for (let node = 0; node < data.nodeCount; node++) firstColumns[rowOf(data, node) + 1]++;
  for (let row = 1; row < firstColumns.length; row++) firstColumns[row] += firstColumns[row - 1];
  return firstColumns;
}

/** A finder for this data whose cost follows what it returns, if its index fits in `maxBytes` beside the relation. */
export function prepareSources(indexed: RelationData): SourceFinder {
  const room = maxBytes() - dataBytes(indexed) - indexed.rows.starts.byteLength;
  const index = ColumnIndex.build(indexed.rows, indexed.stripe.width, room);
  return index ? finderOf(index, firstColumnsOf(indexed)) : scanForSources;
}

/** The finder holds on to none of the relation's arrays, which sharing replaces. */
function finderOf(index: ColumnIndex, firstColumns: Uint32Array): SourceFinder {
  return (data, target) => {
    const bit = bitOf(data, target);
    if (bit < 0) return new Uint32Array(0);
    const nodeAt = data.layout?.nodeAt;
    let found = new Uint32Array(Math.min(16, data.nodeCount));
    let count = 0;
    index.forEachRowWith(bit, (row) => {
      const needed = count + firstColumns[row + 1] - firstColumns[row];
      if (needed > found.length) {
        const shorter = found;
        found = allocate(Uint32Array, Math.min(4 * needed, data.nodeCount), WHAT);
        found.set(shorter);
      }
      for (let column = firstColumns[row]; count < needed; column++) found[count++] = nodeAt ? nodeAt[column] : column;
    });
    return sortDistinct(found.subarray(0, count), data.nodeCount);
  };
}
