// One connection to Redis, with BullMQ's queue on it. ioredis reconnects, and sends unanswered commands again, so
// every command of ours must be safe to repeat.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Processor, Queue, Worker, WorkerOptions } from 'bullmq';
import type { Redis } from 'ioredis';
import { untilAborted } from '../support/pacer.js';
import { checkBetween } from '../support/checks.js';
import { failure } from '../support/errors.js';
import type { Address } from './address.js';
import { Connections } from './connections.js';
import { explain, isPassing, isRefusal } from './faults.js';
import { newPatientWorker } from './patient-worker.js';
import { bullmq, checkPeers } from './peers.js';

export const PREFIX = 'bitwalk';
const QUEUE = 'jobs';
const DEFAULT_WAIT_MS = 10_000;
const LONGEST_WAIT_MS = 86_400_000;
const TICKS_IN_WAIT = 20;
const RETRY_MS = 100;

/** Sends commands. It rejects if Redis refuses them or does not answer in time. */
export type Ask = <Reply>(send: (link: Link) => Promise<Reply>) => Promise<Reply>;

export function checkWait(name: string, ms: unknown = DEFAULT_WAIT_MS): number {
  return Math.round(checkBetween(name, ms, 100, LONGEST_WAIT_MS));
}

export class Link {
  readonly connections: Connections;
  readonly redis: Redis;
  /** Whether the latest command to settle ran out of time. */
  isSilent = false;
  #queue: Queue | undefined;
  #lastError: unknown;

  private constructor(
    readonly address: Address,
    readonly timeout: number,
  ) {
    this.connections = new Connections(address, timeout);
    this.redis = this.connections.add();
    this.redis.on('error', (error) => (this.#lastError = error)).on('ready', () => (this.#lastError = undefined));
  }

  /** The first connection gets one try, so that a wrong address or password shows at once. */
  static async open(address: Address, timeout: number): Promise<Link> {
    checkPeers();
    const link = new Link(address, timeout);
    try {
      await link.ask(({ redis }) => {
        return new Promise((resolve, reject) => {
          redis.once('ready', resolve).on('error', (error) => isPassing(error) || reject(error));
          redis.connect().catch((error: Error) => isPassing(link.#lastError) || reject(error));
        });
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
  newWorker(processor: Processor | null, options: Omit<WorkerOptions, 'connection'>): Worker {
    const shared = { connection: this.redis, prefix: PREFIX, autorun: false, skipVersionCheck: true };
    return newPatientWorker(QUEUE, processor, { ...options, ...shared });
  }

  /**
   * Sends commands, and again for as long as Redis refuses them in passing. Time is counted in ticks, so that a spell
   * in which this process was blocked is not held against Redis.
   */
  async ask<Reply>(send: (link: Link) => Promise<Reply>, signal?: AbortSignal, ms = this.timeout): Promise<Reply> {
    let timer: NodeJS.Timeout | undefined;
    let refusal: unknown;
    const timeUp = new Promise<never>((_, reject) => {
      let ticks = 0;
      timer = setInterval(() => ++ticks < TICKS_IN_WAIT || reject(this.#giveUp(ms, refusal)), ms / TICKS_IN_WAIT);
    });
    const reply = async (): Promise<Reply> => {
      do {
        try {
          return await send(this);
        } catch (error) {
          if (!isPassing(error)) throw this.errorFrom(error);
          refusal = error;
        }
        await sleep(RETRY_MS);
      } while (timer);
      throw this.errorFrom(refusal);
    };
    try {
      const answer = await untilAborted(signal, () => Promise.race([reply(), timeUp]));
      this.isSilent = false;
      return answer;
    } finally {
      clearInterval(timer);
      timer = undefined;
    }
  }

  /** It has no `cause`, because ioredis attaches the failed command, and that may hold the password. */
  errorFrom(error: unknown): Error {
    const { shown } = this.address;
    const fault = isRefusal(error) ? `Redis at ${shown} refused` : `Cannot reach Redis at ${shown}`;
    return failure('BITWALK_NETWORK', `${fault}: ${explain(error, this.address)}`);
  }

  async close(): Promise<void> {
    this.connections.close();
    await this.#queue?.close();
  }

  #giveUp(ms: number, refusal: unknown): Error {
    this.isSilent = true;
    const { address } = this;
    const cause = this.#lastError ? ` (${explain(this.#lastError, address)})` : '';
    const fault = refusal
      ? `refused for ${ms / 1000} s: ${explain(refusal, address)}`
      : `did not answer within ${ms / 1000} s${cause}`;
    return failure('BITWALK_NETWORK', `Redis at ${address.shown} ${fault}`);
  }
}
