// The state of the searches that `Kernels.stepBlocks` advances. native/block_walks.h has the same sizes.
//
// A search follows the walks that end in one block of 512 columns, backwards, with a bit for each column. Every node has
// two blocks of bits, for the even lengths and for the odd ones, so a step overwrites the length before last. A node's
// block can then differ from what is there only if a successor's did in the step before, and no other node is visited.
//
// After the blocks come three sets with a bit for each node. The first two, for even and for odd lengths, hold the nodes
// whose blocks the last step changed. The next step moves those to the third, which so has all that need clearing.
// A step that replaces blocks also visits any node that the caller has put in the set of the length that it makes.
import { BLOCK_CELLS } from '../rows/compressed-rows.js';

export const BLOCK_COLUMNS = 32 * BLOCK_CELLS;
/** The cells of one node: its block for even lengths, and then the one for odd lengths. */
export const NODE_CELLS = 2 * BLOCK_CELLS;
/** The number of the third set. */
export const REACHED = 2;

export function setCells(nodeCount: number): number {
  return Math.ceil(nodeCount / BLOCK_COLUMNS) * BLOCK_CELLS;
}

export function setAt(nodeCount: number, set: number): number {
  return NODE_CELLS * nodeCount + set * setCells(nodeCount);
}

export function searchCells(nodeCount: number): number {
  return setAt(nodeCount, REACHED + 1);
}
