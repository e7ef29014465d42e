// Lists of neighbours: on each line a node, and then the nodes that it has edges to.
import { SPACE, TAB } from '../../text/characters.js';
import { ambiguous, bad } from '../../text/fault.js';
import type { Head } from '../head.js';
import { LineReader } from '../lines/line-reader.js';
import { MAX_COLUMNS } from '../lines/records.js';
import type { ParseOptions } from '../options.js';
import type { FormatReader, ReaderSetting } from '../reader.js';
import { applyMeanings } from '../table/cell-meanings.js';
import { detectDelimiter } from '../table/delimiter.js';
import { refuseSyntax } from '../table/layout.js';
import { IF_LISTS } from '../table/refusal.js';
import { sampleRows } from '../table/sample.js';
import { BARE, BOTH_ENDS, Sides, SOURCE, TARGET } from '../table/sides.js';

const SAMPLED_LINES = 1000;
/** What ends the first node in `app: web tls` and `app -> web, tls`. */
const MARK = /(?::|\s->)(?=\s|$)/;
/** Looking behind only once a bracket or a quote is found is the quicker order. */
const QUOTED_ITEM = /[[{"'\\](?<=(^|[\s,]).)/;
const COMMENT = /^\s*([#%]|\/\/\s|$)/;
/** The names of commits, as git abbreviates them or in full. */
const HASH = /^[0-9a-f]{7,64}$/;
/** No text has this byte, so as a delimiter it leaves each line whole. */
const WHOLE_LINES = '\0';

const firstLines = (head: Head): string[] =>
  head.lines(SAMPLED_LINES).flatMap((text) => (COMMENT.test(text) ? [] : [text.trimEnd()]));

/** Whether each line has a node and a colon, or the lines are those of `git rev-list --parents`. */
export function isAdjacency(head: Head, { from, to, where, kind, header, delimiter }: ParseOptions): boolean {
  const asksForTable = (from ?? to ?? where ?? kind ?? header ?? delimiter) !== undefined;
  if (asksForTable || !/^(\S+:|[0-9a-f]{7,64})\s/.test(head.opening)) return false;
  const rows = firstLines(head).map((line) => line.split(/[ \t]+/));
  if (rows.every(([node, next]) => /^[^,;|"{]+:$/.test(node) && !next?.endsWith(':'))) return rows.length > 0;
  const hashes = rows.flat();
  if (rows.length < 2 || new Set(rows.map(([node]) => node)).size < rows.length) return false;
  if (!hashes.every((cell) => HASH.test(cell)) || !hashes.some((cell) => /[a-f]/.test(cell))) return false;
  // The first merge may be far down. Until then a table has the same edges, unless a comment says they are undirected.
  if (rows.every(({ length }) => length === 2)) return !COMMENT.test(head.top);
  return new Set(rows.map(({ length }) => length)).size > 1 || new Set(hashes.map(({ length }) => length)).size === 1;
}

class ListReader extends LineReader {
  entries = 0;
  private readonly sides = new Sides(this.sink);
  /** Whether every third field could be the second parent of a merge, and no weight. */
  private areMerges = !this.setting.options.format;

  /** `afterMark` separates the neighbours in rows that have a mark. Others are fields, as in `app,web,tls`. */
  constructor(
    setting: ReaderSetting,
    delimiter: string,
    private readonly afterMark?: RegExp | string,
  ) {
    super(setting, delimiter);
  }

  finish(): void {
    const { setting, sides } = this;
    // The values of settings, as in `name: app`, have no rows of their own.
    const seemLists = this.afterMark
      ? sides.count(BOTH_ENDS) > 0
      : this.areMerges && sides.count(SOURCE) === this.entries;
    if (!setting.options.format && !seemLists)
      throw ambiguous(`only the spelling of the first rows speaks for lists of neighbours. If ${IF_LISTS}`);
    applyMeanings(setting, sides, []);
    setting.sink.noteFormat('Read as lists of neighbours: from the first node of each row to each of the others.');
  }

  protected readRecords(): void {
    const { records, afterMark } = this;
    while (records.next()) {
      if (records.marking !== 'none') continue;
      if (records.flaw !== undefined) throw bad(records.flaw);
      if (this.entries++ === 0 && this.setting.options.header) continue;
      if (afterMark) this.readMarked(records.text(0), afterMark);
      else this.readFields();
    }
  }

  private readFields(): void {
    const { records, sink } = this;
    const { starts, ends } = records;
    if (starts[0] === ends[0]) throw this.unexpected('a node in the first field');
    this.areMerges &&= records.filled < 3 || HASH.test(records.text(2));
    const source = this.nodeAt(0, SOURCE);
    for (let first = 1; first === 1 || records.nextFields(); first = 0) {
      for (let field = first; field < Math.min(records.filled, MAX_COLUMNS); field++) {
        if (starts[field] < ends[field]) sink.edge(source, this.nodeAt(field, TARGET), false);
      }
    }
  }

  private nodeAt(field: number, side: number): number {
    const { records, sink, sides } = this;
    if (records.isQuoted(field)) return sides.mark(sink.node(records.text(field)), side);
    return sides.mark(sink.builder.addBytes(records.bytes, records.starts[field], records.ends[field]), side | BARE);
  }

  private readMarked(text: string, separator: RegExp | string): void {
    const { records, sink, sides } = this;
    const [first, list, more] = text.split(MARK);
    const isIndentedKey = [SPACE, TAB].includes(records.bytes[records.starts[0] - 1]) && text[first.length] === ':';
    // Brackets, quotes, a second mark or an indented key belong to YAML, or to a chain of edges.
    if (!first || list === undefined || more !== undefined || QUOTED_ITEM.test(list) || isIndentedKey)
      throw this.unexpected('a node, ":" or "->", and its neighbours');
    const source = sides.mark(sink.node(first.trim()), SOURCE | BARE);
    for (const cell of list.split(separator)) {
      const label = cell.trim();
      if (label) sink.edge(source, sides.mark(sink.node(label), TARGET | BARE), false);
    }
  }
}

export function openAdjacency(setting: ReaderSetting): FormatReader {
  const { head, options } = setting;
  const lines = firstLines(head).slice(options.header ? 1 : 0);
  if (lines.length > 0 && lines.every((line) => MARK.test(line))) {
    const mark =
      options.delimiter ?? (lines.some((line) => /,\s/.test(line) || /^\S+ \S+,\S+$/.test(line)) ? ',' : ' ');
    return new ListReader(setting, WHOLE_LINES, mark === ' ' ? /\s+/ : mark);
  }
  const delimiter = options.delimiter ?? detectDelimiter(head, options.split);
  const rows = sampleRows(head, delimiter).filter(({ marking }) => marking === 'none');
  refuseSyntax(head, rows, delimiter, options);
  return new ListReader(setting, delimiter);
}
