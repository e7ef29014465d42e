/** The stable `code` of an error thrown by bitwalk. Messages may be reworded; codes stay. */
export type ErrorCode =
  | 'BITWALK_INVALID_TYPE'
  | 'BITWALK_OUT_OF_RANGE'
  | 'BITWALK_INVALID_STATE'
  | 'BITWALK_SHAPE_MISMATCH'
  | 'BITWALK_SINGULAR'
  | 'BITWALK_UNKNOWN_NODE'
  | 'BITWALK_UNKNOWN_KIND'
  | 'BITWALK_BAD_PATTERN'
  | 'BITWALK_CYCLE'
  | 'BITWALK_BAD_FILE'
  | 'BITWALK_AMBIGUOUS_FILE'
  | 'BITWALK_LIMIT'
  | 'BITWALK_MEMORY_LIMIT'
  | 'BITWALK_UNSUPPORTED'
  | 'BITWALK_NETWORK'
  | 'BITWALK_JOB_FAILED'
  | 'ABORT_ERR';

/** An `Error`, `TypeError` or `RangeError` thrown by bitwalk. */
export interface BitwalkError extends Error {
  /** What went wrong, for programs to test. */
  readonly code: ErrorCode;
}

/** The kinds of `Error` that keep their class on the way from one thread to another. */
export const ERROR_CLASSES = [TypeError, RangeError, SyntaxError, ReferenceError];

function classOf(code: ErrorCode): ErrorConstructor {
  if (code === 'BITWALK_INVALID_TYPE') return TypeError;
  const aboutSize = code === 'BITWALK_OUT_OF_RANGE' || code === 'BITWALK_LIMIT' || code === 'BITWALK_MEMORY_LIMIT';
  return aboutSize ? RangeError : Error;
}

/** Makes an error of the built-in class that suits `code`. */
export function failure(code: ErrorCode, message: string, options?: ErrorOptions): BitwalkError {
  return Object.assign(new (classOf(code))(message, options), { code });
}

export function abortError(signal: AbortSignal): BitwalkError {
  const error = failure('ABORT_ERR', 'The operation was aborted', { cause: signal.reason });
  error.name = 'AbortError';
  return error;
}

export function hasCode(error: unknown, code: string): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && error.code === code;
}

/** An error from another realm, as in Jest, fails `instanceof`. */
export function messageOf(error: unknown): string {
  const message = (error as Partial<Error> | null | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}
