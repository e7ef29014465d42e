import { GrowingArray, type Ledger } from './growing-array.js';

/** No block starts below this, so smaller offsets are free to mean something else. */
const FIRST_OFFSET = 2;
const NO_BLOCK = 0;

/** The exponent of the smallest power of two that is at least `length`. */
function sizeClassOf(length: number): number {
  return 32 - Math.clz32(length - 1);
}

/** The words in the block that holds `length` of them. */
export function blockSize(length: number): number {
  return length === 0 ? 0 : 1 << sizeClassOf(length);
}

/**
 * Blocks of 1, 2, 4… words in one array. A new block of a size is made only when none of that size is free, so the
 * pool never has more of them than were once in use together, however long they are taken and given back.
 */
export class BlockPool {
  readonly array: GrowingArray;
  /** 16 bits beside each word, which move with it, once they have been asked for. */
  tags: GrowingArray | undefined;
  private top = FIRST_OFFSET;
  /** For each size, the first free block. A free block's first word is the next one. */
  private readonly firstFree = new Uint32Array(32);

  constructor(private readonly ledger: Ledger) {
    this.array = new GrowingArray(ledger);
  }

  /** After this, taking blocks of this many words in all cannot fail, and leaves `array.words` in place. */
  makeRoom(words: number, withTags = false): void {
    const tags = this.tags ?? (withTags ? new GrowingArray(this.ledger) : undefined);
    tags?.reserve(Math.ceil((this.top + words) / 2));
    this.tags = tags;
    this.array.reserve(this.top + words);
  }

  set(at: number, word: number, tag: number): void {
    this.array.set(at, word);
    this.tags?.setHalf(at, tag);
  }

  copy(to: number, from: number, count: number): void {
    this.array.copy(to, from, count);
    this.tags?.copyHalves(to, from, count);
  }

  /** The offset of a block for `length` words. The caller has made room. */
  take(length: number): number {
    if (length === 0) return NO_BLOCK;
    const sizeClass = sizeClassOf(length);
    const free = this.firstFree[sizeClass];
    if (free !== NO_BLOCK) {
      this.firstFree[sizeClass] = this.array.words[free];
      return free;
    }
    this.top += blockSize(length);
    return this.top - blockSize(length);
  }

  /** As `take`, with a copy of the words at `from` in it. */
  takeCopy(length: number, from: number, count: number): number {
    const block = this.take(length);
    this.copy(block, from, count);
    return block;
  }

  giveBack(block: number, length: number): void {
    if (length === 0) return;
    const sizeClass = sizeClassOf(length);
    this.array.set(block, this.firstFree[sizeClass]);
    this.firstFree[sizeClass] = block;
  }

  /** Keeps the first `half` words of a block that is twice as long. It needs no room, so a removal never fails. */
  halve(block: number, half: number): number {
    if (this.firstFree[sizeClassOf(half)] === NO_BLOCK) {
      this.giveBack(block + half, half);
      return block;
    }
    const smaller = this.takeCopy(half, block, half);
    this.giveBack(block, 2 * half);
    return smaller;
  }
}
