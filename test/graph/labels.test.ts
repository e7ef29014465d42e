import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LabelBuilder } from '../../lib/graph/labels/label-builder.js';
import { hashBytes, viewOf } from '../../lib/graph/labels/label-bytes.js';
import { Labels } from '../../lib/graph/labels/labels.js';

function labelsOf(...list) {
  const builder = new LabelBuilder();
  for (const label of list) builder.add(label);
  return builder.finish();
}

test('labels are numbered as a Map would number them, and come back unchanged', () => {
  const units = fc.array(fc.oneof(fc.nat(0xffff), fc.integer({ min: 0xdbfe, max: 0xdc01 })), { maxLength: 5 });
  const text = units.map((codes) => String.fromCharCode(...codes));
  const label = fc.oneof(text, fc.nat(20), fc.nat(20).map(String), fc.double());
  const property = fc.property(fc.array(label, { maxLength: 200, size: 'max' }), (list) => {
    const builder = new LabelBuilder();
    const model = new Map();
    for (const item of list) {
      if (!model.has(item)) model.set(item, model.size);
      expect(builder.add(item)).toBe(model.get(item));
    }
    const labels = Labels.fromData(structuredClone(builder.finish().data));
    expect(labels.count).toBe(model.size);
    for (const [item, index] of model) expect([labels.find(item), labels.at(index)]).toEqual([index, item]);
  });
  fc.assert(property, { numRuns: 50 });
});

test('a number stands for its text only when it is not a label itself', () => {
  const labels = labelsOf('7', 7, '8', 9, '__proto__', '');
  expect([7, '7', 8, '9', '__proto__', '', '007'].map((label) => labels.find(label))).toEqual([1, 0, 2, -1, 4, 5, -1]);
});

test('the bytes form and the string form name the same label', () => {
  const builder = new LabelBuilder();
  const long = 'é😀x'.repeat(100_000);
  const bytes = Buffer.from(`..${long}.`);
  expect([builder.add('a'), builder.add(long), builder.addBytes(bytes, 2, bytes.length - 1)]).toEqual([0, 1, 1]);
  expect(builder.finish().at(1)).toBe(long);
});

test('indices and ordinals need no storage', () => {
  const [indices, ordinals] = [Labels.indices(3), Labels.ordinals(3)];
  expect([0, -0, 2, 3, '1', 1.5, -1].map((label) => indices.find(label))).toEqual([0, 0, 2, -1, -1, -1, -1]);
  expect(['1', 3, '03', '0', 4, ' 1', '1.0'].map((label) => ordinals.find(label))).toEqual([0, 2, -1, -1, -1, -1, -1]);
  expect([indices.at(2), ordinals.at(2), ordinals.byteLength]).toEqual([2, '3', 0]);
});

test('other values are not labels', () => {
  expect(() => labelsOf(null)).toThrow(/string or a number/);
  expect(labelsOf('null').find(null)).toBe(-1);
});

test.each([
  ['of one length', (i) => `n${1_000_000 + i}`],
  ['of which one starts the other', (i) => 'x'.repeat(i)],
])('labels %s stay apart when their hashes agree', (_, labelFor) => {
  const builder = new LabelBuilder();
  const add = (text) => builder.addHashed(12345, Buffer.from(text), 0, text.length);
  expect([3, 2, 4, 1, 2, 4, 3].map((i) => add(labelFor(i)))).toEqual([0, 1, 2, 3, 1, 2, 0]);
});

test('a label is not found by another with the same hash', () => {
  const { key0, key1 } = labelsOf().data;
  const seen = new Map();
  for (let i = 0; ; i++) {
    const text = `n${10_000_000 + i}`;
    const hash = hashBytes(key0, key1, viewOf(Buffer.from(text)), 0, text.length);
    if (!seen.has(hash)) seen.set(hash, text);
    else return expect([text, seen.get(hash)].map((label) => labelsOf(seen.get(hash)).find(label))).toEqual([-1, 0]);
  }
});

test.each(['first', '5'])('remembered labels give the answers that the table gave, after %s', (first) => {
  const ids = [0, 1, 7, 2 ** 30 - 2, 2 ** 30 - 1, 2 ** 30, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 7, 9_999_999_999];
  const sparse = Array.from({ length: 3000 }, (_, i) => 1000 + 4099 * i * i);
  const odd = ['', '07', '7 ', '-0', '1e3', '7:', '/', '__proto__', 'toString', 'é', 'x'.repeat(129), -1, 0.5, NaN];
  const list = [first, ...ids, ...ids.map(String), ...odd, ...sparse.map((id, i) => (i % 2 ? id : String(id)))];
  const labels = labelsOf(...list);
  const unknown = ['constructor', '8', 8, '00', String(sparse[1]), 'y', null, 7n, {}];
  for (let round = 0; round < 3; round++) {
    expect(list.map((label) => labels.find(label))).toEqual([...list.keys()]);
    expect(list.map((_, index) => labels.at(index))).toEqual(list);
    expect(unknown.map((label) => labels.find(label))).toEqual(unknown.map(() => -1));
    expect([labels.find(sparse[0]), labels.find(-0)]).toEqual([list.indexOf(String(sparse[0])), 1]);
  }
});

test('two labels at once are found as one by one, in a table too large to remember', () => {
  const builder = new LabelBuilder();
  const odd = ['', '€'.repeat(256), '€'.repeat(257), 7, '8'];
  for (const label of odd) builder.add(label);
  for (let i = 0; i < 140_000; i++) builder.add(`user:${i}`);
  const labels = builder.finish();
  const known = [...odd.entries(), ...Array.from({ length: 40 }, (_, i) => [5 + 3499 * i, `user:${3499 * i}`])];
  const cases = [...known, [4, 8], [-1, 'user:140000'], [-1, '€'.repeat(255)], [-1, null]];
  for (const [i, a] of cases)
    for (const [j, b] of cases) expect([...labels.findBoth(a, b).subarray(0, 2)]).toEqual([i, j]);
});

test('the hash spreads similar labels evenly, and depends on both words of its key', () => {
  const hashOf = (text, key0 = 1, key1 = 2) => hashBytes(key0, key1, viewOf(Buffer.from(text)), 0, text.length);
  for (const textFor of [
    (i) => `${i}`,
    (i) => `${i}-and-a-long-tail`,
    (i) => `a-long-head-${i}`,
    (i) => '\0'.repeat(i),
  ]) {
    const hashes = Array.from({ length: 2048 }, (_, i) => hashOf(textFor(i)));
    // 2,048 random draws hit 1,295 ± 14 of 2,048 places.
    for (const shift of [0, 21])
      expect(new Set(hashes.map((hash) => (hash >>> shift) & 2047)).size).toBeGreaterThan(1230);
  }
  expect(new Set([hashOf('a'), hashOf('a', 3), hashOf('a', 1, 3)]).size).toBe(3);
});
