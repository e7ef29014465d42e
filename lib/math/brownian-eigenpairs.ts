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
    vector[j] = (state ^ (state >>> 15)) / 2 ** 31;
  }
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++) sum += x[j] * y[j];
  return sum;
}

function addMultiple(target: Float64Array, factor: number, x: Float64Array): void {
  for (let j = 0; j < x.length; j++) target[j] += factor * x[j];
}

/** The chain's eigenvalues, ascending. All are bisected side by side, so that their divisions overlap. */
function chainEigenvalues(stiffness: Float64Array, d: number): Float64Array {
  const low = new Float64Array(d).fill(0.5 / d);
  const high = new Float64Array(d).fill(5 * stiffness.reduce((most, k) => Math.max(most, k)));
  const rest = new Float64Array(d);
  const below = new Int32Array(d);
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = low.map((value, e) => Math.sqrt(value * high[e]));
    rest.set(middle.map((value) => stiffness[0] - value));
    below.fill(0);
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
  return high;
}

/** The inverse pivots of the chain's matrix less `shift`. */
function factorShifted(stiffness: Float64Array, shift: number, inversePivots: Float64Array): void {
  let rest = stiffness[0] - shift;
  for (let j = 0; j < inversePivots.length; j++) {
    const k = stiffness[j + 1];
    inversePivots[j] = 1 / (rest + k || Number.EPSILON * (k || shift));
    rest = k * rest * inversePivots[j] - shift;
  }
}

function solveShifted(stiffness: Float64Array, inversePivots: Float64Array, x: Float64Array): void {
  const d = x.length;
  for (let j = 1; j < d; j++) x[j] += stiffness[j] * inversePivots[j - 1] * x[j - 1];
  x[d - 1] *= inversePivots[d - 1];
  for (let j = d - 2; j >= 0; j--) x[j] = (x[j] + stiffness[j + 1] * x[j + 1]) * inversePivots[j];
}

function byInverseIteration(steps: Float64Array): Eigenpairs {
  const d = steps.length;
  const vectors = allocate(Float64Array, d * d, `Principal components on ${d} unequal steps`, 'use a bridge');
  const vectorOf = (e: number): Float64Array => vectors.subarray(e * d, (e + 1) * d);
  const stiffness = new Float64Array(d + 1);
  stiffness.set(steps.map((step) => 1 / step));
  const shifts = chainEigenvalues(stiffness, d);
  const inversePivots = new Float64Array(d);
  for (let e = 0, nearest = 0; e < d; e++) {
    while (shifts[nearest] < shifts[e] * (1 - CLUSTER_GAP)) nearest++;
    const vector = vectorOf(e);
    fillIrregular(vector, e);
    // Right on a repeated eigenvalue, one direction would swamp the others that share it.
    const isRepeated = shifts[e + 1] < shifts[e] * (1 + 1e-14) || shifts[e] < shifts[e - 1] * (1 + 1e-14);
    factorShifted(stiffness, isRepeated ? shifts[e] * (1 - 1e-13) : shifts[e], inversePivots);
    for (let round = 0; round < INVERSE_ITERATIONS; round++) {
      solveShifted(stiffness, inversePivots, vector);
      for (let other = nearest; other < e; other++) addMultiple(vector, -dot(vector, vectorOf(other)), vectorOf(other));
      const inverseLength = 1 / Math.sqrt(dot(vector, vector));
      for (let j = 0; j < d; j++) vector[j] *= inverseLength;
    }
    orient(vector);
  }
  return { values: shifts.map((shift) => 1 / shift), vectors };
}

/** Whether the vectors are orthonormal and give back the covariance, as far as one irregular vector can tell. */
function isDecomposition({ values, vectors }: Eigenpairs, steps: Float64Array): boolean {
  const d = steps.length;
  const probe = new Float64Array(d);
  fillIrregular(probe, d);
  const identityError = probe.slice();
  const covarianceError = probe.slice();
  for (let j = d - 2; j >= 0; j--) covarianceError[j] += covarianceError[j + 1];
  for (let j = 0; j < d; j++) covarianceError[j] = (j > 0 ? covarianceError[j - 1] : 0) + steps[j] * covarianceError[j];
  for (let e = 0; e < d; e++) {
    const vector = vectors.subarray(e * d, (e + 1) * d);
    const weight = dot(vector, probe);
    addMultiple(identityError, -weight, vector);
    addMultiple(covarianceError, -weight * values[e], vector);
  }
  const size = (vector: Float64Array): number => Math.sqrt(dot(vector, vector) / d);
  return size(identityError) < 1e-10 && size(covarianceError) < 1e-13 * values[0];
}

/** The eigenpairs of min(τᵢ, τⱼ), i, j = 1…d, with τⱼ = `times[j] − times[0]` and τ_d > 0. */
export function brownianEigenpairs(times: Float64Array): Eigenpairs {
  const d = times.length - 1;
  const span = times[d] - times[0];
  // A step of 0 has no stiffness. One this short moves a path by less than its rounding error.
  const steps = times.subarray(1).map((time, j) => Math.max((time - times[j]) / span, 1e-36 * (1 + j / d)));
  let pairs = byInverseIteration(steps);
  if (!isDecomposition(pairs, steps)) {
    if (d > LARGEST_DENSE_ORDER) {
      const limit = `at most ${LARGEST_DENSE_ORDER} steps as irregular as these, not ${d}`;
      throw failure('BITWALK_LIMIT', `Principal components can be found for ${limit}; use a bridge`);
    }
    pairs = symmetricEigenpairs(d, (i, j) => (times[Math.min(i, j) + 1] - times[0]) / span);
  }
  return { values: pairs.values.map((value) => Math.max(value, 0) * span), vectors: pairs.vectors };
}
