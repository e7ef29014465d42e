// The hash table over a changing graph's labels. It has the slots of a `LabelTable`, and grows as a `GrowingArray` does:
// a larger table is filled a few nodes at a time, and follows every change until it takes over.
import { putInSlots } from '../labels/label-table.js';
import { allocateWords, type Ledger } from './growing-array.js';

const FIRST_SLOTS = 16;
/** The move starts when half of the slots could be in use. With this many nodes for each new one, it ends at 4/7. */
const MOVE_RATE = 8;

export class GrowingSlots {
  slots: Int32Array = new Int32Array(FIRST_SLOTS);
  /** During a move, the larger table, which is current for the nodes below `moved`. Otherwise it is `slots`. */
  private larger = this.slots;
  private moved = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly hashOf: (node: number) => number,
  ) {}

  /** Makes room for the indices below `limit`, of which `used` have been given out. If it throws, nothing is lost. */
  reserve(limit: number, used: number): void {
    const { slots, ledger } = this;
    const due = MOVE_RATE * (limit - slots.length / 2);
    if (due <= this.moved) return;
    if (this.larger === slots)
      this.larger = allocateWords(ledger, Int32Array, 2 ** Math.ceil(Math.log2(2 * limit)), used === 0);
    for (const end = Math.min(due, used); this.moved < end; this.moved++) {
      if (this.slotOf(slots, this.moved) >= 0) putInSlots(this.larger, this.hashOf(this.moved), this.moved);
    }
    if (this.moved < used) return;
    if (slots.length > FIRST_SLOTS) ledger.bytes -= slots.byteLength;
    [this.slots, this.moved] = [this.larger, 0];
  }

  add(node: number): void {
    const hash = this.hashOf(node);
    putInSlots(this.slots, hash, node);
    if (node < this.moved) putInSlots(this.larger, hash, node);
  }

  remove(node: number): void {
    this.removeFrom(this.slots, node);
    if (node < this.moved) this.removeFrom(this.larger, node);
  }

  /** The slot that holds a node, or -1. */
  private slotOf(slots: Int32Array, node: number): number {
    const mask = slots.length - 1;
    for (let slot = this.hashOf(node) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if ((slots[slot] & mask) === node + 1) return slot;
    }
    return -1;
  }

  /** Later entries move up into the gap if their search passes it, so removals leave no trace that slows look-ups. */
  private removeFrom(slots: Int32Array, node: number): void {
    const mask = slots.length - 1;
    let gap = this.slotOf(slots, node);
    for (let slot = (gap + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const pastHome = (slot - this.hashOf((slots[slot] & mask) - 1)) & mask;
      if (pastHome < ((slot - gap) & mask)) continue;
      slots[gap] = slots[slot];
      gap = slot;
    }
    slots[gap] = 0;
  }
}
