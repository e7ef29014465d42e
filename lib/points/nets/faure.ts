import { modulo, multiplyModulo } from '../../math/modular.js';
import { checkInteger } from '../../support/checks.js';
import { digitsToCount, digitsWithin, integerPower, isPrime } from '../arithmetic.js';
import { INFINITE } from '../limits.js';
import { DigitMatrices, MAX_DIGITS } from './digit-matrices.js';
import { DigitalNet } from './digital-net.js';
import type { NetShape } from './generator-matrices.js';

const MAX_DIMENSION_BY_COUNT = 500;

function shapeByCount(numPoints: number, dimension: number): NetShape {
  let base = checkInteger('dimension', dimension, 1, MAX_DIMENSION_BY_COUNT);
  while (!isPrime(base)) base++;
  const mostPoints = integerPower(base, digitsWithin(base, INFINITE));
  const columns = digitsToCount(base, checkInteger(`numPoints in base ${base}`, numPoints, 1, mostPoints));
  const digits = Math.max(columns, digitsWithin(base, 1 << 30));
  return { base, columns, rows: digits, digits, dimension };
}

function givenShape([b, k, r, w, dimension]: number[]): NetShape {
  const base = checkInteger('b', b, 2, INFINITE);
  const columns = checkInteger('k', k, 0, digitsWithin(base, INFINITE));
  const rows = checkInteger('r', r, columns, MAX_DIGITS);
  const digits = checkInteger('w', w, rows, MAX_DIGITS);
  return { base, columns, rows, digits, dimension: checkInteger('dimension', dimension, 1, INFINITE - 1) };
}

/** C_j is the j-th power of Pascal's matrix: column c holds the coefficients of (x + j)^c. */
function faureMatrices(shape: NetShape): DigitMatrices {
  const { base, columns, rows, dimension } = shape;
  const matrices = new DigitMatrices(shape);
  const { entries } = matrices;
  for (let j = 0; j < dimension; j++) {
    for (let column = 0; column < columns; column++) {
      const at = matrices.columnStart(j, column);
      entries[at + column] = 1;
      for (let row = 0; row < column; row++) {
        const above = row > 0 ? entries[at - rows + row - 1] : 0;
        entries[at + row] = modulo(above + multiplyModulo(j, entries[at - rows + row], base), base);
      }
    }
  }
  return matrices;
}

/** The first b^k points of Faure's sequence. With a prime b of at least the dimension, they form a (0, k, s)-net. */
export class FaureSequence extends DigitalNet {
  /** At least `numPoints` points in the least prime base that suits `dimension`, which is at most 500. */
  constructor(numPoints: number, dimension: number);
  /** b^k points, fewer than 2³¹, from matrices of `r` rows, with `w` digits, where k ≤ r ≤ w. */
  constructor(b: number, k: number, r: number, w: number, dimension: number);
  constructor(...args: number[]) {
    super(faureMatrices(args.length <= 2 ? shapeByCount(args[0], args[1]) : givenShape(args)), 'FaureSequence');
  }
}
