// Numeric ids are the commonest labels, and an array finds them faster than a keyed hash table can.
import { maxBytes } from '../../support/memory.js';
import { ZERO } from '../text/characters.js';

/** What `idOf` gives for any other label. */
export const NO_ID = -1;
/** Nine digits fit in 30 bits. */
export const ID_DIGITS = 9;
const FIRST_BITS = 8;
const LAST_BITS = 28;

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

/** How far the high bits of an id move its place. Ids that share them, as those of a range do, never collide. */
function displacement(highBits: number, bits: number): number {
  return Math.imul(highBits >> bits, 0x9e3779b1) >>> (32 - bits);
}

/**
 * Remembers the node index of most ids. Each id has one place, where a newer one may displace it, so no choice of ids
 * can do worse than miss.
 */
export class IdCache {
  private bits = FIRST_BITS;
  /** An index plus 1 in the low `bits`, under the id's other bits. With the place, those tell the whole id. */
  private entries = new Int32Array(1 << FIRST_BITS);
  private setbacks = 0;

  /** Writes the index of each id to `out`, or -1. */
  lookUp(ids: Int32Array, count: number, out: Int32Array): void {
    const { entries, bits } = this;
    const mask = entries.length - 1;
    for (let i = 0; i < count; i++) out[i] = entries[(ids[i] + displacement(ids[i], bits)) & mask];
    for (let i = 0; i < count; i++) out[i] = ((out[i] ^ ids[i]) & ~mask) === 0 ? (out[i] & mask) - 1 : -1;
  }

  remember(id: number, index: number): void {
    const { entries, bits } = this;
    const mask = entries.length - 1;
    const place = (id + displacement(id, bits)) & mask;
    if (entries[place] !== 0 || index >= mask) this.setbacks++;
    if (index < mask) entries[place] = (id & ~mask) | (index + 1);
  }

  /** Grows if ids have been getting in each other's way, but only in step with the nodes and far inside the limit. */
  adapt(nodeCount: number): void {
    const { entries: old, bits } = this;
    if (16 * this.setbacks < old.length || old.length > 4 * nodeCount) return;
    if (bits >= LAST_BITS || 32 * old.byteLength > maxBytes()) return;
    this.bits += 2;
    this.entries = new Int32Array(1 << this.bits);
    const mask = old.length - 1;
    for (let place = 0; place < old.length; place++) {
      const highBits = old[place] & ~mask;
      if (old[place] !== 0)
        this.remember(highBits | ((place - displacement(highBits, bits)) & mask), (old[place] & mask) - 1);
    }
    this.setbacks = 0;
  }
}
