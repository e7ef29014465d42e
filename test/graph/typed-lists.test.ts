import { expect, test } from 'vitest';
import { filtered, sortWith } from '../../lib/support/typed-lists.js';

test.each([0, 1, 4097, 20_001])('a list of %i is filtered and sorted as by its own methods', (length) => {
  const list = new Uint32Array(length).map((_, i) => Math.imul(i, 0x9e3779b1));
  const keep = (value, at) => (value + at) % 3 > 0;
  const compare = (a, b) => (a % 100) - (b % 100);
  expect(filtered(list, keep).join()).toBe(list.filter(keep).join());
  expect(sortWith(list.slice(), compare).join()).toBe(list.toSorted(compare).join());
});
