// Makes rows in ranges of columns that are narrow enough for the memory.
import { ReusedArrays } from '../../memory/reused-arrays.js';
import { type CompressedRows, type Stripe, usedCells } from '../../rows/compressed-rows.js';
import { joinStripes, type StripeRows } from '../../rows/join-stripes.js';
import { hasCode } from '../../support/errors.js';
import { memoryLimitError } from '../../support/memory.js';
import { runAtOnce } from '../../support/pacer.js';
import { partOf, type Progress } from '../../support/progress.js';
import type { MakeRows } from './method.js';
import { RowMaker, WAY_OUT } from './row-maker.js';

/** One cell. A narrower stripe would take no less memory, and saved stripes must start on a cell. */
const NARROWEST_STRIPE = 32;

export function finishedRows(makeRows: MakeRows, maker: RowMaker, progress: Progress): CompressedRows {
  try {
    return maker.finish(makeRows(maker, progress));
  } finally {
    maker.dropAll();
  }
}

/** The columns in as few stripes as fit, and at least one. `budget` is asked for each. */
export function* stripesThatFit(
  makeRows: MakeRows,
  columns: Stripe,
  budget: () => number,
  progress: Progress,
): Generator<StripeRows, void> {
  const end = columns.first + columns.width;
  const share = (column: number): number => (column - columns.first) / Math.max(columns.width, 1);
  const arrays = new ReusedArrays();
  let { first, width } = columns;
  do {
    const stripe = { first, width: Math.min(width, end - first) };
    const maker = new RowMaker(stripe, budget(), arrays);
    let rows: CompressedRows;
    try {
      rows = finishedRows(makeRows, maker, partOf(progress, share(first), share(first + stripe.width)));
    } catch (error) {
      if (!hasCode(error, 'BITWALK_MEMORY_LIMIT') || stripe.width <= NARROWEST_STRIPE) throw error;
      // Every failed try is wasted, so the width falls fast. It grows again below where there is room.
      width = Math.ceil(stripe.width / 4 / NARROWEST_STRIPE) * NARROWEST_STRIPE;
      continue;
    }
    yield { rows, stripe };
    first += stripe.width;
    if (maker.peakBytes < maker.budget / 3) width *= 2;
  } while (first < end);
  arrays.releaseAll();
}

function bytesOf(rows: CompressedRows | undefined): number {
  return rows ? rows.starts.byteLength + 4 * usedCells(rows) : 0;
}

/** Rows that are too much to work out at once, gathered from parts inside one budget. Parts may overlap. */
export class RowsInParts {
  rows: CompressedRows | undefined;

  constructor(
    private readonly columns: Stripe,
    private readonly budget: number,
  ) {}

  /** Adds the pairs of one part, which is made in stripes if need be. */
  add(makeRows: MakeRows, progress: Progress): void {
    const { columns, budget } = this;
    const room = (): number => budget - bytesOf(this.rows);
    for (const part of stripesThatFit(makeRows, columns, room, progress)) {
      if (!this.rows && part.stripe.width === columns.width) {
        this.rows = part.rows;
        continue;
      }
      const [held, added] = [bytesOf(this.rows), bytesOf(part.rows)];
      // Their union is about as large as either, at the least.
      const bytes = held + added + Math.max(held, added);
      if (bytes > budget) throw memoryLimitError(bytes, 'The relation, so far,', WAY_OUT);
      const parts = this.rows ? [{ rows: this.rows, stripe: columns }, part] : [part];
      this.rows = runAtOnce(joinStripes(parts, columns, WAY_OUT));
    }
  }
}
