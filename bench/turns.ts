// Like `race`, for contenders that time themselves: those with a set-up to leave out, or in another process.
import { calibrate, summarize, timeCalls, type Timing } from './harness.js';

/** Gives one sample, in milliseconds a call. */
export type Sampler = () => number | Promise<number>;

const SAMPLE_MS = 20;

/** `before` runs ahead of each sample, untimed. */
export function repeating(run: () => unknown, before?: () => void): Sampler {
  let calls: number | undefined;
  return () => {
    before?.();
    return timeCalls(run, (calls ??= calibrate(run, SAMPLE_MS)));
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

export async function takeTurns(
  samplers: Record<string, Sampler>,
  samples: number,
  warmUps = 1,
): Promise<Record<string, Timing>> {
  const lanes = Object.entries(samplers).map(([name, sample]) => ({ name, sample, times: [] as number[] }));
  for (let turn = 0; turn < warmUps + samples; turn++) {
    for (const lane of lanes) lane.times.push(await lane.sample());
  }
  return Object.fromEntries(lanes.map(({ name, times }) => [name, summarize(times.slice(warmUps))]));
}
