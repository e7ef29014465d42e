import { sobolTable } from '#host/sobol-table';
import { powerOfTwo } from '../../math/elementary.js';
import { checkInteger, type NoOptions, refuseOptions } from '../../support/checks.js';
import { digitsToCount } from '../arithmetic.js';
import { BitMatrices, WORD_BITS } from './bit-matrices.js';
import { DigitalNetBase2 } from './digital-net-base2.js';
import type { NetShape } from './generator-matrices.js';

const MAX_DIMENSION = 21201;
const MAX_COLUMNS = 30;
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** What defines one coordinate after the first. */
export interface DirectionNumbers {
  /** The coefficients of the primitive polynomial, without its first and last, the highest in the top bit. */
  readonly coefficients: number;
  /** m_1 … m_q, where q is the degree of the polynomial. */
  readonly initial: readonly number[];
}

/** Joe and Kuo's numbers, decoded only as far as they are read. scripts/make-sobol-table.ts describes the packing. */
function* joeKuoNumbers(): Generator<DirectionNumbers, never> {
  const table = sobolTable();
  let position = 0;
  let buffer = 0;
  let buffered = 0;
  const read = (bits: number): number => {
    for (; buffered < bits; buffered += 6) buffer = (buffer << 6) | BASE64_DIGITS.indexOf(table[position++]);
    buffered -= bits;
    return (buffer >>> buffered) & ((1 << bits) - 1);
  };
  for (;;) {
    const degree = read(5);
    const coefficients = read(degree - 1);
    const initial: number[] = [];
    for (let c = 0; c < degree; c++) initial.push(2 * read(c) + 1);
    yield { coefficients, initial };
  }
}

/** The matrices of a Sobol' net of up to 32 columns. `numbers` gives the coordinates from the second on. */
export function sobolMatrices(shape: NetShape, numbers: Iterator<DirectionNumbers>): BitMatrices {
  const matrices = new BitMatrices(shape);
  const m = new Uint32Array(shape.columns);
  for (let c = 0; c < shape.columns; c++) matrices.setColumn(0, c, 1, c + 1);
  for (let j = 1; j < shape.dimension; j++) {
    const { coefficients, initial } = numbers.next().value as DirectionNumbers;
    const degree = initial.length;
    for (let c = 0; c < shape.columns; c++) {
      m[c] = c < degree ? initial[c] : m[c - degree] ^ (m[c - degree] << degree);
      for (let back = 1; back < degree && c >= degree; back++) {
        m[c] ^= (m[c - back] << back) * ((coefficients >>> (degree - 1 - back)) & 1);
      }
      matrices.setColumn(j, c, m[c], c + 1);
    }
  }
  return matrices;
}

/**
 * The first 2^k points of Sobol's sequence in up to 21,201 dimensions, from Joe and Kuo's direction numbers
 * (`new-joe-kuo-6.21201`). They are SciPy's unscrambled points, in the same order.
 */
export class SobolSequence extends DigitalNetBase2 {
  /** The least power of two points that is at least `numPoints`, with 31 digits. */
  constructor(numPoints: number, dimension: number);
  /** 2^k points with `w` digits, where k ≤ 30 and k ≤ w ≤ 31. */
  constructor(k: number, w: number, dimension: number);
  constructor(first: number, second: number, third?: number, options?: NoOptions) {
    refuseOptions(typeof third === 'object' ? third : options);
    const byCount = third === undefined;
    const columns = byCount
      ? digitsToCount(2, checkInteger('numPoints', first, 1, powerOfTwo(MAX_COLUMNS)))
      : checkInteger('k', first, 0, MAX_COLUMNS);
    const digits = byCount ? WORD_BITS : checkInteger('w', second, columns, WORD_BITS);
    const dimension = checkInteger('dimension', third ?? second, 1, MAX_DIMENSION);
    super(sobolMatrices({ base: 2, columns, rows: digits, digits, dimension }, joeKuoNumbers()), 'SobolSequence');
  }
}
