// Sparse matrices of counts of any size, and their products.
import { failure } from '../../support/errors.js';
import { checkMemory } from '../../support/memory.js';
import { checkHeapRoom } from '../labels/heap-room.js';

export const COUNTING_WALKS = 'Counting the walks';
/** V8 refuses a bigint of 2³⁰ bits, and takes seconds to multiply two that are far shorter. */
export const MOST_BITS = 2 ** 24;
/** The header of a bigint, and its places in two arrays. */
const BYTES_A_COUNT = 40;

/** A number while that is exact, which is several times as quick, and a bigint from 2⁵³ on. So `===` compares counts. */
export type Count = number | bigint;

/** Laid out as an `Adjacency` is, with each row in any order. */
export interface CountMatrix {
  readonly offsets: ArrayLike<number>;
  readonly targets: ArrayLike<number>;
  /** Without them, each count is 1. */
  readonly values?: readonly Count[] | undefined;
}

/** A matrix of one row. */
export interface CountRow extends CountMatrix {
  readonly values: readonly Count[];
}

export function rowOf(targets: ArrayLike<number>, values: readonly Count[]): CountRow {
  return { offsets: [0, targets.length], targets, values };
}

export function add(a: Count, b: Count): Count {
  if (typeof a === 'bigint') return typeof b === 'bigint' ? a + b : b === 0 ? a : a + BigInt(b);
  if (typeof b === 'bigint') return a === 0 ? b : BigInt(a) + b;
  return a + b <= Number.MAX_SAFE_INTEGER ? a + b : BigInt(a) + BigInt(b);
}

function multiply(a: Count, b: Count): Count {
  const isExact = typeof a === 'number' && typeof b === 'number' && a * b <= Number.MAX_SAFE_INTEGER;
  return isExact ? a * b : BigInt(a) * BigInt(b);
}

/** The length of the largest count, rounded up to 4 bits. */
export function mostBits(values: readonly Count[] = []): number {
  let most: Count = 1;
  for (const value of values) if (value > most) most = value;
  return 4 * most.toString(16).length;
}

/** Counts lie on V8's heap, and running out of that ends the process. */
export function checkRoom(counts: number, bits: number, what = COUNTING_WALKS): void {
  if (bits > MOST_BITS) {
    throw failure('BITWALK_LIMIT', `${what} needs numbers of more than 2²⁴ bits; take a smaller k.`);
  }
  const bytes = counts * (BYTES_A_COUNT + bits / 8);
  checkMemory(bytes, what);
  // New counts are made before the old ones become garbage.
  checkHeapRoom(2 * bytes, what);
}

export function zeros(length: number): Count[] {
  checkRoom(length, 0);
  return new Array<Count>(length).fill(0);
}

/** The multiplications that `times` would make. */
export function countProducts(left: CountMatrix, { offsets }: CountMatrix): number {
  let products = 0;
  for (let i = 0; i < left.targets.length; i++) products += offsets[left.targets[i] + 1] - offsets[left.targets[i]];
  return products;
}

/** The product, at a cost that follows the entries. `sums` has a zero for each column, and is left so. */
export function times(left: CountMatrix, right: CountMatrix, sums: Count[]): CountRow {
  const offsets = [0];
  const targets: number[] = [];
  const values: Count[] = [];
  for (let row = 1, entry = 0; row < left.offsets.length; row++) {
    for (; entry < left.offsets[row]; entry++) {
      const factor = left.values ? left.values[entry] : 1;
      const inner = left.targets[entry];
      for (let at = right.offsets[inner], end = right.offsets[inner + 1]; at < end; at++) {
        const target = right.targets[at];
        const before = sums[target];
        if (before === 0) targets.push(target);
        sums[target] = add(before, right.values ? multiply(factor, right.values[at]) : factor);
      }
    }
    for (let at = values.length; at < targets.length; at++) {
      values.push(sums[targets[at]]);
      sums[targets[at]] = 0;
    }
    offsets.push(targets.length);
  }
  return { offsets, targets, values };
}
