import { type JobOptions, runJob } from '../jobs/job.js';
import { kernels } from '../kernels/active.js';
import { AND, BOOLEAN, GF2, NOT, type Op, OR, type Ring, XOR } from '../kernels/kernels.js';
import { prepareToFill } from '../memory/cells.js';
import { matrixBytes, newMatrix, newSparseMatrix } from '../memory/matrices.js';
import { clearTails, flipBit, getBit, type MatrixView, rowCells, rowRange, viewOf } from '../kernels/view.js';
import { sameCells } from '../support/cells.js';
import {
  checkBetween,
  checkBigCount,
  checkIndex,
  checkInteger,
  checkOptions,
  type NoOptions,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { checkMemory } from '../support/memory.js';
import { formatCount, INSPECT } from '../support/text.js';
import { BitVector } from './bit-vector.js';
import { matrixJob, type MatrixTask } from './jobs.js';
import { fromFlatWords, fromRowsOfBits, fromRowsOfWords, fromVectors } from './matrix-input.js';
import { multiplyNaive, powerNaive } from './naive.js';
import { power, repeatedSquare } from './power.js';
import { copyOf, countOnes, withDiagonal } from './whole.js';
import { previewRows, printBits, printHex, printWords } from './printing.js';
import { multiplyInto } from './product.js';
import { fillRandom } from './random-bits.js';
import { copyColumn, readIndices, selectColumns, selectRows } from './selection.js';
import {
  checkBit,
  checkFactors,
  checkShape,
  checkSide,
  checkSquare,
  IncompatibleDimensionException,
  shapeOf,
} from './shape.js';
import { checkJsonType, jsonFields, toWords, wordsFor, wordsFromBase64 } from './words.js';

/** A matrix as JSON. */
export interface MatrixJson {
  /** The class. */
  type: 'BitMatrix' | 'BooleanMatrix';
  /** The version of this form. */
  version: 1;
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  columns: number;
  /** The little-endian bytes of `toWords()`, in base64. */
  words: string;
}

/** Options of a random matrix. */
export interface RandomMatrixOptions {
  /** The probability of a one. The default is 0.5. */
  density?: number | undefined;
  /** Any safe integer; the same seed gives the same matrix. The default is a random one. */
  seed?: number | undefined;
}

/** Options of an operation that can reuse a matrix. */
export interface OutOptions<Matrix> {
  /** A matrix of the result's shape to write to and return. It may be an operand. */
  out?: Matrix | undefined;
}

/** `BitMatrix`, `BooleanMatrix` or a subclass. */
export type MatrixClass<Matrix> = new (rows: number, columns: number) => Matrix;

/** The naive power makes a product for each unit of the exponent, so a huge one would never end. */
const MOST_NAIVE_PRODUCTS = 1_000_000;
const NO_CELLS = viewOf(new Int32Array(0), 0, 0);

/**
 * What `BitMatrix` and `BooleanMatrix` share: everything but the meaning of addition in a product. An operand must be
 * of the receiver's own class. Results are new matrices, unless `out` is given.
 */
export abstract class PackedMatrix<Kind extends MatrixJson['type'] = MatrixJson['type']> {
  /** Thrown when shapes do not suit an operation. */
  static readonly IncompatibleDimensionException = IncompatibleDimensionException;

  /** @internal The bits, to read. */
  view: MatrixView;
  /** Background jobs that still read `view`. While there are any, a write goes to a copy. */
  #borrowers = 0;

  /** A matrix of zeros. */
  constructor(rows: number, columns: number);
  /** A matrix with copies of these rows, which must have one length. */
  constructor(rows: ArrayLike<BitVector>);
  /** A matrix whose row i has the 32-bit words `data[i]`; word 0 holds columns 0 to 31. */
  constructor(data: ArrayLike<ArrayLike<number>>, rows: number, columns: number);
  /** A copy. */
  constructor(that: PackedMatrix<Kind>);
  constructor(source: number | ArrayLike<unknown> | PackedMatrix<Kind>, second?: number, third?: number) {
    if (typeof source !== 'object') {
      if (third !== undefined) throw wrongType('data', 'rows of words, when three arguments are given', source);
      const rows = checkSide('rows', source);
      const columns = checkSide('columns', second);
      this.view = rows + columns === 0 ? NO_CELLS : newSparseMatrix(rows, columns);
    } else if (source instanceof PackedMatrix) {
      if (second !== undefined) throw wrongType('data', 'rows of words, when a shape is given', source);
      this.view = copyOf(this.operand(source));
    } else if (second === undefined && third === undefined) {
      this.view = fromVectors(source as ArrayLike<BitVector>);
    } else {
      const data = source as ArrayLike<ArrayLike<number>>;
      this.view = fromRowsOfWords(data, checkSide('rows', second), checkSide('columns', third));
    }
  }

  /** @internal Takes over a whole matrix's cells. */
  static fromView<Matrix extends PackedMatrix>(this: MatrixClass<Matrix>, view: MatrixView): Matrix {
    return wrap(this, view);
  }

  /** The n × n identity. */
  static identity<Matrix extends PackedMatrix>(this: MatrixClass<Matrix>, n: number, options?: NoOptions): Matrix {
    refuseOptions(options);
    n = checkSide('n', n);
    return wrap(this, withDiagonal(newSparseMatrix(n, n)));
  }

  /** A matrix of independent random bits. They are not fit for cryptography. */
  static random<Matrix extends PackedMatrix>(
    this: MatrixClass<Matrix>,
    rows: number,
    columns: number,
    options?: RandomMatrixOptions,
  ): Matrix {
    const { density = 0.5, seed = Math.floor(Math.random() * 2 ** 53) } = checkOptions(options, ['density', 'seed']);
    checkBetween('density', density, 0, 1);
    checkInteger('seed', seed, Number.MIN_SAFE_INTEGER);
    const matrix = new this(checkSide('rows', rows), columns);
    prepareToFill(matrix.view.cells);
    fillRandom(matrix.view, density, seed);
    return matrix;
  }

  /** A matrix from rows of 0 and 1, or of booleans. */
  static fromRows<Matrix extends PackedMatrix>(
    this: MatrixClass<Matrix>,
    rows: ArrayLike<ArrayLike<number | boolean>>,
    options?: NoOptions,
  ): Matrix {
    refuseOptions(options);
    return wrap(this, fromRowsOfBits(rows));
  }

  /** A matrix from a copy of words laid out as {@link PackedMatrix.toWords} gives them. */
  static fromWords<Matrix extends PackedMatrix>(
    this: MatrixClass<Matrix>,
    rows: number,
    columns: number,
    words: ArrayLike<number>,
    options?: NoOptions,
  ): Matrix {
    refuseOptions(options);
    return wrap(this, fromFlatWords(checkSide('rows', rows), checkSide('columns', columns), words));
  }

  /** The matrix that {@link PackedMatrix.toJSON} described. */
  static fromJSON<Matrix extends PackedMatrix>(this: MatrixClass<Matrix>, json: MatrixJson): Matrix {
    checkJsonType(json, new this(0, 0).kind);
    const rows = checkSide('json.rows', json.rows);
    const columns = checkSide('json.columns', json.columns);
    return wrap(this, fromFlatWords(rows, columns, wordsFromBase64(json.words, rows * wordsFor(columns))));
  }

  /** The class that decides the algebra, also in a subclass. */
  abstract get kind(): Kind;

  /** The memory that the bits take. Each row is a whole number of 64-bit words. */
  get byteLength(): number {
    return this.view.cells.byteLength;
  }

  /** The number of rows. */
  numRows(options?: NoOptions): number {
    refuseOptions(options);
    return this.view.rows;
  }

  /** The number of columns. */
  numColumns(options?: NoOptions): number {
    refuseOptions(options);
    return this.view.columns;
  }

  /** One bit. */
  getBool(row: number, column: number, options?: NoOptions): boolean {
    refuseOptions(options);
    const { view } = this;
    return getBit(view, checkIndex('row', row, view.rows), checkIndex('column', column, view.columns)) === 1;
  }

  /** Sets one bit. */
  setBool(row: number, column: number, value: boolean, options?: NoOptions): void {
    refuseOptions(options);
    if (this.getBool(row, column) !== checkBit('value', value)) flipBit(this.#writable(), row, column);
  }

  /** A copy of row `i`, with column 0 as its bit 0. */
  row(i: number, options?: NoOptions): BitVector {
    refuseOptions(options);
    const cells = rowCells(this.view, checkIndex('i', i, this.view.rows));
    const row = new BitVector(this.view.columns);
    row.cells.set(cells);
    return row;
  }

  /** A copy of column `j`, with row 0 as its bit 0. */
  column(j: number, options?: NoOptions): BitVector {
    refuseOptions(options);
    checkIndex('j', j, this.view.columns);
    const column = new BitVector(this.view.rows);
    copyColumn(this.view, j, column.cells);
    return column;
  }

  /** A matrix of these rows, in this order. They may repeat. */
  selectRows(indices: ArrayLike<number>, options?: NoOptions): this {
    refuseOptions(options);
    return this.like(selectRows(this.view, readIndices(indices, this.view.rows)));
  }

  /** A matrix of these columns, in this order. They may repeat. */
  selectColumns(indices: ArrayLike<number>, options?: NoOptions): this {
    refuseOptions(options);
    return this.like(selectColumns(this.view, readIndices(indices, this.view.columns)));
  }

  /** The number of ones. */
  count(options?: NoOptions): number {
    refuseOptions(options);
    return countOnes(this.view);
  }

  /** A copy. */
  clone(options?: NoOptions): this {
    refuseOptions(options);
    return this.like(copyOf(this.view));
  }

  /** Takes the bits of a matrix of the same shape, and returns the receiver. */
  copyFrom(that: PackedMatrix<Kind>, options?: NoOptions): this {
    refuseOptions(options);
    const { cells } = this.#sameShape(that);
    const own = this.#writable().cells;
    prepareToFill(own);
    own.set(cells);
    return this;
  }

  /** Whether both have the same shape and the same bits. */
  equals(that: PackedMatrix<Kind>, options?: NoOptions): boolean {
    refuseOptions(options);
    const { rows, columns, cells } = this.operand(that);
    return rows === this.view.rows && columns === this.view.columns && sameCells(cells, this.view.cells);
  }

  /** Every bit flipped. */
  not(options?: NoOptions): this {
    refuseOptions(options);
    const flipped = this.#bitwise(NOT, this);
    clearTails(flipped.view);
    return flipped;
  }

  /** The bits that both have. */
  and(that: PackedMatrix<Kind>, options?: NoOptions): this {
    refuseOptions(options);
    return this.#bitwise(AND, that);
  }

  /** The bits that either has. */
  or(that: PackedMatrix<Kind>, options?: NoOptions): this {
    refuseOptions(options);
    return this.#bitwise(OR, that);
  }

  /** The bits that just one of them has. */
  xor(that: PackedMatrix<Kind>, options?: NoOptions): this {
    refuseOptions(options);
    return this.#bitwise(XOR, that);
  }

  /** The transpose. `m.transpose({ out: m })` transposes a square matrix in place. */
  transpose(options?: OutOptions<this>): this {
    const { view } = this;
    const out = this.#destination(options, view.columns, view.rows, view);
    kernels().transpose(out, view);
    return this.#deliver(options, out);
  }

  /** The matrix product, in the algebra of this class. */
  multiply(that: PackedMatrix<Kind>, options?: OutOptions<this>): this;
  /** The product with a column vector, which is cut or extended with zeros to fit. */
  multiply(vector: BitVector): BitVector;
  /** The product with the 32 bits of an integer: rows 0 to 31 of the result, as a signed integer. */
  multiply(word: number): number;
  multiply(that: PackedMatrix<Kind> | BitVector | number, options?: OutOptions<this>): this | BitVector | number {
    if (options !== undefined && !(that instanceof PackedMatrix)) checkOptions<object>(options, []);
    if (typeof that === 'number') {
      return this.#timesVector(rowRange(this.view, 0, 32), new BitVector([that])).cells[0] ?? 0;
    }
    if (that instanceof BitVector) return this.#timesVector(this.view, that);
    const a = this.view;
    const b = this.factor(that);
    const out = this.#destination(options, a.rows, b.columns, b);
    multiplyInto(this.#ring, out, a, b);
    return this.#deliver(options, out);
  }

  /** The product, made in the background from the operands as they are now. */
  async multiplyAsync(that: PackedMatrix<Kind>, options?: JobOptions): Promise<this> {
    const b = this.factor(that);
    return this.inBackground({ kind: 'multiply', ring: this.#ring, a: this.view, b }, options, that);
  }

  /** The product by its definition, one bit at a time: a slow reference. */
  multiplyNaive(that: PackedMatrix<Kind>, options?: NoOptions): this {
    refuseOptions(options);
    return this.like(multiplyNaive(this.#ring, this.view, this.factor(that)));
  }

  /** A power of a square matrix, by binary exponentiation. It stops early at a fixed point. */
  power(p: number | bigint, options?: NoOptions): this {
    refuseOptions(options);
    return this.like(power(this.#ring, checkSquare('power', this.view), checkBigCount('p', p)));
  }

  /** A power, made in the background from the matrix as it is now. */
  async powerAsync(p: number | bigint, options?: JobOptions): Promise<this> {
    const a = checkSquare('power', this.view);
    return this.inBackground({ kind: 'power', ring: this.#ring, a, exponent: checkBigCount('p', p) }, options);
  }

  /** The power 2^e, by e squarings. */
  power2e(e: number, options?: NoOptions): this {
    refuseOptions(options);
    return this.like(repeatedSquare(this.#ring, checkSquare('power2e', this.view), checkInteger('e', e)));
  }

  /** A power by `p` naive products, at most a million: a slow reference. */
  powerNaive(p: number | bigint, options?: NoOptions): this {
    refuseOptions(options);
    const a = checkSquare('powerNaive', this.view);
    const exponent = checkInteger('p', Number(checkBigCount('p', p)), 0, MOST_NAIVE_PRODUCTS);
    return this.like(powerNaive(this.#ring, a, exponent));
  }

  /** A copy of the bits. Each row is ⌈columns / 32⌉ words, and column 0 is the lowest bit of the first. */
  toWords(options?: NoOptions): Uint32Array {
    refuseOptions(options);
    return toWords(this.view);
  }

  /** A plain object for `JSON.stringify`. */
  toJSON(): MatrixJson {
    return { type: this.kind, rows: this.view.rows, columns: this.view.columns, ...jsonFields(this.view) };
  }

  /** The bits in braces, a row a line, column 0 first. */
  toString(options?: NoOptions): string {
    refuseOptions(options);
    return printBits(this.view);
  }

  /** A row a line, each digit for four bits of {@link PackedMatrix.toString}, with zeros to fill the last. */
  toHex(options?: NoOptions): string {
    refuseOptions(options);
    return printHex(this.view);
  }

  /** The signed 32-bit words of each row, written as a Java array. */
  printData(options?: NoOptions): string {
    refuseOptions(options);
    return printWords(this.view);
  }

  /** @internal */
  [INSPECT](): string {
    return `${this.kind}(${shapeOf(this.view)}, ${formatCount(this.count())} set)${previewRows(this.view)}`;
  }

  /** @internal Runs `read`, during which the view that it is given does not change. */
  async lend<Result>(read: (view: MatrixView) => Promise<Result>): Promise<Result> {
    const { view } = this;
    this.#borrowers++;
    try {
      return await read(view);
    } finally {
      if (this.view === view) this.#borrowers--;
    }
  }

  /** @internal A matrix of the receiver's class that takes over `view`. */
  protected like(view: MatrixView): this {
    return wrap(this.constructor as MatrixClass<this>, view);
  }

  /** @internal */
  protected operand(that: PackedMatrix<Kind>, name = 'The operand'): MatrixView {
    if (that instanceof PackedMatrix && that.kind === this.kind) return that.view;
    const convert = this.#ring === GF2 ? 'toGf2' : 'toBoolean';
    throw wrongType(name, `a ${this.kind}${that instanceof PackedMatrix ? ` (convert it with ${convert})` : ''}`, that);
  }

  /** @internal */
  protected factor(that: PackedMatrix<Kind>): MatrixView {
    checkFactors(this.view, this.operand(that));
    return that.view;
  }

  /** @internal */
  protected async inBackground(task: MatrixTask, options?: JobOptions, that: PackedMatrix = this): Promise<this> {
    const [a, b] = [this.view, that.view];
    const copies = a.cells.byteLength + (a === b ? 0 : b.cells.byteLength);
    checkMemory(copies + matrixBytes(a.rows, b.columns), 'The background job, with its copy of the operands,');
    return this.like(await this.lend(() => that.lend(() => runJob(matrixJob, task, options))));
  }

  get #ring(): Ring {
    return this.kind === 'BitMatrix' ? GF2 : BOOLEAN;
  }

  #writable(): MatrixView {
    if (this.#borrowers > 0) {
      this.view = copyOf(this.view);
      this.#borrowers = 0;
    }
    return this.view;
  }

  #sameShape(that: PackedMatrix<Kind>): MatrixView {
    checkShape('The operand', this.operand(that), this.view.rows, this.view.columns);
    return that.view;
  }

  #bitwise(op: Op, that: PackedMatrix<Kind>): this {
    const { rows, columns, cells } = this.#sameShape(that);
    const out = newMatrix(rows, columns);
    kernels().bitwise(op, out.cells, this.view.cells, cells, cells.length);
    return this.like(out);
  }

  #timesVector(a: MatrixView, vector: BitVector): BitVector {
    if (vector.cells.length < a.stride) {
      vector = vector.clone();
      vector.enlarge(a.columns);
    }
    const product = new BitVector(a.rows);
    if (a.columns > 0) kernels().multiplyVector(this.#ring, product.cells, a, vector.cells);
    return product;
  }

  /** The cells to write a result to: those of `out`, unless they are still to be read. */
  #destination(options: OutOptions<this> | undefined, rows: number, columns: number, other: MatrixView): MatrixView {
    const { out } = checkOptions(options, ['out']);
    if (out === undefined) return newMatrix(rows, columns);
    checkShape('out', this.operand(out, 'out'), rows, columns);
    const inUse = out === this || out.view === other || out.#borrowers > 0;
    if (inUse) return newMatrix(rows, columns);
    prepareToFill(out.view.cells);
    return out.view;
  }

  #deliver(options: OutOptions<this> | undefined, result: MatrixView): this {
    const out = options?.out;
    if (out === undefined) return this.like(result);
    if (out.view !== result) out.#borrowers = 0;
    out.view = result;
    return out;
  }
}

function wrap<Matrix extends PackedMatrix>(Class: MatrixClass<Matrix>, view: MatrixView): Matrix {
  const matrix = new Class(0, 0);
  matrix.view = view;
  return matrix;
}
