// Small dense symmetric matrices, stored row after row.
import { eigenvalueDecomposition } from '#host/eigen';
import { allocate, checkMemory } from '../support/memory.js';

/** Eigenvalues in descending order, and their unit eigenvectors one after another. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: Float64Array;
}

/** Smaller components of a unit vector may be rounding errors, so they do not decide its sign. */
export const SIGNIFICANT_COMPONENT = 1e-8;

/** Makes the first significant component of a unit vector positive. */
export function orient(vector: Float64Array): void {
  let first = 0;
  while (first < vector.length - 1 && Math.abs(vector[first]) <= SIGNIFICANT_COMPONENT) first++;
  if (vector[first] < 0) for (let i = 0; i < vector.length; i++) vector[i] = -vector[i];
}

/** The eigenpairs of the symmetric matrix of order n with the given entries. */
export function symmetricEigenpairs(n: number, entry: (row: number, column: number) => number): Eigenpairs {
  checkMemory(4 * 8 * n * n, `The eigenvectors of a matrix of order ${n}`);
  const indices = Array.from({ length: n }, (_, i) => i);
  const rows = indices.map((row) => indices.map((column) => entry(row, column)));
  const { realEigenvalues, eigenvectorMatrix } = new (eigenvalueDecomposition())(rows, { assumeSymmetric: true });
  indices.sort((i, k) => realEigenvalues[k] - realEigenvalues[i]);
  const vectors = new Float64Array(n * n);
  indices.forEach((column, k) => {
    vectors.set(eigenvectorMatrix.getColumn(column), k * n);
    orient(vectors.subarray(k * n, (k + 1) * n));
  });
  return { values: Float64Array.from(indices, (i) => realEigenvalues[i]), vectors };
}

/** The lower triangular L with L·Lᵀ = `matrix`, whose diagonal is 1; or undefined if it is not positive definite. */
export function choleskyFactor(matrix: Float64Array, n: number): Float64Array | undefined {
  const factor = allocate(Float64Array, n * n, `A matrix of order ${n}`);
  for (let row = 0; row < n; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * n + column];
      for (let k = 0; k < column; k++) rest -= factor[row * n + k] * factor[column * n + k];
      if (column === row && !(rest > n * Number.EPSILON)) return undefined;
      factor[row * n + column] = column === row ? Math.sqrt(rest) : rest / factor[column * n + column];
    }
  }
  return factor;
}
