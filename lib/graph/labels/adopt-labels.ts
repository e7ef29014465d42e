// Labels whose bytes are already in place, as a saved file gives them.
import { allocateLarge } from '../../memory/large-array.js';
import { touchPages } from '../../support/pacer.js';
import { hashKey } from './label-bytes.js';
import { ENTERED_AT_ONCE, type LabelTable, slotsFor, StoredLabels } from './label-table.js';
import { Labels } from './labels.js';

/**
 * Labels on these very arrays, or else the index of the first that repeats another. The hash table is made here, under
 * this thread's key: checking a table from a file would take as long, and its writer could make labels collide.
 */
export function* adoptLabels(bytes: Uint8Array, offsets: Uint32Array): Generator<void, Labels | number> {
  const count = offsets.length - 1;
  const [key0, key1] = hashKey();
  const slots = allocateLarge(Int32Array, slotsFor(count, 16), 'Holding the labels');
  const table: LabelTable = { kind: 'table', count, bytes, offsets, slots, key0, key1 };
  const stored = new StoredLabels(table, 1);
  yield* touchPages(slots);
  for (let first = 0; first < count; first += ENTERED_AT_ONCE) {
    const repeated = stored.enter(first, count, true);
    if (repeated >= 0) return repeated;
    yield;
  }
  return Labels.fromData(table);
}
