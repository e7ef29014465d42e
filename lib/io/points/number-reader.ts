import { allocate } from '../../support/memory.js';
import { describe } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';
import type { SourceText } from './source.js';

const BLANKS = /[^\S\r\n]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const WORD = /\S[^\s#/]*/y;
/** No number in any format is longer, and BigInt parses long ones slowly. */
const WHOLE_NUMBER = /^\d{1,400}$/;

/** Reads the whole numbers of a parameter file in order, and blames faults on their line. */
export class NumberReader {
  /** The line of the word last read. */
  line = 1;
  private readonly text: string;
  /** Always at the start of the next word, or at the end. */
  private position = 0;
  private nextLine = 1;

  /** Each of `commentMarks` hides the rest of its line. */
  constructor(
    readonly source: SourceText,
    private readonly commentMarks: readonly string[] = ['#', '//'],
  ) {
    this.text = source.text;
    this.skipToWord();
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Whether the word last read was the last on its line. */
  get atLineEnd(): boolean {
    return this.atEnd || this.nextLine > this.line;
  }

  /** Whether the next word starts with a letter, as a line of column titles does. */
  get atTitles(): boolean {
    return /[a-z]/i.test(this.text.charAt(this.position));
  }

  /** An error on the line of the word last read. */
  fault(cause: string): Error {
    return fileError(this.source.name, this.line, cause);
  }

  /** The next word. `what` names it in errors. */
  word(what: string): string {
    if (this.atEnd) throw this.fault(`the file ends too soon, before ${what}`);
    const start = this.position;
    this.line = this.nextLine;
    this.skip(WORD);
    const word = this.text.slice(start, this.position);
    this.skipToWord();
    return word;
  }

  /** The next number, which must lie from `min` to `max`. */
  integer(what: string, min: number, max: number): number {
    const word = this.digits(what);
    const value = Number(word);
    if (value < min || value > max) throw this.fault(`${what} must be from ${min} to ${max}, but is ${word}`);
    return value;
  }

  /** The next number, of any size. */
  bigInteger(what: string): bigint {
    return BigInt(this.digits(what));
  }

  /** Room for `each` values from each of the next `count` numbers. A header's promise gets no more than the text can fill. */
  roomFor(count: number, each = 1): Float64Array {
    const most = Math.ceil((this.text.length - this.position) / 2);
    return allocate(Float64Array, Math.min(count, most) * each, 'Holding the numbers of the file');
  }

  /** Passes over a line, and gives the number of its words. */
  skipLine(): number {
    let count = 0;
    do {
      this.word('the next line');
      count++;
    } while (!this.atLineEnd);
    return count;
  }

  /** The number of words on the next line, which stays unread. */
  peekLineLength(): number {
    const { position, line, nextLine } = this;
    const count = this.skipLine();
    Object.assign(this, { position, line, nextLine });
    return count;
  }

  private digits(what: string): string {
    const word = this.word(what);
    if (!WHOLE_NUMBER.test(word))
      throw this.fault(`${what} must be a whole number from 0 up, but is ${describe(word)}`);
    return word;
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.position;
    pattern.test(this.text);
    this.position = pattern.lastIndex;
  }

  private skipToWord(): void {
    for (;;) {
      this.skip(BLANKS);
      if (this.commentMarks.some((mark) => this.text.startsWith(mark, this.position))) this.skip(REST_OF_LINE);
      const character = this.text[this.position];
      if (character !== '\n' && character !== '\r') return;
      this.position += this.text.startsWith('\r\n', this.position) ? 2 : 1;
      this.nextLine++;
    }
  }
}
