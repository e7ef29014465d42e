// Takes hold of what a caller gives to be read, before the call returns and the caller is free to change it.
import { isTypedArray, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';

/** Large enough that a message or a read for each block costs little, and small enough to stay in a core's cache. */
export const BLOCK_BYTES = 256 * 1024;

/** A file, a byte array or a stream, ready to be read once. */
export interface Source {
  /** What errors call it. */
  name: string;
  /** In bytes, if that is known beforehand. */
  size: number | undefined;
  /** If it has a method `destroy`, that lets go of it. */
  chunks: Iterable<unknown> | AsyncIterable<unknown>;
  /** A quicker way to all of a small source, which leaves `chunks` as they were. */
  whole?: () => Uint8Array | Promise<Uint8Array | undefined>;
  /** Whether each chunk is on a buffer that nobody else uses. */
  ownsChunks?: boolean;
  /** Where another thread can open it again, if it is a regular file. */
  path?: string | undefined;
}

interface Stream extends AsyncIterable<unknown> {
  path?: unknown;
  on?: (event: string, listener: () => void) => void;
  getReader?: () => ReadableStreamDefaultReader<unknown>;
}

/** A string, or a URL of any realm. */
export function isPath(value: unknown): value is string | URL {
  return typeof value === 'string' || value instanceof URL || Object.prototype.toString.call(value) === '[object URL]';
}

/** An array whose buffer was transferred looks empty, and must not be read as if it were. */
export function checkNotTransferred(name: string, { buffer }: ArrayBufferView): void {
  try {
    new Uint8Array(buffer, 0, 0);
  } catch (cause) {
    throw failure('BITWALK_INVALID_TYPE', `${name} has lost its bytes: its buffer was transferred`, { cause });
  }
}

/** The copy is in blocks, which can move to a thread, and are freed one by one as they are read. */
function copyOfBytes(bytes: Uint8Array): Source {
  checkNotTransferred('source', bytes);
  const chunks = Array.from(
    { length: Math.ceil(bytes.length / BLOCK_BYTES) },
    (_, block) => new Uint8Array(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES)),
  );
  return { name: 'input', size: bytes.length, chunks, ownsChunks: true, whole: () => chunks[0] };
}

/** A web stream's own iterator cannot be ended while it waits for a chunk. Its reader can. */
export function chunksOfReader<Chunk>(
  reader: ReadableStreamDefaultReader<Chunk>,
): AsyncIterable<Chunk> & { destroy(): void } {
  return {
    async *[Symbol.asyncIterator]() {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    },
    destroy() {
      reader.cancel().catch(() => {});
      reader.releaseLock();
    },
  };
}

/** Checks the type of a source. Nothing is read or copied yet. */
export function checkSource(source: string | URL | Uint8Array | Stream): void {
  if (isPath(source) || isTypedArray(source, Uint8Array)) return;
  if (typeof source?.[Symbol.asyncIterator] !== 'function') {
    throw wrongType('source', 'a path, a file URL, a Uint8Array or a stream of bytes', source);
  }
  // A Node stream that fails before it is read would end the process. Reading it brings the same error.
  source.on?.('error', () => {});
}

/** A checked source as it is now. A path is still to be opened. */
export function holdSource(source: string | URL | Uint8Array | Stream): string | URL | Source {
  if (isPath(source)) return typeof source === 'string' ? source : new URL(source.href);
  if (isTypedArray(source, Uint8Array)) return copyOfBytes(source);
  const name = typeof source.path === 'string' ? source.path : 'input';
  return { name, size: undefined, chunks: source.getReader ? chunksOfReader(source.getReader()) : source };
}
