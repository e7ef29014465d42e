import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  CachedPointSet,
  DigitalNetBase2,
  DigitalNetFromFile,
  FaureSequence,
  LMScrambleShift,
  NestedUniformScrambling,
  NormalGen,
  normalQuantile,
  SMScrambleShift,
  SobolSequence,
} from '../../lib/entries/points.js';
import { combine, fixtureNet, parse, randomBinaryNet, seeded } from './helpers.js';

const BINARY_SCRAMBLES = [
  'leftMatrixScramble',
  'iBinomialMatrixScramble',
  'stripedMatrixScramble',
  'rightMatrixScramble',
];
const ALL_SCRAMBLES = [
  ...BINARY_SCRAMBLES,
  'leftMatrixScrambleDiag',
  ...['', 'Diag', 'All'].flatMap((suffix) => [
    `leftMatrixScrambleFaurePermut${suffix}`,
    `iBinomialMatrixScrambleFaurePermut${suffix}`,
  ]),
  'stripedMatrixScrambleFaurePermutAll',
];
const seeds = fc.integer({ min: 1, max: 1e9 });
const check = (...parts) => fc.assert(fc.property(...parts), { numRuns: 15 });
const gray = (i) => BigInt(i) ^ (BigInt(i) >> 1n);

/** Each box of b^-q by b^-(k-q) in two coordinates holds one point. */
function expectNetProperty(points, base, k, [first, second] = [0, 1]) {
  // A coordinate on the edge of a box can round to just below it, and no test net has cells as narrow as this margin.
  const cell = (u, digits) => Math.floor(u * base ** digits + (base === 2 ? 0 : 1e-9));
  const rows = [...points];
  for (let q = 0; q <= k; q++) {
    const boxes = new Set(rows.map((point) => `${cell(point[first], q)} ${cell(point[second], k - q)}`));
    expect(boxes.size).toBe(base ** k);
  }
}

describe('the net property survives', () => {
  test.each(ALL_SCRAMBLES)('%s of a Faure net, stacked and shifted', (scramble) => {
    check(seeds, fc.constantFrom(2, 3, 5, 7), fc.integer({ min: 1, max: 3 }), fc.nat(3), (seed, base, k, extra) => {
      const stream = seeded(seed);
      const net = new FaureSequence(base, k, k + extra, k + 2 * extra, base);
      for (let round = 0; round < 2; round++) {
        net[scramble](stream, stream.nextInt(1, base - 1));
        expectNetProperty(net, base, k, [stream.nextInt(0, base - 2), base - 1]);
        net.eraseOriginalGeneratorMatrices();
        net.addRandomShift(stream);
      }
    });
  });

  test.each(BINARY_SCRAMBLES)("%s of a Sobol' net of up to 53 rows, stacked and shifted", (scramble) => {
    check(seeds, fc.nat(7), fc.integer({ min: 7, max: 53 }), (seed, k, rows) => {
      const stream = seeded(seed);
      const net = rows <= 31 ? new SobolSequence(k, rows, 2) : parse('2 1 0 1', { columns: k, rows });
      for (let round = 0; round < 2; round++) {
        net[scramble](stream);
        expectNetProperty(net, 2, k);
        net.eraseOriginalGeneratorMatrices();
        net.addRandomShift(stream);
      }
    });
  });

  test('a nested uniform scramble', () => {
    check(seeds, fc.nat(8), fc.integer({ min: 8, max: 31 }), fc.nat(31), (seed, k, w, numBits) => {
      const cache = new CachedPointSet(new SobolSequence(k, w, 2));
      cache.randomize(new NestedUniformScrambling(seeded(seed), numBits));
      expectNetProperty(cache, 2, k);
    });
  });
});

test('a right scramble only reorders the points', () => {
  const deep = parse(randomBinaryNet({ dimension: 3, columns: 6, rows: 50 }).text);
  for (const net of [new SobolSequence(64, 4), new FaureSequence(125, 4), deep]) {
    const before = [...net].map(String);
    net.rightMatrixScramble(seeded());
    const after = [...net].map(String);
    expect(after).not.toEqual(before);
    expect(after.sort()).toEqual(before.sort());
  }
});

test('the nested scramble equals its definition by sorting, repeated values included', () => {
  check(
    seeds,
    fc.integer({ min: 1, max: 8 }),
    fc.integer({ min: 1, max: 31 }),
    fc.integer({ min: 1, max: 31 }),
    (seed, columns, rows, bits) => {
      const net = parse(randomBinaryNet({ dimension: 3, columns, rows }, seeded(seed)).text);
      const expected = [...net].map(() => [0, 0, 0]);
      const stream = seeded(seed);
      for (let j = 0; j < 3; j++) {
        const sorted = expected.map((_, i) => ({ i, x: net.getCoordinate(i, j) * 2 ** 31 })).sort((a, b) => a.x - b.x);
        let flips = 0;
        sorted.forEach(({ i, x }, t) => {
          const fresh = t === 0 ? 31 : Math.max(0, 31 - Math.clz32(x ^ sorted[t - 1].x));
          flips ^= (stream.nextInt(0, 2 ** bits - 1) * 2 ** (31 - bits)) % 2 ** fresh;
          expected[i][j] = (x ^ flips) * 2 ** -31 + 2 ** -55;
        });
      }
      const output = expected.map(() => [0, 0, 0]);
      net.nestedUniformScramble(seeded(seed), output, bits);
      expect(output).toEqual(expected);
    },
  );
});

describe.each([32, 40, 52, 53])('a net of %i rows and 2^32 points', (rows) => {
  const { matrices, text } = randomBinaryNet({ dimension: 2, columns: 32, rows });
  const indices = [0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 31 + 1, 3e9, 2 ** 32 - 2, 2 ** 32 - 1];
  const draw = (stream, bits) =>
    bits <= 31
      ? BigInt(stream.nextInt(0, 2 ** bits - 1))
      : (draw(stream, 31) << BigInt(bits - 31)) | draw(stream, bits - 31);

  function expectPoints(net, expected) {
    for (const i of indices) {
      expect([net.getCoordinate(i, 0), net.getCoordinate(i, 1)]).toEqual([expected(gray(i), 0), expected(gray(i), 1)]);
      expect(net.getCoordinateNoGray(i, 1)).toBe(expected(i, 1));
      const from = Math.max(0, i - 2500);
      expect([...net.toArray({ from, count: i - from + 1 }).slice(-2)]).toEqual([
        expected(gray(i), 0),
        expected(gray(i), 1),
      ]);
    }
  }

  test('keeps every digit', () => {
    expectPoints(parse(text), (code, j) => Number(combine(matrices[j], code)) / 2 ** rows);
  });

  test('draws twice for a shift, high bits first', () => {
    const [net, stream] = [parse(text), seeded()];
    net.addRandomShift(seeded());
    const shift = [draw(stream, rows), draw(stream, rows)];
    expectPoints(net, (code, j) => Number(2n * (combine(matrices[j], code) ^ shift[j]) + 1n) / 2 ** (rows + 1));
  });

  test('is scrambled in all its rows', () => {
    const [net, stream] = [parse(text), seeded()];
    net.leftMatrixScramble(seeded());
    const scrambled = matrices.map((matrix) => {
      const diagonals = Array.from({ length: rows - 1 }, (_, d) => draw(stream, rows - 1 - d));
      return matrix.map((column) =>
        diagonals.reduce((sum, diagonal, d) => sum ^ ((column >> BigInt(d + 1)) & diagonal), column),
      );
    });
    expectPoints(net, (code, j) => Number(combine(scrambled[j], code)) / 2 ** rows);
  });
});

test('a shifted coordinate of all ones stays below 1', () => {
  const largest = { nextDouble: () => 1, nextInt: (_, high) => high };
  for (const net of [parse('2 1 0 1', { columns: 1, rows: 53 }), new FaureSequence(3, 1, 1, 60, 1)]) {
    net.addRandomShift(largest);
    expect([net.getCoordinate(0, 0), net.toArray()[0]]).toEqual([1 - 2 ** -53, 1 - 2 ** -53]);
  }
});

test('products of digits stay exact in a base near 2^31', () => {
  const base = 2147483629;
  const net = new FaureSequence(base, 1, 1, 1, 1);
  net.leftMatrixScramble(seeded());
  const factor = BigInt(seeded().nextInt(1, base - 1));
  expect(net.getCoordinate(base - 2, 0)).toBe(Number((factor * BigInt(base - 2)) % BigInt(base)) / base);
});

const hasSciPy = spawnSync('/usr/bin/python3', ['-c', 'import scipy']).status === 0;

test.skipIf(!hasSciPy)("Sobol' has SciPy's direction numbers in all 21,201 dimensions", () => {
  const script = `import sys; from scipy.stats import qmc
sys.stdout.buffer.write(qmc.Sobol(21201, scramble=False, bits=30)._sv.astype('<u4').tobytes())`;
  const theirs = execFileSync('/usr/bin/python3', ['-c', script], { maxBuffer: 1e7 });
  const net = new SobolSequence(30, 30, 21201);
  let differences = 0;
  for (let j = 0; j < 21201; j++) {
    for (let c = 0; c < 30; c++) {
      if (net.getCoordinateNoGray(2 ** c, j) * 2 ** 30 !== theirs.readUInt32LE(4 * (30 * j + c))) differences++;
    }
  }
  expect(differences).toBe(0);
});

test('matrices are shown as they stand', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const net = new SobolSequence(3, 4, 2);
  net.printGeneratorMatrices(2);
  net.stripedMatrixScramble(seeded());
  net.printGeneratorMatricesTrans(1);
  expect(log.mock.calls.flat()).toEqual([
    'dim = 1\n1 0 0\n0 1 0\n0 0 1\n0 0 0\n\ndim = 2\n1 1 1\n0 1 0\n0 0 1\n0 0 0',
    'dim = 1\n15\n7\n3',
  ]);
  log.mockRestore();
  const detailed = new DigitalNetFromFile(fixtureNet('b3k3r4s3.txt'), 3, 5, 1).toStringDetailed();
  expect(detailed).toMatch(/b3k3r4s3\.txt\nBase: 3\nColumns: 3\nRows: 3\nOutput digits: 5\nNumber of points: 27\n/);
  expect(detailed).toMatch(/\/\/ dim = 1\n1 2 0\n2 2 0\n0 1 1$/);
});

test('nets without columns, digits or coordinates take every scramble', () => {
  for (const net of [new SobolSequence(0, 0, 2), new SobolSequence(1, 2), new DigitalNetBase2()]) {
    for (const scramble of BINARY_SCRAMBLES) net[scramble](seeded());
    expect([...net.toArray()]).toEqual(Array(net.getDimension()).fill(0));
  }
});

test.each(
  [LMScrambleShift, SMScrambleShift].flatMap((Type) => [
    [Type.name, 'Sobol', Type, () => new SobolSequence(16, 3)],
    [Type.name, 'Faure', Type, () => new FaureSequence(3, 2, 3, 4, 3)],
  ]),
)('%s of %s changes nothing, wherever its stream fails', (_, __, Type, make) => {
  const net = make();
  const first = seeded();
  net.randomize(new LMScrambleShift(first));
  const before = net.toArray();
  const failingAfter = (draws) => ({
    nextDouble: () => 0.5,
    nextInt: (low, high) => (draws-- > 0 ? high : expect.unreachable('dry')),
  });
  const counted = failingAfter(Infinity);
  const nextInt = vi.spyOn(counted, 'nextInt');
  make().randomize(new Type(counted));
  for (let draws = 0; draws < nextInt.mock.calls.length; draws++) {
    expect(() => net.randomize(new Type(failingAfter(draws)))).toThrow(/dry/);
    expect(net.toArray()).toEqual(before);
    expect(net.getStream()).toBe(first);
  }
});

test.each([3, 4, 7, 8, 12, 15, 16, 19, 20])(
  'an iterator gives the normals and the points of %d coordinates, however it is mixed',
  (count) => {
    const net = new SobolSequence(512, 20);
    const iterator = net.iterator();
    const [normals, randomization] = [new NormalGen(iterator), new LMScrambleShift(seeded())];
    const point = new Float64Array(count + 1);
    for (let i = 0; i < 512; i++) {
      if (i % 200 === 100) net.randomize(randomization);
      const expected = Array.from({ length: count }, (_, j) => net.getCoordinate(i, j));
      expect([...normals.nextArrayOfDouble(count)]).toEqual(expected.map((u) => normalQuantile(u || 2 ** -55)));
      expect(iterator.getCurCoordIndex()).toBe(count);
      if (i === 400 && count < 20) iterator.nextCoordinate();
      expect([iterator.nextPoint(point, count), ...point]).toEqual([i + 1, ...expected, 0]);
    }
    expect(() => iterator.nextPoint(point, count)).toThrow(/too few points/);
  },
);
