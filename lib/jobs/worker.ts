// The program of a background thread: it runs the jobs that it is sent.
import { getPriority, setPriority } from 'node:os';
import { type MessagePort, parentPort, type TransferListItem } from 'node:worker_threads';
import { configure } from '../kernels/backend.js';
import { pack, type Packed, unpack } from '../support/posting.js';
import { ownCode, upgradedError, VERSION } from '../support/version.js';
import type { Job, JobName } from './definition.js';
import { type JobRequest, type ThreadMessage, transferables } from './messages.js';
import { JOBS } from './table.js';
import { throttled } from './throttle.js';

/** Five steps of `nice` give the server three quarters of a core that both want, and the job still gets on. */
const PRIORITY_DROP = 5;
const LOWEST_PRIORITY = 19;

const port = parentPort as MessagePort;

/** Lets the server's own thread go first when cores are short. Only on Linux is a priority one thread's own. */
function yieldToServer(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + PRIORITY_DROP, LOWEST_PRIORITY));
  } catch {
    // A sandbox may forbid it; jobs still run.
  }
}

function send(message: ThreadMessage, moved?: TransferListItem[]): void {
  port.postMessage(message, moved);
}

async function serve({ id, version, name, input, settings }: JobRequest<Packed<never>>): Promise<void> {
  try {
    if (version !== VERSION) throw upgradedError(`it runs version ${version}, and a new thread loaded ${VERSION}`);
    configure(settings);
    const job = await ownCode<Job<JobName, never, unknown>>(JOBS[name]());
    send({ id, kind: 'started' });
    const progress = throttled((fraction) => send({ id, kind: 'progress', fraction }));
    const output = await job.run(unpack(input), progress);
    send({ id, kind: 'done', output: pack(output) }, transferables(output));
  } catch (error) {
    send({ id, kind: 'failed', error, fields: error instanceof Error ? { ...error } : {} });
  }
}

yieldToServer();
port.on('message', (request: JobRequest<Packed<never>>) => void serve(request));
send('ready');
