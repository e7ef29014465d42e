// The syntax tree of a pattern or a rule, and errors that point into its text.
import { type BitwalkError, type ErrorCode, failure } from '../../support/errors.js';
import { describe, printable } from '../../support/text.js';

/** A pattern's text, and the name of the rule that it is, if it is one. */
export interface Source {
  readonly text: string;
  readonly rule: string | undefined;
}

/** A part of the text, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A kind, or in a rule perhaps another rule. */
export interface Name extends Span {
  readonly type: 'name';
  readonly name: string;
}

export interface Gate extends Span {
  readonly type: 'and' | 'but not';
  readonly parts: readonly [Syntax, Syntax];
}

export type Syntax =
  | Name
  | Gate
  | (Span &
      (
        | { readonly type: 'other'; readonly parts: readonly Name[] }
        | { readonly type: 'either' | 'sequence'; readonly parts: readonly Syntax[] }
        | { readonly type: 'backwards'; readonly parts: readonly [Syntax] }
        | { readonly type: 'repeat'; readonly parts: readonly [Syntax]; readonly least: number; readonly most: number }
      ));

/** The characters that an error shows on either side of its place. */
const CONTEXT = 40;

/** An error that shows the place, and has it as `position`, with the `rule` if there is one. */
export function errorAt(
  { text, rule }: Source,
  position: number,
  problem: string,
  code: ErrorCode = 'BITWALK_BAD_PATTERN',
): BitwalkError {
  const show = (part: string): string => printable(part.replace(/\s/g, ' '));
  const before = (position > CONTEXT ? '…' : '') + show(text.slice(Math.max(0, position - CONTEXT), position));
  const after = show(text.slice(position, position + CONTEXT)) + (text.length > position + CONTEXT ? '…' : '');
  const place = `In ${rule === undefined ? 'the pattern' : `the rule ${describe(rule)}`}, at character ${position + 1}`;
  const error = failure(code, `${place}: ${problem}\n  ${before}${after}\n  ${' '.repeat([...before].length)}^`);
  return Object.assign(error, { position }, rule === undefined ? {} : { rule });
}
