// One question's life in the queue. BullMQ hands out the jobs, retries them and notices dead workers. A run keeps a few
// jobs queued and reads their state, which, unlike an event, cannot be missed while the connection is down.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import type { JobOptions } from '../jobs/job.js';
import { abortError, failure } from '../support/errors.js';
import type { Range } from '../support/ranges.js';
import { Backlog } from './backlog.js';
import { deleteBlob, readBlob, writeBlob } from './blobs.js';
import { isPassing, isRefusal } from './faults.js';
import { claim, inputPlace, jobIdOf, LEASE_MS, removeJob, resultPlace, sweep, unclaim } from './keys.js';
import type { Ask, Link } from './link.js';
import { checkReply, errorFromReason, payloadOf, type Remarks, type Task } from './payloads.js';
import { callRoll, countWorkers } from './roll-call.js';

const ATTEMPTS = 3;
const MOST_STALLS = 5;
const MOST_LOSSES_IN_A_ROW = 3;
const CHECK_MS = 500;
const LONGEST_POLL_MS = 100;
/** One at work and one waiting, so that a worker never waits for the caller. It also bounds the results in Redis. */
const JOBS_PER_WORKER = 2;
/** How long the first jobs wait for a worker to answer the roll call. Later ones are cut for those who have by then. */
const ROLL_CALL_MS = 50;

/** Arrays that workers fetch from Redis, by their digest. */
export interface Input {
  readonly digest: string;
  readonly arrays: readonly ArrayBufferView[];
}

/** What a worker sent for a range. */
export interface Delivery extends Remarks {
  readonly range: Range;
  readonly arrays: ArrayBufferView[];
}

/** Work on the numbers from 0 up to `size`, which falls into ranges. */
export interface Work<Result> {
  readonly size: number;
  readonly inputs: readonly Input[];
  cut(workers: number): Range[];
  /** Smaller ranges for one that a worker could not hold, or nothing if there are none. */
  split?(range: Range): Range[] | undefined;
  taskOf(range: Range): Task;
  /** Room for a result of the size that a worker announces. */
  arraysFor(cells: number): ArrayBufferView[];
  /** Checks what has come into those arrays. */
  decode(delivery: Delivery): Result | Promise<Result>;
}

export class Run {
  readonly #id = randomUUID();
  readonly #link: Link;
  readonly #options: JobOptions;
  readonly #stopper = new AbortController();
  readonly #commands = new Set<Promise<unknown>>();
  readonly #queued = new Map<string, Range>();
  #backlog = new Backlog(() => []);
  #serial = 0;
  #idleMs = 0;
  #reported = 0;
  #digests: string[] = [];
  #renewal: NodeJS.Timeout | undefined;
  #stallChecker: Worker | undefined;
  #ended: Promise<void> | undefined;

  constructor(link: Link, options: JobOptions) {
    this.#link = link;
    this.#options = options;
    options.signal?.addEventListener('abort', this.#onAbort);
  }

  /** Fires when the run is stopped, with the error for its caller as the reason. */
  get signal(): AbortSignal {
    return this.#stopper.signal;
  }

  /** The result of each range, exactly once, in the order in which they finish. */
  async *results<Result>(work: Work<Result>): AsyncGenerator<Result, void> {
    this.signal.throwIfAborted();
    this.#digests = work.inputs.map(({ digest }) => digest);
    this.#renewal = setInterval(() => void claim(this.#ask, this.#id, this.#digests).catch(() => {}), LEASE_MS / 6);
    this.#renewal.unref();
    await this.#publish(work);
    this.#backlog = new Backlog((workers) => work.cut(workers));
    let [done, losses, quietMs, uncheckedMs] = [0, 0, 0, 0];
    while (!this.#backlog.isEmpty || this.#queued.size > 0) {
      await this.#topUp(work);
      const jobIds = [...this.#queued.keys()];
      const jobs = await this.#ask(({ queue }) => Promise.all(jobIds.map((jobId) => queue.getJob(jobId))));
      this.#report((done + this.#partlyDone(jobs)) / work.size);
      const index = jobs.findIndex((job) => !job || job.finishedOn);
      if (index < 0) {
        const pause = Math.min(1 + quietMs / 16, LONGEST_POLL_MS);
        const start = performance.now();
        await sleep(pause);
        // Time in which this process was blocked does not count as waiting.
        const waited = Math.min(performance.now() - start, pause + LONGEST_POLL_MS);
        quietMs += waited;
        uncheckedMs += waited;
        if (uncheckedMs < Math.min(CHECK_MS, this.#link.timeout / 4)) continue;
        await this.#checkWorkers(uncheckedMs);
        uncheckedMs = 0;
        continue;
      }
      const range = this.#queued.get(jobIds[index]) as Range;
      const delivery = await this.#collect(work, range, jobs[index]);
      quietMs = this.#idleMs = 0;
      if (delivery === 'lost') {
        await this.#recover(work, ++losses);
        continue;
      }
      losses = 0;
      this.#queued.delete(jobIds[index]);
      await removeJob(this.#ask, jobIds[index]);
      if (delivery === 'split') continue;
      done += range.to - range.from;
      await this.#topUp(work);
      yield await work.decode(delivery);
    }
  }

  /** Stops the run, and takes its keys out of Redis. If Redis is out of reach, they are left to expire. */
  end(reason?: Error): Promise<void> {
    this.#stopper.abort(reason);
    return (this.#ended ??= this.#cleanUp());
  }

  readonly #onAbort = (): void => void this.end(abortError(this.#options.signal as AbortSignal));

  readonly #ask: Ask = (send) =>
    this.#link.ask((link) => {
      const command = send(link);
      const forget = (): boolean => this.#commands.delete(command);
      this.#commands.add(command);
      command.then(forget, forget);
      return command;
    }, this.signal);

  async #publish({ inputs }: Work<unknown>): Promise<void> {
    await claim(this.#ask, this.#id, this.#digests);
    await callRoll(this.#ask);
    const deadline = performance.now() + ROLL_CALL_MS;
    for (const { digest, arrays } of inputs) await writeBlob(this.#ask, inputPlace(digest), arrays);
    do await sleep(1);
    while (performance.now() < deadline && (await countWorkers(this.#ask)) === 0);
  }

  async #topUp(work: Work<unknown>): Promise<void> {
    if (this.#backlog.isEmpty) return;
    const workers = Math.max(await countWorkers(this.#ask), 1);
    const ranges = this.#backlog.take(JOBS_PER_WORKER * workers - this.#queued.size, workers);
    const add = (range: Range): Promise<unknown> => {
      const task = work.taskOf(range);
      // BullMQ ignores a second job of the same id, so a command that is sent again adds nothing.
      const jobId = jobIdOf(this.#id, this.#serial++);
      this.#queued.set(jobId, range);
      return this.#ask(({ queue }) => queue.add(task.kind, payloadOf(task), { jobId, attempts: ATTEMPTS }));
    };
    await Promise.all(ranges.map(add));
  }

  async #collect(work: Work<unknown>, range: Range, job?: Job): Promise<Delivery | 'split' | 'lost'> {
    if (!job?.id) return 'lost';
    // A job that succeeds on a later attempt keeps the reason of the earlier failure.
    if (!job.returnvalue && job.failedReason !== undefined) throw errorFromReason(job.failedReason);
    const reply = checkReply(job.returnvalue);
    if (reply.kind === 'lost') return 'lost';
    if (reply.kind === 'tooLarge') {
      const parts = work.split?.(range);
      if (!parts) throw failure('BITWALK_MEMORY_LIMIT', `A worker failed: ${reply.message}`);
      this.#backlog.putBack(parts);
      return 'split';
    }
    const arrays = work.arraysFor(reply.cells);
    if (!(await readBlob(this.#ask, resultPlace(job.id), arrays, reply.digest))) return 'lost';
    await deleteBlob(this.#ask, resultPlace(job.id), arrays);
    return { range, arrays, file: reply.file, models: reply.models };
  }

  /** Redis has restarted without its data, or the lease has run out. What has not been received is sent again. */
  async #recover(work: Work<unknown>, losses: number): Promise<void> {
    if (losses > MOST_LOSSES_IN_A_ROW) {
      const cause = `Redis at ${this.#link.address.shown} keeps losing the keys of this run`;
      throw failure('BITWALK_NETWORK', `${cause}; set its maxmemory-policy to noeviction`);
    }
    await Promise.all([...this.#queued.keys()].map((jobId) => removeJob(this.#ask, jobId)));
    this.#backlog.putBack([...this.#queued.values()]);
    this.#queued.clear();
    await this.#publish(work);
  }

  /** Jobs that wait while none is active have no worker, whatever the roll says. */
  async #checkWorkers(sinceMs: number): Promise<void> {
    const { timeout, address } = this.#link;
    // A write, so that a Redis on which no worker can take a job is waited for, and named as the cause.
    await claim(this.#ask, this.#id, this.#digests);
    this.#idleMs = (await this.#ask(({ queue }) => queue.getActiveCount())) > 0 ? 0 : this.#idleMs + sinceMs;
    if (this.#idleMs >= timeout) {
      const cause = `No worker took a job from ${address.shown} within ${timeout / 1000} s`;
      throw failure('BITWALK_NETWORK', `${cause}; start one with bitwalk worker --redis URL`);
    }
    await this.#checkForStalls();
  }

  /** The check writes keys, so runs make it and workers do not. It also works when the last worker has died. */
  async #checkForStalls(): Promise<void> {
    if (this.#stallChecker || this.signal.aborted) return;
    this.#stallChecker = this.#link.newWorker(null, { stalledInterval: CHECK_MS, maxStalledCount: MOST_STALLS });
    this.#stallChecker.on('error', (error) => {
      if (isRefusal(error) && !isPassing(error)) void this.end(this.#link.errorFrom(error));
    });
    await this.#stallChecker.startStalledCheckTimer();
  }

  #partlyDone(jobs: readonly (Job | undefined)[]): number {
    return [...this.#queued.values()].reduce((sum, { from, to }, i) => {
      const share = jobs[i]?.progress;
      return typeof share === 'number' && share > 0 && share <= 1 ? sum + share * (to - from) : sum;
    }, 0);
  }

  #report(fraction: number): void {
    if (fraction > this.#reported && fraction < 1) this.#options.onProgress?.((this.#reported = fraction));
  }

  async #cleanUp(): Promise<void> {
    this.#options.signal?.removeEventListener('abort', this.#onAbort);
    clearInterval(this.#renewal);
    await this.#stallChecker?.close(true);
    const direct: Ask = (send) => send(this.#link);
    const cleanUp = async (): Promise<void> => {
      // A job that is still on its way would otherwise arrive after the sweep.
      await Promise.allSettled(this.#commands);
      await unclaim(direct, this.#id, this.#digests);
      await Promise.all([...this.#queued.keys()].map((jobId) => removeJob(direct, jobId)));
      await sweep(direct);
    };
    // After a timeout it goes on in the background, in case the connection comes back.
    const patience = this.#link.isSilent ? CHECK_MS : undefined;
    await this.#link.ask(cleanUp, undefined, patience).catch(() => {});
  }
}
