import { multiplyModulo, powerModulo, residue } from '../math/modular.js';
import { checkArrayLike, checkInteger, type NoOptions, outOfRange, refuseOptions } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { INFINITE } from './limits.js';
import { PointSet } from './point-set.js';

function checkNumPoints(numPoints: number): number {
  return checkInteger('numPoints', numPoints, 1, INFINITE);
}

function newVector(dimension: number): Float64Array {
  return allocate(Float64Array, checkInteger('dimension', dimension, 1, INFINITE - 1), 'The generating vector');
}

/** A rank-1 lattice: coordinate j of point i is (i · a_j mod n) / n, with the residue exact. */
export class Rank1Lattice extends PointSet {
  /** @internal */
  protected vector: Float64Array;
  private readonly residues: Float64Array;

  /** `numPoints` points, fewer than 2³¹, from the first `dimension` integers of the generating vector `a`. */
  constructor(numPoints: number, a: ArrayLike<number>, dimension: number = a?.length, options?: NoOptions) {
    refuseOptions(options);
    super(checkNumPoints(numPoints));
    checkArrayLike('a', a);
    this.dim = checkInteger('dimension', dimension, 1);
    if (a.length < dimension) throw outOfRange('the length of a', `at least the dimension, ${dimension}`, a.length);
    this.vector = newVector(dimension).map((_, j) => checkInteger(`a[${j}]`, a[j], Number.MIN_SAFE_INTEGER));
    this.residues = this.vector.map((entry) => residue(entry, numPoints));
    this.coordinatesIncludeShift = true;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    return this.shiftState.modulo1(multiplyModulo(i, this.residues[j], this.numPoints) / this.numPoints, j);
  }

  /** A copy of the generating vector. */
  getAs(): Float64Array {
    return this.vector.slice();
  }

  /** Changes the number of points, which is also the modulus. */
  setNumPoints(numPoints: number): void {
    this.numPoints = checkNumPoints(numPoints);
    this.residues.set(this.vector.map((entry) => residue(entry, numPoints)));
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return `${this.formatParameters()}\n${super.toString()}`;
  }

  /** @internal */
  protected formatParameters(): string {
    return `Rank1Lattice\nGenerating vector: ${this.vector.join(', ')}`;
  }
}

function korobovVector(numPoints: number, a: number, dimension: number, t: number): Float64Array {
  const multiplier = residue(checkInteger('a', a, Number.MIN_SAFE_INTEGER), checkNumPoints(numPoints));
  const vector = newVector(dimension);
  vector[0] = powerModulo(multiplier, checkInteger('t', t), numPoints);
  for (let j = 1; j < dimension; j++) vector[j] = multiplyModulo(vector[j - 1], multiplier, numPoints);
  return vector;
}

/** A rank-1 lattice whose generating vector is a^t, a^(t+1), … modulo n. */
export class KorobovLattice extends Rank1Lattice {
  /** `numPoints` points, fewer than 2³¹, with the multiplier `a`. The first `t` coordinates are skipped. */
  constructor(
    numPoints: number,
    private readonly a: number,
    dimension: number,
    private readonly t = 0,
    options?: NoOptions,
  ) {
    refuseOptions(options);
    super(numPoints, korobovVector(numPoints, a, dimension, t));
  }

  /** The multiplier. */
  getA(): number {
    return this.a;
  }

  /** Changes the number of points, and computes the generating vector again. */
  override setNumPoints(numPoints: number): void {
    this.vector = korobovVector(numPoints, this.a, this.dim, this.t);
    super.setNumPoints(numPoints);
  }

  /** @internal */
  protected override formatParameters(): string {
    return `KorobovLattice\nMultiplier: ${this.a}\nFirst power: ${this.t}`;
  }
}
