// Runs the row kernels batch by batch, and keeps all the rows in use inside one memory budget.
import { kernels } from '../kernels/active.js';
import { type CompressedRows, usedCells } from '../kernels/compressed-rows.js';
import type { Lists, RowBatch, Stripe } from '../kernels/kernels.js';
import { borrowCells, newCells, returnCells } from '../kernels/storage.js';
import { failure } from '../support/errors.js';
import { allocate, MAX_ARRAY_LENGTH, memoryLimitError } from '../support/memory.js';
import type { Progress } from '../support/progress.js';

/** Enough for a call to dwarf its overhead, and few enough for it to end soon. */
export const PICKS_IN_BATCH = 1 << 16;
const FIRST_POOL_CELLS = 1 << 16;
/** Leaves room for the padding of `newCells`. */
const LARGEST_POOL_CELLS = MAX_ARRAY_LENGTH - 64;
const WAY_OUT = 'ask single questions of the graph, or take the pairs in stripes (closureStripes and its like)';

/** Gives the lists of the rows from `from` up to the `to` that it chooses. */
export type PickSource = (from: number) => { picks: Lists; to: number };

export function batchesOf(picks: Lists): PickSource {
  const { offsets } = picks;
  return (from) => {
    let to = from + 1;
    for (let step = PICKS_IN_BATCH; step > 0; step >>= 1) {
      if (to + step < offsets.length && offsets[to + step] - offsets[from] <= PICKS_IN_BATCH) to += step;
    }
    return { picks, to };
  };
}

export class RowMaker {
  /** The bytes of each set of rows in use, and the array that was borrowed for it. */
  readonly #live = new Map<CompressedRows, { bytes: number; borrowed: Int32Array }>();
  /** The most bytes in use at once so far. */
  peakBytes = 0;

  constructor(
    readonly rowCount: number,
    readonly stripe: Stripe,
    private readonly budget: number,
  ) {}

  /** Each row is the union of the rows of `source` that it picks, and with `includePicks` of the picks themselves. */
  unite(picks: PickSource, source: CompressedRows, includePicks: boolean, progress: Progress): CompressedRows {
    return this.#make(picks, (batch) => kernels().uniteRows(batch, source, includePicks), progress);
  }

  walk(edges: PickSource, length: number, includeShorter: boolean, progress: Progress): CompressedRows {
    return this.#make(edges, (batch) => kernels().walkRows(batch, length, includeShorter), progress);
  }

  close(picks: Lists, columnStarts: Uint32Array, progress: Progress): CompressedRows {
    return this.#make(batchesOf(picks), (batch) => kernels().closeRows(batch, columnStarts), progress);
  }

  /** Lets go of rows that nothing will read again. */
  drop(rows: CompressedRows): void {
    const borrowed = this.#live.get(rows)?.borrowed;
    this.#live.delete(rows);
    if (borrowed) returnCells(borrowed);
  }

  /** Lets go of all other rows, and gives these an array of their own size if there is room for the copy. */
  finish(rows: CompressedRows): CompressedRows {
    for (const other of this.#live.keys()) if (other !== rows) this.drop(other);
    const used = rows.pool.subarray(0, usedCells(rows));
    if (used.byteLength > this.#freeBytes()) return { starts: rows.starts, pool: used };
    const pool = newCells(used.length, 'The relation', WAY_OUT);
    pool.set(used);
    this.drop(rows);
    return { starts: rows.starts, pool };
  }

  #freeBytes(): number {
    return [...this.#live.values()].reduce((free, { bytes }) => free - bytes, this.budget);
  }

  #make(source: PickSource, kernel: (batch: RowBatch) => number, progress: Progress): CompressedRows {
    const { rowCount, stripe } = this;
    const free = this.#freeBytes() - 4 * (rowCount + 1);
    if (free < 0) throw memoryLimitError(this.budget - free, 'The relation', WAY_OUT);
    const freeCells = Math.floor(free / 4);
    const starts = allocate(Uint32Array, rowCount + 1, 'The relation', WAY_OUT);
    let borrowed = borrowCells(Math.min(FIRST_POOL_CELLS, 64 * rowCount, freeCells), 'largest');
    let out = { starts, pool: borrowed.subarray(0, freeCells) };
    for (let from = 0; from < rowCount; progress(from / rowCount)) {
      const { picks, to } = source(from);
      while ((from = kernel({ out, from, to, picks, stripe })) < to) {
        borrowed = this.#largerPool(out, from, freeCells);
        out = { starts, pool: borrowed.subarray(0, freeCells) };
      }
    }
    this.#live.set(out, { bytes: starts.byteLength + 4 * usedCells(out), borrowed });
    this.peakBytes = Math.max(this.peakBytes, this.budget - this.#freeBytes());
    return out;
  }

  /** The old and the new pool must fit together. Pages that are never touched cost nothing, so it grows boldly. */
  #largerPool({ starts, pool }: CompressedRows, rowsDone: number, freeCells: number): Int32Array {
    const used = starts[rowsDone];
    const most = Math.min(freeCells - used, LARGEST_POOL_CELLS);
    if (most <= pool.length) throw this.#tooLarge(Math.max(used, pool.length), rowsDone, freeCells);
    const wanted = Math.max(4 * pool.length, 1024);
    const larger = borrowCells(3 * wanted > most ? most : wanted, 'largest');
    larger.set(pool.subarray(0, used));
    return larger;
  }

  #tooLarge(cells: number, rowsDone: number, freeCells: number): Error {
    if (cells >= LARGEST_POOL_CELLS) {
      return failure('BITWALK_MEMORY_LIMIT', `The relation needs more than the 17 GB that one can hold; ${WAY_OUT}.`);
    }
    const likelyCells = Math.max((cells * this.rowCount) / Math.max(rowsDone, 1), freeCells + 1);
    const what = `The relation, judging by its first ${Math.ceil((100 * rowsDone) / this.rowCount)}%,`;
    return memoryLimitError(this.budget + 4 * (likelyCells - freeCells), what, WAY_OUT);
  }
}
