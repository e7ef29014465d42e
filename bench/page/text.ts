// How figures are written on the page.
import { formatTime, formatTiming, type Timing } from '../harness.js';
import type { Runs } from './runs.js';

/** By the name in its marker, each block gives its tables and paragraphs. */
export type Blocks = Record<string, (runs: Runs) => string[]>;

/** Unpadded, so that a changed figure changes one line. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** One sample has no spread to show. */
export function time(timing: Timing | undefined): string {
  if (!timing) return '';
  return timing.min === timing.max ? `${formatTime(timing.median)}, once` : formatTiming(timing);
}

export function timeRange(times: readonly number[]): string {
  return `${formatTime(Math.min(...times))} to ${formatTime(Math.max(...times))}`;
}

export function percent(share: number, decimals = 0): string {
  return `${(100 * share).toFixed(decimals)}%`;
}

export function listOf(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}
