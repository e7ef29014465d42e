import { INFINITE } from '../../points/limits.js';
import { WORD_BITS } from '../../points/nets/bit-matrices.js';
import { MAX_DIGITS } from '../../points/nets/digit-matrices.js';
import { DigitalNetBase2 } from '../../points/nets/digital-net-base2.js';
import { DigitalNet } from '../../points/nets/digital-net.js';
import type { NetShape } from '../../points/nets/generator-matrices.js';
import { checkInteger, checkOptions } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';
import { listNetFiles, writeNetListing } from './listing.js';
import { type NetData, toBitMatrices, toDigitMatrices } from './net-data.js';
import { NumberReader } from './number-reader.js';
import { LOAD_OPTIONS, type LoadOptions, readSource, readSourceSync, SourceText } from './source.js';
import { readSsjHeader, readSsjMatrices, SSJ_COMMENT_MARKS } from './ssj-format.js';

/** The numbers after the file: `s1`, or `r1`, `w` and `s1`. */
type Sizes = (number | undefined)[];

/** Up to `most`, which 0 or less stands for. */
function keep(name: string, wanted: number, most: number): number {
  return Number.isInteger(wanted) && wanted <= 0 ? most : checkInteger(`${name} for this file`, wanted, 1, most);
}

function readNet(file: string | URL | SourceText, sizes: Sizes, binary: boolean): [NetData, NetShape, name: string] {
  if (sizes.length === 2 || sizes.length > 3) {
    throw failure('BITWALK_INVALID_TYPE', 'The arguments must be (file, s1) or (file, r1, w, s1)');
  }
  const source = file instanceof SourceText ? file : readSourceSync(file);
  const reader = new NumberReader(source, SSJ_COMMENT_MARKS);
  const header = readSsjHeader(reader, INFINITE);
  if ((header.base === 2) !== binary) {
    const cause = `the base is ${header.base}, so read it with ${binary ? 'DigitalNetFromFile' : 'DigitalNetBase2FromFile'}`;
    throw fileError(source.name, undefined, cause);
  }
  const [r1 = 0, w, s1 = 0] = sizes.length === 3 ? sizes : [0, undefined, sizes[0]];
  const rows = keep('r1', r1, header.rows);
  const digits = checkInteger('w', w ?? (binary ? WORD_BITS : rows), rows, binary ? WORD_BITS : MAX_DIGITS);
  const shape = { ...header, rows, digits, dimension: keep('s1', s1, header.dimension) };
  return [readSsjMatrices(reader, header), shape, printable(source.name)];
}

/** Reads the file that the arguments of `load` name, and gives it with the numbers among them. */
async function fetchArguments(file: string | URL, args: unknown[]): Promise<[SourceText, ...Sizes]> {
  const hasOptions = typeof args.at(-1) === 'object' || (args.length % 2 === 0 && args.at(-1) === undefined);
  const options = checkOptions(hasOptions ? (args.at(-1) as LoadOptions) : undefined, LOAD_OPTIONS);
  return [await readSource(file, options), ...((hasOptions ? args.slice(0, -1) : args) as Sizes)];
}

/** A digital net in a base above 2, from a file in SSJ's format: b, k, r, n and s, then r digits for each column. */
export class DigitalNetFromFile extends DigitalNet {
  /** The first `s1` matrices with all their rows, and as many digits. 0 or less stands for all matrices. */
  constructor(file: string | URL, s1?: number);
  /** The first `r1` rows of the first `s1` matrices, with `w` ≥ `r1` digits. 0 or less stands for the file's value. */
  constructor(file: string | URL, r1: number, w: number, s1: number);
  /** @internal */
  constructor(file: SourceText, ...sizes: Sizes);
  constructor(file: string | URL | SourceText, ...sizes: Sizes) {
    const [data, shape, name] = readNet(file, sizes, false);
    super(toDigitMatrices(data, shape), `DigitalNetFromFile ${name}`);
  }

  /** As the constructor, from a URL or a path, without blocking. */
  static load(file: string | URL, s1?: number, options?: LoadOptions): Promise<DigitalNetFromFile>;
  /** As the constructor, from a URL or a path, without blocking. */
  static load(
    file: string | URL,
    r1: number,
    w: number,
    s1: number,
    options?: LoadOptions,
  ): Promise<DigitalNetFromFile>;
  static async load(file: string | URL, ...args: unknown[]): Promise<DigitalNetFromFile> {
    return new this(...(await fetchArguments(file, args)));
  }

  /** A table of the net files in a folder, with their sizes. If it has none, the names of its entries. */
  static listDir(folder: string | URL): string {
    return listNetFiles(folder);
  }

  /** Writes the table of `listDir` to `file`, as an HTML page. */
  static listDirHTML(folder: string | URL, file: string | URL): void {
    writeNetListing(folder, file);
  }
}

/** A digital net in base 2, from a file in SSJ's format: 2, k, r, n and s, then a 31-bit integer for each column. */
export class DigitalNetBase2FromFile extends DigitalNetBase2 {
  /** The first `s1` matrices with all their rows, and 31 digits. 0 or less stands for all matrices. */
  constructor(file: string | URL, s1?: number);
  /** The first `r1` rows of the first `s1` matrices, with `r1` ≤ `w` ≤ 31. 0 or less stands for the file's value. */
  constructor(file: string | URL, r1: number, w: number, s1: number);
  /** @internal */
  constructor(file: SourceText, ...sizes: Sizes);
  constructor(file: string | URL | SourceText, ...sizes: Sizes) {
    const [data, shape, name] = readNet(file, sizes, true);
    super(toBitMatrices(data, shape), `DigitalNetBase2FromFile ${name}`);
  }

  /** As the constructor, from a URL or a path, without blocking. */
  static load(file: string | URL, s1?: number, options?: LoadOptions): Promise<DigitalNetBase2FromFile>;
  /** As the constructor, from a URL or a path, without blocking. */
  static load(
    file: string | URL,
    r1: number,
    w: number,
    s1: number,
    options?: LoadOptions,
  ): Promise<DigitalNetBase2FromFile>;
  static async load(file: string | URL, ...args: unknown[]): Promise<DigitalNetBase2FromFile> {
    return new this(...(await fetchArguments(file, args)));
  }

  /** A table of the net files in a folder, with their sizes. If it has none, the names of its entries. */
  static listDir(folder: string | URL): string {
    return listNetFiles(folder);
  }

  /** Writes the table of `listDir` to `file`, as an HTML page. */
  static listDirHTML(folder: string | URL, file: string | URL): void {
    writeNetListing(folder, file);
  }
}
