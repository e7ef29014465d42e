// An array of words that grows, and is copied, without ever making one change wait for all of it.
import { allocateLarge, type ArrayType } from '../../memory/large-array.js';
import { failure } from '../../support/errors.js';
import { allocate, checkMemory, MAX_ARRAY_LENGTH } from '../../support/memory.js';
import { touchPages } from '../../support/pacer.js';

const WHAT = 'The changing graph';
/** 16 KiB, which takes microseconds to copy. */
const PAGE_WORDS = 4096;
const FIRST_WORDS = 16;
/** So that its bytes fit in one typed array too. */
const MOST_WORDS = Math.floor(MAX_ARRAY_LENGTH / 4);
/** The move to a larger array starts when one part in this many is left, and copies this many words for each new one. */
const MOVE_RATE = 8;
/** Copying a shorter range by hand is quicker than calling `copyWithin`. */
const LONGEST_LOOP = 16;

/** The bytes that the arrays of one graph hold together, which is what `maxBytes` limits. */
export interface Ledger {
  bytes: number;
  /** It is false only while a failed transaction is undone. */
  isLimited: boolean;
}

/**
 * An array of words that the ledger counts. Only a first array, which a whole graph is loaded into, may lie on huge pages:
 * the first touch of one can take milliseconds, which no single change should wait for.
 */
export function allocateWords<T>(ledger: Ledger, Type: ArrayType<T>, length: number, isFirst: boolean): T {
  if (ledger.isLimited) checkMemory(ledger.bytes + 4 * length, WHAT);
  const words = ledger.isLimited ? (isFirst ? allocateLarge : allocate)(Type, length, WHAT) : new Type(length);
  ledger.bytes += 4 * length;
  return words;
}

/** The content of a `GrowingArray` at one moment. Each page is copied in its turn, or just before it changes. */
export class FrozenCopy {
  readonly words: Uint32Array;
  private readonly hasPage: Uint8Array;

  constructor(
    private readonly source: GrowingArray,
    length: number,
  ) {
    this.words = allocate(Uint32Array, length, 'A snapshot');
    this.hasPage = new Uint8Array(Math.ceil(length / PAGE_WORDS));
  }

  /** Copies the pages from `start` up to `end` that it lacks. */
  keep(start: number, end: number): void {
    const { words, hasPage } = this;
    for (let page = Math.floor(start / PAGE_WORDS); page * PAGE_WORDS < end && page < hasPage.length; page++) {
      if (hasPage[page] === 1) continue;
      const first = page * PAGE_WORDS;
      words.set(this.source.words.subarray(first, Math.min(first + PAGE_WORDS, words.length)), first);
      hasPage[page] = 1;
    }
  }

  /** Copies a page at each step. After the last, `words` is whole. */
  *fill(): Generator<void, void> {
    for (let start = 0; start < this.words.length; start += PAGE_WORDS) {
      this.keep(start, start + 1);
      yield;
    }
  }

  /** Stops following the source's changes. */
  release(): void {
    this.source.frozen = this.source.frozen.filter((copy) => copy !== this);
  }
}

/**
 * Readers use `words` directly, and must fetch it again after `reserve`. Writers go through the methods, which also
 * keep up the larger array that it is moving to, and the frozen copies.
 */
export class GrowingArray {
  words: Uint32Array = new Uint32Array(FIRST_WORDS);
  /** The same memory. */
  bytes: Uint8Array = new Uint8Array(this.words.buffer);
  halves: Uint16Array = new Uint16Array(this.words.buffer);
  frozen: FrozenCopy[] = [];
  /** The most words that have been reserved. */
  length = 0;
  /** During a move, the larger array, whose first `moved` words are current. Otherwise it is `words`. */
  private larger = this.words;
  private moved = 0;

  constructor(private readonly ledger: Ledger) {}

  /** Makes the words below `length` usable. If there is no memory for that, it throws and nothing is lost. */
  reserve(length: number): void {
    if (length <= this.length) return;
    for (;;) {
      const capacity = this.words.length;
      const due = Math.min(capacity, capacity - MOVE_RATE * (capacity - length));
      if (due <= this.moved) break;
      if (this.larger === this.words) this.startMove(length);
      const end = Math.min(capacity, due + PAGE_WORDS);
      this.larger.set(this.words.subarray(this.moved, end), this.moved);
      this.moved = end;
      if (end === capacity) this.endMove();
    }
    this.length = length;
  }

  set(index: number, value: number): void {
    if (this.frozen.length > 0) this.beforeChange(index, index + 1);
    this.words[index] = value;
    if (index < this.moved) this.larger[index] = value;
  }

  /** Copies `count` words within the array. The two ranges may overlap. */
  copy(to: number, from: number, count: number): void {
    const { words } = this;
    if (this.frozen.length > 0) this.beforeChange(to, to + count);
    if (count > LONGEST_LOOP) words.copyWithin(to, from, from + count);
    else if (to < from) for (let i = 0; i < count; i++) words[to + i] = words[from + i];
    else for (let i = count - 1; i >= 0; i--) words[to + i] = words[from + i];
    this.afterChange(to, to + count);
  }

  /** As `set`, for an index into `halves`. */
  setHalf(index: number, value: number): void {
    this.beforeChange(index >>> 1, (index >>> 1) + 1);
    this.halves[index] = value;
    this.afterChange(index >>> 1, (index >>> 1) + 1);
  }

  /** As `copy`, within `halves`. */
  copyHalves(to: number, from: number, count: number): void {
    const { halves } = this;
    const [start, end] = [to >>> 1, (to + count + 1) >>> 1];
    this.beforeChange(start, end);
    if (count > LONGEST_LOOP) halves.copyWithin(to, from, from + count);
    else if (to < from) for (let i = 0; i < count; i++) halves[to + i] = halves[from + i];
    else for (let i = count - 1; i >= 0; i--) halves[to + i] = halves[from + i];
    this.afterChange(start, end);
  }

  /** Writes the first `count` bytes of `source`, from the word at `index` on. */
  setBytes(index: number, source: Uint8Array, count: number): void {
    const { bytes } = this;
    const end = index + Math.ceil(count / 4);
    if (this.frozen.length > 0) this.beforeChange(index, end);
    for (let i = 0; i < count; i++) bytes[4 * index + i] = source[i];
    this.afterChange(index, end);
  }

  /** Has the system give a new array its memory, a slice at each step. */
  touch(): Generator<void, void> {
    return touchPages(this.words.subarray(0, this.length));
  }

  /** Starts a copy of the array as it is now. The caller must `release` it. */
  freeze(): FrozenCopy {
    const copy = new FrozenCopy(this, this.length);
    this.frozen.push(copy);
    return copy;
  }

  private beforeChange(start: number, end: number): void {
    for (const copy of this.frozen) copy.keep(start, end);
  }

  private afterChange(start: number, end: number): void {
    for (let at = start; at < end && at < this.moved; at++) this.larger[at] = this.words[at];
  }

  private startMove(length: number): void {
    // A large reservation gets a quarter more, so that the next move does not start at once.
    const capacity = Math.min(Math.max(2 * this.words.length, Math.ceil(1.25 * length)), MOST_WORDS);
    if (capacity <= Math.max(length, this.words.length))
      throw failure('BITWALK_LIMIT', `${WHAT} needs an array of more than 4 GiB; split it.`);
    this.larger = allocateWords(this.ledger, Uint32Array, capacity, this.length === 0);
  }

  private endMove(): void {
    if (this.words.length > FIRST_WORDS) this.ledger.bytes -= this.words.byteLength;
    this.words = this.larger;
    const { buffer, byteOffset, length } = this.words;
    this.bytes = new Uint8Array(buffer, byteOffset, 4 * length);
    this.halves = new Uint16Array(buffer, byteOffset, 2 * length);
    this.moved = 0;
  }
}
