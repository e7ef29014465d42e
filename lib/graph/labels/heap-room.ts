// Running out of JavaScript's heap ends the process, with no error to catch. So whatever puts a graph's worth of values
// there asks first. The sizes are those of V8 on 64 bits, without compressed pointers.
import { collectGarbage, heapLimitBytes, heapUsedBytes } from '#host/machine';
import { failure } from '../../support/errors.js';
import { formatBytes, formatCount } from '../../support/text.js';
import { CacheBudget } from './cache-budget.js';

/** A place in an array. */
const SLOT_BYTES = 8;
/** An array without its places. */
export const ARRAY_BYTES = 48;
/** Less than this is not worth asking about. */
export const LEAST_CHECKED_BYTES = 2 ** 18;
/** Past this share of its limit, V8 gives up after a few collections that come close together. */
const SAFE_SHARE = 0.8;
/** On a heap that the program has filled beyond that, one result may still take this share of what is left. */
const CROWDED_SHARE = 1 / 64;
/** There our own collections are kept apart by this many times their length, so that they never make V8 give up. */
const PAUSES_A_COLLECTION = 4;
/** V8 ends the process a little past this length. */
const LONGEST_LIST = 100_000_000;
/** A longer array starts out as a hash table, which is still there when its places are made. */
const LONGEST_PLAIN_ARRAY = 2 ** 25;
const MOST_CACHED_BYTES = 2 ** 25;
const CACHED_SHARE = 1 / 16;
/** An array that grows takes new places, half as many again as it had. */
const GROWING_SLOT_BYTES = 1.5 * SLOT_BYTES;
const PUSHES_A_CHECK = 1024;

let keptUnchecked = 0;
let nextCollection = 0;

/** For the caches on the heap. They give way when it is full, and grow only while they could double. */
export const heapCaches = new CacheBudget(
  (bytes) => bytes <= Math.min(MOST_CACHED_BYTES, CACHED_SHARE * heapLimitBytes()) && isSureToFit(bytes),
);

/** What may still be put on the heap, if nothing there is garbage. */
export function spareBytes(used = heapUsedBytes()): number {
  return Math.max(SAFE_SHARE * heapLimitBytes() - used, CROWDED_SHARE * (heapLimitBytes() - used), 0);
}

function makeRoom(): void {
  heapCaches.empty();
  const start = performance.now();
  if (start < nextCollection) return;
  collectGarbage();
  const end = performance.now();
  if (heapUsedBytes() > SAFE_SHARE * heapLimitBytes()) nextCollection = end + PAUSES_A_COLLECTION * (end - start);
}

/** Whether this much fits even if nothing on the heap is garbage. */
export function isSureToFit(bytes: number): boolean {
  return bytes < LEAST_CHECKED_BYTES || bytes <= spareBytes();
}

/** Refuses what would not fit on the heap, even without its garbage and our caches. `what` starts the message. */
export function checkHeapRoom(bytes: number, what: string, wayOut?: string): void {
  if (isSureToFit(bytes)) return;
  if (bytes <= spareBytes(0)) makeRoom();
  if (isSureToFit(bytes)) return;
  const free = formatBytes(spareBytes());
  const cause = `${what} needs about ${formatBytes(bytes)} of JavaScript's heap, which has ${free} to spare`;
  throw failure('BITWALK_LIMIT', `${cause}; raise --max-old-space-size${wayOut ? `, or ${wayOut}` : ''}.`);
}

/** As `checkHeapRoom`, for small things that pile up. It asks whenever they come to enough. */
export function checkRoomToKeep(bytes: number, what: string, wayOut?: string): void {
  keptUnchecked += bytes;
  if (keptUnchecked < LEAST_CHECKED_BYTES) return;
  checkHeapRoom(Math.max(bytes, LEAST_CHECKED_BYTES), what, wayOut);
  keptUnchecked = 0;
}

/** Adds to a list whose length is not known beforehand. Each item will need `laterBytes` more once the list is whole. */
export function pushWithinHeap<Item>(list: Item[], item: Item, what: string, laterBytes = 0): void {
  if (list.push(item) % PUSHES_A_CHECK === 0) checkHeapRoom(list.length * (GROWING_SLOT_BYTES + laterBytes), what);
}

/** As `checkHeapRoom`, for a list of labels. `bytes` is what it needs besides its places. */
export function checkRoomForList(length: number, bytes: number): void {
  const allBytes = listBytes(length) + bytes;
  if (allBytes < LEAST_CHECKED_BYTES) return;
  const what = `A list of ${formatCount(length)} labels`;
  const wayOut = 'take it in parts, by limit, a NodeSet, pairs() or edges()';
  if (length > LONGEST_LIST) throw failure('BITWALK_LIMIT', `${what} is too long for an array; ${wayOut}.`);
  checkHeapRoom(allBytes, what, wayOut);
}

/** An array that is made at its full length. */
export function listBytes(length: number): number {
  return ARRAY_BYTES + SLOT_BYTES * length * (length > LONGEST_PLAIN_ARRAY ? 3 : 1);
}

/** A Map has 28 bytes for each place, a power of two of those, and its old table while it grows. */
export function mapBytes(size: number): number {
  return 42 * 2 ** Math.ceil(Math.log2(size));
}

/** A string, or at most, if it is not known to be Latin-1. */
export function textBytes(length: number, bytesAUnit = 2): number {
  return 16 + 8 * Math.ceil((bytesAUnit * length) / 8);
}

/** At most, the labels that are stored in `length` bytes together. */
export function mostLabelBytes(count: number, length: number): number {
  return count * textBytes(1) + 2 * length;
}
