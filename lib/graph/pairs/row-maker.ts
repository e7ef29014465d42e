// Runs the row kernels batch by batch, and keeps all the rows in use inside one memory budget.
import { kernels } from '../../kernels/active.js';
import { type CompressedRows, type Stripe, usedCells } from '../../rows/compressed-rows.js';
import type { Lists, RowBatch } from '../../kernels/kernels.js';
import type { ReusedArrays } from '../../memory/reused-arrays.js';
import { newCells } from '../../memory/cells.js';
import { failure } from '../../support/errors.js';
import { allocate, MAX_ARRAY_LENGTH, memoryLimitError } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';

/** The row unions in one native call: enough to dwarf its overhead, and few enough for it to end soon. */
export const UNIONS_IN_BATCH = 1 << 16;
/** The first guess at a pool's size, 256 KiB, which holds most small relations without growing. */
const FIRST_POOL_CELLS = 1 << 16;
/** A tiny graph starts with less. No row of fewer than 2,000 columns takes more than this. */
const FIRST_CELLS_A_ROW = 64;
/** Pages that are never touched cost nothing, while each growth copies the rows, so a pool grows boldly. */
const POOL_GROWTH = 4;
/** Leaves room for the padding of `newCells`. */
const LARGEST_POOL_CELLS = MAX_ARRAY_LENGTH - 64;
export const WAY_OUT = 'ask single questions of the graph, or take the pairs in stripes (closureStripes and its like)';

/** A list of numbers for each row to be made. They come in batches, so that they need not all exist at once. */
export interface RowLists {
  readonly rowCount: number;
  /** The lists of the rows from `from` up to the `to` that it chooses. */
  batchFrom(from: number): { lists: Lists; to: number };
}

export function inBatches(lists: Lists): RowLists {
  const { offsets } = lists;
  return {
    rowCount: offsets.length - 1,
    batchFrom(from) {
      let to = from + 1;
      for (let step = UNIONS_IN_BATCH; step > 0; step >>= 1) {
        if (to + step < offsets.length && offsets[to + step] - offsets[from] <= UNIONS_IN_BATCH) to += step;
      }
      return { lists, to };
    },
  };
}

export class RowMaker {
  /** The bytes of each set of rows in use, and the array that its pool is a part of. */
  readonly #live = new Map<CompressedRows, { bytes: number; array: Int32Array }>();
  /** The size of the last rows made, which is the best guess at the next. */
  #lastCells = 0;
  #heldBytes = 0;
  /** The most bytes in use at once so far. */
  peakBytes = 0;

  constructor(
    readonly stripe: Stripe,
    readonly budget: number,
    private readonly arrays: ReusedArrays,
  ) {}

  /** Each row is the union of the rows of `source` that its list names, and with `includeListed` of those numbers too. */
  unite(lists: RowLists, source: CompressedRows, includeListed: boolean, progress: Progress): CompressedRows {
    return this.make(lists, (batch) => kernels().uniteRows(batch, source, includeListed), progress);
  }

  /** The ends of the walks of `length` edges from each node, and with `includeShorter` of 1 edge or more. */
  walk(edges: RowLists, length: number, includeShorter: boolean, progress: Progress): CompressedRows {
    return this.make(edges, (batch) => kernels().walkRows(batch, length, includeShorter), progress);
  }

  /** What each component reaches. `Kernels.closeRows` explains the arguments. */
  closure(successors: Lists, columnStarts: Uint32Array, progress: Progress): CompressedRows {
    return this.make(inBatches(successors), (batch) => kernels().closeRows(batch, columnStarts), progress);
  }

  /** Counts memory that the caller holds against the budget while `work` runs. Arrays kept for reuse make way for it. */
  beside<T>(bytes: number, work: () => T): T {
    this.arrays.releaseAll();
    this.#heldBytes += bytes;
    try {
      return work();
    } finally {
      this.#heldBytes -= bytes;
    }
  }

  /** Lets go of rows that nothing will read again. */
  drop(rows: CompressedRows): void {
    const array = this.#live.get(rows)?.array;
    this.#live.delete(rows);
    if (array) this.arrays.putBack(array);
  }

  dropAll(except?: CompressedRows): void {
    for (const rows of this.#live.keys()) if (rows !== except) this.drop(rows);
  }

  /** Lets go of all other rows, and gives these an array of their own size if there is room for the copy. */
  finish(rows: CompressedRows): CompressedRows {
    this.dropAll(rows);
    const used = rows.pool.subarray(0, usedCells(rows));
    if (used.byteLength > this.#freeBytes()) {
      this.#live.delete(rows);
      return { starts: rows.starts, pool: used };
    }
    const pool = newCells(used.length, 'The relation', WAY_OUT);
    pool.set(used);
    this.drop(rows);
    return { starts: rows.starts, pool };
  }

  #freeBytes(): number {
    return [...this.#live.values()].reduce((free, { bytes }) => free - bytes, this.budget - this.#heldBytes);
  }

  /** Rows from any function that keeps the contract of `Kernels.uniteRows`. */
  make(source: RowLists, kernel: (batch: RowBatch) => number, progress: Progress): CompressedRows {
    const { rowCount } = source;
    const { stripe } = this;
    const free = this.#freeBytes() - 4 * (rowCount + 1);
    if (free < 0) throw memoryLimitError(this.budget - free, 'The relation', WAY_OUT);
    const freeCells = Math.floor(free / 4);
    const starts = allocate(Uint32Array, rowCount + 1, 'The relation', WAY_OUT);
    // Past a third of the room, the old pool would leave too little to grow into, so the pool takes all of it. Its length
    // never depends on which arrays happen to be at hand, so neither does a refusal.
    const lengthFor = (wanted: number, most: number): number => (3 * wanted > most ? most : wanted);
    const firstCells = Math.max(Math.min(FIRST_POOL_CELLS, FIRST_CELLS_A_ROW * (rowCount || 1)), 2 * this.#lastCells);
    let length = lengthFor(firstCells, Math.min(freeCells, LARGEST_POOL_CELLS));
    let array = this.arrays.take(length);
    let out = { starts, pool: array.subarray(0, length) };
    for (let from = 0; from < rowCount; progress(from / rowCount)) {
      const { lists, to } = source.batchFrom(from);
      from = kernel({ out, from, to, lists, stripe });
      while (from < to) {
        // The pool is full. The old and the new one must fit together.
        const most = Math.min(freeCells - starts[from], LARGEST_POOL_CELLS);
        if (most <= length) {
          this.arrays.putBack(array);
          throw this.#tooLarge(length, from, rowCount, freeCells);
        }
        length = lengthFor(POOL_GROWTH * length, most);
        if (array.length < length) {
          array = this.arrays.take(length);
          array.set(out.pool.subarray(0, starts[from]));
        }
        out = { starts, pool: array.subarray(0, length) };
        from = kernel({ out, from, to, lists, stripe });
      }
    }
    this.#lastCells = usedCells(out);
    this.#live.set(out, { bytes: starts.byteLength + 4 * this.#lastCells, array });
    this.peakBytes = Math.max(this.peakBytes, this.budget - this.#freeBytes());
    return out;
  }

  #tooLarge(cells: number, rowsDone: number, rowCount: number, freeCells: number): Error {
    if (cells >= LARGEST_POOL_CELLS) {
      return failure('BITWALK_MEMORY_LIMIT', `The relation needs more than the 16 GiB that one can hold; ${WAY_OUT}.`);
    }
    // Later rows tend to be the longer ones, and growing needs room too, so the guess is doubled.
    const likelyCells = 2 * Math.max((cells * rowCount) / Math.max(rowsDone, 1), freeCells + 1);
    const what = `The relation, at a guess from its first ${Math.ceil((100 * rowsDone) / rowCount)}%,`;
    return memoryLimitError(this.budget + 4 * (likelyCells - freeCells), what, WAY_OUT);
  }
}
