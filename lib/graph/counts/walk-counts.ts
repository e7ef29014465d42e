// Numbers of walks, as bigints. They are added up edge by edge, and only a length far beyond the size of the graph is
// reached by squaring.
import { failure } from '../../support/errors.js';
import { maxBytes, memoryLimitError } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { checkHeapRoom } from '../labels/heap-room.js';

const WHAT = 'Counting the walks';
/** V8 refuses a bigint of 2³⁰ bits, and takes seconds to multiply two that are far shorter. */
const MOST_BITS = 2 ** 24;
/** The header of a bigint, and its places in two arrays. */
const BYTES_A_COUNT = 40;
/** The counts are measured after each this many steps. None grows by more than 31 bits in one. */
const STEPS_A_CHECK = 16;
/** Shorter walks tell too little about how the counts will grow. */
const LONGEST_UNGUESSED_WALK = 64;

/** A sparse row of a matrix of integers. */
export interface Counts {
  readonly nodes: ArrayLike<number>;
  /** Without them, each count is 1. */
  readonly values?: readonly bigint[];
}

const bitsOf = (value: bigint): number => 4 * value.toString(16).length;
const largest = ({ values = [] }: Counts): bigint => values.reduce((most, value) => (value > most ? value : most), 1n);

/** Bigints lie on V8's heap, and running out of that ends the process. */
function checkRoom(counts: number, bits: number, what = WHAT): void {
  const bytes = counts * (BYTES_A_COUNT + bits / 8);
  if (bits > MOST_BITS)
    throw failure('BITWALK_LIMIT', `${what} needs numbers of more than 2²⁴ bits; take a smaller k.`);
  if (bytes > maxBytes()) throw memoryLimitError(bytes, what);
  // New counts are made before the old ones become garbage.
  checkHeapRoom(2 * bytes, what);
}

function zeros(length: number): bigint[] {
  checkRoom(length, 0);
  return new Array<bigint>(length).fill(0n);
}

/** By node, the walks of one edge or more from the starts, where there is no cycle. */
export function countAllWalks({ offsets, targets }: Adjacency, starts: Uint32Array, { members }: Components): bigint[] {
  const counts = zeros(members.length);
  const isStart = new Uint8Array(members.length);
  for (const start of starts) isStart[start] = 1;
  // Only when a count passes this are they measured again.
  let bound = 0n;
  for (let place = members.length - 1; place >= 0; place--) {
    const node = members[place];
    const walks = isStart[node] ? counts[node] + 1n : counts[node];
    if (walks > bound) {
      const bits = bitsOf(walks) + 64;
      bound = 1n << BigInt(bits);
      checkRoom(members.length, bits);
    }
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) counts[targets[edge]] += walks;
  }
  return counts;
}

/** Multiplies rows by a matrix, at a cost that follows the entries. `sums` has a zero for each node, and is left so. */
function times(row: Counts, matrix: readonly Counts[], sums: bigint[]): Required<Counts> {
  const nodes: number[] = [];
  for (let i = 0; i < row.nodes.length; i++) {
    const factor = row.values?.[i] ?? 1n;
    const { nodes: next, values } = matrix[row.nodes[i]];
    for (let j = 0; j < next.length; j++) {
      const term = values ? factor * values[j] : factor;
      const before = sums[next[j]];
      if (before === 0n) nodes.push(next[j]);
      sums[next[j]] = before === 0n ? term : before + term;
    }
  }
  const values = nodes.map((node) => sums[node]);
  for (const node of nodes) sums[node] = 0n;
  return { nodes, values };
}

/** Whether some strong component is more than a ring. Otherwise the counts grow no faster than a power of the length. */
function growsExponentially({ offsets, targets }: Adjacency, { componentOf }: Components): boolean {
  return componentOf.some((own, node) => {
    const inside = filtered(targets.subarray(offsets[node], offsets[node + 1]), (next) => componentOf[next] === own);
    return inside.length > 1;
  });
}

/** Follows up to `steps` edges. Where the counts would grow too large by the k-th, it refuses as soon as that shows. */
function follow(matrix: readonly Counts[], row: Counts, steps: number, k: bigint, isExponential: boolean): Counts {
  const sums = zeros(matrix.length);
  for (let step = 1, lastBits = 0; step <= steps && row.nodes.length > 0; step++) {
    row = times(row, matrix, sums);
    if (step % STEPS_A_CHECK !== 0) continue;
    const bits = bitsOf(largest(row));
    checkRoom(2 * row.nodes.length, bits);
    // Their growth since half this length tells how they will go on.
    if ((step & (step - 1)) !== 0) continue;
    if (isExponential && step > LONGEST_UNGUESSED_WALK) {
      const bitsAStep = Math.max(bits - lastBits - 4, 0) / (step / 2);
      checkRoom(row.nodes.length, bits + (bitsAStep && bitsAStep * (Number(k) - step)), `${WHAT}, at a guess,`);
    }
    lastBits = bits;
  }
  return row;
}

/** Multiplies by the k-th power, squaring the matrix while that takes fewer products than the steps that it spares. */
function leap(matrix: readonly Counts[], row: Counts, k: bigint, isExponential: boolean): Counts {
  const sums = zeros(matrix.length);
  const bitsOfMatrix = (): number => bitsOf(matrix.reduce((most, next) => most | largest(next), 0n));
  const productsOf = ({ nodes }: Counts): number =>
    Array.from(nodes).reduce((sum, i) => sum + matrix[i].nodes.length, 0);
  const step = (bits: number): void => {
    checkRoom(2 * Math.min(productsOf(row), matrix.length), bitsOf(largest(row)) + bits);
    row = times(row, matrix, sums);
    k--;
  };
  while (k > 0n && row.nodes.length > 0) {
    const bits = bitsOfMatrix();
    const products = matrix.map(productsOf);
    const entries = products.reduce((sum, count) => sum + Math.min(count, matrix.length), 0);
    // Powers that fill up make every later step dearer, so there it must pay to go all the way.
    const cost = isExponential ? matrix.length ** 3 : products.reduce((sum, count) => sum + count, 0);
    if (k < 2n || cost * bitsOf(k) > Number(k) * productsOf(row)) {
      while (k > 0n) step(bits);
    } else {
      if (k % 2n === 1n) step(bits);
      checkRoom(entries, 2 * bits);
      matrix = matrix.map((next, _, all) => times(next, all, sums));
      k /= 2n;
    }
  }
  return row;
}

/** By node, the walks of exactly k edges from the starts. */
export function countWalks(edges: Adjacency, starts: Uint32Array, k: bigint): bigint[] {
  const { offsets, targets } = edges;
  const counts = zeros(offsets.length - 1);
  // A view of a typed array takes about as much of the heap as three counts.
  checkRoom(4 * counts.length, 0);
  const matrix = counts.map((_, node) => ({ nodes: targets.subarray(offsets[node], offsets[node + 1]) }));
  // By then the walks that meet no cycle have ended, and the growth of the others has shown.
  const steps = Math.min(Number(k), 4 * counts.length + 4 * LONGEST_UNGUESSED_WALK);
  const isExponential = k > LONGEST_UNGUESSED_WALK && growsExponentially(edges, findComponents(edges));
  const row = follow(matrix, { nodes: starts }, steps, k, isExponential);
  const { nodes, values } = leap(matrix, row, k - BigInt(steps), isExponential);
  for (let i = 0; i < nodes.length; i++) counts[nodes[i]] = values?.[i] ?? 1n;
  return counts;
}
