import { checkStream, type RandomStream } from '../../random/random-stream.js';
import { checkInteger } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { integerPower } from '../arithmetic.js';
import { checkTextLength } from '../format.js';
import type { PointSetIterator } from '../iterator.js';
import { PointSet } from '../point-set.js';
import { Shift } from '../shift.js';
import { DigitMatrices } from './digit-matrices.js';
import type { GeneratorMatrices, NetShape, ScramblePattern, ScrambleVariant } from './generator-matrices.js';

export const EMPTY_SHAPE: NetShape = { base: 2, columns: 0, rows: 1, digits: 1, dimension: 0 };

/**
 * A digital net of b^k points in base b. The digits of coordinate j of point i are C_j · g + e_j modulo b, where C_j
 * is an r × k generator matrix, g holds the Gray digits of i, and e_j is the random digital shift, of w ≥ r digits.
 *
 * Each matrix scramble starts from the original matrices, so it replaces the previous one. It leaves the shift alone,
 * and needs a prime base. The `FaurePermut` forms draw from the `sb` best of Faure's multipliers, with `sb < b ≤ 67`.
 */
export class DigitalNet extends PointSet {
  /** @internal */
  override readonly isSequence: boolean;
  /** @internal */
  protected matrices: GeneratorMatrices;
  private originalMatrices: GeneratorMatrices;
  private readonly title: string;
  private matrixChanges = 0;

  /** An empty net. Points come from a subclass or from `readPointSet`. */
  constructor();
  /** @internal */
  constructor(matrices: GeneratorMatrices, title: string);
  constructor(matrices: GeneratorMatrices = new DigitMatrices(EMPTY_SHAPE), title = 'DigitalNet') {
    if (!matrices?.shape) {
      throw failure(
        'BITWALK_INVALID_TYPE',
        'An empty net takes no arguments; use SobolSequence, FaureSequence or readPointSet',
      );
    }
    const { base, columns, dimension } = matrices.shape;
    super(dimension === 0 ? 0 : integerPower(base, columns), dimension);
    this.matrices = this.originalMatrices = matrices;
    this.title = title;
    this.isSequence = base === 2;
    this.shiftState = new Shift(matrices.shiftKind);
    this.coordinatesIncludeShift = true;
  }

  /** Coordinate `j` of point `i`, with the points in Gray order. */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.matrices.coordinate(i, j, true, this.shiftState.first(j + 1));
  }

  /** Coordinate `j` of point `i`, with the points in natural order. */
  getCoordinateNoGray(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.matrices.coordinate(i, j, false, this.shiftState.first(j + 1));
  }

  /** An iterator over the points in natural order. */
  iteratorNoGray(): PointSetIterator {
    return new NaturalOrder(this).iterator();
  }

  /** Matoušek's scramble: multiplies each C_j on the left by its own random nonsingular lower triangular matrix. */
  leftMatrixScramble(stream: RandomStream): void {
    this.scrambleLeft(stream, 'free');
  }

  /** `leftMatrixScramble` with diagonal matrices. */
  leftMatrixScrambleDiag(stream: RandomStream): void {
    this.scrambleLeft(stream, 'free', { below: 'zero' });
  }

  /** `leftMatrixScramble` with Faure's multipliers on the diagonal. */
  leftMatrixScrambleFaurePermut(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'free', { below: 'any', multipliers: sb });
  }

  /** `leftMatrixScramble` with Faure's multipliers on the diagonal and zeros below it. */
  leftMatrixScrambleFaurePermutDiag(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'free', { below: 'zero', multipliers: sb });
  }

  /** `leftMatrixScramble` with Faure's multipliers on and below the diagonal. */
  leftMatrixScrambleFaurePermutAll(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'free', { below: 'asDiagonal', multipliers: sb });
  }

  /** Tezuka's i-binomial scramble: a left scramble whose matrices are constant along each diagonal. */
  iBinomialMatrixScramble(stream: RandomStream): void {
    this.scrambleLeft(stream, 'iBinomial');
  }

  /** `iBinomialMatrixScramble` with one of Faure's multipliers on the diagonal. */
  iBinomialMatrixScrambleFaurePermut(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'iBinomial', { below: 'any', multipliers: sb });
  }

  /** `iBinomialMatrixScramble` with one of Faure's multipliers on the diagonal and zeros below it. */
  iBinomialMatrixScrambleFaurePermutDiag(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'iBinomial', { below: 'zero', multipliers: sb });
  }

  /** `iBinomialMatrixScramble` with Faure's multipliers on and below the diagonal. */
  iBinomialMatrixScrambleFaurePermutAll(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'iBinomial', { below: 'asDiagonal', multipliers: sb });
  }

  /** Owen's striped scramble: a left scramble whose matrices are constant in each column, from the diagonal down. */
  stripedMatrixScramble(stream: RandomStream): void {
    this.scrambleLeft(stream, 'striped');
  }

  /** `stripedMatrixScramble` with Faure's multipliers. */
  stripedMatrixScrambleFaurePermutAll(stream: RandomStream, sb: number): void {
    this.scrambleLeft(stream, 'striped', { below: 'asDiagonal', multipliers: sb });
  }

  /** Multiplies every C_j on the right by one random nonsingular upper triangular matrix, which reorders the points. */
  rightMatrixScramble(stream: RandomStream): void {
    this.useMatrices(this.originalMatrices.scrambledRight(checkStream('stream', stream)));
  }

  /** Undoes the scramble and keeps the shift. */
  resetGeneratorMatrices(): void {
    this.useMatrices(this.originalMatrices);
  }

  /** Makes the current matrices the originals, so that the next scramble goes on top of this one. */
  eraseOriginalGeneratorMatrices(): void {
    this.originalMatrices = this.matrices;
  }

  /** Undoes the scramble and removes the shift. */
  override unrandomize(): void {
    this.resetGeneratorMatrices();
    this.clearRandomShift();
  }

  /** Prints the first `count` current matrices to the console, a row to a line. */
  printGeneratorMatrices(count: number): void {
    const { rows, columns } = this.matrices.shape;
    const formatRow = (j: number, row: number): string =>
      Array.from({ length: columns }, (_, column) => this.matrices.entry(j, row, column)).join(' ');
    console.log(this.formatMatrices(count, 'dim', rows, formatRow));
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    const { base, columns, rows, digits } = this.matrices.shape;
    const sizes = `Base: ${base}\nColumns: ${columns}\nRows: ${rows}\nOutput digits: ${digits}`;
    return `${this.title}\n${sizes}\n${super.toString()}`;
  }

  /** `toString()`, then the current matrices, a column to a line. */
  toStringDetailed(): string {
    return `${this.toString()}\n\n${this.formatColumns(this.dim, '// dim')}`;
  }

  /**
   * Runs a randomization of several steps, and puts the matrices back if one of them throws.
   * @internal
   */
  keepingMatricesOnFailure(randomize: () => void): void {
    const before = this.matrices;
    try {
      randomize();
    } catch (error) {
      this.useMatrices(before);
      throw error;
    }
  }

  /**
   * A number that changes whenever the points do.
   * @internal
   */
  get revision(): number {
    return this.matrixChanges + this.shiftState.changes;
  }

  /** @internal */
  protected formatColumns(count: number, label: string): string {
    const { matrices } = this;
    return this.formatMatrices(count, label, matrices.shape.columns, (j, column) => matrices.formatColumn(j, column));
  }

  private formatMatrices(count: number, label: string, lines: number, line: (j: number, at: number) => string): string {
    const { base, columns, rows } = this.matrices.shape;
    checkInteger('count', count, 0, this.dim);
    checkTextLength(count * (20 + (columns + 1) * rows * (String(base).length + 1)), 'take fewer dimensions');
    const formatMatrix = (j: number): string =>
      [`${label} = ${j + 1}`, ...Array.from({ length: lines }, (_, at) => line(j, at))].join('\n');
    return Array.from({ length: count }, (_, j) => formatMatrix(j)).join('\n\n');
  }

  private scrambleLeft(stream: RandomStream, pattern: ScramblePattern, variant?: ScrambleVariant): void {
    this.useMatrices(this.originalMatrices.scrambledLeft(checkStream('stream', stream), pattern, variant));
  }

  private useMatrices(matrices: GeneratorMatrices): void {
    this.matrices = matrices;
    this.matrixChanges++;
  }
}

/** A live view of a net with its points in natural order. */
export class NaturalOrder extends PointSet {
  constructor(private readonly net: DigitalNet) {
    super(net.getNumPoints(), net.getDimension());
  }

  getCoordinate(i: number, j: number): number {
    return this.net.getCoordinateNoGray(i, j);
  }
}
