import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { BitMatrix, BitVector } from '../../lib/entries/bits.js';
import { kernels } from '../../lib/kernels/active.js';
import { describeNativeAndFallback, withSettings } from '../helpers/backends.js';
import { expectMatrix } from '../helpers/matrices.js';
import { anyDensity, anySeed, anySide, check, modelEchelon, modelOf } from '../helpers/models.js';

const side = fc.oneof(anySide, anySide, fc.integer({ min: 1000, max: 1300 }));
const system = { m: side, n: side, rank: fc.option(anySide, { freq: 2 }), density: anyDensity, seed: anySeed };

function random({ m, n, rank, density, seed }) {
  if (rank === null) return BitMatrix.random(m, n, { density, seed });
  return BitMatrix.random(m, rank, { density, seed }).multiply(BitMatrix.random(rank, n, { density, seed: seed + 1 }));
}

describeNativeAndFallback(() => {
  test('rowEchelon, rank and nullSpace', () => {
    check(50, system, (sizes) => {
      const a = random(sizes);
      const before = a.clone();
      const expected = modelEchelon(modelOf(a));
      const { matrix, pivots } = a.rowEchelon();
      expect(pivots).toEqual(expected.pivots);
      expectMatrix(matrix, expected.matrix);
      expect(a.rank()).toBe(pivots.length);
      const basis = a.nullSpace();
      expect([basis.numRows(), basis.rank()]).toEqual([sizes.n - pivots.length, sizes.n - pivots.length]);
      expect(a.multiply(basis.transpose()).count()).toBe(0);
      expect(a.equals(before)).toBe(true);
    });
  });

  test('a block of rows that does not span its panel', () => {
    const repeated = BitMatrix.random(700, 3, { seed: 1 }).multiply(BitMatrix.random(3, 900, { seed: 2 }));
    const a = BitMatrix.fromWords(1500, 900, [
      ...repeated.toWords(),
      ...BitMatrix.random(800, 900, { seed: 3 }).toWords(),
    ]);
    expectMatrix(a.rowEchelon().matrix, modelEchelon(modelOf(a)).matrix);
  });

  test('wide panels that are all pivots, between others that are not', () => {
    const pivots = Array.from({ length: 2600 }, (_, i) => i).filter((i) => i < 512 || i >> 9 === 3 || i % 9 === 0);
    const reduced = BitMatrix.random(pivots.length, 3700, { seed: 1 });
    const isPivot = new Set(pivots);
    const free = new Uint32Array(Math.ceil(3700 / 32));
    for (let column = 0; column < 3700; column++) if (!isPivot.has(column)) free[column >> 5] |= 1 << column;
    const words = reduced.toWords();
    pivots.forEach((pivot, row) => {
      const cells = words.subarray(row * free.length, (row + 1) * free.length);
      free.forEach((cell, i) => (cells[i] &= cell));
      cells.fill(0, 0, pivot >> 5)[pivot >> 5] = (cells[pivot >> 5] & (-1 << pivot)) | (1 << pivot);
    });
    const mixing = BitMatrix.random(pivots.length + 40, pivots.length, { seed: 2 });
    const { matrix } = mixing.multiply(BitMatrix.fromWords(pivots.length, 3700, words)).rowEchelon();
    const expected = new Uint32Array(words.length + 40 * free.length);
    expected.set(words);
    expect(matrix.equals(BitMatrix.fromWords(pivots.length + 40, 3700, expected))).toBe(true);
  });

  test('solve finds a solution exactly when there is one', () => {
    check(40, { ...system, width: fc.nat(70) }, (sizes) => {
      const a = random(sizes);
      const b = a.multiply(BitMatrix.random(sizes.n, sizes.width, { seed: 1 }));
      expect(a.multiply(a.solve(b)).equals(b)).toBe(true);

      const vector = new BitVector(BitMatrix.random(1, sizes.m, { seed: 2 }).toWords(), sizes.m);
      const { rows } = modelOf(a);
      const joined = rows.map((row, i) => row | (BigInt(vector.getBool(i)) << BigInt(sizes.n)));
      const consistent = !modelEchelon({ columns: sizes.n + 1, rows: joined }).pivots.includes(sizes.n);
      const x = a.solve(vector);
      expect(x && a.multiply(x).equals(vector)).toBe(consistent || null);
    });
  });

  test('inverse', () => {
    for (const n of [0, 1, 64, 65, 700]) {
      let a;
      for (let seed = 0; (a = BitMatrix.random(n, n, { seed })).rank() < n;) seed++;
      expect(a.multiply(a.inverse()).equals(BitMatrix.identity(n))).toBe(true);
    }
  });
});

test('singular and misshapen systems are reported', () => {
  expect(() => new BitMatrix(3, 3).not().inverse()).toThrow(/3 × 3 matrix is singular: its rank is 1/);
  expect(() => new BitMatrix(2, 3).inverse()).toThrow(BitMatrix.IncompatibleDimensionException);
  expect(() => new BitMatrix(2, 3).solve(new BitVector(3))).toThrow(/must have 2 rows/);
});

test('sorted rows with many repeats take few passes', () => {
  const words = BitMatrix.identity(128).toWords();
  const a = BitMatrix.fromWords(
    128 * 600,
    128,
    Uint32Array.from({ length: 512 * 600 }, (_, i) => words[4 * Math.floor(i / 2400) + (i % 4)]),
  );
  const products = vi.spyOn(kernels(), 'multiply');
  expect(a.rank()).toBe(128);
  expect(products.mock.calls.length).toBeLessThan(100);
  products.mockRestore();
});

test('the limit counts all the matrices of a system together', () => {
  const [square, wide] = [BitMatrix.identity(2000), new BitMatrix(2, 2000)];
  withSettings({ maxBytes: 1.1e6 }, () => {
    expect(() => square.inverse()).toThrow(/Solving a 2000 × 2000 system needs 1.54 MB/);
    expect(wide.nullSpace().numRows()).toBe(2000);
  });
});
