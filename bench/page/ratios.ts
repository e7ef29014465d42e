// Ratios between contenders. Each is the other's time over ours, so below 1 the other wins.
import { formatRatio, type Timing } from '../harness.js';
import { type Comparison, geometricMean } from '../report.js';
import { distinct, table, time } from './text.js';

export interface Ratio {
  /** The graph or the case. */
  on: string;
  ratio: number;
}

export function ratioOf(ours: Timing | undefined, theirs: Timing | undefined): string {
  return ours && theirs ? formatRatio(theirs.median / ours.median) : '';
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

export function peersIn(rows: readonly Comparison[]): string[] {
  return distinct(rows.flatMap(({ timings }) => Object.keys(timings).slice(1)));
}

/** Where a row has several peers, or several builds of one, the fastest counts. */
export function besideFastest(rows: readonly Comparison[]): Ratio[] {
  return rows.map(({ work, timings }) => {
    const [ours, ...theirs] = Object.values(timings).map(({ median }) => median);
    return { on: work, ratio: Math.min(...theirs) / ours };
  });
}

/** Our time, and a ratio for each peer. */
export function comparisonTable(title: string, rows: readonly Comparison[]): string {
  const peers = peersIn(rows);
  return table(
    [title, 'time', ...peers.map((peer) => `beside ${peer}`)],
    rows.map((row) => [row.work, time(oursIn(row)), ...peers.map((peer) => ratioOf(oursIn(row), row.timings[peer]))]),
  );
}
