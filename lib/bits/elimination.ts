// Gaussian elimination over GF(2), in place, with nearly all of the work in dense products.
// A wide panel of columns is reduced on a small block of rows, one word at a time; a single product then clears the
// panel's pivot columns from the rows below. The rows above are cleared last, when most columns need no more work.
import { kernels } from '../kernels/active.js';
import { COPY, GF2, XOR } from '../kernels/kernels.js';
import { withTemporary } from '../memory/spares.js';
import { cellsFor, columnRange, flipBit, type MatrixView, rowCells, rowRange, rowStart } from '../kernels/view.js';
import { lowestBit } from '../support/cells.js';
import type { Range } from '../support/ranges.js';
import { multiplyDense } from './dense-product.js';

const PANEL_COLUMNS = 512;
/** A few rows more than a panel has columns nearly always span it, if the whole matrix does. */
const BLOCK_ROWS = PANEL_COLUMNS + 32;
/** From this many times a panel's width on, it pays to note the steps that reduce a block, and take them all at once. */
const LEAST_PANELS_FOR_NOTING = 4;

function swapRows(m: MatrixView, first: number, second: number): void {
  if (first === second) return;
  const { cells } = m;
  const apart = rowStart(m, second) - rowStart(m, first);
  for (let at = rowStart(m, first), end = at + cellsFor(m.columns); at < end; at++) {
    const cell = cells[at];
    cells[at] = cells[at + apart];
    cells[at + apart] = cell;
  }
}

export function isZeroRow(m: MatrixView, row: number): boolean {
  for (let at = rowStart(m, row), end = at + cellsFor(m.columns); at < end; at++) if (m.cells[at] !== 0) return false;
  return true;
}

/** By pivot column, a word of the basis (two cells), then which chosen rows add up to it (two cells). */
const basis = new Int32Array(4 * 64);
/** The pivot columns so far, as two cells. */
const isPivot = new Int32Array(2);
/** The word that is being added to the basis, in the same four cells. */
const entering = new Int32Array(4);

/** Takes the basis out of a row's first word, and leaves the rest in `entering`. It would be chosen row `number`. */
function reduceWord(cells: Int32Array, at: number, number: number): void {
  let low = cells[at];
  let high = cells[at + 1];
  let sumLow = number < 32 ? 1 << number : 0;
  let sumHigh = number < 32 ? 0 : 1 << number;
  for (let half = 0; half < 2; half++) {
    for (let picks = cells[at + half] & isPivot[half]; picks !== 0; picks &= (picks - 1) | 0) {
      const from = (32 * half + lowestBit(picks)) << 2;
      low ^= basis[from];
      high ^= basis[from | 1];
      sumLow ^= basis[from | 2];
      sumHigh ^= basis[from | 3];
    }
  }
  entering[0] = low;
  entering[1] = high;
  entering[2] = sumLow;
  entering[3] = sumHigh;
}

/** Adds `entering` to the basis, and takes it out of the other words there. */
function enterBasis(): void {
  const low = entering[0];
  const high = entering[1];
  const sumLow = entering[2];
  const sumHigh = entering[3];
  const half = low !== 0 ? 0 : 1;
  const pivot = 32 * half + lowestBit(entering[half]);
  // Only a word with an earlier pivot can have this bit. They are found first, which takes no branch.
  for (let first = 0; first < pivot; first += 32) {
    let holders = 0;
    for (let i = Math.min(pivot - first, 32) - 1; i >= 0; i--) {
      holders = (holders << 1) | ((basis[((first + i) << 2) | half] >>> pivot) & 1);
    }
    for (; holders !== 0; holders &= (holders - 1) | 0) {
      const to = (first + lowestBit(holders)) << 2;
      basis[to] ^= low;
      basis[to | 1] ^= high;
      basis[to | 2] ^= sumLow;
      basis[to | 3] ^= sumHigh;
    }
  }
  for (let cell = 0; cell < 4; cell++) basis[4 * pivot + cell] = entering[cell];
  isPivot[half] |= 1 << pivot;
}

/**
 * Moves rows whose first words are independent up to `top`, until they span all those below. Leaves their reduced
 * basis in `basis`, and returns its pivot columns in ascending order.
 */
function chooseRows(m: MatrixView, top: number): number[] {
  basis.fill(0);
  isPivot.fill(0);
  for (let row = top, chosen = 0; row < m.rows && chosen < 64; row++) {
    reduceWord(m.cells, rowStart(m, row), chosen);
    if ((entering[0] | entering[1]) === 0) continue;
    swapRows(m, top + chosen++, row);
    enterBasis();
  }
  const pivots: number[] = [];
  for (let pivot = 0; pivot < 64; pivot++) if ((isPivot[pivot >> 5] >>> pivot) & 1) pivots.push(pivot);
  return pivots;
}

/**
 * Adds to each row of `m` the rows of `byPivot` that its leading columns pick, which clears the pivot columns.
 * Row p of `byPivot` is the reduced row whose pivot is column p, or zero. `adjust` may change the picks first.
 */
function clearPivotColumns(m: MatrixView, byPivot: MatrixView, adjust?: (picks: MatrixView) => void): void {
  if (m.rows === 0) return;
  withTemporary(m.rows, byPivot.rows, (picks) => {
    copyView(picks, columnRange(m, 0, byPivot.rows));
    adjust?.(picks);
    multiplyDense(GF2, m, picks, byPivot, true);
  });
}

/** Reduces the first `width` columns of a block. Its pivot rows come first, in order, and their pivots are returned. */
function reduceBlock(block: MatrixView, width: number): number[] {
  const pivots: number[] = [];
  for (let left = 0; left < width && pivots.length < block.rows; left += 64) {
    const rest = columnRange(block, left);
    const top = pivots.length;
    const found = chooseRows(rest, top);
    if (found.length === 0) continue;
    const height = Math.min(64, width - left);
    withTemporary(height, rest.columns, (byPivot) => {
      const sums = { cells: basis, offset: 2, stride: 4, rows: height, columns: found.length };
      multiplyDense(GF2, byPivot, sums, rowRange(rest, top, top + found.length), false);
      // A chosen row would cancel to zero; one pick more or less leaves a reduced row there instead.
      clearPivotColumns(rest, byPivot, (picks) => found.forEach((pivot, i) => flipBit(picks, top + i, pivot)));
    });
    for (const pivot of found) pivots.push(left + pivot);
  }
  return pivots;
}

function copyView(out: MatrixView, from: MatrixView): void {
  kernels().bitwiseViews(COPY, out, from, from);
}

/** `reduceBlock` on the panel beside an identity matrix, which so becomes the matrix that reduces the whole block. */
function reduceWideBlock(block: MatrixView): number[] {
  let pivots: number[] = [];
  withTemporary(block.rows, PANEL_COLUMNS + block.rows, (joined) => {
    const steps = columnRange(joined, PANEL_COLUMNS);
    joined.cells.fill(0, 0, joined.rows * joined.stride);
    copyView(columnRange(joined, 0, PANEL_COLUMNS), columnRange(block, 0, PANEL_COLUMNS));
    for (let row = 0; row < block.rows; row++) flipBit(steps, row, row);
    pivots = reduceBlock(joined, PANEL_COLUMNS);
    withTemporary(block.rows, block.columns, (before) => {
      copyView(before, block);
      multiplyDense(GF2, block, steps, before, false);
    });
  });
  return pivots;
}

/**
 * Moves up to a block of the rows from `top` on that have a one in the first `width` columns to `top`. With `spread`,
 * they come from all over the matrix, because neighbours may be much alike.
 */
function gatherBlock(m: MatrixView, top: number, width: number, spread: boolean): MatrixView {
  const panel = columnRange(m, 0, width);
  let candidates = 0;
  for (let row = top; spread && row < m.rows; row++) if (!isZeroRow(panel, row)) candidates++;
  const apart = Math.max(1, Math.floor(candidates / BLOCK_ROWS));
  let bottom = top;
  for (let row = top, seen = 0; row < m.rows && bottom - top < BLOCK_ROWS; row++) {
    if (!isZeroRow(panel, row) && seen++ % apart === 0) swapRows(m, bottom++, row);
  }
  return rowRange(m, top, bottom);
}

/** Reduced rows whose pivots lie in the first `width` columns. */
interface PivotRows {
  readonly rows: MatrixView;
  readonly pivots: readonly number[];
  readonly width: number;
}

/** Clears the pivot columns from `m`. Beyond the panel, the pivot rows are zero but for the `open` ranges of columns. */
function clearPanel(m: MatrixView, { rows, pivots, width }: PivotRows, open: readonly Range[]): void {
  if (m.rows === 0 || pivots.length === 0) return;
  if (pivots.length === width && pivots.every((pivot, row) => pivot === row)) {
    // The pivot rows begin with an identity matrix, so the panel itself holds the picks, and comes out as zeros.
    const panel = columnRange(m, 0, width);
    for (const { from, to } of open)
      multiplyDense(GF2, columnRange(m, from, to), panel, columnRange(rows, from, to), true);
    return kernels().bitwiseViews(XOR, panel, panel, panel);
  }
  withTemporary(width, m.columns, (byPivot) => {
    byPivot.cells.fill(0, 0, width * byPivot.stride);
    pivots.forEach((pivot, i) => byPivot.cells.set(rowCells(rows, i), rowStart(byPivot, pivot)));
    clearPivotColumns(m, byPivot);
  });
}

/** Reduces the rows from `first` on in the first `width` columns, and clears those columns below the pivots. */
function eliminatePanel(m: MatrixView, first: number, width: number): PivotRows {
  const pivots: number[] = [];
  const open = width < m.columns ? [{ from: width, to: m.columns }] : [];
  const isWide = width === PANEL_COLUMNS && m.columns >= LEAST_PANELS_FOR_NOTING * width;
  while (pivots.length < width) {
    const top = first + pivots.length;
    const block = gatherBlock(m, top, width, pivots.length > 0);
    if (block.rows === 0) break;
    const found = { rows: block, pivots: isWide ? reduceWideBlock(block) : reduceBlock(block, width), width };
    clearPanel(rowRange(m, first, top), found, open);
    clearPanel(rowRange(m, top + block.rows), found, open);
    pivots.push(...found.pivots);
  }
  return { rows: rowRange(m, first, first + pivots.length), pivots, width };
}

/** From the last panel back, so that the pivot rows are already zero in every later panel that is all pivots. */
function clearAbove(m: MatrixView, panels: readonly PivotRows[], rank: number): void {
  const searched = panels.reduce((columns, { width }) => columns + width, 0);
  const open: Range[] = searched < m.columns ? [{ from: searched, to: m.columns }] : [];
  for (let index = panels.length - 1, top = rank; index > 0; index--) {
    const { pivots, width } = panels[index];
    const left = index * PANEL_COLUMNS;
    const shifted = open.map(({ from, to }) => ({ from: from - left, to: to - left }));
    clearPanel(rowRange(columnRange(m, left), 0, (top -= pivots.length)), panels[index], shifted);
    if (pivots.length === width) continue;
    const joined = open.at(-1)?.from === left + width ? open.pop() : undefined;
    open.push({ from: left, to: joined?.to ?? left + width });
  }
}

/**
 * Eliminates in the first `columns` columns, which end on a word or at the edge. Returns the pivot column of each
 * leading row, in no particular order; the other rows are zero in those columns. Unless `reduced`, only the count holds.
 */
export function eliminate(m: MatrixView, columns: number, reduced: boolean): number[] {
  const pivots: number[] = [];
  const panels: PivotRows[] = [];
  for (let left = 0; left < columns && pivots.length < m.rows; left += PANEL_COLUMNS) {
    const panel = eliminatePanel(columnRange(m, left), pivots.length, Math.min(PANEL_COLUMNS, columns - left));
    pivots.push(...panel.pivots.map((pivot) => left + pivot));
    panels.push(panel);
  }
  if (reduced) clearAbove(m, panels, pivots.length);
  return pivots;
}

/** Puts the leading rows, and their pivots, in the order of the pivots. */
export function sortByPivot(m: MatrixView, pivots: number[]): void {
  // They are out of order only where a panel took several blocks.
  if (pivots.every((pivot, row) => row === 0 || pivots[row - 1] < pivot)) return;
  const sorted = Int32Array.from(pivots).sort();
  const placeOf = new Map(Array.from(sorted, (pivot, place) => [pivot, place]));
  for (let row = 0; row < pivots.length; row++) {
    while (pivots[row] !== sorted[row]) {
      const place = placeOf.get(pivots[row]) as number;
      swapRows(m, row, place);
      [pivots[row], pivots[place]] = [pivots[place], pivots[row]];
    }
  }
}
