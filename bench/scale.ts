// Time and peak memory at large sizes, each case in a new process: npm run bench:scale -- [FILTER]
import { execFileSync } from 'node:child_process';
import { backend, BooleanMatrix, configure, type Graph } from 'bitwalk';
import { describeMachine, formatTable, formatTiming, summarize } from './harness.js';
import { freshGraph, GENERATED } from './inputs.js';

interface Outcome {
  ms: number;
  ones: number;
  bytes: number;
  peakBytes: number;
}

interface Result {
  count(): number;
  byteLength: number;
}

const RUNS = 3;
const cases = new Map<string, () => () => Result>();
for (const n of [16_384, 32_768, 65_536]) {
  for (const p of [3, 16]) {
    cases.set(`Boolean power ${p}, n = ${n}, 4 ones a row`, () => {
      const matrix = BooleanMatrix.random(n, n, { density: 4 / n, seed: 1 });
      return () => matrix.power(p);
    });
  }
}
for (const [kind, make] of Object.entries(GENERATED)) {
  for (const n of [100_000, 1_000_000]) {
    // The largest would not fit in the memory of most machines.
    const inStripes = kind === 'citations' && n > 100_000;
    cases.set(`closure, ${kind}, n = ${n}${inStripes ? ', in stripes within 1 GB' : ''}`, () => {
      const graph = freshGraph(make(n));
      return () => (inStripes ? countInStripes(graph) : graph.closure());
    });
  }
}

function countInStripes(graph: Graph): Result {
  configure({ maxBytes: 1e9 });
  let [pairs, byteLength] = [0, 0];
  for (const stripe of graph.closureStripes()) {
    pairs += stripe.count();
    byteLength += stripe.byteLength;
  }
  return { count: () => pairs, byteLength };
}

const [filter = '', inChild] = process.argv.slice(2);
const prepare = cases.get(filter);
if (inChild && prepare) {
  const run = prepare();
  const start = performance.now();
  const result = run();
  const ms = performance.now() - start;
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  console.log(JSON.stringify({ ms, ones: result.count(), bytes: result.byteLength, peakBytes } satisfies Outcome));
} else {
  const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;
  const rows = [...cases.keys()]
    .filter((name) => name.includes(filter))
    .map((name) => {
      const args = [...process.execArgv, process.argv[1], name, 'child'];
      const runs = Array.from(
        { length: RUNS },
        () => JSON.parse(String(execFileSync(process.execPath, args))) as Outcome,
      );
      const peak = Math.max(...runs.map(({ peakBytes }) => peakBytes));
      const timing = formatTiming(summarize(runs.map(({ ms }) => ms)));
      return [name, timing, runs[0].ones.toLocaleString('en-US'), megabytes(runs[0].bytes), megabytes(peak)];
    });
  console.log(`${describeMachine()}, ${backend().isa} kernels, ${backend().threads} threads. First calls.\n`);
  console.log(formatTable(['work', 'time', 'pairs', 'result', 'peak of the process'], rows));
}
