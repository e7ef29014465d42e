// Downloads a file, within a limit of time. A file that has not arrived whole is an error.
import type { IncomingMessage } from 'node:http';
import { hasCode, messageOf } from '../support/errors.js';
import { printable } from '../support/text.js';
import { fileError, isOurs } from './file-error.js';
import { chunksOfReader } from './given-source.js';

/** Most plain answers give their length, which every fetch checks. Browsers ignore this header. */
const HEADERS = { 'accept-encoding': 'identity' };

/** What errors call a download. A password or a query can be a secret, so neither is ever shown. */
export function nameOfUrl(url: URL): string {
  return url.origin + url.pathname;
}

export interface DownloadOptions {
  timeoutMs: number;
  signal: AbortSignal | undefined;
  /** Gets the size that the server announces, and may throw. */
  checkSize: (bytes: number) => void;
}

/** Where Node keeps the connections of its `fetch`, and a user puts a proxy. Other platforms have nothing there. */
function fetchDispatcher(): object | undefined {
  return Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1')) as object | undefined;
}

/** Node's fetch takes a cut body for a whole one if it is compressed, or comes in chunks on a connection that closes. */
function mayHideCut({ headers, url }: Response): boolean {
  const says = (name: string, value: RegExp): boolean => value.test(headers.get(name) ?? '');
  const isOpenEnded = says('transfer-encoding', /chunked/i) && says('connection', /close/i);
  return url !== '' && fetchDispatcher() !== undefined && (isOpenEnded || says('content-encoding', /gzip|deflate|br/i));
}

/** The body as node:http and zlib give it, which fail on any cut. */
async function* strictBody(url: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  if (fetchDispatcher()?.constructor.name !== 'Agent') {
    throw new Error('through a proxy, an answer that is compressed or has no length cannot be checked for a cut');
  }
  const { get } = process.getBuiltinModule(url.startsWith('https:') ? 'node:https' : 'node:http');
  const zlib = process.getBuiltinModule('node:zlib');
  const message = await new Promise<IncomingMessage>((resolve, reject) => {
    get(url, { signal, headers: HEADERS, agent: false }, resolve).on('error', reject);
  });
  if (message.statusCode !== 200) throw new Error(`asked again, the server answered ${message.statusCode}`);
  const codings = message.headers['content-encoding']?.toLowerCase().match(/gzip|deflate|br/g) ?? [];
  const decoders = codings
    .reverse()
    .map((name) => (name === 'br' ? zlib.createBrotliDecompress() : zlib.createUnzip()));
  // A failure anywhere in the pipeline reaches whoever reads its end.
  if (decoders.length > 0) process.getBuiltinModule('node:stream').pipeline([message, ...decoders], () => {});
  yield* (decoders.at(-1) ?? message) as AsyncIterable<Uint8Array>;
}

export async function* download(
  url: URL,
  { timeoutMs, signal, checkSize }: DownloadOptions,
): AsyncGenerator<Uint8Array> {
  const refuse = (cause: string): Error => fileError(nameOfUrl(url), undefined, cause, 'BITWALK_NETWORK');
  if (url.username || url.password) throw refuse('a URL with a user name or password cannot be fetched');
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, timeoutMs);
  signal?.addEventListener('abort', stop);
  try {
    const response = await fetch(url, { signal: controller.signal, headers: HEADERS });
    if (!response.ok) throw refuse(`the server answered ${response.status} ${printable(response.statusText)}`.trim());
    checkSize(Number(response.headers.get('content-length')));
    const body = response.body as ReadableStream<Uint8Array> | null;
    if (mayHideCut(response)) {
      // A server that answers one request at a time must be done with the first.
      await body?.cancel().catch(() => {});
      yield* strictBody(response.url, controller.signal);
    } else if (body) {
      // Not every browser can iterate over a body.
      yield* chunksOfReader(body.getReader());
    }
  } catch (error) {
    if (isOurs(error)) throw error;
    if (controller.signal.aborted) throw refuse(`the download timed out after ${timeoutMs} ms (timeoutMs)`);
    if (hasCode(error, 'Z_BUF_ERROR') || hasCode(error, 'ECONNRESET')) throw refuse('the download was cut short');
    // fetch says only "fetch failed", and gives the reason as the cause.
    const cause = ((error as Error).name === 'TypeError' && (error as Error).cause) || error;
    throw Object.assign(refuse(`the download failed (${printable(messageOf(cause) || messageOf(error))})`), { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    stop(); // Closes the connection of a body that was refused.
  }
}
