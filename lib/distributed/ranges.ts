import type { Pacer } from '../support/pacer.js';

/** Columns, samples or replications, from `from` up to `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

const ROWS_IN_SLICE = 64;

/** At most `parts` ranges, of which all but the last are a multiple of `unit` long. */
export function divide({ from, to }: Range, parts: number, unit = 1): Range[] {
  const width = Math.ceil((to - from) / parts / unit) * unit;
  if (width === 0) return [{ from, to }];
  return Array.from({ length: Math.ceil((to - from) / width) }, (_, i) => {
    return { from: from + i * width, to: Math.min(from + (i + 1) * width, to) };
  });
}

/** Goes through rows on the main thread, without holding it. A background thread would need a copy of them. */
export async function inSlices(rows: number, pacer: Pacer, visit: (from: number, to: number) => void): Promise<void> {
  for (let from = 0; from < rows; from += ROWS_IN_SLICE) {
    visit(from, Math.min(from + ROWS_IN_SLICE, rows));
    await pacer.pause();
  }
}
