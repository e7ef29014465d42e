// Times ways of answering pairs. They differ a millionfold, so each gets as many pairs as fit in its time.
import { summarize, type Timing } from '../harness.js';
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
export function racePairs(
  askers: Record<string, Asker>,
  pairs: Pairs,
  answers: Uint8Array | Uint32Array,
  sampleMs: number,
): Record<string, Timing> {
  const lanes = new Set(
    Object.entries(askers).map(([name, ask]) => ({ name, ask, next: 0, batch: 1, times: [] as number[] })),
  );
  const holdBefore = new Float64Array(answers.length + 1);
  answers.forEach((answer, i) => (holdBefore[i + 1] = holdBefore[i] + answer));
  // The first round warms up.
  for (let sample = 0; sample <= SAMPLES; sample++) {
    turns: for (const lane of lanes) {
      let [asked, spent] = [0, 0];
      while (spent < sampleMs) {
        const [from, to] = [lane.next, Math.min(lane.next + lane.batch, answers.length)];
        const start = performance.now();
        const count = countOrOverflow(lane.ask, pairs, from, to);
        if (count === undefined) {
          lanes.delete(lane);
          continue turns;
        }
        const ms = performance.now() - start;
        if (count !== holdBefore[to] - holdBefore[from]) throw new Error(`${lane.name} disagrees with the index`);
        if (ms < sampleMs / 8 && lane.batch < answers.length) lane.batch *= 2;
        [asked, spent, lane.next] = [asked + to - from, spent + ms, to % answers.length];
      }
      if (sample > 0) lane.times.push(spent / asked);
    }
  }
  return Object.fromEntries(Array.from(lanes, ({ name, times }) => [name, summarize(times)]));
}
