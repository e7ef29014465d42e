import { allocate } from '../../support/memory.js';

/** A growing list of indices, off JavaScript's heap. */
export class IndexList {
  items: Uint32Array = new Uint32Array(16);
  length = 0;

  /** `what` starts the message if there is no memory to grow. */
  constructor(private readonly what: string) {}

  push(index: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = index;
  }

  /** Makes room for more, which may replace `items`. */
  reserve(more: number): void {
    if (this.length + more <= this.items.length) return;
    const larger = allocate(Uint32Array, Math.max(this.length + more, 2 * this.items.length), this.what);
    larger.set(this.items.subarray(0, this.length));
    this.items = larger;
  }

  view(): Uint32Array {
    return this.items.subarray(0, this.length);
  }
}
