// One connection to Redis, with BullMQ's queue on it. ioredis reconnects, and sends unanswered commands again, so
// every command of ours must be safe to repeat.
import type { Queue, Worker, WorkerOptions } from 'bullmq';
import type { Redis } from 'ioredis';
import { untilAborted } from '../support/pacer.js';
import { checkBetween } from '../support/checks.js';
import { failure, messageOf } from '../support/errors.js';
import { printable } from '../support/text.js';
import { type Address, parseAddress } from './address.js';
import { bullmq, checkPeers, ioredis } from './peers.js';

export const PREFIX = 'bitwalk';
const QUEUE = 'jobs';
const DEFAULT_WAIT_MS = 10_000;
const LONGEST_WAIT_MS = 86_400_000;
/** A connection that owes an answer and stays silent is replaced. An idle worker waits for less than this at a time. */
const SHORTEST_SILENCE_MS = 3000;
const TICKS_IN_WAIT = 20;

/** Sends commands. It rejects if Redis refuses them or does not answer in time. */
export type Ask = <Reply>(send: (link: Link) => Promise<Reply>) => Promise<Reply>;

export function checkWait(name: string, ms: unknown = DEFAULT_WAIT_MS): number {
  return Math.round(checkBetween(name, ms, 100, LONGEST_WAIT_MS));
}

export function isRefusal(error: unknown): boolean {
  return error instanceof Error && error.name === 'ReplyError';
}

export class Link {
  readonly redis: Redis;
  /** Whether the latest command to settle went unanswered. */
  isSilent = false;
  #queue: Queue | undefined;
  #lastError: unknown;
  #isClosed = false;

  private constructor(
    readonly address: Address,
    readonly timeout: number,
  ) {
    this.redis = new (ioredis().Redis)({
      ...address.options,
      protocol: 2,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      connectTimeout: Math.max(timeout, SHORTEST_SILENCE_MS),
      socketTimeout: Math.max(timeout / 2, SHORTEST_SILENCE_MS),
      disconnectTimeout: 100,
      retryStrategy: (attempt) => (this.#isClosed ? null : Math.min(50 * attempt, 500)),
    });
    this.redis.on('error', (error) => (this.#lastError = error)).on('ready', () => (this.#lastError = undefined));
  }

  /** The first connection gets one try, so that a wrong address or password shows at once. */
  static async open(url: unknown, timeout: number): Promise<Link> {
    const address = parseAddress(url);
    checkPeers();
    const link = new Link(address, timeout);
    try {
      await link.ask(({ redis }) => {
        return new Promise((resolve, reject) => void redis.once('error', reject).connect().then(resolve, reject));
      });
      await link.ask(({ queue }) => queue.waitUntilReady());
      return link;
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  get queue(): Queue {
    const options = { connection: this.redis, prefix: PREFIX, skipMetasUpdate: true };
    // Whoever sent the command gets its error too.
    return (this.#queue ??= new (bullmq().Queue)(QUEUE, options).on('error', () => {}));
  }

  /** A BullMQ worker on this queue, not yet running. It opens a second connection to wait on. */
  newWorker(processor: ConstructorParameters<typeof Worker>[1], options: Omit<WorkerOptions, 'connection'>): Worker {
    const shared = { connection: this.redis, prefix: PREFIX, autorun: false, skipVersionCheck: true };
    return new (bullmq().Worker)(QUEUE, processor, { ...options, ...shared });
  }

  /** Time is counted in ticks, so that a spell in which this process was blocked is not held against Redis. */
  async ask<Reply>(send: (link: Link) => Promise<Reply>, signal?: AbortSignal, ms = this.timeout): Promise<Reply> {
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      let ticks = 0;
      timer = setInterval(() => ++ticks < TICKS_IN_WAIT || reject(this.#giveUp(ms)), ms / TICKS_IN_WAIT);
    });
    try {
      const reply = (): Promise<Reply> => send(this).catch((error) => Promise.reject(this.errorFrom(error)));
      const answer = await untilAborted(signal, () => Promise.race([reply(), silence]));
      this.isSilent = false;
      return answer;
    } finally {
      clearInterval(timer);
    }
  }

  /** It has no `cause`, because ioredis attaches the failed command, and that may hold the password. */
  errorFrom(error: unknown): Error {
    const { shown } = this.address;
    const fault = isRefusal(error) ? `Redis at ${shown} refused` : `Cannot reach Redis at ${shown}`;
    return failure('BITWALK_NETWORK', `${fault}: ${this.explain(error)}`);
  }

  /** The message of an error, fit to be shown. */
  explain(error: unknown): string {
    const message = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    const { password } = this.address.options;
    // A server that does not know a command repeats its arguments, perhaps cut short.
    const withoutArguments = message.replace(/,? with args beginning with.*/s, '');
    return printable(password ? withoutArguments.replaceAll(password, '***') : withoutArguments);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.redis.disconnect();
    await this.#queue?.close();
  }

  #giveUp(ms: number): Error {
    this.isSilent = true;
    const cause = this.#lastError ? ` (${this.explain(this.#lastError)})` : '';
    return failure('BITWALK_NETWORK', `Redis at ${this.address.shown} did not answer within ${ms / 1000} s${cause}`);
  }
}
