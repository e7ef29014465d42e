// Tells early how large the numbers of walks will grow, and how long they will take, so that little is spent on the way to a refusal.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { checkRoom, COUNTING_WALKS, type CountRow, mostBits } from './count-matrix.js';
import { workToAdd } from './walk-work.js';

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
 * How a node's counts go on. They pass away unless a cycle leads to it, and grow exponentially if a strong component
 * that is more than a ring does. Otherwise they grow no faster than a power of the length.
 */
const [PASSING, LASTING, EXPONENTIAL] = [0, 1, 2];

export interface Forecast {
  /** The length of the largest count that grows exponentially, at the end. */
  readonly bits: number;
  /** The work of following the walks to their end, if the counts do not repeat. */
  readonly work: number;
  /** Whether waiting would gain nothing, since the counts are seen to grow exponentially, and no walks will pass away. */
  readonly isFinal: boolean;
}

export class Growth {
  readonly #fates: Uint8Array;
  #leastBits = 0;
  #last = { length: 0, bits: Infinity };

  /** The walks must reach every node. */
  constructor(
    private readonly edges: Adjacency,
    private readonly k: number,
  ) {
    const { offsets, targets } = edges;
    const { componentOf, members, starts, count } = findComponents(edges);
    const fates = (this.#fates = allocate(Uint8Array, members.length, COUNTING_WALKS));
    for (let component = count - 1; component >= 0; component--) {
      const [first, end] = [starts[component], starts[component + 1]];
      let [edgesInside, fate] = [0, PASSING];
      for (let place = first; place < end; place++) {
        const node = members[place];
        fate = Math.max(fate, fates[node]);
        for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
          if (componentOf[targets[edge]] === component) edgesInside++;
        }
      }
      if (edgesInside > end - first) {
        // It has two cycles through one node, none longer than itself, so its counts double at least that often.
        this.#leastBits = Math.max(this.#leastBits, (k - members.length) / (end - first));
        fate = EXPONENTIAL;
      } else if (edgesInside > 0) fate = Math.max(fate, LASTING);
      for (let place = first; fate !== PASSING && place < end; place++) {
        const node = members[place];
        fates[node] = fate;
        for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
          fates[targets[edge]] = Math.max(fates[targets[edge]], fate);
        }
      }
    }
    checkRoom(1, this.#leastBits);
  }

  /** Whether there is plainly no walk of k edges. */
  endsBefore(): boolean {
    return this.k >= this.#fates.length && this.#fates.every((fate) => fate === PASSING);
  }

  /** Takes the counts of the walks of some length. It refuses if, growing as since the last call, those of k would not fit. */
  forecast({ targets, values }: CountRow, length: number): Forecast {
    const { offsets } = this.edges;
    const edgesByFate = [0, 0, 0];
    for (let at = 0; at < targets.length; at++) {
      edgesByFate[this.#fates[targets[at]]] += offsets[targets[at] + 1] - offsets[targets[at]];
    }
    const growing = values.filter((_, at) => this.#fates[targets[at]] === EXPONENTIAL);
    const bitsNow = mostBits(growing);
    const steps = this.k - length;
    // Rounding may account for 4 bits.
    const bitsAStep = (bitsNow - this.#last.bits - 4) / (length - this.#last.length);
    this.#last = { length, bits: growing.length > 0 ? bitsNow : Infinity };
    const guess = bitsAStep > 0 ? bitsNow + bitsAStep * steps : 0;
    checkRoom(guess && 2 * growing.length, guess, `${COUNTING_WALKS}, at a guess,`);
    const bits = Math.max(guess, this.#leastBits);
    const [passing, lasting, exponential] = edgesByFate;
    return {
      bits,
      work: lasting + exponential > 0 ? steps * (lasting + workToAdd(exponential, bits / 2)) : 0,
      isFinal: passing === 0 && guess > 0,
    };
  }
}
