// Times this build beside another one, whose folder BITWALK_COMPARE names. Each case gets a process for each build, so
// that neither inherits the other's heap or optimized code, and the two take turns.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as bitwalk from 'bitwalk';
import { calibrate, formatRatio, formatTable, formatTiming, takeTurns, timeCalls, type Timing } from './harness.js';

export type Library = typeof bitwalk;

/** Makes the work of a case from a build. One run of it makes `count` things, and times are given for each. */
export type BuildCase = (library: Library) => { count: number; run: () => unknown };

const SAMPLES = 61;
const SAMPLE_MS = 30;
const WARM_UP_MS = 250;
const LANE_FLAG = '--lane';

export function scaled({ median, min, max }: Timing, factor: number): Timing {
  return { median: median * factor, min: min * factor, max: max * factor };
}

/** In a process that `compareBuilds` started, this times a case on request and never returns. */
export async function serveIfLane(cases: Record<string, BuildCase>): Promise<void> {
  const [flag, name, folder] = process.argv.slice(2);
  if (flag !== LANE_FLAG) return;
  const { count, run } = cases[name]((await import(pathToFileURL(resolve(folder, 'dist/index.js')).href)) as Library);
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) run();
  const calls = calibrate(run, SAMPLE_MS);
  process.on('message', () => process.send!(timeCalls(run, calls) / count)).on('disconnect', () => process.exit());
  process.send!('ready');
  await new Promise(() => {});
}

async function timeInTurns(name: string, folders: string[]): Promise<Timing[]> {
  const lanes = folders.map((folder) => fork(process.argv[1], [LANE_FLAG, name, folder]));
  await Promise.all(lanes.map((lane) => once(lane, 'message')));
  const samplers = lanes.map((lane) => async (): Promise<number> => {
    lane.send('time');
    return ((await once(lane, 'message')) as [number])[0];
  });
  const timings = await takeTurns(Object.fromEntries(samplers.entries()), SAMPLES, 0);
  lanes.forEach((lane) => lane.disconnect());
  return Object.values(timings);
}

/** Prints a table of the cases, and returns their timings. */
export async function compareBuilds(cases: Record<string, BuildCase>): Promise<object> {
  const other = process.env.BITWALK_COMPARE;
  const folders = [fileURLToPath(new URL('..', import.meta.url)), ...(other ? [other] : [])];
  const results: Record<string, { thisBuild: Timing; otherBuild?: Timing }> = {};
  for (const name of Object.keys(cases)) {
    const [thisBuild, otherBuild] = await timeInTurns(name, folders);
    results[name] = { thisBuild, otherBuild };
  }
  const rows = Object.entries(results).map(([name, { thisBuild, otherBuild }]) => [
    name,
    formatTiming(thisBuild),
    ...(otherBuild ? [formatTiming(otherBuild), formatRatio(otherBuild.median / thisBuild.median)] : []),
  ]);
  console.log(`${formatTable(['case', 'this build', ...(other ? ['the other', 'ratio'] : [])], rows)}\n`);
  return results;
}
