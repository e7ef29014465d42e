// What one thread remembers of a graph's labels. The table must hash a string afresh at every look-up, and build one
// for every label that it lists; either takes several times as long as a question to an index.
import { BudgetedCache, CacheBudget } from './cache-budget.js';
import { heapCaches, listBytes, textBytes } from './heap-room.js';
import type { Label } from './label.js';

/** A table that is used only a few times, such as a stripe's, never pays for a cache. */
const USES_BEFORE_CACHING = 256;
/** An emptied cache waits this many uses for each label that it lost, so that caches which do not fit cost little. */
const USES_A_LOST_LABEL = 8;
/** In a Map that is half full. */
const MAP_ENTRY_BYTES = 56;
/** 32 MB, if every place is used. */
const MOST_ID_PLACES = 2 ** 22;
const MOST_ID_BYTES = 2 ** 27;
/** V8 copies a shorter part of a string. */
const SHORTEST_SLICE = 13;
const NO_IDS = new Int32Array(2);

const idCaches = new CacheBudget((bytes) => bytes <= MOST_ID_BYTES);

abstract class PatientCache extends BudgetedCache {
  protected learnt = 0;
  private usesToWait = USES_BEFORE_CACHING;

  empty(): void {
    this.usesToWait = USES_BEFORE_CACHING + USES_A_LOST_LABEL * this.learnt;
    this.learnt = 0;
  }

  protected isWorthFilling(): boolean {
    return this.usesToWait === 0 || --this.usesToWait === 0;
  }
}

/**
 * The caller's own string compares soonest, but may be a slice that keeps a whole request alive. V8 turns a string that
 * has named a property into a pointer to a copy.
 */
function unsliced(text: string): string {
  if (text.length >= SHORTEST_SLICE) (Object.create(null) as Record<string, true>)[text] = true;
  return text;
}

/** Labels as JavaScript's values, in both directions. */
export class TextCache extends PatientCache {
  indexOfText: Map<string, number> | undefined = undefined;
  listed: (Label | undefined)[] | undefined = undefined;

  learnText(text: string, index: number): void {
    if (this.mayKeep(MAP_ENTRY_BYTES + textBytes(1) + textBytes(text.length))) {
      (this.indexOfText ??= new Map()).set(unsliced(text), index);
    }
  }

  learnIndex(index: number, label: Label, indexLimit: number): void {
    const bytes = textBytes(typeof label === 'string' ? label.length : 0) + (this.listed ? 0 : listBytes(indexLimit));
    if (this.mayKeep(bytes)) (this.listed ??= new Array<Label>(indexLimit))[index] = label;
  }

  forgetIndex(index: number): void {
    if (this.listed?.[index] !== undefined) this.listed[index] = undefined;
  }

  override empty(): void {
    super.empty();
    this.indexOfText = this.listed = undefined;
  }

  private mayKeep(bytes: number): boolean {
    if (!this.isWorthFilling()) return false;
    this.learnt++;
    return heapCaches.grant(this, bytes);
  }
}

/** The indices of whole numbers and their digits. Ids that collide only push each other out, so no choice of them is slow. */
export class IdCache extends PatientCache {
  /** Pairs of a key, which is never 0, and an index. */
  private places = NO_IDS;

  /** The index, or -1 if it is not here. */
  get(key: number): number {
    const at = this.placeOf(key);
    return this.places[at] === key ? this.places[at + 1] : -1;
  }

  /** Four places for each slot of the table keep sparse ids from pushing each other out. Unused pages cost no memory. */
  learn(key: number, index: number, slotCount: number): void {
    if (this.places === NO_IDS) {
      const length = 2 * Math.min(4 * slotCount, MOST_ID_PLACES);
      if (!this.isWorthFilling() || !idCaches.grant(this, 4 * length)) return;
      this.places = new Int32Array(length);
    }
    const at = this.placeOf(key);
    if (this.places[at] === 0) this.learnt++;
    this.places[at] = key;
    this.places[at + 1] = index;
  }

  forget(key: number): void {
    if (this.places[this.placeOf(key)] === key) this.places[this.placeOf(key)] = 0;
  }

  override empty(): void {
    super.empty();
    this.places = NO_IDS;
  }

  /** Small ids, which are mostly dense, get a place each. The high bits of others move them apart. */
  private placeOf(key: number): number {
    const mask = this.places.length - 2;
    return (key + (Math.imul(key & ~(mask | 1), 0x9e3779b1) >> 9)) & mask;
  }
}
