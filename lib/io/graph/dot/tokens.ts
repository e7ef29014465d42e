// Splits Graphviz's DOT language into tokens, a piece of text at a time.
import { describe } from '../../../support/text.js';
import { countLineBreaks, CR, HASH, LF, QUOTE, slicerOf, SPACE } from '../../text/characters.js';
import { bad } from '../../text/fault.js';

const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'] as const;
const PUNCTUATION = ['{', '}', '[', ']', ';', ',', ':', '=', '+'] as const;

/** A `word` is a name, a number, or a string in quotes or angle brackets. */
export type Token = 'word' | '->' | '--' | (typeof KEYWORDS)[number] | (typeof PUNCTUATION)[number];

const [STAR, PLUS, MINUS, SLASH, LESS, GREATER, BACKSLASH, NINE] = Buffer.from('*+-/<>\\9');
const MARKS = Array.from({ length: 256 }, (_, byte) => PUNCTUATION.find((mark) => mark.charCodeAt(0) === byte));
const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})$`, 'i');
/** As for Graphviz, `_` and every character beyond ASCII are letters. */
const NAME_OR_NUMBER = /[A-Za-z_\x80-\xff][\w\x80-\xff]*|-?\d*\.?\d*/y;
const COMMENT = /(?:#|\/\/)[^\r\n]*(?=[\r\n])|\/\*[^]*?\*\//y;
/** Only `\"` and a backslash before a line break are escapes. Any other backslash belongs to the name. */
const ESCAPE = /(\\\\)|\\(")|\\(?:\r\n?|\n)/g;

/** A cursor over the tokens of a text. A method gives nothing if what it reads may go on in text that has not come yet. */
export class DotTokenizer {
  /** Where the text that is not yet read starts. */
  position = 0;
  line = 1;
  /** The text of the last token. */
  text = '';
  /** Whether it stood in angle brackets. */
  isHtml = false;
  /** The first name such as `3d`, which Graphviz reads as two: `3` and `d`. */
  splitName: { text: string; line: number } | undefined;
  private bytes: Buffer = Buffer.of();
  private latin1 = '';
  private textAt = slicerOf(this.bytes);
  private last = false;

  /** Goes on in new text, which must start where `position` was. */
  load(bytes: Buffer, last: boolean): void {
    [this.bytes, this.latin1, this.position, this.last] = [bytes, bytes.toString('latin1'), 0, last];
    this.textAt = slicerOf(bytes, this.latin1);
  }

  next(): Token | undefined {
    if (!this.skipBlanks()) return undefined;
    const { bytes, position: start } = this;
    const byte = bytes[start];
    const second = bytes[start + 1];
    this.isHtml = byte === LESS;
    if (byte === QUOTE || byte === LESS) return this.readStrings();
    const mark = byte !== MINUS ? MARKS[byte] : second === GREATER ? '->' : second === MINUS ? '--' : undefined;
    if (!mark) return this.readWord(start);
    this.position += mark.length;
    return (this.text = mark);
  }

  /** Passes over blanks and comments. Returns whether a token follows. */
  private skipBlanks(): boolean | undefined {
    const { bytes } = this;
    // The last byte waits, since what it is may depend on the next. That of the whole file is a line break.
    for (let at = this.position; at < bytes.length - 1; this.position = at) {
      const byte = bytes[at++];
      if (byte === LF || (byte === CR && bytes[at] !== LF)) this.line++;
      if (byte <= SPACE) continue;
      if (byte !== HASH && (byte !== SLASH || (bytes[at] !== SLASH && bytes[at] !== STAR))) return true;
      if (!(at = this.endOf(COMMENT, at - 1))) return this.unclosed('a comment');
      this.line += countLineBreaks(bytes.subarray(this.position, at));
    }
    return false;
  }

  /** 0 if the pattern does not match there. */
  private endOf(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    pattern.test(this.latin1);
    return pattern.lastIndex;
  }

  private unclosed(what: string): undefined {
    if (this.last) throw bad(`${what} is never closed`);
  }

  private readWord(start: number): Token | undefined {
    const { bytes, latin1 } = this;
    const end = this.endOf(NAME_OR_NUMBER, start);
    if (end === bytes.length) return undefined;
    const text = (this.text = this.textAt(start, end));
    this.position = end;
    // Graphviz would make a no-break space, as a web page leaves, a node or a part of one.
    if (text.length < end - start && /\s/.test(text))
      throw bad(`${describe(text)} has a no-break or other special space; make it a plain one, or quote the name`);
    if (bytes[start] > NINE && text) return KEYWORD.test(text) ? (text.toLowerCase() as Token) : 'word';
    if (!/\d/.test(text)) throw bad(`${describe(latin1[start])} cannot stand here; a name that holds it needs quotes`);
    if (bytes[end] > SPACE && /[\w.\x80-\xff]/.test(latin1[end])) this.splitName ??= { text, line: this.line };
    return 'word';
  }

  /** `"a" + "b"` is one word, so a string waits for what follows it. */
  private readStrings(): Token | undefined {
    const { bytes, position, line } = this;
    this.text = '';
    while (this.readString()) {
      const isFollowed = this.skipBlanks();
      if (isFollowed ? bytes[this.position] !== PLUS : this.last) return 'word';
      this.position++;
      if (!isFollowed || !this.skipBlanks()) break;
      if (bytes[this.position] !== QUOTE && bytes[this.position] !== LESS) throw bad('expected a string after "+"');
    }
    [this.position, this.line] = [position, line];
    return this.unclosed('a sum of strings');
  }

  private readString(): true | undefined {
    const { bytes, position: start } = this;
    const isQuoted = bytes[start] === QUOTE;
    let end = start + 1;
    let isPlain = isQuoted;
    for (let depth = 0; end < bytes.length; end++) {
      const byte = bytes[end];
      if (isQuoted ? byte === QUOTE : byte === GREATER && depth-- === 0) break;
      if (byte === BACKSLASH || byte <= CR) isPlain = false;
      if (byte === BACKSLASH && isQuoted) end++;
      else if (byte === LESS) depth++;
    }
    if (end >= bytes.length) return this.unclosed(isQuoted ? 'a quote' : 'a "<"');
    const text = this.textAt(start + 1, end);
    this.text += isPlain || !isQuoted ? text : text.replace(ESCAPE, '$1$2');
    if (!isPlain) this.line += countLineBreaks(bytes.subarray(start, end));
    this.position = end + 1;
    return true;
  }
}
