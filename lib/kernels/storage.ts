// Arrays of cells. The first touch of fresh memory can cost as much as the product that fills it, so large arrays ask
// for huge pages, and temporaries are lent out again.
import { allocate, checkMemory, maxBytes } from '../support/memory.js';
import { kernels } from './active.js';
import { cellsFor, type MatrixView, viewOf } from './view.js';

const LINE_CELLS = 16;
const LEAST_PREPARED_CELLS = 1 << 14;
const MOST_SPARE_CELLS = 1 << 24;
const MOST_SPARES = 4;

/** Weak, so that the collector takes the spares back once the work is over. */
let spareArrays: WeakRef<Int32Array[]> | undefined;

/** Zeroed cells, inside the memory limit. */
export function newCells(length: number, what: string, wayOut?: string): Int32Array {
  if (length < LEAST_PREPARED_CELLS || 4 * (length + LINE_CELLS) > maxBytes())
    return allocate(Int32Array, length, what, wayOut);
  const padded = allocate(Int32Array, length + LINE_CELLS, what, wayOut);
  const skipped = kernels().prepareArray(padded);
  return padded.subarray(skipped, skipped + length);
}

export function matrixBytes(rows: number, columns: number): number {
  return rows * cellsFor(columns) * 4;
}

export function newMatrix(rows: number, columns: number): MatrixView {
  const length = rows * cellsFor(columns);
  // Spares small matrices the building of a message.
  if (length <= 64) return viewOf(new Int32Array(length), rows, columns);
  const wayOut = 'keep sparse data in a Graph';
  return viewOf(newCells(length, `A ${rows} × ${columns} matrix`, wayOut), rows, columns);
}

function spares(): Int32Array[] {
  const found = spareArrays?.deref();
  if (found) return found;
  const fresh: Int32Array[] = [];
  spareArrays = new WeakRef(fresh);
  return fresh;
}

/** At least `length` cells that hold leftovers: the smallest spare that is enough, or the largest. */
export function borrowCells(length: number, prefer: 'smallest' | 'largest' = 'smallest'): Int32Array {
  const what = 'Working memory';
  checkMemory(length * 4, what);
  const list = spares();
  const fits = (cells: Int32Array): boolean => cells.length >= length;
  const index = prefer === 'smallest' ? list.findIndex(fits) : list.findLastIndex(fits);
  return index < 0 ? newCells(length, what) : list.splice(index, 1)[0];
}

/** Gives back an array that nothing refers to any more. */
export function returnCells(cells: Int32Array): void {
  if (cells.length > MOST_SPARE_CELLS) return;
  const list = spares();
  list.push(cells);
  list.sort((a, b) => a.length - b.length);
  if (list.length > MOST_SPARES) list.shift();
}

/** Lends `work` a matrix that holds leftovers. */
export function withTemporary(rows: number, columns: number, work: (temporary: MatrixView) => void): void {
  const cells = borrowCells(rows * cellsFor(columns));
  work(viewOf(cells, rows, columns));
  returnCells(cells);
}
