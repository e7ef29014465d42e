// From the bytes of a text file to a graph's edges and labels, a chunk at a time.
import type { Edges } from '../../graph/core/adjacency.js';
import type { LabelData } from '../../graph/labels/labels.js';
import { formatBytes } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';
import { countLineBreaks, LF } from '../text/characters.js';
import { Utf8Transcoder } from '../text/decode.js';
import { Fault, pastLimit } from '../text/fault.js';
import { type Format, openReader } from './formats.js';
import { Head, HEAD_BYTES } from './head.js';
import { labelsByName } from './node-names.js';
import type { ParseOptions } from './options.js';
import type { FormatReader } from './reader.js';
import { GraphSink } from './sink.js';

/** The longest piece that a reader may need at once: a line, a row with line breaks in its quotes, or a string. */
const MAX_PIECE_BYTES = 2 ** 23;
/** The longest stretch with no node or edge. It takes no memory, so nothing else would stop an endless one. */
const MAX_SKIPPED_BYTES = 2 ** 25;
/** The same, when the `at` option asks for the rest of a document to be passed over. */
const MAX_PASSED_BYTES = 2 ** 31;
/** So much text takes about a millisecond to read, even before the code is warm. */
const STEP_BYTES = 1024;
/** So many nodes or edges that are not spelt out one by one take a few milliseconds to make and to sort. */
const MOST_WORK_BETWEEN_PAUSES = 50_000;
const NOTHING = Buffer.alloc(0);

/** A graph as plain data, which can leave a worker. */
export interface ParsedGraph {
  adjacency: Edges;
  labels: LabelData;
  /** A sentence for each choice that was made in reading it. */
  notes: string[];
  /** Whether the notes say only what anyone would assume. */
  isRoutine: boolean;
}

/**
 * Call `push` for every chunk, and then `end`, each once the call before has settled. They wait for nothing
 * but a format's code to load. All state is in the instance, so many parsers can take turns on one thread.
 */
export class GraphParser {
  private readonly transcoder: Utf8Transcoder;
  private readonly sink: GraphSink;
  private reader: FormatReader | undefined;
  /** Starts with the text that is not yet read: the head of the file, or the start of a record. */
  private window = NOTHING;
  private pendingBytes = 0;
  private skippedBytes = 0;
  /** Doubling this after a fruitless try keeps a long line from being scanned over and over. */
  private tryAgainAt = HEAD_BYTES;

  /**
   * On the main thread, give `pause`. It is awaited between steps of about a millisecond, and a text that stands for
   * longer ones throws `TooMuchWork`. `open` replaces the formats.
   */
  constructor(
    private readonly file: string,
    private readonly options: ParseOptions,
    private readonly pause?: () => Promise<void>,
    private readonly open: Format['open'] = openReader,
  ) {
    this.transcoder = new Utf8Transcoder(options.encoding);
    this.sink = new GraphSink(options, pause ? MOST_WORK_BETWEEN_PAUSES : Infinity);
  }

  /** Takes the next bytes, after any gzip has come off. The chunk may be overwritten once this has settled. */
  async push(chunk: Uint8Array): Promise<void> {
    await this.take(chunk, false);
  }

  /** Reads what is left, and sorts the edges, in time linear in the edges and the nodes. */
  async end(): Promise<ParsedGraph> {
    const { sink } = this;
    await this.take(NOTHING, true);
    try {
      await this.pause?.();
      (this.reader as FormatReader).finish();
      await this.pause?.();
      const adjacency = sink.toAdjacency();
      const labels = sink.names ? labelsByName(sink, sink.names, adjacency) : sink.labels;
      return { adjacency, labels: labels.data, notes: sink.notes, isRoutine: sink.isRoutine };
    } catch (error) {
      throw this.placed(error, (line) => line);
    }
  }

  private async take(chunk: Uint8Array, last: boolean): Promise<void> {
    try {
      this.append(this.transcoder.convert(chunk, last));
    } catch (error) {
      throw this.placed(error, (line = 0) => (this.reader?.line ?? 1) + countLineBreaks(this.pending()) + line);
    }
    try {
      if (last) this.append(Buffer.of(LF));
      if (last || this.pendingBytes >= this.tryAgainAt) await this.readPending(last);
    } catch (error) {
      throw this.placed(error, (line) => line ?? this.reader?.line);
    }
  }

  /** Gives a fault its file, and the line that follows from its own. */
  private placed(error: unknown, lineOf: (line?: number) => number | undefined): unknown {
    if (!(error instanceof Fault)) return error;
    return fileError(this.file, lineOf(error.line) || undefined, error.message, error.code);
  }

  private pending(): Buffer {
    return this.window.subarray(0, this.pendingBytes);
  }

  /** One buffer serves throughout, because touching fresh memory costs more than copying. */
  private append(text: Buffer): void {
    const needed = this.pendingBytes + text.length;
    if (needed > this.window.length) this.window = Buffer.concat([this.pending()], Math.ceil(1.25 * needed));
    this.pendingBytes += text.copy(this.window, this.pendingBytes);
  }

  private async readPending(whole: boolean): Promise<void> {
    const { options, sink, pause = () => Promise.resolve() } = this;
    let bytes = this.pending();
    const head = this.reader ? undefined : new Head(bytes, whole);
    if (head && (whole || bytes.length > MAX_PIECE_BYTES || head.showsEnough))
      this.reader = await this.open({ head, options, sink, pause });
    const { reader } = this;
    if (reader) {
      const before = reader.entries;
      const taken = this.pause ? await readInSteps(reader, bytes, whole, pause) : reader.read(bytes, whole);
      this.skippedBytes = reader.entries > before ? 0 : this.skippedBytes + taken;
      bytes = bytes.subarray(taken);
      this.checkLimits(reader, bytes);
    }
    this.pendingBytes = bytes.copy(this.window);
    this.tryAgainAt = Math.min(2 * bytes.length, MAX_PIECE_BYTES + 1);
  }

  private checkLimits(reader: FormatReader, unread: Buffer): void {
    const mostSkipped = this.options.at === undefined ? MAX_SKIPPED_BYTES : MAX_PASSED_BYTES;
    if (this.skippedBytes > mostSkipped) {
      throw pastLimit(
        `comments and blank rows have gone on past the limit of ${formatBytes(mostSkipped)}, or other text with no ` +
          'node or edge has; remove it, or in JSON give the path of the graph with the at option',
      );
    }
    if (unread.length > MAX_PIECE_BYTES) {
      const limit = `the limit of ${formatBytes(MAX_PIECE_BYTES)} (${MAX_PIECE_BYTES} bytes)`;
      throw pastLimit(
        reader.explainTooLong?.(unread, limit) ??
          `the line is longer than ${limit}; put each edge on a line of its own`,
      );
    }
  }
}

/** As `reader.read`, with pauses. A step that reads nothing makes the next one twice as long. */
async function readInSteps(
  reader: FormatReader,
  bytes: Buffer,
  last: boolean,
  pause: () => Promise<void>,
): Promise<number> {
  let taken = 0;
  for (let end = 0; end < bytes.length;) {
    await pause();
    end += Math.max(STEP_BYTES, end - taken);
    taken += reader.read(bytes.subarray(taken, end), last && end >= bytes.length);
  }
  return taken;
}
