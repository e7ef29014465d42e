// The figures of bench:dynamic.
import type { Stall } from '../dynamic/changes.js';
import type { MixRow } from '../dynamic/mix.js';
import { formatBytes, formatRatio, formatTime } from '../harness.js';
import type { Comparison } from '../report.js';
import { comparisonTable, meanOf, type Ratio, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, table } from './text.js';

const figuresOf = <Figure>(runs: Runs, part: string): Figure[] =>
  runs.get<{ figures: Figure[] }>(`dynamic-${part}`).figures;

export function mixRows(runs: Runs): Record<'graphs' | 'users', MixRow[]> {
  const rows = figuresOf<MixRow>(runs, 'mix');
  const isGenerated = ({ graph }: MixRow): boolean => graph === 'permissions';
  return { graphs: rows.filter((row) => !isGenerated(row)), users: rows.filter(isGenerated) };
}

export function mixRatios(rows: readonly MixRow[], measure: 'time' | 'bytes', peer: keyof MixRow['time']): Ratio[] {
  return rows.map((row) => ({ on: row.graph, ratio: row[measure][peer] / row[measure].bitwalk }));
}

function mix(runs: Runs): string[] {
  const { graphs, users } = mixRows(runs);
  const line = (title: string, ...by: ['time' | 'bytes', keyof MixRow['time']]): string[] => {
    const ratios = mixRatios(graphs, ...by);
    return [title, meanOf(ratios), worstOf(ratios), meanOf(mixRatios(users, ...by))];
  };
  const rows = [
    line('Times as fast as plain arrays', 'time', 'plain'),
    line('Times as small as graphology', 'bytes', 'graphology'),
  ];
  const [{ time, bytes }] = users;
  const churn = figuresOf<number>(runs, 'churn');
  return [
    table(['`DynamicGraph`', 'mean', 'worst', '10⁶ users'], rows),
    `With 10⁶ users, a step takes ${formatTime(time.bitwalk)}, which is ${formatRatio(time.graphology / time.bitwalk)} graphology's speed, and the graph holds ${formatBytes(bytes.bitwalk)}. ` +
      `A graph of 10⁵ users held between ${formatBytes(Math.min(...churn))} and ${formatBytes(Math.max(...churn))} while all of them were replaced ${churn.length - 1} times.`,
  ];
}

function stalls(runs: Runs): string[] {
  const rows = figuresOf<Stall>(runs, 'stalls').map(({ work, mean, longest }) => [
    work,
    formatTime(mean),
    formatTime(longest),
  ]);
  return [table(['change', 'mean', 'longest stall'], rows)];
}

function uses(runs: Runs): string[] {
  return [
    comparisonTable('`ancestors` of', figuresOf<Comparison>(runs, 'affected')),
    comparisonTable('the casbin example, with 10⁵ users', figuresOf<Comparison>(runs, 'casbin')),
  ];
}

export const CHANGES: Blocks = { mix, stalls, uses };
