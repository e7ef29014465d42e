// How figures are written on the page.
import { formatTime } from '../harness.js';
import type { Runs } from './runs.js';

/** By the name in its marker, each block gives its tables and paragraphs. */
export type Blocks = Record<string, (runs: Runs) => string[]>;

/** Unpadded, so that a changed figure changes one line. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** The least and the greatest, by default as times. */
export function range(values: readonly number[], format: (value: number) => string = formatTime): string {
  return `${format(Math.min(...values))} to ${format(Math.max(...values))}`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function listOf(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}
