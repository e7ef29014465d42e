import { allocate } from '../../support/memory.js';

/** A growing list of 32-bit numbers, inside the memory limit and off the heap. */
export class NumberList {
  length = 0;
  private values = new Uint32Array(16);

  push(value: number): void {
    this.set(this.length, value);
  }

  /** 0 at a place that was never set. */
  at(place: number): number {
    return place < this.length ? this.values[place] : 0;
  }

  set(place: number, value: number): void {
    if (place >= this.values.length) {
      const larger = allocate(Uint32Array, 2 * place, 'Reading the graph');
      larger.set(this.values);
      this.values = larger;
    }
    this.values[place] = value;
    if (place >= this.length) this.length = place + 1;
  }

  /** Valid until the next `push`. */
  view(start = 0, end = this.length): Uint32Array {
    return this.values.subarray(start, end);
  }
}
