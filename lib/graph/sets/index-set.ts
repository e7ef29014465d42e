// An immutable set of nodes' indices: a bit for each node of the graph, or an ascending list where that is far smaller.
import { kernels } from '../../kernels/active.js';
import { AND, COPY, type Op, OR, XOR } from '../../kernels/kernels.js';
import { listBits } from '../../support/cells.js';
import { allocate } from '../../support/memory.js';
import { insertionSort, placeOf } from './node-order.js';

const WHAT = 'A set of nodes';
/** From one node in this many, a set is bits. They then take at most four times the list's room, and need no sorting. */
const DENSE = 128;
/** So few nodes are always a list, and so few questions are answered without making a sieve. */
const FEW = 16;

/** The kernels take an even number of cells. */
function newBits(limit: number): Int32Array {
  return allocate(Int32Array, 2 * Math.ceil(limit / 64), WHAT);
}

function isDense(size: number, limit: number): boolean {
  return size > FEW && size * DENSE >= limit;
}

/** Sets bits, and gives how many of them were clear. */
function setBits(bits: Int32Array, nodes: ArrayLike<number>): number {
  let added = 0;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    added += (~bits[node >>> 5] >>> node) & 1;
    bits[node >>> 5] |= 1 << node;
  }
  return added;
}

export class IndexSet {
  /** For a list: bit i is set if some member is i modulo the number of bits. It turns most others away at once. */
  private sieve: Int32Array | undefined = undefined;
  private questions = 0;

  /** It has either `bits` or `list`. */
  private constructor(
    readonly size: number,
    private readonly bits: Int32Array | undefined,
    private readonly list: Uint32Array | undefined,
  ) {}

  /** The set of some indices below `limit`, in any order and with any repeats. They are copied. */
  static of(nodes: ArrayLike<number>, limit: number): IndexSet {
    if (isDense(nodes.length, limit)) {
      const bits = newBits(limit);
      return IndexSet.ofBits(bits, setBits(bits, nodes));
    }
    const list = new Uint32Array(nodes.length);
    for (let i = 0; i < list.length; i++) list[i] = nodes[i];
    if (list.length > FEW) list.sort();
    else insertionSort(list, 0, list.length);
    let size = 0;
    for (let i = 0; i < list.length; i++) if (i === 0 || list[i] !== list[i - 1]) list[size++] = list[i];
    return new IndexSet(size, undefined, size === list.length ? list : list.slice(0, size));
  }

  private static ofBits(bits: Int32Array, size = kernels().count(COPY, bits, bits, bits.length)): IndexSet {
    const set = new IndexSet(size, bits, undefined);
    return isDense(size, 32 * bits.length) ? set : new IndexSet(size, undefined, set.toArray());
  }

  has(node: number): boolean {
    const { bits, sieve } = this;
    if (bits !== undefined) return node >>> 5 < bits.length && (bits[node >>> 5] & (1 << node)) !== 0;
    return (
      (sieve === undefined || (sieve[(node >>> 5) & (sieve.length - 1)] & (1 << node)) !== 0) && this.isListed(node)
    );
  }

  /** A new array of the members from `first` on, ascending, and at most `most` of them. */
  toArray(first = 0, most = Infinity): Uint32Array {
    const { bits, list } = this;
    if (bits === undefined) {
      const start = placeOf(list as Uint32Array, 0, this.size, first);
      return (list as Uint32Array).slice(start, start + most);
    }
    const wanted = Math.min(most, this.size);
    // The last cell may bring more than is wanted.
    const nodes = allocate(Uint32Array, wanted === this.size ? wanted : wanted + 32, WHAT);
    let count = 0;
    for (let cell = first >>> 5, mask = -1 << first; cell < bits.length && count < wanted; cell++, mask = -1) {
      count = listBits(nodes, count, cell, bits[cell] & mask);
    }
    return count === wanted && wanted === nodes.length ? nodes : nodes.subarray(0, Math.min(count, wanted));
  }

  /** `limit` is above the members of both. */
  union(other: IndexSet, limit: number): IndexSet {
    if (this.size === 0 || other.size === 0) return this.size === 0 ? other : this;
    if (this.bits && other.bits) return IndexSet.ofBits(combine(OR, this.bits, other.bits));
    const [larger, list] = other.list ? [this, other.list] : [other, this.list as Uint32Array];
    if (larger.list) {
      const both = allocate(Uint32Array, larger.size + list.length, WHAT);
      both.set(larger.list);
      both.set(list, larger.size);
      return IndexSet.of(both, limit);
    }
    const bits = newBits(limit);
    bits.set(larger.bits as Int32Array);
    return IndexSet.ofBits(bits, larger.size + setBits(bits, list));
  }

  intersection(other: IndexSet): IndexSet {
    if (this.bits && other.bits) return IndexSet.ofBits(combine(AND, this.bits, other.bits));
    const [listed, tested] = this.bits || (other.list && other.size < this.size) ? [other, this] : [this, other];
    return listed.filter((node) => tested.has(node));
  }

  difference(other: IndexSet): IndexSet {
    if (other.size === 0) return this;
    if (!this.bits) return this.filter((node) => !other.has(node));
    if (other.bits) {
      const common = combine(AND, this.bits, other.bits);
      kernels().bitwise(XOR, common, common, this.bits, this.bits.length);
      return IndexSet.ofBits(common);
    }
    const common = this.intersection(other).toArray();
    if (common.length === 0) return this;
    const bits = this.bits.slice();
    for (let i = 0; i < common.length; i++) bits[common[i] >>> 5] ^= 1 << common[i];
    return IndexSet.ofBits(bits, this.size - common.length);
  }

  /** The members that pass a test. If all do, it is this set. */
  filter(isKept: (node: number) => boolean): IndexSet {
    const nodes = this.toArray();
    let size = 0;
    for (let i = 0; i < nodes.length; i++) if (isKept(nodes[i])) nodes[size++] = nodes[i];
    if (size === this.size) return this;
    if (this.bits) return IndexSet.of(nodes.subarray(0, size), 32 * this.bits.length);
    return new IndexSet(size, undefined, nodes.slice(0, size));
  }

  private isListed(node: number): boolean {
    const { size } = this;
    const list = this.list as Uint32Array;
    if (this.sieve === undefined && ++this.questions > FEW) this.sieve = sieveOf(list);
    const place = placeOf(list, 0, size, node);
    return place < size && list[place] === node;
  }
}

function sieveOf(list: Uint32Array): Int32Array {
  const sieve = allocate(Int32Array, Math.max(FEW, 2 ** (32 - Math.clz32(list.length))), WHAT);
  for (let i = 0; i < list.length; i++) sieve[(list[i] >>> 5) & (sieve.length - 1)] |= 1 << list[i];
  return sieve;
}

/** For AND or OR. The two differ in length if the graph grew between their making. */
function combine(op: Op, a: Int32Array, b: Int32Array): Int32Array {
  const [shorter, longer] = a.length <= b.length ? [a, b] : [b, a];
  const bits = allocate(Int32Array, longer.length, WHAT);
  kernels().bitwise(op, bits, a, b, shorter.length);
  if (op === OR) bits.set(longer.subarray(shorter.length), shorter.length);
  return bits;
}
