import { nextTurn } from '#host/machine';
import { abortError } from './errors.js';

const TURN_MS = 1;
const SLICE_BYTES = 128 * 1024;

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

/** Copies a slice for each step, so that the caller can pause between them. */
export function* copyBytes(to: ArrayBufferLike, from: ArrayBufferView): Generator<void, void> {
  for (let at = 0; at < from.byteLength; at += SLICE_BYTES) {
    const length = Math.min(SLICE_BYTES, from.byteLength - at);
    new Uint8Array(to, at, length).set(new Uint8Array(from.buffer, from.byteOffset + at, length));
    yield;
  }
}

/** Settles as the work does, or rejects as soon as the signal fires, without waiting for the work to notice. */
export async function untilAborted<Result>(
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!signal) return work();
  if (signal.aborted) throw abortError(signal);
  let abort = (): void => {};
  const aborted = new Promise<never>((_, reject) => (abort = () => reject(abortError(signal))));
  signal.addEventListener('abort', abort);
  try {
    return await Promise.race([work(), aborted]);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}
