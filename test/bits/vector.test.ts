import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitMatrix, BitVector } from '../../lib/entries/bits.js';
import { describeBackends } from '../helpers/backends.js';
import { anyDensity, anySeed, anySide, bigintOf, check, onesOf } from '../helpers/models.js';

const anyLength = fc.oneof(anySide, fc.integer({ min: 2000, max: 20_000 }));
const random = (length, density, seed) =>
  new BitVector(BitMatrix.random(1, length, { density, seed }).toWords(), length);
const mask = (length) => (1n << BigInt(length)) - 1n;

/** Counting also sees the unused bits, which must be zero. */
function expectVector(vector, length, value) {
  expect([vector.size(), bigintOf(vector.toWords()), vector.count()]).toEqual([length, value, onesOf(value).length]);
}

describeBackends(() => {
  test('bitwise operations and their counts follow the integers', () => {
    check(
      80,
      { m: anyLength, other: fc.option(anyLength, { freq: 3 }), density: anyDensity, seed: anySeed },
      ({ m, other, density, seed }) => {
        const n = other ?? m;
        const [a, b] = [random(m, density, seed), random(n, 0.5, seed + 1)];
        const [x, y] = [bigintOf(a.toWords()), bigintOf(b.toWords())];
        for (const [name, value] of Object.entries({ And: x & y, Or: x | y, Xor: x ^ y })) {
          expectVector(a[name.toLowerCase()](b), Math.max(m, n), value);
          expectVector(a.clone()[`self${name}`](b), Math.max(m, n), value);
          expect(a[`${name.toLowerCase()}Count`](b)).toBe(onesOf(value).length);
        }
        expect(a.scalarProduct(b)).toBe(onesOf(x & y).length % 2 === 1);
        expectVector(a.not(), m, ~x & mask(m));
        expectVector(b, n, y);
        expectVector(a.selfXor(a), m, 0n);
      },
    );
  });

  test('vectors long enough for threads', () => {
    const length = 40_000_037;
    const [a, b] = [random(length, 0.5, 1), random(length, 0.5, 2)];
    const [x, y] = [a.toWords(), b.toWords()];
    const xor = a.xor(b).toWords();
    expect(xor.every((word, i) => word === (x[i] ^ y[i]) >>> 0)).toBe(true);
    expect(new BitVector(length).not().count()).toBe(length);
    expect(a.andCount(b) + a.orCount(b)).toBe(a.count() + b.count());
  });
});

test('shifts, resizing, iteration and JSON follow the integers', () => {
  check(300, { n: anySide, m: anySide, left: fc.boolean(), seed: anySeed }, ({ n, m, left, seed }) => {
    const vector = random(n, 0.5, seed);
    const value = bigintOf(vector.toWords());
    expectVector(vector.shift(left ? -m : m), n, left ? (value << BigInt(m)) & mask(n) : value >> BigInt(m));
    expect([...vector]).toEqual(onesOf(value));
    expectVector(BitVector.fromJSON(JSON.parse(JSON.stringify(vector))), n, value);
    vector.enlarge(m, left);
    expectVector(vector, m, (left ? value | ~mask(n) : value) & mask(m));
  });
  expect(new BitVector([-1]).shift(2 ** 32).count()).toBe(0);
  expect(new BitVector([-1]).shift(-1e300).count()).toBe(0);
});

test('the JSON form of version 1 stays readable', () => {
  const json = { type: 'BitVector', version: 1, length: 10, words: 'BQIAAA==' };
  expect(BitVector.fromJSON(json).toString()).toBe('10 00000101');
  expect(new BitVector([517], 10).toJSON()).toEqual(json);
  expect(() => BitVector.fromJSON({ ...json, version: 2 })).toThrow(/json.version/);
  expect(() => BitVector.fromJSON({ ...json, words: '!' })).toThrow(/base64/);
  expect(() => BitVector.fromJSON({ ...json, length: 2 ** 31 - 1 })).toThrow(/must hold/);
});

test('bad arguments throw and change nothing', () => {
  const vector = new BitVector([5], 3);
  for (const length of [1.5, NaN, '3', undefined, null, 2 ** 31])
    expect(() => new BitVector(length)).toThrow(/must be/);
  expect(() => new BitVector([0.5])).toThrow(/Word 0/);
  expect(() => vector.setBool(0, 'no')).toThrow(TypeError);
  expect(() => vector.selfOr([1])).toThrow(/a BitVector/);
  expect(() => vector.selfShift(0.5)).toThrow(/places/);
  expect(() => vector.enlarge(10, 'yes')).toThrow(/filling/);
  expectVector(vector, 3, 5n);
});

test('console.log is short', () => {
  expect(inspect(new BitVector([5], 3))).toBe('BitVector(3 bits, 2 set) { 0, 2 }');
  expect(inspect(new BitVector(1e6).not())).toMatch(/^BitVector\(1,000,000 bits, 1,000,000 set\) \{ 0, .*11, … \}$/);
});

test('bits and bigints go in and come out, the lowest first', () => {
  check(40, { length: anyLength, density: anyDensity, seed: anySeed }, ({ length, density, seed }) => {
    const vector = random(length, density, seed);
    const value = bigintOf(vector.toWords());
    const bits = Array.from({ length }, (_, i) => vector.getBool(i));
    expect(vector.toBigInt()).toBe(value);
    expectVector(BitVector.fromBigInt(value, length), length, value);
    expectVector(BitVector.fromBits(seed % 2 ? bits : Uint8Array.from(bits)), length, value);
  });
  expect(BitVector.fromBits([1, 1, 0]).toBigInt()).toBe(3n);
  for (const value of [8n, -1n])
    expect(() => BitVector.fromBigInt(value, 3)).toThrow(/^value must be from 0 to 2\^3 - 1/);
  expect(() => BitVector.fromBigInt(1, 3)).toThrow(/must be a bigint/);
  expect(() => BitVector.fromBigInt(1n)).toThrow(/^size/);
  for (const bits of ['101', [2], [0.5], ['1'], [1n], [undefined]])
    expect(() => BitVector.fromBits(bits)).toThrow(TypeError);
});
