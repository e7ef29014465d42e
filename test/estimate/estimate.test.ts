import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as points from '../../lib/entries/points.js';
import { estimate } from '../../lib/estimate/estimate.js';
import { evaluatePiece, joinFindings } from '../../lib/estimate/evaluate.js';
import { planExperiment } from '../../lib/estimate/experiment.js';
import { outcomeOf } from '../../lib/estimate/rounds.js';
import { Tally } from '../../lib/estimate/tally.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';

const { CachedPointSet, HaltonSequence, LMScrambleShift, NestedUniformScrambling, RandomShift, SobolSequence } = points;

function seeded() {
  const stream = new MRG32k3a();
  stream.setSeed([1, 2, 3, 4, 5, 6]);
  return stream;
}

const product = (stream) => stream.nextDouble() * stream.nextDouble();
const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

const evaluateRange = (experiment, from, to) => Tally.of(evaluatePiece(experiment, { from, to }).rows[0]);

function expectSummary(result, values, studentQuantile) {
  const mean = average(values);
  const error = Math.sqrt(average(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  expect(result.mean).toBeCloseTo(mean, 14);
  expect(result.standardError).toBeCloseTo(error, 14);
  expect(result.interval[0]).toBeCloseTo(mean - studentQuantile * error, 12);
  expect(result.interval[1]).toBeCloseTo(mean + studentQuantile * error, 12);
}

test('sample r uses substream r, wherever the stream stood', () => {
  const stream = seeded();
  const values = Array.from({ length: 11 }, () => [product(stream), stream.resetNextSubstream()][0]);
  const result = estimate(product, { stream, samples: 11 });
  expectSummary(result, values, 2.2281388519862744);
  expect(result.evaluations).toBe(11);
  expectSummary(estimate(product, { stream, samples: 11, level: 0.99 }), values, 3.169272672616951);
});

test('replication r randomizes from substream r', () => {
  const net = new SobolSequence(4, 31, 2);
  const stream = seeded();
  const randomization = new LMScrambleShift(stream);
  const means = Array.from({ length: 5 }, () => {
    net.randomize(randomization);
    stream.resetNextSubstream();
    return average([...net].map(([x, y]) => x * y));
  });
  const result = estimate(product, { points: net, randomization, replications: 5 });
  expectSummary(result, means, 2.7764451051977934);
  expect(result.evaluations).toBe(80);
});

test('intervals cover the mean about as often as their level says', () => {
  MRG32k3a.setPackageSeed([9, 8, 7, 6, 5, 4]);
  const covers = Array.from({ length: 1000 }, () => {
    const [low, high] = estimate(product, { stream: new MRG32k3a(), samples: 200, level: 0.8 }).interval;
    return Number(low < 0.25 && 0.25 < high);
  });
  expect(Math.abs(average(covers) - 0.8)).toBeLessThan(0.04);
});

test('a large offset does not swamp the error', () => {
  const plain = estimate(product, { stream: seeded(), samples: 1000 });
  const offset = estimate((stream) => 1e9 + product(stream), { stream: seeded(), samples: 1000 });
  expect(offset.standardError / plain.standardError).toBeCloseTo(1, 5);
  expect(estimate(() => 1e308, { stream: seeded(), samples: 7 }).interval).toEqual([1e308, 1e308]);
});

test.each([2 ** 665, 2 ** -665, 2 ** 1023, 2 ** 495, 2 ** -450, 2 ** -1000])('the error scales by %d', (scale) => {
  const signed = (stream) => 3.8 * stream.nextDouble() ** 2 - 1.9;
  const rqmc = () => ({
    points: new SobolSequence(2, 31, 1),
    randomization: new RandomShift(seeded()),
    replications: 7,
  });
  for (const options of [() => ({ stream: seeded(), samples: 1003 }), () => ({ stream: seeded(), samples: 3 }), rqmc]) {
    const plain = estimate(signed, options());
    const scaled = estimate((stream) => scale * signed(stream), options());
    expect(scaled.mean / scale).toBeCloseTo(plain.mean, 14);
    expect(scaled.standardError / scale / plain.standardError).toBeCloseTo(1, 13);
  }
});

test('values of every size meet in one tally, and pass through JSON', () => {
  const tally = new Tally();
  [1e-200, 3e-200, 1, 3, 1e200, 3e200].forEach((value) => tally.add(value));
  const { standardError } = Tally.of([JSON.parse(JSON.stringify(tally))]).moments();
  expect(standardError / 1e200).toBeCloseTo(Math.sqrt((10 - 16 / 6) / 30), 14);
});

/** Two copies of one coordinate, which only a shuffle makes independent. */
function supercube() {
  const padded = new points.PaddedPointSet(2);
  padded.padPointSet(new SobolSequence(8, 31, 1));
  padded.padPointSetPermute(new SobolSequence(8, 31, 1));
  return padded;
}

test.each([
  ['alone', supercube, RandomShift],
  ['scrambled', supercube, LMScrambleShift],
  ['in a container', () => new points.AntitheticPointSet(supercube()), RandomShift],
  ['in a cache', () => new CachedPointSet(supercube()), RandomShift],
])('permuted parts are shuffled in each replication: %s', (_, make, Randomization) => {
  const result = estimate(product, { points: make(), randomization: new Randomization(seeded()), replications: 40 });
  // Only the variance 1/144 of (u − ½)(v − ½) is left, of the 7/144 that plain Monte Carlo has.
  expect(result.standardError / Math.sqrt(1 / 144 / result.evaluations)).toBeCloseTo(1, 0);
  expect(Math.abs(result.mean - 0.25)).toBeLessThan(4 * result.standardError);
});

test('each output of estimateMany has the bits of its own estimate', () => {
  const strikes = [0.1, 0.3, 0.5];
  const out = new Float64Array(3);
  const payoffs = (stream) => {
    const price = product(stream);
    strikes.forEach((strike, k) => (out[k] = Math.max(0, price - strike)));
    return out;
  };
  const rqmc = { points: new SobolSequence(5, 31, 2), randomization: new LMScrambleShift(seeded()), replications: 5 };
  for (const options of [{ stream: seeded(), samples: 99, level: 0.9 }, rqmc]) {
    const alone = strikes.map((_, k) => estimate((stream) => payoffs(stream)[k], options));
    expect(points.estimateMany(payoffs, options)).toMatchObject(alone);
  }
  let calls = 0;
  expect(() => points.estimateMany(() => (++calls > 32 ? [1] : [1, 2]), rqmc)).toThrow(
    /1 numbers at point 0 of .* 1, and 2/,
  );
  expect(() => points.estimateMany(() => [1, NaN], rqmc)).toThrow(/^Output 1 of f at point 0/);
  for (const bad of [1, [], 'ab']) expect(() => points.estimateMany(() => bad, rqmc)).toThrow(/must be an array/);
});

describe('covariances', () => {
  const three = (stream) => {
    const [u, v] = [stream.nextDouble(), stream.nextDouble()];
    return [1e6 + u * v, Math.exp(u), -v * v];
  };
  const rqmc = (k) => ({
    points: new SobolSequence(k, 31, 2),
    randomization: new RandomShift(seeded()),
    replications: 9,
  });

  test.each([
    ['samples', () => ({ stream: seeded(), samples: 103 })],
    ['replications', () => rqmc(4)],
    ['samples to a tolerance', () => ({ stream: seeded(), tolerance: { absolute: 1e-9 }, maxEvaluations: 9001 })],
    ['replications to a tolerance', () => ({ ...rqmc(10), tolerance: { absolute: 1e-9 } })],
  ])('of %s give the variance of each sum of outputs', (_, options) => {
    const results = points.estimateMany(three, options());
    results.forEach(({ covariances, standardError }, i) => {
      expect(covariances[i]).toBe(standardError ** 2);
      covariances.forEach((covariance, j) => {
        const sumOf = (values) => values[i] + values[j];
        const sum = estimate((stream) => sumOf(three(stream)), options());
        const variance = covariances[i] + 2 * covariance + results[j].covariances[j];
        expect(variance / sum.standardError ** 2).toBeCloseTo(1, 4);
        expect(covariance).toBe(results[j].covariances[i]);
      });
    });
  });

  test('of very many outputs are the same, and need no option', () => {
    const wide = (stream) => [...three(stream), ...Array(200).fill(0)];
    for (const options of [() => ({ stream: seeded(), samples: 103 }), () => rqmc(4)]) {
      const few = points.estimateMany(three, options());
      for (const asked of [{}, { covariances: true }]) {
        const many = points.estimateMany(wide, { ...options(), ...asked });
        few.forEach(({ covariances }, i) =>
          covariances.forEach((covariance, j) => expect(many[i].covariances[j] / covariance).toBeCloseTo(1, 5)),
        );
      }
    }
  });

  test('are refused, when read, if they were declined or would have cost too much unasked', () => {
    const many = (stream) => Array(129).fill(stream.nextDouble());
    const last = (options) => points.estimateMany(many, options)[128];
    const unasked = last({ stream: seeded(), samples: 62_100 });
    expect(() => unasked.covariances).toThrow(/covariances: true/);
    expect(Object.keys(unasked)).not.toContain('covariances');
    expect(() => last({ ...rqmc(0), covariances: false }).covariances).toThrow(/covariances: true/);
    expect(() => estimate(product, { ...rqmc(0), covariances: true })).toThrow(/Unknown option/);
  });
});

describe.each([
  ['samples', () => ({ stream: seeded(), samples: 300 })],
  [
    'matrix scrambles',
    () => ({ points: new SobolSequence(3, 31, 2), randomization: new LMScrambleShift(seeded()), replications: 21 }),
  ],
  [
    'nested scrambles',
    () => ({
      points: new CachedPointSet(new SobolSequence(3, 31, 2)),
      randomization: new NestedUniformScrambling(seeded()),
      replications: 21,
    }),
  ],
  ['shuffled parts', () => ({ points: supercube(), randomization: new RandomShift(seeded()), replications: 21 })],
  [
    'Latin hypercubes',
    () => ({ points: new points.LatinHypercube(9, 2), randomization: new RandomShift(seeded()), replications: 21 }),
  ],
  [
    'shifts drawn on demand',
    () => ({ points: new points.LCGPointSet(17, 3), randomization: new RandomShift(seeded()), replications: 21 }),
  ],
])('ranges of %s', (_, options) => {
  test('combine to the bits of a single pass, wherever they are cut', () => {
    const whole = estimate(product, options());
    const experiment = planExperiment(product, options());
    const cuts = fc.array(fc.integer({ min: 0, max: experiment.units }), { maxLength: 6 });
    const property = fc.property(cuts, (inner) => {
      const ends = [0, ...inner.toSorted((a, b) => a - b), experiment.units];
      const parts = ends
        .slice(1)
        .map((to, i) => evaluatePiece(planExperiment(product, options()), { from: ends[i], to }));
      const findings = joinFindings({ from: 0, to: experiment.units }, structuredClone(parts));
      expect(outcomeOf(experiment, findings).estimates).toEqual([whole]);
    });
    fc.assert(property, { numRuns: 30 });
  });
});

test('a model may step to the next substream, as generatePaths(1) does, but not draw from it', () => {
  const stepping = (stream) => [product(stream), stream.resetNextSubstream()][0];
  const straying = (stream) => stepping(stream) + stream.nextDouble();
  const rqmc = { points: new SobolSequence(3, 31, 2), randomization: new RandomShift(seeded()), replications: 4 };
  for (const options of [{ stream: seeded(), samples: 9 }, rqmc]) {
    expect(estimate(stepping, options)).toEqual(estimate(product, options));
    expect(() => estimate(straying, options)).toThrow(/one substream or point/);
  }
  let calls = 0;
  const fickle = (stream) => (++calls === 4 ? stepping : product)(stream);
  expect(() => estimate(fickle, { stream: seeded(), samples: 9 })).toThrow(/one substream or point/);
});

test('a far range is reached by a jump, and its tally stays small', () => {
  const experiment = planExperiment(product, { stream: seeded(), samples: 2 ** 50 });
  const tally = evaluateRange(experiment, 2 ** 49 - 999, 2 ** 49 + 999);
  expect(tally.moments().count).toBe(1998);
  expect(tally.toJSON().blocks.length).toBeLessThanOrEqual(3 * 20);
});

test('a tally refuses a part that does not follow it, and stays as it was', () => {
  const tally = new Tally();
  tally.add(1);
  for (const part of [
    { from: 2, blocks: [1, 0, 0] },
    { from: 1, blocks: [2, 0, 0] },
    { from: 1, blocks: [1, 0, 0, 1, NaN, 0] },
    { from: 1, blocks: [1, 0] },
  ]) {
    expect(() => tally.append(part)).toThrow(/starts at 1/);
  }
  expect(tally.toJSON()).toEqual({ from: 0, blocks: [1, 1, 0], extremes: [1, 1] });
});

test('bad requests say what is wrong', () => {
  const stream = seeded();
  const rqmc = { points: new SobolSequence(3, 31, 2), randomization: new RandomShift(stream), replications: 4 };
  const refusals = [
    [product, { ...rqmc, points: new SobolSequence(3, 31, 1) }, /too few dimensions: it has 1, and at least 2/],
    [product, { ...rqmc, points: new HaltonSequence(2) }, /infinitely many points/],
    [product, { ...rqmc, points: new CachedPointSet(new points.LatinHypercube(9, 2), 4, 2) }, /no fair sample/],
    [product, { ...rqmc, points: [] }, /^points must be/],
    [product, { ...rqmc, randomization: stream }, /^randomization must be/],
    [product, { ...rqmc, replications: 1 }, /^replications must be/],
    [product, { ...rqmc, samples: 5 }, /either/],
    [product, undefined, /either/],
    [product, { stream, samples: 1.5 }, /^samples must be/],
    [product, { samples: 5 }, /^stream must be/],
    [product, { stream, sample: 5 }, /Unknown option "sample"/],
    [product, { stream, samples: 5, level: 95 }, /^level must be/],
    [() => NaN, { stream, samples: 5 }, /sample 0 must be a finite number, but got NaN/],
    [async () => 1, rqmc, /point 0 of replication 0 .* a Promise/],
    [null, rqmc, /^f must be/],
  ];
  for (const [f, options, message] of refusals) expect(() => estimate(f, options)).toThrow(message);
});
