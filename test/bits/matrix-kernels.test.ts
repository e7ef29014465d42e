import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { multiplyDense } from '../../lib/bits/dense-product.js';
import { BitMatrix, BitVector, BooleanMatrix } from '../../lib/entries/bits.js';
import { kernels } from '../../lib/kernels/active.js';
import { BOOLEAN, COPY, GF2 } from '../../lib/kernels/kernels.js';
import { columnRange, rowRange } from '../../lib/kernels/view.js';
import { describeBackends } from '../helpers/backends.js';
import { expectMatrix } from '../helpers/matrices.js';
import {
  anyDensity,
  anySeed,
  anySide,
  bigintOf,
  check,
  modelOf,
  modelProduct,
  modelTranspose,
  onesOf,
} from '../helpers/models.js';

const shape = { m: anySide, n: anySide, density: anyDensity, seed: anySeed };
const productShape = { ...shape, k: anySide, rightDensity: anyDensity };

function factors(Matrix, { m, k, n, density, rightDensity, seed }) {
  const a = Matrix.random(m, k, { density, seed });
  const b = Matrix.random(k, n, { density: rightDensity, seed: seed + 1 });
  return { a, b, expected: modelProduct(a.kind, modelOf(a), modelOf(b)) };
}

describeBackends(() => {
  test('bitwise operations', () => {
    check(15, shape, ({ m, n, density, seed }) => {
      const [a, b] = [BitMatrix.random(m, n, { density, seed }), BitMatrix.random(m, n, { seed: seed + 1 })];
      const [x, y] = [modelOf(a).rows, modelOf(b).rows];
      const model = (combine) => ({ columns: n, rows: x.map((row, i) => combine(row, y[i])) });
      expectMatrix(
        a.and(b),
        model((p, q) => p & q),
      );
      expectMatrix(
        a.or(b),
        model((p, q) => p | q),
      );
      expectMatrix(
        a.xor(b),
        model((p, q) => p ^ q),
      );
      expectMatrix(
        a.not(),
        model((p) => ~p & ((1n << BigInt(n)) - 1n)),
      );
    });
  });

  test('transpose, also over old bits and in place', () => {
    check(40, shape, ({ m, n, density, seed }) => {
      const a = BitMatrix.random(m, n, { density, seed });
      expectMatrix(a.transpose({ out: new BitMatrix(n, m).not() }), modelTranspose(modelOf(a)));
    });
    const square = BitMatrix.random(1100, 1100, { seed: 1 });
    const expected = modelTranspose(modelOf(square));
    expect(square.transpose({ out: square })).toBe(square);
    expectMatrix(square, expected);
  });

  test('countProduct', () => {
    check(20, { ...productShape, m: fc.nat(20) }, (sizes) => {
      const { a, b } = factors(BooleanMatrix, sizes);
      const columns = modelTranspose(modelOf(b)).rows;
      const counts = modelOf(a).rows.flatMap((row) => columns.map((column) => onesOf(row & column).length));
      expect(a.countProduct(b).join()).toBe(counts.join());
    });
  });

  describe.each([
    ['BitMatrix', BitMatrix, GF2],
    ['BooleanMatrix', BooleanMatrix, BOOLEAN],
  ])('%s', (kind, Matrix, ring) => {
    test('the product by each method, over old bits', () => {
      check(40, productShape, (sizes) => {
        const { a, b, expected } = factors(Matrix, sizes);
        const dirty = () => new Matrix(sizes.m, sizes.n).not();
        const [chosen, dense, combined] = [a.multiply(b, { out: dirty() }), dirty(), dirty()];
        kernels().multiply(ring, dense.view, a.view, b.view, false);
        expect(kernels().combineRows(ring, combined.view, a.view, b.view, sizes.k)).toBe(sizes.m);
        expectMatrix(chosen, expected);
        expect([dense.equals(chosen), combined.equals(chosen)]).toEqual([true, true]);
      });
    });

    test('cutting and Strassen-Winograd accumulate into a part of a matrix, and leave the rest alone', () => {
      const eager = { ...kernels(), tuning: { ...kernels().tuning, leafSide: 128, strassenSide: 128 } };
      check(15, { ...productShape, density: fc.constant(0.1), rightDensity: fc.constant(0.1) }, (sizes) => {
        const n = sizes.n - (sizes.n % 64);
        const { a, b, expected } = factors(Matrix, { ...sizes, n });
        const frame = Matrix.random(sizes.m + 2, n + 128, { density: 0.1, seed: 5 });
        const model = modelOf(frame);
        const part = columnRange(rowRange(frame.view, 1, sizes.m + 1), 64, n + 64);
        multiplyDense(ring, part, a.view, b.view, true, undefined, eager);
        expected.rows.forEach((row, i) => {
          model.rows[i + 1] = ring === GF2 ? model.rows[i + 1] ^ (row << 64n) : model.rows[i + 1] | (row << 64n);
        });
        expectMatrix(frame, model);
      });
      const { a, b, expected } = factors(Matrix, { m: 531, k: 649, n: 583, density: 0.1, rightDensity: 0.1, seed: 1 });
      const out = new Matrix(531, 583).not();
      multiplyDense(ring, out.view, a.view, b.view, false, undefined, eager);
      expectMatrix(out, expected);
    });

    test('an out that is also an operand', () => {
      const sizes = { m: 130, k: 130, n: 130, density: 0.1, rightDensity: 0.1, seed: 3 };
      for (const side of ['a', 'b']) {
        const operands = factors(Matrix, sizes);
        expect(operands.a.multiply(operands.b, { out: operands[side] })).toBe(operands[side]);
        expectMatrix(operands[side], operands.expected);
      }
      const { a } = factors(Matrix, sizes);
      const square = modelProduct(kind, modelOf(a), modelOf(a));
      expectMatrix(a.multiply(a, { out: a }), square);
    });

    test('the product with a vector of any length', () => {
      check(40, { ...shape, length: anySide }, ({ m, n, density, seed, length }) => {
        const a = Matrix.random(m, n, { density, seed });
        const vector = new BitVector(Matrix.random(1, length, { density: 0.2, seed }).toWords(), length);
        const value = bigintOf(vector.toWords());
        const terms = modelOf(a).rows.map((row) => onesOf(row & value).length);
        const ones = terms.flatMap((count, row) => ((ring === GF2 ? count % 2 : count) ? [row] : []));
        expect([a.multiply(vector).size(), ...a.multiply(vector)]).toEqual([m, ...ones]);
      });
    });

    test.each([
      ['scattered ones', 0.002, 0.0004],
      ['strips', 0.012, 0.01],
      ['plain rows', 0.002, 0.05],
    ])('a large sparse product by %s, with a hub and then dense rows', (_, density, rightDensity) => {
      const [k, n] = [2101, 4230];
      const parts = [
        [2500, density],
        [1, 1],
        [300, density],
        [200, 0.5],
      ];
      const a = Matrix.fromWords(
        3001,
        k,
        parts.flatMap(([m, share], seed) => [...Matrix.random(m, k, { density: share, seed }).toWords()]),
      );
      const b = Matrix.random(k, n, { density: rightDensity, seed: 9 });
      for (let column = 0; column < 40; column++) b.setBool(7, n - 1 - column, true);
      const dense = new Matrix(3001, n);
      kernels().multiply(ring, dense.view, a.view, b.view, false);
      expect(a.multiply(b, { out: dense.not() }).equals(dense)).toBe(true);
    });

    test('strips of a right operand in three layers, with rows of any count and more than the first rows promise', () => {
      const [m, k, n] = [2500, 2 * 8192 + 77, 1100];
      const a = Matrix.random(m, k, { density: 0.004, seed: 1 });
      const fill = (from, to, density) => {
        const rows = Matrix.random(to - from, k, { density, seed: from }).view;
        kernels().bitwiseViews(COPY, rowRange(a.view, from, to), rows, rows);
      };
      fill(100, 200, 0.0001);
      fill(300, 301, 1);
      fill(1500, m, 0.05);
      const b = Matrix.random(k, n, { density: 0.005, seed: 2 });
      const dense = new Matrix(m, n);
      kernels().multiply(ring, dense.view, a.view, b.view, false);
      const out = dense.not();
      expect(kernels().combineRows(ring, out.view, a.view, b.view, k)).toBe(m);
      expect(out.equals(dense)).toBe(true);
    });

    test('several blocks on several threads, with rows that turn dense half way', () => {
      const sparse = Matrix.random(2300, 1100, { density: 0.004, seed: 1 }).toWords();
      const dense = Matrix.random(2100, 1100, { density: 0.15, seed: 2 }).toWords();
      const a = Matrix.fromWords(4400, 1100, [...sparse, ...dense]);
      const b = Matrix.random(1100, 1700, { density: 0.005, seed: 3 });
      const expected = modelProduct(kind, modelOf(a), modelOf(b));
      const out = new Matrix(4400, 1700).not();
      multiplyDense(ring, out.view, a.view, b.view, false);
      expectMatrix(out, expected);
      expect(a.multiply(b).equals(out)).toBe(true);
    });
  });
});
