// The quick quantiles that a CIR process takes its steps from.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BesselExpansion } from '../../lib/math/bessel-expansion.js';
import { NoncentralGammaLaw } from '../../lib/math/noncentral-gamma.js';
import { NoncentralQuantiles } from '../../lib/math/noncentral-quantiles.js';
import { NoncentralSeries } from '../../lib/math/noncentral-series.js';
import { inverseNormal } from '../../lib/math/normal.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';

function quantileOf(quantiles, m, u) {
  const values = Float64Array.of(u);
  quantiles.prepare(values, 0, 1);
  quantiles.m = m;
  quantiles.quantileInPlace(values, 0);
  return values[0];
}

function isNear(actual, expected) {
  return actual === expected || Math.abs(actual - expected) <= 1e-12 * expected + 1e-300;
}

/** Pairs of m and u: the ends of every method's range, and random ones with some far in each tail. */
function cases() {
  const stream = new MRG32k3a();
  const ms = [0, 1e-300, 1, 59.9, 60, 249, 250, 1e40, 1e300, Number.MAX_VALUE];
  for (let i = 0; i < 1500; i++) ms.push(Math.exp(12 * stream.nextDouble() - 4));
  const tail = () => 10 ** (-15 * stream.nextDouble());
  return ms.map((m, i) => [m, [0.5, tail(), 1 - tail()][i % 10] ?? stream.nextDouble()]);
}

test('they agree with mpmath', () => {
  const rows = JSON.parse(readFileSync(new URL('../fixtures/quantiles/extreme.json', import.meta.url), 'utf8'));
  const isWrong = ([degrees, noncentrality, u, x]) =>
    !isNear(2 * quantileOf(new NoncentralQuantiles(degrees / 2), noncentrality / 2, u), x);
  expect(rows.noncentralChiSquare.filter(isWrong)).toEqual([]);
});

test.each([Number.MIN_VALUE, 0.003, 0.08, 0.5, 0.9, 1.5, 30, 200, 1e6])('they agree with solving at shape %d', (a) => {
  const [quantiles, law] = [new NoncentralQuantiles(a), new NoncentralGammaLaw(a)];
  const isWrong = ([m, u]) => !isNear(quantileOf(quantiles, m, u), Object.assign(law, { m }).quantile(u));
  expect(cases().filter(isWrong)).toEqual([]);
});

test('none depends on those that came before', () => {
  const used = new NoncentralQuantiles(3.7);
  const differs = ([m, u]) => quantileOf(used, m, u) !== quantileOf(new NoncentralQuantiles(3.7), m, u);
  expect(cases().filter(differs)).toEqual([]);
});

// A method that always gave up would leave every result right, and the process slow.
test.each([
  [NoncentralSeries, [0, 0.5, 2, 10, 60]],
  [BesselExpansion, [70, 300, 1e9]],
])('%o answers for all but the far tails', (Method, ms) => {
  for (const shape of [0.04, 0.9, 8]) {
    const method = new Method(shape);
    for (const m of ms) {
      const uniforms = Float64Array.from({ length: 49 }, (_, i) => (i + 1) / 50);
      const givesUp = (u) => !Object.assign(method, { m, z: inverseNormal(u) }).storeQuantile(Float64Array.of(u), 0);
      expect([shape, m, ...uniforms.filter(givesUp)]).toEqual([shape, m]);
    }
  }
});

// With b = 0 or a huge σ, a CIR process spends most of its time at 0 or next to it.
test.each([Number.MIN_VALUE, 1e-6, 1e-4])('the series answers next to 0 at shape %d', (shape) => {
  const [series, law] = [new NoncentralSeries(shape), new NoncentralGammaLaw(shape)];
  for (const m of [0, 1e-40, 0.003]) {
    for (const u of [0.01, 0.5, 0.95, 0.99]) {
      const values = Float64Array.of(u);
      expect(Object.assign(series, { m, z: inverseNormal(u) }).storeQuantile(values, 0)).toBe(true);
      expect(isNear(values[0], Object.assign(law, { m }).quantile(u))).toBe(true);
    }
  }
});

test('the series answers at the largest mean that it is given', () => {
  const values = Float64Array.of(0.9);
  expect(Object.assign(new NoncentralSeries(1), { m: 249, z: inverseNormal(0.9) }).storeQuantile(values, 0)).toBe(true);
  expect(isNear(values[0], Object.assign(new NoncentralGammaLaw(1), { m: 249 }).quantile(0.9))).toBe(true);
});

test('they agree with solving where x is so small that the series overflows', () => {
  const [shape, m] = [1e-13, 20];
  const [quantiles, law] = [new NoncentralQuantiles(shape), Object.assign(new NoncentralGammaLaw(shape), { m })];
  // The quantiles run from 1e-19 to 1e-28.
  const uniforms = Array.from({ length: 200 }, (_, i) => Math.exp(-m - shape * (44 + i / 10)));
  expect(uniforms.filter((u) => !isNear(quantileOf(quantiles, m, u), law.quantile(u)))).toEqual([]);
});

test('a uniform of 0 or 1 is moved inside the interval, as in solving', () => {
  for (const a of [1e-6, 0.9, 30]) {
    const [quantiles, law] = [new NoncentralQuantiles(a), new NoncentralGammaLaw(a)];
    const isWrong = ([m, u]) => !isNear(quantileOf(quantiles, m, u), Object.assign(law, { m }).quantile(u));
    expect([0, 3, 500].flatMap((m) => [0, 1].map((u) => [m, u])).filter(isWrong)).toEqual([]);
  }
});
