// Questions to the hub form. A source reaches a target exactly when some hub that the source reaches also reaches the
// target. Each node has a record of four words for either side:
//
//   word 0   a bit for each of the first 32 hubs
//   word 1   a bit for each of the next 32 or, in a graph with a spine, the count of spine vertices
//   word 2   a summary of the other hubs: hub h sets bit h mod 32
//   word 3   those hubs: 0 for none, ~h for the one hub h, and otherwise where their list starts
//
// A list is ascending, and the word before it holds its length. So `out` words (0b10, 0, 0b1000000, ~70) say that a node reaches hubs
// 1 and 70. It reaches every node whose `in` record has either.
import { type HubData, type Lookup, PAIRS_A_BATCH } from './index-data.js';

export const HUB_RECORD_WORDS = 4;
export const FIRST_BITS = 0;
export const SECOND_BITS = 1;
export const SUMMARY = 2;
export const LISTED = 3;
/** Where one list is this many times as long as the other, it is searched by halving rather than read through. */
const HALVE_PAST = 4;

/** All ones if any bit is set, and else 0. Arithmetic like this stands in for branches that would be mispredicted. */
export function maskIfAny(bits: number): number {
  return (bits | (0 - bits)) >> 31;
}

/** All ones if the first two words of the records at `from` and `to` prove a walk, and else 0. */
function proves(outRecords: Int32Array, from: number, inRecords: Int32Array, to: number, spineLength: number): number {
  const a = outRecords[from + SECOND_BITS];
  const b = inRecords[to + SECOND_BITS];
  const second = spineLength === 0 ? a & b : (spineLength - a - b) >> 31;
  return maskIfAny((outRecords[from + FIRST_BITS] & inRecords[to + FIRST_BITS]) | second);
}

/** The first place from `start` up to `end` that holds `hub` or a later one, or else the last. The range is not empty. */
function placeOfHub(lists: Int32Array, start: number, end: number, hub: number): number {
  let at = start;
  for (let length = end - start; length > 1; length -= length >> 1) {
    at += (length >> 1) & ((lists[at + (length >> 1) - 1] - hub) >> 31);
  }
  return at;
}

function listHas(lists: Int32Array, start: number, hub: number): boolean {
  return lists[placeOfHub(lists, start, start + lists[start - 1], hub)] === hub;
}

/** The root of a tree lists a good share of all hubs, and a leaf a few. */
function longListHasAny(lists: Int32Array, long: number, short: number): boolean {
  const longEnd = long + lists[long - 1];
  // The latest hubs are the nearest, and join most of the pairs that the bits have left.
  for (let at = short + lists[short - 1] - 1, end = longEnd; at >= short; at--) {
    end = placeOfHub(lists, long, end, lists[at]) + 1;
    if (lists[end - 1] === lists[at]) return true;
  }
  return false;
}

function shareHub(lists: Int32Array, a: number, b: number): boolean {
  if (a < 0) return b < 0 ? a === b : listHas(lists, b, ~a);
  if (b < 0) return listHas(lists, a, ~b);
  const lengthA = lists[a - 1];
  const lengthB = lists[b - 1];
  if (lengthA > HALVE_PAST * lengthB) return longListHasAny(lists, a, b);
  if (lengthB > HALVE_PAST * lengthA) return longListHasAny(lists, b, a);
  for (let i = a + lengthA - 1, j = b + lengthB - 1; i >= a && j >= b;) {
    const gap = lists[i] - lists[j];
    if (gap === 0) return true;
    const isLess = gap >>> 31;
    j -= isLess;
    i -= 1 - isLess;
  }
  return false;
}

export class HubLookup implements Lookup {
  private readonly outRecords: Int32Array;
  private readonly inRecords: Int32Array;
  private readonly lists: Int32Array;
  private readonly spineLength: number;
  /** The places in a batch of the pairs that need their lists. */
  private readonly doubtful = new Uint32Array(PAIRS_A_BATCH);

  constructor(data: HubData) {
    this.outRecords = data.outRecords;
    this.inRecords = data.inRecords;
    this.lists = data.lists;
    this.spineLength = data.spineLength;
  }

  has(source: number, target: number): boolean {
    const { outRecords, inRecords } = this;
    const from = HUB_RECORD_WORDS * source;
    const to = HUB_RECORD_WORDS * target;
    const proven = proves(outRecords, from, inRecords, to, this.spineLength);
    // One branch that is rarely taken, so that the processor can go on to the next question without the answer.
    if ((outRecords[from + SUMMARY] & inRecords[to + SUMMARY] & ~proven) === 0) return proven !== 0;
    return shareHub(this.lists, outRecords[from + LISTED], inRecords[to + LISTED]);
  }

  hasMany(sources: Uint32Array, targets: Uint32Array, answers: Uint8Array): void {
    const { outRecords, inRecords, lists, spineLength, doubtful } = this;
    let open = 0;
    for (let i = 0; i < answers.length; i++) {
      const from = HUB_RECORD_WORDS * sources[i];
      const to = HUB_RECORD_WORDS * targets[i];
      const proven = proves(outRecords, from, inRecords, to, spineLength);
      answers[i] = proven & 1;
      doubtful[open] = i;
      // The pair stays in the list only if it is in doubt, when `maskIfAny` gives -1.
      open -= maskIfAny(outRecords[from + SUMMARY] & inRecords[to + SUMMARY] & ~proven);
    }
    for (let turn = 0; turn < open; turn++) {
      const i = doubtful[turn];
      const ofSource = outRecords[HUB_RECORD_WORDS * sources[i] + LISTED];
      answers[i] = +shareHub(lists, ofSource, inRecords[HUB_RECORD_WORDS * targets[i] + LISTED]);
    }
  }
}
