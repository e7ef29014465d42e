// The native row kernels choose a method for each row by its lists' lengths. Each must give the fallback's very cells.
import { expect, test } from 'vitest';
import { inOrder } from '../../lib/graph/core/components.js';
import { kernels } from '../../lib/kernels/active.js';
import { usableIsas } from '../../lib/kernels/backend.js';
import { sameRows } from '../../lib/rows/compressed-rows.js';
import { withSettings } from '../helpers/backends.js';

function listsOf(rows, lengthOf, pick) {
  let state = 1;
  const below = (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const [offsets, targets] = [[0], []];
  for (let row = 0; row < rows; row++) {
    for (let left = lengthOf(row, below); left > 0; left--) targets.push(pick(row, below));
    offsets.push(targets.length);
  }
  return { offsets: new Uint32Array(offsets), targets: new Uint32Array(targets) };
}

function expectSameOnEveryBackend(lists, kernel) {
  const to = lists.offsets.length - 1;
  for (const stripe of [
    { first: 0, width: to },
    { first: 992, width: 1001 },
  ]) {
    const make = (isa) => {
      const out = { starts: new Uint32Array(to + 1), pool: new Int32Array(1 << 20) };
      expect(withSettings({ isa, threads: 1 }, () => kernel({ out, from: 0, to, lists, stripe }))).toBe(to);
      return out;
    };
    const expected = make('typescript');
    for (const isa of usableIsas().filter((name) => name !== 'typescript')) {
      expect(sameRows(make(isa), expected), isa).toBe(true);
    }
  }
}

test('closures of hubs, among few components and among many', () => {
  const rows = 30_000;
  const lists = listsOf(
    rows,
    (row, below) => (row % 100 === 99 ? 50 + below(100) : below(2)),
    (row, below) => (below(200) === 0 ? row : below(row)),
  );
  expectSameOnEveryBackend(lists, (batch) => kernels().closeRows(batch, inOrder(rows + 1)));
});

test.each([4, 40, 400, 5000])('walks whose edges go up to %i nodes ahead', (reach) => {
  const rows = 5000;
  const lists = listsOf(
    rows,
    (row, below) => (row % 250 === 0 ? 14 + below(6) : below(5)),
    (row, below) => (row + below(reach)) % rows,
  );
  for (const length of [1, 2, 3]) {
    for (const withShorter of [false, true]) {
      expectSameOnEveryBackend(lists, (batch) => kernels().walkRows(batch, length, withShorter));
    }
  }
});
