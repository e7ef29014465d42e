import { describe, expect, test } from 'vitest';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';
import { testCallScripts } from '../helpers/call-scripts.js';

const M1 = 4294967087;
const M2 = 4294944443;

function streamAt(seed) {
  const stream = new MRG32k3a();
  stream.setSeed(seed);
  return stream;
}

/** The recurrence in exact integers. */
function* exactOutputs(seed) {
  let [x0, x1, x2, y0, y1, y2] = seed.map(BigInt);
  const mod = (value, modulus) => ((value % BigInt(modulus)) + BigInt(modulus)) % BigInt(modulus);
  for (;;) {
    [x0, x1, x2] = [x1, x2, mod(1403580n * x1 - 810728n * x0, M1)];
    [y0, y1, y2] = [y1, y2, mod(527612n * y2 - 1370589n * y0, M2)];
    yield Number(x2 > y2 ? x2 - y2 : x2 - y2 + BigInt(M1)) * 2.328306549295728e-10;
  }
}

describe('results from SSJ', () => {
  const usesOnlyStreams = ({ steps }) => steps.every((step) => (step.new ?? step.static ?? 'MRG32k3a') === 'MRG32k3a');
  testCallScripts('random.json', { MRG32k3a }, usesOnlyStreams);
});

test.each([
  [[12345, 12345, 12345, 12345, 12345, 12345]],
  [[M1 - 1, M1 - 1, M1 - 1, M2 - 1, M2 - 1, M2 - 1]],
  [[0, 0, 1, 0, 1, 0]], // both new terms are 0
  [[M1 - 1403580, M1 - 810728, 1, M2 - 527612, 1, M2 - 1370589]], // both sums are multiples of their modulus
])('single and bulk draws follow the exact recurrence from %j', (seed) => {
  const outputs = exactOutputs(seed);
  const expected = Array.from({ length: 5000 }, () => outputs.next().value);
  const single = streamAt(seed);
  expect(expected.map(() => single.nextDouble())).toEqual(expected);
  const bulk = streamAt(seed);
  const out = new Float64Array(5000);
  bulk.nextArrayOfDouble(out, 0, 7);
  bulk.nextArrayOfDouble(out, 7, 4993);
  expect([...out]).toEqual(expected);
  expect(bulk.getState()).toEqual(single.getState());
});

test('integers in bulk equal single ones', () => {
  const single = streamAt([1, 2, 3, 4, 5, 6]);
  const bulk = single.clone();
  const out = Array(1301).fill(0);
  bulk.nextArrayOfInt(-3, 2 ** 31, out, 1, 1300);
  expect(out).toEqual(out.map((_, i) => (i === 0 ? 0 : single.nextInt(-3, 2 ** 31))));
  expect(bulk.getState()).toEqual(single.getState());
});

test('skipping substreams equals stepping through them', () => {
  const stepped = streamAt([1, 2, 3, 4, 5, 6]);
  const skipped = stepped.clone();
  for (let i = 0; i < 1234; i++) stepped.resetNextSubstream();
  skipped.skipSubstreams(1234);
  expect(skipped.getState()).toEqual(stepped.getState());
});

test('a refused call draws nothing', () => {
  const stream = streamAt([1, 2, 3, 4, 5, 6]);
  expect(() => stream.nextInt(3, 2)).toThrow(/high/);
  expect(() => stream.nextArrayOfDouble([0, 0], 1, 2)).toThrow(/at least 3/);
  expect(() => stream.setSeed([1, 2, 3, 4, 5, 0.5])).toThrow(/seed\[5\]/);
  expect(() => new MRG32k3a(42)).toThrow(/setSeed/);
  expect([...stream.getState()]).toEqual([1, 2, 3, 4, 5, 6]);
});
