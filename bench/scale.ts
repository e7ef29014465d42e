// Time and peak memory at large sizes, on one thread and on two. Each sample is a first call in a new process.
//   npm run bench -- scale [powers] [closures] [packages] [hops] [stripes] [--short] [--publish]
import { execFileSync } from 'node:child_process';
import { backend, BooleanMatrix, configure, type Graph } from 'bitwalk';
import {
  describeMachine,
  formatBytes,
  formatCount,
  formatTable,
  formatTiming,
  takeTurns,
  type Timing,
} from './harness.js';
import { freshGraph, GENERATED } from './inputs.js';
import { requireSame } from './report.js';
import { chosenParts, saveRun } from './results.js';

interface Size {
  pairs: number;
  bytes: number;
  peakBytes: number;
}

export interface ScaleRow extends Size {
  work: string;
  /** By the number of threads. */
  timings: Record<string, Timing>;
}

interface Result {
  count(): number;
  byteLength: number;
}

interface Case {
  work: string;
  /** Makes the input, untimed, and gives the call to time. */
  prepare: () => () => Result;
  /** About as much memory as it takes at its peak. */
  gigabytes: number;
  /** It is timed once, on two threads. */
  isLong?: boolean;
}

const CHILD_FLAG = '--child';
const SAMPLES = process.argv.includes('--short') ? 1 : 5;
/** The system does not hand out exactly the pages that were just freed, so more are touched than a case needs. */
const TOUCHED_SHARE = 2;

function power(n: number, p: number): Case {
  return {
    work: `Boolean power ${p}, n = ${formatCount(n)}, 4 ones a row`,
    gigabytes: (3 * n * n) / 8e9,
    prepare() {
      const matrix = BooleanMatrix.random(n, n, { density: 4 / n, seed: 1 });
      return () => matrix.power(p);
    },
  };
}

function onGraph(
  call: string,
  kind: keyof typeof GENERATED,
  n: number,
  gigabytes: number,
  run: (graph: Graph) => Result,
): Case {
  return {
    work: `${call}, \`${kind}\` of ${formatCount(n)}`,
    gigabytes,
    prepare() {
      const graph = freshGraph(GENERATED[kind](n));
      return () => run(graph);
    },
  };
}

const closure = (kind: keyof typeof GENERATED, n: number, gigabytes: number): Case =>
  onGraph('closure', kind, n, gigabytes, (graph) => graph.closure());

const hops = (k: number, gigabytes: number): Case =>
  onGraph(`withinHops(${k})`, 'packages', 1e6, gigabytes, (graph) => graph.withinHops(k));

function countInStripes(graph: Graph): Result {
  configure({ maxBytes: 1e9 });
  let [pairs, byteLength] = [0, 0];
  for (const stripe of graph.closureStripes()) {
    pairs += stripe.count();
    byteLength += stripe.byteLength;
  }
  return { count: () => pairs, byteLength };
}

const PARTS: Record<string, Case[]> = {
  powers: [16_384, 65_536].flatMap((n) => [power(n, 3), power(n, 16)]),
  closures: [closure('history', 1e6, 0.2), closure('random', 1e6, 0.2), closure('citations', 1e5, 1)],
  packages: [closure('packages', 1e6, 2.2)],
  hops: [hops(3, 1), hops(6, 3)],
  // Whole, it would not fit in the memory of most machines.
  stripes: [{ ...onGraph('closure in stripes within 1 GB', 'citations', 1e6, 2, countInStripes), isLong: true }],
};

/**
 * A virtual machine can take seconds to back memory that it has not used lately, which would swamp the difference
 * between two samples. Another process does the touching, so that this one's peak is its own.
 */
function touchMemory(gigabytes: number): void {
  const program = `new Float64Array(${Math.round((gigabytes * 1e9) / 8)}).fill(1);`;
  // In huge pages, as the native core's results are.
  execFileSync(process.execPath, ['--eval', program], { env: { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' } });
}

function timeHere({ prepare, gigabytes }: Case, threads: number): Size & { ms: number } {
  configure({ threads });
  const run = prepare();
  touchMemory(TOUCHED_SHARE * gigabytes);
  const start = performance.now();
  const result = run();
  const ms = performance.now() - start;
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  return { ms, pairs: result.count(), bytes: result.byteLength, peakBytes };
}

async function timeInChildren({ work, isLong }: Case): Promise<ScaleRow> {
  const sizes: Size[] = [];
  const sampleOn = (threads: string) => (): number => {
    const args = [...process.execArgv, process.argv[1], CHILD_FLAG, work, threads];
    const { ms, ...size } = JSON.parse(String(execFileSync(process.execPath, args))) as ReturnType<typeof timeHere>;
    sizes.push(size);
    return ms;
  };
  const samplers = (isLong ? ['2'] : ['1', '2']).map((threads) => [threads, sampleOn(threads)] as const);
  const timings = await takeTurns(Object.fromEntries(samplers), isLong ? 1 : SAMPLES, 0);
  requireSame(work, ...sizes.map(({ pairs }) => pairs));
  const most = (field: keyof Size): number => Math.max(...sizes.map((size) => size[field]));
  return { work, timings, pairs: most('pairs'), bytes: most('bytes'), peakBytes: most('peakBytes') };
}

const [flag, work, threads] = process.argv.slice(2);
if (flag === CHILD_FLAG) {
  const [one] = Object.values(PARTS).flatMap((cases) => cases.filter((each) => each.work === work));
  console.log(JSON.stringify(timeHere(one, Number(threads))));
} else {
  console.log(`${describeMachine()}, ${backend().isa} kernels. First calls.`);
  for (const [part, cases] of chosenParts(PARTS)) {
    const rows: ScaleRow[] = [];
    for (const one of cases) rows.push(await timeInChildren(one));
    const lines = rows.map((row) => [
      row.work,
      ...['1', '2'].map((count) => (count in row.timings ? formatTiming(row.timings[count]) : '')),
      formatCount(row.pairs),
      ...[row.bytes, row.peakBytes].map(formatBytes),
    ]);
    console.log(
      `\n${formatTable(['work', 'one thread', 'two threads', 'pairs', 'result', 'peak of the process'], lines)}`,
    );
    saveRun(`scale-${part}`, { isa: backend().isa, unit: 'ms', rows });
  }
}
