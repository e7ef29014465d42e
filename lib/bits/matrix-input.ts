// Matrices from what users hand in. Sizes are checked before anything is allocated.
import { newMatrix } from '../memory/matrices.js';
import { type MatrixView, rowStart } from '../kernels/view.js';
import { checkArrayLike, wrongType } from '../support/checks.js';
import { BitVector } from './bit-vector.js';
import { checkSide, IncompatibleDimensionException } from './shape.js';
import { checkWordCount, readBits, readRow, readWords, wordsFor } from './words.js';

function checkRowLength(row: number, length: number, columns: number): void {
  if (length === columns) return;
  throw new IncompatibleDimensionException(`Row ${row} has ${length} columns, but row 0 has ${columns}`);
}

export function fromVectors(rows: ArrayLike<BitVector>): MatrixView {
  checkArrayLike('rows', rows);
  for (let row = 0; row < rows.length; row++) {
    if (!(rows[row] instanceof BitVector)) {
      throw wrongType(`Row ${row}`, 'a BitVector (fromRows takes arrays of bits)', rows[row]);
    }
    checkRowLength(row, rows[row].size(), rows[0].size());
  }
  const view = newMatrix(rows.length, rows[0]?.size() ?? 0);
  for (let row = 0; row < view.rows; row++) view.cells.set(rows[row].cells, rowStart(view, row));
  return view;
}

export function fromRowsOfBits(rows: ArrayLike<ArrayLike<number | boolean>>): MatrixView {
  checkArrayLike('rows', rows);
  for (let row = 0; row < rows.length; row++) {
    checkArrayLike(`Row ${row}`, rows[row]);
    checkRowLength(row, rows[row].length, rows[0].length);
  }
  const view = newMatrix(rows.length, checkSide('The number of columns', rows[0]?.length ?? 0));
  for (let row = 0; row < view.rows; row++)
    readBits(view.cells, rowStart(view, row), rows[row], `Each entry of row ${row}`);
  return view;
}

export function fromRowsOfWords(data: ArrayLike<ArrayLike<number>>, rows: number, columns: number): MatrixView {
  checkArrayLike('data', data);
  if (data.length < rows)
    throw new IncompatibleDimensionException(`data must have ${rows} rows, but has ${data.length}`);
  for (let row = 0; row < rows; row++) checkWordCount(`Row ${row}`, data[row], wordsFor(columns));
  const view = newMatrix(rows, columns);
  for (let row = 0; row < rows; row++) readRow(view.cells, rowStart(view, row), columns, data[row], 0);
  return view;
}

export function fromFlatWords(rows: number, columns: number, words: ArrayLike<number>): MatrixView {
  checkWordCount('words', words, rows * wordsFor(columns));
  const view = newMatrix(rows, columns);
  readWords(view, words);
  return view;
}
