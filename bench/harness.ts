// Times contenders side by side. They take turns, so that noise on the machine falls on all of them alike.
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export { formatBytes, formatCount } from '../dist/modules/support/text.js';

export interface Timing {
  /** Milliseconds a call: the median, the fastest and the slowest of the samples. */
  median: number;
  min: number;
  max: number;
}

export interface RaceOptions {
  samples?: number;
  /** A sample repeats a quick call until it has lasted about this long. */
  sampleMs?: number;
}

export function summarize(samples: readonly number[]): Timing {
  const sorted = samples.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return { median, min: sorted[0], max: sorted[sorted.length - 1] };
}

export function timeCalls(run: () => unknown, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) run();
  return (performance.now() - start) / calls;
}

/** Warms a call up, and finds how many of them fill a sample. */
export function calibrate(run: () => unknown, sampleMs: number): number {
  let calls = 1;
  while (timeCalls(run, calls) * calls < sampleMs) calls *= 2;
  return calls;
}

export function race<Name extends string>(
  contenders: Record<Name, () => unknown>,
  { samples = 7, sampleMs = 20 }: RaceOptions = {},
): Record<Name, Timing> {
  const lanes = Object.entries<() => unknown>(contenders).map(([name, run]) => {
    return { name, run, calls: calibrate(run, sampleMs), times: [] as number[] };
  });
  for (let sample = 0; sample < samples; sample++) {
    for (const lane of lanes) lane.times.push(timeCalls(lane.run, lane.calls));
  }
  return Object.fromEntries(lanes.map(({ name, times }) => [name, summarize(times)])) as Record<Name, Timing>;
}

export function formatTime(ms: number): string {
  const [scale, unit] = ms >= 1000 ? [1e-3, 's'] : ms >= 1 ? [1, 'ms'] : ms >= 1e-3 ? [1e3, 'µs'] : [1e6, 'ns'];
  return `${Number((ms * scale).toPrecision(3))} ${unit}`;
}

/** Half the range of the samples, as a share of their median. */
export function formatSpread({ median, min, max }: Timing): string {
  return `±${Math.round((50 * (max - min)) / median)}%`;
}

export function formatTiming(timing: Timing): string {
  return `${formatTime(timing.median)} ${formatSpread(timing)}`;
}

export function formatRatio(ratio: number): string {
  const digits = ratio >= 10 && ratio < 1000 ? 3 : 2;
  return `${Number(ratio.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 6 })}×`;
}

/** A Markdown table that also lines up on a terminal. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** A virtual machine often gives one name to every generation of a CPU; its family and model tell them apart. */
function describeCpu(): string {
  const name = cpus()[0]?.model.trim() ?? process.arch;
  const details = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const numbers = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)$/m.exec(details);
  return numbers ? `${name} (family ${numbers[1]}, model ${numbers[2]})` : name;
}

export function describeMachine(): string {
  return `${describeCpu()}, ${cpus().length} cores, Node ${process.versions.node}`;
}
