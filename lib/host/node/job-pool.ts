// Queues jobs for a few threads of our own. libuv's pool stays free for the server's files, DNS and crypto.
import type { Job } from '../../jobs/job.js';
import { currentSettings } from '../../kernels/backend.js';
import { abortError } from '../../support/errors.js';
import { onAbort } from '../../support/pacer.js';
import type { Progress } from '../../support/progress.js';
import type { JobRequest } from './job-messages.js';
import type { JobThread } from './job-thread.js';
import { coreCount } from './machine.js';

const idleThreads: JobThread[] = [];

/** Each running job may use `maxBytes` and several cores, so only a few run at once. */
class Lane {
  readonly waiting = new Set<() => Promise<void>>();
  #running = 0;

  startWaitingJobs(): void {
    for (const start of this.waiting) {
      if (this.#running >= Math.min(Math.max(coreCount(), 2), 4)) return;
      this.waiting.delete(start);
      this.#running++;
      void start().finally(() => {
        this.#running--;
        this.startWaitingJobs();
      });
    }
  }
}

/** Reading a file never waits behind hours of computing. */
const [reading, computing] = [new Lane(), new Lane()];

async function runOnThread(request: JobRequest, progress: Progress, stop: AbortSignal): Promise<unknown> {
  const [{ copyInSlices }, { JobThread }] = await Promise.all([import('./job-messages.js'), import('./job-thread.js')]);
  const input = await copyInSlices(request.input, stop);
  stop.throwIfAborted();
  let thread = idleThreads.pop();
  while (thread && !thread.alive) thread = idleThreads.pop();
  thread ??= new JobThread();
  try {
    return await thread.run({ ...request, input }, progress, stop);
  } finally {
    if (thread.alive) idleThreads.push(thread);
  }
}

export async function dispatch<Input, Output>(
  job: Job<Input, Output>,
  input: Input,
  signal: AbortSignal | undefined,
  onProgress: Progress,
): Promise<Output> {
  const request = { module: job.module, name: job.run.name, input, settings: currentSettings() };
  const lane = job.module.startsWith('io/') ? reading : computing;
  const stopper = new AbortController();
  const progress: Progress = (fraction) => {
    try {
      if (!stopper.signal.aborted) onProgress(fraction);
    } catch (error) {
      stopper.abort(error);
    }
  };
  const forget = signal && onAbort(signal, () => stopper.abort(abortError(signal)));
  try {
    return (await new Promise<unknown>((resolve, reject) => {
      const start = (): Promise<void> => runOnThread(request, progress, stopper.signal).then(resolve, reject);
      stopper.signal.addEventListener('abort', () => {
        lane.waiting.delete(start);
        reject(stopper.signal.reason as Error);
      });
      lane.waiting.add(start);
      lane.startWaitingJobs();
    })) as Output;
  } finally {
    forget?.();
  }
}
