// Labels whose bytes are already in place, as a saved file gives them.
import { allocateLarge } from '../../memory/large-array.js';
import { touchPages } from '../../support/pacer.js';
import { FULLEST_TABLE } from './label-builder.js';
import { hashKey } from './label-bytes.js';
import { type LabelTable, putInSlots, StoredLabels } from './label-table.js';
import { Labels } from './labels.js';

/** Hashing many labels before placing them lets the cache misses of the placing overlap. */
const BATCH = 512;

const hashes = new Int32Array(BATCH);
const loads = new Uint32Array(BATCH);

/** Enters a batch of labels. It gives the first that the table has already, or -1. */
function enterBatch(table: StoredLabels, first: number, size: number): number {
  const { view, offsets, slots } = table;
  for (let i = 0; i < size; i++) hashes[i] = table.hashOf(view, offsets[first + i], offsets[first + i + 1]);
  // Loads that nothing waits for bring the slots into the cache.
  for (let i = 0; i < size; i++) loads[i] = slots[hashes[i] & (slots.length - 1)];
  for (let i = 0; i < size; i++) {
    if (table.probe(hashes[i], view, offsets[first + i], offsets[first + i + 1]) >= 0) return first + i;
    putInSlots(slots, hashes[i], first + i);
  }
  return -1;
}

/**
 * Labels on these very arrays, or else the index of the first that repeats another. The hash table is made here, under
 * this thread's key: checking a table from a file would take as long, and its writer could make labels collide.
 */
export function* adoptLabels(bytes: Uint8Array, offsets: Uint32Array): Generator<void, Labels | number> {
  const count = offsets.length - 1;
  let length = 16;
  while (count > FULLEST_TABLE * length) length *= 2;
  const [key0, key1] = hashKey();
  const slots = allocateLarge(Int32Array, length, 'Holding the labels');
  const table: LabelTable = { kind: 'table', count, bytes, offsets, slots, key0, key1 };
  const stored = new StoredLabels(table, 1);
  yield* touchPages(slots);
  for (let first = 0; first < count; first += BATCH) {
    const repeated = enterBatch(stored, first, Math.min(BATCH, count - first));
    if (repeated >= 0) return repeated;
    yield;
  }
  return Labels.fromData(table);
}
