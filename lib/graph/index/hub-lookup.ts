// Questions to the hub form. A source reaches a target exactly when some hub that the source reaches also reaches the
// target. Each node has a record of four words for either side:
//
//   word 0   a bit for each of the first 32 hubs
//   word 1   a bit for each of the next 32 or, in a graph with a spine, the count of spine vertices
//   word 2   a summary of the other hubs: hub h sets bit h mod 32
//   word 3   those hubs: 0 for none, ~h for the one hub h, and otherwise where their list starts
//
// A list is ascending, and ends with END_OF_LIST. So `out` words (0b10, 0, 0b1000000, ~70) say that a node reaches hubs
// 1 and 70. It reaches every node whose `in` record has either.
import { type HubData, type Lookup, PAIRS_A_BATCH } from './index-data.js';

export const HUB_RECORD_WORDS = 4;
export const FIRST_BITS = 0;
export const SECOND_BITS = 1;
export const SUMMARY = 2;
export const LISTED = 3;
export const END_OF_LIST = 2 ** 31 - 1;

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

function listHas(lists: Int32Array, at: number, hub: number): boolean {
  while (lists[at] < hub) at++;
  return lists[at] === hub;
}

function shareHub(lists: Int32Array, a: number, b: number): boolean {
  if (a < 0) return b < 0 ? a === b : listHas(lists, b, ~a);
  if (b < 0) return listHas(lists, a, ~b);
  for (;;) {
    const [x, y] = [lists[a], lists[b]];
    if (x === y || x === END_OF_LIST || y === END_OF_LIST) return x === y && x !== END_OF_LIST;
    const isLess = (x - y) >>> 31;
    a += isLess;
    b += 1 - isLess;
  }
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
