// Chooses the thread that a job runs on: an idle one, a new one, a shared one, or, where none can start, the caller's.
import { warnOfNoWorker } from '#host/warnings';
import { hasCode } from '../support/errors.js';
import { runInTurns } from '../support/pacer.js';
import type { Progress } from '../support/progress.js';
import { type JobRequest, movableCopy } from './messages.js';
import { JobThread, type Outcome, threadFailure, thrownBy } from './thread.js';
import { throttled } from './throttle.js';

export interface Task {
  request: JobRequest;
  /** The job's own function, for when it has to run on the calling thread. */
  run: (input: never, progress: Progress) => unknown;
  /** The job's `threadKey`. */
  key: string | undefined;
  env: NodeJS.ProcessEnv | undefined;
  /** For a job that shares its thread: how many threads all such jobs may spread over. */
  sharedThreads: number | undefined;
  holdsProcess: boolean;
  progress: Progress;
  stop: AbortSignal;
}

interface Place {
  readonly thread: JobThread;
  readonly key: string | undefined;
  /** Settings hold for a whole thread, so only jobs with the same ones can share it. Unset while it is one job's own. */
  sharedSettings?: string | undefined;
}

/** Node's errors for a system that is short of threads, descriptors or memory. The next thread may well start. */
const SHORTAGES = ['ERR_WORKER_INIT_FAILED', 'ERR_WORKER_OUT_OF_MEMORY'];

let places: Place[] = [];
let threads: 'untried' | 'working' | 'unavailable' = 'untried';

function threadFor({ request, key, env, sharedThreads }: Task): JobThread {
  places = places.filter(({ thread }) => thread.alive);
  const settings = sharedThreads === undefined ? undefined : JSON.stringify(request.settings);
  const shared = places.filter((place) => settings && place.sharedSettings === settings && place.thread.jobCount > 0);
  if (shared.length >= (sharedThreads ?? Infinity)) {
    return shared.map(({ thread }) => thread).sort((a, b) => a.jobCount - b.jobCount)[0];
  }
  const idle = places.findLast((place) => place.key === key && place.thread.jobCount === 0);
  const place = idle ?? { thread: new JobThread(key !== undefined, env), key };
  if (!idle) places.push(place);
  place.sharedSettings = settings;
  return place.thread;
}

/** Ends the threads of a key that no job will have again. */
export function endThreadsOf(key: string): void {
  for (const place of places) if (place.key === key) place.thread.endIfUnwanted();
}

async function runOnThread(task: Task, input: unknown): Promise<Outcome> {
  let thread: JobThread;
  try {
    thread = threadFor(task);
  } catch (cause) {
    return { kind: 'unstarted', cause };
  }
  return thread.run({ ...task.request, input }, task.progress, task.stop, task.holdsProcess);
}

/** There is no thread to end, so a job that is stopped ends at its next report of progress. */
function runOnCallingThread({ run, progress, stop }: Task, input: unknown): unknown {
  stop.throwIfAborted();
  const report = throttled(progress);
  return run(input as never, (fraction) => {
    report(fraction);
    stop.throwIfAborted();
  });
}

export async function runTask(task: Task): Promise<unknown> {
  const input = await runInTurns(movableCopy(task.request.input), task.stop);
  task.stop.throwIfAborted();
  if (threads === 'unavailable') return runOnCallingThread(task, input);
  const outcome = await runOnThread(task, input);
  if (outcome.kind !== 'unstarted') {
    threads = 'working';
    if (outcome.kind === 'failed') throw thrownBy(outcome);
    return outcome.output;
  }
  // A server that has had threads is not made to block from now on by what may be a passing fault.
  const { cause } = outcome;
  if (threads === 'working' || SHORTAGES.some((code) => hasCode(cause, code))) throw threadFailure(cause);
  threads = 'unavailable';
  warnOfNoWorker(cause);
  return runOnCallingThread(task, input);
}
