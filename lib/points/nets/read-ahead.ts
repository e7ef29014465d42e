import { uniformsToNormals } from '../../math/normal.js';
import { copyShort, SHORT_COPY } from '../../math/short-arrays.js';
import type { NormalRows, StreamOfRows } from '../../random/generators.js';
import { checkSpan, type NumberArray } from '../../random/random-stream.js';
import { allocate } from '../../support/memory.js';
import { PointSetIterator } from '../iterator.js';
import type { DigitalNet } from './digital-net.js';

/** A block of this many coordinates fits in the first-level cache. */
const MOST_BUFFERED = 4096;

/**
 * The iterator of a net whose blocks are much cheaper than its single coordinates. The block in hand grows longer while
 * points are read in order, and only as wide as they are read. It is dropped when the net changes.
 */
export class ReadAheadIterator extends PointSetIterator implements StreamOfRows {
  private values: Float64Array = new Float64Array(0);
  /** The normal quantiles of `values`, which are found when a process first asks for them. */
  normalRows: NormalRows | undefined = undefined;
  private normals: Float64Array = new Float64Array(0);
  /** Views of the points in `values`, made as they are needed. They serve block after block. */
  private rows: Float64Array[] = [];
  private from = 0;
  private count = 0;
  private width = 0;
  private revision = 0;

  constructor(private readonly net: DigitalNet) {
    super(net);
  }

  override nextCoordinate(): number {
    const at = this.locate(this.coordinate + 1);
    return this.values[at + this.coordinate++];
  }

  override nextPoint(out: NumberArray, first: number, second?: number): number {
    const isWholeRow = second === undefined && first === this.width && first > 0;
    if (!(isWholeRow && out instanceof Float64Array && out.length >= first))
      return super.nextPoint(out, first, second!);
    const at = this.locate(first);
    const row = this.point - this.from;
    if (first <= SHORT_COPY) copyShort(this.values, at, out, first);
    else out.set(row < this.rows.length ? this.rows[row] : this.viewOf(row));
    return this.resetToNextPoint();
  }

  override setAntithetic(on: boolean): void {
    super.setAntithetic(on);
    this.count = 0; // The block in hand was read the other way.
  }

  /** Inverting a whole block takes less time for each coordinate than inverting one short point does. */
  override nextNormals(out: Float64Array, from: number, to: number): void {
    const count = to - from;
    const at = this.locateNormals(count);
    if (at < 0) return super.nextNormals(out, from, to);
    if (from === 0 && count <= SHORT_COPY) copyShort(this.normals, at, out, count);
    else copy(this.normals, at, out, from, count);
    this.skipCoordinates(count);
  }

  locateNormals(count: number): number {
    const at = this.locate(this.coordinate + count) + this.coordinate;
    if (this.normalRows !== undefined) return at;
    // Most of the work would be lost on a block that is much wider than what is asked for.
    if (4 * count < 3 * this.width) return -1;
    this.findNormals();
    return at;
  }

  skipCoordinates(count: number): void {
    this.coordinate += count;
  }

  protected override read(out: NumberArray, start: number, fromDim: number, count: number): void {
    checkSpan(out, start, count);
    if (count === 0) return super.read(out, start, fromDim, count);
    const at = this.locate(fromDim + count) + fromDim;
    copy(this.values, at, out, start, count);
    this.coordinate = fromDim + count;
  }

  /** Where the current point starts in `values`, which then holds its coordinates below `toDim`. */
  private locate(toDim: number): number {
    const row = this.point - this.from;
    if (row >= 0 && row < this.count && toDim <= this.width && this.revision === this.net.revision) {
      return row * this.width;
    }
    this.load(toDim);
    return 0;
  }

  private load(toDim: number): void {
    this.checkAvailable(toDim);
    const { net, point: from } = this;
    const dims = toDim > this.width ? Math.min(Math.max(toDim, 2 * this.width), net.getDimension()) : this.width;
    const wanted = from === this.from + this.count ? Math.min(4 * this.count, Math.floor(MOST_BUFFERED / dims)) : 1;
    const count = Math.min(Math.max(wanted, 1), net.getNumPoints() - from);
    // Nothing is in hand if the next steps throw.
    this.count = 0;
    if (this.values.length < count * dims || dims !== this.width) this.rows = [];
    if (this.values.length < count * dims) this.values = allocate(Float64Array, count * dims, 'A block of points');
    net.fillBlock(this.values, { from, count, fromDim: 0, dims });
    this.mirrorIfAntithetic(this.values, 0, count * dims);
    this.from = from;
    this.count = count;
    this.width = dims;
    this.revision = net.revision;
    this.normalRows = undefined;
    this.hasRead = true;
  }

  private viewOf(row: number): Float64Array {
    const { rows, width } = this;
    while (rows.length <= row) rows.push(this.values.subarray(rows.length * width, (rows.length + 1) * width));
    return rows[row];
  }

  private findNormals(): void {
    if (this.normals.length !== this.values.length) this.normals = new Float64Array(this.values.length);
    this.normals.set(this.values);
    uniformsToNormals(this.normals, 0, this.count * this.width);
    this.normalRows = { normals: this.normals, width: this.width, end: this.count * this.width };
  }
}

function copy(source: Float64Array, at: number, out: NumberArray, start: number, count: number): void {
  for (let j = 0; j < count; j++) out[start + j] = source[at + j];
}
