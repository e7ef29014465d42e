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
    ['sine in base 3', (s) => Math.sin(s.nextDouble()), () => new api.FaureSequence(3, 6, 19, 19, 1)],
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

describe('a jump within a smooth part, on any design', () => {
  const baker = (d) => new api.BakerTransformedPointSet(new api.KorobovLattice(509, 151, d));
  const designs = [
    ['a Latin hypercube', (d) => new LatinHypercube(500, d), api.RandomShift, 16],
    ['a folded lattice', baker, api.RandomShift, 8],
    ['a folded net', (d) => new api.BakerTransformedPointSet(new SobolSequence(512, d)), LMScrambleShift, 8],
    ['a net in base 3', (d) => new api.FaureSequence(3, 6, 19, 19, d), LMScrambleShift, 8],
    ['4 replications', (d) => new SobolSequence(1024, d), LMScrambleShift, 4],
    ['32 points', (d) => new SobolSequence(32, d), LMScrambleShift, 8],
  ];

  test.each(designs)('is allowed for at its own height: %s', (_, make, Randomization, replications) => {
    const points = make(2);
    const size = points.getNumPoints();
    const chance = 1 - 0.025 ** (1 / replications);
    // With one point between two places, the counts are nearly always alike.
    const place = (Math.round(0.35 * size) + 1e-6) / size;
    for (const scale of [1, 1e200]) {
      const smooth = (s) => 0.1 * s.nextDouble() + Math.exp(s.nextDouble());
      const mixed = (s) => {
        const [u, v] = [s.nextDouble(), s.nextDouble()];
        return scale * (0.1 * u + Math.exp(v) - (v > place ? 1 : 0));
      };
      const options = { points, randomization: new Randomization(seeded()), replications };
      const [, result] = api.estimateMany((s) => [smooth(s), (s.resetStartSubstream(), mixed(s))], options);
      const student = { 4: 3.18245, 8: 2.36462, 16: STUDENT_15 }[replications] * (result.standardError / scale);
      const halfWidth = (result.interval[1] - result.mean) / scale;
      expect(halfWidth / Math.max(student, chance / size)).toBeCloseTo(1, 2);
      expect(estimate(mixed, options).interval).toEqual(result.interval);
    }
  });

  test.each([
    ...designs.map((design) => [...design, undefined]),
    ['a lattice to a tolerance', baker, api.RandomShift, 8, { absolute: 1e-4 }],
  ])('is covered at random places: %s', (_, make, Randomization, replications, tolerance) => {
    const [points, places] = [make(1), seeded(3)];
    let covered = 0;
    for (let run = 0; run < 60; run++) {
      const place = 0.02 + 0.96 * places.nextDouble();
      const mixed = (u) => Math.exp(u) - (u > place ? 0.5 : 0);
      const options = { points, randomization: new Randomization(seeded(run + 10)), replications, tolerance };
      const result = estimate((stream) => mixed(stream.nextDouble()), options);
      covered += Number(holds(result, Math.E - 1 - (1 - place) / 2));
    }
    expect(covered).toBeGreaterThanOrEqual(55);
  });

  test.each([
    ['sine', (s) => Math.sin(s.nextDouble())],
    ['kink', (s) => Math.abs(s.nextDouble() - 0.3)],
    ['ripple', (s) => Math.sin(40 * s.nextDouble())],
    ['exponential', (s) => Math.exp(s.nextDouble() + s.nextDouble())],
  ])('is not found in a %s', (_, f) => {
    for (const points of [new LatinHypercube(2000, 2), new SobolSequence(64, 2)]) {
      expect(inErrors(estimate(f, on(points)))).toBeCloseTo(STUDENT_15, 3);
    }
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
    for (const options of [
      { stream: seeded(), samples: 4096 },
      on(new SobolSequence(256, 1)),
      on(new SobolSequence(64, 1)),
    ]) {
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
