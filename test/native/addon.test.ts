// Calls the addon directly, as no caller of the library can.
import { describe, expect, test } from 'vitest';
import { loadAddon } from '../../lib/host/node/addon.js';
import { seeded } from '../helpers/models.js';

const { addon, reason } = loadAddon();

test.runIf(process.env.BITWALK_REQUIRE_NATIVE)('the native core loads', () => {
  expect(reason).toBeUndefined();
  expect(addon.isas).toContain('portable');
});

const cells = (length) => new Int32Array(length).fill(0x12345678);
const view = (rows, stride) => [cells(rows * stride), 0, stride];
const product = () => [0, 2, 1, 70, 128, 192, ...view(70, 6), ...view(70, 4), ...view(128, 6)];
const batch = () => [
  0,
  2,
  0,
  3,
  0,
  3,
  Uint32Array.of(0, 0, 1, 3),
  Uint32Array.of(0, 0, 1),
  new Uint32Array(4),
  cells(40),
];
const ringOfTwo = () => [Uint32Array.of(0, 1, 2), Uint32Array.of(1, 0)];
/** Each has 64 cells of blocks, and then three sets of 16 cells, of which the second holds both nodes. */
const twoSearches = () => Int32Array.from({ length: 224 }, (_, i) => (i % 112 < 64 ? i : i % 112 === 80 ? 3 : 0));
const columnTask = (offsets, targets) => [0, 2, 2, offsets, targets, 2, Uint32Array.of(0, 1), 2, 100];
const twoLanes = (laneCells) => [new Uint32Array(8), new Int32Array(2 * laneCells), new Uint32Array(4)];

/** Valid arguments, in which every array but a pool is exactly as long as it must be. */
const calls = {
  bitwise: () => [0, 2, 2, 20, cells(20), cells(20), cells(20)],
  bitwiseViews: () => [0, 2, 2, 5, 128, ...view(5, 4), ...view(5, 4), ...view(5, 4)],
  count: () => [0, 2, 0, 20, cells(20), cells(20)],
  transpose: () => [0, 2, 70, 128, ...view(128, 4), ...view(70, 4)],
  multiplyVector: () => [0, 2, 0, 70, 128, cells(4), ...view(70, 4), cells(4)],
  multiply: () => [...product(), true],
  combineRows: () => [...product(), 128],
  countProduct: () => [0, 2, 3, 128, 5, new Uint32Array(15), ...view(3, 4), ...view(5, 4)],
  uniteRows: () => [...batch(), Uint32Array.of(0, 3, 3), Int32Array.of(0, 0, 5), true],
  walkRows: () => [...batch(), 3, true],
  closeRows: () => [...batch(), Uint32Array.of(0, 1, 2, 3)],
  stepBlocks: () => [0, 2, 2, ...ringOfTwo(), ...ringOfTwo(), false, 5, 100, 2, twoSearches(), Uint32Array.of(1, 1)],
  countReach: () => [...columnTask(Uint32Array.of(0, 1, 1), Uint32Array.of(1)), 3, ...twoLanes(48)],
  countHops: () => [...columnTask(...ringOfTwo()), false, true, 2, ...twoLanes(592), new Float64Array(6)],
};
const isPool = (name, position) => name.endsWith('Rows') && name !== 'combineRows' && position === 9;

function detached(array) {
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

function placed(array, Buffer, byteOffset) {
  const copy = new array.constructor(new Buffer(byteOffset + array.byteLength), byteOffset);
  copy.set(array);
  return copy;
}

describe.skipIf(!addon).each(Object.entries(calls))('%s', (name, valid) => {
  const callWith = (position, change) => () =>
    addon[name](...valid().map((arg, i) => (i === position ? change(arg) : arg)));
  const positionsOf = (wanted) => valid().flatMap((arg, i) => (wanted(arg) ? [i] : []));

  test('gives the same on offset views of shared memory', () => {
    const [plain, shared] = [valid(), valid().map((arg) => (arg.buffer ? placed(arg, SharedArrayBuffer, 24) : arg))];
    expect(addon[name](...shared)).toBe(addon[name](...plain));
    expect(shared.map(String)).toEqual(plain.map(String));
  });

  test('refuses missing arguments and wrong types', () => {
    valid().forEach((_, position) => {
      expect(() => addon[name](...valid().slice(0, position))).toThrow(TypeError);
      for (const wrong of [null, '1', 1n, {}, [1, 2], new Uint8Array(4096), new DataView(new ArrayBuffer(4096))]) {
        expect(callWith(position, () => wrong)).toThrow(TypeError);
      }
    });
  });

  test('refuses numbers that are no sizes', () => {
    for (const position of positionsOf((arg) => typeof arg === 'number')) {
      for (const wrong of [-2, 0.5, NaN, Infinity, 2 ** 64])
        expect(callWith(position, () => wrong)).toThrow(RangeError);
    }
    expect(callWith(0, () => addon.isas.length)).toThrow(/isa/);
  });

  test('refuses short, detached and misaligned arrays', () => {
    for (const position of positionsOf(ArrayBuffer.isView)) {
      if (isPool(name, position)) {
        expect(callWith(position, detached)()).toBeLessThan(3);
        continue;
      }
      expect(callWith(position, (array) => array.subarray(0, -1))).toThrow(RangeError);
      expect(callWith(position, detached)).toThrow(RangeError);
      if (!(valid()[position] instanceof Int32Array) || name === 'uniteRows') continue;
      expect(callWith(position, (array) => placed(array, ArrayBuffer, 4))).toThrow(/not aligned/);
    }
  });

  test('stays inside its arrays whatever the numbers in and around them', () => {
    const random = seeded(1);
    const choose = (items) => items[Math.floor(random() * items.length)];
    const numbers = [0, 1, 2, 3, 4, 6, 16, 63, 64, 65, 127, 129, 1000, 2 ** 20, 2 ** 31, 2 ** 32 - 1, 2 ** 53 - 2];
    const outcomes = new Set();
    for (let round = 0; round < 1500; round++) {
      const args = valid();
      args[0] = round % addon.isas.length;
      for (let changes = 1 + (round % 3); changes > 0; changes--) {
        const position = choose(positionsOf((arg) => typeof arg !== 'boolean').slice(2));
        if (typeof args[position] === 'number') args[position] = choose(numbers);
        else args[position][Math.floor(random() * args[position].length)] = choose(numbers);
      }
      // Every other round has guards of its own; the rest leave the edges to AddressSanitizer.
      const guarded = round % 2 === 0 ? args.map((arg) => arg.buffer && arg.constructor.of(7, 7, ...arg, 7, 7)) : [];
      try {
        addon[name](...args.map((arg, i) => guarded[i]?.subarray(2, -2) ?? arg));
        outcomes.add('returned');
      } catch (error) {
        outcomes.add(error.code);
      }
      const guards = guarded.flatMap((array) => (array ? [array[0], array[1], array.at(-2), array.at(-1)] : []));
      expect(guards.every((guard) => guard === 7)).toBe(true);
    }
    expect([...outcomes].sort()).toEqual(['BITWALK_OUT_OF_RANGE', 'returned']);
  });
});
