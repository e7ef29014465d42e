// Chooses the range and the ticks of an axis.
import { formatCount } from '../support/text.js';

export interface Axis {
  label: string;
  scale?: 'linear' | 'log';
  /** The ends. By default they are the round numbers next to the data. */
  range?: readonly [number, number];
  /** Where the ticks go, and how they read. */
  ticks?: readonly number[];
  formatTick?: (value: number) => string;
}

export interface Scale {
  /** 0 at the low end of the axis and 1 at the high end. It is not finite for a value that cannot be drawn. */
  fraction(value: number): number;
  ticks: { value: number; text: string }[];
}

const MAX_TICKS = 8;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function readsPlainly(value: number): boolean {
  return value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7);
}

function formatPlain(value: number): string {
  return (Number.isInteger(value) ? formatCount(value) : String(value)).replace('-', '−');
}

function formatScientific(value: number): string {
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential().split('e');
  const power = exponent.replace('+', '').replace(/./g, (character) => SUPERSCRIPTS[Number(character)] ?? '⁻');
  return `${mantissa === '1' ? '' : `${mantissa.replace('-', '−')}×`}10${power}`;
}

/** `digits` · 10^`exponent`, as the double that prints that way. */
function decimal(digits: number, exponent: number): number {
  return Number(`${digits}e${exponent}`);
}

/** Round numbers from `low` or below to `high` or above. */
function linearTicks(low: number, high: number): number[] {
  const leastStep = high / MAX_TICKS - low / MAX_TICKS;
  const exponent = Math.floor(Math.log10(leastStep));
  const digit = [1, 2, 5].find((candidate) => decimal(candidate, exponent) >= leastStep) ?? 10;
  const step = decimal(digit, exponent);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => decimal((first + i) * digit, exponent));
}

function logTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Math.ceil(Math.log10(high)) - first;
  const stride = Math.max(1, Math.ceil(decades / MAX_TICKS));
  const digits = Math.log10(high / low) <= 2.5 ? [1, 2, 5] : [1];
  const exponents = Array.from({ length: Math.ceil(decades / stride) + 1 }, (_, i) => first + i * stride);
  const ticks = exponents.flatMap((exponent) => digits.map((digit) => decimal(digit, exponent)));
  return ticks.filter((_, i) => !(ticks[i + 1] <= low) && !(ticks[i - 1] >= high));
}

/** The least and the greatest value that can be drawn, moved apart if they are too close to tell. */
function extent(data: readonly ArrayLike<number>[], log: boolean): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of data) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]) || (log && values[i] <= 0)) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
  }
  if (low > high) return log ? [1, 10] : [0, 1];
  if (high - low > Math.max(Math.abs(high) * 1e-9, 1e-300)) return [low, high];
  const margin = Math.abs(low) > 1e-290 || log ? Math.abs(low) / 10 : 1;
  return [low - margin, Math.min(high + margin, Number.MAX_VALUE)];
}

export function scaleFor(axis: Axis, data: readonly ArrayLike<number>[]): Scale {
  const log = axis.scale === 'log';
  const [least, greatest] = axis.range ?? extent(data, log);
  const chosen = axis.ticks ?? (log ? logTicks : linearTicks)(least, greatest);
  const values = chosen.filter((value) => Number.isFinite(value) && (!log || value > 0));
  const [low, high] = axis.range ?? [Math.min(least, ...values), Math.max(greatest, ...values)];
  const format = axis.formatTick ?? (values.every(readsPlainly) ? formatPlain : formatScientific);
  // Halves, because the whole range could overflow.
  const place = log ? Math.log : (value: number) => value / 2;
  return {
    fraction: (value) => (place(value) - place(low)) / (place(high) - place(low)),
    ticks: values.filter((value) => value >= low && value <= high).map((value) => ({ value, text: format(value) })),
  };
}
