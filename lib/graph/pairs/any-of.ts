// What is related to any of many nodes, in one pass over a relation's rows. Listing each node's own would cost the sum
// of all those lists, which on a deep graph is the square of the answer.
import { forEachCellRange } from '../../rows/read-rows.js';
import { allocate } from '../../support/memory.js';
import { bitOf, type RelationData, rowOf } from './relation-data.js';

const WHAT = 'The answer';

/** Sets `marks[node]` to 1 for each target of any of the sources. */
export function markTargets(data: RelationData, sources: readonly number[], marks: Uint8Array): void {
  const { rows, layout, stripe } = data;
  const cells = allocate(Int32Array, Math.ceil(stripe.width / 32), WHAT);
  // By position, the furthest end of a run that begins there. So a run costs the same however long it is.
  const runEnds = allocate(Uint32Array, cells.length, WHAT);
  for (const row of new Set(sources.map((source) => rowOf(data, source)))) {
    forEachCellRange(rows, row, (begin, end, cell) => {
      if (cell === -1) runEnds[begin] = Math.max(runEnds[begin], end);
      else cells[begin] |= cell;
    });
  }
  for (let bit = 0, fullUntil = 0; bit < stripe.width; bit++) {
    const position = bit >>> 5;
    fullUntil = Math.max(fullUntil, runEnds[position]);
    const column = stripe.first + bit;
    if (position < fullUntil || (cells[position] >>> bit) & 1) marks[layout ? layout.nodeAt[column] : column] = 1;
  }
}

/** Sets `marks[node]` to 1 for each source of any of the targets. */
export function markSources(data: RelationData, targets: readonly number[], marks: Uint8Array): void {
  const { rows, stripe } = data;
  const wanted = allocate(Int32Array, Math.ceil(stripe.width / 32), WHAT);
  for (const target of targets) {
    const bit = bitOf(data, target);
    if (bit >= 0) wanted[bit >>> 5] |= 1 << bit;
  }
  // By position, how many earlier cells hold a target. A run holds one if this differs at its two ends.
  const wantedBefore = allocate(Uint32Array, wanted.length + 1, WHAT);
  wanted.forEach((cell, position) => (wantedBefore[position + 1] = wantedBefore[position] + (cell === 0 ? 0 : 1)));
  const rowHolds = allocate(Uint8Array, rows.starts.length - 1, WHAT);
  for (let row = 0; row < rowHolds.length; row++) {
    forEachCellRange(rows, row, (begin, end, cell) => {
      if (cell === -1 ? wantedBefore[end] > wantedBefore[begin] : cell & wanted[begin]) rowHolds[row] = 1;
    });
  }
  for (let node = 0; node < data.nodeCount; node++) marks[node] |= rowHolds[rowOf(data, node)];
}
