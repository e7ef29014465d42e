// Time for each observation of a path, on 256 equal steps of [0, 1] with MRG32k3a: npm run bench:processes
import * as bitwalk from 'bitwalk/processes';
import { describeMachine, formatRatio, formatTable, formatTiming, race, type Timing } from './harness.js';

const STEPS = 256;
const PATHS = 64;

const stream = new bitwalk.MRG32k3a();
const four = (value: number): number[] => [value, value, value, value];
const correlations = four(0).map((_, i) => four(0.5).with(i, 1));

/** A process, SSJ 3.3.2's nanoseconds for it where they are known, and the speed-up aimed at. */
const cases: [process: bitwalk.StochasticProcess, ssj?: number, target?: number][] = [
  [new bitwalk.BrownianMotion(0, 0, 1, stream), 43, 1.5],
  [new bitwalk.BrownianMotionBridge(0, 0, 1, stream), 43, 1.5],
  [new bitwalk.GeometricBrownianMotion(100, 0.05, 0.2, stream), 47, 1.5],
  [new bitwalk.BrownianMotionPCA(0, 0, 1, stream), 158, 2],
  [new bitwalk.GammaProcess(0, 1, 0.3, stream), 11_300, 30],
  [new bitwalk.GammaProcessBridge(0, 1, 0.3, stream), 24_800, 30],
  [new bitwalk.GammaProcessSymmetricalBridge(0, 1, 0.3, stream), 269, 1.5],
  [new bitwalk.InverseGaussianProcess(0, 1, 2, stream), 2390, 10],
  [new bitwalk.InverseGaussianProcessBridge(0, 1, 2, stream, stream), 82, 1.5],
  [new bitwalk.VarianceGammaProcessDiff(0, -0.1436, 0.12136, 0.3, stream), 21_200, 30],
  [new bitwalk.MultivariateBrownianMotion(4, four(0), four(0), four(1), correlations, stream), 193, 1.5],
  [new bitwalk.VarianceGammaProcess(0, -0.1436, 0.12136, 0.3, stream)],
  [new bitwalk.GammaProcessPCA(0, 1, 0.3, stream)],
  [new bitwalk.NormalInverseGaussianProcess(0, 4, -1, 0, 1, stream, 'BRIDGE')],
  [new bitwalk.OrnsteinUhlenbeckProcess(0, 1, 0.5, 0.3, stream)],
  [new bitwalk.CIRProcess(0.04, 1, 0.04, 0.3, stream)],
];

function scaled({ median, min, max }: Timing, factor: number): Timing {
  return { median: median * factor, min: min * factor, max: max * factor };
}

const out = new Float64Array(4 * PATHS * (STEPS + 1));
const contenders: Record<string, () => unknown> = {};
for (const [process] of cases) {
  process.setObservationTimes(1 / STEPS, STEPS);
  contenders[`${process.constructor.name} in bulk`] = () => process.generatePaths(PATHS, { out });
  contenders[process.constructor.name] = () => process.generatePath();
}
const timings = race(contenders, { samples: 11 });

const rows = cases.map(([{ constructor }, ssj, target]) => {
  const single = scaled(timings[constructor.name], 1 / STEPS);
  const bulk = scaled(timings[`${constructor.name} in bulk`], 1 / STEPS / PATHS);
  const ratio = (ssj ?? NaN) / (1e6 * Math.max(single.median, bulk.median));
  const comparison = ssj && target ? [`${ssj} ns`, formatRatio(ratio), formatRatio(target)] : ['', '', ''];
  return [constructor.name, formatTiming(bulk), formatTiming(single), ...comparison];
});
const bridges = timings['GammaProcessBridge in bulk'].median / timings['GammaProcessSymmetricalBridge in bulk'].median;

console.log(`${describeMachine()}\n`);
console.log(formatTable(['process', 'generatePaths', 'generatePath', 'SSJ (quoted)', 'ratio', 'target'], rows));
console.log("\nSSJ's figures are quoted, not from this run. The ratio is to the slower of our two.");
console.log(`The symmetrical gamma bridge runs at ${bridges.toFixed(2)}× the speed of the general one.`);
