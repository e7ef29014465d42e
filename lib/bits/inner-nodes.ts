// Apart from its first and last m steps, a walk keeps to inner nodes: those at which one walk of m steps ends and
// another starts. So for a Boolean matrix, and k ≥ 2m,
//
//   a^k = a^m[all, inner] · a[inner, inner]^(k − 2m) · a^m[inner, all]
//
// and all but a few of the squarings are of a smaller matrix.
import { kernels } from '../kernels/active.js';
import { BOOLEAN } from '../kernels/kernels.js';
import { cellsFor, clearTail, getBit, type MatrixView, rowCells, rowStart, viewOf } from '../kernels/view.js';
import { matrixBytes, newMatrix } from '../memory/matrices.js';
import { withTemporary } from '../memory/spares.js';
import { maxBytes } from '../support/memory.js';
import { partOf, type Progress } from '../support/progress.js';
import { multiplyInto } from './product.js';

/** With this share of the nodes, a product costs less than half. */
const MOST_INNER_SHARE = 0.75;
/**
 * The share that counts as few grows by this with each squaring. Most random matrices settle within eight, and going
 * over to the inner nodes at once would double their time.
 */
const SHARE_A_SQUARING = 1 / 16;
/** Below this, a product costs no more than the search for inner nodes. */
const LEAST_NODES = 128;
/** The most that is held at once, in matrices of the full size. */
const MOST_MATRICES = 8;

/** Watches the inner nodes of a^m as m grows. */
export class InnerNodes {
  readonly #a: MatrixView;
  #nodes: number[] = [];
  #count: number;
  #mayShrink: boolean;
  #squarings = 0;

  constructor(a: MatrixView) {
    this.#a = a;
    this.#count = a.rows;
    this.#mayShrink = a.rows >= LEAST_NODES && MOST_MATRICES * matrixBytes(a.rows, a.rows) <= maxBytes();
  }

  /** Whether the inner nodes of `walks` = a^m are few enough to pay. Call it before each squaring. */
  areFewIn(walks: MatrixView): boolean {
    if (this.#mayShrink) this.#findIn(walks);
    return this.#count < Math.min(++this.#squarings * SHARE_A_SQUARING, MOST_INNER_SHARE) * walks.rows;
  }

  #findIn(walks: MatrixView): void {
    const n = walks.rows;
    const [all, starts, ends] = [-1, 0, 0].map((cell) => viewOf(new Int32Array(cellsFor(n)).fill(cell), 1, n));
    clearTail(all.cells, 0, n);
    kernels().multiplyVector(BOOLEAN, starts.cells, walks, all.cells);
    multiplyInto(BOOLEAN, ends, all, walks);
    this.#nodes = [];
    for (let node = 0; node < n; node++) if (getBit(starts, 0, node) & getBit(ends, 0, node)) this.#nodes.push(node);
    // Once doubling m drops no node, those that are left all lie on cycles or between them.
    this.#mayShrink = this.#nodes.length < this.#count;
    this.#count = this.#nodes.length;
  }

  /** The formula above, for the `walks` in which the nodes were few. `raise` takes the power in its middle. */
  join(
    walks: MatrixView,
    raise: (inner: MatrixView, progress: Progress) => MatrixView,
    progress: Progress,
  ): MatrixView {
    const middle = raise(this.#columnsOf(this.#rowsOf(this.#a)), partOf(progress, 0, 0.8));
    const [onward, out] = [newMatrix(this.#count, walks.rows), newMatrix(walks.rows, walks.rows)];
    multiplyInto(BOOLEAN, onward, middle, this.#rowsOf(walks), partOf(progress, 0.8, 0.9));
    multiplyInto(BOOLEAN, out, this.#columnsOf(walks), onward, partOf(progress, 0.9, 1));
    return out;
  }

  #rowsOf(matrix: MatrixView): MatrixView {
    const out = newMatrix(this.#count, matrix.columns);
    this.#nodes.forEach((node, row) => out.cells.set(rowCells(matrix, node), rowStart(out, row)));
    return out;
  }

  #columnsOf(matrix: MatrixView): MatrixView {
    const out = newMatrix(matrix.rows, this.#count);
    withTemporary(matrix.columns, matrix.rows, (transposed) => {
      kernels().transpose(transposed, matrix);
      kernels().transpose(out, this.#rowsOf(transposed));
    });
    return out;
  }
}
