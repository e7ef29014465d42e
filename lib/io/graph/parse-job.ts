// The worker's half of reading a graph.
import { on } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import type { Progress } from '../../support/progress.js';
import { unpack } from '../text/unpack.js';
import type { ParseOptions } from './options.js';
import { GraphParser, type ParsedGraph } from './parser.js';

/** The rest of the time goes to sorting the edges. */
const PARSING_SHARE = 0.85;

export interface ParseRequest {
  file: string;
  size: number | undefined;
  options: ParseOptions;
  /** Brings blocks of bytes and then `null`. Each block is answered with a message, which asks for another. */
  port: MessagePort;
}

export async function parseBlocks(
  { file, size, options, port }: ParseRequest,
  progress: Progress,
): Promise<ParsedGraph> {
  async function* receive(): AsyncGenerator<Uint8Array> {
    let received = 0;
    for await (const [block] of on(port, 'message') as AsyncIterable<[Uint8Array | null]>) {
      if (block === null) return;
      port.postMessage(null);
      if (size) progress(PARSING_SHARE * Math.min(received / size, 1));
      received += block.length;
      yield block;
    }
  }
  try {
    const parser = new GraphParser(file, options);
    for await (const chunk of unpack(receive(), file)) parser.push(chunk);
    const labels = parser.end();
    progress(PARSING_SHARE);
    return parser.build(labels);
  } finally {
    port.close();
  }
}
