import { afterEach, describe, expect, test, vi } from 'vitest';
import { INTEGRANDS, measureCoverage } from '../../bench/integrands.js';
import * as api from '../../lib/entries/points.js';
import { BrownianMotion } from '../../lib/entries/processes.js';
import { seeded } from '../processes/catalogue.js';

const { estimate, estimateMany, LMScrambleShift, RandomShift, SobolSequence } = api;
const product = (stream) => stream.nextDouble() * stream.nextDouble();
const halfWidth = ({ interval }) => (interval[1] - interval[0]) / 2;
const rqmc = (k = 20) => ({
  points: new SobolSequence(k, 31, 2),
  randomization: new LMScrambleShift(seeded()),
  replications: 8,
});

const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
afterEach(() => warnings.mockClear());

describe('a tolerance', () => {
  test.each([
    [{ absolute: 0.002 }, 0.002],
    [{ relative: 0.01 }, 0.0025],
    [{ absolute: 1e-9, relative: 0.01 }, 0.0025],
  ])('%j stops soon after it is met, with the bits of that many samples', (tolerance, allowed) => {
    const counted = vi.fn(product);
    const { converged, ...result } = estimate(counted, { stream: seeded(), tolerance });
    expect([converged, counted.mock.calls.length]).toEqual([true, result.evaluations]);
    expect(halfWidth(result) / allowed).toBeLessThan(1.01);
    expect(halfWidth(result) / allowed).toBeGreaterThan(0.85);
    expect(result).toEqual(estimate(product, { stream: seeded(), samples: result.evaluations }));
  });

  test('takes the first 2^m points, each of them once', () => {
    let calls = 0;
    const counted = (stream) => ++calls && product(stream);
    const { converged, ...result } = estimate(counted, { ...rqmc(), tolerance: { absolute: 1e-6 } });
    expect([converged, calls]).toEqual([true, result.evaluations]);
    expect(halfWidth(result)).toBeLessThanOrEqual(1e-6);
    expect(result).toEqual(estimate(product, rqmc(Math.log2(calls / 8))));
    expect(halfWidth(estimate(product, rqmc(Math.log2(calls / 16))))).toBeGreaterThan(1e-6);
  });

  test('ends unmet when the points or the evaluations run out', () => {
    const tolerance = { absolute: 1e-12 };
    const lattice = {
      ...rqmc(),
      points: new api.KorobovLattice(1021, 76, 2),
      randomization: new RandomShift(seeded()),
    };
    for (const [options, evaluations] of [
      [{ stream: seeded(), maxEvaluations: 5000 }, 5000],
      [{ stream: seeded(), maxEvaluations: 50 }, 50],
      [{ ...rqmc(), maxEvaluations: 5000 }, 4096],
      [{ ...rqmc(), maxEvaluations: 9 }, 8],
      [rqmc(3), 64],
      [lattice, 8 * 1021],
      [{ ...lattice, points: new api.HaltonSequence(2), maxEvaluations: 5000 }, 4096],
    ]) {
      expect(estimate(product, { ...options, tolerance })).toMatchObject({ converged: false, evaluations });
    }
  });

  test.each([0, 1])('is never met by a run that has seen only %d', (value) => {
    const flat = (stream) => (stream.nextDouble() < 1e-9 ? 5 : value);
    for (const options of [{ stream: seeded() }, rqmc()]) {
      const result = estimate(flat, { ...options, tolerance: { absolute: 1, relative: 1 }, maxEvaluations: 16384 });
      expect(result).toMatchObject({ mean: value, converged: false, evaluations: 16384 });
    }
  });

  test('is met by points that are exact, but not by points that never move', () => {
    const half = (stream) => Number(stream.nextDouble() < 0.5);
    const options = { ...rqmc(13), tolerance: { absolute: 3e-4 } };
    expect(estimate(half, options)).toMatchObject({ mean: 0.5, converged: true, evaluations: 8 * 4096 });
    expect(estimate(half, { ...options, randomization: new api.EmptyRandomization() }).converged).toBe(false);
  });

  test('takes a Latin hypercube whole, since its first points lie in one corner', () => {
    const options = { ...rqmc(), points: new api.LatinHypercube(1000, 2), tolerance: { absolute: 0.1 } };
    expect(estimate(product, options)).toMatchObject({ mean: expect.closeTo(0.25, 2), evaluations: 8000 });
  });

  test('must be met by every output', () => {
    const both = (stream) => [stream.nextDouble() / 10, product(stream)];
    const options = { stream: seeded(), tolerance: { absolute: 0.004 } };
    expect(estimateMany(both, options).map((one) => one.converged && halfWidth(one) <= 0.004)).toEqual([true, true]);
    expect(estimateMany(both, { ...options, maxEvaluations: 2000 }).map((one) => one.converged)).toEqual([true, false]);
  });

  test('may differ between outputs', () => {
    const three = (stream) => [stream.nextDouble(), 1000 * stream.nextDouble(), 7];
    const run = (tolerance) => estimateMany(three, { stream: seeded(), tolerance, maxEvaluations: 1e5 });
    for (const [tolerance, tightest, allowed] of [
      [{ absolute: [0.01, 50, Infinity] }, 0, 0.01],
      [{ absolute: [0.05, 0, Infinity], relative: Float64Array.of(0, 0.02, 0) }, 1, 10],
      [{ absolute: 0.01, relative: [0, 1, Infinity] }, 0, 0.01],
    ]) {
      const results = run(tolerance);
      expect(results.map(({ converged }) => converged)).toEqual([true, true, true]);
      expect(halfWidth(results[tightest]) / allowed).toSatisfy((share) => share > 0.85 && share < 1.02);
    }
    expect(() => run({ absolute: [1, 1] })).toThrow(/absolute has 2 entries, but f gives 3/);
    expect(() => run({ absolute: [1, 0, 1] })).toThrow(/above 0 for output 1/);
    expect(() => run({ relative: [1, NaN, 1] })).toThrow(/^tolerance.relative\[1\]/);
  });

  test('refuses too few replications', () => {
    const options = { ...rqmc(), replications: 7, tolerance: { absolute: 1 } };
    expect(() => estimate(product, options)).toThrow(/^replications must be at least 8 with a tolerance/);
  });

  test('is checked', () => {
    const tolerance = { absolute: 1 };
    for (const [options, message] of [
      [{ tolerance: 0.01 }, /^tolerance must be an object/],
      [{ tolerance: { absolute: [1] } }, /^tolerance.absolute must be a finite number/],
      [{ tolerance: {} }, /above 0/],
      [{ tolerance: { relative: -1 } }, /^tolerance.relative/],
      [{ tolerance: { abs: 1 } }, /Unknown option "abs"/],
      [{ samples: 9, maxEvaluations: 99 }, /needs a tolerance/],
      [{ tolerance, samples: 100, maxEvaluations: 99 }, /^maxEvaluations must be at least the 100/],
    ]) {
      expect(() => estimate(product, { stream: seeded(), ...options })).toThrow(message);
    }
  });

  test.each([
    [0.95, 0],
    [1e200, 0],
    [0.7, -0.3],
  ])('replications that differ by rounding alone have not converged, on a step from %d to %d', (below, above) => {
    const step = (stream) => (stream.nextDouble(), stream.nextDouble() < 0.300002 ? below : above);
    const options = { ...rqmc(), points: new api.LatinHypercube(1000, 2), tolerance: { absolute: 1e-9 * below } };
    const { standardError, converged } = estimate(step, options);
    expect(standardError / below).toSatisfy((share) => share > 0 && share < 1e-16);
    expect(converged).toBe(false);
  });

  test('replications that differ little, but by more than rounding, converge', () => {
    const { converged, evaluations } = estimate((s) => 1e9 + product(s), { ...rqmc(), tolerance: { absolute: 0.01 } });
    expect([converged, evaluations]).toEqual([true, 8 * 256]);
  });

  test('a smooth function that the points integrate up to rounding converges', () => {
    const wave = (stream) => 2 + Math.sin(2 * Math.PI * stream.nextDouble());
    const lattice = { points: new api.KorobovLattice(251, 76, 1), randomization: new RandomShift(seeded()) };
    const { standardError, converged } = estimate(wave, { ...lattice, replications: 8, tolerance: { absolute: 1e-9 } });
    expect([standardError > 0, standardError < 3e-16, converged]).toEqual([true, true, true]);
  });

  // Over 40 runs, 33 is three standard deviations below 95%. bench/coverage.ts makes 300 of each.
  test.each([
    ['smooth', undefined, 0.02],
    ['smooth', 16, 4e-4],
    ['kinked', 16, 0.03],
    ['rare and kinked', 16, 0.5],
  ])('covers a %s integrand, with %s replications', (name, replications, share) => {
    api.MRG32k3a.setPackageSeed([1, 2, 3, 4, 5, 6]);
    const { converged, covered } = measureCoverage(api, INTEGRANDS[name], 'absolute', share, replications, 40);
    expect(converged).toBe(1);
    expect(covered).toBeGreaterThanOrEqual(33 / 40);
  });
});

describe('warnings', () => {
  function expectOneWarning(f, options, code, cause) {
    estimate(f, options);
    estimate(f, options);
    expect(warnings.mock.calls).toEqual([[expect.stringMatching(cause), { code }]]);
    warnings.mockClear();
  }

  test('a model that ignores its stream', () => {
    const motion = new BrownianMotion(0, 0, 1, seeded(2));
    motion.setObservationTimes(1, 2);
    const forgetful = () => motion.generatePath()[2];
    expectOneWarning(forgetful, rqmc(4), 'BITWALK_STREAM_UNUSED', /no coordinate.*generatePath\(stream\)/);
    expectOneWarning(forgetful, { stream: seeded(), samples: 9 }, 'BITWALK_STREAM_UNUSED', /nothing from its stream/);
  });

  test('replications that are all equal', () => {
    const code = 'BITWALK_EQUAL_REPLICATIONS';
    expectOneWarning(product, { ...rqmc(4), randomization: new api.EmptyRandomization(seeded()) }, code, /not move/);
    expectOneWarning((stream) => Number(stream.nextDouble() < 1e-6), rqmc(4), code, /only one value/);
    // The mean is 0 but for rounding, so only the values tell what rounding amounts to.
    const step = (stream) => (stream.nextDouble(), stream.nextDouble() < 0.300002 ? 0.7 : -0.3);
    expectOneWarning(step, { ...rqmc(), points: new api.LatinHypercube(1000, 2) }, code, /a step or a rare event/);
  });

  test('an error instead, when a forgetful model reads on in the points of an earlier estimate', () => {
    const motion = new BrownianMotion(0, 0, 1, seeded(2));
    motion.setObservationTimes(1, 2);
    estimate((stream) => motion.generatePath(stream)[2], rqmc(4));
    expect(() => estimate(() => motion.generatePath()[2], rqmc(4))).toThrow(/earlier estimate.*generatePath\(stream/);
    expect(() => estimate((s) => product(s) * product(s), rqmc(4))).toThrow(/at least 3 are needed$/);
  });

  test('none for a model that reads its point in any way', () => {
    const point = [0, 0];
    estimate((iterator) => iterator.nextPoint(point, 2) && point[0] * point[1], rqmc(4));
    estimate((stream) => [product(stream), stream.resetStartSubstream()][0], rqmc(4));
    estimate(() => 1, { stream: seeded(), samples: 9 });
    estimate((stream) => [product(stream), stream.resetStartSubstream()][0], { stream: seeded(), samples: 9 });
    estimate((stream) => product(stream.clone()), { stream: seeded(), samples: 9 });
    expect(warnings).not.toHaveBeenCalled();
  });
});
