// Takes the gzip off a stream of bytes, and names the wrappers that cannot be taken off.
import type * as Zlib from 'node:zlib';
import { hasCode, messageOf } from '../../support/errors.js';
import { maxBytes } from '../../support/memory.js';
import { formatBytes } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';

/** Real edge lists shrink 3 to 20 times. A gzip may pass this ratio only while its text is small. */
const LARGEST_RATIO = 200;
const ALWAYS_UNPACKED_BYTES = 64e6;
const OUTPUT_CHUNK_BYTES = 256 * 1024;
const SNIFFED_BYTES = 512;

/** Loading it takes milliseconds, and most files do not need it. */
const zlib = (): typeof Zlib => process.getBuiltinModule('node:zlib');

const UNPACK_IT = 'unpack it first (only gzip is read directly)';
/** Patterns over the first bytes, in hexadecimal. */
const NOT_TEXT: readonly (readonly [hex: RegExp, cause: string])[] = [
  [/^1f8b/, `this is a gzip inside a gzip; ${UNPACK_IT}`],
  [/^504b0304/, 'this is a zip archive or an Excel workbook (xlsx); unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'this is an Excel workbook; save the sheet as CSV'],
  [/^425a683.314159/, `this is a bzip2 file; ${UNPACK_IT}`],
  [/^fd377a585a00/, `this is an xz file; ${UNPACK_IT}`],
  [/^28b52ffd/, `this is a Zstandard file; ${UNPACK_IT}`],
  [/^.{514}7573746172(00|202000)/, `this is a tar archive; ${UNPACK_IT}`],
  [/^8942574b0d0a.{12}05000000/, 'this is a saved graph, not text; give its path to loadGraph, or to the command'],
  [/^(fffe0000|0000feff)/, 'this is text in UTF-32; convert it to UTF-8, as with iconv'],
  [/^8942574b0d0a/, 'this is a saved result, not a graph; give its path to loadRelation, loadMatrix or bitwalk reach'],
];

/** Whether bytes begin as a gzip file does. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<Uint8Array> {
  const inflater = zlib().createGunzip({ chunkSize: OUTPUT_CHUNK_BYTES });
  const allowance = Math.min(ALWAYS_UNPACKED_BYTES, maxBytes());
  let [packed, unpacked] = [0, 0];
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  const { pipeline } = process.getBuiltinModule('node:stream');
  try {
    // A failure anywhere in the pipeline reaches whoever reads its end.
    for await (const chunk of pipeline(counted(), inflater, () => {}) as AsyncIterable<Buffer>) {
      unpacked += chunk.length;
      if (unpacked > allowance && unpacked > LARGEST_RATIO * inflater.bytesWritten) {
        const cause =
          `the gzip has expanded to ${formatBytes(unpacked)}, past the limit of ${LARGEST_RATIO} times its size. ` +
          'If you trust it, decompress it first and read the result';
        throw fileError(file, undefined, cause, 'BITWALK_LIMIT');
      }
      yield chunk;
    }
  } catch (error) {
    if (hasCode(error, 'Z_BUF_ERROR')) {
      throw fileError(file, undefined, 'the gzip is cut short (truncated); copy or download it again');
    }
    throw hasCode(error, 'Z_DATA_ERROR')
      ? fileError(file, undefined, `the gzip is damaged (${messageOf(error)})`)
      : error;
  }
  // zlib goes from one member to the next by itself, but stops without a word at zeros after one.
  if (packed > inflater.bytesWritten) {
    const cause = `the gzip ends after ${inflater.bytesWritten} bytes, but the file goes on; unpack it, and check the text`;
    throw fileError(file, undefined, cause);
  }
}

/** Throws if the first bytes are those of an archive or another well-known binary file. */
export function refuseBinary(head: Uint8Array, file: string): void {
  // Only tar has its mark further in, and it always has zeros.
  const start = Buffer.from(head.buffer, head.byteOffset, Math.min(head.length, SNIFFED_BYTES));
  const hex = start.toString('hex', 0, start.includes(0) ? SNIFFED_BYTES : 16);
  const known = NOT_TEXT.find(([pattern]) => pattern.test(hex));
  if (known) throw fileError(file, undefined, known[1]);
}

/** The content of a file that may be gzipped, whose first block is a full one. `file` names it in errors. */
export async function* unpack(blocks: AsyncGenerator<Uint8Array, void>, file: string): AsyncGenerator<Uint8Array> {
  const { value: head } = await blocks.next();
  if (!head) return;
  async function* all(first: Uint8Array): AsyncGenerator<Uint8Array> {
    try {
      yield first;
      yield* blocks;
    } finally {
      await blocks.return();
    }
  }
  let count = 0;
  for await (const chunk of isGzip(head) ? gunzip(all(head), file) : all(head)) {
    if (count++ === 0) refuseBinary(chunk, file);
    yield chunk;
  }
}

/** The content of a whole, short file. `undefined` if it is longer than `mostBytes` or at all unusual: use `unpack`. */
export function unpackSmall(bytes: Uint8Array, mostBytes: number): Uint8Array | undefined {
  if (!isGzip(bytes)) return bytes;
  try {
    const result = zlib().gunzipSync(bytes, { maxOutputLength: mostBytes, info: true }) as unknown;
    const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}
