// The figures of background jobs, and of workers over Redis.
import { formatBytes, formatCount, formatTime, type Timing } from '../harness.js';
import type { JobRow, ServiceRow } from '../server.js';
import { between, matchTable } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf, table } from './text.js';

type Places = Record<'local' | 'one' | 'two', Timing>;

function jobs(runs: Runs): string[] {
  const lines = ['native', 'fallback'].map((kernels) => {
    // The control, which runs none of our code, cannot be aborted.
    const rows = runs.rows<JobRow>(`server-${kernels}`).filter(({ abort }) => abort !== undefined);
    const longest = (field: 'stall' | 'abort' | 'collection'): string =>
      formatTime(Math.max(...rows.map((row) => row[field] ?? 0)));
    return [kernels, longest('stall'), longest('abort'), longest('collection')];
  });
  const latencies = runs
    .rows<ServiceRow>('server-service')
    .map(({ state, latencies: [, p99] }) => `${formatTime(p99)} while ${state}`);
  return [
    table(['at worst', 'stall', 'from signal to rejection', 'collecting the result'], lines),
    `[The example service](../examples/permission-service.ts) answers 99% of its requests within ${listOf(latencies)}.`,
  ];
}

function workers(runs: Runs): string[] {
  const { times } = runs.get<{ times: Record<string, Places> }>('distributed-overhead');
  const rows = Object.entries(times).map(([work, timings]) => ({ work, timings }));
  const estimates = rows.filter(({ work }) => work.startsWith('estimate'));
  const relations = rows.filter((row) => !estimates.includes(row));
  const counts = runs.get<{ nodes: number; times: Places }>('distributed-counts');
  const counting = { work: `\`closureCounts\`, ${formatCount(counts.nodes)} nodes`, timings: counts.times };
  const saved = runs.get<Record<'pairs' | 'ms' | 'filesMB' | 'workerPeakMB', number>>('distributed-files');
  return [
    matchTable([
      ['Relations that come back', 'a local run', between(relations, 'two', 'local')],
      ['An estimate', 'a local run', between(estimates, 'two', 'local')],
      [counting.work, 'local stripes', between([counting], 'two', 'local')],
    ]),
    `They saved ${formatCount(saved.pairs)} pairs as ${formatBytes(1e6 * saved.filesMB)} of files in ${formatTime(saved.ms)}, ` +
      `with at most ${formatBytes(1e6 * saved.workerPeakMB)} of memory each.`,
  ];
}

export const SERVERS: Blocks = { jobs, workers };
