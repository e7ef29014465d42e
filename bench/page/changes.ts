// The figures of graphs that change.
import type { Stall } from '../dynamic/changes.js';
import type { MixRow } from '../dynamic/mix.js';
import { formatTime } from '../harness.js';
import type { KeptRow } from '../reach/kept.js';
import type { Comparison } from '../report.js';
import { besideFastest, type Match, matchTable, type Ratio } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, range } from './text.js';

const figuresOf = <Figure>(runs: Runs, part: string): Figure[] =>
  runs.get<{ figures: Figure[] }>(`dynamic-${part}`).figures;

export function mixRatios(runs: Runs, measure: 'time' | 'bytes', peer: keyof MixRow['time']): Ratio[] {
  return figuresOf<MixRow>(runs, 'mix').map((row) => ({
    on: row.graph,
    ratio: row[measure][peer] / row[measure].bitwalk,
  }));
}

function keptIndex(runs: Runs): Match[] {
  const rows = runs.rows<KeptRow>('reach-kept');
  return distinct(rows.map(({ questionsAChange }) => questionsAChange)).map((rate) => [
    `\`keepIndex\`, questions to changes ${rate < 1 ? `1:${1 / rate}` : `${rate}:1`}`,
    'no index',
    rows
      .filter(({ questionsAChange }) => questionsAChange === rate)
      .map(({ graph, plainMs, keptMs }) => ({ on: graph, ratio: plainMs / keptMs })),
  ]);
}

function changes(runs: Runs): string[] {
  const steps = figuresOf<MixRow>(runs, 'mix').map(({ time }) => time.bitwalk);
  const stalls = figuresOf<Stall>(runs, 'stalls').map(({ longest }) => longest);
  return [
    matchTable([
      ['A step', 'plain arrays', mixRatios(runs, 'time', 'plain')],
      ['The role manager for casbin', "casbin's own", besideFastest(figuresOf<Comparison>(runs, 'casbin'))],
      ...keptIndex(runs),
    ]),
    `A step takes ${range(steps)}. While two hubs of 10⁶ edges were built, copied and removed, the longest stall was ${formatTime(Math.max(...stalls))}.`,
  ];
}

export const CHANGES: Blocks = { changes };
