// The timing loop of `bitwalk bench` and of the repository's benchmarks. Contenders take turns, so that noise on the
// machine falls on all of them alike.

/** Milliseconds a call: the median, the fastest and the slowest of the samples. */
export interface Timing {
  median: number;
  min: number;
  max: number;
}

/** Gives one sample, in milliseconds a call. Turns count from 0, with those that warm up. */
export type Sampler = (turn: number) => number | Promise<number>;

/** A sample repeats a quick call until it has lasted about this long. */
export const SAMPLE_MS = 20;

export function summarize(samples: readonly number[]): Timing {
  const sorted = samples.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return { median, min: sorted[0], max: sorted[sorted.length - 1] };
}

export function timeCalls(run: () => unknown, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) run();
  return (performance.now() - start) / calls;
}

/** Warms a call up, and finds how many of them fill a sample. */
export function calibrate(run: () => unknown, sampleMs = SAMPLE_MS, time = timeCalls): number {
  let calls = 1;
  while (time(run, calls) * calls < sampleMs) calls *= 2;
  return calls;
}

export async function takeTurns<Name extends string>(
  samplers: Record<Name, Sampler>,
  samples: number,
  warmUps = 1,
): Promise<Record<Name, Timing>> {
  const lanes = Object.entries<Sampler>(samplers).map(([name, sample]) => ({ name, sample, times: [] as number[] }));
  for (let turn = 0; turn < warmUps + samples; turn++) {
    for (const { sample, times } of lanes) {
      const ms = await sample(turn);
      if (turn >= warmUps) times.push(ms);
    }
  }
  return Object.fromEntries(lanes.map(({ name, times }) => [name, summarize(times)])) as Record<Name, Timing>;
}
