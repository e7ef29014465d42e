// The first rows of a table, from which its layout is told.
import { describe } from '../../../support/text.js';
import { slicerOf } from '../../text/characters.js';
import { FEWEST_LINES, type Head, HEAD_BYTES } from '../head.js';
import { type Marking, MAX_COLUMNS, Records } from '../lines/records.js';
import { namesEnds } from './column-names.js';

/** A header is looked for in this many rows. */
export const HEADER_ROWS = 20;
const SAMPLED_ROWS = 100;
/** The shape of a wide table may take many more rows to show than its separator and its header do. */
export const EVIDENCE_ROWS = 1000;
const SAMPLED_COMMENTS = 900;
/** The sample stops here, once it has `FEWEST_LINES` rows. */
const SAMPLED_BYTES = 16 * 1024;
const RULE = /^(?=.*(---|===))[-=+:|]+$/;

/** What database clients print below a table, and Markdown's fence around one. */
const DECORATION =
  /^(\(\d+ rows?(\(s\))?( affected)?\)|\d+ rows? (in set(, \d+ warnings?)? \(.*\)|selected\.?)|Empty set \(.*\)|Time: [\d.,]+ ms.*|(```+|~~~+)\w*)$/;

export interface Row {
  line: number;
  /** Without the empty ones at the end. */
  cells: string[];
  width: number;
  marking: Marking;
  /** Whether it is a line of dashes, such as Markdown and SQL shells draw under a header. */
  isRule: boolean;
  /** A bit for each of the first cells that is in quotes. */
  quoted: number;
  /** Whether it is the first, near the top, whose names alone prove it a header. */
  namesEnds: boolean;
}

/** The rows that one delimiter has split so far, how many of those are no comments, and whether one `namesEnds`. */
interface Sample {
  records: Records;
  rows: Row[];
  unmarked: number;
  isHeaded: boolean;
}

const samplesOf = new WeakMap<Head, Record<string, Sample | undefined>>();

/** The first rows, as one delimiter splits them. Of comments that follow each other, only the last is kept. */
export function sampleRows(head: Head, delimiter: string, most = SAMPLED_ROWS): readonly Row[] {
  const samples = samplesOf.get(head) ?? {};
  samplesOf.set(head, samples);
  const sample = (samples[delimiter] ??= {
    records: new Records(delimiter.charCodeAt(0)).load(head.bytes, head.whole),
    rows: [],
    unmarked: 0,
    isHeaded: false,
  });
  const { records, rows } = sample;
  const textAt = slicerOf(head.bytes, head.text);
  // Half of the least head, so that the sample does not depend on how the file was cut into chunks.
  const mostBytes = most > SAMPLED_ROWS ? HEAD_BYTES / 2 : SAMPLED_BYTES;
  const isEnough = (): boolean =>
    sample.unmarked >= most ||
    (sample.unmarked >= FEWEST_LINES && (records.position > mostBytes || (sample.isHeaded && most === SAMPLED_ROWS)));
  while (!isEnough() && rows.length < most + SAMPLED_COMMENTS && records.next()) {
    const { line, width, filled, starts, ends } = records;
    const cells = new Array<string>(Math.min(filled, MAX_COLUMNS));
    let quoted = 0;
    for (let field = 0; field < cells.length; field++) {
      cells[field] = records.isQuoted(field) ? records.text(field) : textAt(starts[field], ends[field]);
      if (field < 8 && records.isQuoted(field)) quoted |= 1 << field;
    }
    if ((filled < 2 || (delimiter === ' ' && records.wholeNumber(1) < 0)) && isDecoration(cells.join(delimiter)))
      continue;
    const marking = records.marking === 'perhaps' && filled < 2 ? 'comment' : records.marking;
    if (marking === 'comment' && rows.at(-1)?.marking === 'comment') rows.pop();
    const isRule = quoted === 0 && '-=+:|'.includes(cells[0].charAt(0)) && RULE.test(cells.join('|'));
    const isHeader = !sample.isHeaded && sample.unmarked < HEADER_ROWS && marking !== 'comment' && namesEnds(cells);
    rows.push({ line, cells, width, marking, isRule, quoted, namesEnds: isHeader });
    if (marking === 'none') sample.unmarked++;
    sample.isHeaded ||= isHeader && marking === 'none';
  }
  return rows;
}

/** Whether a line is one that is printed around a table, and no part of it. */
export const isDecoration = (line: string): boolean => DECORATION.test(line);

/** A row that did not come from plain lines. */
export function rowOf(cells: string[], line: number): Row {
  return { line, cells, width: cells.length, marking: 'none', isRule: false, quoted: 0, namesEnds: false };
}

/** The first cells, for a message. */
export function listCells(cells: readonly string[]): string {
  return cells.slice(0, 12).map(describe).join(', ') + (cells.length > 12 ? ', …' : '');
}

/** Whether a gap follows the first row but not the second, as it would a title. */
export function standsApart([first, second, third]: readonly Row[]): boolean {
  return third !== undefined && second.line > first.line + 1 && third.line === second.line + 1;
}
