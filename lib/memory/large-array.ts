import { newCells } from './cells.js';
import { type ArrayType, smallArray } from './small-array.js';
import { allocate } from '../support/memory.js';

/** Two huge pages. They start at multiples of 2 MiB, so a shorter array may not hold a whole one. */
const LEAST_BYTES = 4 * 2 ** 20;

export type { ArrayType };

/**
 * As `allocate`, for an array that no user gets. It is on huge pages if it is large, since those are cheaper both to touch
 * first and to use at random, and on a slab if it is small.
 */
export function allocateLarge<T>(Type: ArrayType<T>, length: number, what: string): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes < LEAST_BYTES) return smallArray(Type, length) ?? allocate(Type, length, what);
  const { buffer, byteOffset } = newCells(Math.ceil(bytes / 4), what);
  return new Type(buffer, byteOffset, length);
}
