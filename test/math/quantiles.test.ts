import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { normalsToSignedTails, uniformsToNormals } from '../../lib/math/normal.js';
import { FAMILIES, QuantileTable, quantileTable } from '../../lib/math/quantile-table.js';
import * as quantiles from '../../lib/math/quantiles.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';

const { betaQuantile, gammaQuantile, inverseGaussianQuantile, noncentralChiSquareQuantile, normalQuantile } = quantiles;

const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/quantiles/${name}`, import.meta.url), 'utf8'));

/** Subnormal numbers have fewer digits, so one step between them is not counted. */
function relativeError(actual, expected) {
  if (actual === expected) return 0;
  return (Math.abs(actual - expected) - Number.MIN_VALUE) / Math.max(Math.abs(expected), Number.MIN_VALUE);
}

describe.each(['quantiles.json', 'extreme.json'])('against mpmath: %s', (name) => {
  test.each(Object.entries(fixture(name)))('%s', (law, rows) => {
    const tolerance = law === 'normal' ? 2e-15 : 1e-12;
    const quantile = quantiles[`${law}Quantile`];
    expect(rows.filter((row) => !(relativeError(quantile(...row.slice(0, -1)), row.at(-1)) <= tolerance))).toEqual([]);
  });
});

test('the normal tail inverts the quantile', () => {
  const rows = fixture('quantiles.json').normal;
  const tails = Float64Array.from(rows, ([, z]) => z);
  normalsToSignedTails(tails, tails.length);
  rows.forEach(([u], i) => expect(relativeError(tails[i], u > 0.5 ? u - 1 : u)).toBeLessThan(3e-14));
});

test('normals in bulk have the bits of single ones, with near and far tails side by side', () => {
  const stream = new MRG32k3a();
  const uniforms = Float64Array.from({ length: 2000 }, (_, i) => {
    const u = i % 7 ? stream.nextDouble() : Math.exp(-(i < 600 ? 20 : 36) * stream.nextDouble());
    return i % 3 ? u : 1 - u;
  });
  uniforms.set([5e-324, 1e-310, 1e-300, 0, 1], 1000);
  const values = uniforms.slice();
  uniformsToNormals(values, 3, values.length - 1);
  const inside = (u) => (u === 0 ? 2 ** -55 : Math.min(u, 1 - 2 ** -53));
  expect(values).toEqual(uniforms.map((u, i) => (i < 3 || i === 1999 ? u : normalQuantile(inside(u)))));
});

test('a subnormal result keeps the digits that it has room for', () => {
  expect(relativeError(noncentralChiSquareQuantile(1.504, 311.9, 2.261e-303), 7.2830645123e-313)).toBeLessThan(1e-12);
});

test('closed forms', () => {
  for (const u of [1e-300, 1e-9, 0.3, 0.5, 0.99, 1 - 2 ** -53]) {
    const exponential = -Math.log1p(-u);
    expect(relativeError(gammaQuantile(1, u), exponential)).toBeLessThan(1e-13);
    expect(relativeError(noncentralChiSquareQuantile(2, 0, u), 2 * exponential)).toBeLessThan(1e-13);
    for (const shape of [0.5, 7, 4e18, 1e200]) {
      expect(relativeError(betaQuantile(1, shape, u), -Math.expm1(-exponential / shape))).toBeLessThan(1e-12);
      expect(relativeError(betaQuantile(shape, 1, u), Math.exp(Math.log(u) / shape))).toBeLessThan(1e-12);
    }
  }
  for (const shape of [5e-324, 1e-9, 1, 1e300]) expect(betaQuantile(shape, shape, 0.5)).toBe(0.5);
  expect(quantiles.studentHalfWidth(1, 0.95)).toBeCloseTo(Math.tan(0.475 * Math.PI), 12);
  expect(quantiles.studentHalfWidth(2, 0.9)).toBeCloseTo(0.9 * Math.sqrt(2 / 0.19), 13);
  expect(quantiles.studentHalfWidth(1e15, 0.95)).toBeCloseTo(normalQuantile(0.975), 12);
});

const laws = [
  ['gamma', gammaQuantile, ['shape']],
  ['beta', betaQuantile, ['a', 'b']],
  ['inverse Gaussian', inverseGaussianQuantile, ['mu', 'lambda']],
  ['noncentral chi-square', noncentralChiSquareQuantile, ['degrees', 'noncentrality']],
];

describe.each(laws)('%s', (_, quantile, names) => {
  test('rises with u and is never NaN, over the whole range of doubles', () => {
    const stream = new MRG32k3a();
    const power = (low, high) => 10 ** (low + (high - low) * stream.nextDouble());
    const pick = (choices) => choices[stream.nextInt(0, choices.length - 1)];
    const shape = () => pick([power(-323, 308), power(-20, 40), power(-3, 4), Number.MIN_VALUE, Number.MAX_VALUE, 1]);
    const uniform = () => pick([stream.nextDouble(), power(-323, 0), power(-16, 0), 1 - power(-16, 0), 0, 0.5, 1]);
    const faults = [];
    for (let i = 0; i < 20_000; i++) {
      const shapes = names.map(shape);
      const [u, v] = [uniform(), uniform()].sort((a, b) => a - b);
      const [x, y] = [quantile(...shapes, u), quantile(...shapes, v)];
      if (!(x >= 0 && x <= y * (1 + 1e-12))) faults.push({ shapes, u, v, x, y });
    }
    expect(faults).toEqual([]);
  });

  test('does not depend on earlier calls', () => {
    const shapes = names.map((_, i) => 0.7 + i);
    const first = quantile(...shapes, 0.81);
    for (let i = 1; i < 500; i++) quantile(...(i % 7 ? shapes : shapes.map((shape) => shape * i)), i / 500);
    expect(quantile(...shapes, 0.81)).toBe(first);
  });

  test('names a bad argument', () => {
    [...names, 'u'].forEach((name, i) => {
      for (const bad of [-1, NaN, Infinity, '0.5', undefined]) {
        expect(() => quantile(...[...names.map(() => 1), 0.5].with(i, bad))).toThrow(new RegExp(`^${name} must`));
      }
    });
  });
});

test('the ends of the unit interval', () => {
  expect([0, 1].map(normalQuantile)).toEqual([-Infinity, Infinity]);
  expect([0, 1].map((u) => gammaQuantile(2, u))).toEqual([0, Infinity]);
  expect([0, 1].map((u) => betaQuantile(2, 3, u))).toEqual([0, 1]);
  expect(() => normalQuantile(1.5)).toThrow(RangeError);
});

describe('tables', () => {
  const shapes = [1e-9, 1e-4, 0.001, 0.013, 0.4, 1, 3.7, 60, 2000, 1e9];
  const cases = [
    ...shapes.flatMap((a) => [
      ['gamma', a, 0],
      ['inverseGaussian', a, 0],
      ['betaOdds', a, a],
      ['betaOdds', a, 2 * a],
      ['betaOdds', 0.8, a],
    ]),
  ];
  const stream = new MRG32k3a();
  const uniforms = Float64Array.from({ length: 1500 }, (_, i) => {
    const u = stream.nextDouble();
    const tail = 2 ** (-1 - 28 * u);
    return [u, tail, 1 - tail, -tail, 0.5 + (u - 0.5) / 500, 1 / 3 + (u - 0.5) / 500][i % 6];
  });
  uniforms.set([0, 0.25, 0.5, 0.75, 1, -0.5, 2 ** -25, 1e-300, -1e-300]);

  test.each(cases)('%s(%d, %d) agrees with the solver, in any order of use', (family, a, b) => {
    const law = FAMILIES[family](a, b);
    const [exact, forwards, backwards] = [uniforms.slice(), uniforms.slice(), uniforms.toReversed()];
    exact.forEach((_, i) => law.solveInPlace(exact, i));
    new QuantileTable(law).apply(forwards, 0, forwards.length);
    quantileTable(family, a, b).apply(backwards, 0, backwards.length);
    expect(uniforms.filter((_, i) => !(relativeError(forwards[i], exact[i]) < 3e-12))).toHaveLength(0);
    expect(backwards.reverse()).toEqual(forwards);
  });

  test('only the latest are kept', () => {
    const first = quantileTable('gamma', 0.5);
    expect(quantileTable('gamma', 0.5)).toBe(first);
    for (let shape = 1; shape <= 300; shape++) quantileTable('gamma', shape);
    expect(quantileTable('gamma', 0.5)).not.toBe(first);
  });
});
