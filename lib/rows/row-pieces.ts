// Collects rows that are found a block of columns at a time. Each piece is a short compressed row, so uniting a row's
// pieces gives the row.
import { allocate, memoryLimitError } from '../support/memory.js';
import { BLOCK_CELLS, type CompressedRows, HEADER_CELLS, isSparse, SPARSE } from './compressed-rows.js';

const WHAT = 'The relation';
const LONGEST_PIECE = HEADER_CELLS + BLOCK_CELLS;
/** A piece has a start, an owner, and in the end a place in its owner's list. */
const BYTES_A_PIECE = 12;
/** A row has the two ends of a run, and in the end the start of its list. */
const BYTES_A_ROW = 12;

export interface PieceCounts {
  readonly pieces: number;
  readonly cells: number;
}

export function bytesOfPieces({ pieces, cells }: PieceCounts, rowCount: number): number {
  return BYTES_A_PIECE * pieces + 4 * cells + BYTES_A_ROW * rowCount;
}

export class RowPieces implements PieceCounts {
  pieces = 0;
  cells = 0;
  #pool: Int32Array = new Int32Array(0);
  #starts = new Uint32Array(1);
  #owners = new Uint32Array(0);
  /** By row, the latest stretch of full blocks, in cells. It becomes a piece only when it can grow no more. */
  readonly #runBegins: Uint32Array;
  readonly #runEnds: Uint32Array;

  /** It starts with room for `expected`, and throws where it would need more than `mostBytes`. */
  constructor(
    private readonly rowCount: number,
    private readonly mostBytes: number,
    expected: PieceCounts,
    private readonly newPool: (cells: number, what: string) => Int32Array,
  ) {
    this.#resize(Math.ceil(expected.pieces) + 1, Math.ceil(expected.cells) + LONGEST_PIECE);
    this.#runBegins = allocate(Uint32Array, rowCount, WHAT);
    this.#runEnds = allocate(Uint32Array, rowCount, WHAT);
  }

  /** Adds the block that lies in `source` from `at` on to a row, where its first cell has this position. */
  add(row: number, position: number, source: Int32Array, at: number): void {
    let nonzero = 0;
    let common = -1;
    for (let i = at; i < at + BLOCK_CELLS; i++) {
      const cell = source[i];
      common &= cell;
      nonzero += (cell | -cell) >>> 31;
    }
    if (nonzero === 0) return;
    if (common === -1) {
      if (this.#runEnds[row] !== position) {
        this.#closeRun(row);
        this.#runBegins[row] = position;
      }
      this.#runEnds[row] = position + BLOCK_CELLS;
      return;
    }
    let first = 0;
    let end = BLOCK_CELLS;
    while (source[at + first] === 0) first++;
    while (source[at + end - 1] === 0) end--;
    const sparse = isSparse(end - first, nonzero);
    let out = this.#begin(row, sparse ? SPARSE : position + first, 0, sparse ? 2 * nonzero : end - first);
    const pool = this.#pool;
    for (let i = first; i < end; i++) {
      const cell = source[at + i];
      if (!sparse) {
        pool[out++] = cell;
      } else if (cell !== 0) {
        pool[out + nonzero] = cell;
        pool[out++] = position + i;
      }
    }
  }

  /** The pieces, and for each row the list of its own. Nothing can be added after this. */
  finish(): { rows: CompressedRows; lists: { offsets: Uint32Array; targets: Uint32Array } } {
    for (let row = 0; row < this.rowCount; row++) this.#closeRun(row);
    const { pieces } = this;
    const owners = this.#owners;
    const offsets = allocate(Uint32Array, this.rowCount + 1, WHAT);
    const targets = allocate(Uint32Array, pieces, WHAT);
    for (let piece = 0; piece < pieces; piece++) offsets[owners[piece]]++;
    for (let row = 1; row <= this.rowCount; row++) offsets[row] += offsets[row - 1];
    for (let piece = pieces - 1; piece >= 0; piece--) targets[--offsets[owners[piece]]] = piece;
    const rows = { starts: this.#starts.subarray(0, pieces + 1), pool: this.#pool.subarray(0, this.cells) };
    return { rows, lists: { offsets, targets } };
  }

  #closeRun(row: number): void {
    if (this.#runEnds[row] === 0) return;
    const out = this.#begin(row, 0, 1, 2);
    this.#pool[out] = this.#runBegins[row];
    this.#pool[out + 1] = this.#runEnds[row];
  }

  /** Writes the header of a piece that has `size` more cells, and returns where those go. */
  #begin(row: number, first: number, runCount: number, size: number): number {
    const start = this.cells;
    if (this.pieces === this.#owners.length || start + LONGEST_PIECE > this.#pool.length) {
      const grown = (used: number, length: number): number => Math.max(Math.ceil(1.5 * used), length);
      this.#resize(grown(this.pieces + 1, this.#owners.length), grown(start + LONGEST_PIECE, this.#pool.length));
    }
    this.#pool[start] = first;
    this.#pool[start + 1] = runCount;
    this.#owners[this.pieces++] = row;
    this.#starts[this.pieces] = this.cells = start + HEADER_CELLS + size;
    return start + HEADER_CELLS;
  }

  #resize(pieces: number, cells: number): void {
    // The old and the new arrays must fit together.
    const bytes = bytesOfPieces({ pieces, cells }, this.rowCount) + bytesOfPieces(this, 0);
    if (bytes > this.mostBytes) throw memoryLimitError(bytes, WHAT);
    const [pool, starts, owners] = [this.#pool, this.#starts, this.#owners];
    this.#pool = this.newPool(cells, WHAT);
    this.#starts = allocate(Uint32Array, pieces + 1, WHAT);
    this.#owners = allocate(Uint32Array, pieces, WHAT);
    this.#pool.set(pool.subarray(0, this.cells));
    this.#starts.set(starts.subarray(0, this.pieces + 1));
    this.#owners.set(owners.subarray(0, this.pieces));
  }
}
