// The figures of patterns, rules and sets.
import { formatRatio, formatTime } from '../harness.js';
import type { Comparison } from '../report.js';
import { besideFastest, between, type Match, matchTable, oursIn } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, table } from './text.js';

function permissions(runs: Runs): string[] {
  const rows = runs.rows<Comparison>('patterns-permissions').map((row) => [row.work, formatTime(oursIn(row).median)]);
  return [table(['on the shared drive', 'time'], rows)];
}

function patterns(runs: Runs): string[] {
  const onPublicGraphs = (work: string, beside: string, part: string): Match => {
    const ratios = besideFastest(runs.rows<Comparison>(`patterns-${part}`));
    const quoted = ratios.map(({ on, ratio }) => ({ on: on.replace(/: (.*)/, ': `$1`'), ratio }));
    return [`${work}, ${ratios.length} patterns on public graphs`, beside, quoted];
  };
  return [
    matchTable([
      ['The shared drive', 'SQLite', between(runs.rows<Comparison>('patterns-permissions'), 'bitwalk', 'SQLite')],
      onPublicGraphs('`targets`', 'oxigraph', 'targets'),
      onPublicGraphs('`relation()`', 'a search from every node', 'relations'),
    ]),
  ];
}

/** Each row has another yardstick, so they have no mean. */
function sets(runs: Runs): string[] {
  const rows = runs.rows<Comparison>('patterns-sets');
  const lines = besideFastest(rows).map(({ on, ratio }, i) => [on, rows[i].note ?? '', formatRatio(ratio)]);
  return [table(['work', 'beside', 'times as fast'], lines)];
}

export const PATTERNS: Blocks = { permissions, patterns, sets };
