// The figures of bit matrices and vectors, and of each backend.
import type { PeakRow } from '../peers/sweep.js';
import type { Comparison } from '../report.js';
import { teraOperations } from './chart.js';
import { besideFastest, between, type Match, matchTable, type Ratio } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, listOf, percent } from './text.js';

/** A row of `peers-gf2` is named as in "n = 4096, avx2". */
const isaOf = ({ work }: Comparison): string => work.split(', ')[1];

export function gf2Products(runs: Runs, isa: string): Ratio[] {
  return besideFastest(runs.comparisons('peers-gf2').filter((row) => isaOf(row) === isa));
}

function matrices(runs: Runs): string[] {
  // The best instruction set's products are in the headline.
  const { isa: best } = runs.get<{ isa: string }>('peers-gf2');
  const others = distinct(runs.comparisons('peers-gf2').map(isaOf)).filter((isa) => isa !== best);
  return [
    matchTable([
      ...others.map((isa): Match => [`GF(2) product, \`${isa}\` kernels`, 'M4RI', gf2Products(runs, isa)]),
      ['Transpose and echelon form', 'M4RI', besideFastest(runs.comparisons('peers-algebra'))],
      ['`BitVector`, short and long', 'typedfastbitset', besideFastest(runs.comparisons('peers-vectors'))],
    ]),
  ];
}

function peaks(runs: Runs): string[] {
  const rows = runs.rows<PeakRow>('sweep-peaks');
  const shares = rows.map(
    ({ work, n, product, peak, peakOperations }) =>
      `${percent(teraOperations(n ** 3, product) / teraOperations(peakOperations, peak))} (${work})`,
  );
  return [`At n = ${rows[0].n}, dense products reach ${listOf(shares)} of the peak.`];
}

function topicOf({ work }: Comparison): string {
  if (/^(closure|withinHops|exactWalks|\w+Counts)\b/.test(work)) return 'All pairs';
  return /Sobol|scramble/.test(work) ? 'Point sets' : 'Matrices and vectors';
}

function backends(runs: Runs): string[] {
  const rows = runs.comparisons('kernels');
  const isas = Object.keys(rows[0].timings).filter((isa) => isa !== 'typescript');
  const matches = distinct(rows.map(topicOf)).flatMap((topic) => {
    const some = rows.filter((row) => topicOf(row) === topic);
    return isas.map((isa): Match => [`${topic}, \`${isa}\``, 'the fallback', between(some, isa, 'typescript')]);
  });
  return [matchTable(matches)];
}

export const MATRICES: Blocks = { matrices, peaks, backends };
