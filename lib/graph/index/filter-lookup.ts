// Questions to the filter form. Each rank has a record of eight words, half a cache line:
//
//   word 0      a bit for each of 32 landmarks that it reaches
//   words 1-3   a bit for each band of ranks that holds it or one of its descendants
//   word 4      a bit for each landmark that reaches it
//   words 5-6   a bit for each band of ranks that holds it or one of its ancestors
//   word 7      its levels, which never fall along an edge (see ranking.ts)
//
// A landmark or a spine vertex between two vertices proves a walk. A source reaches all that its target reaches,
// and a target has all its source's ancestors, so a missing bit disproves a walk. What is left goes to a search.
import { type FilterData, type Lookup, PAIRS_A_BATCH } from './index-data.js';
import { maskIfAny } from './hub-lookup.js';
import { MeetingSearch } from './meeting-search.js';
import { keyBetween } from './ranking.js';

export const FILTER_RECORD_WORDS = 8;
export const LANDMARKS_OUT = 0;
export const DESCENDANT_BITS = 1;
export const LANDMARKS_IN = 4;
export const ANCESTOR_BITS = 5;
export const LEVELS = 7;

const NO = 0;
const YES = 1;
const UNKNOWN = 2;
/** The top bit of each half of the levels, which a subtraction borrows if that half is out of order. */
const GUARD_BITS = 0x80008000 | 0;

export class FilterLookup implements Lookup {
  private readonly rankOf: Uint32Array;
  private readonly records: Int32Array;
  private readonly spineCounts: Int32Array;
  private readonly spineLength: number;
  private readonly reversed: boolean;
  private readonly firstRankOfKey: Uint32Array;
  private readonly search: MeetingSearch;
  /** The pairs of a batch whose ranks are in order, and their places in it. */
  private readonly from = new Uint32Array(PAIRS_A_BATCH);
  private readonly to = new Uint32Array(PAIRS_A_BATCH);
  private readonly places = new Uint32Array(PAIRS_A_BATCH);

  constructor(data: FilterData) {
    this.rankOf = data.rankOf;
    this.records = data.records;
    this.spineCounts = data.spineCounts;
    this.spineLength = data.spineLength;
    this.reversed = data.reversed;
    this.firstRankOfKey = data.firstRankOfKey;
    this.search = new MeetingSearch(data.forward, data.backward);
  }

  has(source: number, target: number): boolean {
    const from = this.rankOf[this.reversed ? target : source];
    const to = this.rankOf[this.reversed ? source : target];
    if (from >= to) return from === to;
    const verdict = this.filter(from, to);
    return verdict === UNKNOWN ? this.searchBetween(from, to) : verdict === YES;
  }

  hasMany(sources: Uint32Array, targets: Uint32Array, answers: Uint8Array): void {
    const { rankOf, from, to, places } = this;
    const [starts, ends] = this.reversed ? [targets, sources] : [sources, targets];
    let open = 0;
    for (let i = 0; i < answers.length; i++) {
      const a = rankOf[starts[i]];
      const b = rankOf[ends[i]];
      from[open] = a;
      to[open] = b;
      places[open] = i;
      answers[i] = +(a === b);
      // The pair stays in the lists only if a < b.
      open += (a - b) >>> 31;
    }
    for (let i = 0; i < open; i++) answers[places[i]] = this.filter(from[i], to[i]);
    for (let i = 0; i < open; i++) {
      if (answers[places[i]] === UNKNOWN) answers[places[i]] = +this.searchBetween(from[i], to[i]);
    }
  }

  takeWork(): number {
    const { found } = this.search;
    this.search.found = 0;
    return found;
  }

  private filter(from: number, to: number): number {
    const { records, spineCounts, spineLength } = this;
    if (spineLength > 0) {
      if (spineCounts[2 * from] + spineCounts[2 * to + 1] > spineLength) return YES;
      if (spineCounts[2 * from] < spineCounts[2 * to] || spineCounts[2 * from + 1] > spineCounts[2 * to + 1]) return NO;
    }
    const a = FILTER_RECORD_WORDS * from;
    const b = FILTER_RECORD_WORDS * to;
    const proof = records[a + LANDMARKS_OUT] & records[b + LANDMARKS_IN];
    const disproof =
      (~((records[b + LEVELS] | GUARD_BITS) - records[a + LEVELS]) & GUARD_BITS) |
      (records[b + LANDMARKS_OUT] & ~records[a + LANDMARKS_OUT]) |
      (records[b + DESCENDANT_BITS] & ~records[a + DESCENDANT_BITS]) |
      (records[b + DESCENDANT_BITS + 1] & ~records[a + DESCENDANT_BITS + 1]) |
      (records[b + DESCENDANT_BITS + 2] & ~records[a + DESCENDANT_BITS + 2]) |
      (records[a + LANDMARKS_IN] & ~records[b + LANDMARKS_IN]) |
      (records[a + ANCESTOR_BITS] & ~records[b + ANCESTOR_BITS]) |
      (records[a + ANCESTOR_BITS + 1] & ~records[b + ANCESTOR_BITS + 1]);
    // YES with a proof, NO with a disproof, and UNKNOWN with neither.
    return (maskIfAny(proof) & YES) | (~maskIfAny(proof | disproof) & UNKNOWN);
  }

  private searchBetween(from: number, to: number): boolean {
    if (this.search.areAdjacent(from, to)) return true;
    const { records } = this;
    const key = keyBetween(records[FILTER_RECORD_WORDS * from + LEVELS], records[FILTER_RECORD_WORDS * to + LEVELS]);
    const middle = this.firstRankOfKey[key];
    return this.search.joins(from, middle > from ? (middle < to ? middle : to) : from + 1, to);
  }
}
