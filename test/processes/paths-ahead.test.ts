// On a digital net, short paths are built ahead in batches. Whatever a program does between paths, it must see what it
// would see on a stream that gives the same numbers one by one.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as api from '../../lib/index.js';
import { Batch, PathsAhead } from '../../lib/processes/paths-ahead.js';
import { seeded } from './catalogue.js';

function setUp(Motion, steps, dimension, iteratorOf) {
  const net = new api.SobolSequence(12, 31, dimension);
  const scramble = new api.LMScrambleShift(seeded());
  net.randomize(scramble);
  const [points, spare] = [iteratorOf(net), iteratorOf(net)];
  const motion = new Motion(0, 0, 1, points);
  const prices = new api.GeometricBrownianMotion(100, 0.05, 0.2, motion);
  prices.setObservationTimes(Array.from({ length: steps + 1 }, (_, j) => 2 + j / 12 + (j * j) / 100));
  return { net, scramble, points, spare, motion, prices };
}
const readingAhead = (net) => net.iterator();
const oneByOne = (net) => new api.PointSetIterator(net);

function inOrder(process, points, count) {
  return Array.from({ length: count }, () => {
    const path = process.generatePath(points);
    points.resetNextSubstream();
    return path;
  });
}

const stepByStep = (process, ...time) => {
  process.resetStartProcess();
  return [process.nextObservation(...time), process.getPath().slice(0, 1), process.getCurrentObservationIndex()];
};

/** Each leaves the iterator at the start of a point, and gives what it saw. */
const ACTIONS = {
  prices: ({ prices, points }, n) => inOrder(prices, points, n),
  motions: ({ motion, points }, n) => inOrder(motion, points, n),
  rival: ({ motion, points }, n) => inOrder(new api.GeometricBrownianMotion(n, 0, 0.4, motion), points, n),
  inBulk: ({ prices, points }, n) => (prices.setStream(points), prices.generatePaths(n)),
  otherIterator: ({ prices, spare }, n) => inOrder(prices, spare, n),
  laterCoordinates: ({ prices, points }, n) =>
    Array.from({ length: n }, () => [points.nextDouble(), inOrder(prices, points, 1)]),
  coordinateAfter: ({ prices, points }) => [
    prices.generatePath(points),
    points.nextDouble(),
    points.resetToNextPoint(),
  ],
  samePointAgain: ({ prices, points }) => [prices.generatePath(points), points.resetStartSubstream()],
  jump: ({ points }, n) => points.setCurPointIndex(3 * n),
  antithetic: ({ points }, n) => points.setAntithetic(n % 2 === 0),
  randomize: ({ net, scramble }) => net.randomize(scramble),
  newPrices: ({ prices }, n) => prices.setParams(n, 0.01, n / 50),
  newStart: ({ prices }, n) => prices.setX0(-n),
  newMotion: ({ motion }, n) => motion.setParams(n, n % 2 ? 0.3 : 900, 0.7),
  newTimes: ({ prices }, n) =>
    prices.setObservationTimes(1 / n, Math.max(1, prices.getNumObservationTimes() - (n % 2))),
  motionsOwnTimes: ({ motion, points }, n) => {
    motion.setObservationTimes(0.5, motion.getNumObservationTimes());
    return inOrder(motion, points, n);
  },
  restart: (state) => [state.prices.resetStartProcess(), ACTIONS.prices(state, 1), ACTIONS.look(state)],
  oneStep: ({ prices, points, spare }) => [stepByStep(prices), points.resetToNextPoint(), spare.resetToNextPoint()],
  retime: ({ motion, points, spare }) => {
    const [, first] = motion.getArrayMappingCounterToIndex();
    const seen = stepByStep(motion, motion.getObservationTimes()[first] + 1e-3);
    return [seen, points.resetToNextPoint(), spare.resetToNextPoint()];
  },
  fromUniforms: ({ prices }) => prices.generatePath(new Float64Array(200).fill(0.3)),
  scribble: ({ prices, motion }) => [prices.getPath().fill(7), motion.getPath().fill(9)],
  look: ({ prices, motion }) =>
    [prices, motion].map((process) => [
      process.getPath()[0],
      process.getPath() === process.getPath(),
      process.hasNextObservation(),
      process.getCurrentObservation(),
    ]),
};

const digest = (seen) => JSON.stringify(seen, (_, value) => (ArrayBuffer.isView(value) ? value.join() : value));

test.each([api.BrownianMotion, api.BrownianMotionBridge])('%o gives the same bits from a batch', (Motion) => {
  const action = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.integer({ min: 1, max: 20 }));
  const next = vi.spyOn(PathsAhead.prototype, 'next');
  fc.assert(
    fc.property(fc.constantFrom(4, 12, 21), fc.array(action, { minLength: 12, maxLength: 12 }), (steps, actions) => {
      const [batched, single] = [readingAhead, oneByOne].map((iteratorOf) => {
        const state = setUp(Motion, steps, steps + 1, iteratorOf);
        const seen = [ACTIONS.prices(state, 30)];
        for (const [name, n] of actions) seen.push(ACTIONS[name](state, n), ACTIONS.prices(state, (5 * n) % 23));
        // Read last, so that a path which was overwritten shows.
        return digest(seen);
      });
      expect(batched).toBe(single);
    }),
    { numRuns: 80 },
  );
  expect(next.mock.results.filter(({ value }) => value).length).toBeGreaterThan(80 * 20);
  next.mockRestore();
});

test.each([1, 12, 127, 128])('a whole net gives the same paths of %i steps, and then runs out', (steps) => {
  const [batched, single] = [readingAhead, oneByOne].map((iteratorOf) => {
    const { prices, points } = setUp(api.BrownianMotionBridge, steps, steps, iteratorOf);
    points.setCurPointIndex(3300);
    const paths = prices.generatePaths(4096 - 3300);
    expect(() => prices.generatePath()).toThrow('too few points');
    return Buffer.from(paths.buffer);
  });
  expect(batched.equals(single)).toBe(true);
});

test('a batch does not serve the same point of a net that was scrambled anew', () => {
  const [batched, single] = [readingAhead, oneByOne].map((iteratorOf) => {
    const { net, scramble, prices, points } = setUp(api.BrownianMotionBridge, 4, 4, iteratorOf);
    inOrder(prices, points, 30);
    net.randomize(scramble);
    points.resetStartStream();
    for (let i = 0; i < 30; i++) points.nextPoint(new Float64Array(4), 4);
    return inOrder(prices, points, 3);
  });
  expect(batched).toEqual(single);
});

class Constant extends api.NormalGen {
  nextDouble() {
    return this.getStream().nextDouble() > 0.5 ? 1 : -1;
  }
}

test.each([
  ['principal components', (points) => new api.BrownianMotionPCA(0, 0, 1, points)],
  ['a generator with a mean', (points) => new api.BrownianMotion(0, 0, 1, new api.NormalGen(points, 1))],
  ['a generator with a spread', (points) => new api.BrownianMotion(0, 0, 1, new api.NormalGen(points, 0, 2))],
  ["a user's generator", (points) => new api.BrownianMotion(0, 0, 1, new Constant(points))],
])('%s keep their own way of making paths', (_, make) => {
  const [batched, single] = [readingAhead, oneByOne].map((iteratorOf) => {
    const motion = make(iteratorOf(new api.SobolSequence(8, 31, 4)));
    motion.setObservationTimes(0.25, 4);
    return motion.generatePaths(100);
  });
  expect(batched).toEqual(single);
});

test('a generator that is stubbed within a batch is asked at once', () => {
  const { motion, prices, points } = setUp(api.BrownianMotion, 4, 4, readingAhead);
  inOrder(prices, points, 30);
  const stub = vi.spyOn(motion.getGen(), 'nextDouble').mockReturnValue(0);
  prices.generatePath();
  expect(stub).toHaveBeenCalledTimes(4);
});

test.each([
  ['goes in order', 1, (state) => ACTIONS.prices(state, 1)],
  ['changes its parameters now and then', 2, (state, i) => [ACTIONS.prices(state, 1), i % 8 || state.prices.setX0(i)]],
  ['takes turns between two iterators', 0, (state, i) => ACTIONS[i % 2 ? 'prices' : 'otherIterator'](state, 1)],
  ['skips points', 0, (state) => [ACTIONS.prices(state, 1), state.points.resetToNextPoint()]],
])('a model that %s builds at most %i paths ahead for each that it takes', (_, most, model) => {
  const started = vi.spyOn(Batch.prototype, 'startAt');
  const state = setUp(api.BrownianMotionBridge, 12, 12, readingAhead);
  for (let i = 0; i < 2048; i++) model(state, i);
  const built = started.mock.contexts.reduce((sum, batch) => sum + batch.count, 0);
  const batches = started.mock.contexts.length;
  started.mockRestore();
  // The last batch may reach past the last path.
  expect(built).toBeLessThanOrEqual(most * (2048 + 78));
  if (most !== 1) return;
  expect(built).toBeGreaterThan(2000);
  expect(built / batches).toBeGreaterThan(50);
});

test('a motion and its prices refuse what is no stream, and keep the one that they have', () => {
  const { motion, prices, points } = setUp(api.BrownianMotion, 4, 4, readingAhead);
  for (const process of [motion, prices]) {
    for (const wrong of [undefined, {}, motion.getGen()])
      expect(() => process.setStream(wrong)).toThrow('RandomStream');
    expect(process.getStream()).toBe(points);
  }
});

test("prices refuse what is no stream before a user's motion can wrap it", () => {
  class Mirrored extends api.BrownianMotion {
    setStream(stream) {
      super.setStream({ nextDouble: () => 1 - stream.nextDouble() });
    }
  }
  expect(() => setUp(Mirrored, 4, 4, readingAhead).prices.setStream(null)).toThrow('RandomStream');
});
