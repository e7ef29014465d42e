// Against series in integers of 1,300 binary places, which hold every double exactly.
import { describe, expect, test } from 'vitest';
import {
  atan,
  cosSinPi,
  exp,
  fillGrowth,
  expm1,
  expRemainder,
  hypot,
  log,
  log1p,
  powerOfTwo,
  takeLogs,
} from '../../lib/math/elementary.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';

const cosPi = (x) => cosSinPi(x).cos;
const sinPi = (x) => cosSinPi(x).sin;

const PLACES = 1300n;
const ONE = 1n << PLACES;
const times = (a, b) => (a * b) >> PLACES;
const over = (a, b) => (a << PLACES) / b;
const size = (a) => (a < 0n ? -a : a);

/** A double in fixed point, and the unit of its last place. */
function fixed(x) {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const exponent = bits >> 52n;
  const unit = 1n << (PLACES - 1075n + (exponent || 1n));
  return { value: BigInt(Math.sign(x)) * unit * (bits - (exponent ? (exponent - 1n) << 52n : 0n)), unit };
}

/** Adds terms until they are 2⁻¹²⁰ of the first. */
function series(first, next) {
  let sum = 0n;
  for (let term = first, n = 1n; size(term) > (size(first) >> 120n) + 1n; term = next(term, n++)) sum += term;
  return sum;
}

const oddSeries = (z, sign) =>
  series(z, (term, n) => (sign * times(term, times(z, z)) * (2n * n - 1n)) / (2n * n + 1n));
const LN2 = 2n * oddSeries(ONE / 3n, 1n);
const PI = 4n * (oddSeries(ONE / 2n, -1n) + oddSeries(ONE / 3n, -1n));
const exactExp = (x) => (ONE + series(x % LN2, (term, n) => times(term, x % LN2) / (n + 1n))) << (x / LN2);

function exactLog(x) {
  const k = BigInt(((x * 4n) / 3n).toString(2).length - 1) - PLACES;
  return k * LN2 + 2n * oddSeries(over((x >> k) - ONE, (x >> k) + ONE), 1n);
}

function exactSinPi(x) {
  const turns = (size(x) + ONE / 2n) / ONE;
  const angle = times(PI, size(x) - turns * ONE);
  const sine = series(angle, (term, n) => -times(term, times(angle, angle)) / (2n * n * (2n * n + 1n)));
  return (turns % 2n === 1n) === x < 0n ? sine : -sine;
}

function exactAtan(x) {
  if (x < 0n) return -exactAtan(-x);
  if (x > ONE) return PI / 2n - exactAtan(over(ONE, x));
  return x < ONE / 2n ? oddSeries(x, -1n) : PI / 4n + oddSeries(over(x - ONE, x + ONE), -1n);
}

const stream = new MRG32k3a();
stream.increasedPrecision(true);
const between = (low, high) => () => low + (high - low) * stream.nextDouble();
const sized = (low, high) => () => 2 ** between(low, high)();
const signed = (low, high) => () => Math.sign(between(-1, 1)()) * sized(low, high)();
const COUNT = Number(process.env.BITWALK_FUZZ_RUNS ?? 500);

describe.each([
  ['exp', exp, exactExp, 1, [between(-746, 709.78), between(-746, -707), between(709, 709.78), signed(-60, 3)]],
  ['expm1', expm1, (x) => exactExp(x) - ONE, 1.25, [between(-50, 709.78), between(-1, 1), signed(-60, 0)]],
  ['log', log, exactLog, 1, [sized(-1074, 1024), between(0.5, 2), () => 1 + signed(-52, -2)()]],
  ['log1p', log1p, (x) => exactLog(ONE + x), 1, [sized(-60, 1024), between(-1, 2), signed(-12, -1), signed(-70, 0)]],
  ['sinPi', sinPi, exactSinPi, 1.25, [between(-2, 2), signed(-60, 60)]],
  ['cosPi', cosPi, (x) => exactSinPi(x + ONE / 2n), 1.25, [between(-2, 2), signed(-60, 60)]],
  ['atan', atan, exactAtan, 1, [between(-5, 5), between(0.3, 0.8), signed(-60, 60)]],
])('%s', (_, f, exact, mostUnits, ranges) => {
  test(`is right to ${mostUnits} of the last place`, () => {
    const unitsOff = (x) => {
      const { value, unit } = fixed(f(x));
      return Number((size(value - exact(fixed(x).value)) * 1000n) / unit) / 1000;
    };
    const inputs = ranges.flatMap((draw) => Array.from({ length: COUNT }, draw));
    expect(inputs.map((x) => [x, unitsOff(x)]).filter(([, units]) => units > mostUnits)).toEqual([]);
  });

  test('keeps NaN', () => expect(f(NaN)).toBeNaN());
});

test('zeros, ends and infinities', () => {
  expect([0, -0, -746, -1e300, -Infinity, 709.79, 1e300, Infinity].map(exp)).toEqual([
    1,
    1,
    0,
    0,
    0,
    ...Array(3).fill(Infinity),
  ]);
  expect([0, -0, 5e-324, -745, -Infinity, 709.79, Infinity].map(expm1)).toEqual([
    0,
    -0,
    5e-324,
    -1,
    -1,
    Infinity,
    Infinity,
  ]);
  expect([1, 0, -0, -1, -Infinity, Infinity].map(log)).toEqual([0, -Infinity, -Infinity, NaN, NaN, Infinity]);
  expect([0, -0, 5e-324, -1, -2, Infinity].map(log1p)).toEqual([0, -0, 5e-324, -Infinity, NaN, Infinity]);
  expect([0, 0.5, 1.5, 1e300, Infinity].map(sinPi)).toEqual([0, 1, -1, 0, NaN]);
  expect([0, 1, 1e300, Infinity].map(cosPi)).toEqual([1, -1, 1, NaN]);
  expect([0, 1, -Infinity].map(atan)).toEqual([0, Math.PI / 4, -Math.PI / 2]);
  expect([0, -800, 800].map(expRemainder)).toEqual([0, 799, Infinity]);
  expect(expRemainder(1e-100)).toBe(5e-201);
  expect([-1022, 0, 53, 1023].map(powerOfTwo)).toEqual([
    2.2250738585072014e-308, 1, 9007199254740992, 8.98846567431158e307,
  ]);
});

test.each([
  [1, 0],
  [60, 0],
  [60, 0.01],
  [750, 0],
  [750, 0.01],
])('fillGrowth gives the bits of exp up to ±%i at the rate %d, and only inside its range', (reach, logGrowthRate) => {
  const inputs = Float64Array.from({ length: 3000 }, between(-reach, reach));
  // Each is in a batch of its own.
  [NaN, -Infinity, Infinity, -730, 710].forEach((wild, at) => (inputs[300 * (at + 1)] = wild));
  const times = inputs.map((_, i) => 5 + i);
  const values = inputs.map(() => 7);
  fillGrowth({ start: Float64Array.of(3), logGrowthRate, times }, inputs, values, 1, values.length - 1);
  const expected = inputs.map((x, i) => 3 * exp(x - inputs[0] + logGrowthRate * i));
  expect(values).toEqual(expected.with(0, 7).with(-1, 7));
});

test('takeLogs gives the bits of log', () => {
  const inputs = Float64Array.from({ length: 4000 }, between(-708, 709)).map((x, i) => exp(i % 2 ? x : x / 300));
  const values = inputs.slice();
  takeLogs(values, values.length - 1);
  expect(values).toEqual(inputs.map(log).with(-1, inputs.at(-1)));
});

test('hypot neither overflows nor underflows', () => {
  for (const k of [-1000, 0, 1000]) expect(hypot(-3 * powerOfTwo(k), 4 * powerOfTwo(k))).toBe(5 * powerOfTwo(k));
  expect([hypot(0, 0), hypot(Infinity, Infinity), hypot(1, NaN)]).toEqual([0, Infinity, NaN]);
});
