import { allocate } from '../../support/memory.js';
import { IndexList } from '../core/index-list.js';
import { hashKey } from '../labels/label-bytes.js';
import { SEARCHING } from './layers.js';

/** Numbers pairs of a node and a state from 0, in the order of their adding. Its size follows theirs, not the graph's. */
export class PairTable {
  readonly nodes = new IndexList(SEARCHING);
  readonly states = new IndexList(SEARCHING);
  /** Open addressing. A slot holds a pair's number plus 1, or 0. */
  private slots: Uint32Array = new Uint32Array(16);
  private readonly key = hashKey()[0];

  get size(): number {
    return this.nodes.length;
  }

  /** The number of a pair, or -1. */
  find(node: number, state: number): number {
    return this.slots[this.slotOf(node, state)] - 1;
  }

  /** The number of a pair, new or known. */
  add(node: number, state: number): number {
    const slot = this.slotOf(node, state);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.nodes.push(node);
    this.states.push(state);
    this.slots[slot] = this.size;
    if (2 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  private slotOf(node: number, state: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(node ^ this.key, 0x9e3779b1) + Math.imul(state, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const pair = slots[slot] - 1;
      if (pair < 0 || (this.nodes.items[pair] === node && this.states.items[pair] === state)) return slot;
    }
  }

  private grow(): void {
    this.slots = allocate(Uint32Array, 4 * this.slots.length, SEARCHING);
    for (let pair = 0; pair < this.size; pair++)
      this.slots[this.slotOf(this.nodes.items[pair], this.states.items[pair])] = pair + 1;
  }
}
