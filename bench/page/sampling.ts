// The figures of point sets, processes, quantiles and estimates.
import { formatCount, formatTime, type Timing } from '../harness.js';
import { type Match, matchTable, ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf, percent, range } from './text.js';

interface Quantile {
  law: string;
  scipy: Timing;
  single: Timing;
  bulk?: Timing;
}

const processes = <Results>(runs: Runs, part: string): Results =>
  runs.get<{ results: Results }>(`processes-${part}`).results;

function points(runs: Runs): Match[] {
  const { besideSciPy } = runs.get<{ besideSciPy: Record<string, Timing> }>('points');
  const [, [, inBlocks], ...ours] = Object.entries(besideSciPy);
  return ours.map(([name, timing]) => [name, "SciPy's Sobol'", [ratioOf(name, timing, inBlocks)]]);
}

function sampling(runs: Runs): string[] {
  const quantiles = runs.rows<Quantile>('quantiles');
  const besideSciPy = (way: 'single' | 'bulk'): Match[2] =>
    quantiles.flatMap((row) => (row[way] ? [ratioOf(row.law, row[way], row.scipy)] : []));
  const { here, newThreads } = processes<Record<'here' | 'newThreads', Timing>>(runs, 'threads');
  const steps = processes<{ bulk: Timing }[]>(runs, 'long').map(({ bulk }) => bulk.median);
  const firstPaths = processes<Record<'steps' | 'firstMs', number>[]>(runs, 'pca').map(
    ({ steps, firstMs }) => `${formatTime(firstMs)} for ${formatCount(steps)} steps`,
  );
  return [
    matchTable([
      ...points(runs),
      ['Quantiles, one call', "SciPy's, on arrays", besideSciPy('single')],
      ['Quantiles, in a process', 'the same', besideSciPy('bulk')],
      ['`estimateAsync`', '`estimate`', [ratioOf('an Asian call', newThreads, here)]],
    ]),
    `Over ${steps.length} processes, a step of \`generatePaths\` takes ${range(steps)}. ` +
      `With principal components on unequal steps, the first path takes ${listOf(firstPaths)}.`,
  ];
}

function coverage(runs: Runs): string[] {
  const { results, runs: count } = runs.get<{ results: { covered: number }[]; runs: number }>('coverage');
  const shares = results.map(({ covered }) => covered);
  const chance = 100 * 1.96 * Math.sqrt((0.95 * 0.05) / count);
  return [
    `Over ${results.length} cases, the final 95% interval held the true mean in ${range(shares, percent)} of ${count} runs. ` +
      `Chance alone moves such a share by about ${chance.toFixed(1)} points either way.`,
  ];
}

export const SAMPLING: Blocks = { sampling, coverage };
