// Owen's nested uniform scramble, which draws for the points of each coordinate in increasing order. The words of a
// coordinate form a vector space, so a reduced echelon basis gives that order with no sorting: the word of rank t is
// the sum of the basis vectors that the bits of t select.
import { netKernels } from '../../kernels/nets.js';
import { powerOfTwo } from '../../math/elementary.js';
import type { NumberArray, RandomStream } from '../../random/random-stream.js';
import { checkInteger } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { nudged } from '../limits.js';
import { type BitMatrices, WORD_BITS } from './bit-matrices.js';

const MAX_COLUMNS = 30;
/** The points that are turned from columns into rows at a time. */
const TILE_POINTS = 64;

/** The word of the point with this index. */
interface BasisVector {
  word: number;
  index: number;
}

/** A reduced echelon basis of coordinate `j`, least first. Zero words, which come from repeated values, are kept. */
function sortedBasis(matrices: BitMatrices, j: number): BasisVector[] {
  const basis: BasisVector[] = [];
  for (let column = 0; column < matrices.shape.columns; column++) {
    const index = 1 << column;
    const vector = { word: matrices.word(index ^ (index >>> 1), j), index };
    for (const other of basis) eliminate(vector, other);
    for (const other of basis) eliminate(other, vector);
    basis.push(vector);
  }
  return basis.sort((a, b) => a.word - b.word);
}

/** Clears the leading digit of `pivot` from `target`. */
function eliminate(target: BasisVector, pivot: BasisVector): void {
  if ((target.word ^ pivot.word) >= target.word) return;
  target.word ^= pivot.word;
  target.index ^= pivot.index;
}

/** The table of steps that the kernel takes. */
function stepsOf(basis: readonly BasisVector[]): Int32Array {
  const steps = new Int32Array(3 * basis.length);
  let word = 0;
  let index = 0;
  basis.forEach((vector, m) => {
    steps[3 * m] = word ^= vector.word;
    steps[3 * m + 1] = word === 0 ? 0 : (1 << (31 - Math.clz32(word))) - 1;
    steps[3 * m + 2] = index ^= vector.index;
  });
  return steps;
}

/** Replications scramble again and again, and touching new memory costs about as much as the scramble itself. */
let spare: WeakRef<Int32Array> | undefined;

/** Lends `fill` at least `length` words, and gives them back filled. They last until the next call. */
function fillWords(length: number, fill: (words: Int32Array) => void): Int32Array {
  let kept = spare;
  const old = kept?.deref();
  const words = old && old.length >= length ? old : allocate(Int32Array, length, 'The nested scramble');
  // Whatever a WeakRef names lives to the end of the turn, so only a doubling replaces the spare.
  if (!old || length >= 2 * old.length) kept = new WeakRef(words);
  // A user's stream could itself scramble a net.
  spare = undefined;
  fill(words);
  spare = kept;
  return words;
}

/**
 * A net under a nested uniform scramble, valid until the next one is made. All drawing is done first, so a stream that
 * fails spoils no output.
 */
export class NestedScramble {
  private readonly numPoints: number;
  private readonly dimension: number;
  /** Coordinate after coordinate. */
  private readonly words: Int32Array;

  /** Scrambles the first `numBits` digits, or with 0 all those of the net, up to 31. */
  constructor(matrices: BitMatrices, stream: RandomStream, numBits: number) {
    const { columns, digits, dimension } = matrices.shape;
    const bits = checkInteger('numBits', numBits, 0, WORD_BITS) || Math.min(digits, WORD_BITS);
    if (columns > MAX_COLUMNS) {
      throw failure('BITWALK_LIMIT', `A nested scramble takes up to 2^${MAX_COLUMNS} points, but got 2^${columns}`);
    }
    const n = (this.numPoints = 1 << columns);
    this.dimension = dimension;
    this.words = fillWords(n * (dimension + 1), (words) => {
      const slot = (j: number): Int32Array => words.subarray(j * n, (j + 1) * n);
      const draws = slot(dimension);
      for (let j = 0; j < dimension; j++) {
        stream.nextArrayOfInt(0, powerOfTwo(bits) - 1, draws, 0, n);
        if (bits < WORD_BITS) for (let t = 0; t < n; t++) draws[t] <<= WORD_BITS - bits;
        netKernels().scrambleNested(stepsOf(sortedBasis(matrices, j)), draws, slot(j));
      }
    });
  }

  /** Stores the points one after another. */
  writeFlat(out: Float64Array): void {
    const run = this.pointsPerTile();
    for (let from = 0; from < this.numPoints; from += run) this.writeTile(out, from * this.dimension, from, run);
  }

  /** Stores each point in its own array. */
  writeRows(rows: ArrayLike<NumberArray>): void {
    const { numPoints, dimension } = this;
    const run = this.pointsPerTile();
    const tile = new Float64Array(run * dimension);
    for (let from = 0; from < numPoints; from += run) {
      this.writeTile(tile, 0, from, run);
      for (let i = 0; i < run; i++) {
        const row = rows[from + i];
        for (let j = 0; j < dimension; j++) row[j] = tile[i * dimension + j];
      }
    }
  }

  private pointsPerTile(): number {
    return Math.min(TILE_POINTS, this.numPoints);
  }

  private writeTile(out: Float64Array, start: number, from: number, count: number): void {
    const { words, numPoints, dimension } = this;
    for (let j = 0; j < dimension; j++) {
      const first = j * numPoints + from;
      for (let i = 0, at = start + j; i < count; i++, at += dimension) out[at] = nudged(words[first + i] / 0x8000_0000);
    }
  }
}
