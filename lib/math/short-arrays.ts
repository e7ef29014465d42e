// Making and copying short arrays, such as paths and points. V8 takes longer to make the buffer of a short array than a
// process takes to fill it, so during an estimate the arrays are cut from larger buffers. No part is handed out twice.
import { CAN_FORBID_TRANSFER, forbidTransfer } from '#host/transfer';

/** One path that is kept holds this many bytes alive, as one short `Buffer` does in Node 20. */
const BUFFER_BYTES = 8 * 1024;
/** V8 keeps arrays up to the first length on its own heap, which is quick. Past the second, filling takes far longer. */
const SHARED_ABOVE = 8;
const SHARED_UP_TO = 512;

let sharers = 0;
let buffer = new ArrayBuffer(0);
/** A view of all of `buffer`. Its length falls to 0 if a user still manages to transfer that. */
let whole = new Float64Array(buffer);
let used = 0;

/** Runs `work`, during which the arrays from `newArray` may share their `buffer`. */
export function sharingBuffers(work: () => void): void {
  // To transfer one path's buffer would empty all the others.
  if (!CAN_FORBID_TRANSFER) return work();
  sharers++;
  try {
    work();
  } finally {
    sharers--;
  }
}

/** A zeroed array that nothing else writes to. */
export function newArray(length: number): Float64Array {
  if (sharers === 0 || length <= SHARED_ABOVE || length > SHARED_UP_TO) return new Float64Array(length);
  if (used + length > whole.length) {
    buffer = new ArrayBuffer(BUFFER_BYTES);
    forbidTransfer(buffer);
    whole = new Float64Array(buffer);
    used = 0;
  }
  used += length;
  return new Float64Array(buffer, 8 * (used - length), length);
}

/** Past this many numbers, `set` copies faster than `copyShort` does. */
export const SHORT_COPY = 19;

function copyFour(source: Float64Array, at: number, out: Float64Array, j: number): void {
  out[j] = source[at + j];
  out[j + 1] = source[at + j + 1];
  out[j + 2] = source[at + j + 2];
  out[j + 3] = source[at + j + 3];
}

/** Copies up to `SHORT_COPY` numbers to the start of `out`. In a loop, V8 would check both arrays again for each number. */
export function copyShort(source: Float64Array, place: number, out: Float64Array, count: number): void {
  // This changes no place below 2³⁰, but shows V8 that no index overflows.
  const at = place & 0x3fffffff;
  if (count >= 4) {
    copyFour(source, at, out, 0);
    if (count >= 8) {
      copyFour(source, at, out, 4);
      if (count >= 12) {
        copyFour(source, at, out, 8);
        if (count >= 16) copyFour(source, at, out, 12);
      }
    }
  }
  for (let j = count & ~3; j < count; j++) out[j] = source[at + j];
}

/** A copy in a `newArray`. */
export function copyOf(values: Float64Array): Float64Array {
  const copy = newArray(values.length);
  if (values.length <= SHORT_COPY) copyShort(values, 0, copy, values.length);
  else copy.set(values);
  return copy;
}
