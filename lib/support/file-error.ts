import { type BitwalkError, type ErrorCode, failure } from './errors.js';
import { printable } from './text.js';

/** An error that says where in which file it arose, in its message and in its fields `file` and `line`. */
export function fileError(
  file: string,
  line: number | undefined,
  cause: string,
  code: ErrorCode = 'BITWALK_BAD_FILE',
): BitwalkError {
  const place = line === undefined ? { file } : { file, line };
  return Object.assign(failure(code, `${printable(file)}${line ? `, line ${line}` : ''}: ${cause}`), place);
}

/** Whether bitwalk worded this error, and not Node or the caller's own code. */
export function isOurs(error: unknown): boolean {
  return String((error as { code?: unknown } | null)?.code).startsWith('BITWALK_');
}
