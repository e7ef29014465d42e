import { setImmediate as nextTurn } from 'node:timers/promises';
import { abortError } from '../support/errors.js';

const TURN_MS = 1;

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
