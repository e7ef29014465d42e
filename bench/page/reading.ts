// The figures of bench:reading and bench:import.
import { formatBytes, formatRatio, formatTime, type Timing } from '../harness.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf, table, time } from './text.js';

interface Figure {
  name: string;
  timing: Timing;
  edges?: number;
  bytes?: number;
  /** For a small file: `bytes` or `path`. */
  from?: string;
  stall?: string;
  readlineMs?: number;
}

export interface SavedGraphRun {
  name: string;
  bytes: number;
  read: Timing;
  save: Timing;
  load: Timing;
  stall: string;
}

export function savedGraphTable(runs: readonly SavedGraphRun[]): [string[], string[][]] {
  const header = [
    '2 million edges',
    '`readGraph`, CSV',
    '`saveGraph`',
    'file',
    '`loadGraph`',
    'beside CSV',
    'longest stall',
  ];
  const rows = runs.map(({ name, bytes, read, save, load, stall }) => [
    name,
    time(read),
    time(save),
    formatBytes(bytes),
    time(load),
    formatRatio(read.median / load.median),
    stall,
  ]);
  return [header, rows];
}

function reading(runs: Runs): string[] {
  const { figures, savedGraphs } = runs.get<{ figures: Figure[]; savedGraphs: SavedGraphRun[] }>('reading');
  const lists = figures.flatMap(({ name, timing, stall = '', readlineMs }) =>
    readlineMs ? [[name, time(timing), formatRatio(readlineMs / timing.median), stall]] : [],
  );
  const formats = figures.flatMap(({ name, edges, bytes, timing }) =>
    edges && bytes ? [[name, formatBytes(bytes), time(timing)]] : [],
  );
  // The first call also loads the format's code, so the range of these says nothing.
  const small = figures.flatMap(({ name, from, timing }) => (from ? [[name, from, formatTime(timing.median)]] : []));
  const saved = figures.filter(({ edges }) => !edges);
  const savings = saved.map(
    ({ name, timing, stall }) => `\`${name}\` takes ${time(timing)} with stalls of up to ${stall}`,
  );
  return [
    table(['a list of 4 million edges', '`readGraph`', 'beside readline', 'longest stall'], lists),
    table(['a million edges among 100,000 named nodes', 'file', '`readGraph`'], formats),
    table(['60 edges', 'from', '`readGraph`'], small),
    table(...savedGraphTable(savedGraphs)),
    `For a relation of ${formatBytes(saved[0].bytes ?? NaN)}, ${savings.join(', and ')}.`,
  ];
}

function importing(runs: Runs): string[] {
  const { timings } = runs.get<{ timings: Record<string, Timing> }>('import');
  const times = Object.entries(timings).map(([entry, { median }]) => `${formatTime(median)} for \`${entry}\``);
  return [`In a new process, an import takes ${listOf(times)}.`];
}

export const READING: Blocks = { reading, import: importing };
