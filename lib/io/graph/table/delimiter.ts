// Tells what separates the fields of a table.
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import type { Head } from '../head.js';
import { referenceOf } from './column-names.js';
import { type Row, sampleRows, standsApart } from './sample.js';

const PUNCTUATION = ['\t', ',', ';', '|'];

interface Split {
  delimiter: string;
  rows: readonly Row[];
}

function split(head: Head, delimiter: string): Split {
  const all = sampleRows(head, delimiter).filter((row) => row.marking !== 'comment');
  // Rows of bare separators say nothing, whichever separator they are made of.
  const rows = all.filter((row) => row.marking === 'none' && row.cells.some((cell) => /[^,;|\s]/.test(cell)));
  return { delimiter, rows: rows.length > 0 ? rows : all };
}

const most = (rows: readonly Row[], test: (row: Row) => boolean): boolean => 2 * rows.filter(test).length > rows.length;

const isEvenlySplit = (rows: readonly Row[]): boolean =>
  rows.every(({ width }) => width > 1 && width === rows[0].width);

/** Whether blanks separate the nodes, although most rows also hold a mark. */
function blanksWin({ rows }: Split, { delimiter: mark, rows: marked }: Split): boolean {
  const isEven = isEvenlySplit(rows);
  // As in `1 2 0,5`.
  if ((isEven || mark !== '\t') && most(marked, ({ cells }) => /^("?)\d+\1\s+\1\d+\1(\s|$)/.test(cells[0])))
    return true;
  // Tabs and spaces mixed, or tabs doubled to line the columns up.
  if (mark === '\t') return isEven && marked.slice(standsApart(marked) ? 1 : 0).some(({ cells }) => !cells[1]);
  // As in `build fetch;configure`, below a header or beside `test build`.
  const isHeaded = rows[0]?.namesEnds || (rows[0]?.cells.some(referenceOf) && marked[0].width < 2);
  if (isEven && (isHeaded || marked.slice(1).some(({ width }) => width < 2))) return true;
  // As in `a b "x, y"` and `a b {'x': 1, 'y': 2}`, where the marks are in quotes or in a remark.
  const hidesMarks = ({ cells, quoted }: Row): boolean =>
    cells.length > 1 && cells.every((cell, at) => quoted & (1 << at) || !cell.includes(mark));
  if (rows.every(hidesMarks) && marked.every(({ cells }) => /(^|\s)(\{['"]|# |")/.test(cells[0]) || cells.length < 2))
    return true;
  if (!rows.every(({ cells }) => cells.length === 2)) return false;
  // As in the grid `0,0 0,1`, where only whole fields turn up again.
  const sources = new Set(rows.map(({ cells }) => cells[0]));
  const holdsMarks = rows.every(({ cells }) => cells.every((cell) => cell.slice(1, -1).includes(mark)));
  return holdsMarks && rows.some(({ cells }) => cells[0] !== cells[1] && sources.has(cells[1]));
}

/** Whether tabs only pad the fields or the lines of a file that another mark separates. */
function onlyPads({ delimiter, rows }: Split): boolean {
  return delimiter === '\t' && rows.every(({ cells }) => cells.length < 2 || /[,;|]$/.test(cells[0]));
}

/** Whether a mark that most rows lack separates all the same: it splits more of them than blanks alone do. */
const beatsBlanks = ({ rows }: Split): boolean =>
  rows.filter(({ width }) => width > 1).length >
  rows.filter(({ width, cells }) => width === 1 && /\s/.test(cells[0])).length;

function unsettled(rivals: readonly Split[]): Error {
  const marks = rivals.map(({ delimiter }) => describe(delimiter)).join(' or ');
  const cause = `the fields could be separated by ${marks}; say which with the delimiter option (--delimiter)`;
  return ambiguous(cause, rivals[0].rows[0].line);
}

/** Chooses among marks that each split most rows. */
function settle(rivals: readonly Split[]): Split {
  if (rivals.length === 1 || rivals[0].delimiter === '\t') return rivals[0];
  const isEven = ({ rows }: Split): boolean =>
    rows.slice(1).every((row) => row.width === rows[rows.length - 1].width) && rows[0].width > 1;
  const leavesNodesClean = ({ delimiter, rows }: Split): boolean => {
    const others = rivals.filter((rival) => rival.delimiter !== delimiter);
    return most(rows, ({ cells }) => others.every((other) => !`${cells[0]}${cells[1]}`.includes(other.delimiter)));
  };
  const breaksNoProse = ({ delimiter, rows }: Split): boolean =>
    delimiter !== ',' && most(rows, ({ cells }) => !/,(?! )/.test(cells.join(' ')));
  for (const test of [leavesNodesClean, isEven, breaksNoProse]) {
    const passing = rivals.filter(test);
    if (passing.length === 1) return passing[0];
  }
  throw unsettled(rivals);
}

/** The character between fields. A space stands for any run of spaces and tabs. `inCells` parts a cell's nodes. */
export function detectDelimiter(head: Head, inCells: string | undefined): string {
  const marks = PUNCTUATION.filter((mark) => head.text.includes(mark));
  if (marks.length === 0) return ' ';
  if (marks.length === 1 && sampleRows(head, marks[0])[0]?.namesEnds) return marks[0];
  const splits = marks.map((mark) => split(head, mark)).filter((one) => marks.length === 1 || !onlyPads(one));
  const headerLines = splits.map(({ rows }) => rows.find((row) => row.namesEnds)?.line ?? Infinity);
  const firstHeader = Math.min(...headerLines);
  if (firstHeader < Infinity) return splits[headerLines.indexOf(firstHeader)].delimiter;
  const rivals = splits.filter(({ rows }) => most(rows, (row) => row.width > 1));
  if (rivals.length === 0) return splits.find((one) => one.delimiter !== inCells && beatsBlanks(one))?.delimiter ?? ' ';
  const hasBlanks = head.text.includes(' ') || (head.text.includes('\t') && splits.length > 1);
  if (rivals.length === 1 && !hasBlanks && rivals[0].rows.every(({ cells }) => cells[1])) return rivals[0].delimiter;
  const blanks = split(head, ' ');
  // As in `build fetch;configure`.
  const isOnlyInCells = rivals.length === 1 && rivals[0].delimiter === inCells && inCells !== ',';
  if (isOnlyInCells && most(blanks.rows, (row) => row.width > 1)) return ' ';
  const winner = settle(rivals.filter(({ delimiter }) => rivals.length === 1 || delimiter !== inCells));
  if (blanksWin(blanks, winner)) return ' ';
  // A first line without the mark may be a title, or a row like the others between blanks.
  const { delimiter, rows } = winner;
  if (rows[0].width < 2 && delimiter !== '\t' && isEvenlySplit(blanks.rows) && !head.text.includes(`${delimiter} `))
    throw unsettled([winner, blanks]);
  return delimiter;
}

/** Excel names the separator in a first line of its own. */
export function statedDelimiter({ text }: Head): string | undefined {
  return /^"?sep=([\t !#-~])"?[ \t,;|]*[\r\n]/i.exec(text)?.[1];
}
