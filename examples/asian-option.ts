// Prices an Asian call under two models, by Monte Carlo and by scrambled Sobol' points on three kinds of path, and
// plots the error against the work: npx tsx examples/asian-option.ts [FOLDER [LOG2_POINTS]]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BrownianMotion,
  BrownianMotionBridge,
  BrownianMotionPCA,
  type Estimate,
  estimate,
  GammaProcessBridge,
  GeometricBrownianMotion,
  GeometricVarianceGammaProcess,
  LMScrambleShift,
  MRG32k3a,
  type RandomStream,
  SobolSequence,
  type StochasticProcess,
  VarianceGammaProcessAlternate,
  VarianceGammaProcessDiffPCABridge,
} from 'bitwalk';
import { renderChart, type Series } from '../lib/plot/chart.js';

const [SPOT, STRIKE, RATE, DATES] = [100, 100, 0.05, 16];
const [THETA, SIGMA, NU] = [-0.1436, 0.12136, 0.3];
const REPLICATIONS = 32;
const FEWEST_LOG2_POINTS = 5;

const [folder = '.', largest = '12'] = process.argv.slice(2);
const mostLog2Points = Number(largest);
if (!(Number.isInteger(mostLog2Points) && mostLog2Points > FEWEST_LOG2_POINTS && mostLog2Points <= 24)) {
  console.error(`LOG2_POINTS must be a whole number from ${FEWEST_LOG2_POINTS + 1} to 24`);
  process.exit(1);
}

const stream = new MRG32k3a();
const brownianPrice = (Motion: typeof BrownianMotion): StochasticProcess =>
  new GeometricBrownianMotion(SPOT, RATE, 0.2, new Motion(0, 0, 1, stream));

// The "Alternate" class takes uniforms for its clock and its Brownian motion in turn, so both get early coordinates.
const [sequential, bridge, pca] = [
  new VarianceGammaProcessAlternate(0, THETA, SIGMA, NU, stream),
  new VarianceGammaProcessAlternate(
    0,
    new BrownianMotionBridge(0, THETA, SIGMA, stream),
    new GammaProcessBridge(0, 1, NU, stream),
  ),
  new VarianceGammaProcessDiffPCABridge(0, THETA, SIGMA, NU, stream),
].map((inner) => new GeometricVarianceGammaProcess(SPOT, RATE, inner));

const models = [
  {
    name: 'geometric Brownian motion',
    file: 'asian-option-brownian.svg',
    dimension: DATES,
    paths: {
      sequential: brownianPrice(BrownianMotion),
      bridge: brownianPrice(BrownianMotionBridge),
      PCA: brownianPrice(BrownianMotionPCA),
    },
  },
  {
    name: 'variance gamma',
    file: 'asian-option-variance-gamma.svg',
    dimension: 2 * DATES,
    paths: { sequential, bridge, PCA: pca },
  },
];

/** The discounted payoff of a call on the average price over the dates of one year. */
function payoffOn(prices: StochasticProcess): (source: RandomStream) => number {
  prices.setObservationTimes(1 / DATES, DATES);
  const out = new Float64Array(DATES + 1);
  return (source) => {
    // `prices.generatePath(source)` gives the same path, but a new array costs more than a path this short.
    prices.setStream(source);
    const path = prices.generatePaths(1, { out });
    const average = (path.reduce((sum, price) => sum + price) - path[0]) / DATES;
    return Math.exp(-RATE) * Math.max(0, average - STRIKE);
  };
}

mkdirSync(folder, { recursive: true });
for (const { name, file, dimension, paths } of models) {
  const methods: Record<string, (log2Points: number) => Estimate> = {
    'Monte Carlo': (k) => estimate(payoffOn(paths.sequential), { stream, samples: REPLICATIONS * 2 ** k }),
  };
  for (const [kind, prices] of Object.entries(paths)) {
    methods[`Sobol', ${kind}`] = (k) =>
      estimate(payoffOn(prices), {
        points: new SobolSequence(k, 31, dimension),
        randomization: new LMScrambleShift(stream),
        replications: REPLICATIONS,
      });
  }

  console.log(`${name}, ${REPLICATIONS * 2 ** mostLog2Points} paths`);
  const series = Object.entries(methods).map(([method, run]): Series => {
    const results: Estimate[] = [];
    for (let k = FEWEST_LOG2_POINTS; k <= mostLog2Points; k++) results.push(run(k));
    const { mean, standardError } = results[results.length - 1];
    console.log(`  ${method.padEnd(20)} price ${mean.toFixed(5)}, standard error ${standardError.toFixed(5)}`);
    const [x, y] = [results.map((result) => result.evaluations), results.map((result) => result.standardError)];
    return { name: method, kind: 'line+markers', x, y };
  });
  const chart = renderChart({
    title: `Asian call under ${name}`,
    subtitle: `${DATES} dates; Sobol' points in ${REPLICATIONS} scrambled replications`,
    x: { label: 'paths generated', scale: 'log' },
    y: { label: 'standard error of the price', scale: 'log' },
    series,
  });
  writeFileSync(join(folder, file), chart);
  console.log(`  wrote ${join(folder, file)}`);
}
