// Parsers for the numbers in flags and arguments. Commander puts the flag and the value before their messages.
import { InvalidArgumentError } from 'commander';

const LARGEST_EXPONENT = 10_000;
const WHOLE_NUMBER_FORMS = 'such as 1000, 1e6 or 2^20';

function wholeNumber(text: string): bigint | undefined {
  const match = /^([+-]?)(\d+(?:_\d+)*)(?:(e|\^|\*\*)(\d+))?$/i.exec(text.trim());
  if (!match || Number(match[4] ?? 0) > LARGEST_EXPONENT) return undefined;
  const [, sign, digits, operator = 'e', exponent = '0'] = match;
  const base = BigInt(digits.replaceAll('_', ''));
  const size = operator.toLowerCase() === 'e' ? base * 10n ** BigInt(exponent) : base ** BigInt(exponent);
  return sign === '-' ? -size : size;
}

/** A whole number of any size, from 0 up: `12`, `1_000`, `1e18` or `2^64`. */
export function parseBigCount(text: string): bigint {
  const value = wholeNumber(text);
  if (value !== undefined && value >= 0n) return value;
  throw new InvalidArgumentError(`It must be a whole number of at least 0, ${WHOLE_NUMBER_FORMS}.`);
}

/** Makes a parser of whole numbers from `min` to `max`, in the forms of `parseBigCount`. */
export function integerParser(min = 0, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = wholeNumber(text);
    if (value !== undefined && value >= min && value <= max) return Number(value);
    const unbounded = max === Number.MAX_SAFE_INTEGER && !(value !== undefined && value > max);
    const range = unbounded ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** A finite decimal number. */
export function parseFinite(text: string): number {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('It must be a number, such as 0.25 or 1e-3.');
}

/** A finite decimal number above 0. */
export function parsePositive(text: string): number {
  const value = parseFinite(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('It must be above 0.');
}

/** Makes a parser of lists with commas between the items. */
export function listParser<T>(parseItem: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(',').map((item) => parseItem(item));
}
