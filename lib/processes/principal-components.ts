// Standard Brownian paths from their principal components, and the way back from a path to independent uniforms.
import { brownianEigenpairs } from '../math/brownian-eigenpairs.js';
import { normalsToSignedTails } from '../math/normal.js';
import { SineTransform } from '../math/sine-transform.js';
import { firstUnequalStep, type Order } from './time-grid.js';

/** Up to this many equal steps, a matrix is quicker than the sine transform. */
const DENSE_UP_TO = 24;

/** The decomposition of the covariance of standard Brownian motion at some times. */
export interface PrincipalComponents {
  readonly times: Float64Array;
  /** In descending order. */
  readonly eigenvalues: Float64Array;
  /** Stores W₁…W_d in `out[1…d]`, given one normal for each component. */
  synthesize(normals: Float64Array, out: Float64Array): void;
}

class DenseComponents implements PrincipalComponents {
  /** Takes over `loadings`, which are the unit eigenvectors, and scales them. */
  constructor(
    readonly times: Float64Array,
    readonly eigenvalues: Float64Array,
    private readonly loadings: Float64Array,
  ) {
    const d = eigenvalues.length;
    for (let k = 0; k < d; k++) for (let j = 0; j < d; j++) loadings[k * d + j] *= Math.sqrt(eigenvalues[k]);
  }

  synthesize(normals: Float64Array, out: Float64Array): void {
    const { loadings } = this;
    const d = this.eigenvalues.length;
    for (let j = 1; j <= d; j++) out[j] = 0;
    let k = 0;
    // Four components at once save three quarters of the traffic on `out`.
    for (; k + 4 <= d; k += 4) {
      const z0 = normals[k];
      const z1 = normals[k + 1];
      const z2 = normals[k + 2];
      const z3 = normals[k + 3];
      for (let j = 1, at = k * d; j <= d; j++, at++) {
        out[j] += z0 * loadings[at] + z1 * loadings[at + d] + (z2 * loadings[at + 2 * d] + z3 * loadings[at + 3 * d]);
      }
    }
    for (; k < d; k++) for (let j = 0; j < d; j++) out[j + 1] += normals[k] * loadings[k * d + j];
  }
}

/** On equal steps the eigenvectors are sines. */
function equalStepComponents(times: Float64Array): PrincipalComponents {
  const d = times.length - 1;
  const step = (times[d] - times[0]) / d;
  const angle = (k: number): number => ((2 * k + 1) * Math.PI) / (2 * d + 1);
  const height = 2 / Math.sqrt(2 * d + 1);
  const eigenvalues = new Float64Array(d).map((_, k) => step / (4 * Math.sin(angle(k) / 2) ** 2));
  if (d <= DENSE_UP_TO) {
    const sines = new Float64Array(d * d).map((_, at) => height * Math.sin(((at % d) + 1) * angle(Math.floor(at / d))));
    return new DenseComponents(times, eigenvalues, sines);
  }
  const transform = new SineTransform(eigenvalues.map((value) => height * Math.sqrt(value)));
  return { times, eigenvalues, synthesize: (normals, out) => transform.apply(normals, out) };
}

/** The components at `times`, which are the `known` ones again if only parameters have changed. */
export function principalComponents(times: Float64Array, known?: PrincipalComponents): PrincipalComponents {
  if (known?.times.length === times.length && known.times.every((time, j) => time === times[j])) return known;
  if (firstUnequalStep(times) === 0) return equalStepComponents(times.slice());
  const { values, vectors } = brownianEigenpairs(times);
  return new DenseComponents(times.slice(), values, vectors);
}

/**
 * The place of each product `weights[i]·eigenvalues[k]` when all are sorted downwards, at position i·d + k.
 * In a tie the lower k comes first, and then the lower i.
 */
export function placesOfProducts(eigenvalues: Float64Array, weights: ArrayLike<number>): Int32Array {
  const [d, width] = [eigenvalues.length, weights.length];
  const product = (pair: number): number => weights[pair % width] * eigenvalues[Math.floor(pair / width)];
  const pairs = new Int32Array(d * width).map((_, pair) => pair).sort((x, y) => product(y) - product(x) || x - y);
  const places = new Int32Array(d * width);
  pairs.forEach((pair, place) => (places[(pair % width) * d + Math.floor(pair / width)] = place));
  return places;
}

/** Fills `out` with the entries of `values` at `places[from…]`. */
export function takePlaces(values: Float64Array, places: Int32Array, from: number, out: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = values[places[from + k]];
}

/** A Brownian path that starts at 0 and has no drift. */
export interface DriftlessPath {
  readonly times: Float64Array;
  readonly path: Float64Array;
  readonly sigma: number;
}

/** The uniforms from which `order` would have built the given path, as signed tails (see `solveInPlace`). */
export function uniformsOfPath({ times, path, sigma }: DriftlessPath, order: Order, out: Float64Array): void {
  // Over a shorter step, the path moves by little more than its rounding errors. Such a step takes the median.
  const leastVariance = 1e-26 * (times[out.length] - times[0]);
  for (let k = 0; k < out.length; k++) {
    const m = order.index[k];
    const l = order.left[k];
    const r = order.right[k];
    const w = r > 0 ? (times[m] - times[l]) / (times[r] - times[l]) : 0;
    const variance = r > 0 ? w * (times[r] - times[m]) : times[m] - times[l];
    out[k] =
      variance > leastVariance ? (path[m] - path[l] - w * (path[r] - path[l])) / (sigma * Math.sqrt(variance)) : 0;
  }
  normalsToSignedTails(out, out.length);
}
