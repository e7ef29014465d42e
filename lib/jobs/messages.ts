// What passes between the pool and its workers, and how large arrays get across without stalling the sender.
import { MessagePort, type TransferListItem } from 'node:worker_threads';
import type { Settings } from '../kernels/backend.js';
import { isSharedArrayBuffer } from '../support/checks.js';
import { copyArrays, leavesOf, type Packed } from '../support/posting.js';
import type { JobName } from './definition.js';

export interface JobRequest<Input = unknown> {
  /** Tells apart the jobs that share a thread. */
  id: number;
  /** The version of the code that asks. A thread refuses any but its own. */
  version: string;
  name: JobName;
  input: Input;
  settings: Settings;
}

/** Cloning an error drops its own fields, such as `code`, so they travel beside it. */
export type JobEnding<Output = unknown> =
  { kind: 'done'; output: Output } | { kind: 'failed'; error: unknown; fields: object };

/** A job has `started` once its own code has loaded. */
export type JobReply = JobEnding<Packed<unknown>> | { kind: 'started' } | { kind: 'progress'; fraction: number };

/** A thread says `ready` once its code has loaded. */
export type ThreadMessage = 'ready' | (JobReply & { id: number });

/** Smaller buffers are cloned: that is cheap, and they may be Node's own pool, which must not move. */
const LARGEST_CLONED_BYTES = 64 * 1024;

function isMovable(value: unknown): value is ArrayBufferView<ArrayBuffer> {
  return (
    ArrayBuffer.isView(value) && !isSharedArrayBuffer(value.buffer) && value.buffer.byteLength > LARGEST_CLONED_BYTES
  );
}

/** What to move, and not clone, when `data` is posted. */
export function transferables(data: unknown): TransferListItem[] {
  const found = new Set<TransferListItem>();
  for (const item of leavesOf(data)) {
    if (isMovable(item)) found.add(item.buffer);
    else if (item instanceof MessagePort) found.add(item);
  }
  return [...found];
}

/** A deep copy whose arrays may be given away. It yields after each slice that it copies. */
export function movableCopy<Data>(data: Data): Generator<void, Data> {
  return copyArrays(data, (array) => (isMovable(array) ? new ArrayBuffer(array.byteLength) : undefined));
}
