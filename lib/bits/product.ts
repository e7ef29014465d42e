// Whole products. They start as sums of picked rows, and go dense where that turns out to cost more.
import { kernels } from '../kernels/active.js';
import { GF2, type Ring } from '../kernels/kernels.js';
import { cellsFor, type MatrixView, rowRange } from '../kernels/view.js';
import { noProgress, partOf } from '../support/progress.js';
import { multiplyDense } from './dense-product.js';

/** The most cells that one call of `combineRows` may read, if it spends its whole budget. */
const MOST_COMBINED_CELLS = 2 ** 30;
const SHORT_CALL_MS = 25;
/** Up to here, packing the right operand costs more than the whole sum of picked rows. */
const MOST_ROWS_ALWAYS_COMBINED = 4;

/** How many rows of `b` a row may pick, on average, before the dense product is quicker. */
export function pickBudget(ring: Ring, b: MatrixView, using = kernels()): number {
  // A pick has a fixed cost, which counts for more in narrow rows.
  const cells = cellsFor(b.columns);
  return Math.floor((using.tuning.combineDensity[ring] * b.rows * (cells + 4)) / (cells + 32));
}

/** out = a·b. `out` overlaps neither operand. */
export function multiplyInto(
  ring: Ring,
  out: MatrixView,
  a: MatrixView,
  b: MatrixView,
  progress = noProgress,
  using = kernels(),
): void {
  if (out.rows === 0 || out.columns === 0) return;
  const budget = out.rows <= MOST_ROWS_ALWAYS_COMBINED ? b.rows : pickBudget(ring, b, using);
  if (budget === 0) return multiplyDense(ring, out, a, b, false, progress, using);
  let bandRows = Math.max(256, Math.floor(MOST_COMBINED_CELLS / (budget * cellsFor(b.columns))));
  for (let row = 0; row < out.rows; progress(row / out.rows)) {
    const band = rowRange(out, row, row + bandRows);
    const started = bandRows < out.rows ? Date.now() : 0;
    const done = using.combineRows(ring, band, rowRange(a, row, row + bandRows), b, budget);
    if (done === band.rows) {
      row += done;
      // Rows far below the budget make a call short, and longer bands let the kernel prepare `b` once for many.
      if (bandRows < out.rows && Date.now() - started < SHORT_CALL_MS) bandRows *= 4;
      continue;
    }
    // Redoing a few rows keeps the dense part's shape round. Strassen-Winograd wants all the rest at once.
    const from = row + done - (done % 256);
    row = ring === GF2 ? out.rows : Math.min(from + using.tuning.leafSide, out.rows);
    const part = partOf(progress, from / out.rows, row / out.rows);
    multiplyDense(ring, rowRange(out, from, row), rowRange(a, from, row), b, false, part, using);
  }
}
