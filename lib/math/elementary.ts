// Elementary functions with the same bits in every engine. JavaScript leaves the last bits of Math.exp, Math.log,
// `**` and the like open, and engines do differ, so these use only +, −, ×, ÷ and rounding. They are right to about one
// unit in the last place. The polynomials interpolate at Chebyshev nodes; scripts/elementary-constants.py makes them.
//
// V8 puts a number on the heap when it enters or leaves a function that was not inlined, but inlines tiny functions
// whatever its budget. So each function of one number is tiny, and hands that number over in `cell`. It stays tiny only
// while its worker is too long to be inlined into it, so `expOfCell` and `logOfCell` must not be split.
//
// `fillGrowth` and `takeLogs` repeat the usual cases of `exp` and `log` for whole arrays. Their loops follow the rules
// under "Fast loops in TypeScript" in docs/architecture.md.

const cell = { x: NaN };
type Cell = typeof cell;
const bits = new DataView(new ArrayBuffer(8));

/** ln 2 in two parts. The first has 32 bits, so that its multiples are exact. */
const LN2_HEAD = 0.6931471803691238;
const LN2_TAIL = 1.9082149292705877e-10;
const PI_TAIL = 1.2246467991473532e-16;
const SMALLEST_NORMAL = 2.2250738585072014e-308;
/** Adding this and taking it away again rounds a number to an integer. */
const ROUNDER = 1.5 / Number.EPSILON;
/** Up to here, the Taylor series of eˣ − 1 is used. */
const SERIES_REACH = 0.125;
/** Beyond this, eˣ rounds to 0 or overflows. */
const EXP_REACH = 746;
const HIGH_WORD_OF_ROOT_HALF = 0x3fe6a09e;

/** 2^(j/32), and the relative error that rounding left in each. */
const ROOTS_OF_TWO = new Float64Array([
  1, 1.0218971486541166, 1.0442737824274138, 1.0671404006768237, 1.0905077326652577, 1.1143867425958924,
  1.1387886347566916, 1.1637248587775775, 1.189207115002721, 1.215247359980469, 1.241857812073484, 1.2690509571917332,
  1.2968395546510096, 1.3252366431597413, 1.3542555469368927, 1.383909881963832, 1.4142135623730951, 1.4451808069770467,
  1.4768261459394993, 1.5091644275934228, 1.5422108254079407, 1.5759808451078865, 1.6104903319492543, 1.645755478153965,
  1.681792830507429, 1.718619298122478, 1.7562521603732995, 1.7947090750031072, 1.8340080864093424, 1.8741676341103,
  1.9152065613971474, 1.9571441241754002,
]);
const ROOT_ERRORS = new Float64Array([
  0, 5e-17, 8.189e-17, -7.403e-17, -2.794e-17, 9.342e-17, 7.827e-17, 3.29e-17, 3.348e-17, -6.347e-17, 3.751e-17,
  2.102e-18, 1.957e-17, -2.157e-17, 5.686e-17, -4.892e-17, -6.836e-17, -2.092e-17, -2.359e-17, -6.735e-17, 5.155e-17,
  -6.432e-18, 1.534e-17, -6.153e-17, 4.875e-17, -1.077e-17, 1.685e-17, 1.016e-17, 1.79e-17, -3.267e-17, -5.545e-17,
  4.578e-17,
]);

/** 2^k is at position k + `BIAS`. Looking it up is quicker than assembling its bits, and this loop takes microseconds. */
const BIAS = 1024;
const POWERS_OF_TWO = new Float64Array(2 * BIAS);
for (let at = 0, power = SMALLEST_NORMAL / 4; at < 2 * BIAS; at++, power *= 2) POWERS_OF_TWO[at] = power;

/** 2^k, for an integer k from −1024 to 1023. */
export function powerOfTwo(k: number): number {
  return POWERS_OF_TWO[k + BIAS];
}

/** Gives eˣ less the first `dropped` terms of its series, which may be none, 1, or 1 + x. */
function expOfCell(dropped: number): Cell {
  const x = cell.x;
  if (dropped > 0 && Math.abs(x) <= SERIES_REACH) {
    const high = 1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x * (1 / 39916800))));
    const remainder = x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x * high)))));
    cell.x = dropped === 2 ? remainder : x === 0 ? x : x + remainder;
    return cell;
  }
  if (Math.abs(x) < EXP_REACH) {
    // x = n·(ln 2)/32 + r.
    const n = x * (32 * Math.LOG2E) + ROUNDER - ROUNDER;
    const r = x - n * (LN2_HEAD / 32) - n * (LN2_TAIL / 32);
    const s = r * r;
    const rest = r + ROOT_ERRORS[n & 31] + s * (1 / 2 + r * (1 / 6) + s * (1 / 24 + r * (1 / 120) + s * (1 / 720)));
    const root = ROOTS_OF_TWO[n & 31];
    // The power of two comes in two factors, because it may be beyond the doubles when the result is not.
    const half = POWERS_OF_TWO[(n >> 6) + BIAS];
    const otherHalf = POWERS_OF_TWO[((n + 32) >> 6) + BIAS];
    if (dropped === 0 || x > 700) cell.x = (root + root * rest) * half * otherHalf;
    else cell.x = root * half * otherHalf - 1 + root * half * otherHalf * rest;
  } else {
    cell.x = Math.max(x * Infinity, dropped === 0 ? 0 : -1);
  }
  if (dropped === 2) cell.x -= x;
  return cell;
}

/** Gives ln(`offset` + x), for an `offset` of 0 or 1. */
function logOfCell(offset: number): Cell {
  const x = cell.x;
  if (offset !== 0 && Math.abs(x) < 1 / 256) {
    cell.x = x - x * x * (1 / 2 - x * (1 / 3 - x * (1 / 4 - x * (1 / 5 - x * (1 / 6 - x * (1 / 7 - x * (1 / 8)))))));
    return cell;
  }
  let sum = offset + x;
  let lift = 0;
  if (!(sum >= SMALLEST_NORMAL && sum < Infinity)) {
    if (!(sum > 0 && sum < Infinity)) {
      cell.x = sum === 0 ? -Infinity : sum === Infinity ? Infinity : NaN;
      return cell;
    }
    lift = 64;
    sum *= POWERS_OF_TWO[lift + BIAS];
  }
  // sum = 2^exponent·(1 + f), with 1 + f from about √½ to √2.
  bits.setFloat64(0, sum, true);
  const exponent = (bits.getInt32(4, true) - HIGH_WORD_OF_ROOT_HALF) >> 20;
  const k = exponent - lift;
  let f = sum * POWERS_OF_TWO[BIAS - exponent] - 1;
  let small = k * LN2_TAIL;
  if (offset !== 0) {
    // Gives back what rounding took from the sum.
    if (k === 0) f = x;
    else small += (x - (sum - 1)) / sum;
  }
  // ln(1 + f) = 2·artanh(s) = f − f²/2 + s·(f²/2 + 2s²/3 + 2s⁴/5 + …), where only the small last term has s's error.
  const s = f / (2 + f);
  const q = s * s;
  const q2 = q * q;
  const high = 0.1818289017031397 + q * 0.15331686868638428 + q2 * 0.14616878919029822;
  const middle = 0.2857142862606338 + q * 0.22222211120449298 + q2 * high;
  const series = 0.666666666666667 + q * 0.3999999999989931 + q2 * middle;
  const halfSquare = 0.5 * f * f;
  cell.x = k * LN2_HEAD + (f - (halfSquare - (s * (halfSquare + q * series) + small)));
  return cell;
}

const circle = { cos: NaN, sin: NaN };
/** The cosines of 0, 1, 2 and 3 quarter turns. Turning by them needs no branch, which random angles would defeat. */
const QUARTER_TURNS = new Float64Array([1, 0, -1, 0]);

/** Gives cos πx and sin πx. Counting in half turns makes the reduction exact for every x. */
function circleOfCell(): typeof circle {
  const x = cell.x - 2 * Math.trunc(cell.x / 2);
  const n = 2 * x + ROUNDER - ROUNDER;
  const r = x - n / 2;
  const q = r * r;
  const cosHigh =
    0.23533063028399223 + q * (-0.025806887964701878 + q * (0.001929493874894941 - q * 0.00010370082971594627));
  const cos = 1 + q * (-4.934802200544679 + q * (4.058712126416765 + q * (-1.3352627688538095 + q * cosHigh)));
  const sinHigh = 0.08214587730641625 + q * (-0.0073701436435937495 + q * 0.00046221110224187623);
  const sinSeries = -5.167712780049969 + q * (2.5501640398766154 + q * (-0.5992645291845385 + q * sinHigh));
  const sin = 3 * r + r * (Math.PI - 3 + PI_TAIL + q * sinSeries);
  const along = QUARTER_TURNS[n & 3];
  const across = QUARTER_TURNS[(n + 3) & 3];
  circle.cos = along * cos - across * sin;
  circle.sin = along * sin + across * cos;
  return circle;
}

/** Arctangents are counted from those of 0, ½, 1, 2 and ∞, which are here in two parts. */
const ANGLE_HEADS = [0, 0.4636476090008061, Math.PI / 4, 1.1071487177940904, Math.PI / 2];
const ANGLE_TAILS = [0, 2.2698777452961687e-17, PI_TAIL / 4, 9.40447137356638e-17, PI_TAIL / 2];

function atanOfCell(): Cell {
  const x = Math.abs(cell.x);
  const at = x < 0.4 ? 0 : x < 0.72 ? 1 : x < 1.4 ? 2 : x < 4 ? 3 : 4;
  const node = ((1 << at) >> 1) / 2;
  const z = at === 4 ? -1 / x : (x - node) / (1 + x * node);
  const q = z * z;
  const q2 = q * q;
  const even =
    -0.09090906177210413 + q2 * (-0.06665070348749232 + q2 * (-0.05112629250113648 - q2 * 0.020207233099349523));
  const odd = 0.11111111053359134 + q2 * (0.07692221575860027 + q2 * (0.05863169595118892 + q2 * 0.04004427505218041));
  const series = -1 / 3 + q * 0.1999999999999765 + q2 * (-0.14285714285125362 + q * odd + q2 * even);
  cell.x = Math.sign(cell.x) * (ANGLE_HEADS[at] + (z + (z * q * series + ANGLE_TAILS[at])));
  return cell;
}

/** eˣ. */
export function exp(x: number): number {
  cell.x = x;
  return expOfCell(0).x;
}

/** A curve `start[0]`·exp(`logGrowthRate`·(t − t₀) + x − x₀), for some times t and exponents x. */
export interface Growth {
  readonly start: Float64Array;
  readonly logGrowthRate: number;
  readonly times: Float64Array;
}

const BATCH = 256;
/** The exponents of a batch with the growth added, after a 0 that stands for x₀. */
const grownExponents = new Float64Array(BATCH + 1);
/** The exponents of a batch, as n·(ln 2)/32 + r. */
const wholeParts = new Int32Array(BATCH);
const restParts = new Float64Array(BATCH);

function addGrowth({ logGrowthRate, times }: Growth, exponents: Float64Array, from: number, count: number): void {
  const firstExponent = exponents[0];
  const firstTime = times[0];
  for (let k = 0; k < count; k++) {
    grownExponents[k + 1] = exponents[from + k] - firstExponent + logGrowthRate * (times[from + k] - firstTime);
  }
}

/** Splits `count` exponents, each less `exponents[0]`. Tells whether all are surely too small to overflow or underflow. */
function splitExponents(exponents: Float64Array, from: number, count: number): boolean {
  const first = exponents[0];
  let squares = 0;
  for (let k = 0; k < count; k++) {
    const x = exponents[(from + k) | 0] - first;
    const n = x * (32 * Math.LOG2E) + ROUNDER - ROUNDER;
    wholeParts[k] = n;
    restParts[k] = x - n * (LN2_HEAD / 32) - n * (LN2_TAIL / 32);
    squares += x * x;
  }
  return squares < 700 * 700;
}

function storeExponentials({ start }: Growth, out: Float64Array, from: number, count: number): void {
  const factor = start[0];
  for (let k = 0; k < count; k++) {
    const n = wholeParts[k];
    const r = restParts[k];
    const s = r * r;
    const rest = r + ROOT_ERRORS[n & 31] + s * (1 / 2 + r * (1 / 6) + s * (1 / 24 + r * (1 / 120) + s * (1 / 720)));
    const root = ROOTS_OF_TWO[n & 31];
    out[(from + k) | 0] = (root + root * rest) * POWERS_OF_TWO[(n >> 5) + BIAS] * factor;
  }
}

/** Stores the curve's values `from` to `to` − 1 in `out`, with the bits that `exp` gives. */
export function fillGrowth(curve: Growth, exponents: Float64Array, out: Float64Array, from: number, to: number): void {
  const grows = curve.logGrowthRate !== 0;
  const source = grows ? grownExponents : exponents;
  for (let start = from; start < to; start += BATCH) {
    const count = Math.min(BATCH, to - start);
    const at = grows ? 1 : start;
    if (grows) addGrowth(curve, exponents, start, count);
    if (splitExponents(source, at, count)) storeExponentials(curve, out, start, count);
    else for (let k = 0; k < count; k++) out[start + k] = exp(source[at + k] - source[0]) * curve.start[0];
  }
}

/** eˣ − 1. */
export function expm1(x: number): number {
  cell.x = x;
  return expOfCell(1).x;
}

/** eˣ − 1 − x, to a few units in the last place of the result or, for |x| above 1/8, of x. */
export function expRemainder(x: number): number {
  cell.x = x;
  return expOfCell(2).x;
}

/** ln x. */
export function log(x: number): number {
  cell.x = x;
  return logOfCell(0).x;
}

/** Replaces the first `count` values by their logarithms. For normal positive doubles it has the bits of `log`. */
export function takeLogs(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const x = values[i];
    bits.setFloat64(0, x, true);
    const k = (bits.getInt32(4, true) - HIGH_WORD_OF_ROOT_HALF) >> 20;
    const f = x * POWERS_OF_TWO[(BIAS - k) & (2 * BIAS - 1)] - 1;
    const s = f / (2 + f);
    const q = s * s;
    const q2 = q * q;
    const high = 0.1818289017031397 + q * 0.15331686868638428 + q2 * 0.14616878919029822;
    const middle = 0.2857142862606338 + q * 0.22222211120449298 + q2 * high;
    const series = 0.666666666666667 + q * 0.3999999999989931 + q2 * middle;
    const halfSquare = 0.5 * f * f;
    values[i] = k * LN2_HEAD + (f - (halfSquare - (s * (halfSquare + q * series) + k * LN2_TAIL)));
  }
}

/** ln(1 + x). */
export function log1p(x: number): number {
  cell.x = x;
  return logOfCell(1).x;
}

/** cos πx and sin πx, in an object that the next call overwrites. */
export function cosSinPi(x: number): Readonly<typeof circle> {
  cell.x = x;
  return circleOfCell();
}

/** The arctangent. */
export function atan(x: number): number {
  cell.x = x;
  return atanOfCell().x;
}

/** √(x² + y²), without overflow or underflow on the way. */
export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (larger === 0 || larger === Infinity) return larger;
  const ratio = Math.min(Math.abs(x), Math.abs(y)) / larger;
  return larger * Math.sqrt(1 + ratio * ratio);
}
