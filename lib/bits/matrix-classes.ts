// The two public classes of matrix. Each converts to the other, so they share a file.
import type { JobOptions } from '../jobs/job.js';
import { kernels } from '../kernels/active.js';
import { type MatrixView, rowRange } from '../kernels/view.js';
import { newMatrix, newSparseMatrix } from '../memory/matrices.js';
import { type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import { BitVector } from './bit-vector.js';
import { withinHops } from './closure.js';
import { nullSpace, rank, rowEchelon, solve } from './linear-algebra.js';
import { PackedMatrix } from './packed-matrix.js';
import { checkHops, isReflexive, type ReachOptions, splitReachOptions } from './reach-options.js';
import { checkSquare, IncompatibleDimensionException, shapeOf } from './shape.js';
import { copyOf, withDiagonal } from './whole.js';

/** A matrix in reduced row echelon form. */
export interface RowEchelon {
  /** The reduced matrix, of the original's shape, with its zero rows last. */
  matrix: BitMatrix;
  /** The column of each nonzero row's first one, in ascending order. There are as many as the rank. */
  pivots: number[];
}

/** A matrix over GF(2): products add modulo 2. For AND and OR, use {@link BooleanMatrix}. */
export class BitMatrix extends PackedMatrix<'BitMatrix'> {
  /** The class that decides the algebra, also in a subclass. */
  get kind(): 'BitMatrix' {
    return 'BitMatrix';
  }

  /** A copy that multiplies with AND and OR. */
  toBoolean(options?: NoOptions): BooleanMatrix {
    refuseOptions(options);
    return BooleanMatrix.fromView(copyOf(this.view));
  }

  /** The number of independent rows. */
  rank(options?: NoOptions): number {
    refuseOptions(options);
    return rank(this.view);
  }

  /** The reduced row echelon form. */
  rowEchelon(options?: NoOptions): RowEchelon {
    refuseOptions(options);
    const { reduced, pivots } = rowEchelon(this.view);
    return { matrix: this.like(reduced), pivots };
  }

  /** An X with A·X = B, or null if there is none. Where there are many, the free unknowns are zero. */
  solve(b: BitMatrix, options?: NoOptions): BitMatrix | null;
  /** An x with A·x = b, or null if there is none. `b` has a bit for each row. */
  solve(b: BitVector, options?: NoOptions): BitVector | null;
  solve(b: BitMatrix | BitVector, options?: NoOptions): BitMatrix | BitVector | null {
    refuseOptions(options);
    if (!(b instanceof BitVector)) {
      const solution = this.#solve(this.operand(b));
      return solution ? this.like(solution) : null;
    }
    const column = newMatrix(b.size(), 1);
    kernels().transpose(column, b.asRow());
    const solution = this.#solve(column);
    if (!solution) return null;
    const x = new BitVector(solution.rows);
    kernels().transpose(x.asRow(), solution);
    return x;
  }

  /** The inverse of a square matrix. Throws `BITWALK_SINGULAR` if it has none. */
  inverse(options?: NoOptions): BitMatrix {
    refuseOptions(options);
    const { rows } = checkSquare('inverse', this.view);
    const { solution, rank } = solve(this.view, withDiagonal(newSparseMatrix(rows, rows)));
    if (solution) return this.like(solution);
    throw failure('BITWALK_SINGULAR', `The ${shapeOf(this.view)} matrix is singular: its rank is ${rank}`);
  }

  /** A matrix whose rows are a basis of the x with A·x = 0. */
  nullSpace(options?: NoOptions): BitMatrix {
    refuseOptions(options);
    return this.like(nullSpace(this.view));
  }

  #solve(b: MatrixView): MatrixView | undefined {
    if (b.rows === this.view.rows) return solve(this.view, b).solution;
    throw new IncompatibleDimensionException(
      `The right-hand side must have ${this.view.rows} rows, as the matrix does, but has ${b.rows}`,
    );
  }
}

/** Cell products in one call of the counting kernel. */
const COUNTING_STEP = 2 ** 29;

/**
 * A matrix whose products use AND and OR, so that entry (i, j) of the k-th power tells whether a walk of exactly k steps
 * leads from i to j. For sums modulo 2, use {@link BitMatrix}.
 */
export class BooleanMatrix extends PackedMatrix<'BooleanMatrix'> {
  /** The class that decides the algebra, also in a subclass. */
  get kind(): 'BooleanMatrix' {
    return 'BooleanMatrix';
  }

  /** A copy that multiplies modulo 2. */
  toGf2(options?: NoOptions): BitMatrix {
    refuseOptions(options);
    return BitMatrix.fromView(copyOf(this.view));
  }

  /** The pairs joined by a walk of one step or more. */
  closure(options?: ReachOptions): BooleanMatrix {
    return this.withinHops(checkSquare('closure', this.view).rows, options);
  }

  /** The closure, made in the background from the matrix as it is now. */
  async closureAsync(options?: ReachOptions & JobOptions): Promise<BooleanMatrix> {
    return this.withinHopsAsync(checkSquare('closure', this.view).rows, options);
  }

  /** The pairs joined by a walk of 1 to k steps. */
  withinHops(k: number | bigint, options?: ReachOptions): BooleanMatrix {
    return this.like(withinHops(checkSquare('withinHops', this.view), checkHops('k', k), isReflexive(options)));
  }

  /** The pairs within k steps, made in the background from the matrix as it is now. */
  async withinHopsAsync(k: number | bigint, options?: ReachOptions & JobOptions): Promise<BooleanMatrix> {
    const { reflexive, job } = splitReachOptions(options);
    const a = checkSquare('withinHops', this.view);
    return this.inBackground({ kind: 'withinHops', a, hops: checkHops('k', k), reflexive }, job);
  }

  /** The product over the integers, row by row: entry (i, j) counts the two-step paths from i to j. */
  countProduct(that: BooleanMatrix, options?: NoOptions): Uint32Array {
    refuseOptions(options);
    const a = this.view;
    const b = this.factor(that);
    const counts = allocate(Uint32Array, a.rows * b.columns, `A ${a.rows} × ${b.columns} table of counts`);
    if (counts.length === 0) return counts;
    const columns = newMatrix(b.columns, b.rows);
    kernels().transpose(columns, b);
    const bandRows = Math.max(256, Math.floor(COUNTING_STEP / (columns.cells.length + 1)));
    for (let row = 0; row < a.rows; row += bandRows) {
      kernels().countProduct(counts.subarray(row * b.columns), rowRange(a, row, row + bandRows), columns);
    }
    return counts;
  }
}
