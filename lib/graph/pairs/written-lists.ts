// Lists that are written when they are needed, since all of them together may be as long as there are pairs.
import { allocate } from '../../support/memory.js';
import { type RowLists, UNIONS_IN_BATCH } from './row-maker.js';
import { sampleOf } from './short-walks.js';

/** Few enough for the estimate to cost far less than the work that it may save. */
const ROWS_A_SAMPLE = 32;

/** Writes the list of a row to `out` from `at` on, and returns where it ends. It has at most `width + 1` entries. */
export type ListWriter = (row: number, out: Uint32Array, at: number) => number;

/** About how long all the lists are together. */
export function estimateUnions(rowCount: number, write: ListWriter, width = rowCount): number {
  const list = allocate(Uint32Array, width + 1, 'The relation');
  let unions = 0;
  for (let first = 0; first < rowCount; first += ROWS_A_SAMPLE) {
    const size = Math.min(ROWS_A_SAMPLE, rowCount - first);
    unions += size * write(sampleOf(first, size), list, 0);
  }
  return unions;
}

export function writtenLists(rowCount: number, write: ListWriter, width = rowCount): RowLists {
  const offsets = allocate(Uint32Array, rowCount + 1, 'The relation');
  // Room for a batch, which a small graph has no use for, and then for the longest list.
  const targets = allocate(Uint32Array, Math.min(UNIONS_IN_BATCH, 8 * rowCount) + width + 1, 'The relation');
  return {
    rowCount,
    batchFrom(from) {
      let to = from;
      for (offsets[from] = 0; to < rowCount && offsets[to] + width < targets.length; to++) {
        offsets[to + 1] = write(to, targets, offsets[to]);
      }
      return { lists: { offsets, targets }, to };
    },
  };
}
