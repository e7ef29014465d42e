// Lists of neighbours: on each line a node, and then the nodes that it has edges to.
import type { Labels } from '../../../graph/labels/labels.js';
import { describe } from '../../../support/text.js';
import { ambiguous, bad } from '../../text/fault.js';
import type { Head } from '../head.js';
import { LineReader } from '../lines/line-reader.js';
import { MAX_COLUMNS } from '../lines/records.js';
import { TextLineReader } from '../lines/text-line-reader.js';
import type { ParseOptions } from '../options.js';
import type { FormatReader, ReaderSetting } from '../reader.js';
import { CellMeanings } from '../table/cell-meanings.js';
import { detectDelimiter } from '../table/delimiter.js';
import { refuseSyntax } from '../table/layout.js';
import { sampleRows } from '../table/sample.js';
import { BARE, Sides, SOURCE, TARGET } from '../table/sides.js';

const SAMPLED_LINES = 1000;
/** What ends the first node in `app: web tls` and `app -> web, tls`. */
const MARK = /:(?=\s|$)|\s->(?=\s|$)/;
const COMMENT = /^\s*([#%]|\/\/\s|$)/;
/** The names of commits, as git abbreviates them or in full. */
const HASH = /^[0-9a-f]{7,64}$/;
const IS_HEX = Uint8Array.from({ length: 256 }, (_, byte) => Number(HASH.test(String.fromCharCode(byte).repeat(7))));

const firstLines = (head: Head): string[] =>
  head.lines(SAMPLED_LINES).flatMap((text) => (COMMENT.test(text) ? [] : [text.trimEnd()]));

/** Whether each line has a node of its own and a colon, or the lines are those of `git rev-list --parents`. */
export function isAdjacency(head: Head, { from, to, where, kind, header, delimiter }: ParseOptions): boolean {
  if (
    !/^(\S+:|[0-9a-f]{7,64})\s/.test(head.opening) ||
    (from ?? to ?? where ?? kind ?? header ?? delimiter) !== undefined
  )
    return false;
  const rows = firstLines(head).map((line) => line.split(/[ \t]+/));
  if (rows.length < 2 || new Set(rows.map(([node]) => node)).size < rows.length) return false;
  if (rows.every(([node, next]) => /^[^,;|"]+:$/.test(node) && !next?.endsWith(':'))) return true;
  const hashes = rows.flat();
  if (!hashes.every((cell) => HASH.test(cell)) || !hashes.some((cell) => /[a-f]/.test(cell))) return false;
  // The first merge may be far down. Until then a table has the same edges, unless a comment says they are undirected.
  if (rows.every(({ length }) => length === 2)) return !COMMENT.test(head.top);
  return (
    rows.some(({ length }) => length !== rows[0].length) || hashes.every(({ length }) => length === hashes[0].length)
  );
}

/** Whether every label starts as a hash does. A history has millions, so this goes by their bytes. */
function areHashes({ data }: Labels): boolean {
  if (data.kind !== 'table') return false;
  const { bytes, offsets, count } = data;
  for (let node = 0; node < count; node++) {
    for (let at = offsets[node]; at < offsets[node] + 7; at++)
      if (at >= offsets[node + 1] || !IS_HEX[bytes[at]]) return false;
  }
  return true;
}

function finishLists(setting: ReaderSetting, sides: Sides): void {
  new CellMeanings(setting, sides, []).apply();
  setting.sink.noteFormat('Read as lists of neighbours: from the first node of each row to each of the others.');
}

/** Rows of fields, as in `app web tls` and `app,web,tls`. */
class FieldListReader extends LineReader {
  entries = 0;
  private readonly sides = new Sides(this.setting.sink);

  finish(): void {
    const { labels } = this.sink;
    // With no option, only git's lists come here, and the whole file must bear that out.
    if (!this.setting.options.format && (this.sides.count(SOURCE) < this.entries || !areHashes(labels)))
      throw ambiguous(
        "only some rows are git's. Give --format adjacency for lists of neighbours, or --format edgelist",
      );
    finishLists(this.setting, this.sides);
  }

  protected readRecords(): void {
    const { records, sink } = this;
    const { starts, ends } = records;
    while (records.next()) {
      if (records.marking !== 'none') continue;
      if (records.flaw !== undefined) throw bad(records.flaw);
      if (this.entries++ === 0 && this.setting.options.header) continue;
      if (starts[0] === ends[0]) throw this.unexpected('a node in the first field');
      const source = this.nodeAt(0, SOURCE);
      for (let first = 1; first === 1 || records.nextFields(); first = 0) {
        for (let field = first; field < Math.min(records.filled, MAX_COLUMNS); field++) {
          if (starts[field] < ends[field]) sink.edge(source, this.nodeAt(field, TARGET), false);
        }
      }
    }
  }

  private nodeAt(field: number, side: number): number {
    const { records, sink, sides } = this;
    if (records.isQuoted(field)) return sides.mark(sink.node(records.text(field)), side);
    return sides.mark(sink.builder.addBytes(records.bytes, records.starts[field], records.ends[field]), side | BARE);
  }
}

/** Rows with a mark after the first node. */
class MarkedListReader extends TextLineReader {
  private readonly sides = new Sides(this.setting.sink);

  constructor(
    setting: ReaderSetting,
    private readonly separator: RegExp | string,
  ) {
    super(setting);
  }

  finish(): void {
    finishLists(this.setting, this.sides);
  }

  protected readLine(text: string): void {
    const { sink, options } = this.setting;
    if (COMMENT.test(text) || (this.entries++ === 0 && options.header)) return;
    const mark = MARK.exec(text);
    const first = text.slice(0, mark?.index ?? 0).trim();
    const list = text.slice(mark ? mark.index + mark[0].length : 0);
    // Brackets, quotes, a second mark or an indented key belong to YAML, or to a chain of edges.
    if (!mark || !first || /(^|[\s,])[[{"'\\]/.test(list) || MARK.test(list) || (/^\s/.test(text) && mark[0] === ':'))
      throw bad(`expected a node, ":" or "->", and its neighbours, but found ${describe(text)}`);
    const source = this.sides.mark(sink.node(first), SOURCE | BARE);
    for (const cell of list.split(this.separator)) {
      if (cell.trim()) sink.edge(source, this.sides.mark(sink.node(cell.trim()), TARGET | BARE), false);
    }
  }
}

export function openAdjacency(setting: ReaderSetting): FormatReader {
  const { head, options } = setting;
  const lines = firstLines(head).slice(options.header ? 1 : 0);
  if (lines.length > 0 && lines.every((line) => MARK.test(line))) {
    const mark =
      options.delimiter ?? (lines.some((line) => /,\s/.test(line) || /^\S+ \S+,\S+$/.test(line)) ? ',' : ' ');
    return new MarkedListReader(setting, mark === ' ' ? /\s+/ : mark);
  }
  const delimiter = options.delimiter ?? detectDelimiter(head, options.split);
  const rows = sampleRows(head, delimiter).filter(({ marking }) => marking === 'none');
  refuseSyntax(head, rows, options);
  return new FieldListReader(setting, delimiter);
}
