// Times ways of answering pairs. They differ a millionfold, so each gets as many pairs as fit in its time.
import { type Sampler, takeTurns, type Timing } from '../harness.js';
import type { Pairs } from './pairs.js';

/**
 * Adds up the answers to the pairs from `from` up to `to`. Each way writes this loop out for itself, as a program would, so
 * that the compiler sees one kind of call in it.
 */
export type Asker = (pairs: Pairs, from: number, to: number) => number;

const SAMPLES = 5;

function countOrOverflow(ask: Asker, pairs: Pairs, from: number, to: number): number | undefined {
  try {
    return ask(pairs, from, to);
  } catch (error) {
    if (error instanceof RangeError && error.message.includes('call stack')) return undefined;
    throw error;
  }
}

/**
 * Milliseconds a pair. A recursive search that runs out of stack gets no time.
 * Every sample goes on through the pairs, and every count is held against `answers`.
 */
export async function timePairs(
  askers: Record<string, Asker>,
  pairs: Pairs,
  answers: Uint8Array | Uint32Array,
  sampleMs: number,
): Promise<Record<string, Timing>> {
  const holdBefore = new Float64Array(answers.length + 1);
  answers.forEach((answer, i) => (holdBefore[i + 1] = holdBefore[i] + answer));
  const overflowed = new Set<string>();
  const samplerOf = (name: string, ask: Asker): Sampler => {
    let [next, batch] = [0, 1];
    return () => {
      let [asked, spent] = [0, 0];
      while (spent < sampleMs && !overflowed.has(name)) {
        const [from, to] = [next, Math.min(next + batch, answers.length)];
        const start = performance.now();
        const count = countOrOverflow(ask, pairs, from, to);
        const ms = performance.now() - start;
        if (count === undefined) overflowed.add(name);
        else if (count !== holdBefore[to] - holdBefore[from]) throw new Error(`${name} disagrees with the index`);
        if (ms < sampleMs / 8 && batch < answers.length) batch *= 2;
        [asked, spent, next] = [asked + to - from, spent + ms, to % answers.length];
      }
      return spent / asked;
    };
  };
  const samplers = Object.entries(askers).map(([name, ask]) => [name, samplerOf(name, ask)] as const);
  const timings = await takeTurns(Object.fromEntries(samplers), SAMPLES);
  return Object.fromEntries(Object.entries(timings).filter(([name]) => !overflowed.has(name)));
}
