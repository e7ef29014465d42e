// The nodes of a changing graph: their labels, their indices and the order in which they came.
//
// A Map would stop at 2²⁴ labels, rehash all of them in one change, and give the collector millions of strings to
// trace. So labels are bytes in a pool, and the table grows a bucket at a time, by linear hashing.
import { checkRoomForList } from '../labels/heap-room.js';
import type { Label } from '../labels/label.js';
import { decodeLabel, encodeLabel, hashBytes, hashKey, roomFor } from '../labels/label-bytes.js';
import type { NodeHistory, NodeSpace } from '../labels/node-space.js';
import { sortByArrival } from '../sets/node-order.js';
import { BlockPool, blockSize } from './block-pool.js';
import { GrowingArray, type Ledger } from './growing-array.js';

// The words of a node's record.
const HASH = 0;
/** 1 more than the next node in its bucket, or than the next free index; 0 ends the chain. */
const NEXT = 1;
const LABEL_BLOCK = 2;
const LABEL_BYTES = 3;
/** Nodes are counted from 1 as they arrive, in two words because the count passes 2³². A removed node has 0. */
const ARRIVAL_LOW = 4;
const ARRIVAL_HIGH = 5;
export const RECORD_WORDS = 6;

/** Most look-ups then read one record. */
const BUCKETS_A_NODE = 2;
/** A Map finds a string sooner, since a string keeps its hash. Up to this size it also grows in about a millisecond. */
const MOST_REMEMBERED = 2 ** 16;

/** A set that is used within this many removals follows them one by one. Any other checks all its members. */
const REMEMBERED_REMOVALS = 4096;

const bothFound = new Int32Array(2);

export function arrivalOf(records: Uint32Array, node: number): number {
  return records[RECORD_WORDS * node + ARRIVAL_HIGH] * 2 ** 32 + records[RECORD_WORDS * node + ARRIVAL_LOW];
}

/** Where a node's label starts among the bytes of the pool. */
export function labelStart(records: Uint32Array, node: number): number {
  return 4 * records[RECORD_WORDS * node + LABEL_BLOCK];
}

export function labelEnd(records: Uint32Array, node: number): number {
  return labelStart(records, node) + records[RECORD_WORDS * node + LABEL_BYTES];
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
  /** The bytes of all the labels. */
  labelBytes = 0;
  readonly records: GrowingArray;
  readonly labels: BlockPool;
  /** 1 more than each bucket's first node, or 0. */
  private readonly buckets: GrowingArray;
  private bucketCount = 1;
  /** One less than the power of two above `bucketCount`. */
  private mask = 1;
  private firstFree = 0;
  /** The latest removed nodes, in a ring. */
  private readonly lastRemoved: number[] = [];
  /** The labels that have been found, while there are few nodes. */
  private readonly remembered = new Map<Label, number>();
  private readonly key = hashKey();

  constructor(ledger: Ledger) {
    this.records = new GrowingArray(ledger);
    this.labels = new BlockPool(ledger);
    this.buckets = new GrowingArray(ledger);
  }

  find(label: Label): number {
    const index = this.findExactly(label);
    return index < 0 && typeof label === 'number' ? this.findExactly(String(label)) : index;
  }

  findBoth(a: Label, b: Label): Int32Array {
    bothFound[0] = this.find(a);
    bothFound[1] = this.find(b);
    return bothFound;
  }

  labelsOf(nodes: Uint32Array, otherBytes = 0): Label[] {
    checkRoomForList(nodes.length, this.labelBytes / this.count, otherBytes);
    const labels = new Array<Label>(nodes.length);
    for (let i = 0; i < nodes.length; i++) labels[i] = this.at(nodes[i]);
    return labels;
  }

  arrivalOf(node: number): number {
    return arrivalOf(this.records.words, node);
  }

  removedSince(removals: number): number[] | undefined {
    const length = this.removals - removals;
    if (length > REMEMBERED_REMOVALS) return undefined;
    return Array.from({ length }, (_, i) => this.lastRemoved[(removals + i) % REMEMBERED_REMOVALS]);
  }

  private findExactly(label: Label): number {
    if (this.count > MOST_REMEMBERED) return this.lookUp(label);
    return this.remembered.get(label) ?? this.learn(label);
  }

  /** The key is a copy, because the caller's string may be a slice that keeps a whole request alive. */
  private learn(label: Label): number {
    const node = this.lookUp(label);
    if (node >= 0) this.remembered.set(this.at(node), node);
    return node;
  }

  private lookUp(label: Label): number {
    const room = roomFor(label);
    const length = encodeLabel(label, room);
    const hash = hashBytes(this.key[0], this.key[1], room, 0, length);
    const { bytes } = this.labels.array;
    const records = this.records.words;
    for (let entry = this.buckets.words[this.bucketOf(hash)]; entry !== 0;) {
      const record = RECORD_WORDS * (entry - 1);
      if ((records[record + HASH] | 0) === hash && records[record + LABEL_BYTES] === length) {
        const start = 4 * records[record + LABEL_BLOCK];
        let same = 0;
        while (same < length && bytes[start + same] === room[same]) same++;
        if (same === length) return entry - 1;
      }
      entry = records[record + NEXT];
    }
    return -1;
  }

  at(node: number): Label {
    return decodeLabel(
      this.labels.array.bytes,
      labelStart(this.records.words, node),
      labelEnd(this.records.words, node),
    );
  }

  /** Adds a label that is not there, and gives its index. If there is no memory for it, it throws and changes nothing. */
  add(label: Label): number {
    const room = roomFor(label);
    const length = encodeLabel(label, room);
    const words = Math.ceil(length / 4);
    this.makeRoom(this.indexLimit + Number(this.firstFree === 0), blockSize(words));

    const { records, labels } = this;
    const node = this.firstFree === 0 ? this.indexLimit++ : this.firstFree - 1;
    const record = RECORD_WORDS * node;
    if (this.firstFree !== 0) [this.firstFree, this.isInIndexOrder] = [records.words[record + NEXT], false];
    const block = labels.take(words);
    labels.array.setBytes(block, room, length);
    this.arrivals++;
    records.set(record + HASH, hashBytes(this.key[0], this.key[1], room, 0, length));
    records.set(record + LABEL_BLOCK, block);
    records.set(record + LABEL_BYTES, length);
    records.set(record + ARRIVAL_LOW, this.arrivals % 2 ** 32);
    records.set(record + ARRIVAL_HIGH, Math.floor(this.arrivals / 2 ** 32));
    this.putInBucket(node);
    this.count++;
    this.labelBytes += length;
    if (this.count > MOST_REMEMBERED && this.remembered.size > 0) this.remembered.clear();
    while (this.bucketCount < BUCKETS_A_NODE * this.count) this.splitBucket();
    return node;
  }

  /** Makes a node's label unknown, until it is shown again. */
  hide(node: number): void {
    const { records, buckets } = this;
    const record = RECORD_WORDS * node;
    if (this.remembered.size > 0) this.remembered.delete(this.at(node));
    const bucket = this.bucketOf(records.words[record + HASH]);
    const next = records.words[record + NEXT];
    let entry = buckets.words[bucket];
    if (entry === node + 1) buckets.set(bucket, next);
    while (entry !== node + 1) {
      const link = RECORD_WORDS * (entry - 1) + NEXT;
      entry = records.words[link];
      if (entry === node + 1) records.set(link, next);
    }
    this.count--;
  }

  show(node: number): void {
    this.putInBucket(node);
    this.count++;
  }

  /** Removes a hidden node. Its index is not used again until it is released. */
  discard(node: number): void {
    const { records } = this;
    const record = RECORD_WORDS * node;
    const length = records.words[record + LABEL_BYTES];
    this.labels.giveBack(records.words[record + LABEL_BLOCK], Math.ceil(length / 4));
    records.set(record + ARRIVAL_LOW, 0);
    records.set(record + ARRIVAL_HIGH, 0);
    this.labelBytes -= length;
    this.lastRemoved[this.removals++ % REMEMBERED_REMOVALS] = node;
  }

  release(node: number): void {
    this.records.set(RECORD_WORDS * node + NEXT, this.firstFree);
    this.firstFree = node + 1;
  }

  /** Makes room for the indices below `indexLimit`, and for more words of labels. */
  makeRoom(indexLimit: number, labelWords: number): void {
    this.records.reserve(RECORD_WORDS * indexLimit);
    this.buckets.reserve(BUCKETS_A_NODE * indexLimit);
    this.labels.makeRoom(labelWords);
  }

  /** A bucket that has not been made yet is still part of the one that it will be split from. */
  private bucketOf(hash: number): number {
    const bucket = hash & this.mask;
    return bucket < this.bucketCount ? bucket : bucket & (this.mask >>> 1);
  }

  private putInBucket(node: number): void {
    const bucket = this.bucketOf(this.records.words[RECORD_WORDS * node + HASH]);
    this.records.set(RECORD_WORDS * node + NEXT, this.buckets.words[bucket]);
    this.buckets.set(bucket, node + 1);
  }

  private splitBucket(): void {
    const old = this.bucketOf(this.bucketCount);
    let entry = this.buckets.words[old];
    this.buckets.set(old, 0);
    if (++this.bucketCount > this.mask) this.mask = 2 * this.mask + 1;
    while (entry !== 0) {
      const node = entry - 1;
      entry = this.records.words[RECORD_WORDS * node + NEXT];
      this.putInBucket(node);
    }
  }
}
