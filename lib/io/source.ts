// Paths, byte arrays and streams, all as the same blocks of bytes.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { wrongType } from '../support/checks.js';
import { fileError } from './file-error.js';
import { Pacer } from '../support/pacer.js';

export const BLOCK_BYTES = 256 * 1024;

export interface Source {
  /** What errors call it. */
  name: string;
  /** In bytes, if that is known beforehand. */
  size: number | undefined;
  chunks: Iterable<unknown> | AsyncIterable<unknown>;
  /** Whether each chunk is on a buffer that nobody else uses. */
  ownsChunks?: boolean;
  /** Where another thread can open it again, if it is a regular file. */
  path?: string | undefined;
}

export function pathOf(path: string | URL): string {
  return typeof path === 'string' && !path.startsWith('file://') ? path : fileURLToPath(path);
}

export async function openSource(source: string | URL | Uint8Array | AsyncIterable<unknown>): Promise<Source> {
  if (ArrayBuffer.isView(source)) return { name: 'input', size: source.byteLength, chunks: [source] };
  if (typeof source !== 'string' && !(source instanceof URL)) {
    const name = 'path' in source && typeof source.path === 'string' ? source.path : 'input';
    return { name, size: undefined, chunks: source };
  }
  const name = pathOf(source);
  const stats = await stat(name);
  if (stats.isDirectory()) throw fileError(name, undefined, 'this is a directory, not a file');
  return {
    name,
    size: stats.size || undefined,
    chunks: createReadStream(name, { highWaterMark: BLOCK_BYTES }),
    ownsChunks: true,
    path: stats.isFile() ? resolve(name) : undefined,
  };
}

/** Lets go of a Node stream, even while a read is waiting on it. */
export function closeSource({ chunks }: Pick<Source, 'chunks'>): void {
  if ('destroy' in chunks && typeof chunks.destroy === 'function') (chunks.destroy as () => void)();
}

function* bytesOf(chunk: unknown): Generator<Uint8Array> {
  if (ArrayBuffer.isView(chunk)) {
    yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    return;
  }
  if (typeof chunk !== 'string') throw wrongType('Each chunk of a stream', 'bytes or a string', chunk);
  for (let start = 0, end; start < chunk.length; start = end) {
    end = start + BLOCK_BYTES;
    // Keeps a surrogate pair together.
    if ((chunk.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield Buffer.from(chunk.slice(start, end));
  }
}

/**
 * The source's bytes, in blocks of one size except the last, each on a buffer of its own. The event loop
 * keeps turning however the source cuts its chunks, and however fast they come.
 */
export async function* blocksOf(source: Source, signal?: AbortSignal): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const pacer = new Pacer(signal);
  let block = new Uint8Array(BLOCK_BYTES);
  let used = 0;
  for await (const chunk of source.chunks) {
    for (const bytes of bytesOf(chunk)) {
      if (source.ownsChunks && used === 0 && bytes.length === BLOCK_BYTES) {
        yield bytes as Uint8Array<ArrayBuffer>;
        continue;
      }
      for (let at = 0; at < bytes.length;) {
        const piece = bytes.subarray(at, at + BLOCK_BYTES - used);
        block.set(piece, used);
        at += piece.length;
        used += piece.length;
        if (used < BLOCK_BYTES) continue;
        yield block;
        [block, used] = [new Uint8Array(BLOCK_BYTES), 0];
        await pacer.pause();
      }
    }
    await pacer.pause();
  }
  if (used > 0) yield block.subarray(0, used);
}
