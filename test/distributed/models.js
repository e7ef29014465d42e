import { writeSync } from 'node:fs';
import process from 'node:process';
import { LMScrambleShift, normalQuantile, SobolSequence } from 'bitwalk/points';

export function payoff(stream) {
  return Math.max(Math.exp(normalQuantile(stream.nextDouble()) + stream.nextDouble()) - 1, 0);
}

export const scrambled = { f: payoff, points: new SobolSequence(6, 31, 2), randomization: new LMScrambleShift() };

export const huge = (stream) => (stream.nextDouble() - 0.5) * 1e308;

/** On a worker with STUCK set, it says so and never returns. */
export function sticky(stream) {
  if (process.env.STUCK) for (writeSync(2, 'stuck\n'); ;) pause(10);
  return payoff(stream);
}

/** It blocks its thread for longer than the locks of the tests last. */
export function slow(stream) {
  pause(1200);
  return payoff(stream);
}

export function broken() {
  throw new Error('no \u001b[31mluck');
}

const throwing = (value) => () => {
  throw value;
};
export const throwsNull = throwing(null);
export const throwsEmpty = throwing(new RangeError());
export const throwsObject = throwing({ status: 7 });
export const throwsUncloneable = throwing(Object.assign(new Error('no quote'), { retry() {} }));
export const throwsDomException = throwing(new globalThis.DOMException('no clone'));

export function strays(stream) {
  stream.skipSubstreams(2);
  return 0;
}

export const exits = () => process.exit(3);

export const notANumber = () => NaN;

function pause(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Every replication counts its jump alike. */
export const jump = {
  f: (stream) => jumpAndSine(stream.nextDouble()),
  points: new SobolSequence(10, 31, 1),
  randomization: new LMScrambleShift(),
};
export const neverSeen = (stream) => Number(stream.nextDouble() < 1e-9);

function jumpAndSine(u) {
  return (u > 307 / 1024 + 1e-6 ? -0.1 : 0) + Math.sin(u);
}
