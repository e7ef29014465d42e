// Sets of columns, each defined as a union of earlier ones, in the form that the closure's kernel computes.
import type { Lists } from '../../kernels/kernels.js';
import { IndexList } from '../core/index-list.js';

/** Stands for the empty set, which needs no recipe. */
export const EMPTY = 2 ** 32 - 1;

export const PLANNING = 'Planning the walks';

/**
 * A set may have a key column. A set that includes it gets that column too, and the kernel skips it where that column is
 * there already. So a key must be such that every set that has the column also has all of the keyed set.
 */
export class SetRecipes {
  readonly #offsets = new IndexList(PLANNING);
  readonly #parts = new IndexList(PLANNING);
  readonly #keys = new IndexList(PLANNING);
  /** For each set, the last set that it became a part of. */
  readonly #lastUser = new IndexList(PLANNING);

  /** `noKey` must lie past every column. */
  constructor(readonly noKey: number) {
    this.#offsets.push(0);
  }

  get count(): number {
    return this.#keys.length;
  }

  /** Defines a set for each range from `bounds[i]` up to `bounds[i + 1]`, and returns the first. The others follow it. */
  addRanges(bounds: Uint32Array): number {
    const first = this.count;
    // To the kernel, a set that lists itself has the columns from its key up to the next set's.
    for (let i = 0; i < bounds.length; i++) {
      if (i + 1 < bounds.length) this.#parts.push(this.count);
      this.#close(bounds[i]);
    }
    return first;
  }

  /** Adds a part to the set that is being defined. */
  include(set: number): void {
    if (set === EMPTY || this.#lastUser.items[set] === this.count) return;
    this.#lastUser.items[set] = this.count;
    this.#parts.push(set);
  }

  /** Ends a definition, and returns the set. With no key and at most one part, it is no new set. */
  finish(key = this.noKey): number {
    const parts = this.#parts;
    const partCount = parts.length - this.#offsets.items[this.count];
    if (key !== this.noKey || partCount > 1) return this.#close(key);
    if (partCount === 0) return EMPTY;
    const only = parts.items[--parts.length];
    this.#lastUser.items[only] = EMPTY;
    return only;
  }

  /** The arguments of `RowMaker.closure`. No set can be added after this. */
  forKernel(): { lists: Lists; columnStarts: Uint32Array } {
    this.#keys.push(this.noKey);
    return { lists: { offsets: this.#offsets.view(), targets: this.#parts.view() }, columnStarts: this.#keys.view() };
  }

  #close(key: number): number {
    this.#offsets.push(this.#parts.length);
    this.#lastUser.push(EMPTY);
    this.#keys.push(key);
    return this.count - 1;
  }
}
