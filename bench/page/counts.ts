// The figures of the counts.
import { besideFastest, between, matchTable } from './ratios.js';
import type { Runs } from './runs.js';
import type { Blocks } from './text.js';

function counts(runs: Runs): string[] {
  const [reach, hops, difference] = ['reach', 'hops', 'difference'].map((part) => runs.comparisons(`counts-${part}`));
  return [
    matchTable([
      [`\`descendantCounts\`, ${reach.length} graphs`, 'counting `closureStripes`', besideFastest(reach)],
      [`\`hopCounts\`, ${hops.length} graphs`, 'a plain search from every node', besideFastest(hops)],
      [
        `\`difference\`, ${difference.length} graphs`,
        'making its two closures',
        between(difference, 'difference', 'two closures'),
      ],
    ]),
  ];
}

export const COUNTS: Blocks = { counts };
