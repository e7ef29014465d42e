// The figures of bench:patterns.
import { formatBytes, formatRatio } from '../harness.js';
import type { KindsMemory } from '../patterns/real-graphs.js';
import type { Comparison } from '../report.js';
import { besideFastest, comparisonTable, meanOf, oursIn, ratioOf, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, table, time } from './text.js';

function permissions(runs: Runs): string[] {
  const { rows, growth } = runs.get<{ rows: Comparison[]; growth: number[] }>('patterns-permissions');
  const most = Math.max(...growth);
  return [
    comparisonTable('on the shared drive', rows),
    `Over a million checks with 1% changes, memory ${most > 0 ? `grew by at most ${formatBytes(most)}` : 'did not grow'}.`,
  ];
}

function patterns(runs: Runs): string[] {
  const line = (work: string, beside: string, part: string): string[] => {
    const ratios = besideFastest(runs.rows<Comparison>(`patterns-${part}`)).map(({ on, ratio }) => ({
      on: on.replace(/: (.*)/, ': `$1`').replaceAll('|', '\\|'),
      ratio,
    }));
    return [`${work}, ${ratios.length} patterns`, beside, meanOf(ratios), worstOf(ratios)];
  };
  const memory = runs.rows<KindsMemory>('patterns-memory').map(({ ratio }) => ratio);
  return [
    table(
      ['work', 'beside', 'mean', 'worst'],
      [line('`targets`', 'oxigraph', 'targets'), line('`relation()`', 'a search from every node', 'relations')],
    ),
    `With 50 kinds or 1,000, and 2 or 50 edges a node, a graph takes at most ${formatRatio(Math.max(...memory))} the memory of the same edges without kinds.`,
  ];
}

function sets(runs: Runs): string[] {
  const rows = runs
    .rows<Comparison>('patterns-sets')
    .map((row) => [row.work, time(oursIn(row)), row.note ?? '', ratioOf(oursIn(row), row.timings.beside)]);
  return [table(['work', 'time', 'beside', 'times as fast'], rows)];
}

export const PATTERNS: Blocks = { permissions, patterns, sets };
