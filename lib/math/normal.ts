// The standard normal law. The quantile uses the rational functions of M. J. Wichura, Algorithm AS 241 (1988), and
// the tail those of W. J. Cody, "Rational Chebyshev approximations for the error function" (1969).
import { exp, log, takeLogs } from './elementary.js';
import { LOG_ROOT_TWO_PI } from './special.js';

const ROOT_TWO_PI = 2.5066282746310007;
const CENTRAL_HALF_WIDTH = 0.425;
/** A tail of mass p is far where its depth √(−ln p) exceeds this. */
const FAR_DEPTH = 5;
const QUARTILE = 0.67448975;

// Highest power first. Each denominator follows its numerator.
const CENTRAL_MASS = [
  0.06568233791820745, 2.2352520354606837, 161.02823106855587, 1067.6894854603709, 18154.98125334356, 1,
  47.202581904688245, 976.0985517377767, 10260.932208618979, 45507.78933502673,
];
const NEAR_TAIL_MASS = [
  1.0765576773720192e-8, 0.39894151208813466, 8.883149794388377, 93.50665613217785, 597.2702763948002,
  2494.5375852903726, 6848.190450536283, 11602.65143764735, 9842.714838383978, 1, 22.266688044328117, 235.387901782625,
  1519.3775994075547, 6485.558298266761, 18615.571640885097, 34900.95272114598, 38912.00328609327, 19685.429676859992,
];
const FAR_TAIL_MASS = [
  0.023073441764940174, 0.215898534057957, 0.12740116116024736, 0.022235277870649807, 0.0014216191932278934,
  2.9112874951168793e-5, 1, 1.284260096144911, 0.4682382124808651, 0.06598813786892856, 0.0037823963320275824,
  7.297515550839662e-5,
];

function rational(coefficients: readonly number[], x: number): number {
  const terms = coefficients.length >> 1;
  let numerator = coefficients[0];
  let denominator = coefficients[terms];
  for (let k = 1; k < terms; k++) {
    numerator = numerator * x + coefficients[k];
    denominator = denominator * x + coefficients[terms + k];
  }
  return numerator / denominator;
}

// The next two give 1 or 0 by arithmetic. V8 turns a comparison into a branch, which random input defeats.

/** Whether u > 1/2, for −1/2 ≤ u ≤ 1. */
export function aboveHalf(u: number): number {
  return (u * (2 - Number.EPSILON)) | 0;
}

function inTail(u: number): number {
  return (Math.abs(u - 0.5) * (1 / CENTRAL_HALF_WIDTH)) | 0;
}

/** Moves 0 to 2⁻⁵⁵ and 1 to 1 − 2⁻⁵³, as a point set's iterator does. */
export function insideUnitInterval(u: number): number {
  return u === 0 ? Number.EPSILON / 8 : u === 1 ? 1 - Number.EPSILON / 2 : u;
}

// A batch goes through several short loops; see "Fast loops in TypeScript" in docs/architecture.md.
const BATCH = 256;
/** In the centre, Φ⁻¹(1/2 + q) is q times a fraction in r. For each uniform: q, r, and the leading terms of its top and bottom. */
const offsets = new Float64Array(BATCH);
const variables = new Float64Array(BATCH);
const tops = new Float64Array(BATCH);
const bottoms = new Float64Array(BATCH);
/** For each uniform in a tail: its position, itself, and the logarithm of the mass beyond it. */
const tailPlaces = new Int32Array(BATCH);
const tails = new Float64Array(BATCH);
const logTails = new Float64Array(BATCH);

/**
 * Starts on `count` uniforms as if all were central, lists those in the tails, and gives their number. A branch would
 * be guessed wrong for every tail value, and double the time.
 */
function beginCentral(values: Float64Array, from: number, count: number): number {
  let tailCount = 0;
  for (let k = 0; k < count; k++) {
    const u = values[(from + k) | 0];
    tailPlaces[tailCount] = from + k;
    tails[tailCount] = u;
    tailCount = (tailCount + inTail(u)) | 0;
    const q = u - 0.5;
    const r = 0.180625 - q * q;
    offsets[k] = q;
    variables[k] = r;
    tops[k] = ((2509.0809287301227 * r + 33430.57558358813) * r + 67265.7709270087) * r + 45921.95393154987;
    bottoms[k] = ((5226.495278852854 * r + 28729.085735721943) * r + 39307.89580009271) * r + 21213.794301586597;
  }
  return tailCount;
}

function finishCentral(values: Float64Array, from: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const r = variables[k];
    const top = (((tops[k] * r + 13731.69376550946) * r + 1971.5909503065513) * r + 133.14166789178438) * r;
    const bottom = (((bottoms[k] * r + 5394.196021424751) * r + 687.1870074920579) * r + 42.31333070160091) * r;
    values[(from + k) | 0] = (offsets[k] * (top + 3.3871328727963665)) / (bottom + 1);
  }
}

/** Treats all tail values as near ones. Tells whether any may be far, as 0, 1 and the subnormal doubles are too. */
function storeNearTails(values: Float64Array, count: number): boolean {
  let far = 0;
  for (let k = 0; k < count; k++) {
    const depth = Math.sqrt(-logTails[k]);
    const r = depth - 1.6;
    let top = ((7.745450142783414e-4 * r + 0.022723844989269184) * r + 0.2417807251774506) * r + 1.2704582524523684;
    top = (((top * r + 3.6478483247632045) * r + 5.769497221460691) * r + 4.630337846156546) * r + 1.4234371107496835;
    let bottom =
      ((1.0507500716444169e-9 * r + 5.475938084995345e-4) * r + 0.015198666563616457) * r + 0.14810397642748008;
    bottom = (((bottom * r + 0.6897673349851) * r + 1.6763848301838038) * r + 2.053191626637759) * r + 1;
    values[tailPlaces[k]] = (2 * aboveHalf(tails[k]) - 1) * (top / bottom);
    // `|` drops the fraction, so this notes a depth near FAR_DEPTH or beyond without a branch. The 5% is a safe margin.
    far |= depth * (1.05 / FAR_DEPTH);
  }
  return far !== 0;
}

function storeFarTails(values: Float64Array, count: number): void {
  for (let k = 0; k < count; k++) {
    const u = insideUnitInterval(tails[k]);
    const r = Math.sqrt(-log(Math.abs(u - aboveHalf(u)))) - FAR_DEPTH;
    if (r <= 0) continue;
    let top =
      ((2.0103343992922881e-7 * r + 2.7115555687434876e-5) * r + 0.0012426609473880784) * r + 0.026532189526576124;
    top = (((top * r + 0.29656057182850487) * r + 1.7848265399172913) * r + 5.463784911164114) * r + 6.657904643501103;
    let bottom =
      ((2.0442631033899397e-15 * r + 1.421511758316446e-7) * r + 1.8463183175100548e-5) * r + 7.868691311456133e-4;
    bottom = (((bottom * r + 0.014875361290850615) * r + 0.1369298809227358) * r + 0.599832206555888) * r + 1;
    values[tailPlaces[k]] = (2 * aboveHalf(u) - 1) * (top / bottom);
  }
}

function storeTails(values: Float64Array, count: number): void {
  for (let k = 0; k < count; k++) logTails[k] = Math.abs(tails[k] - aboveHalf(tails[k]));
  takeLogs(logTails, count);
  if (storeNearTails(values, count)) storeFarTails(values, count);
}

/** Replaces the uniforms `values[from…to − 1]` by their normal quantiles. */
export function uniformsToNormals(values: Float64Array, from: number, to: number): void {
  for (let start = from; start < to; start += BATCH) {
    const count = Math.min(BATCH, to - start);
    const tailCount = beginCentral(values, start, count);
    finishCentral(values, start, count);
    if (tailCount > 0) storeTails(values, tailCount);
  }
}

const single = new Float64Array(1);

// The next two repeat the central and the near fraction, since the loops are slow for one number.

/** Replaces the uniform in `single` by its quantile. */
function invertSingleTail(): void {
  const isHigh = aboveHalf(single[0]);
  const depth = Math.sqrt(-log(Math.abs(single[0] - isHigh)));
  if (depth > FAR_DEPTH) return uniformsToNormals(single, 0, 1);
  const r = depth - 1.6;
  let top = ((7.745450142783414e-4 * r + 0.022723844989269184) * r + 0.2417807251774506) * r + 1.2704582524523684;
  top = (((top * r + 3.6478483247632045) * r + 5.769497221460691) * r + 4.630337846156546) * r + 1.4234371107496835;
  let bottom =
    ((1.0507500716444169e-9 * r + 5.475938084995345e-4) * r + 0.015198666563616457) * r + 0.14810397642748008;
  bottom = (((bottom * r + 0.6897673349851) * r + 1.6763848301838038) * r + 2.053191626637759) * r + 1;
  single[0] = (2 * isHigh - 1) * (top / bottom);
}

/** Φ⁻¹(u), for 0 < u < 1. */
export function inverseNormal(u: number): number {
  if (inTail(u)) {
    single[0] = u;
    invertSingleTail();
    return single[0];
  }
  const q = u - 0.5;
  const r = 0.180625 - q * q;
  let top = ((2509.0809287301227 * r + 33430.57558358813) * r + 67265.7709270087) * r + 45921.95393154987;
  top = (((top * r + 13731.69376550946) * r + 1971.5909503065513) * r + 133.14166789178438) * r + 3.3871328727963665;
  let bottom = ((5226.495278852854 * r + 28729.085735721943) * r + 39307.89580009271) * r + 21213.794301586597;
  bottom = (((bottom * r + 5394.196021424751) * r + 687.1870074920579) * r + 42.31333070160091) * r + 1;
  return (q * top) / bottom;
}

/** ln φ(z). */
export function logNormalDensity(z: number): number {
  return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** (1 − Φ(z)) / φ(z), for z ≥ 0. */
export function millsRatio(z: number): number {
  if (z <= QUARTILE) return (0.5 - z * rational(CENTRAL_MASS, z * z)) * exp(-logNormalDensity(z));
  if (z * z <= 32) return ROOT_TWO_PI * rational(NEAR_TAIL_MASS, z);
  const inverseSquare = 1 / (z * z);
  return (1 - ROOT_TWO_PI * inverseSquare * rational(FAR_TAIL_MASS, inverseSquare)) / z;
}

/** Replaces the normals `values[0…count − 1]` by Φ(z), or by Φ(z) − 1 where z > 0, which keeps the upper tail's digits. */
export function normalsToSignedTails(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const z = Math.abs(values[i]);
    const tail = Math.max(millsRatio(z) * exp(logNormalDensity(z)), Number.MIN_VALUE);
    values[i] = values[i] > 0 ? -tail : tail;
  }
}
