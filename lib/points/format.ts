// The text of formatPoints and its relatives.
import { checkInteger, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { checkMemory } from '../support/memory.js';
import { integerPower } from './arithmetic.js';
import type { PointSetIterator, ReadablePoints } from './iterator.js';
import { INFINITE } from './limits.js';

interface Printable extends ReadablePoints {
  iterator(): PointSetIterator;
  toString(): string;
}

/** V8's strings stop just short of 2²⁹ characters. */
const MAX_TEXT_LENGTH = 5e8;

/** Refuses text of about `length` characters that memory or one string could not hold. */
export function checkTextLength(length: number, wayOut: string): void {
  checkMemory(2 * length, 'The text', wayOut);
  if (length > MAX_TEXT_LENGTH) throw failure('BITWALK_LIMIT', `The text is too long for one string; ${wayOut}`);
}

function sizeToShow(name: string, given: unknown, size: number): number {
  if (given !== undefined) return Math.min(checkInteger(name, given), size);
  if (size !== INFINITE) return size;
  throw failure('BITWALK_UNSUPPORTED', 'The point set is infinite; say how many points and coordinates to format');
}

type RowFormat = (point: number[], i: number) => string;

/** A row for each point. `args` is an optional iterator, then optional counts. */
function formatRows(points: Printable, args: readonly unknown[], formatRow: RowFormat): string {
  const hasIterator = typeof args[0] === 'object';
  const iterator = hasIterator ? (args[0] as PointSetIterator) : points.iterator();
  if (typeof iterator?.nextCoordinate !== 'function') throw wrongType('iterator', 'a PointSetIterator', iterator);
  const [numPoints, dimension] = args.slice(hasIterator ? 1 : 0);
  const n = sizeToShow('numPoints', numPoints, points.getNumPoints());
  const d = sizeToShow('dimension', dimension, points.getDimension());
  checkTextLength(n * (d + 1) * 26, 'format fewer points');
  const [startPoint, startCoordinate] = [iterator.getCurPointIndex(), iterator.getCurCoordIndex()];
  const rows: string[] = [];
  try {
    for (let i = 0; i < n; i++, iterator.resetToNextPoint()) {
      const point = Array.from({ length: d }, () => iterator.nextCoordinate());
      rows.push(formatRow(point, i));
    }
  } catch (error) {
    iterator.setCurPointIndex(startPoint);
    iterator.setCurCoordIndex(startCoordinate);
    throw error;
  }
  return rows.join('');
}

function withHeading(points: Printable, rows: string): string {
  return `${points.toString()}\n\nPoints of the point set:${rows}`;
}

export function formatPlain(points: Printable, args: readonly unknown[], formatNumber: (u: number) => string): string {
  const rows = formatRows(points, args, (point) => `${point.map((u) => `  ${formatNumber(u)}`).join('')}\n`);
  return withHeading(points, `\n${rows}`);
}

export function formatNumbered(points: Printable, args: readonly unknown[]): string {
  const rows = formatRows(points, args, (point, i) => `\nPoint ${i}  =  (${point.join(', ')})`);
  return withHeading(points, rows);
}

/** Writes coordinates in a base, all in one width. */
export function numberFormatInBase(givenBase: unknown): (u: number) => string {
  const base = checkInteger('base', givenBase, 2, 10);
  const digits = base === 2 ? 20 : base === 3 ? 13 : 10;
  const scale = integerPower(base, digits);
  const format = (u: number): string => {
    // The small addition shows 1/3 as 0.1 in base 3, though its double lies below.
    const scaled = Math.floor(u * scale + 0.5 / base);
    if (u === 0 || scaled >= scale) return u === 0 ? '0' : '1';
    return `0.${scaled.toString(base).padStart(digits, '0').replace(/0+$/, '')}`;
  };
  return (u) => format(u).padEnd(digits + 3);
}
