// Rows made on several threads must lie in their pool exactly as those made on one.
import { expect, test } from 'vitest';
import { inOrder } from '../../lib/graph/core/components.js';
import { kernels } from '../../lib/kernels/active.js';
import { usableIsas } from '../../lib/kernels/backend.js';
import { sameCells } from '../../lib/support/cells.js';
import { describeBackends, withSettings } from '../helpers/backends.js';

const ROWS = 24_000;
const DEGREE = 6;
const POOL_CELLS = 1 << 24;
const stripe = { first: 0, width: ROWS };

function listsOf(pick) {
  let state = 1;
  const uniform = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const targets = new Uint32Array(ROWS * DEGREE).map((_, at) => Math.max(0, pick(Math.floor(at / DEGREE), uniform())));
  return { offsets: inOrder(ROWS + 1).map((row) => row * DEGREE), targets };
}

const SHAPES = {
  'mostly old rows, and some cycles': (row, u) => (u > 0.999 ? row : row * u ** 4),
  'any earlier rows': (row, u) => row * u,
  'the rows just before': (row, u) => row - 1 - 40 * u,
  // A chunk sized for the short rows overflows its buffer.
  'long rows after many short ones': (row, u) => (row < 6000 ? row * u : row < 18_000 ? 0 : 6000 * u),
};

/** Makes the rows from `from` on, and gives the first that did not fit. */
function make(threads, kernel, lists, out, from = 0) {
  return withSettings({ threads }, () => kernel({ out, from, to: ROWS, lists, stripe }));
}

const newRows = (cells) => ({ starts: new Uint32Array(ROWS + 1), pool: new Int32Array(cells) });

function expectSameStart(rows, expected, count) {
  const used = expected.starts[count];
  expect(sameCells(rows.starts.subarray(0, count + 1), expected.starts.subarray(0, count + 1))).toBe(true);
  expect(sameCells(rows.pool.subarray(0, used), expected.pool.subarray(0, used))).toBe(true);
}

const close = (batch) => kernels().closeRows(batch, inOrder(ROWS + 1));

describeBackends(
  () => {
    test.each(Object.keys(SHAPES))('lists that pick %s', (shape) => {
      const lists = listsOf(SHAPES[shape]);
      const closure = newRows(POOL_CELLS);
      make(1, close, lists, closure);
      const unite = (batch) => kernels().uniteRows(batch, closure, true);
      for (const kernel of [close, unite, (batch) => kernels().walkRows(batch, 3, true)]) {
        const expected = newRows(POOL_CELLS);
        expect(make(1, kernel, lists, expected)).toBe(ROWS);
        for (const [threads, fitting] of [
          [2, ROWS],
          [7, 20_011],
        ]) {
          const rows = newRows(expected.starts[ROWS]);
          const tight = { ...rows, pool: rows.pool.subarray(0, expected.starts[fitting] + 1) };
          expect(make(threads, kernel, lists, tight)).toBe(fitting);
          expectSameStart(rows, expected, fitting);
          expect(make(threads, kernel, lists, rows, fitting)).toBe(ROWS);
          expectSameStart(rows, expected, ROWS);
        }
      }
    });

    test('a list that is wrong stops every thread', () => {
      const lists = listsOf(SHAPES['any earlier rows']);
      lists.targets[(DEGREE * ROWS) / 4] = ROWS - 1;
      expect(() => make(4, close, lists, newRows(POOL_CELLS))).toThrow('a component picks a later one');
    });
  },
  usableIsas()
    .filter((isa) => isa !== 'typescript')
    .slice(0, 1),
);
