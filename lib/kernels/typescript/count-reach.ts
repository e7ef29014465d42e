// The twin of native/generic/count_reach.h.
import { BLOCK_CELLS } from '../../rows/compressed-rows.js';
import { countBits, lowestBit } from '../../support/cells.js';
import { nextBlock, PLACE_CELLS, reachLaneCells } from '../column-counts.js';
import type { ColumnCount, Lists } from '../kernels.js';

/** The bits that are being passed on. */
const bits = new Int32Array(BLOCK_CELLS);

/** Returns the work. */
function pass({ offsets, targets }: Lists, node: number, cells: Int32Array): number {
  const marks = BLOCK_CELLS * (offsets.length - 1);
  const end = offsets[node + 1];
  for (let edge = offsets[node]; edge < end; edge++) {
    const later = targets[edge];
    for (let cell = 0, to = BLOCK_CELLS * later; cell < BLOCK_CELLS; cell++) cells[to++] |= bits[cell];
    cells[marks + (later >>> 5)] |= 1 << later;
  }
  return 1 + end - offsets[node];
}

function countBlock(
  edges: Lists,
  columns: Uint32Array,
  weight: number,
  cells: Int32Array,
  counts: Uint32Array,
): number {
  const nodeCount = edges.offsets.length - 1;
  const marks = BLOCK_CELLS * nodeCount;
  let work = 0;
  for (let bit = 0; bit < columns.length;) {
    const node = columns[bit];
    for (bits.fill(0); bit < columns.length && columns[bit] === node; bit++) bits[bit >>> 5] |= 1 << bit;
    work += pass(edges, node, cells);
  }
  for (let position = columns[0] >>> 5; 32 * position < nodeCount; position++, work++) {
    // Passing bits on may mark more nodes of this cell.
    for (let nodes = cells[marks + position]; nodes !== 0; nodes = cells[marks + position]) {
      const node = 32 * position + lowestBit(nodes);
      cells[marks + position] = nodes & (nodes - 1);
      let count = 0;
      for (let cell = 0, from = BLOCK_CELLS * node; cell < BLOCK_CELLS; cell++, from++) {
        count += countBits((bits[cell] = cells[from]));
        cells[from] = 0;
      }
      counts[node] += weight * count;
      work += pass(edges, node, cells);
    }
  }
  return work;
}

export function countReach(count: ColumnCount, weight: number, mostWork: number): void {
  const nodeCount = count.predecessors.offsets.length - 1;
  for (let lane = 0; lane < count.lanes; lane++) {
    const cells = count.cells.subarray(lane * reachLaneCells(nodeCount));
    const counts = count.counts.subarray(lane * nodeCount);
    for (let work = 0; work < mostWork; count.places[PLACE_CELLS * lane]++) {
      const columns = nextBlock(count, lane);
      if (columns.length === 0) break;
      work += countBlock(count.predecessors, columns, weight, cells, counts);
    }
  }
}
