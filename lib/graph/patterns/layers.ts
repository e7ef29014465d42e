// The memory of searches over patterns. All the patterns of a graph draw on one pool, and a search that starts inside
// another, as from a `where` function, takes layers of its own.
import { allocate, checkMemory, maxBytes } from '../../support/memory.js';
import { IndexList } from '../core/index-list.js';
import type { NodeSpace } from '../labels/node-space.js';
import type { Side } from './plan.js';

export const SEARCHING = 'Searching for the pattern';
/** Between searches, the pool keeps this many layers, or as many as fit in these bytes. */
const KEPT_LAYERS = 8;
const KEPT_BYTES = 2 ** 25;
const NO_MARKS = new Int32Array(0);
const NO_NODES = new Uint32Array(0);

/** The nodes that the two ends of a search have found in one state. */
export class Layer {
  /** Two bits a node, one for each side. They are made when first needed, and are all 0 between searches. */
  marks: Int32Array = NO_MARKS;
  /** For each side, the marked nodes in the order of their finding. */
  readonly found = [new IndexList(SEARCHING), new IndexList(SEARCHING)];
  /** How many of the probing side's nodes come from earlier probes. */
  kept = 0;
  /** What it counts for in its pool. */
  private bytes = 0;

  constructor(private readonly pool: LayerPool) {}

  /** The marks, with room for every node. */
  ready(): Int32Array {
    if (16 * this.marks.length < this.pool.space.indexLimit) this.replaceMarks();
    return this.marks;
  }

  makeRoom(side: Side, more: number): void {
    const list = this.found[side];
    if (list.length + more <= list.items.length) return;
    const before = list.items.byteLength;
    this.pool.checkRoom(before + 4 * more);
    list.reserve(more);
    this.bytes += list.items.byteLength - before;
    this.pool.bytes += list.items.byteLength - before;
  }

  has(node: number, side: Side): boolean {
    return ((this.ready()[node >>> 4] >>> (2 * node + side)) & 1) !== 0;
  }

  /** Marks a node, and says whether it is new to this side. */
  add(node: number, side: Side): boolean {
    if (this.has(node, side)) return false;
    this.makeRoom(side, 1);
    this.found[side].push(node);
    this.marks[node >>> 4] |= 1 << (2 * node + side);
    return true;
  }

  /** Forgets a side's nodes from a position on. */
  cut(side: Side, length: number): void {
    const { marks } = this;
    const list = this.found[side];
    const { items } = list;
    for (let at = length, end = list.length; at < end; at++) marks[items[at] >>> 4] &= ~(1 << (2 * items[at] + side));
    list.length = length;
  }

  clear(): void {
    const { marks, found } = this;
    if (found[0].length + found[1].length > marks.length / 8) {
      marks.fill(0);
      found[0].length = found[1].length = 0;
    }
    if (found[0].length > 0) this.cut(0, 0);
    if (found[1].length > 0) this.cut(1, 0);
    this.kept = 0;
  }

  /** Lets go of its memory, even though idle walkers still refer to it. */
  release(): void {
    this.pool.bytes -= this.bytes;
    this.marks = NO_MARKS;
    for (const list of this.found) list.items = NO_NODES;
  }

  /** A changing graph gets room to grow. */
  private replaceMarks(): void {
    const { pool } = this;
    const length = Math.ceil((pool.space.indexLimit * (pool.space.history ? 1.25 : 1)) / 16);
    const more = 4 * length - this.marks.byteLength;
    pool.checkRoom(more);
    this.marks = allocate(Int32Array, length, SEARCHING);
    this.bytes += more;
    pool.bytes += more;
  }
}

export class LayerPool {
  private readonly layers: Layer[] = [];
  /** The layers in use. Searches end in the reverse order of their starts. */
  private used = 0;
  /** The memory of all its layers. */
  bytes = 0;

  constructor(readonly space: NodeSpace) {}

  take(): Layer {
    if (this.used === this.layers.length) this.layers.push(new Layer(this));
    return this.layers[this.used++];
  }

  /** Takes back the last `count` that were taken. */
  giveBack(count: number): void {
    const { layers } = this;
    for (let left = count; left > 0; left--) layers[--this.used].clear();
    while (this.bytes > KEPT_BYTES && layers.length > Math.max(this.used, KEPT_LAYERS)) layers.pop()?.release();
  }

  /** Refuses more bytes than `maxBytes` leaves. The layers that earlier searches left make way first. */
  checkRoom(more: number): void {
    const { layers } = this;
    while (this.bytes + more > maxBytes() && layers.length > this.used) layers.pop()?.release();
    checkMemory(this.bytes + more, SEARCHING);
  }
}

const pools = new WeakMap<NodeSpace, LayerPool>();

export function layerPoolOf(space: NodeSpace): LayerPool {
  if (!pools.has(space)) pools.set(space, new LayerPool(space));
  return pools.get(space) as LayerPool;
}
