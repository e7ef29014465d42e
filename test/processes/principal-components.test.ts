import { expect, test } from 'vitest';
import { symmetricEigenpairs } from '../../lib/math/linear-algebra.js';
import { gammaQuantile } from '../../lib/math/quantiles.js';
import { PrincipalComponents } from '../../lib/processes/principal-components.js';
import { seeded } from './catalogue.js';

function timesOf(d, stepOf) {
  const times = new Float64Array(d + 1).fill(3);
  for (let j = 0; j < d; j++) times[j + 1] = times[j] + stepOf(j);
  return times;
}

function principalComponents(times) {
  const components = new PrincipalComponents();
  components.setTimes(times);
  return components;
}

/** The path of each component alone. */
function loadingsOf(times) {
  const components = principalComponents(times);
  return Array.from(components.eigenvalues(), (_, k) => {
    const path = new Float64Array(times.length);
    components.synthesize(
      components.eigenvalues().map((_, i) => Number(i === k)),
      path,
    );
    return path;
  });
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const stream = seeded();

test.each([
  ...[1, 2, 24, 25, 32, 33, 64, 65, 100].map((d) => ['equal', d, () => 0.25]),
  ...[2, 7, 100].map((d) => ['random', d, () => 0.1 + stream.nextDouble()]),
])('%s steps, d = %d: the components are those of a general solver', (_, d, stepOf) => {
  const times = timesOf(d, stepOf);
  const { values, vectors } = symmetricEigenpairs(d, (i, j) => times[Math.min(i, j) + 1] - times[0]);
  const errors = loadingsOf(times).flatMap((path, k) => {
    const expected = vectors.slice(k * d, (k + 1) * d).map((v) => v * Math.sqrt(values[k]));
    return Array.from(expected, (value, j) => path[j + 1] - value);
  });
  expect(largest(errors)).toBeLessThan(1e-9);
});

test.each([
  ['weekends and holidays', (j) => (j % 5 === 0 ? 3 : j % 25 === 12 ? 2 : 1)],
  ['nearly equal', () => 1 + 1e-6 * stream.nextDouble()],
  ['geometric', (j) => 1.3 ** j],
  ['repeated eigenvalues', (j) => (j % 2 ? 1 : 2 ** -40)],
  ['twin defects', (j) => (j % 40 === 20 ? 0.01 : 1)],
  ['repeated times', (j) => (j % 3 ? 1 : 0)],
  ['a gamma clock', () => gammaQuantile(0.02, stream.nextDouble())],
])('%s: the components add up to the covariance', (_, stepOf) => {
  const times = timesOf(90, stepOf);
  const loadings = loadingsOf(times);
  const errors = Array.from(times).flatMap((_, i) =>
    Array.from(times, (_, j) =>
      loadings.reduce((sum, path) => sum + path[i] * path[j], times[0] - times[Math.min(i, j)]),
    ),
  );
  expect(largest(errors) / (times[90] - times[0])).toBeLessThan(1e-13);
  const eigenvalues = principalComponents(times).eigenvalues();
  expect(eigenvalues).toEqual(eigenvalues.toSorted().reverse());
});

test('a path of 100,000 equal steps is the sum of its sines', () => {
  const d = 100_000;
  const components = principalComponents(timesOf(d, () => 1));
  const path = new Float64Array(d + 1);
  components.synthesize(new Float64Array(d).fill(1, 7, 8), path);
  const height = 2 * Math.sqrt(components.eigenvalues()[7] / (2 * d + 1));
  expect(largest(path.map((w, j) => w / height - Math.sin((15 * Math.PI * j) / (2 * d + 1))))).toBeLessThan(1e-13);
});

test('components that are used again give the bits of new ones', () => {
  const used = new PrincipalComponents();
  const pathOf = (components, d) => {
    const path = new Float64Array(d + 1);
    components.synthesize(
      new Float64Array(d).map((_, k) => k - 2.5),
      path,
    );
    return [path, components.eigenvalues()];
  };
  for (const d of [5, 30, 1]) {
    for (const stepOf of [() => 2, () => stream.nextDouble(), (j) => j % 2, () => 0, () => 0.5, (j) => j + 1]) {
      const times = timesOf(d, stepOf);
      used.setTimes(times);
      expect(pathOf(used, d)).toEqual(pathOf(principalComponents(times), d));
    }
  }
});
