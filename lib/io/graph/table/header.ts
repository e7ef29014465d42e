// Finds the row of column names, if there is one, and the first row of data.
import { describe } from '../../../support/text.js';
import { ambiguous, bad } from '../../text/fault.js';
import { namesAsked, type ParseOptions } from '../options.js';
import { isNumeric, isWeight, mayBeNull } from './cell-words.js';
import {
  findColumn,
  initialsOf,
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
import { HEADER_ROWS, listCells, type Row, standsApart } from './sample.js';

/** What the top of a table holds. */
export interface Heading {
  header?: Row | undefined;
  /** Rows that start on an earlier line are titles, comments or the header. */
  firstLine: number;
  /**
   * A guess that the rest of the file has to bear out. `header`: its names must not turn up as nodes.
   * `numbers`: nor may any other word. `edge`: the first row looks like column names, so one of its nodes must turn up again.
   * `no header`: it is an edge only because edge lists seldom have a header, which is noted unless one does.
   */
  guess?: 'header' | 'numbers' | 'edge' | 'no header' | undefined;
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

/** What `n1` has in common with `n2`, `x` with `y`, and `app.js` with `net.js`. Column names have nothing with nodes. */
const patternOf = (cell: string): string =>
  cell
    .replace(/\d+/g, '9')
    .replace(/^\p{Lu}$/u, 'A')
    .replace(/^\p{Ll}$/u, 'a')
    .replace(/^.+(?=\.\p{L}+$)/u, '*');

/** The columns in which the row has a word above what is otherwise all numbers. */
function wordsOverNumbers(first: Row, rest: readonly Row[]): number[] {
  const isWordOverNumbers = (cell: string, column: number): boolean =>
    /\p{L}/u.test(cell) &&
    !isWeight(cell) &&
    rest.some((row) => isNumeric(row.cells[column])) &&
    rest.every(({ cells }) => isNumeric(cells[column]) || (column < 2 && mayBeNull(cells[column])));
  return first.cells.flatMap((cell, column) => (isWordOverNumbers(cell, column) ? [column] : []));
}

/** Passes over titles: lone phrases, and lines of words above a table of numbers. */
function withoutTitles(rows: readonly Row[], headerPromised: boolean): Row[] {
  const isTitle = (row: Row): boolean => {
    const [cell, other] = filledCells(row);
    if (other !== undefined || headerPromised) return other === undefined && !isNumeric(cell);
    const [words, edges] = [cell.split(/\s+/), rows.filter((one) => filledCells(one).length > 1)];
    // Two words, of which one is a node, are an edge with the wrong separator. A phrase that is a node is a root.
    const isPhrase = /\p{L}/u.test(cell) && (words.length > 2 || (words.length === 2 && !recurs(words, rows)));
    return isPhrase && !recurs([cell], edges);
  };
  const start = rows.findIndex((row) => !isTitle(row));
  const table = rows.slice(Math.max(0, start));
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
function namedHeading(rows: readonly Row[], comment: Row | undefined, options: ParseOptions): Heading | undefined {
  const asked = namesAsked(options);
  const hasAsked = ({ cells }: Row): boolean => asked.every((name) => findColumn(cells, name) >= 0);
  const at = rows.slice(0, HEADER_ROWS).findIndex((row) => (asked.length > 0 ? hasAsked(row) : row.namesEnds));
  if (at < 0) {
    const fits = comment && !options.header && (rows.length === 0 || comment.cells.length === rows[0].cells.length);
    return fits && (asked.length > 0 ? hasAsked(comment) : namesEnds(comment.cells)) ? below(comment) : undefined;
  }
  const [header, above] = [rows[at], rows.slice(0, at).filter((row) => filledCells(row).length > 1)];
  if (options.header || asked.length > 0 || at === 0) return below(header);
  // A title with a separator in it can pass for an edge, and an edge between nodes named like columns for a header.
  const othersOf = (row: Row): Row[] => rows.filter((other) => other !== row);
  const alike = above.filter(({ width }) => width === header.width);
  if (alike.some((row) => recurs(endsOf(row), othersOf(row)))) throw headerOrEdge(header.line, header.cells);
  return below(header, alike.length > 0 ? 'header' : undefined);
}

/** Whether the row has the names that columns have, as `name,title,manager`, and they are not data too. */
function hasColumnNames({ cells, width }: Row, rest: readonly Row[], isEdgeList: boolean): boolean {
  if (isEdgeList && cells.length === 2 && !cells.some(soundsLikeColumn)) return false;
  if (initialsOf(cells)) return true;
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
  const doubtful: Heading = { firstLine: first.line, guess: 'edge' };
  if (ends.length < 2) return edge;
  // A data frame with no names for its columns numbers them.
  const countsColumns = filledCells(first).every((cell, column) => cell === String(column));
  // With its index, the header shows by its empty corner, and edges differ from a matrix in being long and narrow.
  // As names, the numbers would be mistaken for positions.
  if (countsColumns && !first.cells[0] && rest[0]?.cells[0] && first.width <= Math.min(4, rest.length))
    return below({ ...first, cells: first.cells.map((cell, column) => cell && `column${column}`) });
  if (ends.every(isNumeric))
    return countsColumns && rest[0] && !rest.some((row) => endsOf(row).some(isNumeric)) ? doubtful : edge;
  const overNumbers = ends.some(isNumeric) ? [] : wordsOverNumbers(first, rest);
  // One word twice is a loop, unless it is a name such as `Person.id`.
  if (ends[0] === ends[1] && !(namesId(ends[0]) && overNumbers.length > 0)) return edge;
  if (hasColumnNames(first, rest, isEdgeList)) return below(first, 'header');
  if (rest.length === 0 || recurs(ends, rest)) return edge;
  const named = namedPairs(first.cells).length > 0;
  const spelledAsNames = ends.every((cell) => NAME_SPELLING.test(cell));
  if (overNumbers.length > 0) {
    if (named) return below(first, 'header');
    if (!spelledAsNames) return rest.length < TELLING_ROWS ? edge : doubtful;
    // One word among the numbers of one end may as well be a node.
    const isTelling =
      overNumbers.length > 1 || overNumbers[0] > 1 || ends.some((cell) => soundsLikeColumn(cell) || namesId(cell));
    return isTelling && rest.length > 1 ? below(first, String(overNumbers) === '0,1' ? 'numbers' : 'header') : doubtful;
  }
  const isLikeOthers = (cell: string, end: number): boolean =>
    rest.some((row) =>
      endsOf(row).some((other, at) => (at === end || cell.includes('.')) && patternOf(other) === patternOf(cell)),
    );
  if (ends.every(isLikeOthers)) return named && !/\d/.test(ends[0]) ? doubtful : edge;
  if (named) return namedPairs(rest[0].cells).length > 0 ? edge : below(first, 'header');
  if (!spelledAsNames) return edge;
  if (ends.some(isNumeric)) return isEdgeList ? edge : doubtful;
  const isAddress = (cell: string): boolean => /[@/:]/.test(cell);
  const others = rest.flatMap(endsOf);
  const standsOut =
    (ends.every(soundsLikeColumn) && !others.every((cell) => soundsLikeColumn(cell) && namesId(cell))) ||
    (rest.length >= TELLING_ROWS && !ends.some(isAddress) && others.every(isAddress));
  const looksLikeHeader = !isEdgeList || standsApart([first, ...rest]) || standsOut;
  return looksLikeHeader ? doubtful : { ...edge, guess: 'no header' };
}

/** A rule of dashes shows that the row above it is the header. */
function ruledHeading(rows: readonly Row[]): Heading | undefined {
  const at = rows.findIndex((row) => !row.isRule && filledCells(row).length > 1);
  const rule = at < 0 || at >= HEADER_ROWS ? undefined : rows.at(at + 1);
  // One unbroken line underlines a title.
  if (!rule?.isRule || (rule.cells.length === 1 && !rule.cells[0].includes('+'))) return undefined;
  return { header: rows[at], firstLine: rule.line + 1 };
}

/** The `comment` is the one just above the `rows`. An edge list seldom has a header, so its first row is seldom doubted. */
export function findHeading(
  rows: readonly Row[],
  comment: Row | undefined,
  isEdgeList: boolean,
  options: ParseOptions,
): Heading {
  const asked = namesAsked(options);
  const named = options.header === false ? undefined : (ruledHeading(rows) ?? namedHeading(rows, comment, options));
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
  // A line of counts names no columns, and need not be as wide as the rows.
  if (options.header && first.cells.every(isNumeric) && first.cells.length !== rest[0]?.cells.length) {
    const header = rest.length > 1 ? guessHeading(rest[0], rest.slice(1), isEdgeList).header : undefined;
    return header ? below(header) : { firstLine: first.line + 1 };
  }
  if (options.header !== undefined) return options.header ? below(first) : { firstLine: first.line };
  // A lone word above a header is a title too.
  if (filledCells(first).length === 1 && !isNumeric(filledCells(first)[0]) && rest.length > 1) {
    const lower = guessHeading(rest[0], rest.slice(1), isEdgeList);
    if (lower.header) return lower;
    if (lower.guess) throw headerOrEdge(rest[0].line, rest[0].cells);
  }
  return guessHeading(first, rest, isEdgeList);
}
