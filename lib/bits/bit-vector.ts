import { kernels } from '../kernels/active.js';
import { AND, COPY, NOT, type Op, OR, XOR } from '../kernels/kernels.js';
import { newSparseCells } from '../memory/cells.js';
import * as twin from '../kernels/typescript/words.js';
import { cellsFor, clearTail, MAX_SIDE, type MatrixView, viewOf } from '../kernels/view.js';
import { lowestBit, sameCells } from '../support/cells.js';
import {
  checkArrayLike,
  checkIndex,
  checkInteger,
  type NoOptions,
  outOfRange,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { formatCount, INSPECT } from '../support/text.js';
import { readBigInt, toBigInt } from './bigints.js';
import { printVector } from './printing.js';
import { checkBit, checkSide } from './shape.js';
import {
  checkJsonType,
  checkWordCount,
  jsonFields,
  readBits,
  readRow,
  toWords,
  wordsFor,
  wordsFromBase64,
} from './words.js';

/** A {@link BitVector} as JSON. */
export interface BitVectorJson {
  /** The class. */
  type: 'BitVector';
  /** The version of this form. */
  version: 1;
  /** The number of bits. */
  length: number;
  /** The little-endian bytes of `toWords()`, in base64. */
  words: string;
}

// Below these lengths in cells, a loop here ends before a native call has begun.
const LEAST_NATIVE_BITWISE = 128;
const LEAST_NATIVE_COUNT = 64;
const PREVIEW_POSITIONS = 12;

function bitwise(op: Op, out: Int32Array, a: Int32Array, b: Int32Array, length: number): void {
  if (length < LEAST_NATIVE_BITWISE) twin.bitwise(op, out, a, b, length);
  else kernels().bitwise(op, out, a, b, length);
}

function countOf(op: Op, a: Int32Array, b: Int32Array, length: number): number {
  return length < LEAST_NATIVE_COUNT ? twin.count(op, a, b, length) : kernels().count(op, a, b, length);
}

function cellsOfLength(bits: number): Int32Array {
  return bits <= 2048 ? new Int32Array(cellsFor(bits)) : newSparseCells(cellsFor(bits), 'The vector');
}

function checkVector(that: BitVector): BitVector {
  if (that instanceof BitVector) return that;
  throw wrongType('The operand', 'a BitVector', that);
}

/**
 * A vector of bits, read as an integer in which bit i has weight 2^i. Operands of different lengths are extended with
 * zeros. The `self` forms change and return the receiver; the others return a new vector.
 */
export class BitVector {
  // Declared only: a field that began as undefined would lose its type in the optimizer.
  declare private bits: number;
  /** @internal */
  declare cells: Int32Array;

  /** A vector of `length` zeros. */
  constructor(length: number);
  /** Bits from 32-bit words, lowest word first. There must be ⌈length / 32⌉ words; `length` defaults to all of them. */
  constructor(words: ArrayLike<number>, length?: number);
  /** A copy. */
  constructor(that: BitVector);
  constructor(source: number | ArrayLike<number> | BitVector, length?: number) {
    if (length !== undefined) checkArrayLike('words', source);
    if (typeof source !== 'object') {
      this.bits = checkSide('length', source);
      this.cells = cellsOfLength(source);
    } else if (source instanceof BitVector) {
      this.bits = source.bits;
      this.cells = cellsOfLength(source.bits);
      this.cells.set(source.cells);
    } else {
      checkArrayLike('words', source);
      this.bits = checkSide('length', length === undefined ? 32 * source.length : length);
      checkWordCount('words', source, wordsFor(this.bits));
      this.cells = cellsOfLength(this.bits);
      readRow(this.cells, 0, this.bits, source, 0);
    }
  }

  /** A vector from 0s and 1s, or from booleans. The first is bit 0. */
  static fromBits(bits: ArrayLike<number | boolean>, options?: NoOptions): BitVector {
    refuseOptions(options);
    checkArrayLike('bits', bits);
    const vector = new BitVector(bits.length);
    readBits(vector.cells, 0, bits, 'Each of bits');
    return vector;
  }

  /** The vector of `size` bits whose integer is `value`, which must be at least 0 and below 2^size. */
  static fromBigInt(value: bigint, size: number, options?: NoOptions): BitVector {
    refuseOptions(options);
    if (typeof value !== 'bigint') throw wrongType('value', 'a bigint', value);
    if (value >> BigInt(checkSide('size', size)) !== 0n) throw outOfRange('value', `from 0 to 2^${size} - 1`, value);
    const vector = new BitVector(size);
    readBigInt(vector.cells, value);
    return vector;
  }

  /** The vector that {@link BitVector.toJSON} described. */
  static fromJSON(json: BitVectorJson): BitVector {
    checkJsonType(json, 'BitVector');
    const length = checkSide('json.length', json.length);
    return new BitVector(wordsFromBase64(json.words, wordsFor(length)), length);
  }

  /** A copy. */
  clone(options?: NoOptions): BitVector {
    refuseOptions(options);
    return new BitVector(this);
  }

  /** Whether both have the same length and the same bits. */
  equals(that: BitVector, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.bits === checkVector(that).bits && sameCells(this.cells, that.cells);
  }

  /** The number of bits. */
  size(options?: NoOptions): number {
    refuseOptions(options);
    return this.bits;
  }

  /** Changes the length, keeping the low bits. New bits equal `filling`. */
  enlarge(size: number, filling = false, options?: NoOptions): void {
    refuseOptions(options);
    size = checkSide('size', size);
    const fill = checkBit('filling', filling) && size > this.bits;
    const cells = cellsOfLength(size);
    cells.set(this.cells.subarray(0, cells.length));
    if (fill) {
      cells[this.bits >>> 5] |= -1 << this.bits;
      cells.fill(-1, (this.bits >>> 5) + 1);
    }
    clearTail(cells, 0, size);
    this.cells = cells;
    this.bits = size;
  }

  /** The bit at a position. */
  getBool(position: number, options?: NoOptions): boolean {
    refuseOptions(options);
    checkIndex('position', position, this.bits);
    return ((this.cells[position >>> 5] >>> position) & 1) !== 0;
  }

  /** Sets the bit at a position. */
  setBool(position: number, value: boolean, options?: NoOptions): void {
    refuseOptions(options);
    checkIndex('position', position, this.bits);
    if (checkBit('value', value)) this.cells[position >>> 5] |= 1 << position;
    else this.cells[position >>> 5] &= ~(1 << position);
  }

  /** Bits 32·position to 32·position + 31, as a signed integer. */
  getInt(position: number, options?: NoOptions): number {
    refuseOptions(options);
    return this.cells[checkIndex('position', position, wordsFor(this.bits))];
  }

  /** Every bit flipped. */
  not(options?: NoOptions): BitVector {
    refuseOptions(options);
    return this.flipInto(new BitVector(this.bits));
  }

  /** Flips every bit. */
  selfNot(options?: NoOptions): this {
    refuseOptions(options);
    return this.flipInto(this);
  }

  /** The bits that both have. */
  and(that: BitVector, options?: NoOptions): BitVector {
    refuseOptions(options);
    return this.combine(AND, that);
  }

  /** Keeps the bits that both have, growing to the longer length. */
  selfAnd(that: BitVector, options?: NoOptions): this {
    refuseOptions(options);
    return this.selfCombine(AND, that);
  }

  /** The bits that either has. */
  or(that: BitVector, options?: NoOptions): BitVector {
    refuseOptions(options);
    return this.combine(OR, that);
  }

  /** Adds the bits of `that`, growing to the longer length. */
  selfOr(that: BitVector, options?: NoOptions): this {
    refuseOptions(options);
    return this.selfCombine(OR, that);
  }

  /** The bits that just one of them has. */
  xor(that: BitVector, options?: NoOptions): BitVector {
    refuseOptions(options);
    return this.combine(XOR, that);
  }

  /** Flips the bits that `that` has, growing to the longer length. */
  selfXor(that: BitVector, options?: NoOptions): this {
    refuseOptions(options);
    return this.selfCombine(XOR, that);
  }

  /** Shifted toward bit 0 by `places`, or away from it if that is negative. The length stays, and zeros come in. */
  shift(places: number, options?: NoOptions): BitVector {
    refuseOptions(options);
    return this.clone().selfShift(places);
  }

  /** Shifts as {@link BitVector.shift} does. */
  selfShift(places: number, options?: NoOptions): this {
    refuseOptions(options);
    checkInteger('places', places, -Number.MAX_VALUE, Number.MAX_VALUE);
    const { cells } = this;
    const distance = Math.min(Math.abs(places), MAX_SIDE);
    const whole = Math.min(distance >>> 5, cells.length);
    const bits = distance & 31;
    const last = cells.length - 1;
    // Two shifts stand for one of 32 - bits, which JavaScript would take modulo 32.
    if (places >= 0) {
      cells.copyWithin(0, whole).fill(0, cells.length - whole);
      for (let i = 0; i <= last; i++) cells[i] = (cells[i] >>> bits) | (i < last ? (cells[i + 1] << 1) << ~bits : 0);
    } else {
      cells.copyWithin(whole, 0).fill(0, 0, whole);
      for (let i = last; i >= 0; i--) cells[i] = (cells[i] << bits) | (i > 0 ? (cells[i - 1] >>> 1) >>> ~bits : 0);
      clearTail(cells, 0, this.bits);
    }
    return this;
  }

  /** Whether the two have an odd number of ones in common: their scalar product modulo 2. */
  scalarProduct(that: BitVector, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.andCount(that) % 2 === 1;
  }

  /** The number of ones. */
  count(options?: NoOptions): number {
    refuseOptions(options);
    return countOf(COPY, this.cells, this.cells, this.cells.length);
  }

  /** The ones of `and`, without making it. */
  andCount(that: BitVector, options?: NoOptions): number {
    refuseOptions(options);
    return this.countCombined(AND, that);
  }

  /** The ones of `or`, without making it. */
  orCount(that: BitVector, options?: NoOptions): number {
    refuseOptions(options);
    return this.countCombined(OR, that);
  }

  /** The ones of `xor`, without making it: the Hamming distance. */
  xorCount(that: BitVector, options?: NoOptions): number {
    refuseOptions(options);
    return this.countCombined(XOR, that);
  }

  /** The positions of the ones, in ascending order. */
  *[Symbol.iterator](): IterableIterator<number> {
    for (let i = 0; i < this.cells.length; i++) {
      for (let left = this.cells[i]; left !== 0; left &= left - 1) yield 32 * i + lowestBit(left);
    }
  }

  /** A copy of the bits as ⌈length / 32⌉ words, lowest first. */
  toWords(options?: NoOptions): Uint32Array {
    refuseOptions(options);
    return toWords(this.asRow());
  }

  /** The integer in which bit i has weight 2^i. */
  toBigInt(options?: NoOptions): bigint {
    refuseOptions(options);
    return toBigInt(this.cells);
  }

  /** A plain object for `JSON.stringify`. */
  toJSON(): BitVectorJson {
    return { type: 'BitVector', length: this.bits, ...jsonFields(this.asRow()) };
  }

  /** The bits, highest first, in groups of eight. */
  toString(options?: NoOptions): string {
    refuseOptions(options);
    return printVector(this.asRow());
  }

  /** @internal */
  [INSPECT](): string {
    const positions: (number | string)[] = [];
    for (const position of this) {
      if (positions.push(positions.length < PREVIEW_POSITIONS ? position : '…') > PREVIEW_POSITIONS) break;
    }
    return `BitVector(${formatCount(this.bits)} bits, ${formatCount(this.count())} set) { ${positions.join(', ')} }`;
  }

  /** @internal */
  asRow(): MatrixView {
    return viewOf(this.cells, 1, this.bits);
  }

  private flipInto<Out extends BitVector>(out: Out): Out {
    bitwise(NOT, out.cells, this.cells, this.cells, this.cells.length);
    clearTail(out.cells, 0, this.bits);
    return out;
  }

  private combine(op: Op, that: BitVector): BitVector {
    return this.combineInto(op, new BitVector(Math.max(this.bits, checkVector(that).bits)), that);
  }

  private selfCombine(op: typeof AND | typeof OR | typeof XOR, that: BitVector): this {
    if (checkVector(that).bits === this.bits && this.bits < 32 * LEAST_NATIVE_BITWISE) {
      twin.bitwiseInPlace(op, this.cells, that.cells);
      return this;
    }
    if (that.bits > this.bits) this.enlarge(that.bits);
    return this.combineInto(op, this, that);
  }

  private combineInto<Out extends BitVector>(op: Op, out: Out, that: BitVector): Out {
    const common = Math.min(this.cells.length, that.cells.length);
    bitwise(op, out.cells, this.cells, that.cells, common);
    if (common === out.cells.length) return out;
    const longer = this.bits > that.bits ? this : that;
    if (op === AND) out.cells.fill(0, common);
    else if (longer !== out) out.cells.set(longer.cells.subarray(common), common);
    return out;
  }

  private countCombined(op: Op, that: BitVector): number {
    const common = Math.min(this.cells.length, checkVector(that).cells.length);
    const count = countOf(op, this.cells, that.cells, common);
    if (op === AND || this.cells.length === that.cells.length) return count;
    const rest = (this.bits > that.bits ? this : that).cells.subarray(common);
    return count + countOf(COPY, rest, rest, rest.length);
  }
}
