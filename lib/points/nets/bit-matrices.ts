import { netKernels } from '../../kernels/nets.js';
import { powerOfTwo } from '../../math/elementary.js';
import type { RandomStream } from '../../random/random-stream.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { below1 } from '../limits.js';
import type { Block } from '../point-set.js';
import type { ShiftKind } from '../shift.js';
import type { GeneratorMatrices, NetShape, ScramblePattern, ScrambleVariant } from './generator-matrices.js';

/** The rows in one word. The first of them is in bit 30. */
export const WORD_BITS = 31;
const WORD_SIZE = powerOfTwo(WORD_BITS);
const WORD_SCALE = powerOfTwo(-WORD_BITS);
/** The numbers that the lower rows of a deep net are walked into at a time. */
const SCRATCH_LENGTH = 4096;

/** A uniform integer of `count` bits. One draw gives at most 31, so more take two, the high bits first. */
function drawBits(stream: RandomStream, count: number): number {
  if (count <= WORD_BITS) return stream.nextInt(0, powerOfTwo(count) - 1);
  return drawBits(stream, WORD_BITS) * powerOfTwo(count - WORD_BITS) + drawBits(stream, count - WORD_BITS);
}

function bitOf(integer: number, position: number): number {
  return Math.floor(integer / powerOfTwo(position)) & 1;
}

/** The first 31 binary digits of a fraction. */
function highWord(fraction: number): number {
  return Math.floor(fraction * WORD_SIZE);
}

/** The 31 binary digits after those. */
function lowWord(fraction: number): number {
  return (fraction * WORD_SIZE - highWord(fraction)) * WORD_SIZE;
}

/** Up to 31 rows of every matrix, in the layout of the kernels. */
class Plane {
  readonly columns: Int32Array;
  /** For each coordinate, the word last computed and the columns summed in it, so that the next point costs one XOR. */
  private readonly last: Int32Array;

  constructor(
    columnCount: number,
    private readonly stride: number,
  ) {
    const storage = allocate(Int32Array, (columnCount + 2) * stride, 'The digital net');
    this.last = storage.subarray(0, 2 * stride);
    this.columns = storage.subarray(2 * stride);
  }

  /** The sum of the columns of matrix `j` whose bits are set in `code`. */
  word(code: number, j: number): number {
    const last = this.last;
    let word = last[2 * j];
    for (let change = code ^ last[2 * j + 1]; change !== 0; change &= change - 1) {
      word ^= this.columns[(31 - Math.clz32(change & -change)) * this.stride + j];
    }
    last[2 * j] = word;
    last[2 * j + 1] = code;
    return word;
  }
}

/** The generator matrices of a base-2 net of up to 53 rows and 32 columns, packed into words. */
export class BitMatrices implements GeneratorMatrices {
  readonly shiftKind: ShiftKind;
  private readonly high: Plane;
  /** The rows after the first 31, if there are any. */
  private readonly low: Plane | undefined;
  /** The value of the last digit. */
  private readonly unit: number;
  private walkStart: Int32Array | undefined;

  /** All zero. Whoever makes the net sets the columns before it is read. */
  constructor(readonly shape: NetShape) {
    const { columns, digits, dimension } = shape;
    this.high = new Plane(columns, dimension);
    this.low = digits > WORD_BITS ? new Plane(columns, dimension) : undefined;
    this.unit = 1 / powerOfTwo(digits);
    this.shiftKind = {
      width: 2,
      draw(stream, values, at) {
        const fraction = drawBits(stream, digits) / powerOfTwo(digits);
        values[at] = highWord(fraction);
        values[at + 1] = lowWord(fraction);
      },
    };
  }

  /** Sets a column from an integer of `bits` bits, the highest of which is row 0. Rows that the net lacks are dropped. */
  setColumn(j: number, column: number, integer: number, bits: number): void {
    const { rows, dimension } = this.shape;
    const fraction = Math.floor((integer / powerOfTwo(bits)) * powerOfTwo(rows)) / powerOfTwo(rows);
    this.high.columns[column * dimension + j] = highWord(fraction);
    if (this.low) this.low.columns[column * dimension + j] = lowWord(fraction);
  }

  /** The first 31 rows of the sum of the columns of matrix `j` whose bits are set in `code`. */
  word(code: number, j: number): number {
    return this.high.word(code, j);
  }

  coordinate(i: number, j: number, gray: boolean, shift: Float64Array | undefined): number {
    const code = gray ? i ^ (i >>> 1) : i | 0;
    const offset = shift ? this.unit / 2 : 0;
    const head = (this.high.word(code, j) ^ (shift ? shift[2 * j] : 0)) * WORD_SCALE;
    if (this.low === undefined) return head + offset;
    return withTail(head, (this.low.word(code, j) ^ (shift ? shift[2 * j + 1] : 0)) * WORD_SCALE, offset);
  }

  /** A block of points in Gray order. */
  fillBlock(out: Float64Array, block: Block, shift: Float64Array | undefined): void {
    const offset = shift ? this.unit / 2 : 0;
    this.walk(this.high, block, shift, this.low ? 0 : offset * powerOfTwo(32), out);
    if (!this.low) return;
    const { from, count, dims } = block;
    const run = Math.min(count, Math.ceil(SCRATCH_LENGTH / dims));
    const tails = new Float64Array(run * dims);
    for (let done = 0; done < count; done += run) {
      const part = { ...block, from: from + done, count: Math.min(run, count - done) };
      this.walk(this.low, part, shift, 0, tails);
      for (let t = 0, at = done * dims; t < part.count * dims; t++, at++) out[at] = withTail(out[at], tails[t], offset);
    }
  }

  entry(j: number, row: number, column: number): number {
    return bitOf(this.integer(j, column), this.shape.digits - 1 - row);
  }

  formatColumn(j: number, column: number): string {
    return String(this.integer(j, column));
  }

  scrambledLeft(stream: RandomStream, pattern: ScramblePattern, variant?: ScrambleVariant): BitMatrices {
    if (variant) {
      const message = 'In base 2 every diagonal entry is 1, so the Diag and FaurePermut scrambles do not apply';
      throw failure('BITWALK_UNSUPPORTED', message);
    }
    const { digits, dimension } = this.shape;
    const result = new BitMatrices(this.shape);
    // Each subdiagonal is stored like a column, with each entry in the place of its row.
    const diagonals = new BitMatrices({ ...this.shape, columns: Math.max(digits - 1, 0), rows: digits });
    const ones = powerOfTwo(digits) - 1;
    for (let j = 0; j < dimension; j++) {
      const chosen = pattern === 'iBinomial' ? drawBits(stream, digits) : ones;
      for (let d = 1; d < digits; d++) {
        const diagonal = pattern === 'free' ? drawBits(stream, digits - d) : ones * bitOf(chosen, d);
        diagonals.setColumn(j, d - 1, diagonal, digits);
      }
    }
    const nearDiagonals = diagonals.high.columns.subarray(0, (WORD_BITS - 1) * dimension);
    netKernels().scrambleLeft(this.high.columns, dimension, nearDiagonals, result.high.columns);
    if (this.low) this.scrambleLowRows(this.low.columns, diagonals.low!.columns, result.low!.columns);
    return result;
  }

  scrambledRight(stream: RandomStream): BitMatrices {
    const { columns, dimension } = this.shape;
    const result = new BitMatrices(this.shape);
    for (let column = 0; column < columns; column++) {
      const drawn = drawBits(stream, column + 1);
      let code = 1 << column;
      for (let row = 0; row < column; row++) code |= bitOf(drawn, column - row) << row;
      for (let j = 0; j < dimension; j++) {
        result.high.columns[column * dimension + j] = this.high.word(code, j);
        if (this.low) result.low!.columns[column * dimension + j] = this.low.word(code, j);
      }
    }
    return result;
  }

  /** A column as an integer of w bits. */
  private integer(j: number, column: number): number {
    const at = column * this.shape.dimension + j;
    return ((this.high.columns[at] + (this.low?.columns[at] ?? 0) * WORD_SCALE) * WORD_SCALE) / this.unit;
  }

  private walk(plane: Plane, block: Block, shift: Float64Array | undefined, offset: number, out: Float64Array): void {
    const { from, count, fromDim, dims } = block;
    if (this.walkStart?.length !== dims) this.walkStart = new Int32Array(dims);
    const point = this.walkStart;
    const code = from ^ (from >>> 1);
    const half = plane === this.high ? 0 : 1;
    for (let j = fromDim; j < fromDim + dims; j++) {
      point[j - fromDim] = plane.word(code, j) ^ (shift ? shift[2 * j + half] : 0);
    }
    netKernels().walk(plane.columns, this.shape.dimension, fromDim, point, from, count, offset, out);
  }

  /** The rows after the first 31 of a left scramble. Digits move down into them from both words. */
  private scrambleLowRows(columns: Int32Array, diagonals: Int32Array, out: Int32Array): void {
    const { digits, dimension } = this.shape;
    for (let at = 0; at < columns.length; at++) {
      let high = this.high.columns[at];
      let low = columns[at];
      out[at] = low;
      for (let d = 1; d < digits; d++) {
        low = (low >>> 1) | ((high & 1) << (WORD_BITS - 1));
        high >>>= 1;
        out[at] ^= low & diagonals[(d - 1) * dimension + (at % dimension)];
      }
    }
  }
}

/** Joins the two words of a coordinate. With 53 rows, adding the offset could round up to 1. */
function withTail(head: number, tail: number, offset: number): number {
  return below1(head + tail * WORD_SCALE + offset);
}
