// The figures of bench:cliffs and bench:every-k.
import { formatRatio, formatTime } from '../harness.js';
import { ALL_GRAPHS } from '../inputs.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, table } from './text.js';

interface CliffRow {
  work: string;
  ms: number;
  figure: number;
  unit: string;
}

interface Sweep {
  name: string;
  kind: string;
  /** A call that was stopped or refused has no time. */
  costs: { exponent: number; ms: number | null }[];
}

const QUICK_MS = 1000;

function cliffs(runs: Runs): string[] {
  const all = runs.rows<CliffRow>('cliffs');
  const real = all.filter(({ work }) => ALL_GRAPHS.some((graph) => work === `exactWalks(10¹⁸), ${graph}`));
  const worst = real.reduce((a, b) => (b.figure > a.figure ? b : a));
  const rows = all
    .filter((row) => row === worst || !real.includes(row))
    .map((row) => [
      row === worst ? `${row.work}, the worst of ${real.length} public graphs` : row.work,
      formatTime(row.ms),
      row.unit === 'ms' ? '' : `${formatRatio(row.figure)} its ${row.unit === 'closure sizes' ? 'size' : 'time'}`,
    ]);
  return [table(['work', 'time', 'cost, beside the closure'], rows)];
}

function slowestOf({ costs }: Sweep): string {
  const powerOf = ({ exponent }: Sweep['costs'][number]): string => String(2n ** BigInt(exponent));
  const stopped = costs.filter(({ ms }) => ms === null);
  if (stopped.length > 0) return `stopped at k = ${stopped.map(powerOf).join(', ')}`;
  const slowest = costs.reduce((a, b) => (Number(b.ms) > Number(a.ms) ? b : a));
  return `${formatTime(Number(slowest.ms))} at k = ${powerOf(slowest)}`;
}

function everyK(runs: Runs): string[] {
  const { limitMs, sweeps } = runs.get<{ limitMs: number; sweeps: Sweep[] }>('every-k');
  const [graphs, kinds] = [distinct(sweeps.map(({ name }) => name)), distinct(sweeps.map(({ kind }) => kind))];
  const isSlow = ({ costs }: Sweep): boolean => costs.some(({ ms }) => ms === null || ms >= QUICK_MS);
  const slow = distinct(sweeps.filter(isSlow).map(({ name }) => name));
  const cell = (graph: string, kind: string): string =>
    sweeps
      .filter((sweep) => sweep.name === graph && sweep.kind === kind)
      .map(slowestOf)
      .join();
  const rows = slow.map((graph) => [graph, ...kinds.map((kind) => cell(graph, kind))]);
  return [
    `On ${graphs.length - slow.length} of ${graphs.length} graphs, every call takes under ${formatTime(QUICK_MS)}. ` +
      `A call is stopped after ${formatTime(limitMs)}, or at the memory limit.`,
    ...(slow.length > 0 ? [table(['the slowest call on', ...kinds.map((kind) => `\`${kind}\``)], rows)] : []),
  ];
}

export const LARGE_K: Blocks = { cliffs, 'every-k': everyK };
