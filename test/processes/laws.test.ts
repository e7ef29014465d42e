import { describe, expect, test } from 'vitest';
import { LMScrambleShift, SobolSequence } from '../../lib/entries/points.js';
import * as api from '../../lib/entries/processes.js';
import { UNEQUAL } from './cases.js';
import { CATALOGUE, seeded, started } from './catalogue.js';

const PATHS = 12_000;
/** About 3,000 moments are compared, so chance alone stays below this many standard errors. */
const MOST_ERRORS = 4.5;

/** How many standard errors the average of `valueOf(0…count − 1)` lies from `expected`. */
function errorsFrom(expected, valueOf, count = PATHS) {
  let [sum, squares] = [0, 0];
  for (let n = 0; n < count; n++) {
    const gap = valueOf(n) - expected;
    sum += gap;
    squares += gap * gap;
  }
  return Math.abs(sum) / Math.sqrt(squares - (sum * sum) / count);
}

function expectLaw(paths, { law, times }) {
  const size = paths.length / PATHS;
  const width = size / times.length;
  const places = Array.from({ length: size }, (_, at) => {
    const [t, i] = [times[Math.floor(at / width)] - times[0], at % width];
    return { at, t, i, mean: law.mean(t, i) };
  });
  for (const { at, mean } of places.splice(0, width)) expect(paths[at]).toBe(mean);
  for (const late of places) {
    expect(
      errorsFrom(late.mean, (n) => paths[n * size + late.at]),
      `mean ${late.at}`,
    ).toBeLessThan(MOST_ERRORS);
    for (const early of places.filter(({ at }) => at <= late.at)) {
      const product = (n) => (paths[n * size + early.at] - early.mean) * (paths[n * size + late.at] - late.mean);
      const errors = errorsFrom(law.covariance(early.t, late.t, early.i, late.i), product);
      expect(errors, `covariance ${early.at}, ${late.at}`).toBeLessThan(MOST_ERRORS);
    }
  }
}

test('the catalogue has every class that can be made', () => {
  const classes = Object.keys(api).filter((name) => api[name].prototype instanceof api.StochasticProcess);
  expect(classes.filter((name) => !CATALOGUE.some((entry) => entry.name === name)).sort()).toEqual([
    'GeometricLevyProcess',
    'GeometricProcess',
    'MeanRevertingProcess',
    'MultivariateStochasticProcess',
  ]);
});

test.each(CATALOGUE)('$title has its means and covariances', (entry) => {
  expectLaw(started(entry).generatePaths(PATHS), entry);
});

test('single observations of a normal inverse Gaussian bridge have the law of its paths', () => {
  const entry = CATALOGUE.find(({ title }) => title === 'NormalInverseGaussianProcess BRIDGE');
  const process = started(entry);
  const paths = new Float64Array(PATHS * UNEQUAL.length);
  for (let at = 0; at < paths.length; at += UNEQUAL.length) {
    process.resetStartProcess();
    while (process.hasNextObservation()) process.nextObservation();
    paths.set(process.getPath(), at);
  }
  expectLaw(paths, entry);
});

test.each([1e-9, 0.8, 30])('the integral of an Ornstein-Uhlenbeck process of speed %d prices a bond', (alpha) => {
  const process = new api.OrnsteinUhlenbeckWithIntegratedProcess(0.1, alpha, 0.04, 0.5, seeded());
  process.setObservationTimes(UNEQUAL);
  const bonds = process.getTotalAnalyticDiscount(UNEQUAL);
  const discount = () => process.generatePath() && Math.exp(-process.getIntegratedPath()[5]);
  const forecast = () => process.generatePath() && process.getExpectedFutureDiscount([0, 0, 2.25])[2];
  expect(errorsFrom(bonds[5], discount)).toBeLessThan(MOST_ERRORS);
  expect(errorsFrom(bonds[5], forecast)).toBeLessThan(MOST_ERRORS);
  // Without reversion the integral is that of a Brownian motion, of variance σ²t³/3.
  if (alpha < 1e-6) expect(bonds[5]).toBeCloseTo(Math.exp(-0.175 + (0.25 * 1.75 ** 3) / 6), 8);
});

describe('discounted prices are martingales', () => {
  class GeometricGamma extends api.GeometricLevyProcess {
    constructor(stream) {
      super(100, 0.05, new api.GammaProcessBridge(3, 0.2, 0.02, stream), -2 * Math.log(0.9));
    }
  }
  const prices = CATALOGUE.filter(({ name }) => name.startsWith('Geometric'));
  test.each([...prices, { title: "a user's subclass", make: (s) => new GeometricGamma(s), times: UNEQUAL }])(
    '$title',
    (entry) => {
      const paths = started(entry, seeded(2)).generatePaths(PATHS);
      const value = (n, j) => paths[6 * n + j] * Math.exp(-0.05 * (UNEQUAL[j] - UNEQUAL[0]));
      expect(errorsFrom(100, (n) => value(n, 5))).toBeLessThan(MOST_ERRORS);
      // No rule that looks at the past gains anything.
      expect(errorsFrom(0, (n) => (value(n, 2) > 100 ? value(n, 5) - value(n, 2) : 0))).toBeLessThan(MOST_ERRORS);
    },
  );
});

describe('a European call matches Black and Scholes', () => {
  const BLACK_SCHOLES = 10.450583572185565; // S = K = 100, r = 0.05, σ = 0.2, T = 1
  test.each(['', 'Bridge', 'PCA'])('on BrownianMotion%s', (kind) => {
    const stream = seeded();
    const process = new api.GeometricBrownianMotion(100, 0.05, 0.2, new api[`BrownianMotion${kind}`](0, 0, 1, stream));
    process.setObservationTimes([2, 2.1, 2.5, 2.6, 3]);
    const call = (source) => Math.exp(-0.05) * Math.max(0, process.generatePath(source)[4] - 100);
    const plain = api.estimate(call, { stream, samples: 2 ** 14 });
    const points = new SobolSequence(10, 31, 4);
    const even = api.estimate(call, { points, randomization: new LMScrambleShift(stream), replications: 16 });
    for (const { mean, standardError } of [plain, even])
      expect(Math.abs(mean - BLACK_SCHOLES)).toBeLessThan(4 * standardError);
    expect(even.standardError).toBeLessThan(plain.standardError / 4);
  });
});
