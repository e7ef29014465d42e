import type { NumberArray } from '../../random/random-stream.js';
import { allocate } from '../../support/memory.js';
import { PointSet } from '../point-set.js';
import type { DigitalNet } from './digital-net.js';

/** A block of this many coordinates fits in the first-level cache. */
const MOST_BUFFERED = 4096;

/**
 * One iterator's live view of a net whose blocks are much cheaper than its single coordinates. The block in hand grows
 * longer while points are read in order, and only as wide as they are read.
 */
export class ReadAhead extends PointSet {
  private values: Float64Array = new Float64Array(0);
  private from = 0;
  private count = 0;
  private width = 0;
  private revision = 0;

  constructor(private readonly net: DigitalNet) {
    super(net.getNumPoints(), net.getDimension());
  }

  getCoordinate(i: number, j: number): number {
    const at = this.locate(i, j + 1);
    return this.values[at + j];
  }

  override randomizedCoordinate(i: number, j: number): number {
    return this.getCoordinate(i, j);
  }

  override fillPoint(out: NumberArray, start: number, i: number, fromDim: number, dims: number): void {
    if (dims === 0) return;
    const at = this.locate(i, fromDim + dims) + fromDim;
    const { values } = this;
    for (let j = 0; j < dims; j++) out[start + j] = values[at + j];
  }

  /** Where point `i` starts in `values`, which then holds its coordinates below `toDim`. */
  private locate(i: number, toDim: number): number {
    const row = i - this.from;
    if (row >= 0 && row < this.count && toDim <= this.width && this.revision === this.net.revision) {
      return row * this.width;
    }
    this.load(i, toDim);
    return 0;
  }

  private load(from: number, toDim: number): void {
    const dims = toDim > this.width ? Math.min(Math.max(toDim, 2 * this.width), this.dim) : this.width;
    const wanted = from === this.from + this.count ? Math.min(4 * this.count, Math.floor(MOST_BUFFERED / dims)) : 1;
    const count = Math.min(Math.max(wanted, 1), this.numPoints - from);
    // Nothing is in hand if the next steps throw.
    this.count = 0;
    if (this.values.length < count * dims) this.values = allocate(Float64Array, count * dims, 'A block of points');
    this.net.fillBlock(this.values, { from, count, fromDim: 0, dims });
    this.from = from;
    this.count = count;
    this.width = dims;
    this.revision = this.net.revision;
  }
}
