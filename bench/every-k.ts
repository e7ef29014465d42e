// withinHops and exactWalks for k = 1, 2, 4 … 2⁶⁰, to find where the time is out of line with the size of the answer.
// One thread, and one call for each k. Each call runs in the background, so that it can be stopped.
//
// The arguments are the graphs to take, or else all; `--withinHops` or `--exactWalks` takes only that question. Each sweep
// is saved as it ends, beside the earlier ones from the same machine, so a whole run can be made in pieces.
import { existsSync, readFileSync } from 'node:fs';
import { configure, type Graph } from 'bitwalk';
import { describeMachine, formatTime } from './harness.js';
import { ALL_DAGS, ALL_GRAPHS, type EdgeArrays, freshGraph, GENERATED, loadGraphs, oneWayGrid } from './inputs.js';
import { twoWayGrid } from './long-walk-graphs.js';
import { chosenParts, saveRun } from './results.js';

const LIMIT_MS = Number(process.env.BITWALK_BENCH_LIMIT_MS ?? 60_000);
const GENERATED_NODES = 50_000;
const GRID_SIDE = 200;
/** No graph here changes its method past 2²⁰, so a few exponents stand for the rest. */
const EXPONENTS = [...Array.from({ length: 21 }, (_, i) => i), 30, 40, 60];
const KINDS = ['withinHops', 'exactWalks'] as const;

type Kind = (typeof KINDS)[number];

interface Cost {
  exponent: number;
  /** Both are null where the call was stopped or refused. */
  ms: number | null;
  bytes: number | null;
}

interface Sweep {
  name: string;
  nodes: number;
  edges: number;
  kind: Kind;
  costs: Cost[];
}

async function costOf(graph: Graph, kind: Kind, exponent: number): Promise<Cost> {
  const start = performance.now();
  try {
    const signal = AbortSignal.timeout(LIMIT_MS);
    const { byteLength } = await graph[`${kind}Async`](2n ** BigInt(exponent), { signal });
    return { exponent, ms: performance.now() - start, bytes: byteLength };
  } catch (error) {
    if (!['ABORT_ERR', 'BITWALK_MEMORY_LIMIT'].includes((error as { code: string }).code)) throw error;
    return { exponent, ms: null, bytes: null };
  }
}

function describe({ exponent, ms, bytes }: Cost): string {
  const result = ms === null || bytes === null ? 'stopped' : `${formatTime(ms)}, ${(bytes / 1e6).toFixed(1)} MB`;
  return `k = 2^${exponent}: ${result}`;
}

/** Prints each call that takes a second or more as it ends, and lastly the slowest. */
async function sweep(name: string, graph: Graph, kind: Kind): Promise<Sweep> {
  const msOf = ({ ms }: Cost): number => ms ?? Infinity;
  const costs: Cost[] = [];
  console.log(`${name}, ${kind}`);
  for (const exponent of EXPONENTS) {
    const cost = await costOf(graph, kind, exponent);
    if (msOf(cost) >= 1000) console.log(`  ${describe(cost)}`);
    costs.push(cost);
  }
  console.log(`  slowest is ${describe(costs.reduce((worst, cost) => (msOf(cost) > msOf(worst) ? cost : worst)))}`);
  return { name, nodes: graph.nodeCount, edges: graph.edgeCount, kind, costs };
}

function earlierSweeps(): Sweep[] {
  const folder = process.argv.includes('--publish') ? 'results' : '../temp/bench';
  const file = new URL(`${folder}/every-k.json`, import.meta.url);
  if (!existsSync(file)) return [];
  const run = JSON.parse(readFileSync(file, 'utf8')) as { machine: string; limitMs: number; sweeps: Sweep[] };
  return run.machine === describeMachine() && run.limitMs === LIMIT_MS ? run.sweeps : [];
}

const inputs: Record<string, () => Promise<EdgeArrays | undefined> | EdgeArrays> = {};
for (const name of [...ALL_GRAPHS, ...ALL_DAGS]) inputs[name] = async () => (await loadGraphs([name])).at(0)?.[1];
for (const [name, generate] of Object.entries(GENERATED)) inputs[name] = () => generate(GENERATED_NODES);
inputs['one-way-grid'] = () => oneWayGrid(GRID_SIDE);
inputs['two-way-grid'] = () => twoWayGrid(GRID_SIDE);

configure({ threads: 1 });
const namedKinds = KINDS.filter((kind) => process.argv.includes(`--${kind}`));
const placeOf = ({ name, kind }: Sweep): number => 2 * Object.keys(inputs).indexOf(name) + KINDS.indexOf(kind);
let sweeps = earlierSweeps();
for (const [name, load] of chosenParts(inputs)) {
  const edges = await load();
  if (!edges) continue;
  const graph = freshGraph(edges);
  // The first call would also pay for starting the thread.
  await graph.exactWalksAsync(1);
  for (const kind of namedKinds.length > 0 ? namedKinds : KINDS) {
    const latest = await sweep(name, graph, kind);
    sweeps = [...sweeps.filter((earlier) => placeOf(earlier) !== placeOf(latest)), latest];
    saveRun('every-k', { limitMs: LIMIT_MS, sweeps: sweeps.sort((a, b) => placeOf(a) - placeOf(b)) });
  }
}
