// The formats of LDData and LatNet Builder: header values one to a line, then a line for each coordinate.
import { digitsToCount, integerPower } from '../../points/arithmetic.js';
import { INFINITE } from '../../points/limits.js';
import { MAX_DIGITS } from '../../points/nets/digit-matrices.js';
import type { DirectionNumbers } from '../../points/nets/sobol.js';
import { READ_FROM_DISK } from '../download.js';
import { fileError } from '../../support/file-error.js';
import { MAX_BINARY_COLUMNS, MAX_BINARY_ROWS, type NetData, type NetSizes } from './net-data.js';
import type { NumberReader } from './number-reader.js';

/** Fifty times Joe and Kuo's largest table. Each coordinate is an object on the heap, which no memory limit sees. */
const MAX_SOBOL_DIMENSION = 1_000_000;

function checkAlone(reader: NumberReader, what: string): void {
  if (!reader.atLineEnd) throw reader.fault(`${what} must stand alone on its line`);
}

function readAlone(reader: NumberReader, what: string, min: number, max: number): number {
  const value = reader.integer(what, min, max);
  checkAlone(reader, what);
  return value;
}

function readDimension(reader: NumberReader): number {
  return readAlone(reader, 'the dimension', 1, INFINITE - 1);
}

/** Lines to spare mean that the header is wrong, or that the file is in another format. */
function checkEnd(reader: NumberReader, count: number, noun: string): void {
  if (reader.atEnd) return;
  reader.skipLine();
  throw reader.fault(`the header promises ${count} ${noun}, but the file goes on`);
}

/** Reads a line of columns for each matrix. Each is an integer of `rows` digits, the highest of which is row 0. */
function readMatrixLines(reader: NumberReader, sizes: NetSizes): NetData {
  const { base, columns, dimension } = sizes;
  const bigBase = BigInt(base);
  const bound = bigBase ** BigInt(sizes.rows);
  // Rows finer than a double's last bit are dropped.
  const rows = Math.min(sizes.rows, digitsToCount(base, integerPower(2, MAX_BINARY_ROWS)));
  const lastPlace = bigBase ** BigInt(sizes.rows - rows);
  const entries = reader.roomFor(dimension * columns, base === 2 ? 1 : rows);
  for (let j = 1, at = 0; j <= dimension; j++) {
    const what = `a column of matrix ${j} of ${dimension}`;
    for (let c = 1; c <= columns; c++) {
      const column = reader.bigInteger(what);
      if (column >= bound) throw reader.fault(`${what} must be below ${base}^${sizes.rows}, but is ${column}`);
      if (reader.atLineEnd !== (c === columns)) {
        throw reader.fault(`matrix ${j} must have ${columns} columns, but has ${c < columns ? c : 'more'}`);
      }
      if (base === 2) entries[at++] = Number(column / lastPlace);
      else
        for (let place = bound / bigBase; place >= lastPlace; place /= bigBase)
          entries[at++] = Number((column / place) % bigBase);
    }
  }
  checkEnd(reader, dimension, 'matrices');
  return { ...sizes, rows, entries };
}

/** LDData's `dnet`. Its description gives the size as k, and its files as b^k, so the first matrix line settles it. */
export function readDnet(reader: NumberReader): NetData {
  const base = readAlone(reader, 'the base', 2, INFINITE);
  const dimension = readDimension(reader);
  const size = reader.bigInteger('the size');
  checkAlone(reader, 'the size');
  const rows = readAlone(reader, 'the number of rows', 1, MAX_DIGITS);
  const columns = reader.peekLineLength();
  if (columns > MAX_DIGITS || (size !== BigInt(columns) && size !== BigInt(base) ** BigInt(columns))) {
    reader.skipLine();
    throw reader.fault(
      `matrix 1 has ${columns} columns, so the size must be that or ${base}^${columns}, but is ${size}`,
    );
  }
  return readMatrixLines(reader, { base, columns, rows, dimension });
}

function readBinaryMatrices(reader: NumberReader, dimension: number): NetData {
  const columns = readAlone(reader, 'the number of columns', 1, MAX_DIGITS);
  const rows = readAlone(reader, 'the number of rows', 1, MAX_DIGITS);
  return readMatrixLines(reader, { base: 2, columns, rows, dimension });
}

/** LatNet Builder's net in base 2. */
export function readLatNet(reader: NumberReader): NetData {
  return readBinaryMatrices(reader, readDimension(reader));
}

/** LatNet Builder's interlaced net: each coordinate takes its rows from `factor` consecutive matrices in turn. */
export function readInterlacedLatNet(reader: NumberReader): NetData {
  const dimension = readDimension(reader);
  const factor = readAlone(reader, 'the interlacing factor', 1, MAX_BINARY_ROWS);
  const count = dimension * factor;
  const parts = readBinaryMatrices(reader, readAlone(reader, 'the number of matrices', count, count));
  const { columns } = parts;
  const rows = Math.min(factor * parts.rows, MAX_BINARY_ROWS);
  const entries = new Float64Array(dimension * columns).map((_, at) => {
    const first = Math.floor(at / columns) * factor * columns + (at % columns);
    let column = 0;
    for (let row = 0; row < rows; row++) {
      const part = BigInt(parts.entries[first + (row % factor) * columns]);
      column = 2 * column + Number((part >> BigInt(parts.rows - 1 - Math.floor(row / factor))) & 1n);
    }
    return column;
  });
  return { base: 2, columns, rows, dimension, entries };
}

export function readLattice(reader: NumberReader): { numPoints: number; vector: Float64Array } {
  const dimension = readDimension(reader);
  const numPoints = readAlone(reader, 'the number of points', 1, INFINITE - 1);
  const vector = reader.roomFor(dimension);
  for (let j = 1; j <= dimension; j++) {
    vector[j - 1] = readAlone(
      reader,
      `entry ${j} of ${dimension} of the generating vector`,
      0,
      Number.MAX_SAFE_INTEGER,
    );
  }
  checkEnd(reader, dimension, 'entries');
  return { numPoints, vector };
}

function readDirectionLine(reader: NumberReader, coordinate: number): DirectionNumbers {
  const next = (what: string, min: number, max: number): number => {
    if (reader.atLineEnd) throw reader.fault(`the line ends too soon, before ${what}`);
    return reader.integer(what, min, max);
  };
  const number = reader.integer(`the line of coordinate ${coordinate}`, 0, Infinity);
  if (number !== coordinate) throw reader.fault(`coordinate ${coordinate} must come next, but this is ${number}`);
  if (number > MAX_SOBOL_DIMENSION) throw reader.fault(`at most ${MAX_SOBOL_DIMENSION} coordinates can be read`);
  const degree = next('the degree', 1, MAX_BINARY_COLUMNS);
  const coefficients = next('the coefficients of the polynomial', 0, integerPower(2, degree - 1) - 1);
  const initial = Array.from({ length: degree }, (_, c) => {
    const m = next(`m_${c + 1}`, 1, integerPower(2, c + 1) - 1);
    if (m % 2 === 0) throw reader.fault(`m_${c + 1} must be odd, but is ${m}`);
    return m;
  });
  if (!reader.atLineEnd) throw reader.fault(`the degree is ${degree}, but the line has more direction numbers`);
  return { coefficients, initial };
}

/**
 * Joe and Kuo's format, for the coordinates from the second on. It may open with column titles or the dimension.
 * After the dimension, LatNet Builder gives the number of columns that it made the net for.
 */
export function readSobolJk(reader: NumberReader): { numbers: DirectionNumbers[]; columns: number | undefined } {
  if (reader.atTitles) reader.skipLine();
  const dimension = reader.peekLineLength() === 1 ? readDimension(reader) : undefined;
  if (dimension === undefined && reader.source.mayLackLines) {
    const cause = `the download may have been cut short, since the file does not count its lines. ${READ_FROM_DISK}`;
    throw fileError(reader.source.name, undefined, cause, 'BITWALK_NETWORK');
  }
  const hasColumns = dimension !== undefined && !reader.atEnd && reader.peekLineLength() === 1;
  const columns = hasColumns ? readAlone(reader, 'the number of columns', 1, MAX_DIGITS) : undefined;
  const numbers: DirectionNumbers[] = [];
  while (dimension ? numbers.length + 1 < dimension : !reader.atEnd) {
    numbers.push(readDirectionLine(reader, numbers.length + 2));
  }
  checkEnd(reader, numbers.length + 1, 'dimensions');
  return { numbers, columns };
}
