import { expect } from 'vitest';
import { countOf, modelOf } from './models.js';

/** Counting also sees the unused bits, which must be zero. */
export function expectMatrix(matrix, model) {
  const actual = modelOf(matrix);
  expect([actual.rows.length, actual.columns]).toEqual([model.rows.length, model.columns]);
  expect(
    actual.rows.findIndex((row, i) => row !== model.rows[i]),
    'the first wrong row',
  ).toBe(-1);
  expect(matrix.count()).toBe(countOf(model));
}
