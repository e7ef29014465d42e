import { allocateLarge, type ArrayType } from '../../memory/large-array.js';
import { failure } from '../../support/errors.js';
import { wrongType } from '../../support/checks.js';
import { checkMemory, MAX_ARRAY_LENGTH } from '../../support/memory.js';
import { hashKey, Room, viewOf } from './label-bytes.js';
import { ENTERED_AT_ONCE, FULLEST_TABLE, putInSlots, slotsFor, StoredLabels, tableBytes } from './label-table.js';
import { isLabel, type Label } from './label.js';
import { Labels } from './labels.js';

const WHAT = 'Holding the labels';
const FIRST_LABELS = 64;

/** Numbers labels in order of first appearance. */
export class LabelBuilder {
  count = 0;
  private readonly table: StoredLabels;
  private loads: Uint32Array | undefined;
  /** The bytes that labels were last taken from, and the same memory for reading words. */
  private source: Uint8Array | undefined;
  private sourceView: DataView | undefined;
  /** Whether the hash table lacks some labels that `addDistinct` added. */
  private isBehind = false;

  constructor() {
    const key = hashKey();
    const bytes = allocateLarge(Uint8Array, 8 * FIRST_LABELS, WHAT);
    const offsets = allocateLarge(Uint32Array, FIRST_LABELS, WHAT);
    const slots = allocateLarge(Int32Array, 2 * FIRST_LABELS, WHAT);
    this.table = new StoredLabels({ bytes, offsets, slots, key0: key[0], key1: key[1] }, 1);
  }

  get byteLength(): number {
    return tableBytes(this.table);
  }

  /** The index of a label, new or known. A number is not the same label as its text. */
  add(label: Label): number {
    if (!isLabel(label)) throw wrongType('A label', 'a string or a number', label);
    const room = Room.for(label);
    const end = room.write(label, 0);
    return this.intern(this.table.hashOf(room.view, 0, end), room.bytes, room.view, 0, end);
  }

  /** As `add`, for the label whose valid UTF-8 is `source[start..end)`. */
  addBytes(source: Uint8Array, start: number, end: number): number {
    return this.addHashed(this.hashOf(source, start, end), source, start, end);
  }

  hashOf(source: Uint8Array, start: number, end: number): number {
    return this.table.hashOf(this.viewOf(source), start, end);
  }

  /**
   * Adds a label that the caller has never added, and will not add again. It is hashed only later, which spares the
   * hash table its growing.
   */
  addDistinct(source: Uint8Array, start: number, end: number): void {
    this.append(source, start, end);
    this.isBehind = true;
  }

  /** The labels so far. The builder must not be used afterwards. */
  finish(): Labels {
    if (this.isBehind) this.rehash();
    const { count } = this;
    const { slots, key0, key1 } = this.table;
    // The unused ends were never touched, so a copy would only cost memory.
    const offsets = this.table.offsets.subarray(0, count + 1);
    const bytes = this.table.bytes.subarray(0, offsets[count]);
    return Labels.fromData({ kind: 'table', count, bytes, offsets, slots, key0, key1 });
  }

  /** Speeds up `addHashed` for the next few hundred labels, by letting their cache misses overlap. */
  prefetch(hashes: Int32Array, count: number): void {
    if (!this.loads || this.loads.length < count) this.loads = new Uint32Array(hashes.length);
    this.table.prefetch(hashes, count, this.loads);
  }

  /** As `addBytes`, given `hashOf` the label. */
  addHashed(hash: number, source: Uint8Array, start: number, end: number): number {
    return this.intern(hash, source, this.viewOf(source), start, end);
  }

  private viewOf(source: Uint8Array): DataView {
    if (source !== this.source) [this.source, this.sourceView] = [source, viewOf(source)];
    return this.sourceView as DataView;
  }

  private intern(hash: number, source: Uint8Array, view: DataView, start: number, end: number): number {
    const { table } = this;
    const known = table.probe(hash, view, start, end);
    if (known >= 0) return known;
    this.append(source, start, end);
    if (this.count > FULLEST_TABLE * table.slots.length) this.rehash();
    else putInSlots(table.slots, hash, this.count - 1);
    return this.count - 1;
  }

  private append(source: Uint8Array, start: number, end: number): void {
    const { table, count } = this;
    let at = table.offsets[count];
    const needed = at + end - start;
    if (needed > MAX_ARRAY_LENGTH) {
      throw failure('BITWALK_LIMIT', 'The labels take more than 4 GiB in all; use shorter ones, or numbered nodes.');
    }
    if (needed > table.bytes.length) table.moveBytesTo(this.grown(Uint8Array, table.bytes, needed));
    if (count + 2 > table.offsets.length) table.offsets = this.grown(Uint32Array, table.offsets, count + 2);
    const { bytes } = table;
    for (let i = start; i < end; i++) bytes[at++] = source[i];
    table.offsets[++this.count] = at;
  }

  private grown<T extends Uint8Array | Uint32Array>(Type: ArrayType<T>, array: T, needed: number): T {
    const length = Math.min(Math.max(needed, 2 * array.length), MAX_ARRAY_LENGTH);
    checkMemory(this.byteLength + (length - array.length) * Type.BYTES_PER_ELEMENT, WHAT);
    const larger = allocateLarge(Type, length, WHAT);
    larger.set(array);
    return larger;
  }

  /** Puts every label in a new hash table that is large enough. */
  private rehash(): void {
    const { count, table } = this;
    const length = slotsFor(count, table.slots.length);
    checkMemory(this.byteLength + 4 * (length - table.slots.length), WHAT);
    table.slots = allocateLarge(Int32Array, length, WHAT);
    for (let first = 0; first < count; first += ENTERED_AT_ONCE) table.enter(first, count, false);
    this.isBehind = false;
  }
}
