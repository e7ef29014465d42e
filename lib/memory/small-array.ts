// Small arrays cut from a common slab, as Node's Buffers are. A buffer of its own costs more than filling such an array.
// They must never reach a user, who could read their neighbours, or take the slab away by moving it to another thread.

/** So small that a job's message copies it, and never moves it. */
const SLAB_BYTES = 8192;
const MOST_BYTES = 1024;

export interface ArrayType<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

let slab = new ArrayBuffer(0);
let used = SLAB_BYTES;

/** A zeroed array, unless it is too long to be cut from a slab. */
export function smallArray<T>(Type: ArrayType<T>, length: number): T | undefined {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes > MOST_BYTES) return undefined;
  if (used + bytes >= SLAB_BYTES) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  const array = new Type(slab, used, length);
  used += (bytes + 7) & ~7;
  return array;
}
