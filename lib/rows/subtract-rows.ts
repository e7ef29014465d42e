// One compressed row without the bits of another.
import type { CompressedRows, Stripe } from './compressed-rows.js';
import { forEachCellRange } from './read-rows.js';
import { RowAccumulator } from './row-accumulator.js';

/** Rows `from` up to `to` of `out` are to be made, row r from row `lists.targets[r]` of some others. */
interface PickedRows {
  readonly out: CompressedRows;
  readonly from: number;
  readonly to: number;
  readonly lists: { readonly targets: Uint32Array };
  readonly stripe: Stripe;
}

function sameRow(a: CompressedRows, rowOfA: number, b: CompressedRows, rowOfB: number): boolean {
  const [start, end] = [a.starts[rowOfA], a.starts[rowOfA + 1]];
  if (end - start !== b.starts[rowOfB + 1] - b.starts[rowOfB]) return false;
  for (let at = start, other = b.starts[rowOfB]; at < end;) if (a.pool[at++] !== b.pool[other++]) return false;
  return true;
}

/**
 * Row r is its picked row of `rows`, without row `takenRows[r]` of `taken` unless that is negative. Returns the first
 * row that did not fit in the pool, or `to`.
 */
export function subtractRows(
  { out, from, to, lists, stripe }: PickedRows,
  rows: CompressedRows,
  taken: CompressedRows,
  takenRows: Int32Array,
): number {
  const rest = new RowAccumulator(stripe);
  // The taken row as triples (begin, end, cell), and then one that lies beyond every position.
  const ranges = new Int32Array(3 * ((stripe.width >>> 5) + 2));
  let next = 0;
  const note = (begin: number, end: number, cell: number): void => {
    ranges[next++] = begin;
    ranges[next++] = end;
    ranges[next++] = cell;
  };
  const subtract = (begin: number, end: number, cell: number): void => {
    while (begin < end) {
      while (ranges[next + 1] <= begin) next += 3;
      const isCovered = ranges[next] <= begin;
      const stop = Math.min(end, ranges[isCovered ? next + 1 : next]);
      const left = isCovered ? cell & ~ranges[next + 2] : cell;
      if (left !== 0) rest.addCellRange(begin, stop, left);
      begin = stop;
    }
  };
  for (let row = from; row < to; row++) {
    const own = lists.targets[row];
    if (takenRows[row] < 0 || !sameRow(rows, own, taken, takenRows[row])) {
      next = 0;
      if (takenRows[row] >= 0) forEachCellRange(taken, takenRows[row], note);
      note(2 ** 30, 2 ** 30, 0);
      next = 0;
      forEachCellRange(rows, own, subtract);
    }
    if (!rest.emit(out, row)) return row;
  }
  return to;
}
