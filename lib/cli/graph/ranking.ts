import { allocate } from '../../support/memory.js';

const WHAT = 'Ranking the nodes';

/** The `length` nodes with the highest counts, highest first and else in their own order. No count is above their number. */
export function highestFirst(counts: Uint32Array, length: number): Uint32Array {
  const places = allocate(Uint32Array, counts.length + 2, WHAT);
  for (const count of counts) places[counts.length - count + 1]++;
  for (let key = 1; key < places.length; key++) places[key] += places[key - 1];
  const ranked = allocate(Uint32Array, Math.min(length, counts.length), WHAT);
  counts.forEach((count, node) => {
    const place = places[counts.length - count]++;
    if (place < ranked.length) ranked[place] = node;
  });
  return ranked;
}
