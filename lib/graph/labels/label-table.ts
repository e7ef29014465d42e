// Labels in typed arrays, because a Map stops at 2²⁴ entries and cannot be shared between threads.
import { allocate } from '../../support/memory.js';
import { decodedBytes, decodeLabel, hashBytes, Room, viewOf } from './label-bytes.js';
import type { Label } from './label.js';

/** The labels of an immutable graph as plain data, with a hash table over them. */
export interface LabelTable {
  kind: 'table';
  count: number;
  /** Label i is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`, as `encodeLabel` writes it. */
  bytes: Uint8Array;
  offsets: Uint32Array;
  /**
   * Open addressing, a power of two in length. An empty slot is 0. Any other holds an index plus 1 in the bits
   * below the length, and the label's hash in the bits above, which spares most comparisons.
   */
  slots: Int32Array;
  key0: number;
  key1: number;
}

/** The most texts that `lookUpMany` takes, and the longest. A character has at most 3 bytes. */
export const TEXTS_A_BATCH = 32;
export const LONGEST_BATCHED_TEXT = 256;

/** By Knuth's formula for linear probing, a failed look-up reads 6 slots at this load, and 13 at 0.8. */
export const FULLEST_TABLE = 0.7;
/** Hashing many labels before placing them lets the cache misses of the placing overlap. */
export const ENTERED_AT_ONCE = 512;

const entryHashes = new Int32Array(ENTERED_AT_ONCE);
const entryLoads = new Uint32Array(ENTERED_AT_ONCE);
let batchRoom: Room | undefined;
const batchEnds = new Int32Array(TEXTS_A_BATCH + 1);
const batchHashes = new Int32Array(TEXTS_A_BATCH);
const batchLoads = new Uint32Array(TEXTS_A_BATCH);

/** The length of a table with room for this many labels: `least`, doubled as often as that takes. */
export function slotsFor(count: number, least: number): number {
  let length = least;
  while (count > FULLEST_TABLE * length) length *= 2;
  return length;
}

/** Enters a label that the slots do not hold. */
export function putInSlots(slots: Int32Array, hash: number, index: number): void {
  const mask = slots.length - 1;
  let slot = hash & mask;
  while (slots[slot] !== 0) slot = (slot + 1) & mask;
  slots[slot] = (hash & ~mask) | (index + 1);
}

export function tableBytes({ bytes, offsets, slots }: Pick<LabelTable, 'bytes' | 'offsets' | 'slots'>): number {
  return bytes.byteLength + offsets.byteLength + slots.byteLength;
}

/** Finds and makes the labels of a `LabelTable`, or of a changing graph. Their owner replaces the arrays as they grow. */
export class StoredLabels {
  bytes: Uint8Array;
  /** The same memory. */
  view: DataView;
  offsets: Uint32Array;
  slots: Int32Array;
  readonly key0: number;
  readonly key1: number;

  /** Label i lies from `offsets[stride * i]` up to `offsets[stride * i + 1]`. */
  constructor(
    table: Omit<LabelTable, 'kind' | 'count'>,
    readonly stride: number,
  ) {
    this.bytes = table.bytes;
    this.view = viewOf(table.bytes);
    this.offsets = table.offsets;
    this.slots = table.slots;
    this.key0 = table.key0;
    this.key1 = table.key1;
  }

  moveBytesTo(bytes: Uint8Array): void {
    if (bytes !== this.bytes) [this.bytes, this.view] = [bytes, viewOf(bytes)];
  }

  hashOf(source: DataView, start: number, end: number): number {
    return hashBytes(this.key0, this.key1, source, start, end);
  }

  at(index: number): Label {
    return decodeLabel(this.bytes, this.offsets[this.stride * index], this.offsets[this.stride * index + 1]);
  }

  /** The bytes that a label is stored in. */
  lengthAt(index: number): number {
    return this.offsets[this.stride * index + 1] - this.offsets[this.stride * index];
  }

  heapBytesAt(index: number): number {
    return decodedBytes(this.bytes, this.offsets[this.stride * index], this.offsets[this.stride * index + 1]);
  }

  /** A copy of some labels, which are `length` bytes in all, as a function of their position. */
  copy(indices: Uint32Array, length: number): (position: number) => Label {
    const what = 'Copying the labels';
    const [bytes, ends] = [allocate(Uint8Array, length, what), allocate(Uint32Array, indices.length + 1, what)];
    for (let i = 0, to = 0; i < indices.length; ends[++i] = to) {
      const start = this.offsets[this.stride * indices[i]];
      for (let at = start, end = start + this.lengthAt(indices[i]); at < end; at++) bytes[to++] = this.bytes[at];
    }
    return (position) => decodeLabel(bytes, ends[position], ends[position + 1]);
  }

  /** The index of the label `source[start..end)`, or -1. */
  probe(hash: number, source: DataView, start: number, end: number): number {
    const { view, offsets, slots, stride } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return -1;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const index = (entry & mask) - 1;
      let at = offsets[stride * index];
      if (offsets[stride * index + 1] - at !== end - start) continue;
      // No branch waits for these bytes, so the processor goes on with the caller's work while they are fetched.
      let difference = 0;
      let i = start;
      for (; i + 4 <= end; i += 4, at += 4) difference |= view.getInt32(at, true) ^ source.getInt32(i, true);
      for (; i < end; i++, at++) difference |= view.getUint8(at) ^ source.getUint8(i);
      if (difference === 0) return index;
    }
  }

  /**
   * Enters the stored labels from `first` up to `end`, but at most `ENTERED_AT_ONCE`. If they `mayRepeat`, it stops at the
   * first that the table has already, and gives its index. Otherwise it gives -1.
   */
  enter(first: number, end: number, mayRepeat: boolean): number {
    const { view, offsets, slots, stride } = this;
    const count = Math.min(end - first, ENTERED_AT_ONCE);
    for (let i = 0, at = stride * first; i < count; i++, at += stride) {
      entryHashes[i] = this.hashOf(view, offsets[at], offsets[at + 1]);
    }
    // Loads that nothing waits for bring the slots into the cache.
    for (let i = 0; i < count; i++) entryLoads[i] = slots[entryHashes[i] & (slots.length - 1)];
    for (let i = 0, at = stride * first; i < count; i++, at += stride) {
      if (mayRepeat && this.probe(entryHashes[i], view, offsets[at], offsets[at + 1]) >= 0) return first + i;
      putInSlots(slots, entryHashes[i], first + i);
    }
    return -1;
  }

  /** The index of exactly this label, or -1. */
  lookUp(label: Label): number {
    const room = Room.for(label);
    const end = room.write(label, 0);
    return this.probe(this.hashOf(room.view, 0, end), room.view, 0, end);
  }

  /** `lookUp` for the first `count` texts. In a large table each takes three cache misses in a row; here they overlap. */
  lookUpMany(texts: readonly string[], count: number, out: Int32Array): void {
    const room = (batchRoom ??= new Room(new Uint8Array(3 * LONGEST_BATCHED_TEXT * TEXTS_A_BATCH)));
    const { view } = room;
    for (let i = 0; i < count; i++) batchEnds[i + 1] = room.write(texts[i], batchEnds[i]);
    for (let i = 0; i < count; i++) batchHashes[i] = this.hashOf(view, batchEnds[i], batchEnds[i + 1]);
    this.prefetch(batchHashes, count, batchLoads);
    for (let i = 0; i < count; i++) out[i] = this.probe(batchHashes[i], view, batchEnds[i], batchEnds[i + 1]);
  }

  /**
   * Brings into the processor's cache what `probe` will read for these hashes. JavaScript has no prefetch, but loads
   * that nothing waits for have the same effect. They go to `loads`, so that the compiler does not drop them.
   */
  prefetch(hashes: Int32Array, count: number, loads: Uint32Array): void {
    const { bytes, offsets, slots, stride } = this;
    const mask = slots.length - 1;
    for (let i = 0; i < count; i++) loads[i] = slots[hashes[i] & mask];
    let found = 0;
    for (let i = 0; i < count; i++) {
      let slot = hashes[i] & mask;
      while (slots[slot] !== 0 && ((slots[slot] ^ hashes[i]) & ~mask) !== 0) slot = (slot + 1) & mask;
      if (slots[slot] !== 0) loads[found++] = (slots[slot] & mask) - 1;
    }
    for (let i = 0; i < found; i++) loads[i] = offsets[stride * loads[i]];
    for (let i = 0; i < found; i++) loads[i] = bytes[loads[i]];
  }
}
