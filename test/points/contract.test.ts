// What holds for every point set.
import { describe, expect, test } from 'vitest';
import * as api from '../../lib/entries/points.js';
import { fixtureNet, parse, randomBinaryNet, seeded } from './helpers.js';

const INFINITE = 2147483647;
const sobol = () => new api.SobolSequence(256, 21);
const lattice = () => new api.Rank1Lattice(64, [1, -19, 27], 3);

class Diagonal extends api.PointSet {
  constructor() {
    super(9, 3);
  }
  getCoordinate(i, j) {
    return j === 1 ? 1 - i / 8 : i / 8;
  }
}

class Squared extends api.ContainerPointSet {
  transform(u) {
    return u * u;
  }
}

/** A container in SSJ's style. */
class Reversed extends api.ContainerPointSet {
  constructor(points) {
    super();
    this.init(points);
  }
  getCoordinate(i, j) {
    return this.P.getCoordinate(i, this.getDimension() - 1 - j);
  }
}

class TwoCycles extends api.CycleBasedPointSet {
  constructor() {
    super();
    this.addCycle([0, 0.5, 1]);
    this.addCycle([0.25, 0.75]);
  }
}

function subset(points, select) {
  const result = new api.SubsetOfPointSet(points);
  select(result);
  return result;
}

function padded() {
  const result = new api.PaddedPointSet(3);
  result.padPointSet(lattice());
  result.padPointSetPermute(new api.SobolSequence(64, 2));
  result.padPointSetPermute(new api.HammersleyPointSet(64, 2));
  result.randomize(seeded());
  return result;
}

const SHIFT = [api.RandomShift];
const NET = [api.RandomShift, api.LMScrambleShift, api.SMScrambleShift];

/** Each set, with the randomizations that suit it. */
const SETS = {
  sobol: [sobol, NET],
  faure: [() => new api.FaureSequence(125, 5), NET],
  'faure in base 2': [() => new api.FaureSequence(2, 5, 60, 70, 2), NET],
  'base 2 file': [() => new api.DigitalNetBase2FromFile(fixtureNet('b2k5r12s3.txt'), 12, 14, 3), NET],
  'base 3 file': [() => new api.DigitalNetFromFile(fixtureNet('b3k3r4s3.txt'), 4, 9, 3), NET],
  'base 4 file': [() => new api.DigitalNetFromFile(fixtureNet('b4k2r3s2.txt'), 3, 12, 2), SHIFT],
  'net of 53 rows': [() => parse(randomBinaryNet({ dimension: 5, columns: 32, rows: 53 }).text), NET],
  halton: [() => new api.HaltonSequence(4), SHIFT],
  hammersley: [() => new api.HammersleyPointSet(50, 4), SHIFT],
  lattice: [lattice, SHIFT],
  korobov: [() => new api.KorobovLattice(101, 12, 5, 2), SHIFT],
  lcg: [() => new api.LCGPointSet(31, 5), SHIFT],
  antithetic: [() => new api.AntitheticPointSet(sobol()), NET],
  baker: [() => new api.BakerTransformedPointSet(lattice()), SHIFT],
  shifted: [() => new api.RandShiftedMod1PointSet(sobol(), 2, seeded(9)), NET],
  cached: [() => new api.CachedPointSet(sobol()), [...NET, api.NestedUniformScrambling]],
  'cached block': [() => new api.CachedPointSet(sobol(), 5, 77, 3, 20), NET],
  padded: [padded, SHIFT],
  'Latin hypercube': [() => new api.LatinHypercube(50, 4), NET],
  'two containers': [() => new api.BakerTransformedPointSet(new api.AntitheticPointSet(sobol())), NET],
  'a cache of a container': [() => new api.CachedPointSet(new api.AntitheticPointSet(sobol())), NET],
  'a subset of a container of a cache': [
    () => subset(new api.AntitheticPointSet(new api.CachedPointSet(sobol())), (s) => s.selectPointsRange(0, 64)),
    [...NET, api.NestedUniformScrambling],
  ],
  'subset by ranges': [
    () => subset(sobol(), (s) => [s.selectPointsRange(7, 99), s.selectCoordinatesRange(2, 19)]),
    NET,
  ],
  'subset by lists': [
    () => subset(sobol(), (s) => [s.selectPoints([9, 0, 9, 4], 4), s.selectCoordinates([5, 1], 2)]),
    NET,
  ],
  "a user's cycles": [() => new TwoCycles(), SHIFT],
  "a user's transform": [() => new Squared(sobol()), NET],
  "a user's container": [() => new Reversed(sobol()), NET],
  "a container of a user's set": [() => new api.AntitheticPointSet(new Diagonal()), SHIFT],
};

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const sizes = (points) => [
  Math.min(points.getNumPoints(), 70),
  points.getDimension() === INFINITE ? 6 : points.getDimension(),
];

function corner(points) {
  const [n, s] = sizes(points);
  return times(n, (i) => times(s, (j) => points.getCoordinate(i, j)));
}

function expectEveryReadingGives(points, expected) {
  const [n, s] = sizes(points);
  const buffer = new Float64Array(s);
  const readings = {
    nextCoordinate: (iterator) => times(s, () => iterator.nextCoordinate()),
    nextCoordinates: (iterator) => {
      const first = iterator.nextCoordinate();
      iterator.nextCoordinates(buffer, s - 1);
      return [first, ...buffer.subarray(0, s - 1)];
    },
    nextPoint: (iterator) => {
      iterator.setCurPointIndex(iterator.nextPoint(buffer, s) - 1);
      return [...buffer];
    },
  };
  for (const [name, read] of Object.entries(readings)) {
    const iterator = points.iterator();
    expect(
      times(n, () => [read(iterator), iterator.resetToNextPoint()][0]),
      name,
    ).toEqual(expected);
    const backwards = times(n, (i) => [iterator.setCurPointIndex(n - 1 - i), read(iterator)][1]);
    expect(backwards.reverse(), `${name} with jumps`).toEqual(expected);
  }
  const finite = points.getDimension() === s ? points : subset(points, (part) => part.selectCoordinatesRange(0, s));
  expect([...finite.toArray({ count: n })]).toEqual(expected.flat());
  expect([...finite.toArray({ from: 3, count: n - 3 })]).toEqual(expected.slice(3).flat());
  const iterated = [];
  for (const point of finite) if (iterated.push(point) === n) break;
  expect(iterated.map((point) => [...point])).toEqual(expected);
}

function expectInsideUnitInterval(points) {
  const [n, s] = sizes(points);
  const iterator = points.iterator();
  for (let i = 0; i < n; i++, iterator.resetNextSubstream()) {
    const singles = times(s, () => iterator.nextDouble());
    expect(singles.every((u) => u > 0 && u < 1)).toBe(true);
    const bulk = Array(s + 1).fill(-1);
    iterator.resetStartSubstream();
    iterator.nextArrayOfDouble(bulk, 1, s);
    expect(bulk).toEqual([-1, ...singles]);
  }
}

describe.each(Object.entries(SETS))('%s', (_, [make, randomizations]) => {
  test('all ways of reading agree, and nextDouble lies inside (0, 1)', () => {
    expectEveryReadingGives(make(), corner(make()));
    expectInsideUnitInterval(make());
  });

  test.each(randomizations.map((Type) => [Type.name, Type]))('%s repeats by seed and differs each time', (_, Type) => {
    const [points, twin] = [make(), make()];
    const randomization = new Type(seeded());
    const older = points.iterator();
    older.nextCoordinate();
    points.randomize(randomization);
    twin.randomize(new Type(seeded()));
    const first = corner(twin);
    expectEveryReadingGives(points, first);
    expectInsideUnitInterval(points);
    older.resetStartStream();
    expect(older.nextCoordinate()).toBe(first[0][0]);
    expect(first).not.toEqual(corner(make()));
    points.randomize(randomization);
    expect(corner(points)).not.toEqual(first);
  });

  test('an iterator reads 1 − u while setAntithetic is on', () => {
    const points = make();
    const [plain, [n, s]] = [corner(points), sizes(points)];
    const [iterator, buffer] = [points.iterator(), new Float64Array(s)];
    for (let i = 0; i < n; i++) {
      const isOn = i % 9 > 1;
      if (i % 9 === 0 || i % 9 === 2) iterator.setAntithetic(isOn);
      const expected = plain[i].map((u) => (isOn ? 1 - u : u));
      expect(times(s, () => iterator.nextCoordinate())).toEqual(expected);
      iterator.nextPoint(buffer, s);
      expect([...buffer]).toEqual(expected);
    }
  });

  test('reading outside the set throws, and moves nothing', () => {
    const points = make();
    const [n, s] = [points.getNumPoints(), points.getDimension()];
    const iterator = points.iterator();
    iterator.setCurCoordIndex(s - 1);
    expect(() => iterator.nextArrayOfDouble([0, 0], 0, 2)).toThrow(/too few dimensions/);
    expect(() => iterator.nextArrayOfInt(0, 1, [0, 0], 0, 2)).toThrow(/too few dimensions/);
    expect(iterator.getCurCoordIndex()).toBe(s - 1);
    iterator.setCurPointIndex(n);
    expect(() => iterator.nextPoint([0], 1)).toThrow(/too few points/);
    expect(iterator.getCurPointIndex()).toBe(n);
    for (const [i, j] of [
      [n, 0],
      [0, s],
      [-1, 0],
      [0.5, 0],
      [0, NaN],
    ]) {
      expect(() => points.getCoordinate(i, j)).toThrow(RangeError);
    }
  });

  test('a shift whose stream runs out leaves the old one', () => {
    const points = make();
    points.addRandomShift(seeded());
    const before = corner(points);
    expect(() => points.addRandomShift(0, 2, new api.HaltonSequence(1).iterator())).toThrow(/too few dimensions/);
    expect(corner(points)).toEqual(before);
  });
});

test("a user's set is shifted modulo 1 by everything but its own getCoordinate", () => {
  const points = new Diagonal();
  const plain = corner(points);
  points.addRandomShift(seeded());
  const stream = seeded();
  const shift = times(3, () => stream.nextDouble());
  expectEveryReadingGives(
    points,
    plain.map((point) => point.map((u, j) => (u + shift[j]) % 1)),
  );
  expect(corner(points)).toEqual(plain);
});

test('a container or a cache hands a randomization the set directly inside it', () => {
  const inner = new api.RandShiftedMod1PointSet(sobol(), 21, seeded());
  for (const outer of [new api.BakerTransformedPointSet(inner), new api.CachedPointSet(inner)]) {
    const handed = [];
    outer.randomize({ randomize: (points) => handed.push(points === inner) });
    expect(handed).toEqual([true]);
  }
});

test('a scramble reaches the net through any sets around it', () => {
  const net = sobol();
  net.randomize(new api.LMScrambleShift(seeded()));
  const caches = new api.CachedPointSet(new api.AntitheticPointSet(new api.CachedPointSet(sobol())));
  const outer = subset(new api.AntitheticPointSet(caches), (s) => s.selectPointsRange(0, 70));
  outer.randomize(new api.LMScrambleShift(seeded()));
  expect(corner(outer)).toEqual(corner(net));

  const [twice, shared] = [new api.PaddedPointSet(2), sobol()];
  [shared, shared].forEach((part) => twice.padPointSet(part));
  expect(() => twice.randomize(new api.LMScrambleShift(seeded()))).toThrow(/share a set/);
  const mixed = padded();
  expect(() => mixed.randomize(new api.LMScrambleShift(seeded()))).toThrow(/must be a DigitalNet/);
  expect(corner(mixed)).toEqual(corner(padded()));
});

test('a Latin hypercube has one point in each interval, and draws in the order of SSJ', () => {
  const cube = new api.LatinHypercube(37, 5);
  cube.randomize(seeded());
  for (let j = 0; j < 5; j++) {
    const cells = corner(cube).map((point) => Math.floor(37 * point[j]));
    expect(cells.toSorted((a, b) => a - b)).toEqual(times(37, (i) => i));
  }
  // Three places, the two swaps of a shuffle from the end, and three places again.
  const draws = [0.25, 0.5, 0.75, 0.1, 0.9, 0.5, 0.25, 0.75];
  const small = new api.LatinHypercube(3, 2);
  small.randomize({ nextDouble: () => draws.shift(), nextInt: (_, high) => Math.floor(draws.shift() * (high + 1)) });
  expect([...small.toArray()]).toEqual([0.25, 2.75, 1.5, 1.25, 2.75, 0.5].map((x) => x * (1 / 3)));
  expect(() => new api.LatinHypercube(0, 2)).toThrow(/^numPoints/);
});

test('a Latin hypercube that is not randomized is one shuffled sample, which costs the program no stream', () => {
  api.MRG32k3a.setPackageSeed([1, 2, 3, 4, 5, 6]);
  const cube = new api.LatinHypercube(1000, 2);
  expect([...new api.MRG32k3a().getState()]).toEqual([1, 2, 3, 4, 5, 6]);
  const first = cube.toArray();
  expect([...cube].reduce((sum, [x, y]) => sum + (x * y) / 1000, 0)).toBeCloseTo(0.25, 2);
  expect(new Set([...cube].map(([, y]) => Math.floor(1000 * y))).size).toBe(1000);
  cube.randomize(seeded());
  expect(cube.toArray()).not.toEqual(first);
  cube.unrandomize();
  expect(cube.toArray()).toEqual(first);
});

test.each(Object.keys(SETS))("every reading heeds a subclass's getCoordinate: %s", (name) => {
  const points = SETS[name][0]();
  const halved = corner(points).map((point) => point.map((u) => u / 2));
  const inherited = points.getCoordinate;
  points.getCoordinate = (i, j) => inherited.call(points, i, j) / 2;
  expectEveryReadingGives(points, halved);
});

test("a cache's rows cannot be transferred away", () => {
  const cache = new api.CachedPointSet(sobol());
  const before = corner(cache);
  const [row] = cache.getArray();
  try {
    structuredClone(row, { transfer: [row.buffer] });
  } catch (error) {
    expect(error.name).toBe('DataCloneError');
  }
  expect(corner(cache)).toEqual(before);
});

test('toArray fills the array that it is given, and refuses what it cannot do', () => {
  const out = new Float64Array(7).fill(-1);
  expect([...lattice().toArray({ from: 62, out })]).toEqual([62, 38, 10, 63, 19, 37].map((r) => r / 64));
  expect(out[6]).toBe(-1);
  const exact = new Float64Array(3);
  expect(lattice().toArray({ count: 1, out: exact })).toBe(exact);
  expect(lattice().toArray({ from: 64 })).toHaveLength(0);
  expect(() => lattice().toArray({ out })).toThrow(/at least 192/);
  expect(() => lattice().toArray({ from: 60, count: 5 })).toThrow(/count/);
  expect(() => lattice().toArray({ count: 1, out: [0, 0, 0] })).toThrow(TypeError);
  expect(() => lattice().toArray({ start: 1 })).toThrow(/Unknown option/);
  expect(() => new api.HaltonSequence(2).toArray()).toThrow(/give a count/);
  expect(() => new api.LCGPointSet(7, 3).toArray()).toThrow(/SubsetOfPointSet/);
});

test('sizes that memory cannot hold are refused before any work', () => {
  const huge = new api.SobolSequence(2 ** 30, 1000);
  for (const action of [() => huge.toArray(), () => new api.CachedPointSet(huge), () => huge.formatPoints()]) {
    expect(action).toThrow(expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }));
  }
});
