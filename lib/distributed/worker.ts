// A BullMQ worker that takes one job at a time. The kernels spread that job over the cores.
import type { Job, Worker } from 'bullmq';
import { openModels } from '../estimate/models/models-file.js';
import { backend } from '../kernels/backend.js';
import { checkOptions, wrongType } from '../support/checks.js';
import { hasCode, messageOf } from '../support/errors.js';
import { printable } from '../support/text.js';
import { parseAddress } from './address.js';
import { explain, isRefusal } from './faults.js';
import { InputCache } from './input-cache.js';
import { LEASE_MS, sweep } from './keys.js';
import { type Ask, checkWait, Link } from './link.js';
import { checkPayload, reasonOf, type Reply } from './payloads.js';
import { bullmq, checkPeers } from './peers.js';
import type { ConnectOptions } from './pool.js';
import { answerRollCalls } from './roll-call.js';
import { openFolder } from './stripe-files.js';
import { describeTask, perform, type TaskContext } from './tasks.js';

/** Options of {@link startWorker}. `timeout` applies to the first connection; later ones are tried for ever. */
export interface WorkerOptions extends ConnectOptions {
  /** The path or file URL of a JavaScript module whose exports are the only models that this worker runs. */
  models?: string | URL | undefined;
  /** The folder in which this worker saves stripes, for {@link WorkerPool.closureFiles} and its like. */
  folder?: string | URL | undefined;
  /** After how many milliseconds without a sign of life this worker's job goes to another. The default is 10,000. */
  lockDuration?: number | undefined;
  /** Called with a line for each job, and for each change in the connection. */
  onLog?: ((line: string) => void) | undefined;
}

/** A worker that {@link startWorker} started. */
export interface RunningWorker {
  /** Hands the current job back to the queue, and disconnects. */
  close(): Promise<void>;
}

const HEARTBEAT_MS = 200;
const HAND_BACK_MS = 1000;
/** A worker waits out an outage. Whether its job is still its own afterwards is for the lock to say. */
const ENDLESS_MS = 2 ** 31 - 1;

/** A fault of the machine or of Redis, which another attempt may not meet. */
function isTransient(error: unknown): boolean {
  return hasCode(error, 'BITWALK_JOB_FAILED') || hasCode(error, 'BITWALK_NETWORK');
}

/** Most versions of BullMQ 5 can put a job back only as a delayed one. */
function handBack(job: Job, token: string): Promise<unknown> {
  return typeof job.moveToWait === 'function' ? job.moveToWait(token) : job.moveToDelayed(Date.now(), token);
}

class QueueWorker {
  readonly #worker: Worker;
  readonly #inputs: InputCache;
  readonly #sweeper: NodeJS.Timeout;
  /** Those logged since the last job or connection that worked. Each is met again several times a second. */
  readonly #refusals = new Set<string>();
  readonly #closing = new AbortController();
  #current: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  constructor(
    private readonly link: Link,
    private readonly own: Pick<TaskContext, 'models' | 'folder'>,
    private readonly lockDuration: number,
    private readonly log: (line: string) => void,
  ) {
    this.#inputs = new InputCache(log);
    // The heartbeat renews the lock, since only the later versions of BullMQ tell when that fails.
    const settings = {
      lockDuration,
      skipLockRenewal: true,
      skipStalledCheck: true,
      drainDelay: 1,
      runRetryDelay: 1000,
    };
    this.#worker = link.newWorker((job, token) => (this.#current = this.#process(job, token as string)), settings);
    // Lost connections and lost jobs are reported where they are handled.
    this.#worker.on('error', (error) => isRefusal(error) && this.#logRefusal(error));
    this.#logOutage();
    // A caller that was killed cannot remove its own jobs.
    this.#sweeper = setInterval(() => void sweep((send) => link.ask(send)).catch(() => {}), LEASE_MS / 2);
  }

  async start(): Promise<void> {
    await this.link.ask(() => this.#worker.waitUntilReady());
    void answerRollCalls(this.link, this.#closing.signal);
    this.#worker.run().catch((error) => this.log(`Stopped: ${explain(error, this.link.address)}`));
    const { isa, threads } = backend();
    const models = this.own.models ? `models ${this.own.models.names.join(', ')}` : 'no models';
    const folder = this.own.folder ? `, folder ${this.own.folder}` : '';
    const engine = `${isa} kernel, ${threads} ${threads === 1 ? 'thread' : 'threads'}`;
    this.log(`Ready for jobs from ${this.link.address.shown} (${engine}, ${models}${folder})`);
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#shutDown());
  }

  #logRefusal(error: Error): void {
    const { message } = this.link.errorFrom(error);
    if (!this.#refusals.has(message)) this.log(message);
    this.#refusals.add(message);
  }

  #logOutage(): void {
    const { redis, address } = this.link;
    redis.once('reconnecting', () => {
      // While Redis changes over, each refusal brings a new connection, and the refusal says more.
      if (this.link.connections.isChangingOver) return this.#logOutage();
      this.log(`Lost the connection to ${address.shown}; trying again`);
      redis.once('ready', () => {
        this.log(`Connected to ${address.shown} again`);
        this.#refusals.clear();
        this.#logOutage();
      });
    });
  }

  /** Renews the lock and reports progress. A job that has been cancelled, or given to another worker, has no lock. */
  #heartbeat(job: Job, token: string, fraction: () => number, onLost: () => void): NodeJS.Timeout {
    let isPending = false;
    const beat = async (): Promise<void> => {
      if (isPending) return;
      isPending = true;
      try {
        if (await job.extendLock(token, this.lockDuration)) await job.updateProgress(fraction());
        else onLost();
      } catch {
        // The next beat finds out whether the job is still ours.
      }
      isPending = false;
    };
    return setInterval(() => void beat(), Math.min(HEARTBEAT_MS, this.lockDuration / 4));
  }

  async #process(job: Job, token: string): Promise<Reply> {
    const stopper = new AbortController();
    const { signal } = stopper;
    const stop = (): void => stopper.abort();
    this.#closing.signal.addEventListener('abort', stop);
    const ask: Ask = (send) => this.link.ask(send, signal, ENDLESS_MS);
    const started = performance.now();
    let [name, fraction] = ['a job', 0];
    const heartbeat = this.#heartbeat(job, token, () => fraction, stop);
    try {
      if (this.#closing.signal.aborted) stop();
      const task = checkPayload(job.data);
      this.log(`Started ${(name = describeTask(task))}`);
      const options = { signal, onProgress: (done: number) => void (fraction = done) };
      const jobId = job.id as string;
      const reply = await perform(task, { ...this.own, ask, jobId, inputs: this.#inputs, options });
      const outcome = { done: 'Finished', tooLarge: 'Had too little memory for', lost: 'Found no data for' };
      this.log(`${outcome[reply.kind]} ${name} in ${Math.round(performance.now() - started)} ms`);
      this.#refusals.clear();
      return reply;
    } catch (error) {
      if (signal.aborted) {
        this.log(`Let go of ${name}`);
        // It fails if the job is gone, or belongs to another worker by now.
        await handBack(job, token).catch(() => {});
        // This tells BullMQ that the job has been seen to.
        throw new (bullmq().DelayedError)();
      }
      this.log(`Failed ${name}: ${messageOf(error)}`);
      throw new (isTransient(error) ? Error : bullmq().UnrecoverableError)(reasonOf(error));
    } finally {
      clearInterval(heartbeat);
      this.#closing.signal.removeEventListener('abort', stop);
    }
  }

  async #shutDown(): Promise<void> {
    clearInterval(this.#sweeper);
    await this.#worker.pause(true);
    this.#closing.abort();
    const finishUp = async (): Promise<void> => {
      // The first round trip brings any job that was on its way here, and the second sees its last command out.
      await this.link.redis.ping();
      await this.#current.catch(() => {});
      await this.link.redis.ping();
    };
    await this.link.ask(finishUp, undefined, HAND_BACK_MS).catch(() => {});
    await this.#worker.close(true);
    await this.link.close();
  }
}

/** Starts a worker in this process, as `bitwalk worker` does. It keeps the process alive until it is closed. */
export async function startWorker(url: string | URL, options?: WorkerOptions): Promise<RunningWorker> {
  const given = checkOptions(options, ['models', 'folder', 'timeout', 'tls', 'lockDuration', 'onLog']);
  const { onLog = () => {} } = given;
  if (typeof onLog !== 'function') throw wrongType('onLog', 'a function', onLog);
  const [timeout, lockDuration] = [checkWait('timeout', given.timeout), checkWait('lockDuration', given.lockDuration)];
  checkPeers();
  // A kernel that this machine lacks should stop the start, and not every job.
  backend();
  const models = given.models === undefined ? undefined : await openModels(given.models);
  const folder = given.folder === undefined ? undefined : await openFolder(given.folder);
  const link = await Link.open(parseAddress(url, given.tls), timeout);
  const worker = new QueueWorker(link, { models, folder }, lockDuration, (line) => onLog(printable(line)));
  try {
    await worker.start();
  } catch (error) {
    await worker.close();
    throw error;
  }
  return { close: () => worker.close() };
}
