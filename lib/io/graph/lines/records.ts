// Splits UTF-8 into records and fields, without making a string or copying a byte.
import {
  CR,
  countLineBreaks,
  endOfWholeLines,
  HASH,
  LF,
  NINE,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from '../../text/characters.js';

/** Fields past this many are counted, but can be read only through `nextFields`. */
export const MAX_COLUMNS = 16_384;
/** Every cursor uses these, which take longer to make than a small file to read. So no record outlasts an `await`. */
const [STARTS, ENDS] = [new Int32Array(MAX_COLUMNS), new Int32Array(MAX_COLUMNS)];
const [PERCENT, PLUS, MINUS, SLASH, LETTER_E, OPEN_BRACE] = Buffer.from('%+-/e{');
const NO_TEXT = Buffer.alloc(0);
/** DOS programs end a file with it. */
const END_OF_FILE = 0x1a;
/** Such as `#N/A` and `#REF!`, which are cells and no comments. */
const SPREADSHEET_ERROR = /^#(N\/A|(REF|VALUE|DIV\/0|NUM|NULL)!|NAME\?)/;

/** Whether a line is a comment. `#tag,b` may be one, or may be an edge from `#tag`. */
export type Marking = 'none' | 'comment' | 'perhaps';

/**
 * A cursor over the records of a text. A record is a line, or several if a quoted field holds line breaks.
 * Records in which every field is empty are passed over.
 */
export class Records {
  bytes: Buffer = NO_TEXT;
  /** Where the first record that was not yet returned starts, as an offset and as a line. */
  position = 0;
  nextLine = 1;
  /** Just past the last line break. */
  limit = 0;

  /** The line on which the current record starts. */
  line = 1;
  /** The number of its fields, and the same without the empty ones at the end. */
  width = 0;
  filled = 0;
  marking: Marking = 'none';
  /** What is wrong with its quotes. That matters only if it is data, and not a title or a comment. */
  flaw: string | undefined = undefined;
  /** The bounds of each field, without its quotes or the blanks around it. */
  readonly starts = STARTS;
  readonly ends = ENDS;

  private last = false;
  private quotedLineBreaks = 0;
  /** Where the field after the first `MAX_COLUMNS` starts. */
  private overflow = 0;

  /** A `delimiter` of SPACE stands for any run of spaces and tabs. */
  constructor(readonly delimiter: number) {}

  /** Goes on in new text, which must start where `position` was. The `last` text must end in a line break. */
  load(bytes: Buffer, last: boolean): this {
    // Every scan below stops at a line break, so it needs no other bound.
    [this.bytes, this.position, this.limit, this.last] = [bytes, 0, endOfWholeLines(bytes, last), last];
    return this;
  }

  /** Moves to the next record, if a whole one is there. */
  next(): boolean {
    while (this.position < this.limit) {
      const lineBreak = this.split(this.position);
      if (lineBreak < 0) return false;
      const { bytes } = this;
      this.position = lineBreak + (bytes[lineBreak] === CR && bytes[lineBreak + 1] === LF ? 2 : 1);
      this.line = this.nextLine;
      this.nextLine += 1 + this.quotedLineBreaks;
      if (this.filled > 1 || (this.filled === 1 && bytes[this.starts[0]] !== END_OF_FILE)) return true;
    }
    return false;
  }

  /** Moves on to the next `MAX_COLUMNS` fields of a record that has more. */
  nextFields(): boolean {
    return this.filled > MAX_COLUMNS && this.split(this.overflow) >= 0;
  }

  isQuoted(field: number): boolean {
    return this.bytes[this.starts[field] - 1] === QUOTE;
  }

  /** The text of a field, which is empty if the record has no such field. */
  text(field: number): string {
    if (field >= Math.min(this.width, MAX_COLUMNS)) return '';
    const text = this.bytes.toString('utf8', this.starts[field], this.ends[field]);
    return this.isQuoted(field) ? text.replaceAll('""', '"') : text;
  }

  /** The texts of the first fields, up to the last that is not empty. */
  texts(most = MAX_COLUMNS): string[] {
    const texts: string[] = [];
    for (let field = 0; field < Math.min(this.filled, most); field++) texts.push(this.text(field));
    return texts;
  }

  /** The value of a field that holds only digits, or else -1. */
  wholeNumber(field: number): number {
    const { bytes } = this;
    const end = this.ends[field];
    let value = 0;
    for (let at = this.starts[field]; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return -1;
      value = value * 10 + digit;
    }
    return end > this.starts[field] ? value : -1;
  }

  /** Whether a field is missing, or spelt as most numbers are, as `-1.5e-3`. That is told without making a string. */
  isPlainNumber(field: number): boolean {
    const { bytes } = this;
    const [start, end] = [this.starts[field], this.ends[field]];
    for (let at = start, points = 0; field < this.width && at < end; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= NINE) continue;
      if (byte === LETTER_E && at > start && at + 2 < end && (bytes[at + 1] === MINUS || bytes[at + 1] === PLUS)) at++;
      else if (byte === POINT ? ++points > 1 : byte !== MINUS || at > start) return false;
    }
    return true;
  }

  /** Finds the fields from an offset on. Returns the offset of the record's line break, or -1 if that is yet to come. */
  private split(from: number): number {
    const { bytes, delimiter, starts, ends } = this;
    const spaced = delimiter === SPACE;
    const otherBlank = delimiter === TAB ? SPACE : TAB;
    let at = from;
    // Files that were joined end to end keep their byte-order marks.
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    let width = 0;
    let filled = 0;
    this.flaw = undefined;
    this.quotedLineBreaks = 0;
    this.marking = 'none';
    for (;;) {
      let byte = bytes[at];
      while (byte === SPACE || byte === otherBlank) byte = bytes[++at];
      if (width === 0 && byte <= SLASH) this.marking = this.markingAt(at);
      if (spaced) {
        // After the two nodes may come a remark, or NetworkX's dictionary of attributes.
        if (width >= 2 && (byte === HASH || byte === OPEN_BRACE)) while (byte !== LF && byte !== CR) byte = bytes[++at];
        if (byte === LF || byte === CR) break;
      }
      let start = at;
      let end = byte === QUOTE ? this.closingQuote(at) : at;
      if (end < 0) return -1;
      if (end > start) {
        start++;
        at = end + 1;
        byte = bytes[at];
        while (byte === SPACE || byte === otherBlank) byte = bytes[++at];
      } else if (spaced) {
        while (byte > SPACE || (byte !== SPACE && byte !== TAB && byte !== LF && byte !== CR)) byte = bytes[++at];
        end = at;
      } else {
        while (byte !== delimiter && byte !== LF && byte !== CR) byte = bytes[++at];
        end = at;
        while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
      }
      if (width < MAX_COLUMNS) {
        starts[width] = start;
        ends[width] = end;
        this.overflow = spaced ? at : at + 1;
      }
      width++;
      if (end > start) filled = width;
      if (byte === LF || byte === CR) break;
      if (!spaced) at++;
    }
    this.width = width;
    this.filled = filled;
    return at;
  }

  private markingAt(at: number): Marking {
    const [first, second] = [this.bytes[at], this.bytes[at + 1]];
    if (first === SLASH && second === SLASH) return this.bytes[at + 2] <= SPACE ? 'comment' : 'none';
    if (first !== HASH && first !== PERCENT) return 'none';
    if (second > SPACE && SPREADSHEET_ERROR.test(this.bytes.toString('latin1', at, at + 8))) return 'none';
    return second <= SPACE || second === first ? 'comment' : 'perhaps';
  }

  /** The quote that closes a field; `opening` if the field is not properly quoted; -1 if more text is needed. */
  private closingQuote(opening: number): number {
    const { bytes, delimiter, limit } = this;
    const inComment = this.marking === 'comment' || (this.marking === 'perhaps' && delimiter === SPACE);
    let breaksLines = false;
    let at = opening + 1;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (bytes[at + 1] !== QUOTE) break;
        at++;
      } else if (byte === LF || byte === CR) {
        if (inComment) return opening;
        breaksLines = true;
      }
    }
    if (at >= limit) {
      this.flaw = 'a quote is opened and never closed';
      return this.last ? opening : -1;
    }
    let after = at + 1;
    while (bytes[after] !== delimiter && (bytes[after] === SPACE || bytes[after] === TAB)) after++;
    const follower = bytes[after];
    if (follower === delimiter || follower === LF || follower === CR || (delimiter === SPACE && after > at + 1)) {
      if (breaksLines) this.quotedLineBreaks += countLineBreaks(bytes.subarray(opening, at));
      return at;
    }
    // Tab-separated files are often written without quoting, so there `"Weird Al" Yankovic` is just a label.
    if (breaksLines) this.flaw = 'a quote is opened and not closed at the end of a field';
    else if (delimiter !== TAB) this.flaw = 'text follows a closing quote; inside quotes, write a quote as ""';
    return opening;
  }
}
