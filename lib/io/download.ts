// Downloads a file, within a limit of time. A file that has not arrived whole is an error.
import { messageOf } from '../support/errors.js';
import { printable } from '../support/text.js';
import { fileError, isOurs } from '../support/file-error.js';
import { chunksOfReader } from './given-source.js';
import { CR, LF } from './text/characters.js';

export const READ_FROM_DISK = 'The end of the answer cannot be checked, so save the file, and read it from disk';

/** Most plain answers give their length, which every fetch checks. Browsers ignore this header. */
const HEADERS = { 'accept-encoding': 'identity' };

/** What errors call a download. A password or a query can be a secret, so neither is ever shown. */
export function nameOfUrl(url: URL): string {
  return url.origin + url.pathname;
}

/** Gets the size that the server announces, and then each piece of the file. It may throw. */
interface Receiver {
  checkSize(bytes: number): void;
  add(chunk: Uint8Array): void;
}

/** Node's fetch does not check the end of a compression, nor the last chunk where the connection then closes. */
function hidesCut({ headers }: Response): boolean {
  const has = (name: string, pattern: RegExp): boolean => pattern.test(headers.get(name) ?? '');
  return (
    has('content-encoding', /gzip|deflate|br|zstd/i) ||
    (has('transfer-encoding', /chunked/i) && has('connection', /close/i))
  );
}

/** Resolves to whether the file may have been cut between two lines, which only its content can show. */
export async function download(url: URL, to: Receiver, timeoutMs: number, signal?: AbortSignal): Promise<boolean> {
  const refuse = (cause: string): Error => fileError(nameOfUrl(url), undefined, cause, 'BITWALK_NETWORK');
  if (url.username || url.password) throw refuse('a URL with a user name or password cannot be fetched');
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, timeoutMs);
  signal?.addEventListener('abort', stop);
  try {
    const response = await fetch(url, { signal: controller.signal, headers: HEADERS });
    if (!response.ok) throw refuse(`the server answered ${response.status} ${printable(response.statusText)}`.trim());
    to.checkSize(Number(response.headers.get('content-length')));
    const body = response.body as ReadableStream<Uint8Array> | null;
    let lastByte: number | undefined;
    // Not every browser can iterate over a body.
    for await (const chunk of body ? chunksOfReader(body.getReader()) : []) {
      to.add(chunk);
      lastByte = chunk.at(-1) ?? lastByte;
    }
    if (hidesCut(response) && lastByte !== LF && lastByte !== CR)
      throw refuse(`the download may have been cut short, since it ends inside a line. ${READ_FROM_DISK}`);
    return hidesCut(response);
  } catch (error) {
    if (isOurs(error)) throw error;
    if (controller.signal.aborted) throw refuse(`the download timed out after ${timeoutMs} ms (timeoutMs)`);
    // fetch says only "fetch failed", and gives the reason as the cause.
    const cause = ((error as Error).name === 'TypeError' && (error as Error).cause) || error;
    throw Object.assign(refuse(`the download failed (${printable(messageOf(cause) || messageOf(error))})`), { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    stop(); // Closes the connection of a body that was refused.
  }
}
