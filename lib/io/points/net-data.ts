// What the formats of digital nets have in common: matrices as read, and the step from them to a net's own.
import { BitMatrices } from '../../points/nets/bit-matrices.js';
import { DigitMatrices } from '../../points/nets/digit-matrices.js';
import type { NetShape } from '../../points/nets/generator-matrices.js';

/** A double holds this many rows of a base-2 net. */
export const MAX_BINARY_ROWS = 53;
export const MAX_BINARY_COLUMNS = 32;

/** The sizes that a file gives its matrices. */
export type NetSizes = Omit<NetShape, 'digits'>;

export interface NetData extends NetSizes {
  /** Matrix after matrix, column after column: the digits of each, or in base 2 one integer of `rows` bits. */
  readonly entries: Float64Array;
}

/** The upper left corners of the first matrices of a base-2 net, as far as `shape` reaches. */
export function toBitMatrices({ columns, rows, entries }: NetData, shape: NetShape): BitMatrices {
  const matrices = new BitMatrices(shape);
  for (let j = 0; j < shape.dimension; j++) {
    for (let c = 0; c < shape.columns; c++) matrices.setColumn(j, c, entries[j * columns + c], rows);
  }
  return matrices;
}

/** The same in any other base. */
export function toDigitMatrices({ columns, rows, entries }: NetData, shape: NetShape): DigitMatrices {
  const matrices = new DigitMatrices(shape);
  for (let j = 0; j < shape.dimension; j++) {
    for (let c = 0; c < shape.columns; c++) {
      const from = (j * columns + c) * rows;
      matrices.entries.set(entries.subarray(from, from + shape.rows), matrices.columnStart(j, c));
    }
  }
  return matrices;
}
