// Time for one quantile, beside SciPy on the same uniforms: npm run bench -- quantiles
// PYTHON names an interpreter that has SciPy.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import * as bitwalk from 'bitwalk/processes';
import { FAMILIES, QuantileTable } from '../dist/modules/math/quantile-table.js';
import { uniformsToNormals } from '../dist/modules/math/normal.js';
import {
  calibrate,
  describeMachine,
  formatRatio,
  formatTable,
  formatTiming,
  takeTurns,
  timeCalls,
  type Timing,
} from './harness.js';
import { saveRun } from './results.js';

const COUNT = 20_000;
const SAMPLES = 7;

interface Case {
  law: string;
  parameters: number[];
  scipy: string;
  quantile: (u: number) => number;
  /** What a process does: it replaces a whole array of uniforms. */
  inBulk?: (values: Float64Array) => void;
}

function fromTable(family: keyof typeof FAMILIES, first: number, second = 0): Case['inBulk'] {
  const table = new QuantileTable(FAMILIES[family](first, second));
  return (values) => table.apply(values, 0, values.length);
}

const cases: Case[] = [
  {
    law: 'normal',
    parameters: [],
    scipy: 'ndtri',
    quantile: bitwalk.normalQuantile,
    inBulk: (values) => uniformsToNormals(values, 0, values.length),
  },
  ...[0.001, 0.013, 2.5, 1000].map((a): Case => {
    return {
      law: 'gamma',
      parameters: [a],
      scipy: 'gammaincinv',
      quantile: (u) => bitwalk.gammaQuantile(a, u),
      inBulk: fromTable('gamma', a),
    };
  }),
  ...[
    [0.013, 0.013],
    [0.013, 0.026],
    [2, 5],
  ].map(([a, b]): Case => {
    return {
      law: 'beta',
      parameters: [a, b],
      scipy: 'betaincinv',
      quantile: (u) => bitwalk.betaQuantile(a, b, u),
      inBulk: fromTable('betaOdds', a, b),
    };
  }),
  {
    law: 'inverse Gaussian',
    parameters: [1, 0.01],
    scipy: 'invgauss.ppf',
    quantile: (u) => bitwalk.inverseGaussianQuantile(1, 0.01, u),
    inBulk: fromTable('inverseGaussian', 0.01),
  },
  ...[
    [2, 5],
    [2, 450],
  ].map(([k, l]): Case => {
    return {
      law: 'noncentral χ²',
      parameters: [k, l],
      scipy: 'chndtrix',
      quantile: (u) => bitwalk.noncentralChiSquareQuantile(k, l, u),
    };
  }),
];

const uniforms = new Float64Array(COUNT);
new bitwalk.MRG32k3a().nextArrayOfDouble(uniforms, 0, COUNT);
const folder = mkdtempSync(join(tmpdir(), 'bitwalk-quantiles-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = join(folder, 'uniforms');
writeFileSync(file, uniforms);

const script = fileURLToPath(new URL('quantiles.py', import.meta.url));
const python = spawn(process.env.PYTHON ?? '/usr/bin/python3', [script], { stdio: ['pipe', 'pipe', 'inherit'] });
python.on('error', (error) => console.error(error.message));
const answers: AsyncIterator<string> = createInterface(python.stdout)[Symbol.asyncIterator]();

async function answer(): Promise<string> {
  const line = await answers.next();
  if (line.done) throw new Error('Python stopped. Install python3-scipy, or set PYTHON to an interpreter with SciPy');
  return line.value;
}

/** SciPy's milliseconds for each of the first `count` uniforms. */
async function timeScipy({ scipy, parameters }: Case, count: number): Promise<number> {
  python.stdin.write(`${JSON.stringify([scipy, parameters, file, count])}\n`);
  return Number(await answer()) / count;
}

/** Milliseconds for one quantile. */
interface Result {
  law: string;
  scipyFunction: string;
  scipy: Timing;
  single: Timing;
  bulk: Timing | undefined;
}

async function measure(one: Case): Promise<Result> {
  const out = new Float64Array(COUNT);
  const runs = [
    () => {
      for (let i = 0; i < COUNT; i++) out[i] = one.quantile(uniforms[i]);
    },
    () => {
      out.set(uniforms);
      one.inBulk?.(out);
    },
  ];
  const calls = runs.map((run) => calibrate(run, 20));
  // SciPy's slowest functions get fewer uniforms, so that a sample stays short.
  const count = Math.max(500, Math.min(COUNT, Math.round(50 / (await timeScipy(one, 500)))));
  const ours = (i: number) => (): number => timeCalls(runs[i], calls[i]) / COUNT;
  const samplers = { single: ours(0), bulk: ours(1), scipy: () => timeScipy(one, count) };
  const { single, bulk, scipy } = await takeTurns(samplers, SAMPLES, 0);
  const theirs = new Float64Array(new Uint8Array(readFileSync(`${file}.out`)).buffer);
  const gaps = theirs.map((x, i) => Math.abs(one.quantile(uniforms[i]) - x) / Math.max(Math.abs(x), 1e-100));
  if (!(gaps.sort()[count >> 1] < 1e-6)) throw new Error(`SciPy's ${one.scipy} computes something else`);

  const law = `${one.law} ${one.parameters.join(', ')}`.trim();
  return { law, scipyFunction: one.scipy, scipy, single, bulk: one.inBulk && bulk };
}

function cellsOf({ law, scipyFunction, scipy, single, bulk }: Result): string[] {
  const beside = (ours?: Timing): string[] =>
    ours ? [formatTiming(ours), formatRatio(scipy.median / ours.median)] : ['', ''];
  return [law, `${formatTiming(scipy)} (${scipyFunction})`, ...beside(single), ...beside(bulk)];
}

const version = await answer();
console.log(`${describeMachine()}, SciPy ${version}\n`);
const rows: Result[] = [];
for (const one of cases) rows.push(await measure(one));
python.stdin.end();
console.log(formatTable(['law', 'SciPy, vectorized', 'one call', 'ratio', 'in a process', 'ratio'], rows.map(cellsOf)));
saveRun('quantiles', { peers: { SciPy: version }, rows });
