// V8's own `filter`, and its `sort` with a comparison, copy a typed array to JavaScript's heap, where a long one ends
// the process. These do not.
import { allocate } from './memory.js';

/** So short a list is no danger to the heap. */
const LONGEST_NATIVE_SORT = 4096;

/** As `list.filter(keep)`. */
export function filtered(
  list: Uint32Array,
  keep: (value: number, at: number, list: Uint32Array) => boolean,
): Uint32Array {
  const kept = allocate(Uint32Array, list.length, 'Choosing nodes');
  let count = 0;
  for (let at = 0; at < list.length; at++) if (keep(list[at], at, list)) kept[count++] = list[at];
  return count === list.length ? kept : kept.slice(0, count);
}

/** As `list.sort(compare)`: in place, and equal values keep their order. */
export function sortWith(list: Uint32Array, compare: (a: number, b: number) => number): Uint32Array {
  if (list.length <= LONGEST_NATIVE_SORT) return list.sort(compare);
  const half = list.length >>> 1;
  sortWith(list.subarray(0, half), compare);
  sortWith(list.subarray(half), compare);
  const first = allocate(Uint32Array, half, 'Sorting nodes');
  first.set(list.subarray(0, half));
  for (let at = 0, taken = 0, next = half; taken < half; at++) {
    list[at] = next < list.length && compare(list[next], first[taken]) < 0 ? list[next++] : first[taken++];
  }
  return list;
}
