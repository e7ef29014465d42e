// The kernels of base-2 digital nets. A word holds 31 binary digits of a coordinate, the first of them in bit 30.
// `columns` holds column 0 of every matrix, then column 1, and so on; `stride` is the number of matrices.

export interface NetKernels {
  /**
   * Writes `count` points in Gray order, from point `from` on, each coordinate as word · 2⁻³¹ + `offset` · 2⁻³².
   * `point` holds the words of the first one, for the matrices from `fromDim` on, and is used up as scratch.
   */
  walk(
    columns: Int32Array,
    stride: number,
    fromDim: number,
    point: Int32Array,
    from: number,
    count: number,
    offset: number,
    out: Float64Array,
  ): void;

  /**
   * Multiplies each matrix on the left by a unit lower triangular one. `diagonals` holds the first subdiagonal of each
   * of those, then the second, and so on, each entry in the bit of its row.
   */
  scrambleLeft(columns: Int32Array, stride: number, diagonals: Int32Array, out: Int32Array): void;

  /**
   * Owen's scramble of one coordinate, which visits the points in increasing order and takes one of `draws` for each.
   * On reaching a rank whose lowest set bit is m, `steps[3m]` is the change in the word, `steps[3m + 1]` masks the
   * digits that are drawn afresh, and `steps[3m + 2]` is the change in the index at which `out` gets the word.
   */
  scrambleNested(steps: Int32Array, draws: Int32Array, out: Int32Array): void;
}
