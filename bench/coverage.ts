// How often the 95% interval of an estimate that stops by itself holds the true mean: npm run bench -- coverage
import * as bitwalk from 'bitwalk';
import { formatTable } from './harness.js';
import { INTEGRANDS, measureCoverage } from './integrands.js';
import { saveRun } from './results.js';

const RUNS = Number(process.env.RUNS ?? 300);
const REPLICATIONS = 16;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const results = Object.entries(INTEGRANDS).flatMap(([integrand, known]) =>
  [undefined, REPLICATIONS].flatMap((replications) => {
    const share = known.tolerances[replications ? 1 : 0];
    return (['relative', 'absolute'] as const).map((kind) => ({
      integrand,
      source: replications ? 'points' : 'samples',
      kind,
      ...measureCoverage(bitwalk, known, kind, share, replications, RUNS),
    }));
  }),
);
const rows = results.map(({ integrand, source, kind, converged, covered, withinTolerance, meanEvaluations }) => [
  integrand,
  source,
  kind,
  ...[converged, covered, withinTolerance].map(percent),
  meanEvaluations.toFixed(0),
]);
const header = ['integrand', 'source', 'tolerance', 'converged', 'covered', 'within tolerance', 'evaluations'];
console.log(formatTable(header, rows));
saveRun('coverage', { runs: RUNS, replications: REPLICATIONS, results });
