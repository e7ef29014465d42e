import { describe, expect, test } from 'vitest';
import * as api from '../../lib/entries/processes.js';
import { CORRELATIONS, UNEQUAL, VECTORS } from './cases.js';
import { seeded } from './catalogue.js';

function on(times, process) {
  process.setObservationTimes(times);
  return process;
}

describe('each parameter is named when it is refused', () => {
  const stream = seeded();
  // Upper-case names must be above 0.
  test.each([
    ['BrownianMotion', { x0: 0, mu: 0, SIGMA: 1 }],
    ['GeometricBrownianMotion', { s0: 1, mu: 0, SIGMA: 1 }],
    ['OrnsteinUhlenbeckProcess', { x0: 0, ALPHA: 1, b: 0, SIGMA: 1 }],
    ['CIRProcess', { X0: 1, ALPHA: 1, B: 1, SIGMA: 1 }],
    ['CIRProcessEuler', { X0: 1, ALPHA: 1, B: 1, SIGMA: 1 }],
    ['GammaProcessPCA', { s0: 0, MU: 1, NU: 1 }],
    ['InverseGaussianProcess', { s0: 0, DELTA: 1, GAMMA: 1 }],
    ['NormalInverseGaussianProcess', { x0: 0, ALPHA: 3, beta: 1, mu: 0, DELTA: 1 }, 'PCA'],
    ['GeometricNormalInverseGaussianProcess', { s0: 1, muGeom: 0, ALPHA: 3, beta: 1, mu: 0, DELTA: 1 }, 'PCA'],
    ['VarianceGammaProcess', { s0: 0, theta: 0, SIGMA: 1, NU: 1 }],
    ['VarianceGammaProcessDiffPCA', { s0: 0, theta: 0, SIGMA: 1, NU: 1 }],
    ['GeometricVarianceGammaProcess', { s0: 1, theta: 0, SIGMA: 1, NU: 1, mu: 0 }],
  ])('%s', (name, good, ...rest) => {
    const values = Object.values(good);
    const process = on(UNEQUAL, new api[name](...values, stream, ...rest));
    const path = process.generatePath(seeded());
    Object.keys(good).forEach((key, i) => {
      for (const bad of [NaN, Infinity, '1', undefined, ...(key === key.toUpperCase() ? [-1] : [])]) {
        const message = new RegExp(`^${key} must`, 'i');
        expect(() => new api[name](...values.with(i, bad), stream, ...rest)).toThrow(message);
        if (process.setParams?.length === values.length)
          expect(() => process.setParams(...values.with(i, bad))).toThrow(message);
      }
    });
    expect(() => new api[name](...values, 7, ...rest)).toThrow(/^stream/);
    expect(process.generatePath(seeded())).toEqual(path);
  });

  test('a correlation matrix that is not one', () => {
    const make = (kind, corrZ) => new api[`MultivariateBrownianMotion${kind}`](3, ...VECTORS, corrZ, stream);
    const everyPair = (rho) => CORRELATIONS.map((row, i) => row.map((_, k) => (i === k ? 1 : rho)));
    for (const kind of ['', 'PCA']) {
      expect(() => make(kind, CORRELATIONS.with(0, [1, 0.5, -0.3]))).toThrow(/^corrZ\[1\]\[0\] must be equal/);
      expect(() => make(kind, CORRELATIONS.with(0, [2, 0.6, -0.3]))).toThrow(/^corrZ\[0\]\[0\] must be 1/);
      expect(() => make(kind, CORRELATIONS.with(2, [0, 0]))).toThrow(/length of corrZ\[2\]/);
      expect(() => make(kind, everyPair(1.5))).toThrow(/from -1 to 1/);
      expect(() => make(kind, everyPair(-0.6))).toThrow(/corrZ must be positive/);
    }
    expect(() => make('', everyPair(1))).toThrow(/positive definite/);
    const standardized = [
      ...on([0, 1], make('PCA', everyPair(1)))
        .generatePath()
        .slice(3),
    ].map((x, i) => (x - VECTORS[0][i] - VECTORS[1][i]) / VECTORS[2][i]);
    for (const z of standardized) expect(z).toBeCloseTo(standardized[0], 6);
  });
});

describe('times given one by one', () => {
  test.each(['BrownianMotion', 'GammaProcess', 'BrownianMotionBridge', 'GammaProcessSymmetricalBridge'])(
    '%s',
    (name) => {
      const process = on([0, 1, 2], new api[name](0, 1, 0.5, seeded()));
      const [first, second, wrong] = name.includes('Bridge') ? [9, 4, 10] : [4, 9, 3];
      process.nextObservation(first);
      expect(() => process.nextObservation(wrong)).toThrow(/^time must/);
      process.nextObservation(second);
      const fresh = () => on([0, 4, 9], new api[name.replace('Symmetrical', '')](0, 1, 0.5, seeded()));
      fresh()
        .generatePath()
        .forEach((value, j) => expect(process.getObservation(j)).toBeCloseTo(value, 12));
      expect(process.generatePath(seeded())).toEqual(fresh().generatePath());
    },
  );

  test('a time that passes the stored ones stops what would use them', () => {
    const process = on([0, 1, 2], new api.GammaProcess(0, 1, 1, seeded()));
    process.nextObservation(5);
    expect(() => process.nextObservation()).toThrow(/^times\[2\] must be at least 5/);
    expect(() => process.generatePath()).toThrow(/^times\[2\]/);
  });
});

test('a geometric Brownian motion starts with the times of its Brownian motion, which another may share', () => {
  const brownian = on(UNEQUAL, new api.BrownianMotionBridge(0, 0, 1, seeded()));
  const first = new api.GeometricBrownianMotion(100, 0.05, 0.2, brownian);
  expect([...first.getObservationTimes()]).toEqual(UNEQUAL);
  const path = first.generatePath(seeded());
  const second = on([0, 1], new api.GeometricBrownianMotion(1, 0, 0.9, brownian));
  expect(first.generatePath(seeded())).toEqual(path);
  expect(second.generatePath()).toHaveLength(2);
  first.resetStartProcess();
  first.nextObservation();
  second.generatePath();
  expect(() => first.nextObservation()).toThrow(/moved on its own/);
});

test('a given NormalGen supplies each normal', () => {
  class Ones extends api.NormalGen {
    nextDouble = () => 1;
  }
  expect([...on([0, 4, 5], new api.BrownianMotion(0, 0, 3, new Ones(seeded()))).generatePath()]).toEqual([0, 6, 9]);
  const clock = on([0, 1], new api.InverseGaussianProcessMSH(0, 1, 1, seeded(), { nextDouble: () => 0.01 }));
  clock.setNormalGen(new Ones(seeded()));
  expect(clock.generatePath()[1]).toBeCloseTo((3 - Math.sqrt(5)) / 2, 15);
});

test('variance gamma has no single observations when its parts go in different orders', () => {
  const stream = seeded();
  const process = new api.VarianceGammaProcess(
    0,
    new api.BrownianMotionBridge(0, 0, 1, stream),
    new api.GammaProcess(0, 1, 1, stream),
  );
  expect(() => on(UNEQUAL, process).nextObservation()).toThrow(/different orders/);
  expect(stream.getState()).toEqual(seeded().getState());
});

test('generatePaths moves each of several streams on once', () => {
  const streams = [seeded(1), seeded(2), seeded(3)];
  on(UNEQUAL, new api.NormalInverseGaussianProcess(0, 3, 1, 0, 1, ...streams, 'BRIDGE')).generatePaths(1);
  streams.forEach((stream, i) => {
    const expected = seeded(i + 1);
    expected.resetNextSubstream();
    expect(stream.getState()).toEqual(expected.getState());
  });
});

test('steps beyond the limit on tables are still exact quantiles', () => {
  const times = Array.from({ length: 1201 }, (_, j) => j + (j * j) / 1e4);
  const stream = seeded();
  const path = on(times, new api.GammaProcess(0, 1, 1, stream.clone())).generatePath();
  for (let j = 1; j < times.length; j++) {
    expect(path[j] - path[j - 1]).toBeCloseTo(api.gammaQuantile(times[j] - times[j - 1], stream.nextDouble()), 11);
  }
});

test.each(['GammaProcessBridge', 'GammaProcessPCABridge', 'InverseGaussianProcessBridge'])(
  '%s never decreases on 1,000 steps',
  (name) => {
    const stream = seeded();
    const process = new api[name](0.1, 1, 0.3, stream, ...(name.startsWith('Inverse') ? [stream] : []));
    process.setObservationTimes(1e-3, 1000);
    for (let n = 0; n < 30; n++)
      expect(process.generatePath().every((x, j, path) => j === 0 || x >= path[j - 1])).toBe(true);
  },
);

describe('CIRProcessEuler', () => {
  const rates = (stream) => {
    const process = new api.CIRProcessEuler(0.1, 0.1, 0.1, 0.5, stream);
    process.setObservationTimes(1 / 12, 60);
    return process;
  };

  test('carries on from below 0, whole or step by step', () => {
    const [stream, whole, stepwise] = [seeded(), rates(seeded()), rates(seeded())];
    let longestAtZero = 0;
    for (let path = 0; path < 10; path++) {
      stepwise.resetStartProcess();
      let [x, atZero] = [0.1, 0];
      for (const value of whole.generatePath().slice(1)) {
        const cut = Math.max(x, 0);
        x += (0.1 * (0.1 - cut)) / 12 + 0.5 * Math.sqrt(cut / 12) * api.normalQuantile(stream.nextDouble());
        expect(value).toBeCloseTo(Math.max(x, 0), 9);
        expect(stepwise.nextObservation()).toBe(value);
        // A step from a given value leaves the path alone.
        const own = stepwise.getStream();
        stepwise.setStream(seeded());
        stepwise.nextObservation(5, 1);
        stepwise.setStream(own);
        longestAtZero = Math.max(longestAtZero, (atZero = value === 0 ? atZero + 1 : 0));
      }
    }
    expect(longestAtZero).toBeGreaterThan(3);
  });

  test('keeps its mean where it often reaches 0', () => {
    const process = rates(seeded());
    const { mean } = api.estimate((stream) => process.generatePath(stream)[60], { stream: seeded(), samples: 40_000 });
    expect(Math.abs(mean - 0.1)).toBeLessThan(0.006);
  });
});

test('paths that a model keeps are never overwritten, even if one is sent to another thread', () => {
  const process = new api.GeometricBrownianMotion(100, 0.05, 0.2, seeded());
  process.setObservationTimes(1 / 12, 12);
  const [kept, copies] = [[], []];
  const keeping = (stream) => {
    const path = process.generatePath(stream);
    try {
      if (kept.length % 100 === 50) structuredClone(path, { transfer: [path.buffer] });
    } catch (error) {
      // Node 20 copies a buffer that may not be transferred, and later versions refuse it.
      expect(error.name).toBe('DataCloneError');
    }
    kept.push(process.generatePath());
    return copies.push(kept.at(-1).slice());
  };
  api.estimate(keeping, { stream: seeded(), samples: 400 });
  expect(kept).toEqual(copies);
  expect(new Set(kept.map((path) => path[12])).size).toBe(400);
  expect(kept[200].buffer.byteLength).toBeLessThanOrEqual(8192);
  // Outside an estimate, a path is the whole of its buffer.
  expect(process.generatePath().buffer.byteLength).toBe(13 * 8);
});
