// What the reader of a format is given, and what it has to do.
import type { Head } from './head.js';
import type { ParseOptions } from './options.js';
import type { GraphSink } from './sink.js';

/** How deep brackets, elements or subgraphs may be nested. */
export const MAX_NESTING = 1000;
export const TOO_DEEP = `the nesting is deeper than the limit of ${MAX_NESTING} levels`;

export interface ReaderSetting {
  /** For telling the layout. The reader is given these bytes again, so it must not keep them. */
  head: Head;
  options: ParseOptions;
  sink: GraphSink;
  /** Lets the event loop turn, if the file is being read on the main thread. */
  pause: () => Promise<void>;
}

/** Turns the text of one format into nodes and edges, which it gives to the sink. */
export interface FormatReader {
  /** The line that is being read. Between calls, that on which the text that is not yet read starts. */
  readonly line: number;
  /** How many rows, nodes or edges have been read. If that stops growing for too long, the file is refused. */
  readonly entries: number;

  /**
   * Reads as much of some UTF-8 as it can, and returns how many bytes that was. The rest comes again, with more behind
   * it. The `last` text ends in a line break. The bytes are valid only during the call, and may be overwritten.
   */
  read(bytes: Buffer, last: boolean): number;

  /** Why it cannot get past the start of some text that is longer than `limit`, if not because that is one line. */
  explainTooLong?(bytes: Buffer, limit: string): string | undefined;

  /** Makes the checks that need the whole file, and notes what was chosen. */
  finish(): void;
}
