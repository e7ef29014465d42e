// Finds the row of column names, if there is one, and the first row of data.
import { describe } from '../../../support/text.js';
import { ambiguous, bad } from '../../text/fault.js';
import { namesAsked, type ParseOptions } from '../options.js';
import { isNumeric, isWeight, mayBeNull } from './cell-words.js';
import {
  findColumn,
  namedPairs,
  namesDescription,
  namesEnds,
  namesId,
  namesKind,
  namesMeasure,
  namesParent,
  referenceOf,
  soundsLikeColumn,
} from './column-names.js';
import { HEADER_ROWS } from './delimiter.js';
import { listCells, type Row, standsApart } from './sample.js';

/** What the top of a table holds. */
export interface Heading {
  header?: Row | undefined;
  /** Rows that start on an earlier line are titles, comments or the header. */
  firstLine: number;
  /**
   * A guess that the rest of the file has to bear out. `header`: its names must not turn up as nodes.
   * `numbers`: nor may any other word. `edge`: the first row looks like column names, so one of its nodes must turn up again.
   */
  guess?: 'header' | 'numbers' | 'edge' | undefined;
  /** Whether the first row is taken for an edge only because edge lists seldom have a header. */
  assumesEdge?: boolean;
}

export interface TableSample {
  /** The rows that are not comments. */
  rows: Row[];
  /** The comment just above them. */
  comment: Row | undefined;
  /** Edge lists seldom have a header, so there an unknown first row is taken for an edge. */
  isEdgeList: boolean;
}

/** The error for a row that could be either column names or an edge. */
export function headerOrEdge(line: number, cells: readonly string[]): Error {
  const cause =
    `${cells.slice(0, 2).map(describe).join(' and ')} could be column names or an edge; ` +
    'say which with header: true (--header) or header: false (--no-header)';
  return ambiguous(cause, line);
}

/** With this many rows of numbers, one row that has none is remarkable however it is spelt. */
const TELLING_ROWS = 10;
const NAME_SPELLING = /^(?!.*:\/\/)[\p{L}\p{M}\p{N}#%][\p{L}\p{M}\p{N} _.()#:?/-]*$/u;

const filledCells = (row: Row): string[] => row.cells.filter((cell) => cell !== '');
const endsOf = (row: Row): string[] => filledCells(row).slice(0, 2);
const below = (header: Row, guess?: Heading['guess']): Heading => ({ header, firstLine: header.line + 1, guess });

function recurs(cells: readonly string[], rows: readonly Row[]): boolean {
  return rows.some((row) => cells.some((cell) => row.cells.includes(cell)));
}

/** Labels such as `n1`, `x` or `app.js` are seldom column names when more of the same pattern follow. */
function matchesPattern(first: Row, rest: readonly Row[]): boolean {
  const patternOf = (cell = ''): string =>
    cell.replace(/\d+/g, '9').replace(/^\p{L}$/u, /\p{Lu}/u.test(cell) ? 'A' : 'a');
  const ends = endsOf(first);
  const extensionOf = (cell: string): string | undefined => /.\.(\p{L}+)$/u.exec(cell)?.[1];
  const extensions = new Set(rest.flatMap(endsOf).map(extensionOf));
  const areFileNames = ends.map(extensionOf).every((extension) => extension !== undefined && extensions.has(extension));
  const isLikeOthers = (cell: string, column: number): boolean =>
    /\d|^.$/u.test(cell) && rest.some((row) => patternOf(endsOf(row)[column]) === patternOf(cell));
  return areFileNames || ends.every(isLikeOthers);
}

/** The columns in which the row has a word above what is otherwise all numbers. */
function wordsOverNumbers(first: Row, rest: readonly Row[]): number[] {
  const isWordOverNumbers = (cell: string, column: number): boolean =>
    /\p{L}/u.test(cell) &&
    !/^(n\/?a|nan|null|none|inf)$/i.test(cell) &&
    rest.some((row) => isNumeric(row.cells[column])) &&
    rest.every(({ cells }) => isNumeric(cells[column]) || (column < 2 && mayBeNull(cells[column])));
  return endsOf(first).some(isNumeric)
    ? []
    : first.cells.flatMap((cell, column) => (isWordOverNumbers(cell, column) ? [column] : []));
}

/** Passes over titles: lone phrases, and lines of words above a table of numbers. */
function withoutTitles(rows: readonly Row[], headerPromised: boolean): Row[] {
  const isPhrase = (cell: string): boolean => {
    const words = cell.split(/\s+/);
    // Two words, of which one is a node, are an edge with the wrong separator.
    return /\p{L}/u.test(cell) && (words.length > 2 || (words.length === 2 && !recurs(words, rows)));
  };
  const isRoot = (row: Row): boolean =>
    recurs(
      row.cells.filter(Boolean),
      rows.filter((other) => endsOf(other).length > 1),
    );
  const isTitle = (row: Row): boolean =>
    filledCells(row).length === 1 && (headerPromised || (isPhrase(filledCells(row)[0]) && !isRoot(row)));
  const table = rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => !isTitle(row)),
    ),
  );
  const isNumbers = (row: Row): boolean => endsOf(row).every(isNumeric);
  const words = table.slice(0, Math.max(0, table.findIndex(isNumbers)));
  const numbers = table.slice(words.length);
  const standsAlone = (row: Row, i: number): boolean =>
    !endsOf(row).some(isWeight) &&
    !recurs(endsOf(row), words.slice(i + 1)) &&
    (i === words.length - 1 ||
      (namedPairs(row.cells).length === 0 && !row.cells.some(referenceOf) && !soundsLikeColumn(row.cells[0])));
  const areTitles =
    words.length > 1 && numbers.length > words.length && numbers.every(isNumbers) && words.every(standsAlone);
  return areTitles ? table.slice(words.length - 1) : table;
}

/** A header of known names, or of the names that were asked for, below any number of titles. */
function namedHeading({ rows, comment }: TableSample, options: ParseOptions): Heading | undefined {
  const asked = namesAsked(options);
  const isHeader = ({ cells }: Row): boolean =>
    asked.length > 0 ? asked.every((name) => findColumn(cells, name) >= 0) : namesEnds(cells);
  const at = rows.slice(0, HEADER_ROWS).findIndex(isHeader);
  if (at < 0) {
    const fits = comment && (rows.length === 0 || comment.cells.length === rows[0].cells.length);
    return fits && isHeader(comment) && !options.header ? below(comment) : undefined;
  }
  const [header, above] = [rows[at], rows.slice(0, at).filter((row) => filledCells(row).length > 1)];
  if (options.header || asked.length > 0) return below(header);
  // A title with a separator in it can pass for an edge, and an edge between nodes named like columns for a header.
  const isEdge = (row: Row): boolean =>
    row.width === header.width &&
    recurs(
      endsOf(row),
      rows.filter((other) => other !== row),
    );
  if (above.some(isEdge)) throw headerOrEdge(header.line, header.cells);
  return below(header, above.some((row) => row.width === header.width) ? 'header' : undefined);
}

/** Whether the row has the names that columns have, as `name,title,manager`, and they are not data too. */
function hasColumnNames({ cells, width }: Row, rest: readonly Row[], isEdgeList: boolean): boolean {
  if (isEdgeList && cells.length === 2 && !cells.some(soundsLikeColumn)) return false;
  if (/^(s p o|h r t)$/i.test(cells.join(' '))) return true;
  // A query that found nothing leaves only its header.
  if (rest.length === 0)
    return (
      (cells.length === 3 && namesKind(cells[1])) ||
      cells.some((cell) => namesParent(cell) && (cells.length > 2 || namesId(cell)))
    );
  const isName = (cell: string): boolean =>
    !/\d/.test(cell) &&
    [soundsLikeColumn, referenceOf, namesDescription, namesId, namesKind, namesMeasure].some((test) => test(cell));
  // `manager` may be a role in a list of people and roles, but `parent` and `manager_id` are not.
  const isSure = (cell: string): boolean => referenceOf(cell) !== undefined && /^[Pp]arent|[a-z][_ A-Z]/.test(cell);
  const areNames =
    cells.length > 2
      ? cells.filter(isName).length >= 2 || cells.some(namesKind)
      : cells.some(referenceOf) && cells.every(isName);
  const isData = (cell: string, column: number): boolean =>
    isNumeric(cell) || (cell !== '' && rest.some((row) => row.cells[column] === cell || endsOf(row).includes(cell)));
  return (areNames || cells.some(isSure)) && rest.some((row) => row.width === width) && !cells.some(isData);
}

/** Decides about a first row whose names, if that is what they are, prove nothing. */
function guessHeading(first: Row, rest: readonly Row[], isEdgeList: boolean): Heading {
  const ends = endsOf(first);
  const edge = { firstLine: first.line };
  // One word twice is a loop, unless it is a name such as `Person.id`.
  if (ends.length < 2 || (ends[0] === ends[1] && !(namesId(ends[0]) && wordsOverNumbers(first, rest).length > 0)))
    return edge;
  if (ends.every(isNumeric)) return edge;
  if (hasColumnNames(first, rest, isEdgeList)) return below(first, 'header');
  if (recurs(ends, rest)) return edge;
  const named = namedPairs(first.cells).length > 0;
  const spelledAsNames = ends.every((cell) => NAME_SPELLING.test(cell));
  const overNumbers = wordsOverNumbers(first, rest);
  if (overNumbers.length > 0) {
    if (!named && !spelledAsNames) return rest.length < TELLING_ROWS ? edge : { ...edge, guess: 'edge' };
    // One word among the numbers of one end may as well be a node.
    const isTelling =
      overNumbers.length > 1 || overNumbers[0] > 1 || ends.some((cell) => soundsLikeColumn(cell) || namesId(cell));
    if (!named && !(isTelling && rest.length > 1)) return { ...edge, guess: 'edge' };
    return below(first, !named && String(overNumbers) === '0,1' ? 'numbers' : 'header');
  }
  if (rest.length === 0) return edge;
  const patterned = matchesPattern(first, rest);
  if (named) {
    if (namedPairs(rest[0].cells).length > 0) return edge;
    return patterned ? { ...edge, guess: /\d/.test(ends[0]) ? undefined : 'edge' } : below(first, 'header');
  }
  if (patterned || !spelledAsNames) return edge;
  const looksLikeHeader = !ends.some(isNumeric) && (standsApart([first, ...rest]) || ends.every(soundsLikeColumn));
  return isEdgeList && !looksLikeHeader ? { ...edge, assumesEdge: !ends.some(isNumeric) } : { ...edge, guess: 'edge' };
}

/** A rule of dashes shows that the row above it is the header. */
function ruledHeading(rows: readonly Row[]): Heading | undefined {
  const at = rows.slice(0, HEADER_ROWS).findIndex((row) => !row.isRule && filledCells(row).length > 1);
  const rule = at < 0 ? undefined : rows.at(at + 1);
  // One unbroken line underlines a title.
  if (!rule?.isRule || (rule.cells.length === 1 && !rule.cells[0].includes('+'))) return undefined;
  return { header: rows[at], firstLine: rule.line + 1 };
}

export function findHeading(sample: TableSample, options: ParseOptions): Heading {
  const { rows } = sample;
  const asked = namesAsked(options);
  const named = options.header === false ? undefined : (ruledHeading(rows) ?? namedHeading(sample, options));
  if (named) return named;
  if (rows.length === 0) return { firstLine: 1 };
  const [first, ...rest] =
    options.header === false ? rows : withoutTitles(rows, options.header === true || asked.length > 0);
  if (asked.length > 0) {
    const missing = asked.find((name) => findColumn(first.cells, name) < 0);
    const cause =
      options.header === false
        ? 'with no header, columns must be given by their numbers'
        : `no column is named ${describe(missing)}; the first row holds ${listCells(first.cells)}`;
    throw bad(cause, first.line);
  }
  if (options.header !== undefined) return options.header ? below(first) : { firstLine: first.line };
  // A lone word above a header is a title too.
  if (filledCells(first).length === 1 && !isNumeric(filledCells(first)[0]) && rest.length > 1) {
    const lower = guessHeading(rest[0], rest.slice(1), sample.isEdgeList);
    if (lower.header) return lower;
    if (lower.guess) throw headerOrEdge(rest[0].line, rest[0].cells);
  }
  return guessHeading(first, rest, sample.isEdgeList);
}
