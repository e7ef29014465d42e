import { countRow, listRow } from '../../rows/read-rows.js';
import { allocate } from '../../support/memory.js';
import { sortDistinct } from '../sets/node-order.js';
import { type RelationData, rowOf } from './relation-data.js';

const NO_NODES = new Uint32Array(0);

/** Lists the targets of one relation's nodes. It keeps its array, since a new one costs more than a short list. */
export class TargetLister {
  private room: Uint32Array = NO_NODES;
  /** The last list, which serves again for the next node with the same row, as all of a strong component have. */
  private listed: Uint32Array = NO_NODES;
  private listedRow = -1;

  /** In ascending order. The next call overwrites the result. */
  list(data: RelationData, node: number): Uint32Array {
    const { rows, layout, stripe, nodeCount } = data;
    const row = rowOf(data, node);
    if (row === this.listedRow) return this.listed;
    const count = countRow(rows, row);
    if (count === 0) return NO_NODES;
    if (count > this.room.length) {
      this.room = allocate(
        Uint32Array,
        Math.max(count, Math.min(2 * this.room.length, nodeCount)),
        'Listing the targets',
      );
    }
    this.listedRow = -1;
    const nodes = count === this.room.length ? this.room : this.room.subarray(0, count);
    listRow(rows, row, nodes, 0);
    const { first } = stripe;
    if (layout) {
      const { nodeAt } = layout;
      for (let i = 0; i < count; i++) nodes[i] = nodeAt[first + nodes[i]];
      sortDistinct(nodes, nodeCount);
    } else if (first > 0) for (let i = 0; i < count; i++) nodes[i] += first;
    this.listedRow = row;
    return (this.listed = nodes);
  }
}
