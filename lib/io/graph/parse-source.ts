// The main thread's half of reading a graph: at most it moves bytes, unless they are too few to be worth a worker.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type JobOptions, runJob } from '../../jobs/job.js';
import { backend } from '../../kernels/backend.js';
import { Pacer, untilAborted } from '../../support/pacer.js';
import { blocksOf, closeSource, type Source } from '../source.js';
import { refuseBinary, unpackSmall } from '../text/unpack.js';
import type { ParseOptions } from './options.js';
import { parseFileJob, parseStreamJob } from './parse-job.js';
import { GraphParser, type ParsedGraph } from './parser.js';
import { TooMuchWork } from './sink.js';

/** So much is parsed here, in steps, in less time than a thread takes to start. */
const SMALL_BYTES = 64 * 1024;
/** Telling the layout of many rows with hundreds of fields is too long a step. */
const [LONG_LINE, TINY_BYTES] = [/^.{200}/m, 8 * 1024];
/** 4 MiB wait for the worker at most. A stream goes to it only once they are in, so most slow uploads cost it nothing. */
const BLOCKS_AHEAD = 16;

type Block = Uint8Array<ArrayBuffer>;

/** Parses a whole file on this thread, unless it is too long, or stands for too much work. */
async function parseHere(
  bytes: Uint8Array,
  file: string,
  options: ParseOptions,
  { signal, onProgress }: JobOptions,
): Promise<ParsedGraph | undefined> {
  const text = bytes.length <= SMALL_BYTES ? unpackSmall(bytes, SMALL_BYTES) : undefined;
  if (!text || (text.length > TINY_BYTES && LONG_LINE.test(Buffer.from(text).toString('latin1')))) return undefined;
  refuseBinary(text, file);
  const pacer = new Pacer(signal);
  const parser = new GraphParser(file, options, () => pacer.pause());
  try {
    await parser.push(text);
    const parsed = await parser.end();
    onProgress?.(1);
    return parsed;
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

/** Sends the first blocks at once, and then one for each that the worker takes. */
async function send(port: MessagePort, first: readonly Block[], rest: AsyncIterable<Block>): Promise<void> {
  let room = BLOCKS_AHEAD - first.length;
  let wake = (): void => {};
  port.on('message', () => {
    room++;
    wake();
  });
  for (const block of first) port.postMessage(block, [block.buffer]);
  for await (const block of rest) {
    if (room === 0) await new Promise<void>((resolve) => port.once('close', (wake = resolve)));
    port.off('close', wake);
    room--;
    port.postMessage(block, [block.buffer]);
  }
  port.postMessage(null);
}

/** `signal` fires when the reading has ended, for whatever reason. */
async function parseBlocks(
  source: Source,
  options: ParseOptions,
  { signal, onProgress }: JobOptions,
  mayBeSmall: boolean,
): Promise<ParsedGraph> {
  const blocks = blocksOf(source, signal);
  const first: Block[] = [];
  while (first.length < (source.size === undefined ? BLOCKS_AHEAD : 1)) {
    const next = await blocks.next();
    if (next.done) break;
    first.push(next.value);
  }
  const small =
    mayBeSmall && (await parseHere(first[0] ?? new Uint8Array(0), source.name, options, { signal, onProgress }));
  if (small) return small;
  // A job's settings need the addon. Loading that and starting a thread are too much for one turn.
  await nextTurn();
  backend();
  await nextTurn();
  const { name, size, path } = source;
  if (path !== undefined) {
    closeSource(source);
    return runJob(parseFileJob, { name, size, options, path }, { signal, onProgress });
  }
  const { port1, port2: port } = new MessageChannel();
  try {
    const job = runJob(parseStreamJob, { name, size, options, port }, { signal, onProgress });
    return await Promise.race([job, send(port1, first, blocks).then(() => job)]);
  } finally {
    port1.close();
  }
}

/** Reads a source to its end, and closes it whatever happens. The options have been checked. */
export async function parseSource(source: Source, options: ParseOptions, job: JobOptions): Promise<ParsedGraph> {
  let finished: AbortController | undefined;
  try {
    // A stream may fall silent for ever, so an abort does not wait for it.
    return await untilAborted(job.signal, async () => {
      const whole = source.size !== undefined && source.size <= SMALL_BYTES ? await source.whole?.() : undefined;
      const small = whole && (await parseHere(whole, source.name, options, job));
      if (small) return small;
      job.signal?.throwIfAborted();
      finished = new AbortController();
      return parseBlocks(source, options, { ...job, signal: finished.signal }, !whole);
    });
  } finally {
    finished?.abort();
    closeSource(source);
  }
}
