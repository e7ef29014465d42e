import { powerOfTwo } from '../../math/elementary.js';
import { modulo, multiplyModulo } from '../../math/modular.js';
import type { RandomStream } from '../../random/random-stream.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { digitsWithin, integerPower, isPrime } from '../arithmetic.js';
import { below1, nudged } from '../limits.js';
import type { ShiftKind } from '../shift.js';
import { drawLowerTriangle, entryDraws } from './digit-scrambles.js';
import type { GeneratorMatrices, NetShape, ScramblePattern, ScrambleVariant } from './generator-matrices.js';

/** Later digits could not change a double in any base. */
export const MAX_DIGITS = 1074;

/** The generator matrices of a net in any base, one digit an entry. */
export class DigitMatrices implements GeneratorMatrices {
  /** Matrix after matrix, column after column. Whoever makes the net fills this before it is read. */
  readonly entries: Int32Array;
  readonly shiftKind: ShiftKind;
  /** For each coordinate, the digits last computed and their point in Gray order, so that a step adds one column. */
  private readonly lastDigits: Int32Array;
  private readonly lastPoint: Int32Array;
  /** This many leading digits make an exact integer, so that most coordinates are rounded only once. */
  private readonly exactDigits: number;
  private readonly exactScale: number;

  constructor(readonly shape: NetShape) {
    const { base, columns, rows, digits, dimension } = shape;
    const storage = allocate(Int32Array, dimension * (columns * rows + rows + 1), 'The digital net');
    this.lastPoint = storage.subarray(0, dimension);
    this.lastDigits = storage.subarray(dimension, dimension * (rows + 1));
    this.entries = storage.subarray(dimension * (rows + 1));
    this.exactDigits = Math.min(digits, digitsWithin(base, powerOfTwo(53)));
    this.exactScale = integerPower(base, this.exactDigits);
    this.shiftKind = {
      width: digits,
      draw(stream, values, at) {
        for (let digit = 0; digit < digits; digit++) values[at + digit] = stream.nextInt(0, base - 1);
      },
    };
  }

  coordinate(i: number, j: number, gray: boolean, shift: Float64Array | undefined): number {
    const { base, digits } = this.shape;
    this.moveTo(i, j, gray);
    let tail = 0;
    for (let row = digits - 1; row >= this.exactDigits; row--) tail = (tail + this.digit(j, row, shift)) / base;
    let head = 0;
    for (let row = 0; row < this.exactDigits; row++) head = head * base + this.digit(j, row, shift);
    const u = (head + tail) / this.exactScale;
    return below1(shift ? nudged(u) : u);
  }

  entry(j: number, row: number, column: number): number {
    return this.entries[this.columnStart(j, column) + row];
  }

  formatColumn(j: number, column: number): string {
    return this.entries.subarray(this.columnStart(j, column), this.columnStart(j, column + 1)).join(' ');
  }

  scrambledLeft(stream: RandomStream, pattern: ScramblePattern, variant?: ScrambleVariant): DigitMatrices {
    const { base, columns, rows, dimension } = this.shape;
    const result = this.blankForScramble();
    const draws = entryDraws(stream, base, variant);
    const scrambler = new Int32Array(rows * rows);
    for (let j = 0; j < dimension; j++) {
      drawLowerTriangle(scrambler, rows, pattern, draws);
      for (let column = 0; column < columns; column++) {
        const at = this.columnStart(j, column);
        for (let row = 0; row < rows; row++) {
          let sum = 0;
          for (let l = 0; l <= row; l++) sum += multiplyModulo(scrambler[row * rows + l], this.entries[at + l], base);
          result.entries[at + row] = modulo(sum, base);
        }
      }
    }
    return result;
  }

  scrambledRight(stream: RandomStream): DigitMatrices {
    const { base, columns, dimension } = this.shape;
    const result = this.blankForScramble();
    const transposed = new Int32Array(columns * columns);
    drawLowerTriangle(transposed, columns, 'free', entryDraws(stream, base));
    for (let j = 0; j < dimension; j++) {
      for (let column = 0; column < columns; column++) {
        const at = this.columnStart(j, column);
        for (let l = 0; l <= column; l++) this.addColumn(result.entries, at, j, l, transposed[column * columns + l]);
      }
    }
    return result;
  }

  /** Where a column starts in `entries`. */
  columnStart(j: number, column: number): number {
    return (j * this.shape.columns + column) * this.shape.rows;
  }

  private blankForScramble(): DigitMatrices {
    const { base } = this.shape;
    if (isPrime(base)) return new DigitMatrices(this.shape);
    throw failure('BITWALK_UNSUPPORTED', `A matrix scramble needs a prime base, but the base is ${base}`);
  }

  private digit(j: number, row: number, shift: Float64Array | undefined): number {
    const { base, rows, digits } = this.shape;
    const digit = row < rows ? this.lastDigits[j * rows + row] : 0;
    if (shift === undefined) return digit;
    const sum = digit + shift[j * digits + row];
    return sum - base * Number(sum >= base);
  }

  /** Makes `lastDigits` hold coordinate `j` of point `i`. */
  private moveTo(i: number, j: number, gray: boolean): void {
    const { base, rows } = this.shape;
    const last = this.lastPoint[j];
    if (gray && i === last) return;
    if (gray && i === last + 1 && last >= 0) {
      let column = 0;
      for (let rest = i; rest % base === 0; rest /= base) column++;
      this.addColumn(this.lastDigits, j * rows, j, column, 1);
    } else {
      this.lastDigits.fill(0, j * rows, (j + 1) * rows);
      for (let column = 0, rest = i; rest > 0; column++) {
        const higher = Math.floor(rest / base);
        this.addColumn(this.lastDigits, j * rows, j, column, modulo(gray ? rest - higher : rest, base));
        rest = higher;
      }
    }
    this.lastPoint[j] = gray ? i : -1;
  }

  /** Adds `factor` times a column to the digits at `at` in `target`. */
  private addColumn(target: Int32Array, at: number, j: number, column: number, factor: number): void {
    const { base, rows } = this.shape;
    const from = this.columnStart(j, column);
    for (let row = 0; row < rows; row++) {
      const entry = this.entries[from + row];
      const sum = target[at + row] + (factor === 1 ? entry : multiplyModulo(factor, entry, base));
      target[at + row] = sum - base * Number(sum >= base);
    }
  }
}
