// The nodes of a changing graph: their labels, their indices and the order in which they came.
//
// A Map would stop at 2²⁴ labels, rehash all of them in one change, and give the collector millions of strings to
// trace. So labels are bytes in a pool, under a hash table that grows a little with each new node.
import { LEAST_CHECKED_BYTES, mostLabelBytes } from '../labels/heap-room.js';
import { hashKey, Room } from '../labels/label-bytes.js';
import { LabelFinder } from '../labels/label-finder.js';
import { putInSlots, StoredLabels } from '../labels/label-table.js';
import type { Label } from '../labels/label.js';
import type { NodeHistory, NodeSpace } from '../labels/node-space.js';
import { sortByArrival } from '../sets/node-order.js';
import { BlockPool, blockSize } from './block-pool.js';
import { GrowingArray, type Ledger } from './growing-array.js';
import { GrowingSlots } from './growing-slots.js';

// The words of a node's record.
const HASH = 0;
/** In place of the hash, a free index has 1 more than the next free one, or 0. */
const NEXT_FREE = 0;
/** Nodes are counted from 1 as they arrive, in two words because the count passes 2³². A removed node has 0. */
const ARRIVAL_LOW = 1;
const ARRIVAL_HIGH = 2;
const RECORD_WORDS = 3;

/** A set that is used within this many removals follows them one by one. Any other checks all its members. */
const REMEMBERED_REMOVALS = 4096;

export const LOADED_AT_ONCE = 512;

const hashes = new Int32Array(LOADED_AT_ONCE);
const loads = new Int32Array(LOADED_AT_ONCE);
const bothFound = new Int32Array(2);

export function arrivalOf(records: Uint32Array, node: number): number {
  return records[RECORD_WORDS * node + ARRIVAL_HIGH] * 2 ** 32 + records[RECORD_WORDS * node + ARRIVAL_LOW];
}

/** The words of the pool that a label of this many bytes takes. */
export function labelWords(bytes: number): number {
  return blockSize(Math.ceil(bytes / 4));
}

/** The indices below `limit` that are nodes, in order of arrival. */
export function listNodes(records: Uint32Array, limit: number, count: number): Uint32Array {
  const nodes = new Uint32Array(count);
  for (let node = 0, at = 0; node < limit; node++) if (arrivalOf(records, node) > 0) nodes[at++] = node;
  return sortByArrival(nodes, (node) => arrivalOf(records, node));
}

export class NodeTable implements NodeSpace, NodeHistory {
  readonly history: NodeHistory = this;
  count = 0;
  arrivals = 0;
  removals = 0;
  isInIndexOrder = true;
  /** Every index that has been used is below this. */
  indexLimit = 0;
  readonly records: GrowingArray;
  readonly labels: BlockPool;
  /** Where each node's label starts and ends among the bytes of the pool. */
  readonly bounds: GrowingArray;
  readonly table: GrowingSlots;
  private readonly stored: StoredLabels;
  private finder: LabelFinder;
  private firstFree = 0;
  /** The latest removed nodes, in a ring. */
  private readonly lastRemoved: number[] = [];

  constructor(ledger: Ledger) {
    this.records = new GrowingArray(ledger);
    this.labels = new BlockPool(ledger);
    this.bounds = new GrowingArray(ledger);
    this.table = new GrowingSlots(ledger, (node) => this.records.words[RECORD_WORDS * node + HASH] | 0);
    const [key0, key1] = hashKey();
    const [bytes, offsets, slots] = [this.labels.array.bytes, this.bounds.words, this.table.slots];
    this.stored = new StoredLabels({ bytes, offsets, slots, key0, key1 }, 2);
    this.finder = new LabelFinder(this.stored, slots.length);
  }

  find(label: Label): number {
    return this.finder.find(label);
  }

  findBoth(a: Label, b: Label): Int32Array {
    this.finder.findBoth(a, b, bothFound);
    return bothFound;
  }

  findAll(labels: readonly Label[]): number[] {
    return this.finder.findAll(labels);
  }

  at(node: number): Label {
    return this.finder.at(node);
  }

  labelsOf(nodes: Uint32Array, otherBytes = 0): Label[] {
    this.finder.checkRoomFor(nodes, otherBytes);
    return this.finder.labelsBetween(nodes, 0, nodes.length);
  }

  /** The labels of the first `count` nodes, whatever becomes of those. Many are kept off the heap, and made one by one. */
  keepLabels(nodes: Uint32Array, count: number): Label[] | ((position: number) => Label) {
    const { stored } = this;
    let length = 0;
    for (let i = 0; i < count; i++) length += stored.lengthAt(nodes[i]);
    if (mostLabelBytes(count, length) < LEAST_CHECKED_BYTES) return this.finder.labelsBetween(nodes, 0, count);
    return stored.copy(nodes.subarray(0, count), length);
  }

  arrivalOf(node: number): number {
    return arrivalOf(this.records.words, node);
  }

  removedSince(removals: number): number[] | undefined {
    const length = this.removals - removals;
    if (length > REMEMBERED_REMOVALS) return undefined;
    return Array.from({ length }, (_, i) => this.lastRemoved[(removals + i) % REMEMBERED_REMOVALS]);
  }

  /** Adds a label that is not there, and gives its index. If there is no memory for it, it throws and changes nothing. */
  add(label: Label): number {
    const room = Room.for(label);
    const length = room.write(label, 0);
    this.makeRoom(this.indexLimit + Number(this.firstFree === 0), labelWords(length));

    const { records, labels, bounds } = this;
    const node = this.firstFree === 0 ? this.indexLimit++ : this.firstFree - 1;
    const record = RECORD_WORDS * node;
    if (this.firstFree !== 0) [this.firstFree, this.isInIndexOrder] = [records.words[record + NEXT_FREE], false];
    const block = labels.take(Math.ceil(length / 4));
    labels.array.setBytes(block, room.bytes, length);
    bounds.set(2 * node, 4 * block);
    bounds.set(2 * node + 1, 4 * block + length);
    this.arrivals++;
    records.set(record + HASH, this.stored.hashOf(room.view, 0, length));
    records.set(record + ARRIVAL_LOW, this.arrivals >>> 0);
    records.set(record + ARRIVAL_HIGH, Math.floor(this.arrivals / 2 ** 32));
    this.table.add(node);
    this.count++;
    return node;
  }

  /**
   * Adds up to `LOADED_AT_ONCE` labels, which lie between `offsets`, to a new graph that has the room. Its arrays are not
   * moving and have no frozen copies, so they are written directly.
   */
  load(source: DataView, offsets: Uint32Array): void {
    const { stored, labels, count: first } = this;
    const { view, offsets: bounds, slots } = stored;
    const records = this.records.words;
    const count = offsets.length - 1;
    for (let i = 0, node = first; i < count; i++, node++) {
      const end = offsets[i + 1];
      let from = offsets[i];
      let to = (bounds[2 * node] = 4 * labels.take((end - from + 3) >>> 2));
      records[RECORD_WORDS * node + HASH] = hashes[i] = stored.hashOf(source, from, end);
      records[RECORD_WORDS * node + ARRIVAL_LOW] = node + 1;
      for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, source.getInt32(from, true), true);
      for (; from < end; from++, to++) view.setUint8(to, source.getUint8(from));
      bounds[2 * node + 1] = to;
    }
    // Loads that nothing waits for bring the slots into the cache.
    for (let i = 0; i < count; i++) loads[i] = slots[hashes[i] & (slots.length - 1)];
    for (let i = 0; i < count; i++) putInSlots(slots, hashes[i], first + i);
    this.count = this.indexLimit = this.arrivals = first + count;
  }

  /** Makes a node's label unknown, until it is shown again. */
  hide(node: number): void {
    this.finder.forget(node);
    this.table.remove(node);
    this.count--;
  }

  show(node: number): void {
    this.finder.forget(node);
    this.table.add(node);
    this.count++;
  }

  /** Removes a hidden node. Its index is not used again until it is released. */
  discard(node: number): void {
    this.labels.giveBack(this.bounds.words[2 * node] / 4, Math.ceil(this.stored.lengthAt(node) / 4));
    this.records.set(RECORD_WORDS * node + ARRIVAL_LOW, 0);
    this.records.set(RECORD_WORDS * node + ARRIVAL_HIGH, 0);
    this.lastRemoved[this.removals++ % REMEMBERED_REMOVALS] = node;
  }

  release(node: number): void {
    this.finder.forgetIndex(node);
    this.records.set(RECORD_WORDS * node + NEXT_FREE, this.firstFree);
    this.firstFree = node + 1;
  }

  /** Makes room for the indices below `indexLimit`, and for more words of labels. */
  makeRoom(indexLimit: number, words: number): void {
    const { stored, table } = this;
    try {
      this.records.reserve(RECORD_WORDS * indexLimit);
      this.bounds.reserve(2 * indexLimit);
      this.labels.makeRoom(words);
      table.reserve(indexLimit, this.indexLimit);
    } finally {
      // One array may have moved before there was no memory for another.
      stored.offsets = this.bounds.words;
      stored.moveBytesTo(this.labels.array.bytes);
    }
    if (stored.slots === table.slots) return;
    stored.slots = table.slots;
    this.finder = new LabelFinder(stored, table.slots.length);
  }
}
