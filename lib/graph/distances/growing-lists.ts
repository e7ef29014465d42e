// The lists of hubs while they grow. Each lies in one block, because a build spends most of its time reading them.
// The word before a block names its list, or holds minus the block's size once that list has outgrown it.
import { allocate } from '../../support/memory.js';
import { BUILDING, type EntryLayout } from './distance-data.js';

const FIRST_BLOCK = 4;
/** Positions must fit in a signed word. */
export const MOST_WORDS = 2 ** 31 - 1;

/** The share of the blocks that may be outgrown ones, before the others move up. */
const MOST_OUTGROWN = 1 / 3;

/** The size of the block for a list of so many words: 0, 4, 8, 12, 16, 24, 32, 48, … */
function blockFor(words: number): number {
  const step = words <= 4 * FIRST_BLOCK ? FIRST_BLOCK : 1 << (30 - Math.clz32(words - 1));
  return (words + step - 1) & -step;
}

export class GrowingLists {
  /** Pages that are never written cost no memory. */
  entries: Int32Array;
  /** List i is the entries from `bounds[2i]` up to `bounds[2i + 1]`. */
  readonly bounds: Int32Array;
  /** The words of all the blocks, of those that were outgrown, and of the entries. */
  private blockWords = 0;
  private outgrownWords = 0;
  filledWords = 0;

  /** `checkRoom` throws if the blocks may not take so many words. */
  constructor(
    count: number,
    readonly layout: EntryLayout,
    expectedWords: number,
    private readonly checkRoom: (words: number) => void,
  ) {
    this.bounds = allocate(Int32Array, 2 * count, BUILDING);
    this.entries = allocate(Int32Array, expectedWords, BUILDING);
  }

  add(list: number, hub: number, distance: number): void {
    const { bounds, layout } = this;
    const words = bounds[2 * list + 1] - bounds[2 * list];
    if (words === blockFor(words)) this.move(list);
    const at = bounds[2 * list + 1];
    this.entries[at] = hub << layout.shift;
    if (layout.words === 1) this.entries[at] |= distance;
    else this.entries[at + 1] = distance;
    bounds[2 * list + 1] = at + layout.words;
    this.filledWords += layout.words;
  }

  private move(list: number): void {
    const { bounds } = this;
    const words = bounds[2 * list + 1] - bounds[2 * list];
    const block = this.takeBlock(blockFor(words + 1));
    const { entries } = this;
    const start = bounds[2 * list];
    entries[block - 1] = list;
    for (let i = 0; i < words; i++) entries[block + i] = entries[start + i];
    bounds[2 * list] = block;
    bounds[2 * list + 1] = block + words;
    if (words === 0) return;
    entries[start - 1] = -words;
    this.outgrownWords += words + 1;
  }

  private takeBlock(words: number): number {
    if (this.outgrownWords > MOST_OUTGROWN * this.blockWords) this.closeGaps();
    const block = this.blockWords + 1;
    this.checkRoom((this.blockWords = block + words));
    if (this.blockWords > this.entries.length) {
      const larger = allocate(Int32Array, Math.min(Math.ceil(1.25 * this.blockWords), MOST_WORDS), BUILDING);
      larger.set(this.entries);
      this.entries = larger;
    }
    return block;
  }

  private closeGaps(): void {
    const { entries, bounds, blockWords } = this;
    let to = 0;
    for (let from = 0; from < blockWords;) {
      const list = entries[from];
      if (list < 0) {
        from += 1 - list;
        continue;
      }
      const words = bounds[2 * list + 1] - bounds[2 * list];
      if (to < from) for (let i = 0; i <= words; i++) entries[to + i] = entries[from + i];
      bounds[2 * list] = to + 1;
      bounds[2 * list + 1] = to + 1 + words;
      from += 1 + blockFor(words);
      to += 1 + blockFor(words);
    }
    this.blockWords = to;
    this.outgrownWords = 0;
  }
}
