// What is wrong with a text. Any reader throws these, and the parser adds the name of the file.
import type { ErrorCode } from '../../support/errors.js';

/** For a fault that shows while one line is read, but lies in others. */
export const NO_LINE = 0;

/** One that gives no `line` is blamed on the line that is being read, if any is. */
export class Fault extends Error {
  constructor(
    cause: string,
    readonly line: number | undefined,
    readonly code: ErrorCode,
  ) {
    super(cause);
  }
}

export const bad = (cause: string, line?: number): Fault => new Fault(cause, line, 'BITWALK_BAD_FILE');
export const ambiguous = (cause: string, line?: number): Fault => new Fault(cause, line, 'BITWALK_AMBIGUOUS_FILE');
export const pastLimit = (cause: string): Fault => new Fault(cause, undefined, 'BITWALK_LIMIT');
