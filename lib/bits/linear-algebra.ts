// Systems of equations over GF(2). Operands stay as they are.
import { kernels } from '../kernels/active.js';
import { COPY } from '../kernels/kernels.js';
import { newMatrix } from '../kernels/storage.js';
import { cellsFor, columnRange, flipBit, type MatrixView, rowCells, rowStart } from '../kernels/view.js';
import { eliminate, isZeroRow, sortByPivot } from './elimination.js';
import { copyOf } from './power.js';

export function rank(a: MatrixView): number {
  return eliminate(copyOf(a), a.columns, false).length;
}

export function rowEchelon(a: MatrixView): { reduced: MatrixView; pivots: number[] } {
  const reduced = copyOf(a);
  const pivots = eliminate(reduced, a.columns, true);
  sortByPivot(reduced, pivots);
  return { reduced, pivots };
}

/** A matrix whose row `pivots[i]` is row i of `rows`, and whose other rows are zero. */
function spreadByPivot(rows: MatrixView, pivots: number[], height: number): MatrixView {
  const spread = newMatrix(height, rows.columns);
  pivots.forEach((pivot, row) => spread.cells.set(rowCells(rows, row), rowStart(spread, pivot)));
  return spread;
}

/** The X with a·X = b whose free unknowns are zero, if there is one, and the rank of `a`. */
export function solve(a: MatrixView, b: MatrixView): { solution: MatrixView | undefined; rank: number } {
  const split = 32 * cellsFor(a.columns);
  const joined = newMatrix(a.rows, split + b.columns);
  const right = columnRange(joined, split);
  kernels().bitwiseViews(COPY, { ...joined, columns: a.columns }, a, a);
  kernels().bitwiseViews(COPY, right, b, b);
  const pivots = eliminate(joined, split, true);
  for (let row = pivots.length; row < a.rows; row++) {
    if (!isZeroRow(right, row)) return { solution: undefined, rank: pivots.length };
  }
  return { solution: spreadByPivot(right, pivots, a.columns), rank: pivots.length };
}

/** With R the reduced rows spread by pivot, each free column of R + I is a solution of a·x = 0. */
export function nullSpace(a: MatrixView): MatrixView {
  const unknowns = a.columns;
  const reduced = copyOf(a);
  const pivots = eliminate(reduced, unknowns, true);
  const spread = spreadByPivot(reduced, pivots, unknowns);
  const columns = newMatrix(unknowns, unknowns);
  kernels().transpose(columns, spread);
  const bound = new Set(pivots);
  const basis = newMatrix(unknowns - pivots.length, unknowns);
  for (let column = 0, row = 0; column < unknowns; column++) {
    if (bound.has(column)) continue;
    basis.cells.set(rowCells(columns, column), rowStart(basis, row));
    flipBit(basis, row++, column);
  }
  return basis;
}
