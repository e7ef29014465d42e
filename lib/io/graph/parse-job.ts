// Parses a stream of bytes on the thread that it is called on: a worker for `readGraph`, and the command's own.
import { on } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import type { Progress } from '../../support/progress.js';
import type { Source } from '../source.js';
import { unpack } from '../text/unpack.js';
import type { ParseOptions } from './options.js';
import { GraphParser, type ParsedGraph } from './parser.js';

/** The rest of the time goes to sorting the edges. */
const PARSING_SHARE = 0.85;

export interface ParseRequest extends Pick<Source, 'name' | 'size'> {
  options: ParseOptions;
  /** Brings blocks of bytes and then `null`. Each block is answered with a message, which asks for another. */
  port: MessagePort;
}

export async function parseBlocks(
  blocks: AsyncIterable<Uint8Array>,
  { name, size }: Pick<Source, 'name' | 'size'>,
  options: ParseOptions,
  progress: Progress,
): Promise<ParsedGraph> {
  async function* reported(): AsyncGenerator<Uint8Array> {
    let received = 0;
    for await (const block of blocks) {
      if (size) progress(PARSING_SHARE * Math.min(received / size, 1));
      received += block.length;
      yield block;
    }
  }
  const parser = new GraphParser(name, options);
  for await (const chunk of unpack(reported(), name)) parser.push(chunk);
  const labels = parser.end();
  progress(PARSING_SHARE);
  return parser.build(labels);
}

async function* receive(port: MessagePort): AsyncGenerator<Uint8Array> {
  for await (const [block] of on(port, 'message') as AsyncIterable<[Uint8Array | null]>) {
    if (block === null) return;
    port.postMessage(null);
    yield block;
  }
}

export function parseFromPort(request: ParseRequest, progress: Progress): Promise<ParsedGraph> {
  return parseBlocks(receive(request.port), request, request.options, progress).finally(() => request.port.close());
}
