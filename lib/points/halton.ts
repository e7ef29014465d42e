import { log } from '../math/elementary.js';
import { checkInteger, type NoOptions, refuseOptions } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { INFINITE } from './limits.js';
import { PointSet } from './point-set.js';

/** The sieve for this many primes takes a few seconds. */
const MAX_DIMENSION = 10_000_000;

function firstPrimes(count: number): Int32Array {
  // Rosser's bound on the n-th prime holds from n = 6 on.
  const bound = count < 6 ? 12 : Math.ceil(count * log(count * log(count)));
  const composite = allocate(Uint8Array, bound, `Finding ${count} primes`);
  const primes = new Int32Array(count);
  for (let n = 2, found = 0; found < count; n++) {
    if (composite[n]) continue;
    primes[found++] = n;
    for (let multiple = n * n; multiple < bound; multiple += n) composite[multiple] = 1;
  }
  return primes;
}

/** Faure's permutation of the digits of a base, from its recursive definition, so that large bases need no table. */
function faurePermutation(base: number, digit: number): number {
  if (base <= 3) return digit;
  const half = base >> 1;
  if (base % 2 === 0)
    return digit < half ? 2 * faurePermutation(half, digit) : 2 * faurePermutation(half, digit - half) + 1;
  if (digit === half) return half;
  const image = faurePermutation(base - 1, digit < half ? digit : digit - 1);
  return image < half ? image : image + 1;
}

/** The digits of `index` mirrored about the point. The mirrored integer is exact, so there is one rounding. */
function radicalInverse(index: number, base: number, permuted: boolean): number {
  let mirrored = 0;
  let scale = 1;
  for (let rest = index | 0; rest > 0; scale *= base) {
    const higher = (rest / base) | 0;
    const digit = rest - higher * base;
    mirrored = mirrored * base + (permuted ? faurePermutation(base, digit) : digit);
    rest = higher;
  }
  return mirrored / scale;
}

/** Halton's infinite sequence: coordinate j of point i is the radical inverse of i in the j-th prime base. */
export class HaltonSequence extends PointSet {
  /** @internal */
  override readonly isSequence = true;
  private readonly primes: Int32Array;
  private permuted = false;

  constructor(dimension: number, options?: NoOptions) {
    refuseOptions(options);
    super(INFINITE, checkInteger('dimension', dimension, 1, MAX_DIMENSION));
    this.primes = firstPrimes(dimension);
    this.coordinatesIncludeShift = true;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.shiftState.modulo1(radicalInverse(i, this.primes[j], this.permuted), j);
  }

  /** Permutes the digits as Faure proposed, which breaks up the patterns between large bases. */
  addFaurePermutations(): void {
    this.permuted = true;
  }

  /** Stops permuting the digits. The capital is SSJ's. */
  ErasePermutations(): void {
    this.permuted = false;
  }
}

/** Hammersley's n points: the first coordinate of point i is i / n, and the others are Halton's. */
export class HammersleyPointSet extends PointSet {
  private readonly halton: HaltonSequence;

  constructor(numPoints: number, dimension: number, options?: NoOptions) {
    refuseOptions(options);
    super(checkInteger('numPoints', numPoints, 0, INFINITE), checkInteger('dimension', dimension, 1, MAX_DIMENSION));
    this.halton = new HaltonSequence(dimension);
    this.coordinatesIncludeShift = true;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.shiftState.modulo1(j === 0 ? i / this.numPoints : this.halton.getCoordinate(i, j - 1), j);
  }

  /** Permutes the digits as Faure proposed, which breaks up the patterns between large bases. */
  addFaurePermutations(): void {
    this.halton.addFaurePermutations();
  }

  /** Stops permuting the digits. The capital is SSJ's. */
  ErasePermutations(): void {
    this.halton.ErasePermutations();
  }
}
