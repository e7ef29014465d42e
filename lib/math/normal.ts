// The standard normal law. The quantile uses the rational functions of M. J. Wichura, Algorithm AS 241 (1988), and
// the tail those of W. J. Cody, "Rational Chebyshev approximations for the error function" (1969).
import { exp, log } from './elementary.js';
import { LOG_ROOT_TWO_PI } from './special.js';

const ROOT_TWO_PI = 2.5066282746310007;
const CENTRAL_HALF_WIDTH = 0.425;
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

/** Φ⁻¹(1/2 + q). Written out, because 85% of all normal variates come from here. */
function centralQuantile(q: number): number {
  const r = 0.180625 - q * q;
  const top = ((2509.0809287301227 * r + 33430.57558358813) * r + 67265.7709270087) * r + 45921.95393154987;
  const bottom = ((5226.495278852854 * r + 28729.085735721943) * r + 39307.89580009271) * r + 21213.794301586597;
  return (
    (q *
      ((((top * r + 13731.69376550946) * r + 1971.5909503065513) * r + 133.14166789178438) * r + 3.3871328727963665)) /
    ((((bottom * r + 5394.196021424751) * r + 687.1870074920579) * r + 42.31333070160091) * r + 1)
  );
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

const BATCH = 256;
const tailPlaces = new Int32Array(BATCH);
const tails = new Float64Array(BATCH);
const logTails = new Float64Array(BATCH);

/**
 * Replaces the first `count` of `tails` by their quantiles. Written out, it is too long for V8 to inline into a rare
 * branch, where the calls that it makes would put their numbers on the heap.
 */
function invertTails(count: number): void {
  // The logarithms overlap in time when they have a loop of their own.
  for (let k = 0; k < count; k++) {
    const u = insideUnitInterval(tails[k]);
    logTails[k] = log(Math.abs(u - aboveHalf(u)));
  }
  for (let k = 0; k < count; k++) {
    let r = Math.sqrt(-logTails[k]);
    let top: number;
    let bottom: number;
    if (r <= 5) {
      r -= 1.6;
      top = ((7.745450142783414e-4 * r + 0.022723844989269184) * r + 0.2417807251774506) * r + 1.2704582524523684;
      top = (((top * r + 3.6478483247632045) * r + 5.769497221460691) * r + 4.630337846156546) * r + 1.4234371107496835;
      bottom =
        ((1.0507500716444169e-9 * r + 5.475938084995345e-4) * r + 0.015198666563616457) * r + 0.14810397642748008;
      bottom = (((bottom * r + 0.6897673349851) * r + 1.6763848301838038) * r + 2.053191626637759) * r + 1;
    } else {
      r -= 5;
      top =
        ((2.0103343992922881e-7 * r + 2.7115555687434876e-5) * r + 0.0012426609473880784) * r + 0.026532189526576124;
      top =
        (((top * r + 0.29656057182850487) * r + 1.7848265399172913) * r + 5.463784911164114) * r + 6.657904643501103;
      bottom =
        ((2.0442631033899397e-15 * r + 1.421511758316446e-7) * r + 1.8463183175100548e-5) * r + 7.868691311456133e-4;
      bottom = (((bottom * r + 0.014875361290850615) * r + 0.1369298809227358) * r + 0.599832206555888) * r + 1;
    }
    tails[k] = (2 * aboveHalf(tails[k]) - 1) * (top / bottom);
  }
}

/** Φ⁻¹(u), for 0 < u < 1. */
export function inverseNormal(u: number): number {
  if (!inTail(u)) return centralQuantile(u - 0.5);
  tails[0] = u;
  invertTails(1);
  return tails[0];
}

/**
 * Replaces the uniforms `values[from…to − 1]` by their normal quantiles. The first loop treats all as central and lists
 * the others without a branch, which would be guessed wrong for every tail value and double the time.
 */
export function uniformsToNormals(values: Float64Array, from: number, to: number): void {
  for (let start = from; start < to; start += BATCH) {
    const end = Math.min(start + BATCH, to);
    let count = 0;
    // Two at a time share V8's checks of the arrays. An odd one out is its own partner.
    for (let i = start; i < end; i += 2) {
      const next = i + 1 < end ? i + 1 : i;
      const u = values[i];
      const v = values[next];
      tailPlaces[count] = i;
      tails[count] = u;
      count += inTail(u);
      tailPlaces[count] = next;
      tails[count] = v;
      count += inTail(v) & (next - i);
      values[i] = centralQuantile(u - 0.5);
      values[next] = centralQuantile(v - 0.5);
    }
    if (count > 0) invertTails(count);
    for (let k = 0; k < count; k++) values[tailPlaces[k]] = tails[k];
  }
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
