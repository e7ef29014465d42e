import { once } from 'node:events';
import { type Command, InvalidArgumentError } from 'commander';
import { interruptSignal } from '../exit.js';
import { parseFinite } from '../numbers.js';
import { remark } from '../output.js';

interface WorkerFlags {
  redis: string;
  models?: string;
  redisTimeout?: number;
  lockDuration?: number;
}

/** Seconds on the command line, as the milliseconds that the library takes. */
export function parseSeconds(text: string): number {
  const seconds = parseFinite(text);
  if (seconds >= 0.1 && seconds <= 86_400) return 1000 * seconds;
  throw new InvalidArgumentError('It must be from 0.1 to 86400 seconds.');
}

async function runWorker({ redis, models, redisTimeout: timeout, lockDuration }: WorkerFlags): Promise<void> {
  const { startWorker } = await import('../../distributed/worker.js');
  const worker = await startWorker(redis, { models, timeout, lockDuration, onLog: remark });
  await once(interruptSignal(), 'abort');
  await worker.close();
  // A signal is the ordinary way for a worker to end, but a failure to write is not.
  if (process.exitCode !== 1) process.exitCode = 0;
}

/** Adds `bitwalk worker` to the program. */
export function registerWorker(program: Command): void {
  program
    .command('worker')
    .description('take stripes and replications from a Redis queue, until stopped')
    .requiredOption('--redis <url>', 'the server, as redis://[[user]:password@]host[:port][/database] or rediss://…')
    .option('--models <file>', 'a JavaScript module whose exports are the models that estimates may name')
    .option('--redis-timeout <seconds>', 'how long to wait for the first connection (default: 10)', parseSeconds)
    .option('--lock-duration <seconds>', 'how long a dead worker keeps its job (default: 10)', parseSeconds)
    .action(runWorker);
}
