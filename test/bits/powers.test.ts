import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { BitMatrix, BooleanMatrix } from '../../lib/entries/bits.js';
import { kernels } from '../../lib/kernels/active.js';
import { describeNativeAndFallback } from '../helpers/backends.js';
import { expectMatrix } from '../helpers/matrices.js';
import { anySeed, check, modelOf, modelPower, modelProduct, modelWithin } from '../helpers/models.js';

const square = { n: fc.nat(150), degree: fc.constantFrom(0.5, 1, 1.5, 3, 40), seed: anySeed };
const random = (Matrix, { n, degree, seed }) => Matrix.random(n, n, { density: Math.min(degree / (n + 1), 0.5), seed });

function ring(Matrix, n) {
  const matrix = new Matrix(n, n);
  for (let i = 0; i < n; i++) matrix.setBool(i, (i + 1) % n, true);
  return matrix;
}

describeNativeAndFallback(() => {
  describe.each([
    ['BitMatrix', BitMatrix],
    ['BooleanMatrix', BooleanMatrix],
  ])('%s', (kind, Matrix) => {
    test('power and power2e', () => {
      check(40, { ...square, p: fc.oneof(fc.nat(20), fc.bigInt(0n, 2n ** 20n)), e: fc.nat(5) }, (sizes) => {
        const a = random(Matrix, sizes);
        const model = modelOf(a);
        expectMatrix(a.power(sizes.p), modelPower(kind, model, sizes.p));
        expectMatrix(a.power2e(sizes.e), modelPower(kind, model, 2 ** sizes.e));
        expectMatrix(a, model);
      });
    });

    test('sparse steps give the same power as squaring', () => {
      const a = random(Matrix, { n: 900, degree: 2, seed: 1 });
      expectMatrix(a.power(13), modelPower(kind, modelOf(a), 13));
    });

    test('the naive forms', () => {
      const a = random(Matrix, { n: 37, degree: 2, seed: 1 });
      const b = Matrix.random(37, 70, { seed: 2 });
      expectMatrix(a.multiplyNaive(b), modelProduct(kind, modelOf(a), modelOf(b)));
      for (const p of [0, 1, 5]) expectMatrix(a.powerNaive(p), modelPower(kind, modelOf(a), p));
      expect(() => a.powerNaive(10n ** 18n)).toThrow(RangeError);
    });

    test('huge powers of a ring, which never settle', () => {
      const shiftOf = (matrix) => modelOf(matrix).rows[0];
      expect(shiftOf(ring(Matrix, 97).power(10n ** 30n))).toBe(1n << (10n ** 30n % 97n));
      // 2 has order 48 modulo 97.
      expect(shiftOf(ring(Matrix, 97).power2e(10 ** 15))).toBe(1n << (2n ** (10n ** 15n % 48n) % 97n));
      // The square of this one's square is itself, yet odd powers differ.
      expect(shiftOf(ring(Matrix, 2).power(2n ** 40n + 1n))).toBe(2n);
    });
  });

  test('closure and withinHops', () => {
    check(40, { ...square, k: fc.nat(9), reflexive: fc.boolean() }, ({ k, reflexive, ...sizes }) => {
      const a = random(BooleanMatrix, { ...sizes, n: 2 * sizes.n });
      expectMatrix(a.closure({ reflexive }), modelWithin(modelOf(a), Infinity, reflexive));
      expectMatrix(a.withinHops(k, { reflexive }), modelWithin(modelOf(a), k, reflexive));
    });
    expect(ring(BooleanMatrix, 5).withinHops(4).count()).toBe(20);
    expect(
      ring(BooleanMatrix, 5)
        .withinHops(10n ** 18n)
        .count(),
    ).toBe(25);
  });
});

test('a Boolean power that is its own square cuts a huge exponent short', () => {
  const a = ring(BooleanMatrix, 300).or(ring(BooleanMatrix, 300).transpose());
  for (const p of [10n ** 300n, 10n ** 300n + 1n]) {
    const products = vi.spyOn(kernels(), 'combineRows');
    const result = a.power(p);
    expect(products.mock.calls.length).toBeLessThan(100);
    products.mockRestore();
    expect([result.count(), result.getBool(0, 1)]).toEqual([(300 * 300) / 2, p % 2n === 1n]);
  }
  for (let p = 3n ** 30n; p < 3n ** 30n + 6n; p++) {
    expect(modelOf(ring(BitMatrix, 6).power(p)).rows[0]).toBe(1n << (p % 6n));
  }
});

test('a Boolean power stops at a fixed point', () => {
  const a = ring(BooleanMatrix, 300).or(BooleanMatrix.identity(300));
  for (const p of [10n ** 18n, 2n ** 600n]) {
    const products = vi.spyOn(kernels(), 'combineRows');
    expect(a.power(p).count()).toBe(300 * 300);
    expect(products.mock.calls.length).toBeGreaterThan(8);
    expect(products.mock.calls.length).toBeLessThan(25);
    products.mockRestore();
  }
});

describeNativeAndFallback(() => {
  test('a Boolean power of rings between acyclic parts, and of no ring at all', () => {
    const sizes = { rings: fc.subarray([1, 2, 3, 5, 7]), reach: fc.constantFrom(3, 20, 200), seed: anySeed };
    check(
      12,
      { ...sizes, p: fc.oneof(fc.bigInt(64n, 4000n), fc.bigInt(2n ** 16n, 2n ** 24n)) },
      ({ rings, reach, seed, p }) => {
        const a = new BooleanMatrix(200, 200);
        const edges = BooleanMatrix.random(200, reach, { density: 1.5 / reach, seed });
        for (let i = 0; i < 200; i++) {
          for (let j = 0; j < reach && i + 1 + j < 200; j++) a.setBool(i, i + 1 + j, edges.getBool(i, j));
        }
        for (const length of rings) {
          for (let i = 0; i < length; i++) a.setBool(20 * length + i, 20 * length + ((i + 1) % length), true);
        }
        expectMatrix(a.power(p), modelPower('BooleanMatrix', modelOf(a), p));
      },
    );
  });
});

test('a huge Boolean power does not square its sources and sinks', () => {
  const a = new BooleanMatrix(600, 600);
  for (let i = 0; i < 23; i++) a.setBool(i, (i + 1) % 23, true);
  for (let end = 23; end < 600; end++) a.setBool(end % 2 ? end : 0, end % 2 ? 0 : end, true);
  const products = vi.spyOn(kernels(), 'combineRows');
  const result = a.power(23n * 10n ** 18n + 2n);
  expect(products.mock.calls.filter(([, out]) => out.rows === 600).length).toBeLessThan(3);
  products.mockRestore();
  expect([result.getBool(23, 24), result.getBool(23, 1), result.getBool(23, 0)]).toEqual([true, true, false]);
});

test('squares that do not come round are refused, not made for ever', () => {
  expect(() => BitMatrix.random(700, 700, { seed: 1 }).power2e(2 ** 53 - 1)).toThrow(
    /do not repeat.*at most 1,000,000/,
  );
});
