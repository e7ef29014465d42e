// Tells early how large the numbers of walks will grow, so that hours are not spent on the way to a refusal.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { checkRoom, COUNTING_WALKS, type CountRow, mostBits } from './count-matrix.js';

/** Refuses the counts of all walks from the starts if they will not fit. It adds them up as logarithms. */
export function checkRoomForAllWalks(
  { offsets, targets }: Adjacency,
  starts: Uint32Array,
  { members }: Components,
): void {
  const bitsOf = allocate(Float64Array, members.length, COUNTING_WALKS).fill(-Infinity);
  for (const start of starts) bitsOf[start] = 0;
  let allBits = 0;
  for (let place = members.length - 1; place >= 0; place--) {
    const node = members[place];
    const bits = bitsOf[node];
    allBits += bits;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      const before = bitsOf[targets[edge]];
      bitsOf[targets[edge]] = Math.max(bits, before) + Math.log2(1 + 2 ** -Math.abs(bits - before));
    }
  }
  checkRoom(members.length, allBits / members.length);
}

/**
 * Counts grow exponentially in a strong component that is more than a ring, and in all that it reaches. Elsewhere they
 * grow no faster than a power of the length.
 */
export class Growth {
  readonly #isExponential: Uint8Array;
  #last = { length: 0, bits: Infinity };

  /** The walks must reach every node. */
  constructor(
    edges: Adjacency,
    private readonly k: number,
  ) {
    const { offsets, targets } = edges;
    const { componentOf, members, starts, count } = findComponents(edges);
    const marks = (this.#isExponential = allocate(Uint8Array, members.length, COUNTING_WALKS));
    for (let component = count - 1; component >= 0; component--) {
      const [first, end] = [starts[component], starts[component + 1]];
      let [edgesInside, isReached] = [0, false];
      for (let place = first; place < end; place++) {
        const node = members[place];
        isReached ||= marks[node] === 1;
        for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
          if (componentOf[targets[edge]] === component) edgesInside++;
        }
      }
      // It has two cycles through one node, none longer than itself, so its counts double at least that often.
      if (edgesInside > end - first) checkRoom(1, (k - members.length) / (end - first));
      else if (!isReached) continue;
      for (let place = first; place < end; place++) {
        const node = members[place];
        marks[node] = 1;
        for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) marks[targets[edge]] = 1;
      }
    }
  }

  /** Takes the counts of the walks of some length. It refuses if, growing as since the last call, those of k would not fit. */
  check({ targets, values }: CountRow, length: number): void {
    const growing = values.filter((_, at) => this.#isExponential[targets[at]] === 1);
    const bits = mostBits(growing);
    // Rounding may account for 4 bits.
    const bitsAStep = (bits - this.#last.bits - 4) / (length - this.#last.length);
    if (bitsAStep > 0)
      checkRoom(2 * growing.length, bits + bitsAStep * (this.k - length), `${COUNTING_WALKS}, at a guess,`);
    this.#last = { length, bits: growing.length > 0 ? bits : Infinity };
  }
}
