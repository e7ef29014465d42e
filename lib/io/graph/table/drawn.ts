// Tables that were drawn for people to read: by psql, mysql, sqlite or sqlcmd, or in Markdown.
import { counted, describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import { type Head, HEAD_BYTES } from '../head.js';
import { TextLineReader } from '../lines/text-line-reader.js';
import type { ReaderSetting } from '../reader.js';
import { mayBeNull } from './cell-words.js';
import { namesEnds } from './column-names.js';
import { RowTable } from './row-table.js';
import { isDecoration, rowOf } from './sample.js';

/** The rule under the header is looked for in this many lines, which leaves room for a query or a paragraph. */
const TOP_LINES = 60;
/** DOS programs end a file with it. */
const END_OF_FILE = '\x1a';
const BAR = /[|│┃║]/;
/** Such as `+----+----+`, `|:--|--:|` or `├────┼────┤`. */
const BARRED_RULE = /^(?=.*[+|\u2502\u250c-\u254b\u2551-\u256c])(?=.*[-=─━═])[-=+:|\s\u2500-\u257f]+$/;
/** Such as `--  ------`. */
const SPACED_RULE = /^(?=.*--) *-+( +-+)+\s*$/;
/** A cell and the bar after it. Quotes or a backslash may hide a bar. */
const BARRED_CELL = /(\s*"[^"]*(?:""[^"]*)*"\s*|[^|│┃║]*(?:(?<=\\)\|[^|│┃║]*)*)[|│┃║]/gy;
/** Markdown's code and bold, whose marks are no part of a label. Stars beside a slash are a glob's. */
const CODE = /(?<=^|[\s,])`([^`]+)`(?=$|[\s,])/g;
const BOLD = /^\*\*(?!\/)([^*]+)(?<!\/)\*\*$/;
/** sqlite wraps a cell past this width, and DuckDB at that of the terminal. */
const WRAPPED_WIDTH = 60;

/** How DuckDB, Spark and people show that they have left out rows, columns, or the end of a cell. */
const CUT_SHORT = /\(\d+ shown\)|^only showing top \d+ rows?$|^(\? rows|([·⋮…]|\.\.\.?)( ([·⋮…]|\.\.\.?))+$)/;
const CUT_CELL = /…\s*│|\.\.\.\|/;
/** DuckDB counts the rows inside the frame, in a cell as wide as the table. */
const FOOTER = /^\s*│[^│]*│\s*$/;

export interface Drawing {
  /** The line of the column names, or 0 if there are none. */
  headerLine: number;
  /** The first line that may hold a row. */
  firstLine: number;
  /** The line by which rows are cut: the header or first row if there are bars, and otherwise the rule. */
  model: string;
  /** Whether columns with no bars between them are padded to one width, so that a cell may hold spaces or nothing. */
  isPadded?: boolean;
  isMarkdown?: boolean;
}

/** How the table is drawn, if it is. */
export function findDrawing(head: Head): Drawing | undefined {
  if (!/-[-+: |]|[+:|]-|=[=+|]|\xe2[\x94\x95]/.test(head.text.slice(0, HEAD_BYTES))) return undefined;
  const lines = head.lines(TOP_LINES).flatMap((text, i) => (text.trim() ? [{ text, line: i + 1 }] : []));
  // Under a header of CSV, a line of dashes is inside a cell.
  if (namesEnds((lines[0]?.text ?? '').split(/[,\t]/))) return undefined;
  const isRow = (at: number): boolean => BAR.test(lines[at]?.text ?? '') && !BARRED_RULE.test(lines[at].text);
  const at = lines.findIndex(({ text }, i) =>
    BARRED_RULE.test(text) ? isRow(i - 1) || isRow(i + 1) : SPACED_RULE.test(text),
  );
  if (at < 0) return undefined;
  const firstLine = lines[at].line + 1;
  if (SPACED_RULE.test(lines[at].text)) {
    // Above any other line of dashes stands a title, or nothing.
    if (at === 0 || lines[at - 1].text.trim().split(/\s+/).length < lines[at].text.trim().split(/\s+/).length)
      return undefined;
    const isPadded = lines.slice(at - 1).some(({ text }) => text.includes('  '));
    return { headerLine: lines[at - 1].line, firstLine, model: lines[at].text, isPadded };
  }
  if (isRow(at - 1)) {
    // Below several rows, a line of dashes is a row itself.
    if (isRow(at - 2) && isRow(at - 3)) return undefined;
    const isMarkdown = /^[-:|\s]+$/.test(lines[at].text);
    return { headerLine: lines[at - 1].line, firstLine, model: lines[at - 1].text, isMarkdown };
  }
  // This rule is the top of a frame. DuckDB puts the columns' types between their names and the next rule.
  const { line, text: model } = lines[at + 1];
  const endsHeader = (i: number): boolean => i === at + 2 || isRow(i + 1) || /^\s*0 rows/.test(lines[i + 1]?.text);
  const rule = [at + 2, at + 3].find((i) => BARRED_RULE.test(lines[i]?.text ?? '') && endsHeader(i));
  return { headerLine: rule ? line : 0, firstLine: rule ? lines[rule].line + 1 : line, model };
}

export class DrawnTableReader extends TextLineReader {
  private readonly table: RowTable;
  private readonly hasBars: boolean;
  private readonly isFramed: boolean;
  private readonly width: number;
  /** The places, in a line as wide as the model, of the characters between its cells. */
  private readonly gaps: number[];
  /** Whether something other than a row has come since the last row. */
  private hasPaused = false;
  private linesBelow = 0;
  /** The cells that stood in quotes, of those that would otherwise be a null. */
  private readonly quotedCells = new Set<string>();
  /** The last few lines, as `r` for a row, `-` for a rule and a space for a blank one. */
  private recent = '';

  constructor(
    setting: ReaderSetting,
    private readonly drawing: Drawing,
  ) {
    super(setting);
    const { model } = drawing;
    this.table = new RowTable(setting, (label) => !this.quotedCells.has(label));
    this.hasBars = BAR.test(model);
    this.isFramed = BAR.test(model.trimStart()[0]);
    this.gaps = [...model.matchAll(this.hasBars ? /[|│┃║]/g : / (?=-)(?<=- *)/g)].map(({ index }) => index);
    this.width = this.hasBars ? this.splitAtBars(model).length : this.gaps.length + 1;
    if (this.width < 2) throw bad('this table has one column, or bars of a kind that is not known; save it as CSV');
  }

  finish(): void {
    const { sink } = this.setting;
    this.table.finish('a drawn table');
    if (this.linesBelow > 0) sink.note(`Left out ${counted(this.linesBelow, 'line')} of text below the table.`);
  }

  protected readLine(text: string): void {
    const { headerLine, firstLine } = this.drawing;
    if (this.line === headerLine) this.table.header = rowOf(this.cellsOf(text), this.line);
    if (this.line < firstLine) return;
    const words = text.replace(/[|│┃║\s]+/g, ' ').trim();
    if (CUT_SHORT.test(words) || CUT_CELL.test(text))
      throw bad(`the table was cut (${describe(words)}); print all of it, or save it as CSV`);
    if (text.replace(END_OF_FILE, '').trim() === '') {
      this.remember(' ');
    } else if (isDecoration(words) || FOOTER.test(text)) {
      this.hasPaused = true;
    } else if (BARRED_RULE.test(text) && /[-=─━═]{2}/.test(text)) {
      this.remember('-');
    } else if (this.hasBars ? !BAR.test(text) : this.hasPaused && !SPACED_RULE.test(text)) {
      this.hasPaused = true;
      this.linesBelow++;
    } else {
      this.readRow(text);
    }
  }

  /** After a blank line, another table starts with its frame, or with its header and a rule. */
  private remember(kind: ' ' | '-' | 'r'): void {
    if (kind !== ' ' || !this.recent.endsWith(' ')) this.recent = this.recent.slice(-3) + kind;
    if (this.entries > 0 && /( r|- ?)-$/.test(this.recent)) this.hasPaused = true;
  }

  private readRow(text: string): void {
    const cells = this.hasPaused || SPACED_RULE.test(text) ? undefined : this.cellsOf(text);
    const { header } = this.table;
    const repeatsHeader =
      header && !this.setting.options.header && cells?.every((cell, i) => cell === (header.cells[i] ?? ''));
    if (!cells || repeatsHeader) {
      throw bad('the table seems to have ended above, and another to start here; keep one table in a file');
    }
    this.table.add(cells);
    this.entries++;
    this.remember('r');
    // sqlite and DuckDB put a rule or a blank line between all rows once one is wrapped,
    // so two lines together are then one row.
    const mayBeWrapped = this.drawing.model.length > WRAPPED_WIDTH && !this.drawing.isMarkdown;
    if (mayBeWrapped && (this.hasBars ? /rr-r|r-rr/ : /rr r|r rr/).test(this.recent))
      throw bad(
        'long cells seem to be wrapped; save the table as CSV, or if lines only part groups of rows, remove them',
      );
  }

  private cellsOf(text: string): string[] {
    const { width } = this;
    const split = this.hasBars ? this.splitAtBars(text) : this.splitAtBlanks(text);
    const cut = this.hasBars && split.length === width ? undefined : this.cutAtGaps(text);
    // Where nothing but blanks marks the cells, their places come first: "Ann Lee" beside an empty cell is two words.
    const trustsPlaces = !this.hasBars && this.drawing.isPadded && !cut?.some((cell) => cell.trim().includes('  '));
    const ways = trustsPlaces ? [cut, split] : [split, cut];
    // Wide characters push a row out of line.
    const cells = ways.find((way) => way?.length === width) ?? (this.hasBars ? undefined : text.trim().split(/ {2,}/));
    if (cells?.length === width) return cells.map((cell) => this.unquoted(cell.trim()));
    // Markdown lets a row leave out its last cells.
    if (this.isFramed && split.length < width && BAR.test(text.trimEnd().slice(-1)))
      return split.map((cell) => this.unquoted(cell.trim()));
    throw bad(`expected ${width} cells, as at the top of the table, but found ${describe(text.trim())}`);
  }

  private unquoted(cell: string): string {
    if (!/["`*]/.test(cell)) return cell;
    const shown = this.drawing.isMarkdown ? cell.replace(BOLD, '$1').replace(CODE, '$1') : cell;
    const label = /^".*"$/.test(shown) ? shown.slice(1, -1).replaceAll('""', '"') : shown;
    if (label !== cell && mayBeNull(label)) this.quotedCells.add(label);
    return label;
  }

  private splitAtBars(text: string): string[] {
    const cells = [...`${text}|`.matchAll(BARRED_CELL)].map(([, cell]) => cell.replaceAll('\\|', '|'));
    if (this.isFramed && cells[0].trim() === '') cells.shift();
    if (this.isFramed && cells.at(-1)?.trim() === '') cells.pop();
    return cells;
  }

  private splitAtBlanks(text: string): string[] {
    return text.match(/"[^"]*(?:""[^"]*)*"(?!\S)|\S+/g) ?? [];
  }

  /** The cells of a row that lines up with the model. */
  private cutAtGaps(text: string): string[] | undefined {
    const { gaps, drawing } = this;
    const characters = /[\ud800-\udbff]/.test(text) ? [...text] : text;
    if (!gaps.every((at) => (characters[at] ?? ' ') === drawing.model[at])) return undefined;
    const cells = [-1, ...gaps].map((at, i) => [characters.slice(at + 1, gaps[i])].flat().join(''));
    return this.isFramed ? cells.slice(1, -1) : cells;
  }
}
