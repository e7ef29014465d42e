// Times such as Unix seconds, beside which a double has few digits left.
import { expect, test } from 'vitest';
import * as api from '../../lib/index.js';
import { seeded } from './catalogue.js';

const grid = (first, step, steps) => Array.from({ length: steps + 1 }, (_, j) => first + j * step);

function pathOn(process, times) {
  process.setObservationTimes(times);
  return process.generatePath();
}

test.each([
  [1.7e9, 0.1],
  [-1.7e9, 0.1],
  [2_460_000.5, 1 / 1440],
])('steps from %d that differ by rounding alone count as equal', (first, step) => {
  for (const Process of [api.BrownianMotionPCAEqualSteps, api.GammaProcessSymmetricalBridge]) {
    const [late, early] = [first, 0].map((start) => pathOn(new Process(0, 1, step, seeded()), grid(start, step, 16)));
    late.forEach((x, j) => expect(Math.abs(x - early[j])).toBeLessThan(1e-4 * step));
    const uneven = grid(first, step, 16).with(3, first + 3.0001 * step);
    expect(() => pathOn(new Process(0, 1, 1, seeded()), uneven)).toThrow('equal steps');
  }
});

test('steps that rounding has made far from equal are refused', () => {
  expect(() => pathOn(new api.BrownianMotionPCAEqualSteps(0, 0, 1, seeded()), grid(1e15, 0.3, 8))).toThrow(
    'equal steps',
  );
});

test.each(['', 'PCA', 'MSH', 'Bridge'])('InverseGaussianProcess%s refuses increments that round away', (kind) => {
  const stream = seeded();
  const clock = () => new api[`InverseGaussianProcess${kind}`](0, 3e-8, 50, stream, stream);
  for (const first of [0, 1]) expect(new Set(pathOn(clock(), grid(first, 60, 8))).size).toBe(9);
  expect(new Set(pathOn(clock(), grid(1.7e9, 0, 8))).size).toBe(1);
  const late = clock();
  const outer = new api.NormalInverseGaussianProcess(0, 50, 0, 0, 3e-8, seeded(), late);
  expect(new Set(pathOn(outer, grid(1.7e9, 60, 8))).size).toBe(9);
  const state = stream.getState();
  late.resetStartProcess();
  for (const call of [() => late.generatePath(), () => late.generatePaths(2), () => late.nextObservation()]) {
    expect(call).toThrow(/count time from 0/);
  }
  expect(stream.getState()).toEqual(state);
});
