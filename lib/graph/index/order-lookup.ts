// Questions to the form of two orders. Each node has two words: its place in either order. A source reaches a target
// exactly when it comes no later in both. The nodes of a strong component share their places.
import type { Lookup, OrderData } from './index-data.js';

export class OrderLookup implements Lookup {
  private readonly places: Int32Array;

  constructor(data: OrderData) {
    this.places = data.places;
  }

  has(source: number, target: number): boolean {
    const { places } = this;
    return ((places[2 * target] - places[2 * source]) | (places[2 * target + 1] - places[2 * source + 1])) >= 0;
  }

  hasMany(sources: Uint32Array, targets: Uint32Array, answers: Uint8Array): void {
    for (let i = 0; i < answers.length; i++) answers[i] = +this.has(sources[i], targets[i]);
  }
}
