// On a short path, starting each loop and call takes as long as the arithmetic. So when the normals of the next points
// are known, as in a digital net, a process builds their paths together and then hands them out one by one.
import type { NormalRows, StreamOfRows } from '../random/generators.js';

/** Fewer paths than this gain nothing from being built together. */
const LEAST_PATHS = 8;
/** The paths, their normals and their exponentials then fit in the first-level cache. */
const MOST_VALUES = 1024;

/** Room for paths of `size` values, one after another. */
export class PathTable {
  readonly values = new Float64Array(MOST_VALUES);
  readonly paths: Float64Array[] = [];

  private constructor(readonly size: number) {
    for (let end = size; end <= MOST_VALUES; end += size) this.paths.push(this.values.subarray(end - size, end));
  }

  /** The old table if it fits, and else a new one. */
  static ofSize(size: number, old: PathTable | undefined): PathTable {
    return old?.size === size ? old : new PathTable(size);
  }
}

/** The first `count` paths of a table. Each takes a row of normals, and the first starts at `firstNormal`. */
export class Batch {
  /** The path that was handed out last. */
  current = 0;
  /** Where the paths end in the table's values. */
  readonly end: number;

  constructor(
    readonly table: PathTable,
    readonly count: number,
    readonly stream: StreamOfRows,
    readonly rows: NormalRows,
    readonly firstNormal: number,
  ) {
    this.end = count * table.size;
  }

  startAt(x0: number): void {
    const { values, size } = this.table;
    for (let at = 0; at < this.end; at += size) values[at] = x0;
  }
}

/**
 * Batches for the points to come. None has more paths than were just asked for in order, so a model that jumps between
 * points or changes its parameters wastes at most one path for each that it uses.
 */
export class PathsAhead {
  batch: Batch | undefined = undefined;
  private table: PathTable | undefined = undefined;
  private pathsInOrder = 0;
  /** Where the next path's normals will be, if the order holds. */
  private rows: NormalRows | undefined = undefined;
  private expectedPlace = -1;

  constructor(private readonly build: (batch: Batch) => void) {}

  /** Drops the batch, which no longer fits the process or the stream. */
  forget(): void {
    this.batch = undefined;
    this.pathsInOrder = 0;
  }

  /**
   * Draws the next path of `batch`, if that is still in hand and `source` stands at the path's normals. It is apart from
   * `start` so that V8 can inline it into the model.
   */
  next(batch: Batch, source: object, steps: number): boolean {
    const { stream } = batch;
    if (batch !== this.batch || source !== stream || batch.current + 1 === batch.count) return false;
    if (stream.locateNormals(steps) !== this.expectedPlace || stream.normalRows !== batch.rows) return false;
    stream.skipCoordinates(steps);
    this.expectedPlace += batch.rows.width;
    batch.current++;
    return true;
  }

  /** Draws a path as the first of a new batch. If it gives none, it has drawn nothing. */
  start(stream: StreamOfRows, steps: number): Batch | undefined {
    if (LEAST_PATHS * (steps + 1) > MOST_VALUES) return undefined;
    const place = stream.locateNormals(steps);
    if (place < 0) return undefined;
    const rows = stream.normalRows!;
    if (rows !== this.rows) this.turnTo(rows);
    if (place !== this.expectedPlace) this.forget();
    this.expectedPlace = place + rows.width;
    this.pathsInOrder = Math.min(this.pathsInOrder + 1 + (this.batch?.current ?? 0), MOST_VALUES);
    this.batch = this.newBatch(stream, rows, place, steps + 1);
    if (this.batch !== undefined) stream.skipCoordinates(steps);
    return this.batch;
  }

  /** New rows carry on the order only if the old ones were used up, and the batch with them. */
  private turnTo(rows: NormalRows): void {
    this.expectedPlace = this.rows && this.expectedPlace >= this.rows.end ? this.expectedPlace - this.rows.end : -1;
    this.rows = rows;
  }

  private newBatch(stream: StreamOfRows, rows: NormalRows, place: number, size: number): Batch | undefined {
    const rowsLeft = Math.ceil((rows.end - place) / rows.width);
    const count = Math.min(this.pathsInOrder, rowsLeft, Math.floor(MOST_VALUES / size));
    if (count < LEAST_PATHS) return undefined;
    this.table = PathTable.ofSize(size, this.table);
    const batch = new Batch(this.table, count, stream, rows, place);
    this.build(batch);
    return batch;
  }
}
