// Sorting nodes by index, and into the order of their graph.
import { listBits } from '../../support/cells.js';
import { allocate } from '../../support/memory.js';
import { sortWith } from '../../support/typed-lists.js';
import type { NodeSpace } from '../labels/node-space.js';

const WHAT = 'Sorting the nodes';
const LONGEST_INSERTION_SORT = 16;
/** 32 KiB. A larger bitmap is made only for lists that take far longer to sort than it takes to make. */
const KEPT_CELLS = 2 ** 13;

/** All 0 between sorts. */
let keptBitmap: Int32Array | undefined;

/** Sorts distinct indices below `limit`, in place. Many go through a bitmap, which takes linear time. */
export function sortDistinct(nodes: Uint32Array, limit: number): Uint32Array {
  if (nodes.length <= LONGEST_INSERTION_SORT) return insertionSort(nodes, 0, nodes.length);
  // Sorting one node costs about as much as reading 16 cells of the bitmap.
  if (nodes.length < limit / 512) return nodes.sort();
  const cells = (limit >>> 5) + 1;
  const bitmap = cells <= KEPT_CELLS ? (keptBitmap ??= new Int32Array(KEPT_CELLS)) : allocate(Int32Array, cells, WHAT);
  for (let i = 0; i < nodes.length; i++) bitmap[nodes[i] >>> 5] |= 1 << nodes[i];
  for (let i = 0, at = 0; at < nodes.length && i < cells; i++) {
    if (bitmap[i] === 0) continue;
    at = listBits(nodes, at, i, bitmap[i]);
    bitmap[i] = 0;
  }
  return nodes;
}

/** Sorts a short range in place. It may have repeats. */
export function insertionSort(nodes: Uint32Array, start: number, end: number): Uint32Array {
  for (let i = start + 1; i < end; i++) {
    const node = nodes[i];
    let at = i;
    for (; at > start && nodes[at - 1] > node; at--) nodes[at] = nodes[at - 1];
    nodes[at] = node;
  }
  return nodes;
}

/**
 * Sorts ascending nodes by their arrival, in place. Only a node whose index was used before is out of place, so those
 * are taken out, sorted, and merged back.
 */
export function sortByArrival(nodes: Uint32Array, arrivalOf: (node: number) => number): Uint32Array {
  let late: Uint32Array | undefined;
  let lateCount = 0;
  for (let at = nodes.length - 1, earliest = Infinity; at >= 0; at--) {
    const arrival = arrivalOf(nodes[at]);
    if (arrival > earliest) (late ??= allocate(Uint32Array, at + 1, WHAT))[lateCount++] = nodes[at];
    else [earliest, nodes[at + lateCount]] = [arrival, nodes[at]];
  }
  if (!late) return nodes;
  sortWith(late.subarray(0, lateCount), (a, b) => arrivalOf(a) - arrivalOf(b));
  for (let at = 0, next = lateCount, taken = 0; taken < lateCount; at++) {
    const isLateFirst = next === nodes.length || arrivalOf(late[taken]) < arrivalOf(nodes[next]);
    nodes[at] = isLateFirst ? late[taken++] : nodes[next++];
  }
  return nodes;
}

/** Puts nodes that are ascending into their graph's order, in place. */
export function fromIndexOrder({ history }: NodeSpace, nodes: Uint32Array): Uint32Array {
  return !history || history.isInIndexOrder ? nodes : sortByArrival(nodes, (node) => history.arrivalOf(node));
}

/** Puts distinct nodes into their graph's order, in place. */
export function sortInOrder(space: NodeSpace, nodes: Uint32Array): Uint32Array {
  return fromIndexOrder(space, sortDistinct(nodes, space.indexLimit));
}

/** The first position from `start` up to `end` that holds at least `node`, or else `end`. That range is ascending. */
export function placeOf(nodes: Uint32Array, start: number, end: number, node: number): number {
  let low = start;
  for (let high = end; low < high;) {
    const middle = low + ((high - low) >>> 1);
    if (nodes[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}
