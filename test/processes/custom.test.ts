import { expect, test } from 'vitest';
import * as api from '../../lib/index.js';
import { seeded } from './catalogue.js';

function custom(options, times = [2, 2.5, 4]) {
  const process = new api.CustomProcess({ x0: 1, uniformsPerStep: 1, ...options }, seeded());
  process.setObservationTimes(times);
  return process;
}

test('each step gets the value, the time at which it starts, its length and its own uniforms', () => {
  const calls = [];
  const step = (x, t, dt, uniforms) => 10 * calls.push([x, t, dt, ...uniforms]);
  expect([...custom({ uniformsPerStep: 2, step }).generatePath([0.1, 0.2, 0.3, 0.4])]).toEqual([1, 10, 20]);
  expect(calls).toEqual([
    [1, 2, 0.5, 0.1, 0.2],
    [10, 2.5, 1.5, 0.3, 0.4],
  ]);
});

test('a Brownian step gives the bits of BrownianMotion, also under an estimate on points', () => {
  const step = (x, _, dt, [u]) => x + (0.3 * dt + 0.7 * Math.sqrt(dt) * api.normalQuantile(u));
  const motion = new api.BrownianMotion(1, 0.3, 0.7, seeded());
  motion.setObservationTimes([2, 2.5, 4]);
  const on = {
    points: new api.SobolSequence(256, 2),
    randomization: new api.LMScrambleShift(seeded()),
    replications: 4,
  };
  const [mine, theirs] = [custom({ step }), motion].map((process) => [
    process.generatePaths(20),
    api.estimate((stream) => process.generatePath(stream)[2], on),
  ]);
  expect(mine).toEqual(theirs);
});

test.each([
  [{ x0: '1' }, /^x0 must/],
  [{ uniformsPerStep: 0 }, /^uniformsPerStep must/],
  [{ uniformsPerStep: undefined }, /^uniformsPerStep must/],
  [{ step: 1 }, /^step must/],
  [{ steps: 1 }, /Unknown option "steps"/],
  [{ step: (x, t) => (t > 2 ? NaN : 7) }, /step from x = 7 at t = 2.5 must be a finite number, but got NaN/],
  [{ step: () => {} }, /but got undefined/],
])('options %# are refused with their cause', (options, message) => {
  expect(() => custom({ step: (x) => x, ...options }).generatePath()).toThrow(message);
});
