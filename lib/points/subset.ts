import { checkArrayLike, checkIndex, checkInteger, type NoOptions, refuseOptions } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { type Block, checkPointSet, PointSet } from './point-set.js';

/** `count` indices: those in `list`, or else consecutive ones starting at `from`. */
interface Selection {
  readonly from: number;
  readonly count: number;
  readonly list?: Float64Array;
}

function selectRange(from: number, to: number, size: number): Selection {
  checkIndex('from', from, size);
  return { from, count: checkInteger('to', to, from + 1, size) - from };
}

function selectList(indices: ArrayLike<number>, count: number, size: number): Selection {
  checkArrayLike('indices', indices);
  const list = allocate(Float64Array, checkInteger('count', count, 0, Math.min(indices.length, size)), 'The selection');
  for (let at = 0; at < count; at++) list[at] = checkIndex(`indices[${at}]`, indices[at], size);
  return { from: 0, count, list };
}

function selected({ from, list }: Selection, at: number): number {
  return list ? list[at] : from + at;
}

function formatSelection(noun: string, { from, count, list }: Selection): string {
  return list ? `${noun} indices: [${list.join(', ')}]` : `${noun}s range from ${from} to ${from + count}.`;
}

/**
 * Chosen points and coordinates of another set, which it reads live. Each selection replaces the last one, and refers
 * to that other set. Its shift is its own, modulo 1.
 */
export class SubsetOfPointSet extends PointSet {
  private points: Selection;
  private coordinates: Selection;

  /** At first, the whole of `P`. */
  constructor(
    /** The set that is selected from. */
    protected readonly P: PointSet,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super();
    this.points = { from: 0, count: checkPointSet('points', P).getNumPoints() };
    this.coordinates = { from: 0, count: P.getDimension() };
    this.coordinatesIncludeShift = true;
  }

  /** Selects the points from `from` up to, but without, `to`. */
  selectPointsRange(from: number, to: number): void {
    this.points = selectRange(from, to, this.P.getNumPoints());
  }

  /** Selects the points with the first `count` of `indices`, in that order. They may repeat. */
  selectPoints(indices: ArrayLike<number>, count: number = indices?.length): void {
    this.points = selectList(indices, count, this.P.getNumPoints());
  }

  /** Selects the coordinates from `from` up to, but without, `to`. */
  selectCoordinatesRange(from: number, to: number): void {
    this.coordinates = selectRange(from, to, this.P.getDimension());
  }

  /** Selects the coordinates with the first `count` of `indices`, in that order. They may repeat. */
  selectCoordinates(indices: ArrayLike<number>, count: number = indices?.length): void {
    this.coordinates = selectList(indices, count, this.P.getDimension());
  }

  /** The number of selected points. */
  override getNumPoints(): number {
    return this.points.count;
  }

  /** The number of selected coordinates. */
  override getDimension(): number {
    return this.coordinates.count;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    const u = this.P.randomizedCoordinate(selected(this.points, i), selected(this.coordinates, j));
    return this.shiftState.modulo1(u, j);
  }

  /** @internal */
  override innerSets(): PointSet[] {
    return [this.P];
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    const selections = `${formatSelection('Point', this.points)}\n${formatSelection('Coordinate', this.coordinates)}`;
    return `Subset of point set\nInner point set information {\n${this.P.toString()}\n}\n${selections}`;
  }

  /** @internal */
  override fillBlock(out: Float64Array, block: Block): void {
    const { points, coordinates, P } = this;
    const inner = { ...block, from: points.from + block.from, fromDim: coordinates.from + block.fromDim };
    // The other set can have shrunk since the selection was made.
    const inside = inner.from + inner.count <= P.getNumPoints() && inner.fromDim + inner.dims <= P.getDimension();
    const isPlain = !this.shiftState.first(0) && this.getCoordinate === SubsetOfPointSet.prototype.getCoordinate;
    if (inside && isPlain && !points.list && !coordinates.list) P.fillBlock(out, inner);
    else super.fillBlock(out, block);
  }
}
