// Splits Graphviz's DOT language into tokens, a piece of text at a time.
import { describe } from '../../../support/text.js';
import { countLineBreaks, CR, HASH, LF, NINE, POINT, QUOTE, slicerOf, SPACE, ZERO } from '../../text/characters.js';
import { bad } from '../../text/fault.js';

const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'] as const;
const PUNCTUATION = ['{', '}', '[', ']', ';', ',', ':', '=', '+'] as const;

/** A `word` is a bare name or number, and a `string` one in quotes or angle brackets. */
export type Token = 'word' | 'string' | '->' | '--' | (typeof KEYWORDS)[number] | (typeof PUNCTUATION)[number];

const [STAR, MINUS, SLASH, LESS, GREATER, BACKSLASH] = Buffer.from('*-/<>\\');
const PUNCTUATION_BY_BYTE = new Map<number, Token>(PUNCTUATION.map((mark) => [mark.charCodeAt(0), mark]));
const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})$`, 'i');
/** The token, or comment, may go on in text that has not come yet. */
const UNFINISHED = -1;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
/** As for Graphviz, `_` and every character beyond ASCII are letters. */
const isLetter = (byte: number): boolean =>
  ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) || byte === 0x5f || byte >= 0x80;

export class DotTokenizer {
  line = 1;
  /** The first name such as `3d`, which Graphviz reads as two: `3` and `d`. */
  splitName: { text: string; line: number } | undefined;
  private textAt = slicerOf(Buffer.of());

  constructor(private readonly take: (token: Token, text: string) => void) {}

  /** Hands over every whole token, and returns the offset at which the rest starts. */
  read(bytes: Buffer, last: boolean): number {
    this.textAt = slicerOf(bytes);
    let at = 0;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte <= SPACE) {
        if (byte === CR && at + 1 === bytes.length) break;
        if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.line++;
        at++;
        continue;
      }
      const end = this.readToken(bytes, at);
      if (end === UNFINISHED && last) throw bad(`${describeOpening(byte)} is never closed`);
      if (end === UNFINISHED) break;
      at = end;
    }
    return at;
  }

  /** Returns the end of the token or comment that starts at an offset. */
  private readToken(bytes: Buffer, start: number): number {
    const byte = bytes[start];
    if (byte === QUOTE) return this.readQuoted(bytes, start);
    if (isLetter(byte)) return this.readName(bytes, start);
    const mark = PUNCTUATION_BY_BYTE.get(byte);
    if (mark) {
      this.take(mark, mark);
      return start + 1;
    }
    if (byte === LESS) return this.readHtml(bytes, start);
    if (start + 1 === bytes.length) return UNFINISHED;
    const next = bytes[start + 1];
    if (byte === MINUS && (next === GREATER || next === MINUS)) {
      const arrow = next === GREATER ? '->' : '--';
      this.take(arrow, arrow);
      return start + 2;
    }
    if (byte === HASH || (byte === SLASH && next === SLASH)) {
      let end = start;
      while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
      return end < bytes.length ? end : UNFINISHED;
    }
    if (byte === SLASH && next === STAR) {
      const end = bytes.indexOf('*/', start + 2);
      if (end < 0) return UNFINISHED;
      this.line += countLineBreaks(bytes.subarray(start, end));
      return end + 2;
    }
    return this.readNumber(bytes, start);
  }

  private readName(bytes: Buffer, start: number): number {
    let end = start + 1;
    while (isLetter(bytes[end]) || isDigit(bytes[end])) end++;
    if (end === bytes.length) return UNFINISHED;
    const text = this.textAt(start, end);
    this.take(KEYWORD.test(text) ? (text.toLowerCase() as Token) : 'word', text);
    return end;
  }

  private readNumber(bytes: Buffer, start: number): number {
    let [end, digits] = [start + (bytes[start] === MINUS ? 1 : 0), 0];
    for (; isDigit(bytes[end]); end++) digits++;
    if (bytes[end] === POINT) for (end++; isDigit(bytes[end]); end++) digits++;
    if (end === bytes.length) return UNFINISHED;
    if (digits === 0) {
      const cause = `${describe(String.fromCharCode(bytes[start]))} cannot stand here; a name that holds it needs quotes`;
      throw bad(cause);
    }
    const text = this.textAt(start, end);
    if (isLetter(bytes[end]) || bytes[end] === POINT) this.splitName ??= { text, line: this.line };
    this.take('word', text);
    return end;
  }

  /** Only `\"` and a backslash before a line break are escapes. Any other backslash belongs to the name. */
  private readQuoted(bytes: Buffer, start: number): number {
    let [end, isPlain] = [start + 1, true];
    for (; end < bytes.length && bytes[end] !== QUOTE; end++) {
      if (bytes[end] === BACKSLASH || bytes[end] <= CR) isPlain = false;
      if (bytes[end] === BACKSLASH) end++;
    }
    if (end >= bytes.length) return UNFINISHED;
    const text = this.textAt(start + 1, end);
    const unescape = (escape: string): string => (escape === '\\"' ? '"' : escape === '\\\\' ? escape : '');
    this.take('string', isPlain ? text : text.replace(/\\(["\\]|\r\n?|\n)/g, unescape));
    if (!isPlain) this.line += countLineBreaks(bytes.subarray(start, end));
    return end + 1;
  }

  private readHtml(bytes: Buffer, start: number): number {
    for (let at = start, depth = 0; at < bytes.length; at++) {
      if (bytes[at] === LESS) depth++;
      if (bytes[at] !== GREATER || --depth > 0) continue;
      this.take('string', bytes.toString('utf8', start + 1, at));
      this.line += countLineBreaks(bytes.subarray(start, at));
      return at + 1;
    }
    return UNFINISHED;
  }
}

function describeOpening(byte: number): string {
  return byte === QUOTE ? 'a quote' : byte === LESS ? 'a "<"' : 'a comment';
}
