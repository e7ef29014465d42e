import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitMatrix, BooleanMatrix } from '../../lib/entries/bits.js';
import { expectMatrix } from '../helpers/matrices.js';
import { anySeed, anySide, check, modelOf, modelTranspose } from '../helpers/models.js';

/** Stretches of consecutive positions, as their starts and lengths. Short ones make a scattered selection. */
const anyStretches = fc
  .constantFrom(1, 3, 90)
  .chain((most) => fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: most })), { size: 'medium', maxLength: 40 }));
const indicesOf = (stretches, side) =>
  side === 0 ? [] : stretches.flatMap(([from, length]) => Array.from({ length }, (_, i) => (from + i) % side));
const pick = ({ columns, rows }, indices) => ({ columns, rows: indices.map((i) => rows[i]) });

test('rows, columns and selections have the bits of the model', () => {
  const anyWidth = fc.oneof(anySide, fc.constant(1601));
  check(
    60,
    { rows: anySide, columns: anyWidth, stretches: anyStretches, seed: anySeed },
    ({ rows, columns, stretches, seed }) => {
      const matrix = BitMatrix.random(rows, columns, { seed });
      const model = modelOf(matrix);
      const turned = modelTranspose(model);
      const [someRows, someColumns] = [rows, columns].map((side) => indicesOf(stretches, side));
      expectMatrix(matrix.selectRows(someRows), pick(model, someRows));
      expectMatrix(matrix.selectColumns(Uint32Array.from(someColumns)), modelTranspose(pick(turned, someColumns)));
      const facts = (vector) => [vector.size(), vector.toBigInt()];
      for (const i of someRows.slice(0, 3)) expect(facts(matrix.row(i))).toEqual([columns, model.rows[i]]);
      for (const j of someColumns.slice(0, 3)) expect(facts(matrix.column(j))).toEqual([rows, turned.rows[j]]);
    },
  );
});

test("they are copies, of the receiver's class", () => {
  const matrix = new BooleanMatrix(2, 3);
  matrix.row(0).selfNot();
  matrix.selectRows([0, 1]).setBool(0, 0, true);
  expect(matrix.count()).toBe(0);
  expect(matrix.selectColumns([2])).toBeInstanceOf(BooleanMatrix);
});

test('a position outside the matrix is refused', () => {
  const matrix = new BitMatrix(2, 3);
  expect(() => matrix.row(2)).toThrow(/^i must be an integer from 0 to 1/);
  expect(() => matrix.column(-1)).toThrow(/^j must be an integer from 0 to 2/);
  expect(() => matrix.selectRows([0, 2])).toThrow(/^Each of indices/);
  expect(() => matrix.selectColumns([0.5])).toThrow(/^Each of indices/);
  expect(() => matrix.selectColumns(1)).toThrow(/^indices must be an array/);
});
