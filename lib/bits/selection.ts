// Parts of a matrix, copied a word at a time where their bits lie together.
import { kernels } from '../kernels/active.js';
import { cellsFor, type MatrixView, rowStart } from '../kernels/view.js';
import { newMatrix } from '../memory/matrices.js';
import { checkArrayLike, checkIndex } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { checkSide } from './shape.js';

/** From this many cells on, `set` is quicker than a loop, although it needs a view. */
const LEAST_CELLS_TO_SET = 48;
/** Transposing takes about as long for this many bits of a row as moving one piece does. */
const TRANSPOSED_BITS_PER_PIECE = 160;

/** A checked copy of some positions among `length`. */
export function readIndices(indices: ArrayLike<number>, length: number): Int32Array {
  checkArrayLike('indices', indices);
  const copy = allocate(Int32Array, checkSide('The number of indices', indices.length), 'A copy of the indices');
  for (let at = 0; at < copy.length; at++) copy[at] = checkIndex('Each of indices', indices[at], length);
  return copy;
}

/** Stores a column in `out`, the zeroed cells of a vector. */
export function copyColumn(view: MatrixView, column: number, out: Int32Array): void {
  const { cells, stride, rows } = view;
  for (let row = 0, at = view.offset + (column >>> 5); row < rows; row += 32) {
    let cell = 0;
    for (let bit = 0, bits = Math.min(32, rows - row); bit < bits; bit++, at += stride) {
      cell |= ((cells[at] >>> column) & 1) << bit;
    }
    out[row >>> 5] = cell;
  }
}

export function selectRows(view: MatrixView, rows: Int32Array): MatrixView {
  const selected = newMatrix(rows.length, view.columns);
  const [source, out, length] = [view.cells, selected.cells, cellsFor(view.columns)];
  for (let row = 0; row < rows.length; row++) {
    const from = rowStart(view, rows[row]);
    const to = row * length;
    if (length >= LEAST_CELLS_TO_SET) out.set(source.subarray(from, from + length), to);
    else for (let i = 0; i < length; i++) out[to + i] = source[from + i];
  }
  return selected;
}

/** A piece is some consecutive columns that land in one cell of a selected row. */
function startsPiece(columns: Int32Array, at: number): boolean {
  return at % 32 === 0 || columns[at] !== columns[at - 1] + 1;
}

/** For each piece: its first column, its place among the selected ones, and a mask of its length. */
function piecesOf(columns: Int32Array, count: number): Int32Array {
  const pieces = allocate(Int32Array, 3 * count, 'The selection of columns');
  for (let at = 0, end = 0; at < columns.length; at++) {
    if (startsPiece(columns, at)) {
      pieces[end] = columns[at];
      pieces[end + 1] = at;
      end += 3;
    }
    pieces[end - 1] = (pieces[end - 1] << 1) | 1;
  }
  return pieces;
}

function movePieces({ cells, offset, stride }: MatrixView, pieces: Int32Array, selected: MatrixView): void {
  const out = selected.cells;
  const last = cells.length - 1;
  for (let row = 0, start = offset, to = 0; row < selected.rows; row++, start += stride, to += selected.stride) {
    for (let at = 0; at < pieces.length; at += 3) {
      const column = pieces[at];
      const place = pieces[at + 1];
      const from = start + (column >>> 5);
      // Two shifts stand for one of 32 - column, which JavaScript would take modulo 32.
      const bits = (cells[from] >>> column) | ((cells[from < last ? from + 1 : last] << 1) << ~column);
      out[to + (place >>> 5)] |= (bits & pieces[at + 2]) << place;
    }
  }
}

function transposed(view: MatrixView): MatrixView {
  const out = newMatrix(view.columns, view.rows);
  kernels().transpose(out, view);
  return out;
}

/** A few columns or short ranges are moved in pieces. More are selected as rows of the transpose. */
export function selectColumns(view: MatrixView, columns: Int32Array): MatrixView {
  let count = 0;
  for (let at = 0; at < columns.length; at++) if (startsPiece(columns, at)) count++;
  // The rows of a transpose are whole words, which would be mostly empty for a flat matrix.
  if (view.rows >= 32 && count * TRANSPOSED_BITS_PER_PIECE > view.columns + columns.length + 512) {
    return transposed(selectRows(transposed(view), columns));
  }
  const selected = newMatrix(view.rows, columns.length);
  movePieces(view, piecesOf(columns, count), selected);
  return selected;
}
