import { expect, test } from 'vitest';
import { GrowingArray } from '../../lib/graph/dynamic/growing-array.js';
import { runAtOnce } from '../../lib/support/pacer.js';

test.each([
  ['set', (array) => array.set(1, 9)],
  ['copy', (array) => array.copy(1, 2, 1)],
  ['setBytes', (array) => array.setBytes(1, Uint8Array.of(9), 1)],
])('a frozen copy does not see a later %s', (_, change) => {
  const array = new GrowingArray({ bytes: 0, isLimited: true });
  array.reserve(3);
  [5, 6, 9].forEach((value, index) => array.set(index, value));
  const copy = array.freeze();
  change(array);
  runAtOnce(copy.fill());
  expect([[...copy.words.subarray(0, 3)], array.words[1]]).toEqual([[5, 6, 9], 9]);
});
