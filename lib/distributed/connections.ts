// The connections of one caller or worker, BullMQ's own among them. They are made again until they are closed.
import type { Redis, RedisOptions } from 'ioredis';
import type { Address } from './address.js';
import { isChangingOver, isRefusedDatabase } from './faults.js';
import { redisClass } from './peers.js';

/** An idle worker blocks for a second at a time, which must not pass for silence. */
const SHORTEST_SILENCE_MS = 3000;
const TICKS_IN_SILENCE = 6;

export class Connections {
  /** How many ticks each has waited for an answer, and how many bytes it had read by then. */
  readonly #open = new Map<Redis, { ticks: number; bytesRead: number | undefined }>();
  readonly #options: RedisOptions;
  readonly #watch: NodeJS.Timeout;
  #isClosed = false;
  #turnedAwayAt = -Infinity;

  constructor(address: Address, timeout: number) {
    this.#options = {
      ...address.options,
      protocol: 2,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      connectTimeout: Math.max(timeout, SHORTEST_SILENCE_MS),
      disconnectTimeout: 100,
      // ioredis would believe Redis's guess at how long loading takes, up to 10 s.
      maxLoadingRetryTime: 200,
      reconnectOnError: (error) => {
        if (isChangingOver(error)) this.#turnedAwayAt = performance.now();
        return isChangingOver(error);
      },
      retryStrategy: (attempt) => (this.#isClosed ? null : Math.min(50 * attempt, 500)),
    };
    const silence = Math.max(timeout / 2, SHORTEST_SILENCE_MS);
    this.#watch = setInterval(() => this.#replaceSilent(), silence / TICKS_IN_SILENCE).unref();
  }

  /** Whether a connection has just been dropped on purpose, because Redis is failing over or starting. */
  get isChangingOver(): boolean {
    return performance.now() - this.#turnedAwayAt < SHORTEST_SILENCE_MS;
  }

  /** A new connection, which connects at its first command. */
  add(): Redis {
    const redis = new (redisClass())(this.#options);
    const watch = (): void => void this.#open.set(redis, { ticks: 0, bytesRead: undefined });
    redis.on('connecting', watch).on('end', () => this.#open.delete(redis));
    // BullMQ makes its connections this way, and each of its versions keeps them somewhere else.
    redis.duplicate = () => this.add();
    // Any other error reaches whoever sent the command.
    redis.on('error', (error) => isRefusedDatabase(error) && redis.stream.destroy());
    // In an outage, BullMQ opens a connection again after closing it.
    return redis.on('connect', () => this.#isClosed && redis.disconnect());
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#watch);
    for (const redis of this.#open.keys()) redis.disconnect();
  }

  /** Drops each connection that owes an answer and stays silent. Not every ioredis 5 can do that by itself. */
  #replaceSilent(): void {
    for (const [redis, seen] of this.#open) {
      const bytesRead = redis.stream?.bytesRead;
      const isWaiting = redis.commandQueue.length > 0 && bytesRead === seen.bytesRead;
      Object.assign(seen, { bytesRead, ticks: isWaiting ? seen.ticks + 1 : 0 });
      if (seen.ticks < TICKS_IN_SILENCE) continue;
      seen.ticks = 0;
      redis.stream?.destroy();
    }
  }
}
