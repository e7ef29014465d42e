// What the first rows of a table show about its columns, and the refusal of a table that nothing settles.
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import { type ParseOptions } from '../options.js';
import { isAmount, isDate, isInteger, isNumeric, isSyntax, mayBeNull, splitCell, wholeId } from './cell-words.js';
import { namesDescription, namesId, namesMeasure, namesRowNumber, plainName, typeColumnOf } from './column-names.js';
import { listCells, type Row } from './sample.js';

/** Every pair of columns is compared, so only this many are. */
export const MOST_COMPARED_COLUMNS = 48;
export const IF_LISTS = 'each row is a node and then its neighbours, give format: "adjacency" (--format adjacency)';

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

  countsRows(): boolean {
    return this.values.length > 1 && this.values.every((value, row) => Number(value) === Number(this.values[0]) + row);
  }

  /** Whether its name says that it holds a number or a date about each row, and its values agree. */
  isMeasure(): boolean {
    if (this.top.header && namesRowNumber(this.name) && this.holds(isInteger)) return true;
    return namesMeasure(this.name) && this.values.every((value) => isNumeric(value) || isDate(value));
  }
}

/** The table's columns. One that was not typed in a sheet's first column starts with empty ones, which are left out. */
export function columnsOf(top: TableTop): Column[] {
  const { header, rows } = top;
  const all = header ? [header] : rows;
  // The first row may be a root, whose last cell is empty.
  const end = all.reduce((most, { cells, width }) => (width === all[0].width ? Math.max(most, cells.length) : most), 2);
  const columns: Column[] = [];
  for (let at = 0; at < end; at++) {
    const isMargin = columns.length === 0 && at + 2 < end && !header?.cells[at] && rows.length > (header ? 0 : 1);
    if (!isMargin || rows.some(({ cells }) => cells[at])) columns.push(new Column(top, at));
  }
  return columns;
}

export const between = (from: Column, to: Column): Ends => ({ from: from.position, to: [to.position] });

/** The ends that the names and values point to, if any do. They only ever go into advice. */
function likeliestEnds(top: TableTop): Ends | null {
  const all = columnsOf(top).slice(0, MOST_COMPARED_COLUMNS);
  const columns = all.filter((column) => !column.isMeasure() && !column.holds(isAmount));
  const ids = columns.filter(({ name }) => namesId(name) && plainName(name) !== 'id');
  if (ids.length === 2) return between(ids[0], ids[1]);
  const [first, middle, last] = columns;
  if (columns.length === 3 && !middle.holds(isNumeric) && first.shared(middle) + last.shared(middle) === 0) {
    const kinds = middle.distinct.size;
    if (kinds < top.rows.length && (first.shared(last) || kinds <= Math.min(first.distinct.size, last.distinct.size)))
      return { ...between(first, last), kind: middle.position };
  }
  const [best] = columns
    .slice(0, 2)
    .flatMap((from, i) => columns.slice(i + 1).map((to) => ({ from, to, shared: from.shared(to) })))
    .sort((one, other) => other.shared - one.shared);
  if (best?.shared) return between(best.from, best.to);
  const rest = first?.countsRows() ? columns.slice(1) : columns;
  return rest.length === 2 && !namesDescription(rest[1].name) ? between(rest[0], rest[1]) : null;
}

/** Where each row starts with a word of its own, and no header says more: how many other columns hold such words too. */
function listEvidence(top: TableTop): number {
  const [first, ...others] = columnsOf(top).slice(0, MOST_COMPARED_COLUMNS);
  const holdsWords = (column: Column): boolean =>
    !column.holds((value) => isNumeric(value) || isDate(value) || isSyntax(value));
  const mayBeLists = !top.header && first.distinct.size === top.rows.length && others.every(holdsWords);
  return mayBeLists ? others.filter((column) => first.shared(column) > 0).length : 0;
}

/** Refuses a table with what was seen, and with the flags that most likely give its graph. `more` follows those. */
export function refusal(top: TableTop, cause: string, ends: Ends | null = likeliestEnds(top), more = ''): Error {
  const { header, rows, options } = top;
  const spell = (column: number): string =>
    /^[a-z][\w.]*$/i.test(header?.cells[column] ?? '') ? (header as Row).cells[column] : String(column + 1);
  const seen = `${header ? 'The columns are' : 'The first row is'} ${listCells((header ?? rows.at(0))?.cells ?? [])}`;
  const chosen = ends ? [ends.from, ...ends.to] : [];
  const typeColumn = chosen.map((column) => typeColumnOf(header?.cells ?? [], column)).find((column) => column >= 0);
  const flags = chosen.map((column, i) => `--${i === 0 ? 'from' : 'to'} ${spell(column)}`);
  if (ends?.kind !== undefined) flags.push(`--kind ${spell(ends.kind)} if these are triples`);
  let advice = 'Choose the ends with the from and to options (--from, --to)';
  // The flags alone would merge what must stay apart: a team and a folder of one name, or the roles of two tenants.
  if (typeColumn !== undefined)
    advice += `. If an id needs its type (${describe(header?.cells[typeColumn])}), first join the two in one column`;
  else if (options.where && !header && rows[0]?.cells.length > 3)
    advice += '. If another column divides the rows among separate graphs, keep one of those with where (--where)';
  else if (listEvidence(top) > 1) advice = `If ${IF_LISTS}`;
  else if (ends) advice += `, such as ${flags.join(' ')}${more}`;
  if (listEvidence(top) === 1) advice += '. Lists of neighbours need "adjacency" as the format option';
  return ambiguous(`${cause}. ${seen}. ${advice}`, (header ?? rows.at(0))?.line);
}
