// The memory of `Kernels.countReach` and `Kernels.countHops`. native/column_counts.h has the same sizes.
//
// Both count the columns that each node reaches, a block of 512 at a time, with a bit for each column. The bits spread
// backwards along the edges, and are counted and dropped, so the memory is that of one block however many pairs there
// are. The work is shared among lanes, which take the blocks in turn and can each have a thread. All starts as zeros.
import { BLOCK_CELLS } from '../rows/compressed-rows.js';
import { BLOCK_COLUMNS, setCells } from './block-walks.js';
import type { ColumnCount } from './kernels.js';

/** A lane's place: the blocks that it has done; and inside a block the distance, the frontier's length and the slots used. */
export const PLACE_CELLS = 4;

/** A lane of `countReach` has a block for each node, and then a bit for each node whose block is not empty. */
export function reachLaneCells(nodeCount: number): number {
  return BLOCK_CELLS * nodeCount + setCells(nodeCount);
}

/**
 * `countHops` gives a node the next free slot when a search first comes to it, so a short search touches little memory.
 * Slot 0 stands for none.
 */
export function slotCount(nodeCount: number): number {
  return Math.ceil((nodeCount + 1) / BLOCK_CELLS) * BLOCK_CELLS;
}

/**
 * A lane of `countHops` has these, one after another:
 *
 *   by slot   two blocks: the columns within the present distance, and those within the next
 *   by node   two cells: its slot, and the distance at which it was last queued
 *   by slot   its node
 *   a list    the frontier, which is the nodes that gained bits at the present distance
 *   a list    the queue, which is the nodes that the frontier has passed bits to
 */
export function hopLaneCells(nodeCount: number): number {
  return (2 * BLOCK_CELLS + 5) * slotCount(nodeCount);
}

/** The columns of a lane's next block. There are none once it has had all of its own. */
export function nextBlock({ columns, lanes, places }: ColumnCount, lane: number): Uint32Array {
  const first = (places[PLACE_CELLS * lane] * lanes + lane) * BLOCK_COLUMNS;
  return columns.subarray(first, first + BLOCK_COLUMNS);
}
