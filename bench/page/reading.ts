// The figures of reading files, and of importing the package.
import { formatTime, type Timing } from '../harness.js';
import { matchTable, ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf } from './text.js';

interface Reading {
  figures: { name: string; timing: Timing; edges?: number; bytes?: number; readlineMs?: number }[];
  savedGraphs: { name: string; read: Timing; load: Timing }[];
}

function reading(runs: Runs): string[] {
  const { figures, savedGraphs } = runs.get<Reading>('reading');
  const lists = figures.flatMap(({ name, timing, readlineMs }) =>
    readlineMs ? [{ on: name, ratio: readlineMs / timing.median }] : [],
  );
  const formats = figures
    .filter(({ edges, bytes }) => edges && bytes)
    .sort((a, b) => a.timing.median - b.timing.median)
    .map(({ name, timing }) => `${formatTime(timing.median)} (${name})`);
  return [
    `By format, a million edges take from ${formats[0]} to ${formats[formats.length - 1]}.`,
    matchTable([
      ['`readGraph`, lists of edges', '`readline`, `split` and a `Map`', lists],
      ['`loadGraph`', '`readGraph` of CSV', savedGraphs.map(({ name, read, load }) => ratioOf(name, load, read))],
    ]),
  ];
}

function importing(runs: Runs): string[] {
  const { timings } = runs.get<{ timings: Record<string, Timing> }>('import');
  const times = Object.entries(timings).map(([entry, { median }]) => `${formatTime(median)} for \`${entry}\``);
  return [`In a new process, an import takes ${listOf(times)}.`];
}

export const READING: Blocks = { reading, import: importing };
