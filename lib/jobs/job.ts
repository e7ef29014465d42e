// Background work. A job is ordinary synchronous code run on a worker thread, so the fallback and the TypeScript
// phases leave the event loop as free as the native kernels do, and stopping a job is ending its thread.
import { dispatch } from '#platform/jobs/pool';
import { checkOptions, wrongType } from '../support/checks.js';
import { abortError } from '../support/errors.js';
import { explainAllocationFailure } from '../support/memory.js';
import { Pacer } from '../support/pacer.js';
import { noProgress } from '../support/progress.js';
import type { Job, JobName } from './definition.js';

/** Options of every background operation. */
export interface JobOptions {
  /** Stops the work, which then rejects with an `AbortError`. */
  signal?: AbortSignal | undefined;
  /** Called now and then with the share that is done. It never falls, and ends at 1. */
  onProgress?: ((fraction: number) => void) | undefined;
}

export const JOB_OPTIONS = ['signal', 'onProgress'] as const;

/** Checks the options, and throws at once if the signal has already fired. */
export function checkJobOptions(options: JobOptions | undefined): JobOptions {
  const { onProgress, signal: given } = checkOptions(options, JOB_OPTIONS);
  // `fetch` takes null for no signal, so the options that reach us often hold one.
  const signal = given ?? undefined;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw wrongType('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }
  if (signal?.aborted) throw abortError(signal);
  return { signal, onProgress };
}

/** Runs a job in the background. It sees the caller's `configure` settings as they are now. */
export async function runJob<Input, Output>(
  job: Job<JobName, Input, Output>,
  input: Input,
  options?: JobOptions,
): Promise<Output> {
  const { signal, onProgress = noProgress } = checkJobOptions(options);
  const tiny = job.isTiny?.(input);
  if (tiny) await new Pacer(signal).pause();
  try {
    const output = await (tiny ? job.run(input, noProgress) : dispatch(job, input, signal, onProgress));
    onProgress(1);
    return output;
  } catch (error) {
    throw explainAllocationFailure(error);
  }
}
