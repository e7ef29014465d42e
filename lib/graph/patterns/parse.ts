// From the text of a pattern or a rule to its syntax tree. The grammar is that of SPARQL 1.1's property paths, with
// bounds, `_`, and for rules `and` and `but not`. Each method reads one level of it, the loosest first.
import { describe, formatCount } from '../../support/text.js';
import { errorAt, type Name, type Source, type Syntax } from './syntax.js';

const LONGEST_TEXT = 20_000;
/** Parsing and compiling recurse this deep at most. */
const DEEPEST_NESTING = 100;

const SPACE = /\s*/y;
const BARE = /[\p{L}\p{M}\p{N}_.:#@-]+/uy;
const QUOTED = /"(?:[^"\\]|\\.)*"/sy;
const IRI = /<[^<>]*>/y;
const BOUNDS = /\{\s*(\d*)\s*(,?)\s*(\d*)\s*\}/y;
const REPEATS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};

class Parser {
  /** Where the next token starts, and where the last one ended. */
  private at = 0;
  private end = 0;
  private depth = 0;

  constructor(private readonly source: Source) {
    this.skip(0);
  }

  whole(): Syntax {
    const syntax = this.exclusion();
    if (this.at < this.source.text.length) throw this.expectedOperator('the end');
    return syntax;
  }

  private exclusion(): Syntax {
    return this.gates('but not', () => this.gates('and', () => this.list('either', '|', () => this.sequence())));
  }

  private sequence(): Syntax {
    return this.list('sequence', '/', () => {
      const start = this.at;
      return this.takes('^') ? { type: 'backwards', parts: [this.repeat()], start, end: this.end } : this.repeat();
    });
  }

  private gates(type: 'and' | 'but not', part: () => Syntax): Syntax {
    const { at: start, depth } = this;
    let syntax = part();
    while (this.source.rule !== undefined && this.takesWord(type === 'and' ? 'and' : 'but')) {
      if (type === 'but not' && !this.takesWord('not')) throw this.expected('"not"');
      this.deepen();
      syntax = { type, parts: [syntax, part()], start, end: this.end };
    }
    this.depth = depth;
    return syntax;
  }

  private list(type: 'either' | 'sequence', separator: string, part: () => Syntax): Syntax {
    const start = this.at;
    const parts = [part()];
    while (this.takes(separator)) parts.push(part());
    return parts.length === 1 ? parts[0] : { type, parts, start, end: this.end };
  }

  private repeat(): Syntax {
    const start = this.at;
    const part = this.step();
    const bounds = this.bounds();
    if (!bounds) return part;
    const { at, end } = this;
    if (this.bounds()) throw errorAt(this.source, at, 'To repeat what is repeated, put it in brackets.');
    return { type: 'repeat', parts: [part], least: bounds[0], most: bounds[1], start, end };
  }

  private bounds(): readonly [number, number] | undefined {
    const { at, source } = this;
    const sign = REPEATS[source.text[at]];
    if (sign) this.skip(1);
    if (source.text[at] !== '{') return sign;
    const [all, first = '', comma, second] = this.match(BOUNDS) ?? [];
    if (!all || (first === '' && second === '') || (comma === '' && second !== '')) {
      throw errorAt(source, at, 'Bounds are written as {2}, {1,3} or {2,}.');
    }
    const [least, most] = [Number(first), comma === '' ? Number(first) : second === '' ? Infinity : Number(second)];
    if (most < least) throw errorAt(source, at, 'The second bound is below the first.');
    this.skip(all.length);
    return [least, most];
  }

  private step(): Syntax {
    const start = this.at;
    if (this.takes('!')) return this.negation(start);
    if (this.takesWord('_')) return { type: 'other', parts: [], start, end: this.end };
    if (this.source.text[start] !== '(') return this.name();
    this.deepen();
    this.skip(1);
    const inner = this.exclusion();
    if (!this.takes(')')) throw this.expectedOperator('")"');
    this.depth--;
    return inner;
  }

  /** As in SPARQL, `!(k | ^j)` is an edge forwards that is no k, or one backwards that is no j. */
  private negation(start: number): Syntax {
    const [forwards, backwards]: Name[][] = [[], []];
    const isList = this.takes('(');
    if (!isList || !this.takes(')')) {
      do (this.takes('^') ? backwards : forwards).push(this.name());
      while (isList && this.takes('|'));
      if (isList && !this.takes(')')) throw this.expected('"|" or ")"');
    }
    const span = { start, end: this.end };
    const along: Syntax = { type: 'other', parts: forwards, ...span };
    const against: Syntax = { type: 'backwards', parts: [{ type: 'other', parts: backwards, ...span }], ...span };
    if (backwards.length === 0) return along;
    return forwards.length === 0 ? against : { type: 'either', parts: [along, against], ...span };
  }

  private name(): Name {
    const { at: start, source } = this;
    const opening = source.text[start];
    const written = this.match(opening === '"' ? QUOTED : opening === '<' ? IRI : BARE)?.[0];
    if (written === undefined && (opening === '"' || opening === '<'))
      throw errorAt(source, start, `This ${opening} is never closed.`);
    if (written === undefined || written === '_') throw this.expected('a kind');
    let name = written;
    try {
      if (opening === '"') name = JSON.parse(written) as string;
    } catch {
      throw errorAt(source, start, 'A kind in quotes must be a JSON string.');
    }
    this.skip(written.length);
    return { type: 'name', name, start, end: this.end };
  }

  private deepen(): void {
    if (++this.depth <= DEEPEST_NESTING) return;
    throw errorAt(this.source, this.at, `It is nested past the limit of ${DEEPEST_NESTING} levels.`, 'BITWALK_LIMIT');
  }

  private match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    return token.exec(this.source.text);
  }

  private skip(length: number): void {
    this.end = this.at += length;
    this.at += (this.match(SPACE) as RegExpExecArray)[0].length;
  }

  private takes(sign: string): boolean {
    const isThere = this.source.text[this.at] === sign;
    if (isThere) this.skip(1);
    return isThere;
  }

  private takesWord(word: string): boolean {
    const isThere = this.match(BARE)?.[0] === word;
    if (isThere) this.skip(word.length);
    return isThere;
  }

  private expectedOperator(closing: string): Error {
    const isRule = this.source.rule !== undefined;
    const word = this.match(BARE)?.[0];
    if (!isRule && (word === 'and' || word === 'but')) {
      return errorAt(this.source, this.at, 'Only a rule may use "and" or "but not"; make it with graph.rules.');
    }
    return this.expected(`"/", "|"${isRule ? ', "and", "but not"' : ''} or ${closing}`);
  }

  private expected(what: string): Error {
    const next = this.match(BARE)?.[0] ?? this.match(/./suy)?.[0];
    return errorAt(
      this.source,
      this.at,
      `Expected ${what}, but found ${next === undefined ? 'the end' : describe(next)}.`,
    );
  }
}

export function parse(source: Source): Syntax {
  if (source.text.length <= LONGEST_TEXT) return new Parser(source).whole();
  throw errorAt(
    source,
    LONGEST_TEXT,
    `It is longer than the limit of ${formatCount(LONGEST_TEXT)} characters.`,
    'BITWALK_LIMIT',
  );
}
