// Numeric ids are the commonest labels, and they are found faster by their value than by their text.
import { allocateLarge } from '../../../memory/large-array.js';
import { hashKey } from '../../../graph/labels/label-bytes.js';
import { ZERO } from '../../text/characters.js';

/** What `idOf` gives for any other label. */
export const NO_ID = -1;
/** Nine digits fit in 30 bits. */
export const ID_DIGITS = 9;
const FIRST_CELLS = 64;
const FULLEST = 0.6;

/** The value of a short decimal number. With a leading zero, digits are another label than their value. */
export function idOf(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > ID_DIGITS || (bytes[start] === ZERO && end - start > 1)) return NO_ID;
  let id = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NO_ID;
    id = (id * 10 + digit) | 0;
  }
  return id;
}

/** MurmurHash3's finalizer under a secret key, so that a file cannot choose ids that collide. */
function scramble(id: number, key: number): number {
  let hash = Math.imul(id ^ key, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** The node index of each id. Its size follows the number of ids, and not their values. */
export class IdTable {
  /**
   * An entry is an index plus 1, or 0 for none. If the ids are dense, each id's entry is the cell of that number.
   * Otherwise the cells are a hash table of pairs: an id, and then its entry.
   */
  private cells: Int32Array = allocateLarge(Int32Array, FIRST_CELLS, 'Numbering the nodes');
  private isDense = true;
  private count = 0;
  private readonly key = hashKey()[0];

  /** Writes the index of each id to `out`, or -1 if it is new or NO_ID. */
  lookUp(ids: Int32Array, count: number, out: Int32Array): void {
    const { cells, key } = this;
    if (this.isDense) {
      for (let i = 0; i < count; i++) out[i] = ids[i] >>> 0 < cells.length ? cells[ids[i]] - 1 : -1;
      return;
    }
    // No branch waits for these loads, so their cache misses overlap.
    const mask = cells.length - 2;
    for (let i = 0; i < count; i++) out[i] = cells[(scramble(ids[i], key) & mask) + 1];
    for (let i = 0; i < count; i++) out[i] = cells[this.placeOf(ids[i])] - 1;
  }

  /** The index of an id. One that is new gets `fresh`. */
  intern(id: number, fresh: number): number {
    const isFull = this.isDense ? id >= this.cells.length : 2 * this.count > FULLEST * this.cells.length;
    if (isFull) this.rebuild(id);
    const place = this.placeOf(id);
    if (this.cells[place] !== 0) return this.cells[place] - 1;
    this.count++;
    this.store(place, id, fresh + 1);
    return fresh;
  }

  /** The cell that holds an id's entry, or would. */
  private placeOf(id: number): number {
    if (this.isDense) return id;
    const { cells } = this;
    const mask = cells.length - 2;
    let pair = scramble(id, this.key) & mask;
    while (cells[pair] !== id && cells[pair + 1] !== 0) pair = (pair + 2) & mask;
    return pair + 1;
  }

  private store(place: number, id: number, entry: number): void {
    if (!this.isDense) this.cells[place - 1] = id;
    this.cells[place] = entry;
  }

  /** Makes room for `next` and for more ids, in the dense form unless that is the larger. */
  private rebuild(next: number): void {
    const { cells: old, isDense: wasDense } = this;
    let largest = next;
    if (!wasDense) for (let pair = 0; pair < old.length; pair += 2) largest = Math.max(largest, old[pair]);
    const cellsFor = (least: number): number => Math.max(FIRST_CELLS, 2 ** Math.ceil(Math.log2(least)));
    const [dense, hashed] = [cellsFor(largest + 1), cellsFor((3 * this.count) / FULLEST)];
    this.isDense = dense <= hashed;
    this.cells = allocateLarge(Int32Array, this.isDense ? dense : hashed, 'Numbering the nodes');
    for (let step = wasDense ? 1 : 2, place = step - 1; place < old.length; place += step) {
      const id = wasDense ? place : old[place - 1];
      if (old[place] !== 0) this.store(this.placeOf(id), id, old[place]);
    }
  }
}
