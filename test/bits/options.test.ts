import { expect, test } from 'vitest';
import { backend, BitMatrix, BitVector, BooleanMatrix } from '../../lib/entries/bits.js';

/** Methods that are internal, or that JavaScript itself calls with arguments. */
const EXEMPT =
  /^(constructor|toJSON|fromJSON|fromView|lend|like|operand|factor|inBackground|asRow|.*Into|.*[cC]ombined?)$/;

function methodsOf(object) {
  if (object === Object.prototype || object === Function.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([name, { value }]) => typeof value === 'function' && /^[a-z]/.test(name) && !EXEMPT.test(name))
    .map(([name]) => name);
  return [...own, ...methodsOf(Object.getPrototypeOf(object))];
}

test.each([
  ['BitMatrix', BitMatrix.identity(2)],
  ['BooleanMatrix', BooleanMatrix.identity(2)],
  ['BitVector', new BitVector(2)],
])('every method of a %s refuses an option that it does not have', async (_, object) => {
  const accepting = [];
  for (const receiver of [object, object.constructor]) {
    for (const name of methodsOf(receiver)) {
      // Some list of operands suits each method, and the options come right after it.
      const lists = [[], [object], [1], [1, 1], [1, true], [1, 1, true], [1, 1, [1]], [[[1]]], [[1]], [1n, 2]];
      const errors = lists.map(async (list) => receiver[name](...list, { unheeded: 1 }));
      const reasons = (await Promise.allSettled(errors)).map(({ reason }) => reason?.message);
      if (!reasons.some((reason) => /Unknown option "unheeded"/.test(reason))) accepting.push(name);
    }
  }
  expect([methodsOf(object).length > 20, accepting]).toEqual([true, []]);
});

test('a constructor refuses what it would not read, and backend sets nothing', () => {
  expect(() => new BitMatrix(2, 2, { density: 1 })).toThrow(TypeError);
  expect(() => new BitMatrix(BitMatrix.identity(2), 3, 3)).toThrow(TypeError);
  expect(() => new BitVector(new BitVector(2), 3)).toThrow(TypeError);
  expect(() => backend({ isa: 'typescript' })).toThrow(/Unknown option "isa"/);
});
