// Results go to standard output, and remarks to standard error.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { printable } from '../support/text.js';

const BATCH_CHARACTERS = 1 << 16;

/** Writes to standard output, and waits until the reader has taken it. A failure ends the command. */
export async function print(chunk: string | Uint8Array): Promise<void> {
  await new Promise<void>((resolve) => process.stdout.write(chunk, (error) => error ?? resolve()));
  // Files and terminals are written synchronously, which alone would keep Ctrl-C waiting.
  await nextTurn();
}

function* batchesOf(pieces: Iterable<string>, separator: string): Generator<string> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece + separator;
    if (batch.length < BATCH_CHARACTERS) continue;
    yield batch;
    batch = '';
  }
  if (batch) yield batch;
}

/** Prints pieces of text as they are made, in batches, and no faster than they are read. */
export async function printPieces(pieces: Iterable<string>, separator = ''): Promise<void> {
  for (const batch of batchesOf(pieces, separator)) await print(batch);
}

/** Lines as the bytes of a file. The event loop turns between chunks, so that Ctrl-C is noticed. */
export async function* linesAsChunks(lines: Iterable<string>): AsyncGenerator<Uint8Array> {
  for (const batch of batchesOf(lines, '\n')) {
    yield Buffer.from(batch);
    await nextTurn();
  }
}

/** Prints each line with a newline after it. The lines may be endless. */
export function printLines(lines: Iterable<string>): Promise<void> {
  return printPieces(lines, '\n');
}

/** A line that may be too long for the heap comes in pieces. */
type LabelLine = string | number | Iterable<string>;

/** As `printLines`, for lines that hold users' text: nothing is left in them that a terminal would obey. */
export function printLabelLines(lines: Iterable<LabelLine>): Promise<void> {
  function* shown(): Generator<string> {
    for (const line of lines) {
      if (typeof line === 'object') for (const piece of line) yield printable(piece);
      yield typeof line === 'object' ? '\n' : `${printable(String(line))}\n`;
    }
  }
  return printPieces(shown());
}

/** The pieces of `opening + labels.join(separator)`. */
export function* joined(labels: Iterable<string | number>, separator: string, opening = ''): Generator<string> {
  let before = opening;
  for (const label of labels) {
    yield before + label;
    before = separator;
  }
}

/** JSON in which nothing is left that a terminal would obey. */
export function safeJson(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** `safeJson` in pieces, so that a long list is never one string. Whatever can be iterated is a list. */
function* jsonPieces(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || 'toJSON' in value) {
    yield safeJson(value ?? null);
    return;
  }
  const isList = Symbol.iterator in value;
  let before = '';
  yield isList ? '[' : '{';
  for (const item of isList ? (value as Iterable<unknown>) : Object.entries(value)) {
    const [key, member] = isList ? [undefined, item] : (item as [string, unknown]);
    if (!isList && member === undefined) continue;
    yield isList ? before : `${before}${safeJson(key)}:`;
    yield* jsonPieces(member);
    before = ',';
  }
  yield isList ? ']' : '}';
}

function* jsonLine(value: unknown): Generator<string> {
  yield* jsonPieces(value);
  yield '\n';
}

/** Prints a value as one line of JSON. */
export function printJson(value: unknown): Promise<void> {
  return printPieces(jsonLine(value));
}

/** Prints a timing or another remark on standard error. */
export function remark(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** As `printJson`, but if a file is being written to standard output, nothing else may go there. */
export async function reportJson(value: unknown, writer: { toStandardOutput: boolean } | undefined): Promise<void> {
  if (!writer?.toStandardOutput) return printJson(value);
  for (const batch of batchesOf(jsonLine(value), '')) {
    await new Promise((resolve) => process.stderr.write(batch, resolve));
  }
}
