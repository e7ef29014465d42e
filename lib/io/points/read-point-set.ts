import { digitsWithin } from '../../points/arithmetic.js';
import { Rank1Lattice } from '../../points/lattices.js';
import { INFINITE } from '../../points/limits.js';
import { WORD_BITS } from '../../points/nets/bit-matrices.js';
import { DigitalNetBase2 } from '../../points/nets/digital-net-base2.js';
import { DigitalNet } from '../../points/nets/digital-net.js';
import { sobolMatrices } from '../../points/nets/sobol.js';
import { checkChoice, checkInteger, checkOptions } from '../../support/checks.js';
import { printable } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';
import { detectFormat, FORMATS, type PointSetFormat } from './detect.js';
import { readDnet, readInterlacedLatNet, readLatNet, readLattice, readSobolJk } from './line-formats.js';
import { MAX_BINARY_COLUMNS, MAX_BINARY_ROWS, type NetData, toBitMatrices, toDigitMatrices } from './net-data.js';
import { NumberReader } from './number-reader.js';
import { LOAD_OPTIONS, type LoadOptions, readSource, type SourceText } from './source.js';
import { readSsjHeader, readSsjMatrices } from './ssj-format.js';

/** How much of a parameter file to keep. By default, all that fits. */
export interface ReadPointSetOptions extends LoadOptions {
  /** Keeps the first coordinates. */
  dimension?: number | undefined;
  /** Keeps the first columns of a net, and so its first b^columns points. Joe and Kuo's format defaults to 30, unless the file says. */
  columns?: number | undefined;
  /** Keeps the first rows of a net, which are the digits of its coordinates. Joe and Kuo's format defaults to 31. */
  rows?: number | undefined;
  /** The format, for a file whose layout does not tell. */
  format?: PointSetFormat | undefined;
}

const DEFAULT_SOBOL_COLUMNS = 30;

const NET_READERS = {
  ssj: (reader: NumberReader) => readSsjMatrices(reader, readSsjHeader(reader)),
  dnet: readDnet,
  latnet: readLatNet,
  'latnet-interlaced': readInterlacedLatNet,
};

function keep(name: string, wanted: number | undefined, most: number, min = 1): number {
  return wanted === undefined ? most : checkInteger(`${name} for this file`, wanted, min, most);
}

function netFrom(data: NetData, options: ReadPointSetOptions, title: string): DigitalNet {
  const { base } = data;
  const mostColumns = base === 2 ? MAX_BINARY_COLUMNS : digitsWithin(base, INFINITE);
  const columns = keep('columns', options.columns, Math.min(data.columns, mostColumns), 0);
  const rows = keep('rows', options.rows, data.rows);
  const shape = { base, columns, rows, digits: rows, dimension: keep('dimension', options.dimension, data.dimension) };
  if (base !== 2) return new DigitalNet(toDigitMatrices(data, shape), title);
  return new DigitalNetBase2(toBitMatrices(data, { ...shape, digits: Math.max(rows, WORD_BITS) }), title);
}

function sobolFrom(reader: NumberReader, options: ReadPointSetOptions, title: string): DigitalNet {
  const { numbers, columns: stated = DEFAULT_SOBOL_COLUMNS } = readSobolJk(reader);
  const columns = keep('columns', options.columns ?? Math.min(stated, MAX_BINARY_COLUMNS), MAX_BINARY_COLUMNS, 0);
  const rows = keep('rows', options.rows ?? Math.max(columns, WORD_BITS), MAX_BINARY_ROWS);
  const dimension = keep('dimension', options.dimension, numbers.length + 1);
  const shape = { base: 2, columns, rows, digits: Math.max(rows, WORD_BITS), dimension };
  return new DigitalNetBase2(sobolMatrices(shape, numbers.values()), title);
}

function latticeFrom(reader: NumberReader, { dimension, columns, rows }: ReadPointSetOptions): Rank1Lattice {
  const { numPoints, vector } = readLattice(reader);
  if (columns !== undefined || rows !== undefined) {
    throw fileError(reader.source.name, undefined, 'a lattice has no columns or rows to keep', 'BITWALK_UNSUPPORTED');
  }
  return new Rank1Lattice(numPoints, vector, keep('dimension', dimension, vector.length));
}

export function parsePointSet(source: SourceText, options: ReadPointSetOptions): DigitalNet | Rank1Lattice {
  const format = options.format === undefined ? detectFormat(source) : checkChoice('format', options.format, FORMATS);
  const reader = new NumberReader(source);
  const title = `Digital net from ${printable(source.name)}`;
  if (format === 'lattice') return latticeFrom(reader, options);
  if (format === 'soboljk') return sobolFrom(reader, options, title);
  return netFrom(NET_READERS[format](reader), options, title);
}

/**
 * Reads a net or a lattice from a file of SSJ, LDData, LatNet Builder, or Joe and Kuo, by path or URL.
 * A net in base 2 is a `DigitalNetBase2` that keeps up to 53 rows and 2³² points.
 */
export async function readPointSet(
  pathOrUrl: string | URL,
  options?: ReadPointSetOptions,
): Promise<DigitalNet | Rank1Lattice> {
  // A copy, since the caller may change the options while the file is loaded.
  const given = checkOptions(options, ['dimension', 'columns', 'rows', 'format', ...LOAD_OPTIONS]);
  const { dimension, columns, rows, format } = given;
  return parsePointSet(await readSource(pathOrUrl, given), { dimension, columns, rows, format });
}
