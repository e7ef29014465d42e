// The caller's side of one background thread.
import { types } from 'node:util';
import type { Worker } from 'node:worker_threads';
import { deflateRaw } from 'node:zlib';
import { startWorker } from '#host/worker';
import { ERROR_CLASSES, failure, messageOf } from '../support/errors.js';
import { pack, unpack } from '../support/posting.js';
import type { Progress } from '../support/progress.js';
import { type JobEnding, type JobRequest, type ThreadMessage, transferables } from './messages.js';

/** An idle thread ends after this long, which frees what its jobs left behind. Jobs in a burst still reuse it. */
const IDLE_MS = 2000;

/** A job is `unstarted` if its thread never came up. Its input is then untouched. */
export type Outcome = JobEnding | { kind: 'unstarted'; cause: unknown };

interface RunningJob {
  request: JobRequest;
  progress: Progress;
  stop: AbortSignal;
  settle: (outcome: Outcome) => void;
  started: boolean;
}

export function threadFailure(cause: unknown): Error {
  return failure('BITWALK_JOB_FAILED', `The background thread failed (${messageOf(cause)}).`, { cause });
}

/** What a job threw, with its fields again, and of this realm's class: messages arrive in another under Jest. */
export function thrownBy({ error, fields }: Extract<JobEnding, { kind: 'failed' }>): unknown {
  if (error instanceof Error) return Object.assign(error, fields);
  if (!types.isNativeError(error)) return error;
  const Class = ERROR_CLASSES.find(({ name }) => name === error.name) ?? Error;
  const copy = new Class(error.message, 'cause' in error ? { cause: error.cause } : undefined);
  copy.stack = error.stack;
  return Object.assign(copy, fields);
}

let libuvPoolStarted = false;

/**
 * libuv starts its threads at their first task, and they keep the priority of the thread that set it. That must not be
 * a job's, or the whole server's files and DNS would run at it. zlib always uses them, and needs no permission.
 */
function startLibuvPool(): void {
  if (!libuvPoolStarted) deflateRaw('', () => {});
  libuvPoolStarted = true;
}

/** A worker thread, which keeps the process alive only while it has jobs. */
export class JobThread {
  readonly #worker: Worker;
  readonly #jobs = new Map<number, RunningJob>();
  #ready = false;
  #idleTimer: NodeJS.Timeout | undefined;
  alive = true;

  /** Throws if the runtime refuses to start a thread. */
  constructor(runsUsersCode: boolean, env?: NodeJS.ProcessEnv) {
    startLibuvPool();
    // Our own code has no use for the server's preloads and loaders, but without its flags a thread has every permission.
    const flags = runsUsersCode || process.permission ? {} : { execArgv: [] };
    this.#worker = startWorker({ ...flags, env: env ?? { ...process.env }, name: 'bitwalk' });
    this.#worker.on('message', (message: ThreadMessage) => this.#receive(message));
    this.#worker.on('error', (cause) => this.#died(cause));
    this.#worker.on('messageerror', (cause) => this.#died(cause));
    this.#worker.on('exit', (exitCode) => this.#died(`exit code ${exitCode}`, { exitCode }));
  }

  get jobCount(): number {
    return this.#jobs.size;
  }

  /** `stop` ends the thread in mid-job, as soon as it runs no job that is still wanted. */
  async run(request: JobRequest, progress: Progress, stop: AbortSignal, holdsProcess: boolean): Promise<Outcome> {
    clearTimeout(this.#idleTimer);
    if (holdsProcess) this.#worker.ref();
    else this.#worker.unref();
    const endIfUnwanted = (): void => this.endIfUnwanted();
    stop.addEventListener('abort', endIfUnwanted);
    try {
      return await new Promise<Outcome>((settle) => {
        const job = { request, progress, stop, settle, started: false };
        this.#jobs.set(request.id, job);
        if (this.#ready) this.#send(job);
      });
    } finally {
      stop.removeEventListener('abort', endIfUnwanted);
      this.#jobs.delete(request.id);
      if (this.#jobs.size > 0) endIfUnwanted();
      else this.#rest();
    }
  }

  /** A thread that is ended while it loads code leaves that file open for good, so the end waits for the loading. */
  endIfUnwanted(): void {
    if ([...this.#jobs.values()].every(({ stop, started }) => stop.aborted && started)) this.#end();
  }

  #send({ request, stop, settle }: RunningJob): void {
    try {
      stop.throwIfAborted();
      this.#worker.postMessage({ ...request, input: pack(request.input) }, transferables(request.input));
    } catch (error) {
      settle({ kind: 'failed', error, fields: {} });
    }
  }

  #receive(message: ThreadMessage): void {
    if (message === 'ready') {
      this.#ready = true;
      for (const job of this.#jobs.values()) this.#send(job);
      return;
    }
    // A model may post messages of its own.
    const job = this.#jobs.get(message?.id);
    if (!job) return;
    if (message.kind === 'progress') job.progress(message.fraction);
    else if (message.kind === 'done') job.settle({ kind: 'done', output: unpack(message.output) });
    else if (message.kind !== 'started') job.settle(message);
    else {
      job.started = true;
      this.endIfUnwanted();
    }
  }

  #died(cause: unknown, fields = {}): void {
    const neverStarted = this.alive && !this.#ready;
    this.#end();
    for (const { settle } of this.#jobs.values()) {
      settle(neverStarted ? { kind: 'unstarted', cause } : { kind: 'failed', error: threadFailure(cause), fields });
    }
  }

  #rest(): void {
    if (!this.alive) return;
    this.#worker.unref();
    this.#idleTimer = setTimeout(() => this.#end(), IDLE_MS).unref();
  }

  #end(): void {
    this.alive = false;
    void this.#worker.terminate();
  }
}
