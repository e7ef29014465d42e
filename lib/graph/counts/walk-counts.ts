// Numbers of walks. They are added up edge by edge, and there are two short cuts to a great length: the counts may
// repeat, or squaring the matrix may be cheap.
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import {
  add,
  checkRoom,
  type Count,
  COUNTING_WALKS,
  type CountMatrix,
  countProducts,
  type CountRow,
  MOST_BITS,
  mostBits,
  rowOf,
  times,
  zeros,
} from './count-matrix.js';
import { reachedPart } from './reached-part.js';
import { checkRoomForAllWalks, Growth } from './walk-growth.js';
import { mostWork, tooMuchWork, workToAdd, workToMultiply } from './walk-work.js';

/** The counts are measured after each this many steps. */
const STEPS_A_CHECK = 16;
/** Up to this length, following the walks is quicker than looking ahead. */
const LONGEST_SHORT_WALK = 32;
/** Counts that repeat have mostly done so after this many steps for each node. */
const ROUNDS_TO_REPEAT = 4;
/** About this share of the work that is allowed may go to waiting for that. */
const WAITING_SHARE = 1 / 64;
/** Progress is reported after about this many additions. */
const WORK_A_REPORT = 2 ** 14;

/** By node, the walks of one edge or more from the starts, which reach every node and no cycle. */
export function countAllWalks(edges: Adjacency, starts: Uint32Array, order: Components, progress: Progress): Count[] {
  const { offsets, targets } = edges;
  const { members } = order;
  const counts = zeros(members.length);
  const isStart = allocate(Uint8Array, members.length, COUNTING_WALKS);
  for (const start of starts) isStart[start] = 1;
  let isChecked = false;
  for (let place = members.length - 1; place >= 0; place--) {
    const node = members[place];
    const walks = add(counts[node], isStart[node]);
    if (typeof walks === 'bigint' && !isChecked) {
      checkRoomForAllWalks(edges, starts, order);
      isChecked = true;
    }
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      counts[targets[edge]] = add(counts[targets[edge]], walks);
    }
    if (place % WORK_A_REPORT === 0) progress(1 - place / members.length);
  }
  return counts;
}

function byNode({ targets, values }: CountRow, nodeCount: number): Count[] {
  const counts = zeros(nodeCount);
  for (let at = 0; at < targets.length; at++) counts[targets[at]] = values[at];
  return counts;
}

/**
 * Makes the walks k edges longer by squaring. It gives up once that looks like more work than `budget`. Counts that grow
 * exponentially are expected to end at `lastBits`.
 */
function leap(edges: Adjacency, from: CountRow, k: bigint, lastBits: number, budget: number): CountRow | undefined {
  const digits = k.toString(2);
  if (digits.length * (edges.offsets.length + edges.targets.length) > budget) return undefined;
  // What the walks have left behind would only fill the powers up.
  const part = reachedPart(edges, Uint32Array.from(from.targets));
  const counts = byNode(from, edges.offsets.length - 1);
  let row = rowOf(
    part.starts,
    Array.from(part.starts, (start) => counts[part.nodes[start]]),
  );
  let power: CountMatrix = part.edges;
  const sums = zeros(part.nodes.length);
  const product = (left: CountMatrix): CountRow => {
    const entries = Math.min(countProducts(left, power), (left.offsets.length - 1) * sums.length);
    checkRoom(entries, mostBits(left.values) + mostBits(power.values));
    return times(left, power, sums);
  };
  for (let left = digits.length - 1, bitsBefore = Infinity; ; left--) {
    if (digits[left] === '1') row = product(row);
    if (left === 0) break;
    const products = countProducts(power, power);
    const bits = mostBits(power.values);
    // The other counts gain about as many bits with each squaring, of which rounding may account for 4.
    const meanBits = bits + (Math.max(bits - bitsBefore - 4, 0) * (left - 1)) / 2;
    if (left * workToMultiply(products, meanBits) + workToMultiply(products, lastBits / 4) > budget) return undefined;
    budget -= workToMultiply(products, bits);
    bitsBefore = bits;
    power = product(power);
  }
  return rowOf(
    Array.from(row.targets, (node) => part.nodes[node]),
    row.values,
  );
}

/** The counts at one length, which later ones are compared with. */
class Milestone {
  readonly #counts: Count[];
  readonly #size: number;

  constructor(
    row: CountRow,
    nodeCount: number,
    readonly length: number,
  ) {
    this.#counts = byNode(row, nodeCount);
    this.#size = row.targets.length;
  }

  isRepeatedBy({ targets, values }: CountRow): boolean {
    return targets.length === this.#size && values.every((value, at) => value === this.#counts[targets[at]]);
  }
}

/** By node, the walks of exactly k edges from the starts, which reach every node. */
export function countWalks(edges: Adjacency, starts: Uint32Array, k: bigint, progress: Progress): Count[] {
  const nodeCount = edges.offsets.length - 1;
  const sums = zeros(nodeCount);
  if (k >> BigInt(MOST_BITS) > 0n) checkRoom(1, Infinity);
  let end = Number(k);
  const growth = end > LONGEST_SHORT_WALK ? new Growth(edges, end) : undefined;
  if (growth?.endsBefore()) return sums;
  const allowed = mostWork(edges);
  let row = rowOf(starts, zeros(starts.length).fill(1));
  let milestone: Milestone | undefined;
  for (let length = 0, work = 0, reported = 0, bits = 0, nextLook = 8; length < end && row.targets.length > 0;) {
    const products = countProducts(row, edges);
    if (length % STEPS_A_CHECK === 0) bits = mostBits(row.values);
    // One step may lead from a few large counts to very many.
    checkRoom(row.targets.length + Math.min(products, nodeCount), bits);
    if ((work += workToAdd(products, bits)) > allowed) throw tooMuchWork();
    row = times(row, edges, sums);
    length++;
    if (work > reported + WORK_A_REPORT) {
      progress(length / end);
      reported = work;
    }
    if (milestone?.isRepeatedBy(row)) {
      end = length + Number((k - BigInt(length)) % BigInt(length - milestone.length));
      [milestone, nextLook] = [undefined, Infinity];
    }
    if (!growth || length < nextLook) continue;
    // Each time that the length has doubled, squaring may cost as much as the steps so far. So little is lost if it fails.
    nextLook *= 2;
    const ahead = growth.forecast(row, length);
    const hasWaited = ahead.isFinal || work > WAITING_SHARE * allowed || length > ROUNDS_TO_REPEAT * nodeCount;
    const isLastResort = hasWaited && work + ahead.work > allowed;
    const budget = isLastResort ? allowed - work : work;
    const last = (isLastResort || end > 4 * length) && leap(edges, row, k - BigInt(length), ahead.bits, budget);
    if (last) return byNode(last, nodeCount);
    if (isLastResort) throw tooMuchWork();
    if (work > nodeCount) milestone = new Milestone(row, nodeCount, length);
  }
  return byNode(row, nodeCount);
}
