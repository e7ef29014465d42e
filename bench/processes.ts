// Times processes and estimates: npm run bench -- processes [PART…], where a part is short, long, threads or pca.
// BITWALK_COMPARE names the folder of another build, which the short paths are then timed beside.
import * as bitwalk from 'bitwalk';
import { asian, asianCall } from './asian-model.js';
import { type BuildCase, compareBuilds, scaled, serveIfLane } from './builds.js';
import {
  awaiting,
  describeMachine,
  formatRatio,
  formatTable,
  formatTime,
  formatTiming,
  race,
  takeTurns,
  timeCalls,
} from './harness.js';
import { chosenParts, saveRun } from './results.js';

function cirSteps(steps: number): BuildCase {
  return ({ CIRProcess, MRG32k3a }) => {
    const rates = new CIRProcess(0.04, 1, 0.04, 0.3, new MRG32k3a());
    rates.setObservationTimes(1 / steps, steps);
    const out = new Float64Array(64 * (steps + 1));
    return { count: 64 * steps, run: () => rates.generatePaths(64, { out }) };
  };
}

/** As in a calibration, no two paths have the same parameters. */
function cirWithNewParameters(sigma: number): BuildCase {
  return ({ CIRProcess, MRG32k3a }) => {
    const rates = new CIRProcess(0.04, 1, 0.04, sigma, new MRG32k3a());
    rates.setObservationTimes(1 / 12, 12);
    const run = (): unknown => {
      rates.setParams(0.04, 1, 0.04, rates.getSigma() + 1e-9);
      return rates.generatePath();
    };
    return { count: 1, run };
  };
}

const SHORT_CASES: Record<string, BuildCase> = {
  "a path of 12 steps in `estimate`, on Sobol' points": (library) => {
    const f = asianCall(library);
    const randomization = new library.LMScrambleShift(new library.MRG32k3a());
    const options = { points: new library.SobolSequence(14, 31, 12), randomization, replications: 4 };
    return { count: 4 << 14, run: () => library.estimate(f, options) };
  },
  'the same on `MRG32k3a`': (library) => {
    const f = asianCall(library);
    const options = { stream: new library.MRG32k3a(), samples: 1 << 15 };
    return { count: options.samples, run: () => library.estimate(f, options) };
  },
  'a step of `CIRProcess`, 256 a year': cirSteps(256),
  'a step of `CIRProcess`, 12 a year': cirSteps(12),
  'a path of 12 such steps, with new parameters': cirWithNewParameters(0.3),
};
await serveIfLane(SHORT_CASES);

const STEPS = 256;
const PATHS = 64;

const stream = new bitwalk.MRG32k3a();
const four = (value: number): number[] => [value, value, value, value];
const correlations = four(0).map((_, i) => four(0.5).with(i, 1));

const brownianStep: bitwalk.CustomProcessOptions['step'] = (x, _, dt, uniforms) =>
  x + Math.sqrt(dt) * bitwalk.normalQuantile(uniforms[0]);

/** A process, and SSJ 3.3.2's nanoseconds for it where they are known. */
const makeCases = (): [process: bitwalk.StochasticProcess, ssj?: number][] => [
  [new bitwalk.BrownianMotion(0, 0, 1, stream), 43],
  [new bitwalk.CustomProcess({ x0: 0, uniformsPerStep: 1, step: brownianStep }, stream)],
  [new bitwalk.BrownianMotionBridge(0, 0, 1, stream), 43],
  [new bitwalk.GeometricBrownianMotion(100, 0.05, 0.2, stream), 47],
  [new bitwalk.BrownianMotionPCA(0, 0, 1, stream), 158],
  [new bitwalk.GammaProcess(0, 1, 0.3, stream), 11_300],
  [new bitwalk.GammaProcessBridge(0, 1, 0.3, stream), 24_800],
  [new bitwalk.GammaProcessSymmetricalBridge(0, 1, 0.3, stream), 269],
  [new bitwalk.InverseGaussianProcess(0, 1, 2, stream), 2390],
  [new bitwalk.InverseGaussianProcessBridge(0, 1, 2, stream, stream), 82],
  [new bitwalk.VarianceGammaProcessDiff(0, -0.1436, 0.12136, 0.3, stream), 21_200],
  [new bitwalk.MultivariateBrownianMotion(4, four(0), four(0), four(1), correlations, stream), 193],
  [new bitwalk.VarianceGammaProcess(0, -0.1436, 0.12136, 0.3, stream)],
  [new bitwalk.GammaProcessPCA(0, 1, 0.3, stream)],
  [new bitwalk.NormalInverseGaussianProcess(0, 4, -1, 0, 1, stream, 'BRIDGE')],
  [new bitwalk.OrnsteinUhlenbeckProcess(0, 1, 0.5, 0.3, stream)],
  [new bitwalk.CIRProcess(0.04, 1, 0.04, 0.3, stream)],
];

/** The time for each observation, on equal steps of [0, 1] with MRG32k3a. */
async function longPaths(): Promise<object> {
  const cases = makeCases();
  const out = new Float64Array(4 * PATHS * (STEPS + 1));
  const contenders: Record<string, () => unknown> = {};
  for (const [process] of cases) {
    process.setObservationTimes(1 / STEPS, STEPS);
    contenders[`${process.constructor.name} in bulk`] = () => process.generatePaths(PATHS, { out });
    contenders[process.constructor.name] = () => process.generatePath();
  }
  const timings = await race(contenders, { samples: 11 });
  const results = cases.map(([{ constructor }, quotedSsjNs]) => ({
    name: constructor.name,
    bulk: scaled(timings[`${constructor.name} in bulk`], 1 / STEPS / PATHS),
    single: scaled(timings[constructor.name], 1 / STEPS),
    quotedSsjNs,
  }));
  const rows = results.map(({ name, bulk, single, quotedSsjNs: ssj }) => {
    const ratio = (ssj ?? NaN) / (1e6 * Math.max(single.median, bulk.median));
    return [name, formatTiming(bulk), formatTiming(single), ...(ssj ? [`${ssj} ns`, formatRatio(ratio)] : ['', ''])];
  });
  console.log(formatTable(['process', 'generatePaths', 'generatePath', 'SSJ (quoted)', 'ratio'], rows));
  console.log("\nSSJ's figures are quoted, not from this run. The ratio is to the slower of our two.\n");
  return results;
}

/** Each `estimateAsync` starts its threads, and that is part of its time. */
async function onThreads(): Promise<object> {
  const replications = 64;
  const { f, points, randomization } = asian;
  randomization.setStream(stream);
  const model = new URL('asian-model.js', import.meta.url);
  const samplers = {
    here: () => timeCalls(() => bitwalk.estimate(f, { points, randomization, replications }), 1),
    newThreads: awaiting(() => bitwalk.estimateAsync(model, 'asian', { stream, replications })),
  };
  const timings = Object.values(await takeTurns(samplers, 9, 0));
  const names = ['`estimate`', '`estimateAsync`'];
  const rows = timings.map((timing, at) => [
    names[at],
    formatTiming(timing),
    formatRatio(timings[0].median / timing.median),
  ]);
  const paths = replications * points.getNumPoints();
  console.log(`${formatTable([`${paths} paths`, 'time', 'ratio'], rows)}\n`);
  return { paths, here: timings[0], newThreads: timings[1] };
}

function componentsOnUnequalSteps(): object {
  return [1000, 10_000].map((steps) => {
    const motion = new bitwalk.BrownianMotionPCA(0, 0, 1, stream);
    motion.setObservationTimes(Array.from({ length: steps + 1 }, (_, j) => j + (j * j) / steps));
    const firstMs = timeCalls(() => motion.generatePath(), 1);
    const laterMs = timeCalls(() => motion.generatePath(), 5);
    console.log(
      `PCA on ${steps} unequal steps: the first path ${formatTime(firstMs)}, later ones ${formatTime(laterMs)}`,
    );
    return { steps, firstMs, laterMs };
  });
}

const PARTS: Record<string, () => object | Promise<object>> = {
  short: () => compareBuilds(SHORT_CASES),
  // Before the long paths, whose many classes slow this thread's code and would flatter the other threads.
  threads: onThreads,
  long: longPaths,
  pca: componentsOnUnequalSteps,
};

console.log(`${describeMachine()}\n`);
for (const [part, run] of chosenParts(PARTS)) saveRun(`processes-${part}`, { results: await run() });
