// Ratios between contenders. Each is the other's time over ours, so below 1 the other wins.
import { formatRatio, type Timing } from '../harness.js';
import { type Comparison, geometricMean } from '../report.js';
import { table } from './text.js';

export interface Ratio {
  /** The graph or the case. */
  on: string;
  ratio: number;
}

/** One row of a table: what we did, beside whom, and the ratio in every case that was run. */
export type Match = [work: string, beside: string, ratios: readonly Ratio[]];

export function ratioOf(on: string, ours: Timing, theirs: Timing): Ratio {
  return { on, ratio: theirs.median / ours.median };
}

export function meanOf(ratios: readonly Ratio[]): string {
  return formatRatio(geometricMean(ratios.map(({ ratio }) => ratio)));
}

export function worstOf(ratios: readonly Ratio[]): string {
  const { on, ratio } = ratios.reduce((worst, next) => (next.ratio < worst.ratio ? next : worst));
  return `${formatRatio(ratio)} (${on})`;
}

/** The first contender of a comparison is ours. */
export function oursIn({ timings }: Comparison): Timing {
  return Object.values(timings)[0];
}

/** Where a row has several peers, or several builds of one, the fastest counts. */
export function besideFastest(rows: readonly Comparison[]): Ratio[] {
  return rows.map(({ work, timings }) => {
    const [ours, ...theirs] = Object.values(timings).map(({ median }) => median);
    return { on: work, ratio: Math.min(...theirs) / ours };
  });
}

/** The ratios of the rows in which `theirs` took part. */
export function between(rows: readonly Comparison[], ours: string, theirs: string): Ratio[] {
  return rows
    .filter(({ timings }) => theirs in timings)
    .map(({ work, timings }) => ratioOf(work, timings[ours], timings[theirs]));
}

export function matchTable(matches: readonly Match[]): string {
  return table(
    ['work', 'beside', 'times as fast', 'worst case'],
    matches.map(([work, beside, ratios]) => {
      if (ratios.length === 0) throw new Error(`No run has "${work}" beside ${beside}`);
      return [work, beside, meanOf(ratios), ratios.length > 1 ? worstOf(ratios) : ''];
    }),
  );
}
