// Parses a stream of bytes on the thread that it is called on: a worker for `readGraph`, and the command's own.
import { on } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import type { Job } from '../../jobs/definition.js';
import { failure } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { BLOCK_BYTES, type Source } from '../given-source.js';
import { readBlocksSync } from '../local-file.js';
import { isGzip, unpack } from '../text/unpack.js';
import type { ParseOptions } from './options.js';
import { GraphParser, type ParsedGraph } from './parser.js';

/** The rest of the time goes to sorting the edges. */
const PARSING_SHARE = 0.85;

interface ParseRequest extends Pick<Source, 'name' | 'size'> {
  options: ParseOptions;
}

export interface FileRequest extends ParseRequest {
  path: string;
}

export interface PortRequest extends ParseRequest {
  /** Brings blocks of bytes and then `null`. Each block is answered with a message, which asks for another. Closing it ends the job. */
  port: MessagePort;
}

export async function parseBlocks(
  blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  { name, size }: Pick<Source, 'name' | 'size'>,
  options: ParseOptions,
  progress: Progress,
): Promise<ParsedGraph> {
  async function* reported(): AsyncGenerator<Uint8Array, void> {
    let received = 0;
    for await (const block of blocks) {
      if (size) progress(PARSING_SHARE * Math.min(received / size, 1));
      received += block.length;
      yield block;
    }
  }
  const parser = new GraphParser(name, options);
  for await (const chunk of unpack(reported(), name)) await parser.push(chunk);
  progress(PARSING_SHARE);
  return parser.end();
}

async function* receive(port: MessagePort): AsyncGenerator<Uint8Array> {
  for await (const [block] of on(port, 'message', { close: ['close'] }) as AsyncIterable<[Uint8Array | null]>) {
    if (block === null) return;
    port.postMessage(null);
    yield block;
    // Other streams share this thread, and one whose blocks come quickly must not keep it from them.
    await nextTurn();
  }
  throw failure('ABORT_ERR', 'The stream was closed before its end');
}

function parseFromPort(request: PortRequest, progress: Progress): Promise<ParsedGraph> {
  return parseBlocks(receive(request.port), request, request.options, progress).finally(() => request.port.close());
}

/** The parser is done with a block before it asks for the next, but gunzip and the peek at a short head are not. */
function* blocksOfFile(path: string): Generator<Uint8Array> {
  let isPacked: boolean | undefined;
  for (const block of readBlocksSync(path)) {
    isPacked ??= isGzip(block);
    yield isPacked || block.length < BLOCK_BYTES ? block.slice() : block;
  }
}

export const parseFileJob: Job<'parseFile', FileRequest, ParsedGraph> = {
  name: 'parseFile',
  lane: 'reading',
  run: (request, progress) => parseBlocks(blocksOfFile(request.path), request, request.options, progress),
};
export const parseStreamJob: Job<'parseStream', PortRequest, ParsedGraph> = {
  name: 'parseStream',
  lane: 'streaming',
  run: parseFromPort,
};
