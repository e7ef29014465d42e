// Counts as text for people, in columns and with bars.
import { formatCount } from '../../support/text.js';

const BAR_WIDTH = 36;
/** A longer name pushes its own count along, and not those of the other rows. */
const WIDEST_NAMES = 48;

export function table(rows: readonly (readonly [name: string, count: number, note: string])[]): string[] {
  const nameWidth = rows.reduce((most, [name]) => Math.max(most, Math.min(name.length, WIDEST_NAMES)), 0);
  const countWidth = formatCount(rows.reduce((most, [, count]) => Math.max(most, count), 0)).length;
  return rows.map(([name, count, note]) =>
    `  ${name.padEnd(nameWidth)}  ${formatCount(count).padStart(countWidth)}  ${note}`.trimEnd(),
  );
}

export function bars(rows: readonly (readonly [name: string, count: number])[]): string[] {
  const most = rows.reduce((highest, [, count]) => Math.max(highest, count), 1);
  const bar = (count: number): string => '█'.repeat(Math.round((BAR_WIDTH * count) / most)) || (count > 0 ? '▏' : '');
  return table(rows.map(([name, count]) => [name, count, bar(count)]));
}
