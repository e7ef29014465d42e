// How each text format opens, and how it spells a node.
import type { Label } from '../../graph/labels/label.js';
import type { Labels } from '../../graph/labels/labels.js';
import { failure } from '../../support/errors.js';
import { describe } from '../../support/text.js';
import { guardFormula } from '../formula-guard.js';
import { DOUBTFUL_NULLS, EDGE_LIST_BANNER, FLOAT_ID, mayBeNull } from '../graph/table/cell-words.js';
import { mayOpenHeader } from '../graph/table/column-names.js';

export type PairFormat = 'edgelist' | 'csv' | 'tsv' | 'mtx';

export interface PairTextOptions {
  format: PairFormat;
  /** Leaves out the apostrophe that keeps a spreadsheet from running a label as a formula. */
  rawLabels?: boolean | undefined;
  /** How many pairs there will be. Matrix Market needs that before the first of them. */
  pairCount?: number | undefined;
}

export interface Spelling {
  opening: string;
  separator: string;
  cell: (index: number) => string;
}

/** Empty labels read as missing fields, zero bytes as a binary file, and UTF-8 has no lone surrogates. */
const NOT_TEXT = /^$|[\0\p{Cs}]/u;
/** Besides separators and the marks of comments: a repeated header, the lines of a drawn table, and lists in brackets. */
const QUOTED_IN_CSV = /[",;|\t\r\n\u2500-\u257f]|^[\s#%/]|\s$|^source$|^[-=+: ]+$|^[[{]/;
const QUOTED_IN_EDGE_LIST = /["\s]|^[#%/]/;

function unwritable(label: Label, why: string): Error {
  return failure('BITWALK_UNSUPPORTED', `The label ${describe(label)} ${why}; write a .bwk or .mtx file instead.`);
}

/** A label's text, which no other label may have: 7 and "7" would read back as one node. */
export function distinctText(labels: Labels, index: number): string {
  const label = labels.at(index);
  const text = String(label);
  if (typeof label !== 'number' || labels.data.kind !== 'table' || labels.find(text) < 0) return text;
  throw unwritable(label, 'would be the same as its text, which is a label too');
}

function textOf(labels: Labels, index: number): string {
  const text = distinctText(labels, index);
  if (NOT_TEXT.test(text)) throw unwritable(text, 'cannot be written as text');
  return text;
}

/** A reader asks what `NULL` or `2.0` means unless it is in quotes. */
function quoted(label: string, isQuoted: boolean, text = label): string {
  const isDoubted = FLOAT_ID.test(label) || (mayBeNull(label) && !DOUBTFUL_NULLS.includes(label));
  return isQuoted || isDoubted ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A label or a kind as a cell of CSV or TSV. */
export function csvCell(label: string, rawLabels?: boolean): string {
  const text = rawLabels ? label : guardFormula(label);
  return quoted(label, QUOTED_IN_CSV.test(text) || mayBeNull(label), text);
}

/** Whether a reader needs no hint: the labels are all whole numbers, or all ordinary words. */
function speaksForItself(labels: Labels): boolean {
  if (labels.data.kind !== 'table') return true;
  const numbered = labels.count > 0 && /^\d/.test(String(labels.at(0)));
  for (let index = 0; index < labels.count; index++) {
    const text = String(labels.at(index));
    if (numbered ? !/^\d+$/.test(text) : !/^[a-z][\w.+-]*$/i.test(text) || mayOpenHeader(text)) return false;
  }
  return true;
}

export function spellingOf(labels: Labels, { format, rawLabels, pairCount }: PairTextOptions): Spelling {
  if (format === 'mtx') {
    if (pairCount === undefined) throw failure('BITWALK_INVALID_TYPE', 'Matrix Market needs pairCount');
    const opening = `%%MatrixMarket matrix coordinate pattern general\n${labels.count} ${labels.count} ${pairCount}\n`;
    return { opening, separator: ' ', cell: (index) => String(index + 1) };
  }
  if (format === 'edgelist') {
    const opening = speaksForItself(labels) ? '' : `${EDGE_LIST_BANNER}\n`;
    const cellOf = (label: string): string => quoted(label, QUOTED_IN_EDGE_LIST.test(label));
    return { opening, separator: ' ', cell: (index) => cellOf(textOf(labels, index)) };
  }
  const separator = format === 'csv' ? ',' : '\t';
  return {
    opening: `source${separator}target\n`,
    separator,
    cell: (index) => csvCell(textOf(labels, index), rawLabels),
  };
}
