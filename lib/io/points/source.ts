// Gets the text of a parameter file from a path or a URL, within limits of size and time.
import { pathOf, readBlocks, readBlocksSync } from '#platform/io/points/files';
import { checkInteger, wrongType } from '../../support/checks.js';
import { abortError, failure, hasCode, messageOf } from '../../support/errors.js';
import { maxBytes } from '../../support/memory.js';
import { formatBytes } from '../../support/text.js';
import { download, nameOfUrl } from '../download.js';
import { fileError, isOurs } from '../../support/file-error.js';
import { isPath } from '../given-source.js';

/** Limits on reading a parameter file. */
export interface LoadOptions {
  /** The time allowed for a whole download. The default is 30,000. */
  timeoutMs?: number | undefined;
  /** The largest file that is read. The default is 64 MB for a download and 256 MB for a local file. */
  maxFileBytes?: number | undefined;
  /** Cancels the reading. */
  signal?: AbortSignal | undefined;
}

export const LOAD_OPTIONS = ['timeoutMs', 'maxFileBytes', 'signal'] as const;

const DEFAULT_TIMEOUT_MS = 30_000;
const DEFAULT_DOWNLOAD_BYTES = 64e6;
const DEFAULT_FILE_BYTES = 256e6;
/** The text must fit in one string. */
const MOST_FILE_BYTES = 500e6;
const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'this is not a folder',
  EACCES: 'permission denied',
};

/** The text of a file, with the name that errors call it by. */
export class SourceText {
  constructor(
    readonly name: string,
    readonly text: string,
    /** Whether it is a download that could have lost its last lines unnoticed. */
    readonly mayLackLines = false,
  ) {}
}

/**
 * Only comments hold anything but ASCII, so a wrong code page cannot change a number. UTF-16 shows in its byte-order
 * mark, or in the zero half of its first character.
 */
function decode(bytes: Uint8Array): string {
  const isUtf16 = (high: number): boolean => bytes[high] === 0 || (bytes[high] === 0xfe && bytes[1 - high] === 0xff);
  return new TextDecoder(isUtf16(1) ? 'utf-16le' : isUtf16(0) ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Gathers the bytes of a file, and refuses more than a limit. */
class Collector {
  size = 0;
  private readonly chunks: Uint8Array[] = [];
  private readonly limit: number;

  constructor(
    private readonly name: string,
    maxFileBytes = DEFAULT_FILE_BYTES,
  ) {
    this.limit = Math.min(checkInteger('maxFileBytes', maxFileBytes, 1, MOST_FILE_BYTES), maxBytes());
  }

  checkSize(size: number): void {
    if (!(size > this.limit)) return;
    const setting = this.limit === maxBytes() ? 'maxBytes' : 'maxFileBytes';
    const cause = `the file is larger than the size limit of ${formatBytes(this.limit)} (${setting})`;
    throw fileError(this.name, undefined, cause, 'BITWALK_LIMIT');
  }

  add(chunk: Uint8Array): void {
    this.size += chunk.length;
    this.checkSize(this.size);
    this.chunks.push(chunk);
  }

  async addAll(chunks: AsyncIterable<Uint8Array>): Promise<SourceText> {
    for await (const chunk of chunks) this.add(chunk);
    return this.finish();
  }

  finish(mayLackLines = false): SourceText {
    const bytes = new Uint8Array(this.size);
    let at = 0;
    for (const chunk of this.chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return new SourceText(this.name, decode(bytes), mayLackLines);
  }
}

/** Words a failure of the file system, which stays as its `cause`. */
export function fileFault(path: string, error: unknown): unknown {
  if (isOurs(error)) return error;
  const known = Object.keys(FILE_FAULTS).find((code) => hasCode(error, code));
  return Object.assign(fileError(path, undefined, known ? FILE_FAULTS[known] : messageOf(error)), { cause: error });
}

/** A web address as a URL, and anything else as a path. */
function locate(source: string | URL): string | URL {
  if (!isPath(source)) throw wrongType('file', 'a path or a URL', source);
  if (typeof source === 'string' && !/^[a-z][a-z\d+.-]+:\/\//i.test(source)) return source;
  if (!URL.canParse(String(source))) throw failure('BITWALK_OUT_OF_RANGE', 'The address is not a valid URL');
  const url = new URL(String(source));
  if (url.protocol === 'file:') return pathOf(url);
  if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  throw failure('BITWALK_UNSUPPORTED', `Only http, https and file URLs can be read, but got ${url.protocol}`);
}

export function localPath(source: string | URL): string {
  const place = locate(source);
  if (typeof place === 'string') return place;
  throw failure('BITWALK_UNSUPPORTED', 'Only a local path works here; read a URL with the async static method load');
}

/** Reads a local file, or with `headBytes` only about that much of its start. */
export function readSourceSync(source: string | URL, headBytes = Infinity): SourceText {
  const path = localPath(source);
  const collector = new Collector(path);
  try {
    for (const block of readBlocksSync(path)) {
      collector.add(block.slice());
      if (collector.size >= headBytes) break;
    }
  } catch (error) {
    throw fileFault(path, error);
  }
  return collector.finish();
}

/** Reads a stream of bytes, such as standard input. */
export function readStream(name: string, chunks: AsyncIterable<Uint8Array>): Promise<SourceText> {
  return new Collector(name).addAll(chunks);
}

/** Reads a path, a file URL or a web address. */
export async function readSource(source: string | URL, options: LoadOptions): Promise<SourceText> {
  const { signal, timeoutMs = DEFAULT_TIMEOUT_MS, maxFileBytes } = options;
  const place = locate(source);
  checkInteger('timeoutMs', timeoutMs, 1, 0x7fff_ffff);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    throw wrongType('signal', 'an AbortSignal', signal);
  try {
    signal?.throwIfAborted();
    if (typeof place === 'string') return await new Collector(place, maxFileBytes).addAll(readBlocks(place, signal));
    const collector = new Collector(nameOfUrl(place), maxFileBytes ?? DEFAULT_DOWNLOAD_BYTES);
    return collector.finish(await download(place, collector, timeoutMs, signal));
  } catch (error) {
    if (signal?.aborted) throw abortError(signal);
    throw typeof place === 'string' ? fileFault(place, error) : error;
  }
}
