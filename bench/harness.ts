// What the benchmarks time and print with. The loop is `takeTurns`, that of `bitwalk bench`; the rest makes its samplers.
import { cpus } from 'node:os';
import { describeCpu } from '../dist/modules/cli/bench/cpu.js';
import { formatTime } from '../dist/modules/cli/bench/format.js';
import {
  calibrate,
  SAMPLE_MS,
  type Sampler,
  takeTurns,
  timeCalls,
  type Timing,
} from '../dist/modules/cli/bench/timing.js';

export * from '../dist/modules/cli/bench/format.js';
export * from '../dist/modules/cli/bench/timing.js';
export { formatBytes, formatCount } from '../dist/modules/support/text.js';

/** Repeats a call to fill each sample. `before` runs ahead of each sample, untimed. */
export function repeatingAfter(before: () => void, run: () => unknown): Sampler {
  let calls: number | undefined;
  return () => {
    before();
    return timeCalls(run, (calls ??= calibrate(run)));
  };
}

/** Each call gets an input of its own, made untimed. Quick calls are repeated for as long as a peer's driver repeats its own. */
export function onFreshInput<Input>(prepare: () => Input, run: (input: Input) => unknown): Sampler {
  return () => {
    let [ms, calls] = [0, 0];
    do {
      const input = prepare();
      ms += timeCalls(() => run(input), 1);
      calls++;
    } while (ms < SAMPLE_MS);
    return ms / calls;
  };
}

/** One call a sample, until its promise is kept. */
export function awaiting(run: () => Promise<unknown>): Sampler {
  return async () => {
    const start = performance.now();
    await run();
    return performance.now() - start;
  };
}

/** `takeTurns` for plain calls. Finding how many fill a sample is their warm-up. */
export function race<Name extends string>(
  contenders: Record<Name, () => unknown>,
  { samples = 7, sampleMs = SAMPLE_MS } = {},
): Promise<Record<Name, Timing>> {
  const samplers = Object.entries<() => unknown>(contenders).map(([name, run]) => {
    const calls = calibrate(run, sampleMs);
    return [name, () => timeCalls(run, calls)];
  });
  return takeTurns(Object.fromEntries(samplers) as Record<Name, Sampler>, samples, 0);
}

/** As `flatMap`, for measurements, which must not overlap. */
export async function oneByOne<Item, Row>(
  items: Iterable<Item>,
  measure: (item: Item) => Promise<Row | Row[]>,
): Promise<Row[]> {
  const rows: (Row | Row[])[] = [];
  for (const item of items) rows.push(await measure(item));
  return rows.flat() as Row[];
}

/** Half the range of the samples, as a share of their median. */
export function formatSpread({ median, min, max }: Timing): string {
  return `±${Math.round((50 * (max - min)) / median)}%`;
}

export function formatTiming(timing: Timing): string {
  return `${formatTime(timing.median)} ${formatSpread(timing)}`;
}

export function describeMachine(): string {
  return `${describeCpu()}, ${cpus().length} cores, Node ${process.versions.node}`;
}
