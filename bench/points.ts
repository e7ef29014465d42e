// Times point sets and the random stream, beside SciPy's Sobol'.
// Usage: npm run bench -- points    (PYTHON names an interpreter that has SciPy; BITWALK_ISA picks the kernels)
// BITWALK_COMPARE names the folder of another build, which `nextPoint` is then timed beside.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import {
  backend,
  CachedPointSet,
  configure,
  LMScrambleShift,
  MRG32k3a,
  NestedUniformScrambling,
  type Settings,
  SobolSequence,
} from 'bitwalk';
import { type BuildCase, compareBuilds, scaled, serveIfLane } from './builds.js';
import {
  describeMachine,
  formatRatio,
  formatTable,
  formatTiming,
  oneByOne,
  race,
  takeTurns,
  timeCalls,
} from './harness.js';
import { saveRun } from './results.js';

const LOG2_POINTS = 20;
const POINTS = 2 ** LOG2_POINTS;
const DIMENSION = 32;
const BLOCK_POINTS = 512;
const SCIPY_BLOCK_POINTS = 2048;
const SAMPLES = 7;

/** Nanoseconds for SSJ 3.3.2 on the JVM, on the same kind of machine. They are quoted, not measured here. */
const SSJ = { nextPoint: 0.87, nested: 74, nextDouble: 27 };

/**
 * Prints its version. Then, for each block size that it is sent, it draws all the points and prints the milliseconds.
 * SciPy takes no `out`, so one block pays for touching new memory, while small ones reuse theirs.
 */
const SCIPY = `
import sys, time, scipy
from scipy.stats import qmc
print(scipy.__version__, flush=True)
sobol = qmc.Sobol(${DIMENSION}, scramble=True, seed=1)
for line in sys.stdin:
    sobol.reset()
    start = time.perf_counter()
    for _ in range(${POINTS} // int(line)):
        points = sobol.random(int(line))
    print((time.perf_counter() - start) * 1e3, flush=True)
    del points
`;

function pointByPoint(dimension: number): BuildCase {
  return (library) => {
    const net = new library.SobolSequence(2 ** 17, dimension);
    net.randomize(new library.LMScrambleShift(new library.MRG32k3a()));
    const point = new Float64Array(dimension);
    return { count: 2 ** 17 * dimension, run: () => readByPoint(net, point) };
  };
}

const POINT_CASES = {
  'a coordinate of `nextPoint`, in 32 dimensions': pointByPoint(32),
  'the same in 12 dimensions': pointByPoint(12),
};
await serveIfLane(POINT_CASES);

const stream = new MRG32k3a();
const sobol = new SobolSequence(POINTS, DIMENSION);
sobol.randomize(new LMScrambleShift(stream));

async function besideSciPy(): Promise<object> {
  const python = spawn(process.env.PYTHON ?? '/usr/bin/python3', ['-c', SCIPY], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  const answer = async (): Promise<string> => {
    const next = await answers.next();
    if (next.done) throw new Error('SciPy did not answer. Install python3-scipy, or set PYTHON.');
    return next.value;
  };
  const version = await answer();
  const out = new Float64Array(POINTS * DIMENSION);
  const { isa, threads } = backend();
  const theirs = (block: number) => async (): Promise<number> => {
    python.stdin.write(`${block}\n`);
    return Number(await answer());
  };
  const ours = (settings: Settings, run: () => unknown) => (): number => {
    configure(settings);
    return timeCalls(run, 1);
  };
  const samplers = {
    [`SciPy ${version}, one new array`]: theirs(POINTS),
    [`SciPy ${version}, blocks of ${SCIPY_BLOCK_POINTS} points`]: theirs(SCIPY_BLOCK_POINTS),
    '`toArray({ out })`, one thread': ours({ isa, threads: 1 }, () => sobol.toArray({ out })),
    [`\`toArray({ out })\`, threads: ${threads}`]: ours({ isa, threads }, () => sobol.toArray({ out })),
    '`toArray({ out })`, fallback': ours({ isa: 'typescript' }, () => sobol.toArray({ out })),
    '`toArray()`, one new array, one thread': ours({ isa, threads: 1 }, () => sobol.toArray()),
  };
  const byName = await takeTurns(samplers, SAMPLES);
  python.stdin.end();
  const scipy = Object.values(byName).slice(0, 2);
  const rows = Object.entries(byName).map(([name, timing]) => [
    name,
    formatTiming(timing),
    ...scipy.map(({ median }) => formatRatio(median / timing.median)),
  ]);
  const title = `2^${LOG2_POINTS} × ${DIMENSION} scrambled Sobol' points`;
  console.log(formatTable([title, 'time', 'against SciPy', 'against its blocks'], rows) + '\n');
  return byName;
}

interface Work {
  name: string;
  /** The numbers that one run makes, and SSJ's nanoseconds for each. */
  numbers: number;
  quoted: number;
  run: () => unknown;
}

function readInBlocks(out: Float64Array): void {
  for (let from = 0; from < POINTS; from += BLOCK_POINTS) sobol.toArray({ from, count: BLOCK_POINTS, out });
}

function readByPoint(net: SobolSequence, point: Float64Array): void {
  for (const iterator = net.iterator(); iterator.hasNextPoint();) iterator.nextPoint(point, point.length);
}

function sumOfDraws(count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += stream.nextDouble();
  return sum;
}

function nestedWork(log2Points: number): Work {
  const cache = new CachedPointSet(new SobolSequence(2 ** log2Points, DIMENSION));
  const nested = new NestedUniformScrambling(stream);
  const name = `nested scramble of 2^${log2Points} × ${DIMENSION}`;
  return { name, numbers: 2 ** log2Points * DIMENSION, quoted: SSJ.nested, run: () => cache.randomize(nested) };
}

async function besideQuotedSsj(): Promise<object> {
  const block = new Float64Array(BLOCK_POINTS * DIMENSION);
  const point = new Float64Array(DIMENSION);
  const reading = { numbers: POINTS * DIMENSION, quoted: SSJ.nextPoint };
  const drawing = { numbers: block.length, quoted: SSJ.nextDouble };
  const works: Work[] = [
    { name: `\`toArray\` in blocks of ${BLOCK_POINTS} × ${DIMENSION}`, ...reading, run: () => readInBlocks(block) },
    { name: '`nextPoint`', ...reading, run: () => readByPoint(sobol, point) },
    nestedWork(14),
    nestedWork(LOG2_POINTS),
    { name: '`MRG32k3a.nextDouble`', ...drawing, run: () => sumOfDraws(block.length) },
    { name: '`MRG32k3a.nextArrayOfDouble`', ...drawing, run: () => stream.nextArrayOfDouble(block, 0, block.length) },
  ];
  const results = await oneByOne(works, async ({ name, numbers, quoted, run }) => {
    const on = (settings: Settings) => () => (configure(settings), run());
    const timings = await race(
      { native: on({ isa: fastest, threads: 1 }), fallback: on({ isa: 'typescript' }) },
      { samples: SAMPLES },
    );
    return {
      name,
      quoted,
      native: scaled(timings.native, 1 / numbers),
      fallback: scaled(timings.fallback, 1 / numbers),
    };
  });
  const rows = results.map(({ name, quoted, native, fallback }) => {
    const ratio = formatRatio(quoted / (native.median * 1e6));
    return [name, formatTiming(native), formatTiming(fallback), `${quoted} ns`, ratio];
  });
  console.log(formatTable(['for each number, one thread', fastest, 'fallback', 'SSJ (quoted)', 'against SSJ'], rows));
  return results;
}

const fastest = backend().isa;
console.log(`${describeMachine()}, ${fastest} kernels\n`);
saveRun('points', {
  kernels: fastest,
  builds: await compareBuilds(POINT_CASES),
  besideSciPy: await besideSciPy(),
  besideQuotedSsj: await besideQuotedSsj(),
});
