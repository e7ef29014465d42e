// Checks and times rows of the suite on each backend.
import { configure, currentSettings, type Isa } from '../../kernels/backend.js';
import type { Progress } from '../../support/progress.js';
import { digestOf } from './digest.js';
import { ownTimeOfCalls } from './own-time.js';
import type { ByIsa, Row } from './run.js';
import { calibrate, type Sampler, takeTurns, type Timing } from './timing.js';
import type { Result, Work } from './works.js';

/** A slow machine or a large graph gets fewer samples, to take about this much of the processor. */
const PLANNED_MS = 60_000;
export const SAMPLES = 11;
export const FEWEST_SAMPLES = 3;
const PIECES = 6;
const PIECE_MS = 2;
/** No further piece begins after this. */
const LONGEST_SAMPLE_MS = 60;

/** On one thread, since the fallback has no more, and a runner's other cores come and go. */
const use = (isa: Isa): void => configure({ isa, threads: 1 });

/** Noise only ever adds time, so the least of the samples is the steadiest. */
function gainsOf(timings: ByIsa<Timing>): ByIsa<number> {
  const fallback = (timings.typescript as Timing).min;
  return Object.fromEntries(Object.entries(timings).map(([isa, { min }]) => [isa, fallback / min]));
}

/** Two measurements of a row as one, in which each backend has its better timing. */
export function pooled(first: Row, second: Row): Row {
  const timings = { ...first.timings };
  for (const [isa, timing] of Object.entries(second.timings) as [Isa, Timing][]) {
    if (timing.min < (timings[isa] as Timing).min) timings[isa] = timing;
  }
  return { ...first, gains: gainsOf(timings), timings, wrong: [...new Set([...first.wrong, ...second.wrong])] };
}

/**
 * Samples a call in pieces, of which the least counts. A call that takes new memory is slow for several calls in a row
 * after each collection, and that can fall on the same backend in every turn.
 */
function samplerOf(run: () => unknown, onPiece: (ms: number) => void): () => number {
  let calls: number | undefined;
  return () => {
    calls ??= calibrate(run, PIECE_MS, ownTimeOfCalls);
    let [sum, pieces] = [0, 0];
    for (; pieces < PIECES && sum * calls < LONGEST_SAMPLE_MS; pieces++) {
      const ms = ownTimeOfCalls(run, calls);
      onPiece(ms);
      sum += ms;
    }
    return sum / pieces;
  };
}

/** `isas` ends with the fallback. */
export async function measure(works: Work[], isas: Isa[], mostSamples: number, progress: Progress): Promise<Row[]> {
  const settings = currentSettings();
  const samplers: Record<string, Sampler> = {};
  const least: Record<string, number> = {};
  let [turnMs, samples, taken] = [0, mostSamples, 0];
  try {
    const wrong = works.map((work) => {
      const timed = work.prepare();
      // The first call also makes the inputs that rows share.
      timed();
      const digests = isas.map((isa) => {
        use(isa);
        const run = work.prepare();
        let result: Result = 0;
        const callMs = ownTimeOfCalls(() => (result = run()), 1);
        turnMs += Math.min(PIECES * Math.max(PIECE_MS, callMs), Math.max(LONGEST_SAMPLE_MS, callMs));
        const lane = `${work.name} ${isa}`;
        const sample = samplerOf(timed, (ms) => (least[lane] = Math.min(least[lane] ?? ms, ms)));
        samplers[lane] = () => {
          progress(taken++ / (works.length * isas.length * (samples + 1)));
          use(isa);
          // The other rows have had the caches since this one's last turn, and the first backend should not pay for that.
          if (isa === isas[0]) timed();
          return sample();
        };
        return digestOf(work.check?.() ?? result);
      });
      return isas.filter((_, at) => digests[at] !== digests.at(-1));
    });
    samples = Math.max(FEWEST_SAMPLES, Math.min(mostSamples, Math.floor(PLANNED_MS / turnMs)));
    // All rows share the turns, so each has samples from the whole run, and no busy spell can spoil them all.
    const all = await takeTurns(samplers, samples);
    return works.map(({ name, onGraph = false }, at) => {
      const timingOf = (lane: string): Timing => ({ ...all[lane], min: least[lane] });
      const timings = Object.fromEntries(isas.map((isa) => [isa, timingOf(`${name} ${isa}`)]));
      return { work: name, onGraph, gains: gainsOf(timings), timings, wrong: wrong[at] };
    });
  } finally {
    configure(settings);
  }
}
