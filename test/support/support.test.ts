import { afterEach, expect, test } from 'vitest';
import { checkBigCount, checkIndex, checkInteger, checkOptions } from '../../lib/support/checks.js';
import { allocate, maxBytes, parseBytes, setMaxBytes } from '../../lib/support/memory.js';
import { describe, escapeMarkup, formatBytes, formatCount } from '../../lib/support/text.js';

const defaultLimit = maxBytes();
afterEach(() => setMaxBytes(defaultLimit));

test('a failed check names the argument, what it should be and what came', () => {
  expect(() => checkInteger('rows', -1)).toThrow(new RegExp('^rows must be an integer of at least 0, but got -1$'));
  expect(() => checkInteger('rows', 1.5)).toThrow(RangeError);
  expect(() => checkInteger('rows', '1')).toThrow(TypeError);
  expect(() => checkInteger('rows', Symbol('x'))).toThrow(/rows must be/);
  expect(() => checkIndex('row', 3, 3)).toThrow(expect.objectContaining({ code: 'BITWALK_OUT_OF_RANGE' }));
  expect(() => checkBigCount('p', 2 ** 53)).toThrow(/bigint/);
  expect(() => checkOptions({ reflexiv: true }, ['reflexive'])).toThrow(/"reflexiv".*reflexive/);
});

test('an allocation past the limit gives the size and the way out', () => {
  setMaxBytes(1000);
  expect(allocate(Uint32Array, 250, 'A row')).toHaveLength(250);
  expect(() => allocate(Uint32Array, 500, 'A row')).toThrow(/A row needs 2 kB.*configure\(\{ maxBytes \}\)/);
  setMaxBytes(Infinity);
  expect(() => allocate(Uint32Array, 2 ** 50, 'A row')).toThrow(/one typed array/);
});

test('sizes are read and written with units', () => {
  expect(['12', '1e6', '64MB', '2 GiB', '1.5k'].map((text) => parseBytes('size', text))).toEqual([
    12,
    1e6,
    64e6,
    2 ** 31,
    1500,
  ]);
  expect(() => parseBytes('size', 'lots')).toThrow(/size must be/);
  expect(formatBytes(12_560_000)).toBe('12.6 MB');
  expect(formatCount(1234567)).toBe('1,234,567');
});

test("users' text cannot drive a terminal or a browser", () => {
  expect(describe('\x1b[2J\u009b')).toBe('"\\u001b[2J\\u009b"');
  expect(escapeMarkup('<a b="c">')).toBe('&#60;a b=&#34;c&#34;&#62;');
});
