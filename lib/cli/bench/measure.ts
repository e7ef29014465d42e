// Checks and times rows of the suite on each backend.
import { configure, currentSettings, type Isa } from '../../kernels/backend.js';
import type { Progress } from '../../support/progress.js';
import { digestOf } from './digest.js';
import { ownTimeOfCalls } from './own-time.js';
import type { ByIsa, Row } from './run.js';
import { repeating, SAMPLE_MS, type Sampler, takeTurns, type Timing } from './timing.js';
import type { Result, Work } from './works.js';

/** A slow machine or a large graph gets fewer samples, to take about this much of the processor. */
const PLANNED_MS = 60_000;
export const FEWEST_SAMPLES = 3;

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

/** `isas` ends with the fallback. */
export async function measure(works: Work[], isas: Isa[], mostSamples: number, progress: Progress): Promise<Row[]> {
  const settings = currentSettings();
  const samplers: Record<string, Sampler> = {};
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
        turnMs += Math.max(
          SAMPLE_MS,
          ownTimeOfCalls(() => (result = run()), 1),
        );
        const sample = repeating(timed, SAMPLE_MS, ownTimeOfCalls);
        samplers[`${work.name} ${isa}`] = () => {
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
      const timings = Object.fromEntries(isas.map((isa) => [isa, all[`${name} ${isa}`]]));
      return { work: name, onGraph, gains: gainsOf(timings), timings, wrong: wrong[at] };
    });
  } finally {
    configure(settings);
  }
}
