// Graphs and results are too large for a job's JSON, so they lie beside the queue, in chunks, as fields of a hash.
import { createHash } from 'node:crypto';
import { Pacer } from '../support/pacer.js';
import { failure } from '../support/errors.js';
import type { Ask } from './link.js';

/** Redis can be set to refuse anything from 1 MiB up. */
const CHUNK_BYTES = 512 * 1024;
const CHUNKS_IN_FLIGHT = 4;
/** Writing to a hash that has been deleted would bring it back, without its expiry. */
const SET_IF_ALIVE = `
if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
return 1`;

/** The chunks are the fields `name:0`, `name:1` and so on of the hash `key`. */
export interface Place {
  readonly key: string;
  readonly name: string;
}

/** Each array starts a new chunk, so the reader must pass arrays of the same sizes. */
function chunksOf(arrays: readonly ArrayBufferView[]): Buffer[] {
  return arrays.flatMap(({ buffer, byteOffset, byteLength }) =>
    Array.from({ length: Math.ceil(byteLength / CHUNK_BYTES) }, (_, i) =>
      Buffer.from(buffer, byteOffset + i * CHUNK_BYTES, Math.min(CHUNK_BYTES, byteLength - i * CHUNK_BYTES)),
    ),
  );
}

async function everyChunk(
  arrays: readonly ArrayBufferView[],
  move: (chunk: Buffer, index: number) => Promise<boolean>,
): Promise<boolean> {
  const chunks = chunksOf(arrays);
  for (let first = 0; first < chunks.length; first += CHUNKS_IN_FLIGHT) {
    const moved = chunks.slice(first, first + CHUNKS_IN_FLIGHT).map((chunk, i) => move(chunk, first + i));
    if ((await Promise.all(moved)).includes(false)) return false;
  }
  return true;
}

export async function digestOf(arrays: readonly ArrayBufferView[], signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256').update(`${arrays.map((array) => array.byteLength).join()};`);
  const pacer = new Pacer(signal);
  for (const chunk of chunksOf(arrays)) {
    hash.update(chunk);
    await pacer.pause();
  }
  return hash.digest('hex');
}

/** Sends the chunks that are not there yet. Returns false if the hash is gone. */
export function writeBlob(ask: Ask, { key, name }: Place, arrays: readonly ArrayBufferView[]): Promise<boolean> {
  return everyChunk(arrays, async (chunk, index) => {
    const field = `${name}:${index}`;
    if (await ask(({ redis }) => redis.hexists(key, field))) return true;
    return (await ask(({ redis }) => redis.eval(SET_IF_ALIVE, 1, key, field, chunk))) === 1;
  });
}

/** Fills the arrays, and checks them against their digest. Returns false if a chunk is gone. */
export async function readBlob(
  ask: Ask,
  { key, name }: Place,
  arrays: readonly ArrayBufferView[],
  digest: string,
): Promise<boolean> {
  const isWhole = await everyChunk(arrays, async (chunk, index) => {
    const stored = await ask(({ redis }) => redis.hgetBuffer(key, `${name}:${index}`));
    stored?.copy(chunk);
    return stored !== null;
  });
  if (!isWhole || (await digestOf(arrays)) === digest) return isWhole;
  throw failure('BITWALK_JOB_FAILED', `The data in the Redis key ${key} does not match its checksum`);
}

export async function deleteBlob(ask: Ask, { key, name }: Place, arrays: readonly ArrayBufferView[]): Promise<void> {
  const fields = chunksOf(arrays).map((_, index) => `${name}:${index}`);
  if (fields.length > 0) await ask(({ redis }) => redis.hdel(key, ...fields));
}
