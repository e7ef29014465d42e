// SSJ's two formats: b, k, r, n and s, then the columns of each matrix, in any layout.
import { INFINITE } from '../../points/limits.js';
import { WORD_BITS } from '../../points/nets/bit-matrices.js';
import { MAX_DIGITS } from '../../points/nets/digit-matrices.js';
import type { NetData, NetSizes } from './net-data.js';
import type { NumberReader } from './number-reader.js';

export const SSJ_COMMENT_MARKS = ['//'];

/** Reads the five numbers of the header, and refuses a net of more than `maxPoints`. */
export function readSsjHeader(reader: NumberReader, maxPoints = Infinity): NetSizes {
  const base = reader.integer('the base', 2, INFINITE);
  const columns = reader.integer('the number of columns', 1, MAX_DIGITS);
  const rows = reader.integer('the number of rows', 1, MAX_DIGITS);
  const numPoints = reader.bigInteger('the number of points');
  if (numPoints !== BigInt(base) ** BigInt(columns)) {
    throw reader.fault(`the number of points must be ${base}^${columns}, but is ${numPoints}`);
  }
  if (numPoints > maxPoints) {
    throw reader.fault(`this class takes fewer than 2^31 points, but the file has ${numPoints}; use readPointSet`);
  }
  return { base, columns, rows, dimension: reader.integer('the dimension', 1, INFINITE - 1) };
}

/** Reads the matrices after the header. Whatever follows them is ignored. */
export function readSsjMatrices(reader: NumberReader, sizes: NetSizes): NetData {
  const { base, columns, dimension } = sizes;
  const binary = base === 2;
  const rows = binary ? Math.min(sizes.rows, WORD_BITS) : sizes.rows;
  const perMatrix = binary ? columns : columns * rows;
  const entries = reader.roomFor(dimension * perMatrix);
  for (let j = 1, at = 0; j <= dimension; j++) {
    const what = `${binary ? 'a column' : 'a digit'} of matrix ${j} of ${dimension}`;
    // In base 2, row 0 is bit 30 however many rows there are.
    while (at < j * perMatrix)
      entries[at++] = binary
        ? reader.integer(what, 0, INFINITE) >> (WORD_BITS - rows)
        : reader.integer(what, 0, base - 1);
  }
  return { ...sizes, rows, entries };
}
