// The chart of the benchmark `sweep`.
import { renderChart } from '../../dist/modules/plot/chart.js';
import type { Timing } from '../harness.js';
import type { SizeRow } from '../peers/sweep.js';
import type { Runs } from './runs.js';

/** 10¹² operations a second. */
export function teraOperations(operations: number, { median }: Timing): number {
  return operations / median / 1e9;
}

export function speedChart(runs: Runs): string {
  const rows = runs.rows<SizeRow>('sweep-small', 'sweep-large');
  const sizes = rows.map(({ n }) => n);
  const range = [0.8 * Math.min(...sizes), 1.25 * Math.max(...sizes)] as const;
  return renderChart({
    title: 'Dense n × n bit-matrix products, one thread',
    subtitle: `${runs.machine}; higher is faster`,
    x: { label: 'n', scale: 'log', ticks: sizes, range, formatTick: String },
    y: { label: 'trillion bit multiply-adds a second', scale: 'log' },
    series: Object.keys(rows[0].timings).map((name) => ({
      name,
      kind: 'line+markers',
      x: sizes,
      y: rows.map(({ n, timings }) => (name in timings ? teraOperations(n ** 3, timings[name]) : NaN)),
      dashed: name.includes('M4RI'),
    })),
  });
}
