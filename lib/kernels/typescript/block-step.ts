// The twin of native/generic/block_step.h.
import { BLOCK_CELLS } from '../../rows/compressed-rows.js';
import { lowestBit } from '../../support/cells.js';
import { NODE_CELLS, REACHED, searchCells, setAt, setCells } from '../block-walks.js';
import type { BlockSearches, Lists } from '../kernels.js';

/** Marks the predecessors of the changed nodes. With `add`, it adds their blocks, and marks only those that gain. */
function markPredecessors({ offsets, targets }: Lists, add: boolean, cells: Int32Array, parity: number): number {
  const nodeCount = offsets.length - 1;
  const [changed, marked, reached] = [parity, 1 - parity, REACHED].map((set) => setAt(nodeCount, set));
  const now = parity * BLOCK_CELLS;
  const next = BLOCK_CELLS - now;
  let visits = 0;
  for (let position = 0, last = setCells(nodeCount); position < last; position++) {
    let nodes = cells[changed + position];
    if (nodes === 0) continue;
    cells[changed + position] = 0;
    cells[reached + position] |= nodes;
    for (; nodes !== 0; nodes &= nodes - 1) {
      const node = 32 * position + lowestBit(nodes);
      const from = node * NODE_CELLS + now;
      const end = offsets[node + 1];
      visits += 1 + end - offsets[node];
      for (let edge = offsets[node]; edge < end; edge++) {
        const earlier = targets[edge];
        let gained = add ? 0 : 1;
        for (let cell = 0, to = earlier * NODE_CELLS + next; add && cell < BLOCK_CELLS; cell++, to++) {
          const before = cells[to];
          const bits = cells[from + cell];
          gained |= bits & ~before;
          cells[to] = before | bits;
        }
        cells[marked + (earlier >>> 5)] |= ((gained | -gained) >>> 31) << earlier;
      }
    }
  }
  return visits;
}

/** Makes the block of each marked node from those of its successors, and leaves marked the ones that changed. */
function remakeMarked({ offsets, targets }: Lists, cells: Int32Array, parity: number): number {
  const marked = setAt(offsets.length - 1, 1 - parity);
  const now = parity * BLOCK_CELLS;
  const next = BLOCK_CELLS - now;
  let visits = 0;
  for (let position = 0, last = setCells(offsets.length - 1); position < last; position++) {
    let changed = 0;
    for (let nodes = cells[marked + position]; nodes !== 0; nodes &= nodes - 1) {
      const node = 32 * position + lowestBit(nodes);
      const first = offsets[node];
      const end = offsets[node + 1];
      visits += 1 + end - first;
      let difference = 0;
      // Four cells at a time, which spares three in four passes over the edges.
      for (let cell = 0; cell < BLOCK_CELLS; cell += 4) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let edge = first; edge < end; edge++) {
          const from = targets[edge] * NODE_CELLS + now + cell;
          a |= cells[from];
          b |= cells[from + 1];
          c |= cells[from + 2];
          d |= cells[from + 3];
        }
        const to = node * NODE_CELLS + next + cell;
        difference |= (a ^ cells[to]) | (b ^ cells[to + 1]) | (c ^ cells[to + 2]) | (d ^ cells[to + 3]);
        cells[to] = a;
        cells[to + 1] = b;
        cells[to + 2] = c;
        cells[to + 3] = d;
      }
      if (difference !== 0) changed |= nodes & -nodes;
    }
    cells[marked + position] = changed;
  }
  return visits;
}

export function stepBlocks(searches: BlockSearches, lastLength: number, mostWork: number): number {
  const { successors, predecessors, keepShorter, lengths } = searches;
  const nodeCount = successors.offsets.length - 1;
  let total = 0;
  for (let search = 0; search < lengths.length; search++) {
    const cells = searches.cells.subarray(search * searchCells(nodeCount));
    let work = 0;
    for (; lengths[search] < lastLength && work < mostWork; lengths[search]++) {
      let visits = markPredecessors(predecessors, keepShorter, cells, lengths[search] % 2);
      if (!keepShorter) visits += remakeMarked(successors, cells, lengths[search] % 2);
      if (visits === 0) break;
      work += visits + setCells(nodeCount) / BLOCK_CELLS;
    }
    total += work;
  }
  return total;
}
