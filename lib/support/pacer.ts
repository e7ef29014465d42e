import { nextTurn } from '#host/machine';
import { abortError } from './errors.js';

const TURN_MS = 1;
const SLICE_BYTES = 128 * 1024;
const PAGE_BYTES = 4096;
/** A step over this many nodes or edges takes under a millisecond, even if each one misses the cache. */
export const ITEMS_A_STEP = 4096;

/** Lets a loop on the main thread share it. */
export class Pacer {
  private turnEnds = 0;

  constructor(private readonly signal?: AbortSignal) {}

  /** Lets the event loop turn if it has waited a while, and throws if the signal has fired. */
  async pause(): Promise<void> {
    if (performance.now() >= this.turnEnds) {
      await nextTurn();
      this.turnEnds = performance.now() + TURN_MS;
    }
    if (this.signal?.aborted) throw abortError(this.signal);
  }
}

/** Runs work that yields between its steps, without a pause. */
export function runAtOnce<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs work that yields between its steps, and lets the event loop turn there. */
export async function runInTurns<Result>(steps: Generator<void, Result>, signal?: AbortSignal): Promise<Result> {
  const pacer = new Pacer(signal);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await pacer.pause();
  }
}

/** Copies a slice for each step, so that the caller can pause between them. */
export function* copyBytes(to: ArrayBufferLike, from: ArrayBufferView): Generator<void, void> {
  for (let at = 0; at < from.byteLength; at += SLICE_BYTES) {
    const length = Math.min(SLICE_BYTES, from.byteLength - at);
    new Uint8Array(to, at, length).set(new Uint8Array(from.buffer, from.byteOffset + at, length));
    yield;
  }
}

/** Has the system give a new array its memory a slice at a time. Writing all over it would ask for all in one step. */
export function* touchPages(array: Uint32Array | Int32Array | Uint16Array): Generator<void, void> {
  const size = array.BYTES_PER_ELEMENT;
  for (let at = PAGE_BYTES; at < array.byteLength; at += PAGE_BYTES) {
    array[at / size] = 0;
    if (at % SLICE_BYTES === PAGE_BYTES) yield;
  }
}

const watchers = new WeakMap<AbortSignal, { callbacks: Set<() => void>; listener: () => void }>();

/** Calls back when the signal fires, until the result is called. Node would warn of more than ten listeners on one. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = watchers.get(signal)?.callbacks ?? new Set();
  const watcher = watchers.get(signal) ?? { callbacks, listener: () => callbacks.forEach((each) => each()) };
  watchers.set(signal, watcher);
  callbacks.add(callback);
  signal.addEventListener('abort', watcher.listener);
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) signal.removeEventListener('abort', watcher.listener);
  };
}

/** Settles as the work does, or rejects as soon as the signal fires, without waiting for the work to notice. */
export async function untilAborted<Result>(
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!signal) return work();
  if (signal.aborted) throw abortError(signal);
  let forget = (): void => {};
  const aborted = new Promise<never>((_, reject) => (forget = onAbort(signal, () => reject(abortError(signal)))));
  try {
    return await Promise.race([work(), aborted]);
  } finally {
    forget();
  }
}
