// Edge lists and CSV files: one edge a row, between labels.
import { counted, describe } from '../../../support/text.js';
import { unguardFormula } from '../../formula-guard.js';
import { APOSTROPHE, HASH, NINE, OPEN_PARENTHESIS, SPACE } from '../../text/characters.js';
import { ambiguous, bad, Fault } from '../../text/fault.js';
import { LineReader } from '../lines/line-reader.js';
import { namesAsked } from '../options.js';
import type { FormatReader, ReaderSetting } from '../reader.js';
import { NO_KIND } from '../sink.js';
import { isNumeric } from './cell-words.js';
import { DrawnTableReader, findDrawing } from './drawn.js';
import { BATCH_FIELDS, FieldLabels } from './field-labels.js';
import { checkFirstRow, IF_HEADER } from './first-row.js';
import { findLayout, type TableLayout } from './layout.js';
import { IF_LISTS } from './refusal.js';
import { isDecoration } from './sample.js';
import { BARE, BOTH_ENDS, SOURCE, TARGET } from './sides.js';
import { type RowView, saysBothWays, TableEdges } from './table-edges.js';

/** So many of the rows that look like a root, but might be damage, are checked at the end. */
const MOST_DOUBTED_ROOTS = 1000;
const TGF_OR_EDGES = 'the lines above "#" may declare nodes (--format tgf), or be edges (--format edgelist)';
const LABEL_OR_COMMENT =
  'this line could be a comment or an edge; the format option (--format) reads it as an edge with "csv" ' +
  'and as a comment with "edgelist"';

/** Whether all that follows the two nodes of a row is weights, and cannot be more nodes or the rest of a label. */
const hasOnlyWeights = (cells: readonly string[]): boolean =>
  cells.slice(2).every((cell) => cell === '' || isNumeric(cell)) &&
  (cells.length < 4 || !cells.every((cell) => /^\d+$/.test(cell)));

/** The reader of an edge list, of CSV, or of a table that was drawn with rules and bars. */
export async function openTable(setting: ReaderSetting): Promise<FormatReader> {
  const { head, options, pause } = setting;
  await pause();
  const mayBeDrawn = options.header !== false && [undefined, '|', ' '].includes(options.delimiter);
  const drawing = mayBeDrawn ? findDrawing(head) : undefined;
  return drawing ? new DrawnTableReader(setting, drawing) : new TableReader(setting, await findLayout(setting));
}

class TableReader extends LineReader implements RowView {
  private readonly options = this.setting.options;
  private readonly labels = new FieldLabels(this.records, this.sink.builder);
  private readonly edges: TableEdges;
  /** Whether the caller gave both ends by position. */
  private readonly takesAnyWidth: boolean;
  private readonly neededFields: number;
  /** For each queued row, twice its kind, plus 1 if its edge goes both ways. */
  private readonly queuedEdges: number[] = [];
  /** For each queued field, the type of its node, if the table gives types. */
  private readonly queuedTypes: number[] = [];
  /** The rows with both ends, and all the others that are no comments. */
  private rowCount = 0;
  private otherRows = 0;
  /** The first of the former, whose width the others should have, with or without the empty fields at its end. */
  private first = { line: 0, cells: [] as string[], width: -1 };
  /** Whether a table with no header was let through with rows of several widths. */
  private isRagged = false;
  /** Rows that are roots only if their node turns up in the other column. */
  private readonly doubtedRoots: { node: number; row: number; error: Fault }[] = [];
  /** The name of the source column, unless rows that repeat the header are to be edges. */
  private readonly headerName: Buffer | undefined;
  /** Comments such as `#a b`: how many there are among the rows, the line of the first, and whether `#a` may be a node. */
  private readonly marked = { count: 0, line: 0, isTarget: false };
  /** The line of a lone `#` below rows that each start with a node of their own, and how many those are. */
  private divide: { line: number; sources: number } | undefined;

  constructor(
    setting: ReaderSetting,
    private readonly layout: TableLayout,
  ) {
    super(setting, layout.delimiter);
    const { plan, header } = layout;
    this.edges = new TableEdges(setting, plan, layout.isUndirected);
    const { from, to } = this.options;
    this.takesAnyWidth = from !== undefined && to !== undefined && namesAsked({ from, to }).length === 0;
    this.neededFields = Math.max(plan.from, plan.to[0]) + 1;
    this.headerName = header && !this.options.header ? Buffer.from(header.cells[plan.from] ?? '') : undefined;
  }

  get entries(): number {
    return this.rowCount + this.otherRows;
  }

  text(column: number): string {
    const text = this.records.text(column);
    return this.records.delimiter === SPACE ? text : unguardFormula(text);
  }

  nodes(column: number, side: number): number[] {
    if (!this.isFilled(column)) return [];
    const bits = this.records.isQuoted(column) ? side : side | BARE;
    this.labels.enqueue(column);
    return [this.edges.sides.mark(this.labels.resolve()[0], bits)];
  }

  protected readRecords(): void {
    const { records, labels, layout } = this;
    const { from, kind, direction, filter, weights = [], types, name } = layout.plan;
    const [to, ...moreTargets] = layout.plan.to;
    const { starts, ends } = records;
    const isPlain = moreTargets.length === 0 && name < 0;
    const hasTypes = this.edges.types !== undefined;
    const hasRemarks = kind !== undefined || direction >= 0;
    // The nodes are in the first two columns, and nothing else in a row of numbers matters.
    const mayHurry =
      isPlain && from === 0 && to === 1 && !hasRemarks && !hasTypes && !filter && !/[\d.]/.test(layout.delimiter);
    while (records.next()) {
      if (records.line < layout.firstLine || (records.marking !== 'none' && this.isComment())) continue;
      const isOdd = records.width !== this.first.width || records.bytes[starts[0]] === OPEN_PARENTHESIS;
      if (isOdd && this.isDecoration()) continue;
      if (records.flaw !== undefined) throw bad(records.flaw);
      if (filter && !filter.keeps(records)) {
        this.otherRows++;
        continue;
      }
      if (records.filled < this.neededFields || starts[from] === ends[from] || starts[to] === ends[to]) {
        this.readRoot();
        continue;
      }
      if (records.width !== this.first.width && records.filled !== this.first.cells.length) this.checkWidth();
      if (this.headerName !== undefined) this.refuseSecondHeader(this.headerName);
      if (records.bytes[starts[to]] === HASH && !records.isQuoted(to)) this.marked.isTarget = true;
      this.rowCount++;
      if (!isPlain) {
        this.edges.addRow(this);
        continue;
      }
      for (let i = 0; i < weights.length; i++)
        if (!records.isPlainNumber(weights[i])) this.edges.checkWeight(records.text(weights[i]));
      if (hasRemarks) {
        const bothWays = direction >= 0 && saysBothWays(records.text(direction));
        this.queuedEdges[labels.queued >> 1] =
          2 * (kind === undefined ? NO_KIND : this.kindAt(kind)) + (bothWays ? 1 : 0);
      }
      for (let end = 0; hasTypes && end < 2; end++) this.queuedTypes[labels.queued + end] = this.typeAt(types[end]);
      labels.enqueue(from);
      labels.enqueue(to);
      if (labels.queued === BATCH_FIELDS) this.addQueuedEdges();
      if (mayHurry && records.bytes[records.position] <= NINE) this.readIdLines();
    }
    this.addQueuedEdges();
  }

  finish(): void {
    const { layout, sink, marked, divide, options, first, isRagged } = this;
    const { delimiter } = layout;
    if (marked.isTarget && marked.line > 0 && options.format === undefined)
      throw ambiguous(LABEL_OR_COMMENT, marked.line);
    if (divide && divide.sources === this.edges.sides.count(SOURCE) && options.format === undefined)
      throw ambiguous(TGF_OR_EDGES, divide.line);
    // A lone node in the last row may be all that is left of it.
    const isRoot = (node: number): boolean => (this.edges.sides.bits[node] & BOTH_ENDS) === BOTH_ENDS;
    const damaged = this.doubtedRoots.find(({ node, row }) => row >= this.entries || !isRoot(node));
    if (damaged) throw damaged.error;
    const needsWords = this.labels.hasNames && (!layout.header || layout.guess === 'numbers');
    const words = needsWords ? this.edges.sides.words(3, BOTH_ENDS, isNumeric) : [];
    const doubt = checkFirstRow(this.setting, layout, { count: this.rowCount, first, isRagged }, words);
    this.edges.finish(
      delimiter === ' ' ? 'an edge list' : delimiter === ',' ? 'CSV' : `CSV with ${describe(delimiter)} between fields`,
    );
    if (doubt) throw doubt;
    if (isRagged) sink.note(`Some rows have more fields than others, which are ignored. If ${IF_LISTS}.`);
    if (marked.count > 0 && options.format === undefined)
      sink.note(`Left out ${counted(marked.count, 'comment')} with the fields of an edge, which format "csv" reads.`);
  }

  /** A row of another width is the only sign of a label that was split, or of a list of neighbours. */
  private checkWidth(): void {
    const { records, rowCount } = this;
    const { header, plan } = this.layout;
    if (rowCount === 0)
      this.first = {
        line: records.line,
        cells: records.texts(),
        width: Math.min(records.width, header?.width ?? Infinity),
      };
    this.isRagged ||= !header && rowCount > 0;
    const other = header && records.filled > header.width ? header : this.first;
    // Among blanks an empty field leaves no trace, so a short row is as suspect as a long one.
    const mayDiffer = (): boolean =>
      rowCount === 0 ||
      (header !== undefined && records.delimiter !== SPACE) ||
      (plan.from + plan.to[0] === 1 && hasOnlyWeights(records.texts()) && hasOnlyWeights(other.cells));
    if (this.takesAnyWidth || (other !== header && mayDiffer())) return;
    const cause =
      `this row has ${records.filled} fields, but line ${other.line} has ${other.cells.length}. ` +
      'Quote labels that hold the separator, or to ignore the other fields, give from and to (--from, --to) as column numbers';
    throw ambiguous(header ? cause : `${cause}; if ${IF_LISTS}${rowCount === 1 ? `; ${IF_HEADER}` : ''}`);
  }

  private isFilled(column: number): boolean {
    const { starts, ends, filled } = this.records;
    return column < filled && starts[column] < ends[column];
  }

  private kindAt(column: number): number {
    const { records, sink } = this;
    const isBare =
      this.isFilled(column) && !records.isQuoted(column) && records.bytes[records.starts[column]] !== APOSTROPHE;
    return isBare
      ? sink.kindOfBytes(records.bytes, records.starts[column], records.ends[column])
      : sink.kind(this.text(column));
  }

  private typeAt(column: number): number {
    const { bytes, starts, ends } = this.records;
    const { types } = this.edges;
    return types && column >= 0 && this.isFilled(column)
      ? types.texts.addBytes(bytes, starts[column], ends[column])
      : -1;
  }

  private readIdLines(): void {
    for (;;) {
      this.rowCount += this.labels.enqueueIdLines(this.first.cells.length);
      if (this.labels.queued < BATCH_FIELDS) return;
      this.addQueuedEdges();
    }
  }

  private addQueuedEdges(): void {
    const { labels, sink, edges, queuedEdges } = this;
    const rows = labels.queued >> 1;
    const nodes = labels.resolve();
    const sides = edges.sides.makeRoom(sink.builder.count);
    const { bare } = labels;
    const { isUndirected } = this.layout;
    // Marking the nodes in a loop of its own overlaps its cache misses.
    for (let field = 0; field < 2 * rows; field += 2) {
      sides[nodes[field]] |= SOURCE | bare[field];
      sides[nodes[field + 1]] |= TARGET | bare[field + 1];
    }
    for (let field = 0; field < 2 * rows && this.queuedTypes.length > 0; field++)
      edges.setType(nodes[field], this.queuedTypes[field]);
    edges.edgeRows += rows;
    for (let row = 0; row < rows; row++) {
      const remarks = queuedEdges.length === 0 ? 2 * NO_KIND : queuedEdges[row];
      const bothWays = isUndirected || (remarks & 1) === 1;
      if (bothWays) edges.hasUndirectedRows = true;
      sink.edge(nodes[2 * row], nodes[2 * row + 1], bothWays, remarks >> 1);
    }
  }

  private isDecoration(): boolean {
    const { records } = this;
    const isPhrase = records.delimiter === SPACE && this.options.format !== 'edgelist' && records.wholeNumber(1) < 0;
    return (
      (records.filled < 2 || isPhrase) &&
      !records.isQuoted(0) &&
      isDecoration(records.texts(12).join(this.layout.delimiter))
    );
  }

  /** Reads a row that lacks an end. */
  private readRoot(): void {
    const { records, options } = this;
    const { header, plan } = this.layout;
    const present = this.isFilled(plan.from) ? plan.from : this.isFilled(plan.to[0]) ? plan.to[0] : undefined;
    // An empty field says "none". A field that is not there at all may have been cut off, unless the caller knows better.
    const expectsRoots = options.nulls?.includes('');
    const isShort = records.width < this.neededFields && !expectsRoots;
    if (isShort && (!header || present === undefined)) throw this.missingNode();
    const isUnsettled = !header && options.header === undefined && !expectsRoots;
    const mayBeTitle = isUnsettled && this.entries === 0 && !isNumeric(records.text(present ?? 0));
    const mayBeSum = present === 0 && records.filled > 2 && /^(grand )?totals?:?$/i.test(records.text(0));
    const isDoubted =
      (isShort || mayBeTitle || mayBeSum) && present !== undefined && this.doubtedRoots.length < MOST_DOUBTED_ROOTS;
    const error = isDoubted && this.missingNode();
    this.otherRows++;
    this.addQueuedEdges();
    const node = this.edges.addRow(this);
    if (error) this.doubtedRoots.push({ node, row: this.entries, error });
  }

  private isComment(): boolean {
    const { records, marked, layout } = this;
    if (records.width === 1 && this.rowCount > 1 && !layout.header) this.noteDivide();
    if (records.filled < this.neededFields) return true;
    if (layout.marksComments) {
      if (records.marking === 'perhaps' && records.filled === (this.first.cells.length || 2)) {
        marked.line ||= records.line;
        if (this.rowCount > 0) marked.count++;
        marked.isTarget ||= /^#\w/.test(records.text(layout.plan.to[0]));
      }
      return true;
    }
    if (records.marking === 'perhaps') return false;
    if (records.width !== (layout.header?.width ?? this.first.width)) return true;
    if (this.options.format === 'csv') return false;
    throw ambiguous(LABEL_OR_COMMENT);
  }

  /** The `#` of TGF may be too far down for the head to show. */
  private noteDivide(): void {
    const { records } = this;
    if (records.text(0) !== '#' || records.delimiter !== SPACE || this.divide?.sources === -1) return;
    this.addQueuedEdges();
    const mayBeTgf = !this.divide && this.edges.sides.count(SOURCE) === this.rowCount;
    this.divide = { line: records.line, sources: mayBeTgf ? this.rowCount : -1 };
  }

  private missingNode(): Fault {
    const { header, plan, delimiter } = this.layout;
    const { line, width } = this.records;
    const found = describe(this.records.texts(8).join(delimiter));
    const [end, column] = this.isFilled(plan.from) ? ['target', plan.to[0]] : ['source', plan.from];
    const isTriple = plan.shape === 'triples';
    // Kinds repeat, where the first neighbours in lists seldom do.
    const middles = plan.top.rows.flatMap(({ cells }) => cells.slice(1, 2));
    const hasKinds = isTriple && 2 * new Set(middles).size <= middles.length;
    const ifLone = `if such a row is a node with no edge, give nulls: "" (--null '')`;
    // Under a lone word, the header option would take the next row for the header.
    const isLoneWord = this.entries === 0 && this.records.filled === 1 && !isNumeric(this.records.text(0));
    const parts = [
      width === 1
        ? `expected two nodes separated by ${delimiter === ' ' ? 'spaces' : describe(delimiter)}, but found only ${found}`
        : `the ${end} (column ${column + 1}) is missing or empty in ${found}`,
      width < this.neededFields && (hasKinds ? `${ifLone} with --from 1 --to 3 --kind 2` : !isTriple && ifLone),
      !header && (width === 1 || isTriple) && !hasKinds && `if ${IF_LISTS}`,
      !header && (this.rowCount === 0 || isTriple) && (isLoneWord ? 'if it is a title, remove it' : IF_HEADER),
    ];
    return (isTriple ? ambiguous : bad)(parts.filter(Boolean).join('; '), line);
  }

  /** Files that were joined end to end repeat their header. Few rows get past the test of a length and one byte. */
  private refuseSecondHeader(name: Buffer): void {
    const { records } = this;
    const { from, to } = this.layout.plan;
    const end = records.ends[from];
    if (end - records.starts[from] !== name.length || records.bytes[end - 1] !== name[name.length - 1]) return;
    const isSame = [from, to[0]].every((column) => records.text(column) === this.layout.header?.cells[column]);
    if (isSame && (records.isQuoted(to[0]) || !records.isQuoted(from)))
      throw ambiguous('this row repeats the header; remove it, or read it as an edge with header: true (--header)');
  }
}
