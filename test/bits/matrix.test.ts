import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { BitMatrix, BitVector, BooleanMatrix } from '../../lib/entries/bits.js';
import { withSettings } from '../helpers/backends.js';
import { anySeed, anySide, check } from '../helpers/models.js';

const rows = [
  [1, 0, 1, 1, 1],
  [0, 1, 0, 0, 0],
];

test('the two algebras differ, and do not mix', () => {
  const ones = new BitMatrix(2, 2).not();
  expect(ones.multiply(ones).count()).toBe(0);
  expect(ones.toBoolean().power(2)).toBeInstanceOf(BooleanMatrix);
  expect(ones.toBoolean().power(2).count()).toBe(4);
  for (const method of ['multiply', 'multiplyNaive', 'and', 'or', 'xor', 'equals', 'copyFrom', 'solve']) {
    expect(() => ones[method](ones.toBoolean())).toThrow(/must be a BitMatrix \(convert it with toGf2\)/);
  }
  expect(() => ones.transpose({ out: ones.toBoolean() })).toThrow(TypeError);
  expect(() => new BooleanMatrix(ones)).toThrow(TypeError);
  expect(() => BooleanMatrix.fromJSON(ones.toJSON())).toThrow(/json.type/);
});

test('conversions and copies share nothing', () => {
  const matrix = BitMatrix.fromRows(rows);
  const copies = [
    matrix.clone(),
    new BitMatrix(matrix),
    new BitMatrix(2, 5).copyFrom(matrix),
    matrix.toBoolean().toGf2(),
  ];
  const words = matrix.toWords();
  matrix.setBool(0, 0, false);
  for (const copy of copies) expect([...copy.toWords()]).toEqual([29, 2]);
  expect([...words]).toEqual([29, 2]);
});

test('words and JSON give the matrix back', () => {
  check(40, { m: anySide, n: anySide, seed: anySeed }, ({ m, n, seed }) => {
    const matrix = BooleanMatrix.random(m, n, { seed });
    expect(matrix.toWords()).toHaveLength(m * Math.ceil(n / 32));
    expect(BooleanMatrix.fromWords(m, n, matrix.toWords()).equals(matrix)).toBe(true);
    expect(BooleanMatrix.fromJSON(JSON.parse(JSON.stringify(matrix))).equals(matrix)).toBe(true);
  });
  expect(BitMatrix.fromWords(1, 3, [-1]).count()).toBe(3);
});

test('the JSON form of version 1 stays readable', () => {
  const json = { type: 'BitMatrix', version: 1, rows: 2, columns: 5, words: 'HQAAAAIAAAA=' };
  expect(BitMatrix.fromJSON(json).equals(BitMatrix.fromRows(rows))).toBe(true);
});

test('printing', () => {
  const matrix = BitMatrix.fromRows(rows);
  expect(matrix.toHex()).toBe('b8\n40');
  expect(inspect(matrix)).toBe('BitMatrix(2 × 5, 5 set)\n  10111\n  01000');
  expect(inspect(BooleanMatrix.identity(5000)).length).toBeLessThan(700);
  expect(() => new BitMatrix(30_000, 30_000).toString()).toThrow(/a string holds/);
});

test('random bits have the density asked for, in every column', () => {
  for (const density of [0, 0.001, 0.03, 0.05, 0.3, 0.5, 0.97, 0.999, 1]) {
    const columns = BitMatrix.random(20_000, 70, { density, seed: 1 }).transpose().toWords();
    for (let j = 0; j < 70; j++) {
      const ones = new BitVector(columns.subarray(625 * j, 625 * (j + 1))).count();
      expect(Math.abs(ones - 20_000 * density)).toBeLessThanOrEqual(5 * Math.sqrt(20_000 * density * (1 - density)));
    }
  }
});

test('a seed gives the same bits in every release', () => {
  const hash = createHash('sha256');
  for (const density of [0.01, 0.3, 0.5]) hash.update(BitMatrix.random(50, 70, { density, seed: -7 }).toWords());
  expect(hash.digest('hex').slice(0, 16)).toMatchInlineSnapshot(`"8444ceefd4b16261"`);
  expect(BitMatrix.random(9, 9, { seed: 1 }).equals(BitMatrix.random(9, 9, { seed: 2 ** 32 + 1 }))).toBe(false);
});

test('a 10,000 × 10,000 matrix takes about 12.5 MB', () => {
  expect(new BooleanMatrix(10_000, 10_000).byteLength).toBe(12_560_000);
});

test('too large a matrix is refused, with the size and the way out', () => {
  expect(() => new BitMatrix(2 ** 30, 2 ** 30)).toThrow(/needs 144 PB.*maxBytes.*Graph/);
  const a = BitMatrix.identity(4000);
  withSettings({ maxBytes: 3e6 }, () => {
    expect(a.multiply(a).equals(a)).toBe(true);
    expect(() => a.power(5)).toThrow(expect.objectContaining({ name: 'RangeError', code: 'BITWALK_MEMORY_LIMIT' }));
  });
});

test('bad arguments are named', () => {
  const matrix = BitMatrix.fromRows(rows);
  expect(() => BitMatrix.fromRows([[1], [1, 0]])).toThrow(/Row 1 has 2 columns/);
  expect(() => BitMatrix.fromRows([[2]])).toThrow(/entry of row 0/);
  expect(() => new BitMatrix(rows)).toThrow(/fromRows/);
  expect(() => new BitMatrix(3)).toThrow(/columns must be/);
  expect(() => BitMatrix.fromWords(2, 40, [1, 2])).toThrow(/must have 4 words/);
  expect(() => BitMatrix.random(2, 2, { density: 2 })).toThrow(/density/);
  expect(() => matrix.transpose({ out: matrix })).toThrow(/out must be 5 × 2, but is 2 × 5/);
  expect(() => matrix.multiply(matrix)).toThrow(/2 × 5 matrix by a 2 × 5/);
  for (const p of [-1, -1n, 0.5, 1e18, '2']) expect(() => BitMatrix.identity(2).power(p)).toThrow(/p must be/);
});
