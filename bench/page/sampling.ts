// The figures of point sets, processes, quantiles and estimates.
import { formatCount, formatTime, type Timing } from '../harness.js';
import { ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, percent, table, time } from './text.js';

type Builds = Record<string, { thisBuild: Timing }>;

interface Points {
  builds: Builds;
  besideSciPy: Record<string, Timing>;
  besideQuotedSsj: { name: string; native: Timing; fallback: Timing }[];
}

interface Quantile {
  law: string;
  scipyFunction: string;
  scipy: Timing;
  single: Timing;
  bulk?: Timing;
}

type Coverage = Record<'integrand' | 'source' | 'kind', string> &
  Record<'converged' | 'covered' | 'withinTolerance', number>;

const processes = <Results>(runs: Runs, part: string): Results =>
  runs.get<{ results: Results }>(`processes-${part}`).results;

function points(runs: Runs): string[] {
  const { builds, besideSciPy, besideQuotedSsj } = runs.get<Points>('points');
  const [whole, inBlocks] = Object.values(besideSciPy);
  const arrays = Object.entries(besideSciPy).map(([name, timing]) => [
    name,
    time(timing),
    ...[whole, inBlocks].map((scipy) => (name.startsWith('SciPy') ? '' : ratioOf(timing, scipy))),
  ]);
  const numbers = besideQuotedSsj.map(({ name, native, fallback }) => [name, time(native), time(fallback)]);
  const [, short] = Object.values(builds);
  return [
    table(["2²⁰ × 32 scrambled Sobol' points", 'time', "beside SciPy's new array", 'beside its blocks'], arrays),
    table(['for each number, in 32 dimensions', 'native', 'fallback'], numbers),
    `In 12 dimensions, \`nextPoint\` takes ${time(short.thisBuild)} a coordinate.`,
  ];
}

function paths(runs: Runs): string[] {
  const short = Object.entries(processes<Builds>(runs, 'short')).map(([name, { thisBuild }]) => [
    name,
    time(thisBuild),
  ]);
  const long = processes<{ name: string; bulk: Timing; single: Timing; quotedSsjNs?: number }[]>(runs, 'long')
    // The short paths have CIRProcess on the same steps.
    .filter(({ name }) => name !== 'CIRProcess')
    .map(({ name, bulk, single, quotedSsjNs }) => [
      `\`${name}\``,
      time(bulk),
      time(single),
      quotedSsjNs ? formatTime(quotedSsjNs / 1e6) : '',
    ]);
  const pca = processes<Record<'steps' | 'firstMs' | 'laterMs', number>[]>(runs, 'pca').map(
    ({ steps, firstMs, laterMs }) =>
      `on ${formatCount(steps)} the first path takes ${formatTime(firstMs)} and a later one ${formatTime(laterMs)}`,
  );
  return [
    table(['for each', 'time'], short),
    table(['for each of 256 equal steps', '`generatePaths`', '`generatePath`', 'SSJ, in another run'], long),
    `With principal components on unequal steps, ${pca.join('; ')}.`,
  ];
}

function quantiles(runs: Runs): string[] {
  const rows = runs
    .rows<Quantile>('quantiles')
    .map(({ law, scipyFunction, scipy, single, bulk }) => [
      law,
      `\`${scipyFunction}\``,
      ...[single, bulk].flatMap((ours) => [time(ours), ratioOf(ours, scipy)]),
    ]);
  return [table(['law', "SciPy's function", 'one call', 'beside SciPy', 'in a process', 'beside SciPy'], rows)];
}

function onThreads(runs: Runs): string[] {
  const { paths, here, newThreads } = processes<{ paths: number } & Record<'here' | 'newThreads', Timing>>(
    runs,
    'threads',
  );
  const gain = `${ratioOf(newThreads, here)}, with the start of its threads`;
  return [`On ${formatCount(paths)} paths of the Asian call, \`estimateAsync\` beside \`estimate\` is ${gain}.`];
}

function coverage(runs: Runs): string[] {
  const { results, runs: count } = runs.get<{ results: Coverage[]; runs: number }>('coverage');
  const rows = distinct(results.map(({ integrand }) => integrand)).map((name) => [
    name,
    ...results.filter(({ integrand }) => integrand === name).map(({ covered }) => percent(covered, 1)),
  ]);
  const least = (field: 'converged' | 'withinTolerance'): string =>
    percent(Math.min(...results.map((result) => result[field])), 1);
  const chance = 100 * 1.96 * Math.sqrt((0.95 * 0.05) / count);
  return [
    table(['model', ...distinct(results.map(({ source, kind }) => `${source}, ${kind}`))], rows),
    `Each cell has ${count} seeded runs, so chance alone moves it by about ${chance.toFixed(1)} points either way. ` +
      `In the worst cells, ${least('converged')} of the runs converged, and ${least('withinTolerance')} were within the tolerance.`,
  ];
}

export const SAMPLING: Blocks = { points, paths, quantiles, 'estimate-threads': onThreads, coverage };
