// The memory of searches over patterns. All the patterns of a graph draw on one pool, and a search that starts inside
// another, as from a `where` function, takes layers of its own.
import { allocate, checkMemory } from '../../support/memory.js';
import { IndexList } from '../core/index-list.js';
import type { NodeSpace } from '../labels/node-space.js';
import type { Side } from './plan.js';

export const SEARCHING = 'Searching for the pattern';
/** Between searches, the pool keeps this many layers, or as many as fit in these bytes. */
const KEPT_LAYERS = 8;
const KEPT_BYTES = 2 ** 25;
const NO_MARKS = new Int32Array(0);

/** The nodes that the two ends of a search have found in one state. */
export class Layer {
  /** Two bits a node, one for each side. They are made when first needed, and are all 0 between searches. */
  marks: Int32Array = NO_MARKS;
  /** For each side, the marked nodes in the order of their finding. */
  readonly found = [new IndexList(SEARCHING), new IndexList(SEARCHING)];
  /** How many of the probing side's nodes come from earlier probes. */
  kept = 0;

  constructor(private readonly pool: LayerPool) {}

  /** The marks, with room for every node. */
  ready(): Int32Array {
    if (16 * this.marks.length < this.pool.space.indexLimit) this.marks = this.pool.replace(this.marks);
    return this.marks;
  }

  has(node: number, side: Side): boolean {
    return ((this.ready()[node >>> 4] >>> (2 * node + side)) & 1) !== 0;
  }

  /** Marks a node, and says whether it is new to this side. */
  add(node: number, side: Side): boolean {
    if (this.has(node, side)) return false;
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
}

export class LayerPool {
  private readonly layers: Layer[] = [];
  /** The layers in use. Searches end in the reverse order of their starts. */
  private used = 0;
  private bytes = 0;

  constructor(readonly space: NodeSpace) {}

  take(): Layer {
    if (this.used === this.layers.length) this.layers.push(new Layer(this));
    return this.layers[this.used++];
  }

  /** Takes back the last `count` that were taken. */
  giveBack(count: number): void {
    const { layers } = this;
    for (let left = count; left > 0; left--) layers[--this.used].clear();
    while (this.bytes > KEPT_BYTES && layers.length > Math.max(this.used, KEPT_LAYERS)) {
      this.bytes -= (layers.pop() as Layer).marks.byteLength;
    }
  }

  /** Clean marks in place of ones that are too short. A changing graph gets room to grow. */
  replace(old: Int32Array): Int32Array {
    const length = Math.ceil((this.space.indexLimit * (this.space.history ? 1.25 : 1)) / 16);
    checkMemory(this.bytes + 4 * length - old.byteLength, SEARCHING);
    const marks = allocate(Int32Array, length, SEARCHING);
    this.bytes += marks.byteLength - old.byteLength;
    return marks;
  }
}

const pools = new WeakMap<NodeSpace, LayerPool>();

export function layerPoolOf(space: NodeSpace): LayerPool {
  if (!pools.has(space)) pools.set(space, new LayerPool(space));
  return pools.get(space) as LayerPool;
}
