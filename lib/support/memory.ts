// The memory limit. Every allocation whose size the caller's input decides goes through here.
import { environmentVariable, memoryBytes } from '#host/machine';
import { outOfRange } from './checks.js';
import { failure, hasCode, messageOf } from './errors.js';
import { formatBytes } from './text.js';

/** Typed arrays stop here in Node 20. */
export const MAX_ARRAY_LENGTH = 2 ** 32 - 1;
/** No limit applies below this size, so that small allocations never read the settings. */
const ALWAYS_ALLOWED_BYTES = 256;
const UNITS: Record<string, number> = { k: 1, m: 2, g: 3, t: 4 };

let limit: number | undefined;

/** Reads a size such as `500000`, `64MB` or `2GiB`. */
export function parseBytes(name: string, text: string): number {
  const match = /^(\d+(?:\.\d+)?(?:e\d+)?)\s*(?:([kmgt])(i?))?b?$/i.exec(text.trim());
  const scale = match?.[2] ? (match[3] ? 1024 : 1000) ** UNITS[match[2].toLowerCase()] : 1;
  const bytes = match ? Math.floor(Number(match[1]) * scale) : 0;
  if (bytes < 1) throw outOfRange(name, 'a size such as 500000000, 500MB or 2GiB', text);
  return bytes;
}

export function maxBytes(): number {
  if (limit === undefined) {
    const setting = environmentVariable('BITWALK_MAX_BYTES');
    limit = setting ? parseBytes('BITWALK_MAX_BYTES', setting) : Math.floor(memoryBytes() / 2);
  }
  return limit;
}

export function setMaxBytes(bytes: number): void {
  limit = bytes;
}

/** `what` starts the message; `wayOut` is a remedy besides raising the limit. */
export function memoryLimitError(bytes: number, what: string, wayOut?: string): Error {
  return failure(
    'BITWALK_MEMORY_LIMIT',
    `${what} needs ${formatBytes(bytes)} (${Math.ceil(bytes)} bytes), more than maxBytes (${formatBytes(maxBytes())}). ` +
      `Raise the limit with configure({ maxBytes }) or BITWALK_MAX_BYTES${wayOut ? `, or ${wayOut}` : ''}.`,
  );
}

/** Refuses work that needs more than `maxBytes`, before any of it is allocated. */
export function checkMemory(bytes: number, what: string, wayOut?: string): void {
  if (bytes > ALWAYS_ALLOWED_BYTES && bytes > maxBytes()) throw memoryLimitError(bytes, what, wayOut);
}

/** The result of `work`, or undefined if that does not fit in its memory. */
export function unlessFull<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (hasCode(error, 'BITWALK_MEMORY_LIMIT')) return undefined;
    throw error;
  }
}

/** Gives a code and a remedy to V8's error for memory that the system refused. Any other error passes through. */
export function explainAllocationFailure(error: unknown): unknown {
  if (!messageOf(error).endsWith('Array buffer allocation failed')) return error;
  const message =
    `The system would not give the memory that this needs, although maxBytes (${formatBytes(maxBytes())}) allows it. ` +
    'Give the process more memory, or lower maxBytes to what it has.';
  return failure('BITWALK_MEMORY_LIMIT', message, { cause: error });
}

interface ArrayType<T> {
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed typed array, inside the memory limit. */
export function allocate<T>(Type: ArrayType<T>, length: number, what: string, wayOut?: string): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  checkMemory(bytes, what, wayOut);
  try {
    return new Type(length);
  } catch (cause) {
    const obstacle =
      length > MAX_ARRAY_LENGTH
        ? 'one typed array can hold'
        : `the system would give, although maxBytes (${formatBytes(maxBytes())}) allows it`;
    const message = `${what} needs ${formatBytes(bytes)}, more than ${obstacle}; ${wayOut ?? 'split the work'}.`;
    throw failure('BITWALK_MEMORY_LIMIT', message, { cause });
  }
}
