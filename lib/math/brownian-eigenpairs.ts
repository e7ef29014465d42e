// The eigenpairs of the covariance min(τᵢ, τⱼ) of Brownian motion on unequal steps, in about d² operations.
//
// Its inverse is tridiagonal: the matrix of a chain of unit masses, fixed at one end and joined by springs of stiffness
// 1/Δⱼ. Working from the stiffnesses (the differential qd recurrence) keeps every eigenvalue's relative accuracy.
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import { type Eigenpairs, orient, symmetricEigenpairs } from './linear-algebra.js';

const BISECTIONS = 62;
const INVERSE_ITERATIONS = 3;
/** Eigenvectors whose eigenvalues are relatively this close are made orthogonal explicitly. */
const CLUSTER_GAP = 1e-5;
/** The general solver takes about a minute at this order, and eight times as long at twice the order. */
const LARGEST_DENSE_ORDER = 2048;

/** A fixed sequence that is unlikely to be orthogonal to anything. */
function fillIrregular(vector: Float64Array, seed: number): void {
  for (let j = 0, state = Math.imul(seed + 1, 0x9e3779b9); j < vector.length; j++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    vector[j] = (state ^ (state >>> 15)) / 0x8000_0000;
  }
}

function normalize(x: Float64Array): void {
  let squares = 0;
  for (let j = 0; j < x.length; j++) squares += x[j] * x[j];
  const inverseLength = 1 / Math.sqrt(squares);
  for (let j = 0; j < x.length; j++) x[j] *= inverseLength;
}

/** Takes from `x` its part along a unit vector. */
function removeComponent(x: Float64Array, unit: Float64Array): void {
  let weight = 0;
  for (let j = 0; j < x.length; j++) weight += x[j] * unit[j];
  for (let j = 0; j < x.length; j++) x[j] -= weight * unit[j];
}

/** The eigenpairs for d steps. It keeps its arrays, because a random clock brings new times for every path. */
export class BrownianEigenpairs implements Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: Float64Array;
  /** Views of `vectors`. */
  private readonly rows: Float64Array[];
  /** The steps, scaled to a sum of 1, and their inverses followed by a 0. */
  private readonly steps: Float64Array;
  private readonly stiffness: Float64Array;
  /** The chain's eigenvalues, ascending. */
  private readonly shifts: Float64Array;
  private readonly scratch: Float64Array[];

  constructor(private readonly d: number) {
    this.vectors = allocate(Float64Array, d * d, `Principal components on ${d} unequal steps`, 'use a bridge');
    this.rows = Array.from({ length: d }, (_, e) => this.vectors.subarray(e * d, (e + 1) * d));
    this.values = new Float64Array(d);
    this.steps = new Float64Array(d);
    this.stiffness = new Float64Array(d + 1);
    this.shifts = new Float64Array(d);
    this.scratch = Array.from({ length: 4 }, () => new Float64Array(d));
  }

  /** Finds the eigenpairs of min(τᵢ, τⱼ), i, j = 1…d, with τⱼ = `times[j] − times[0]` and τ_d > 0. */
  solve(times: Float64Array): void {
    const { d, steps, values } = this;
    const span = times[d] - times[0];
    for (let j = 0; j < d; j++) {
      // A step of 0 has no stiffness. One this short moves a path by less than its rounding error.
      steps[j] = Math.max((times[j + 1] - times[j]) / span, 1e-36 * (1 + j / d));
      this.stiffness[j] = 1 / steps[j];
    }
    this.bisect();
    this.iterateInversely();
    for (let e = 0; e < d; e++) values[e] = 1 / this.shifts[e];
    if (!this.isDecomposition()) this.solveDensely(times);
    for (let e = 0; e < d; e++) values[e] = Math.max(values[e], 0) * span;
  }

  /** Finds `shifts`. All are bisected side by side, so that their divisions overlap. */
  private bisect(): void {
    const { d, stiffness, shifts: high, scratch } = this;
    const low = scratch[0];
    const middle = scratch[1];
    const rest = scratch[2];
    const below = scratch[3];
    let stiffest = 0;
    for (let j = 0; j < d; j++) stiffest = Math.max(stiffest, stiffness[j]);
    for (let e = 0; e < d; e++) {
      low[e] = 0.5 / d;
      high[e] = 5 * stiffest;
    }
    for (let round = 0; round < BISECTIONS; round++) {
      for (let e = 0; e < d; e++) {
        middle[e] = Math.sqrt(low[e] * high[e]);
        rest[e] = stiffness[0] - middle[e];
        below[e] = 0;
      }
      for (let j = 1; j <= d; j++) {
        const k = stiffness[j];
        for (let e = 0; e < d; e++) {
          const pivot = rest[e] + k || Number.EPSILON * k;
          below[e] += Number(pivot < 0);
          rest[e] = k * (rest[e] / pivot) - middle[e];
        }
      }
      for (let e = 0; e < d; e++) (below[e] > e ? high : low)[e] = middle[e];
    }
  }

  private iterateInversely(): void {
    const { rows, shifts } = this;
    const inversePivots = this.scratch[0];
    for (let e = 0, nearest = 0; e < this.d; e++) {
      while (shifts[nearest] < shifts[e] * (1 - CLUSTER_GAP)) nearest++;
      fillIrregular(rows[e], e);
      this.factorShifted(e, inversePivots);
      for (let round = 0; round < INVERSE_ITERATIONS; round++) {
        this.solveShifted(inversePivots, rows[e]);
        for (let other = nearest; other < e; other++) removeComponent(rows[e], rows[other]);
        normalize(rows[e]);
      }
      orient(rows[e]);
    }
  }

  /** The inverse pivots of the chain's matrix less its eigenvalue number e. */
  private factorShifted(e: number, inversePivots: Float64Array): void {
    const { d, stiffness, shifts } = this;
    // Right on a repeated eigenvalue, one direction would swamp the others that share it.
    const isRepeated =
      (e + 1 < d && shifts[e + 1] < shifts[e] * (1 + 1e-14)) || (e > 0 && shifts[e] < shifts[e - 1] * (1 + 1e-14));
    const shift = isRepeated ? shifts[e] * (1 - 1e-13) : shifts[e];
    let rest = stiffness[0] - shift;
    for (let j = 0; j < d; j++) {
      const k = stiffness[j + 1];
      inversePivots[j] = 1 / (rest + k || Number.EPSILON * (k || shift));
      rest = k * rest * inversePivots[j] - shift;
    }
  }

  private solveShifted(inversePivots: Float64Array, x: Float64Array): void {
    const { d, stiffness } = this;
    for (let j = 1; j < d; j++) x[j] += stiffness[j] * inversePivots[j - 1] * x[j - 1];
    x[d - 1] *= inversePivots[d - 1];
    for (let j = d - 2; j >= 0; j--) x[j] = (x[j] + stiffness[j + 1] * x[j + 1]) * inversePivots[j];
  }

  /** Whether the vectors are orthonormal and give back the covariance, as far as one irregular vector can tell. */
  private isDecomposition(): boolean {
    const { d, steps, values, rows, scratch } = this;
    const probe = scratch[0];
    const identityError = scratch[1];
    const covarianceError = scratch[2];
    fillIrregular(probe, d);
    identityError.set(probe);
    covarianceError.set(probe);
    for (let j = d - 2; j >= 0; j--) covarianceError[j] += covarianceError[j + 1];
    for (let j = 0, sum = 0; j < d; j++) covarianceError[j] = sum += steps[j] * covarianceError[j];
    for (let e = 0; e < d; e++) {
      const vector = rows[e];
      let weight = 0;
      for (let j = 0; j < d; j++) weight += vector[j] * probe[j];
      for (let j = 0; j < d; j++) {
        identityError[j] -= weight * vector[j];
        covarianceError[j] -= weight * values[e] * vector[j];
      }
    }
    let identitySquares = 0;
    let covarianceSquares = 0;
    for (let j = 0; j < d; j++) {
      identitySquares += identityError[j] * identityError[j];
      covarianceSquares += covarianceError[j] * covarianceError[j];
    }
    return Math.sqrt(identitySquares / d) < 1e-10 && Math.sqrt(covarianceSquares / d) < 1e-13 * values[0];
  }

  private solveDensely(times: Float64Array): void {
    const { d } = this;
    if (d > LARGEST_DENSE_ORDER) {
      const limit = `at most ${LARGEST_DENSE_ORDER} steps as irregular as these, not ${d}`;
      throw failure('BITWALK_LIMIT', `Principal components can be found for ${limit}; use a bridge`);
    }
    const span = times[d] - times[0];
    const { values, vectors } = symmetricEigenpairs(d, (i, j) => (times[Math.min(i, j) + 1] - times[0]) / span);
    this.values.set(values);
    this.vectors.set(vectors);
  }
}
