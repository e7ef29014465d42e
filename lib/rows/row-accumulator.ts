// Writes compressed rows. native/generic/row_accumulator.h is its twin, and gives the same cells.
import { lowestBit } from '../support/cells.js';
import {
  BLOCK_CELLS,
  type CompressedRows,
  coversBlock,
  HEADER_CELLS,
  isSparse,
  runsEnd,
  SPARSE,
  type Stripe,
} from './compressed-rows.js';
import { forEachCellRange } from './read-rows.js';

/** Builds one compressed row at a time, at a cost that follows the size of the inputs and not the width of the row. */
export class RowAccumulator {
  readonly #first: number;
  readonly #width: number;
  readonly #cells: Int32Array;
  /** A bit for each element of `#cells` that may be nonzero, so that finishing a row need not read them all. */
  readonly #touched: Int32Array;
  /** Likewise, a bit for each element of `#touched`. */
  readonly #touchedGroups: Int32Array;
  /** The nonzero cells of the finished row, and their positions. */
  readonly #values: Int32Array;
  readonly #positions: Int32Array;
  /** Pairs (begin, end), ascending and with gaps between them. */
  #runs: number[] = [];

  constructor({ first, width }: Stripe) {
    const length = (width >>> 5) + 1;
    this.#first = first;
    this.#width = width;
    this.#cells = new Int32Array(length);
    this.#touched = new Int32Array((length >>> 5) + 1);
    this.#touchedGroups = new Int32Array((length >>> 10) + 1);
    this.#values = new Int32Array(length);
    this.#positions = new Int32Array(length);
  }

  /** Columns outside the stripe are never held, and adding them does nothing. */
  has(column: number): boolean {
    const bit = column - this.#first;
    if (bit < 0 || bit >= this.#width) return false;
    if (((this.#cells[bit >>> 5] >>> bit) & 1) !== 0) return true;
    const runs = this.#runs;
    let low = 0;
    for (let high = runs.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (runs[middle] <= bit >>> 5) low = middle + 1;
      else high = middle;
    }
    return low % 2 === 1;
  }

  addColumn(column: number): void {
    const bit = column - this.#first;
    if (bit >= 0 && bit < this.#width) this.#addCell(bit >>> 5, 1 << bit);
  }

  addColumns(from: number, to: number): void {
    const end = Math.min(to - this.#first, this.#width);
    for (let bit = Math.max(from - this.#first, 0); bit < end;) {
      const count = Math.min(32 - (bit & 31), end - bit);
      this.#addCell(bit >>> 5, (-1 >>> (32 - count)) << bit);
      bit += count;
    }
  }

  /** Adds a row that an accumulator of the same stripe wrote. */
  addRow({ starts, pool }: CompressedRows, row: number): void {
    const start = starts[row];
    const end = starts[row + 1];
    if (start === end) return;
    const first = pool[start];
    const body = runsEnd(pool, start);
    if (body > start + HEADER_CELLS) this.#addRuns(pool, start + HEADER_CELLS, body);
    if (first === SPARSE) {
      const count = (end - body) >>> 1;
      for (let at = body; at < body + count; at++) this.#addCell(pool[at], pool[at + count]);
      return;
    }
    const cells = this.#cells;
    const last = first + end - body - 1;
    for (let position = first, at = body; at < end;) cells[position++] |= pool[at++];
    for (let position = first; position <= last; position = (position | 31) + 1) {
      this.#touch(position, (-1 >>> (31 - Math.min(last - position, 31))) << position);
    }
  }

  /** Adds `cell` at the positions from `begin` up to `end`. Only a full cell may stand at several. */
  addCellRange(begin: number, end: number, cell: number): void {
    const runs = this.#runs;
    if (!coversBlock(begin, end)) for (let position = begin; position < end; position++) this.#addCell(position, cell);
    else if (runs.length === 0 || begin >= runs[runs.length - 2]) appendRun(runs, begin, end);
    else this.#addRuns([begin, end], 0, 2);
  }

  /** Adds any valid row, moved up by `shift` cells. That may leave a run without a whole block, and so make it cells. */
  addShiftedRow(rows: CompressedRows, row: number, shift: number): void {
    if (rows.starts[row] === rows.starts[row + 1]) return;
    forEachCellRange(rows, row, (begin, end, cell) => this.addCellRange(begin + shift, end + shift, cell));
  }

  /** Appends the row and starts an empty one. `false` means that the pool is full; this accumulator is then unusable. */
  emit({ starts, pool }: CompressedRows, row: number): boolean {
    const count = this.#takeCells();
    const runs = this.#runs;
    let at = starts[row];
    if (count > 0 || runs.length > 0) {
      const positions = this.#positions;
      const values = this.#values;
      const first = count > 0 ? positions[0] : 0;
      const span = count > 0 ? positions[count - 1] + 1 - first : 0;
      const sparse = isSparse(span, count);
      const body = at + HEADER_CELLS + runs.length;
      const end = body + (sparse ? 2 * count : span);
      if (end > pool.length) return false;
      pool[at++] = sparse ? SPARSE : first;
      pool[at++] = runs.length >>> 1;
      for (let i = 0; i < runs.length; i++) pool[at++] = runs[i];
      for (let i = 0; i < count; i++) {
        if (sparse) pool[body + i] = positions[i];
        else while (at < body + positions[i] - first) pool[at++] = 0;
        pool[sparse ? body + count + i : at++] = values[i];
      }
      if (runs.length > 0) this.#runs = [];
      at = end;
    }
    starts[row + 1] = at;
    return true;
  }

  #touch(position: number, bits: number): void {
    this.#touched[position >>> 5] |= bits;
    this.#touchedGroups[position >>> 10] |= 1 << (position >>> 5);
  }

  #addCell(position: number, bits: number): void {
    this.#cells[position] |= bits;
    this.#touch(position, 1 << position);
  }

  #addRuns(pool: ArrayLike<number>, from: number, to: number): void {
    const own = this.#runs;
    const merged: number[] = [];
    let next = 0;
    for (let at = from; at < to; at += 2) {
      for (; next < own.length && own[next] < pool[at]; next += 2) appendRun(merged, own[next], own[next + 1]);
      appendRun(merged, pool[at], pool[at + 1]);
    }
    for (; next < own.length; next += 2) appendRun(merged, own[next], own[next + 1]);
    this.#runs = merged;
  }

  /** Moves the nonzero cells that are in no run to the list, and returns how many they are. */
  #takeCells(): number {
    const cells = this.#cells;
    const touched = this.#touched;
    const groups = this.#touchedGroups;
    const positions = this.#positions;
    const values = this.#values;
    let count = 0;
    let full = 0;
    for (let g = 0; g < groups.length; g++) {
      for (let group = groups[g]; group !== 0; group &= group - 1) {
        const t = 32 * g + lowestBit(group);
        for (let flags = touched[t]; flags !== 0; flags &= flags - 1) {
          const position = 32 * t + lowestBit(flags);
          const cell = cells[position];
          cells[position] = 0;
          positions[count] = position;
          values[count] = cell;
          count += (cell | -cell) >>> 31;
          if (cell === -1) full++;
        }
        touched[t] = 0;
      }
      groups[g] = 0;
    }
    return this.#runs.length > 0 || full >= BLOCK_CELLS ? this.#settleRuns(count) : count;
  }

  /** Joins runs and full cells into stretches, keeps the long ones as runs, and drops the cells under them. */
  #settleRuns(count: number): number {
    const positions = this.#positions;
    const values = this.#values;
    const own = this.#runs;
    const stretches: number[] = [];
    let next = 0;
    for (let i = 0; i < count; i++) {
      if (values[i] !== -1) continue;
      for (; next < own.length && own[next] < positions[i]; next += 2) appendRun(stretches, own[next], own[next + 1]);
      appendRun(stretches, positions[i], positions[i] + 1);
    }
    for (; next < own.length; next += 2) appendRun(stretches, own[next], own[next + 1]);

    const runs: number[] = (this.#runs = []);
    for (let i = 0; i < stretches.length; i += 2) {
      if (coversBlock(stretches[i], stretches[i + 1])) runs.push(stretches[i], stretches[i + 1]);
    }
    let kept = 0;
    for (let i = 0, passed = 0; i < count; i++) {
      while (passed < runs.length && runs[passed] <= positions[i]) passed++;
      if (passed % 2 === 1) continue;
      positions[kept] = positions[i];
      values[kept++] = values[i];
    }
    return kept;
  }
}

/** Runs must come in the order of their beginnings. */
function appendRun(runs: number[], begin: number, end: number): void {
  const last = runs.length - 1;
  if (last < 0 || begin > runs[last]) runs.push(begin, end);
  else if (end > runs[last]) runs[last] = end;
}
