// Edge lists and CSV files: one edge a row, between labels.
import type { BitwalkError } from '../../../support/errors.js';
import { counted, describe } from '../../../support/text.js';
import { fileError } from '../../file-error.js';
import { HASH, NINE, OPEN_PARENTHESIS, SPACE } from '../../text/characters.js';
import { LineReader } from '../lines/line-reader.js';
import { nullsOf, type ParseOptions } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { BATCH_FIELDS, FieldLabels } from './field-labels.js';
import { headerOrEdge } from './header.js';
import type { TableLayout } from './layout.js';
import { saysBothWays } from './plan.js';
import { IF_HEADER, IF_LISTS, RowWidths } from './row-widths.js';
import { isDecoration, isNumeric, listCells } from './sample.js';
import { TableEdges } from './table-edges.js';

/** With fewer rows, a first edge may match the counts by chance. */
const FEWEST_COUNTED_ROWS = 10;
/** So many of the rows that look like a root, but might be damage, are checked at the end. */
const MOST_DOUBTED_ROOTS = 1000;
const LABEL_OR_COMMENT =
  'this line could be a comment or an edge; the format option (--format) reads it as an edge with "csv" ' +
  'and as a comment with "edgelist"';

export class TableReader extends LineReader {
  private readonly options: ParseOptions;
  private readonly labels: FieldLabels;
  private readonly edges: TableEdges;
  private readonly widths: RowWidths;
  private readonly neededFields: number;
  /** For each queued row, whether its edge goes both ways. */
  private readonly bothWays = new Uint8Array(BATCH_FIELDS / 2);
  /** Whether the nodes are in the first two columns, and nothing else in a row of numbers matters. */
  private readonly mayHurry: boolean;
  /** The rows with both ends, and all the others that are no comments. */
  private rowCount = 0;
  private otherRows = 0;
  /** Rows that are roots only if their node turns up in the other column. */
  private readonly doubtedRoots: { node: number; row: number; error: BitwalkError }[] = [];
  /** Whether the second edge starts at an end of the first, as it does in a file that is in order of its nodes. */
  private secondRowFollows = false;
  private linesLikeMarkedEdges = 0;
  /** Whether a node of the first row has turned up again. */
  private firstRowRecurs = false;
  /** The name of the source column, unless rows that repeat the header are to be edges. */
  private readonly headerName: Buffer | undefined;
  private lineLikeMarkedEdge = 0;
  private hasMarkedTarget = false;

  constructor(
    setting: ReaderSetting,
    private readonly layout: TableLayout,
  ) {
    super(setting, layout.delimiter);
    const { options } = layout;
    this.options = options;
    this.edges = new TableEdges(setting, options);
    this.labels = new FieldLabels(this.records, this.sink.builder);
    this.widths = new RowWidths(this.records, layout);
    if (layout.isUndirected) this.bothWays.fill(1);
    this.neededFields = Math.max(layout.from, layout.to) + 1;
    const { header, from, to, type, delimiter } = layout;
    this.mayHurry = from === 0 && to === 1 && type < 0 && !layout.filter && !/[\d.]/.test(delimiter);
    this.headerName = header && !options.header ? Buffer.from(header.cells[from] ?? '') : undefined;
  }

  get entries(): number {
    return this.rowCount + this.otherRows;
  }

  protected readRecords(): void {
    const { records, labels, widths } = this;
    const { from, to, type, firstLine, filter } = this.layout;
    const { starts, ends } = records;
    while (records.next()) {
      if (records.line < firstLine || (records.marking !== 'none' && this.isComment())) continue;
      const isOdd = records.width !== widths.width || records.bytes[starts[0]] === OPEN_PARENTHESIS;
      if (isOdd && this.isDecoration()) continue;
      if (records.flaw !== undefined) throw records.error(records.flaw);
      if (filter && !filter.keeps(records)) {
        this.edges.unwantedRows++;
        this.otherRows++;
        continue;
      }
      if (records.filled < this.neededFields || starts[from] === ends[from] || starts[to] === ends[to]) {
        this.readRoot();
        continue;
      }
      if (records.width !== widths.width && records.filled !== widths.filled) widths.check(this.rowCount);
      if (this.headerName !== undefined) this.refuseSecondHeader(this.headerName);
      if (records.bytes[starts[to]] === HASH && !records.isQuoted(to)) this.hasMarkedTarget = true;
      if (type >= 0 && !this.layout.isUndirected)
        this.bothWays[labels.queued >> 1] = saysBothWays(records.text(type)) ? 1 : 0;
      labels.enqueue(from);
      labels.enqueue(to);
      this.rowCount++;
      if (labels.queued === BATCH_FIELDS) this.addQueuedEdges();
      if (this.mayHurry && records.bytes[records.position] <= NINE) this.readIdLines();
    }
    this.addQueuedEdges();
  }

  finish(): void {
    const { file } = this.records;
    const { header, guess, from, to } = this.layout;
    const { labels } = this.sink;
    if (guess === 'edge' && !this.firstRowRecurs)
      throw headerOrEdge(file, this.widths.firstRow.line, this.widths.firstRow.cells);
    if (guess === 'header' && header && [from, to].some((column) => labels.find(header.cells[column]) >= 0)) {
      throw headerOrEdge(file, header.line, header.cells);
    }
    if (this.hasMarkedTarget && this.lineLikeMarkedEdge > 0 && this.options.format === undefined) {
      throw fileError(file, this.lineLikeMarkedEdge, LABEL_OR_COMMENT, 'BITWALK_AMBIGUOUS_FILE');
    }
    if (!header && this.options.header === undefined && from + to === 1) this.refuseCountsAsEdge(labels.count);
    // A lone node in the last row may be all that is left of it.
    const isRoot = ({ node, row }: { node: number; row: number }): boolean =>
      row < this.entries && this.edges.isInBothColumns(node);
    const damaged = this.doubtedRoots.find((root) => !isRoot(root));
    if (damaged) throw damaged.error;
    this.edges.finish(this.formatName(), this.layout, this.layout.mayBeOurs);
    this.noteChoices();
  }

  private noteChoices(): void {
    if (this.widths.isRagged)
      this.sink.note(`Some rows have more fields than others, which are ignored. If ${IF_LISTS}.`);
    const { titles, assumesEdge } = this.layout;
    if (titles > 0) this.sink.note(`Left out ${counted(titles, 'line')} of text above the table.`);
    if (assumesEdge && !this.firstRowRecurs) {
      const cells = listCells(this.widths.firstRow.cells);
      this.sink.note(
        `The first row (${cells}) is read as an edge. If it names the columns, give header: true (--header).`,
      );
    }
    if (this.linesLikeMarkedEdges > 0 && this.options.format === undefined) {
      const lines = `${counted(this.linesLikeMarkedEdges, 'comment')} with the fields of an edge`;
      this.sink.note(`Left out ${lines}. With format "csv" such lines are edges.`);
    }
  }

  private readIdLines(): void {
    for (;;) {
      this.rowCount += this.labels.enqueueIdLines(this.widths.filled);
      if (this.labels.queued < BATCH_FIELDS) return;
      this.addQueuedEdges();
    }
  }

  private addQueuedEdges(): void {
    const rows = this.labels.queued >> 1;
    const nodes = this.labels.resolve();
    this.edges.addRows(nodes, rows, this.bothWays);
    // The ends of the first row are the nodes 0 and 1.
    const firstRow = rows - this.rowCount;
    for (let row = Math.max(0, firstRow + 1); row < rows && !this.firstRowRecurs; row++) {
      this.firstRowRecurs = nodes[2 * row] < 2 || nodes[2 * row + 1] < 2;
      if (row === firstRow + 1) this.secondRowFollows = nodes[2 * row] < 2;
    }
  }

  private formatName(): string {
    const { delimiter } = this.layout;
    if (delimiter === ' ') return 'an edge list';
    return delimiter === ',' ? 'CSV' : `CSV with ${describe(delimiter)} between fields`;
  }

  private isDecoration(): boolean {
    const { records, layout } = this;
    const isOurRow = layout.header ? records.filled === 2 : layout.options.format === 'edgelist';
    if (layout.mayBeOurs && isOurRow) return false;
    // No decoration has a number for its second field, which spares most rows the test.
    if (records.filled > 1 && records.wholeNumber(1) >= 0) return false;
    return isDecoration(records.texts(12).join(layout.delimiter));
  }

  /** Reads a row that lacks an end. Its other end is a node, such as the root of a tree, with no edge from this row. */
  private readRoot(): void {
    const { records, labels, edges } = this;
    const { header, from, to } = this.layout;
    const present = [from, to].find((column) => records.text(column) !== '');
    // An empty field says "none". A field that is not there at all may have been cut off, unless the caller knows better.
    const isShort = records.width < this.neededFields && !nullsOf(this.options)?.includes('');
    if (isShort && (!header || present === undefined)) throw this.missingNode();
    const mayBeTitle =
      !header && this.entries === 0 && this.options.header === undefined && !isNumeric(records.text(present ?? 0));
    const error = (isShort || mayBeTitle) && this.doubtedRoots.length < MOST_DOUBTED_ROOTS && this.missingNode();
    this.otherRows++;
    if (present === undefined) {
      edges.emptyRows++;
      return;
    }
    this.addQueuedEdges();
    labels.enqueue(present);
    const [node] = labels.resolve();
    edges.addRoot(node, present === from);
    if (error) this.doubtedRoots.push({ node, row: this.entries, error });
  }

  private isComment(): boolean {
    const { records } = this;
    if (records.filled < this.neededFields) return true;
    if (this.layout.marksComments) {
      if (records.marking === 'perhaps' && records.filled === (this.widths.filled < 0 ? 2 : this.widths.filled)) {
        this.lineLikeMarkedEdge ||= records.line;
        if (this.rowCount > 0) this.linesLikeMarkedEdges++;
        this.hasMarkedTarget ||= /^#\w/.test(records.text(this.layout.to));
      }
      return true;
    }
    if (records.marking === 'perhaps') return false;
    const width = this.layout.header?.width ?? this.widths.width;
    if (records.width !== width) return true;
    if (this.options.format === 'csv') return false;
    throw records.error(LABEL_OR_COMMENT, 'BITWALK_AMBIGUOUS_FILE');
  }

  private missingNode(): BitwalkError {
    const { records, layout } = this;
    const found = describe(records.texts(8).join(layout.delimiter));
    const ifRoot =
      records.width < this.neededFields ? `. If such a row is a node with no edge, give nulls: "" (--null '')` : '';
    if (records.width === 1) {
      const between = records.delimiter === SPACE ? 'spaces' : describe(layout.delimiter);
      return records.error(
        `expected two nodes separated by ${between}, but found only ${found}${ifRoot}; if ${IF_LISTS}`,
      );
    }
    const [end, column] = records.text(layout.from) === '' ? ['source', layout.from] : ['target', layout.to];
    const hint = this.rowCount === 0 && !layout.header ? `; ${IF_HEADER}` : '';
    return records.error(`the ${end} (column ${column + 1}) is missing or empty in ${found}${hint}${ifRoot}`);
  }

  /** Files that were joined end to end repeat their header. */
  private refuseSecondHeader(name: Buffer): void {
    const { records } = this;
    const { from, to, header } = this.layout;
    const start = records.starts[from];
    if (records.ends[from] - start !== name.length) return;
    for (let i = 0; i < name.length; i++) if (records.bytes[start + i] !== name[i]) return;
    if (records.text(to) !== header?.cells[to] || (records.isQuoted(from) && !records.isQuoted(to))) return;
    const cause = 'this row repeats the header; remove it, or read it as an edge with header: true (--header)';
    throw records.error(cause, 'BITWALK_AMBIGUOUS_FILE');
  }

  /** Some edge lists open with their numbers of nodes and edges. */
  private refuseCountsAsEdge(nodeCount: number): void {
    const { line, cells } = this.widths.firstRow;
    const [nodes, rows] = [Number(cells[0]), Number(cells.at(-1))];
    // Matrix Market that has lost its banner starts with the nodes twice.
    const fewest = cells.length === 3 && cells[0] === cells[1] ? 2 : FEWEST_COUNTED_ROWS;
    const fitsNodes = nodes >= nodeCount - 2 && nodes <= 2 * nodeCount;
    if (rows < fewest || rows !== this.rowCount - 1 || !fitsNodes) return;
    if (this.layout.mayBeOurs && this.secondRowFollows) return;
    const cause =
      `${describe(cells.join(' '))} could be an edge, or the numbers of nodes and edges; ` +
      'skip it with header: true (--header), or keep it with header: false (--no-header)';
    throw fileError(this.records.file, line, cause, 'BITWALK_AMBIGUOUS_FILE');
  }
}
