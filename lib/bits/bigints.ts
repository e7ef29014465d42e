// The cells of a vector as a bigint. A bigint shows its words only as text, and hexadecimal takes linear time.
import { failure } from '../support/errors.js';

/** V8 has no larger bigint. */
const MOST_CELLS = 2 ** 25;
const DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

/** Fills zeroed cells, which must have room for `value`. */
export function readBigInt(cells: Int32Array, value: bigint): void {
  const text = value.toString(16);
  for (let end = text.length, at = 0; end > 0; end -= 8) {
    let cell = 0;
    for (let i = Math.max(end - 8, 0); i < end; i++) {
      const code = text.charCodeAt(i);
      // The codes of "a" to "f" end in 1 to 6, and unlike those of "0" to "9" have bit 6.
      cell = (cell << 4) | ((code & 15) + 9 * (code >>> 6));
    }
    cells[at++] = cell;
  }
}

export function toBigInt(cells: Int32Array): bigint {
  let count = cells.length;
  while (count > 0 && cells[count - 1] === 0) count--;
  if (count <= 1) return BigInt((cells[0] ?? 0) >>> 0);
  if (count === 2) return (BigInt(cells[1] >>> 0) << 32n) | BigInt(cells[0] >>> 0);
  if (count > MOST_CELLS) throw failure('BITWALK_LIMIT', 'A bigint has at most 2^30 bits; use toWords');
  const digits = new Uint8Array(8 * count);
  for (let at = 0, end = digits.length; at < count; at++) {
    for (let cell = cells[at], i = 0; i < 8; i++, cell >>= 4) digits[--end] = DIGITS[cell & 15];
  }
  return BigInt(`0x${new TextDecoder().decode(digits)}`);
}
