// What the first rows of a table show about its columns.
import { type ParseOptions } from '../options.js';
import { isAmount, isDate, isInteger, isNumeric, mayBeNull, splitCell, wholeId } from './cell-words.js';
import { namesMeasure, namesRowNumber } from './column-names.js';
import { type Row } from './sample.js';

/** Every pair of columns is compared, so only this many are. */
export const MOST_COMPARED_COLUMNS = 48;
/** Real exports repeat an id now and then. */
const NEARLY_ALL = 0.95;

export interface TableTop {
  options: ParseOptions;
  header: Row | undefined;
  /** The first rows of data that the `where` option keeps. */
  rows: readonly Row[];
}

/** The columns that hold a table's edges, counted from 0. */
export interface Ends {
  from: number;
  to: number[];
  kind?: number | undefined;
  /** The plain shape that settled them, or `parents` for a table of those. The whole table must bear it out. */
  shape?: 'pairs' | 'triples' | 'parents';
  /** What the parents are, if a column with a better name was passed over for holding the other sort of value. */
  parents?: 'numbers' | 'words' | undefined;
  /** The columns that were taken for weights. */
  weights?: number[];
}

export class Column {
  /** Empty if there is no header. */
  readonly name: string;
  #values: string[] | undefined;
  #distinct: Set<string> | undefined;

  constructor(
    private readonly top: TableTop,
    readonly position: number,
  ) {
    this.name = top.header?.cells[position] ?? '';
  }

  /** Without what may be a null. */
  get values(): string[] {
    const { rows, options } = this.top;
    return (this.#values ??= rows
      .map(({ cells }) => cells[this.position])
      .filter((cell) => !mayBeNull(cell) && !options.nulls?.includes(cell)));
  }

  get distinct(): Set<string> {
    return (this.#distinct ??= new Set(this.values.map(wholeId)));
  }

  /** Whether it has values, and all of them pass a test. */
  holds(test: (value: string) => boolean): boolean {
    return this.values.length > 0 && this.values.every(test);
  }

  /** How many of the other column's values are in this one too. Of a cell that lists nodes, one will do. */
  shared(other: Column): number {
    const isHere = (node: string): boolean => this.distinct.has(node);
    return [...other.distinct].filter((value) => {
      const mark = /[;|,]/.exec(value)?.[0];
      return isHere(value) || (mark !== undefined && splitCell(value, mark).some(isHere));
    }).length;
  }

  isUnique(): boolean {
    return this.distinct.size >= NEARLY_ALL * this.values.length;
  }

  countsRows(): boolean {
    return this.values.length > 1 && this.values.every((value, row) => Number(value) === Number(this.values[0]) + row);
  }

  /** Whether its name says that it holds a number or a date about each row, and its values agree. */
  isMeasure(): boolean {
    if (this.top.header && namesRowNumber(this.name) && this.holds(isInteger)) return true;
    return namesMeasure(this.name) && this.values.every((value) => isNumeric(value) || isDate(value));
  }

  /** Whether its name or its values say that it tells when, how much or whether, and so is unlikely to hold nodes. */
  isRemark(): boolean {
    return this.isMeasure() || this.holds(isAmount) || this.holds((value) => /^(true|false|yes|no)$/i.test(value));
  }
}

/** The table's columns. One that was not typed in a sheet's first column starts with empty ones, which are left out. */
export function columnsOf(top: TableTop): Column[] {
  const { header, rows } = top;
  const all = header ? [header] : rows;
  // The first row may be a root, whose last cell is empty or missing.
  const usual = (all.find(({ width }) => width > 1) ?? all.at(0))?.width;
  const end = all.reduce((most, { cells, width }) => (width === usual ? Math.max(most, cells.length) : most), 2);
  const columns: Column[] = [];
  for (let at = 0; at < end; at++) {
    const isMargin = columns.length === 0 && at + 2 < end && !header?.cells[at] && rows.length > (header ? 0 : 1);
    if (!isMargin || rows.some(({ cells }) => cells[at])) columns.push(new Column(top, at));
  }
  return columns;
}

export const between = (from: Column, to: Column): Ends => ({ from: from.position, to: [to.position] });
