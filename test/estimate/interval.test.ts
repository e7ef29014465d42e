// Intervals where the spread of the samples or replications hides the error.
import { describe, expect, test, vi } from 'vitest';
import { INTEGRANDS, measureCoverage } from '../../bench/integrands.js';
import * as api from '../../lib/entries/points.js';
import { seeded } from '../processes/catalogue.js';

const { estimate, LatinHypercube, LMScrambleShift, SobolSequence } = api;
const on = (points, replications = 16) => ({ points, randomization: new LMScrambleShift(seeded()), replications });
const holds = ({ interval: [low, high] }, mean) => low <= mean && mean <= high;
const inErrors = ({ interval, mean, standardError }) => (interval[1] - mean) / standardError;
const STUDENT_15 = 2.131449545559323;

vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

describe('a jump that every replication counts alike', () => {
  test.each([
    ['jump and smooth', 16, 4e-4],
    ['jump and smooth', 8, 4e-4],
    ['jump within smooth', 16, 1e-4],
  ])('is covered at random places: %s, %d replications', (name, replications, share) => {
    api.MRG32k3a.setPackageSeed([1, 2, 3, 4, 5, 6]);
    const { converged, covered } = measureCoverage(api, INTEGRANDS[name], 'absolute', share, replications, 100);
    expect(converged).toBe(1);
    expect(covered).toBeGreaterThanOrEqual(0.9);
  });

  test.each([
    ['a gap in the values', () => new SobolSequence(1024, 1), 3, 0.5 + 1e-5],
    ['that gap in a Latin hypercube', () => new LatinHypercube(1000, 1), 3, 0.3 + 1e-5],
    ['the halves of the last points', () => new SobolSequence(1024, 1), -0.1, 307 / 1024 + 1e-5],
    ['the halves of the first few', () => new SobolSequence(1024, 1), -0.5, 21 / 64 + 1e-5],
    [
      'those of a net in a container',
      () => new api.AntitheticPointSet(new SobolSequence(1024, 1)),
      -0.1,
      307 / 1024 + 1e-5,
    ],
  ])('shows in %s', (_, points, height, place) => {
    const mixed = (u) => (u > place ? height : 0) + Math.sin(u);
    const result = estimate((stream) => mixed(stream.nextDouble()), on(points()));
    const mean = height * (1 - place) + 1 - Math.cos(1);
    expect(Math.abs(result.mean - mean)).toBeGreaterThan(3 * result.standardError);
    expect(holds(result, mean)).toBe(true);
    expect(result.interval[1] - result.mean).toBeLessThan(Math.abs(height) / 2000);
  });

  test('has the weight of one point in a staircase', () => {
    const result = estimate((stream) => Math.floor(64 * stream.nextDouble() + 1e-4), on(new SobolSequence(64, 1)));
    expect(result.interval).toEqual([31.5 - 63 / 64, 31.5 + 63 / 64]);
  });

  test.each([
    ['sine', (s) => Math.sin(s.nextDouble()), () => new SobolSequence(1024, 1)],
    ['product', (s) => s.nextDouble() * s.nextDouble(), () => new SobolSequence(4096, 2)],
    ['exponential', (s) => Math.exp(s.nextDouble() + s.nextDouble()), () => new SobolSequence(256, 2)],
  ])("is not found in a smooth %s, whose interval is Student's", (_, f, points) => {
    expect(inErrors(estimate(f, on(points())))).toBeCloseTo(STUDENT_15, 3);
  });

  test('is not found in the uneven halves of a lattice', () => {
    const wave = (s) => (s.nextDouble(), Math.sin(2 * Math.PI * s.nextDouble()));
    const lattice = { points: new api.KorobovLattice(1024, 275, 2), randomization: new api.RandomShift(seeded()) };
    expect(estimate(wave, { ...lattice, replications: 16 }).interval[1]).toBeLessThan(1e-14);
  });
});

describe('a rare event', () => {
  const rare = (chance) => (stream) => (stream.nextDouble() < chance ? 1e6 : 0);

  test.each([
    { stream: seeded(), samples: 1000 },
    on(new SobolSequence(64, 1)),
    { stream: seeded(), tolerance: { absolute: 1 }, maxEvaluations: 99 },
  ])('that was never seen leaves the interval without ends: %#', (options) => {
    expect(estimate(rare(1e-9), options)).toMatchObject({ mean: 0, interval: [-Infinity, Infinity] });
  });

  test('also if the model draws it from a stream of its own, while a constant is exact', () => {
    const own = seeded(2);
    const options = { stream: seeded(), samples: 9 };
    expect(estimate(() => rare(1e-9)(own), options).interval).toEqual([-Infinity, Infinity]);
    expect(estimate(() => 5, options).interval).toEqual([5, 5]);
  });

  test('that was seen once may well be four times as common', () => {
    for (const options of [{ stream: seeded(), samples: 4096 }, on(new SobolSequence(256, 1))]) {
      let calls = 0;
      const result = estimate((stream) => stream.nextDouble() && Number(++calls === 777), options);
      expect(result.interval[1] / result.mean).toSatisfy((times) => times > 4 && times < 5);
    }
  });
});

test('points that never move leave the interval without ends', () => {
  const options = { ...on(new SobolSequence(64, 1)), randomization: new api.EmptyRandomization() };
  expect(estimate((stream) => stream.nextDouble(), options).interval).toEqual([-Infinity, Infinity]);
});
