// The figures of the counts.
import { formatRatio } from '../harness.js';
import { besideFastest, comparisonTable, meanOf, oursIn, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, time } from './text.js';

function counts(runs: Runs): string[] {
  const [reach, hops, difference, dominators] = runs.sections(
    'counts-reach',
    'counts-hops',
    'counts-difference',
    'counts-nodes',
  );
  const ratios = besideFastest(hops.rows);
  const costs = difference.rows.map(({ ratio }) => ratio);
  return [
    comparisonTable(reach.title, reach.rows),
    `On ${ratios.length} graphs, \`hopCounts\` is ${meanOf(ratios)} as fast as a plain search from every node, and ` +
      `${worstOf(ratios)} at worst. A \`difference\` takes ${formatRatio(Math.min(...costs))} to ` +
      `${formatRatio(Math.max(...costs))} the time of its two closures. The dominators of Debian take ${time(oursIn(dominators.rows[0]))}.`,
  ];
}

export const COUNTS: Blocks = { counts };
