// Moves a relation's arrays to shared memory, and checks a message that claims to hold them.
import { wrongType } from '../support/checks.js';
import { checkMemory } from '../support/memory.js';
import { copyBytes } from '../support/pacer.js';
import type { LabelData } from './labels.js';
import type { RelationData } from './relation-data.js';

/** A relation on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedRelation {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedRelation';
  /** @internal */
  readonly data: RelationData;
  /** @internal */
  readonly labels: LabelData;
}

/**
 * A deep copy of plain data, in which every typed array is on shared memory. Those that were already are kept.
 * It yields after each slice that it copies.
 */
export function* onSharedMemory<Data>(data: Data, moved = new Map<unknown, unknown>()): Generator<void, Data> {
  if (typeof data !== 'object' || data === null) return data;
  if (!ArrayBuffer.isView(data)) {
    const copy: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(data)) copy[key] = yield* onSharedMemory<unknown>(field, moved);
    return copy as Data;
  }
  if (data.buffer instanceof SharedArrayBuffer) return data;
  if (!moved.has(data)) {
    checkMemory(data.byteLength, 'Moving the relation to shared memory');
    const shared = new SharedArrayBuffer(data.byteLength);
    yield* copyBytes(shared, data);
    moved.set(data, new (data.constructor as new (buffer: SharedArrayBuffer) => unknown)(shared));
  }
  return moved.get(data) as Data;
}

/** Catches the wrong message, or one that went through JSON. It does not read the arrays. */
export function checkShared(message: SharedRelation): void {
  const { type, data, labels } = (message ?? {}) as Partial<SharedRelation>;
  const arrays = [data?.rows?.starts, data?.rows?.pool, ...(Object.values(data?.layout ?? {}) as unknown[])];
  if (labels?.kind === 'table') arrays.push(labels.bytes, labels.offsets, labels.slots);
  const whole = data?.stripe && labels?.count === data.nodeCount && arrays.every((array) => ArrayBuffer.isView(array));
  if (type !== 'bitwalk.SharedRelation' || !whole) {
    throw wrongType('message', "what a relation's toShared returned, passed on by postMessage", message);
  }
}
