// Counts on their way from a background thread. An array of bigints would be put on the receiver's heap in one long
// step, and without asking whether it fits.
import { allocate } from '../../support/memory.js';
import { type Count, COUNTING_WALKS } from './count-matrix.js';

export interface PackedCounts {
  /** The counts, with a zero for each that is a bigint. */
  readonly small: Float64Array;
  /** The hexadecimal digits of count i, if it is a bigint, lie from `offsets[i]` up to `offsets[i + 1]`. */
  readonly digits: Uint8Array;
  readonly offsets: Uint32Array;
}

const decoder = new TextDecoder();

export function packCounts(counts: readonly Count[]): PackedCounts {
  const small = allocate(Float64Array, counts.length, COUNTING_WALKS);
  const offsets = allocate(Uint32Array, counts.length + 1, COUNTING_WALKS);
  // The digits are made twice, since all of them together may not fit on the heap.
  const length = counts.reduce<number>(
    (sum, count) => sum + (typeof count === 'bigint' ? count.toString(16).length : 0),
    0,
  );
  const digits = allocate(Uint8Array, length, COUNTING_WALKS);
  const encoder = new TextEncoder();
  counts.forEach((count, i) => {
    offsets[i + 1] = offsets[i];
    if (typeof count === 'number') small[i] = count;
    else offsets[i + 1] += encoder.encodeInto(count.toString(16), digits.subarray(offsets[i])).written;
  });
  return { small, digits, offsets };
}

export function unpackCount({ small, digits, offsets }: PackedCounts, i: number): bigint {
  return BigInt(small[i] || `0x${decoder.decode(digits.subarray(offsets[i], offsets[i + 1]))}`);
}
