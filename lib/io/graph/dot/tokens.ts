// Splits Graphviz's DOT language into tokens, a piece of text at a time.
import { describe } from '../../../support/text.js';
import { countLineBreaks, CR, HASH, LF, NINE, POINT, QUOTE, slicerOf, SPACE, ZERO } from '../../text/characters.js';
import { bad } from '../../text/fault.js';

const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'] as const;
const PUNCTUATION = ['{', '}', '[', ']', ';', ',', ':', '=', '+'] as const;

/** A `word` is a name, a number, or a string in quotes or angle brackets. */
export type Token = 'word' | '->' | '--' | (typeof KEYWORDS)[number] | (typeof PUNCTUATION)[number];

const [STAR, PLUS, MINUS, SLASH, LESS, GREATER, BACKSLASH] = Buffer.from('*+-/<>\\');
const MARKS = Array.from({ length: 256 }, (_, byte) => PUNCTUATION.find((mark) => mark.charCodeAt(0) === byte));
const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})$`, 'i');

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
/** As for Graphviz, `_` and every character beyond ASCII are letters. */
const isLetter = (byte: number): boolean =>
  ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) || byte === 0x5f || byte >= 0x80;

/** A cursor over the tokens of a text. A method gives nothing if what it reads may go on in text that has not come yet. */
export class DotTokenizer {
  /** Where the text that is not yet read starts. */
  position = 0;
  line = 1;
  /** The text of the last token. */
  text = '';
  /** The first name such as `3d`, which Graphviz reads as two: `3` and `d`. */
  splitName: { text: string; line: number } | undefined;
  private bytes: Buffer = Buffer.of();
  private textAt = slicerOf(this.bytes);
  private last = false;

  /** Goes on in new text, which must start where `position` was. */
  load(bytes: Buffer, last: boolean): void {
    [this.bytes, this.textAt, this.position, this.last] = [bytes, slicerOf(bytes), 0, last];
  }

  next(): Token | undefined {
    if (!this.skipBlanks()) return undefined;
    const { bytes, position: start } = this;
    const byte = bytes[start];
    if (isLetter(byte)) return this.readName(start);
    if (byte === QUOTE || byte === LESS) return this.readStrings();
    const arrow =
      byte !== MINUS ? undefined : bytes[start + 1] === GREATER ? '->' : bytes[start + 1] === MINUS ? '--' : undefined;
    const mark = MARKS[byte] ?? arrow;
    if (!mark) return this.readNumber(start);
    this.position += mark.length;
    return (this.text = mark);
  }

  /** Passes over blanks and comments. Returns whether a token follows. */
  private skipBlanks(): boolean {
    const { bytes } = this;
    // The last byte waits, since what it is may depend on the next. That of the whole file is a line break.
    for (let at = this.position; at < bytes.length - 1; this.position = ++at) {
      const byte = bytes[at];
      if (byte <= SPACE) {
        if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.line++;
      } else if (byte === HASH || (byte === SLASH && bytes[at + 1] === SLASH)) {
        while (bytes[at + 1] !== LF && bytes[at + 1] !== CR) if (++at === bytes.length) return false;
      } else if (byte === SLASH && bytes[at + 1] === STAR) {
        at = bytes.indexOf('*/', at + 2) + 1;
        if (at === 0) return this.unclosed('a comment') ?? false;
        this.line += countLineBreaks(bytes.subarray(this.position, at));
      } else return true;
    }
    return false;
  }

  private unclosed(what: string): undefined {
    if (this.last) throw bad(`${what} is never closed`);
  }

  private word(start: number, end: number): Token | undefined {
    if (end === this.bytes.length) return undefined;
    this.text = this.textAt(start, end);
    this.position = end;
    return 'word';
  }

  private readName(start: number): Token | undefined {
    const { bytes } = this;
    let end = start + 1;
    while (isLetter(bytes[end]) || isDigit(bytes[end])) end++;
    const word = this.word(start, end);
    return word && KEYWORD.test(this.text) ? (this.text.toLowerCase() as Token) : word;
  }

  private readNumber(start: number): Token | undefined {
    const { bytes } = this;
    let [end, digits] = [start + (bytes[start] === MINUS ? 1 : 0), 0];
    for (; isDigit(bytes[end]); end++) digits++;
    if (bytes[end] === POINT) for (end++; isDigit(bytes[end]); end++) digits++;
    if (!this.word(start, end)) return undefined;
    if (digits === 0)
      throw bad(`${describe(String.fromCharCode(bytes[start]))} cannot stand here; a name that holds it needs quotes`);
    if (isLetter(bytes[end]) || bytes[end] === POINT) this.splitName ??= { text: this.text, line: this.line };
    return 'word';
  }

  /** `"a" + "b"` is one word, so a string waits for what follows it. */
  private readStrings(): Token | undefined {
    const { bytes, position, line } = this;
    this.text = '';
    while (bytes[this.position] === QUOTE ? this.readQuoted() : this.readHtml()) {
      const isFollowed = this.skipBlanks();
      if (isFollowed ? bytes[this.position] !== PLUS : this.last) return 'word';
      this.position++;
      if (!isFollowed || !this.skipBlanks()) break;
      if (bytes[this.position] !== QUOTE && bytes[this.position] !== LESS) throw bad('expected a string after "+"');
    }
    [this.position, this.line] = [position, line];
    return this.unclosed('a sum of strings');
  }

  /** Only `\"` and a backslash before a line break are escapes. Any other backslash belongs to the name. */
  private readQuoted(): true | undefined {
    const { bytes, position: start } = this;
    let [end, isPlain] = [start + 1, true];
    for (; end < bytes.length && bytes[end] !== QUOTE; end++) {
      if (bytes[end] === BACKSLASH || bytes[end] <= CR) isPlain = false;
      if (bytes[end] === BACKSLASH) end++;
    }
    if (end >= bytes.length) return this.unclosed('a quote');
    const text = this.textAt(start + 1, end);
    const unescape = (escape: string): string => (escape === '\\"' ? '"' : escape === '\\\\' ? escape : '');
    this.text += isPlain ? text : text.replace(/\\(["\\]|\r\n?|\n)/g, unescape);
    if (!isPlain) this.line += countLineBreaks(bytes.subarray(start, end));
    this.position = end + 1;
    return true;
  }

  private readHtml(): true | undefined {
    const { bytes, position: start } = this;
    for (let at = start, depth = 0; at < bytes.length; at++) {
      if (bytes[at] === LESS) depth++;
      if (bytes[at] !== GREATER || --depth > 0) continue;
      this.text += bytes.toString('utf8', start + 1, at);
      this.line += countLineBreaks(bytes.subarray(start, at));
      this.position = at + 1;
      return true;
    }
    return this.unclosed('a "<"');
  }
}
