// The figures of bench:server and bench:distributed.
import { formatBytes, formatCount, formatTime, type Timing } from '../harness.js';
import type { Crowd, JobRow, ServiceRow } from '../server.js';
import { ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, table, time } from './text.js';

type Places = Record<'local' | 'one' | 'two', Timing>;
type Megabytes = Record<'filesMB' | 'sentToRedisMB' | 'redisPeakMB' | 'workerPeakMB' | 'callerPeakMB', number>;
type Saved = Megabytes & Record<'nodes' | 'pairs' | 'ms' | 'files', number>;

function jobs(runs: Runs): string[] {
  const rows = runs
    .rows<JobRow>('server-native', 'server-fallback')
    .map(({ job, kernels, ms, stall, abort, collection }) => [
      job,
      kernels,
      ...[ms, stall, abort, collection].map((each) => (each === undefined ? '' : formatTime(each))),
    ]);
  const crowd = runs.get<Crowd>('server-crowd');
  return [
    table(['job', 'kernels', 'time', 'longest stall', 'signal to rejection', 'collecting afterwards'], rows),
    `With ${crowd.jobs} jobs at once, the slowest read of a small file took ${formatTime(crowd.slowestRead)}, ` +
      `and the longest stall ${formatTime(crowd.stall)}.`,
  ];
}

function service(runs: Runs): string[] {
  const rows = runs
    .rows<ServiceRow>('server-service')
    .map(({ state, queries, rebuilds, latencies }) => [
      state,
      ...[queries, rebuilds].map(formatCount),
      ...latencies.map(formatTime),
    ]);
  return [table(['service', 'queries', 'rebuilds', 'p50', 'p99', 'slowest'], rows)];
}

function workers(runs: Runs): string[] {
  const { times } = runs.get<{ times: Record<string, Places> }>('distributed-overhead');
  const counts = runs.get<{ nodes: number; times: Places }>('distributed-counts');
  const all = { ...times, [`\`closureCounts\`, \`citations\` of ${formatCount(counts.nodes)}`]: counts.times };
  const rows = Object.entries(all).map(([work, { local, one, two }]) => [
    work,
    ...[one, two].flatMap((remote) => [time(remote), ratioOf(remote, local)]),
  ]);
  const saved = runs.get<Saved>('distributed-files');
  const size = (field: keyof Megabytes): string => formatBytes(1e6 * saved[field]);
  return [
    table(['work', 'one worker', 'beside a local run', 'two workers', 'beside a local run'], rows),
    `Two workers saved the ${formatCount(saved.pairs)} pairs of \`citations\` of ${formatCount(saved.nodes)} in ${formatTime(saved.ms)}, ` +
      `as ${saved.files} files of ${size('filesMB')} in all. Redis was sent ${size('sentToRedisMB')}. ` +
      `Memory peaked at ${size('redisPeakMB')} in Redis, ${size('workerPeakMB')} in a worker and ${size('callerPeakMB')} in the caller.`,
  ];
}

export const SERVERS: Blocks = { jobs, service, workers };
