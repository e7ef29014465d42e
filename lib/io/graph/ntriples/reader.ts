// N-Triples, through the lexer of N3.js. Its parser would rewrite the terms, and a label is the term as it is written.
// The package's main file would also load streams, which an ES module from esbuild cannot require.
// @ts-expect-error N3.js has no types; `TermLexer` gives those that are used.
import lexerFile from 'n3/lib/N3Lexer.js';
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import { TextLineReader } from '../lines/text-line-reader.js';

interface Token {
  type: string;
  start: number;
  end: number;
}
type TermLexer = new (options: { lineMode: true }) => { tokenize(text: string): Token[] };

/** Node gives a CommonJS file's `exports`, and some bundlers what is under its `default`. */
const Lexer = (lexerFile as { default?: TermLexer }).default ?? (lexerFile as TermLexer);
const TRIPLE = /^(IRI|blank) IRI (IRI|blank|literal( typeIRI| langcode( dircode)?)?) \. eof$/;

export class NTriplesReader extends TextLineReader {
  private readonly lexer = new Lexer({ lineMode: true });

  finish(): void {
    this.setting.sink.noteFormat('Read as N-Triples: from each subject to its object, with the predicate as the kind.');
  }

  protected readLine(line: string): void {
    const { sink } = this.setting;
    // This also takes off the byte-order mark of a file that was joined to another.
    const text = line.trimStart();
    const tokens = this.tokensOf(text);
    if (tokens.length === 1) return;
    if (!TRIPLE.test(tokens.map(({ type }) => type).join(' ')))
      throw bad(
        `expected a subject, a predicate, an object and a full stop, as in N-Triples, but found ${describe(text)}`,
      );
    const term = (first: number, last = first): string => text.slice(tokens[first].start, tokens[last].end);
    sink.edge(sink.node(term(0)), sink.node(term(2, tokens.length - 3)), false, sink.kind(term(1)));
    this.entries++;
  }

  /** None if the text is not made of tokens. */
  private tokensOf(text: string): Token[] {
    try {
      return this.lexer.tokenize(text);
    } catch {
      return [];
    }
  }
}
