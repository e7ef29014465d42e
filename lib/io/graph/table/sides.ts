import { allocate } from '../../../support/memory.js';

/** Where a label was seen, as bits: at which ends of a row, and whether ever without quotes. */
export const [SOURCE, TARGET, BARE] = [1, 2, 4];
export const BOTH_ENDS = SOURCE | TARGET;

/** Those bits, for each node. */
export class Sides {
  bits = new Uint8Array(64);

  /** Returns the node. */
  mark(node: number, bits: number): number {
    this.makeRoom(node + 1)[node] |= bits;
    return node;
  }

  /** How many nodes have all of some bits. */
  count(wanted: number): number {
    let count = 0;
    for (let node = 0; node < this.bits.length; node++) if ((this.bits[node] & wanted) === wanted) count++;
    return count;
  }

  makeRoom(nodeCount: number): Uint8Array {
    if (nodeCount <= this.bits.length) return this.bits;
    const larger = allocate(Uint8Array, 2 * nodeCount, 'Numbering the nodes');
    larger.set(this.bits);
    return (this.bits = larger);
  }
}
