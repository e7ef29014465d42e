// The source layer under graph files and point files: paths, byte arrays and streams, all as the same blocks of bytes.
// Errors of the file system pass through as Node's own, and each caller words them as it has promised to.
import type { ReadStream, Stats } from 'node:fs';
import { fs, paths } from '#host/builtins';
import { wrongType } from '../support/checks.js';
import { onAbort, Pacer } from '../support/pacer.js';
import { fileError } from '../support/file-error.js';
import { BLOCK_BYTES, checkNotTransferred, isPath, type Source } from './given-source.js';
import { pathOf } from './local-file.js';

export { BLOCK_BYTES, pathOf, type Source };

const { promisify } = process.getBuiltinModule('node:util');
const [open, read, stat] = [promisify(fs.open), promisify(fs.read), promisify(fs.stat)];
const A_CHUNK = 'A chunk of the stream';
/** Elsewhere a pipe that has had no writer yet may read as empty, or a socket cannot be made of it. */
const CAN_POLL_PIPES = process.platform === 'linux' && !process.versions.bun && !process.versions.deno;

/** A quiet pipe that was read as a file would hold one of libuv's four threads, and nothing could stop the wait. */
function openPipe(path: string): AsyncIterable<unknown> {
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  return new (process.getBuiltinModule('node:net').Socket)({ fd, readable: true, writable: false });
}

/** A file of a known size in one read, unless it has changed since. */
async function readWhole(path: string, size: number): Promise<Uint8Array | undefined> {
  const descriptor = await open(path, 'r');
  try {
    const { buffer, bytesRead } = await read(descriptor, Buffer.allocUnsafe(size + 1), 0, size + 1, 0);
    return bytesRead === size ? buffer.subarray(0, size) : undefined;
  } finally {
    fs.close(descriptor, () => {});
  }
}

function fileSource(name: string, stats: Stats): Source {
  if (stats.isFIFO() && CAN_POLL_PIPES) return { name, size: undefined, chunks: openPipe(name) };
  const path = stats.isFile() ? paths.resolve(name) : undefined;
  let stream: ReadStream | undefined;
  const chunks = {
    [Symbol.asyncIterator]: () =>
      (stream = fs.createReadStream(path ?? name, { highWaterMark: BLOCK_BYTES }))[Symbol.asyncIterator](),
    // A failed opening must not end the process once nobody reads.
    destroy: () => stream?.on('error', () => {}).destroy(),
  };
  const whole = async (): Promise<Uint8Array | undefined> => (path ? readWhole(path, stats.size) : undefined);
  return { name, size: stats.size || undefined, chunks, ownsChunks: true, path, whole };
}

/** Opens a path, and refuses a directory by name. */
export async function openSource(source: string | URL | Source): Promise<Source> {
  if (!isPath(source)) return source;
  const name = pathOf(source);
  const stats = await stat(name);
  if (stats.isDirectory()) throw fileError(name, undefined, 'this is a directory, not a file');
  return fileSource(name, stats);
}

/** The blocks of a local file, which is closed when they end or the signal fires. */
export async function* readBlocks(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array, void> {
  const source = fileSource(path, await stat(path));
  const forget = signal && onAbort(signal, () => closeSource(source));
  try {
    signal?.throwIfAborted();
    yield* blocksOf(source, signal);
  } finally {
    forget?.();
    closeSource(source);
  }
}

/** Lets go of a stream, even while a read is waiting on it. */
export function closeSource({ chunks }: Pick<Source, 'chunks'>): void {
  if ('destroy' in chunks && typeof chunks.destroy === 'function') (chunks.destroy as () => void)();
}

function* bytesOf(chunk: unknown): Generator<Uint8Array> {
  if (ArrayBuffer.isView(chunk)) {
    checkNotTransferred(A_CHUNK, chunk);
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
      for (let at = 0, { length } = bytes; at < length;) {
        // The stream's owner has had a turn since the last block.
        if (at > 0) checkNotTransferred(A_CHUNK, bytes);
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
