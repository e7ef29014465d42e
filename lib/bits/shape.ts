import { MAX_SIDE, type MatrixView } from '../kernels/view.js';
import { checkInteger, wrongType } from '../support/checks.js';

/** Thrown when the shapes of matrices, or the lengths of their data, do not suit an operation. */
export class IncompatibleDimensionException extends RangeError {
  /** The name of this class. */
  override readonly name = 'IncompatibleDimensionException';
  /** The stable code of this error. */
  readonly code = 'BITWALK_SHAPE_MISMATCH';
}

export function shapeOf({ rows, columns }: Pick<MatrixView, 'rows' | 'columns'>): string {
  return `${rows} × ${columns}`;
}

export function checkSide(name: string, value: unknown): number {
  // Adding zero turns -0 into 0.
  return checkInteger(name, value, 0, MAX_SIDE) + 0;
}

export function checkShape(name: string, view: MatrixView, rows: number, columns: number): void {
  if (view.rows === rows && view.columns === columns) return;
  throw new IncompatibleDimensionException(`${name} must be ${shapeOf({ rows, columns })}, but is ${shapeOf(view)}`);
}

export function checkSquare(operation: string, view: MatrixView): MatrixView {
  if (view.rows === view.columns) return view;
  throw new IncompatibleDimensionException(`${operation} needs a square matrix, but this one is ${shapeOf(view)}`);
}

export function checkFactors(a: MatrixView, b: MatrixView): void {
  if (a.columns === b.rows) return;
  throw new IncompatibleDimensionException(
    `Cannot multiply a ${shapeOf(a)} matrix by a ${shapeOf(b)} one: the inner sizes differ`,
  );
}

/** A bit, given as a boolean or as 0 or 1. */
export function checkBit(name: string, value: unknown): boolean {
  if (value === true || value === 1) return true;
  if (value === false || value === 0) return false;
  throw wrongType(name, 'true, false, 1 or 0', value);
}
