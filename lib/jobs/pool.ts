// Queues jobs for a few threads of our own, so that libuv's pool stays free for the server's files, DNS and crypto.
import { coreCount } from '#host/machine';
import { currentSettings } from '../kernels/backend.js';
import { abortError } from '../support/errors.js';
import { onAbort } from '../support/pacer.js';
import type { Progress } from '../support/progress.js';
import { ownCode, VERSION } from '../support/version.js';
import type { Job, JobName, Lane } from './definition.js';

/** At least two, so that one long job holds up no other. At most four, since each may use `maxBytes` and every core. */
function threadsPerLane(): number {
  return Math.min(Math.max(coreCount(), 2), 4);
}

class Queue {
  readonly waiting = new Set<() => Promise<void>>();
  #running = 0;

  constructor(private readonly mostRunning: () => number) {}

  startWaitingJobs(): void {
    for (const start of this.waiting) {
      if (this.#running >= this.mostRunning()) return;
      this.waiting.delete(start);
      this.#running++;
      void start().finally(() => {
        this.#running--;
        this.startWaitingJobs();
      });
    }
  }
}

const queues: Record<Lane, Queue> = {
  reading: new Queue(threadsPerLane),
  computing: new Queue(threadsPerLane),
  upkeep: new Queue(threadsPerLane),
  streaming: new Queue(() => Infinity),
};
let jobsSoFar = 0;

export async function dispatch<Input, Output>(
  job: Job<JobName, Input, Output>,
  input: Input,
  signal: AbortSignal | undefined,
  onProgress: Progress,
): Promise<Output> {
  const request = { id: jobsSoFar++, version: VERSION, name: job.name, input, settings: currentSettings() };
  const queue = queues[job.lane];
  const stopper = new AbortController();
  const progress: Progress = (fraction) => {
    try {
      if (!stopper.signal.aborted) onProgress(fraction);
    } catch (error) {
      stopper.abort(error);
    }
  };
  const run = async (): Promise<unknown> => {
    const { runTask } = await ownCode(import('./placement.js'));
    const sharedThreads = job.lane === 'streaming' ? threadsPerLane() : undefined;
    return runTask({
      request,
      run: job.run,
      key: job.threadKey?.(input),
      env: job.threadEnv?.(input),
      sharedThreads,
      holdsProcess: job.lane !== 'upkeep',
      progress,
      stop: stopper.signal,
    });
  };
  const forget = signal && onAbort(signal, () => stopper.abort(abortError(signal)));
  try {
    return (await new Promise<unknown>((resolve, reject) => {
      const start = (): Promise<void> => run().then(resolve, reject);
      stopper.signal.addEventListener('abort', () => {
        queue.waiting.delete(start);
        reject(stopper.signal.reason as Error);
      });
      queue.waiting.add(start);
      queue.startWaitingJobs();
    })) as Output;
  } finally {
    forget?.();
  }
}
