// Parameters at the ends of their ranges, and times far from 0.
import { describe, expect, test } from 'vitest';
import * as api from '../../lib/entries/processes.js';
import { CORRELATIONS, UNEQUAL, VECTORS } from './cases.js';
import { seeded } from './catalogue.js';

function on(times, process) {
  process.setObservationTimes(times);
  return process;
}

const SPANS = UNEQUAL.map((time) => time - UNEQUAL[0]);
const average = (values) => values.reduce((sum, value) => sum + value) / values.length;
const expectClose = (actual, expected, digits = 12) =>
  expect([...actual]).toEqual([...expected].map((value) => expect.closeTo(value, digits)));

describe('σ = 0', () => {
  const reverting = (t) => 0.5 + 1.5 * Math.exp(-0.8 * t);
  test.each([
    ['BrownianMotion', [1, 0.3, 0], (t) => 1 + 0.3 * t],
    ['BrownianMotionBridge', [1, 0.3, 0], (t) => 1 + 0.3 * t],
    ['BrownianMotionPCA', [1, 0.3, 0], (t) => 1 + 0.3 * t],
    ['GeometricBrownianMotion', [2, 0.3, 0], (t) => 2 * Math.exp(0.3 * t)],
    ['OrnsteinUhlenbeckProcess', [2, 0.8, 0.5, 0], reverting],
    ['OrnsteinUhlenbeckWithIntegratedProcess', [2, 0.8, 0.5, 0], reverting],
    ['OrnsteinUhlenbeckProcessEuler', [2, 0, 0.5, 0], () => 2],
    ['CIRProcess', [2, 0.8, 0.5, 0], reverting],
    ['CIRProcess', [2, 0, 0, 0], () => 2],
    ['CIRProcessEuler', [2, 0, 0, 0], () => 2],
    ['VarianceGammaProcessDiffPCA', [2, 0, 0, 0.4], () => 2],
  ])('leaves %s %j its mean', (name, parameters, mean) => {
    expectClose(on(UNEQUAL, new api[name](...parameters, seeded())).generatePath(), SPANS.map(mean));
  });

  test.each(['', 'Bridge', 'PCA'])('stills one coordinate of MultivariateBrownianMotion%s', (kind) => {
    const [x0, mu] = VECTORS;
    const motion = new api[`MultivariateBrownianMotion${kind}`](3, x0, mu, [0.2, 0, 0.3], CORRELATIONS, seeded());
    const second = on(UNEQUAL, motion)
      .generatePath()
      .filter((_, at) => at % 3 === 1);
    expectClose(
      second,
      SPANS.map((t) => x0[1] + mu[1] * t),
    );
  });

  test.each(['', 'Diff', 'DiffPCA', 'DiffPCABridge'])('makes VarianceGammaProcess%s a gamma process', (kind) => {
    const paths = on([0, 1, 2], new api[`VarianceGammaProcess${kind}`](0, -0.5, 0, 0.4, seeded())).generatePaths(4000);
    const ends = paths.filter((_, at) => at % 3 === 2);
    expect(ends.every((x) => x < 0)).toBe(true);
    expect(average(ends)).toBeCloseTo(-1, 1);
    expect(average(ends.map((x) => (x + 1) ** 2))).toBeCloseTo(0.25 * 0.4 * 2, 1);
  });
});

test.each([0, 5e-324, 1e-14])('Ornstein-Uhlenbeck with α = %d is Brownian motion', (alpha) => {
  const brownian = on(UNEQUAL, new api.BrownianMotion(2, 0, 0.3, seeded())).generatePath();
  expectClose(on(UNEQUAL, new api.OrnsteinUhlenbeckProcess(2, alpha, 0.5, 0.3, seeded())).generatePath(), brownian);
  const [still, slow] = [alpha, 1e-9].map((speed) =>
    on(UNEQUAL, new api.OrnsteinUhlenbeckWithIntegratedProcess(2, speed, 0.5, 0.3, seeded())),
  );
  expectClose(still.generatePath(), slow.generatePath(), 7);
  expectClose(still.getIntegratedPath(), slow.getIntegratedPath(), 7);
  expectClose(
    still.getTotalAnalyticDiscount(UNEQUAL),
    SPANS.map((t) => Math.exp(-2 * t + (0.09 * t ** 3) / 6)),
  );
});

test.each([
  [0.8, 0],
  [0, 0.5],
])('CIR with α = %d and b = %d has its atom at 0, and stays there', (alpha, b) => {
  const [x0, sigma, count] = [0.3, 0.9, 4096];
  const process = on([0, 1, 2], new api.CIRProcess(x0, alpha, b, sigma, seeded()));
  const paths = Array.from({ length: count }, (_, i) => process.generatePath([(i + 0.5) / count, 0.99]));
  const kept = x0 * Math.exp(-alpha);
  const scale = (sigma ** 2 / 2) * (alpha > 0 ? -Math.expm1(-alpha) / alpha : 1);
  expect(average(paths.map((path) => Number(path[1] === 0)))).toBeCloseTo(Math.exp(-kept / scale), 3);
  expect(average(paths.map((path) => path[1]))).toBeCloseTo(kept, 3);
  expect(paths.every((path) => path[1] > 0 || path[2] === 0)).toBe(true);
});

test('the parts of a variance gamma process still count from the first time', () => {
  const process = on([1000, 1001, 1003], new api.VarianceGammaProcess(0, -0.2, 0.3, 0.4, seeded()));
  process.generatePath();
  const clock = process.getGammaProcess().getPath();
  expect(clock[0]).toBe(1000);
  expect(clock[2]).toBeGreaterThan(1000);
  expect(process.getBrownianMotion().getObservationTimes()).toEqual(clock);
});

test("a user's price on an inverse Gaussian clock does not depend on the first time", () => {
  const from = (first) => {
    const clock = new api.InverseGaussianProcess(0, 1e-3, 2, seeded());
    return on([first, first + 1, first + 2], new api.GeometricLevyProcess(1, 0, clock, 0)).generatePath();
  };
  expect(from(1.7e12)).toEqual(from(0));
});

test('MultivariateBrownianMotionPCABigSigma takes sequential steps, as in SSJ', () => {
  const make = (kind) =>
    on(UNEQUAL, new api[`MultivariateBrownianMotion${kind}`](3, ...VECTORS, CORRELATIONS, seeded()));
  const process = make('PCABigSigma');
  while (process.hasNextObservation()) process.nextObservationVector();
  expect(process.getPath()).toEqual(make('').generatePath());
  expect(() => process.nextObservation()).toThrow(/use nextObservationVector/);
  expect(() => make('PCA').nextObservation()).toThrow(/use generatePath/);
});
