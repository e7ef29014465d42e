// What the queue costs: the same work in this process, on one worker and on two, all with one thread each.
// It starts its own redis-server. With --sizing, it times one graph at several sizes instead.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { configure, estimate, Graph, type Model, MRG32k3a, readGraph, type Relation } from 'bitwalk';
import { connect, type WorkerPool } from 'bitwalk/distributed';
import { describeMachine, formatRatio, formatTable, formatTime, formatTiming } from './harness.js';
import { DEBIAN_FILE, edgeArraysOf, type EdgeArrays, freshGraph, seededIndices } from './inputs.js';
import { type Sampler, takeTurns } from './turns.js';

const SAMPLES = 5;
const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const MODELS = new URL('distributed-models.js', import.meta.url);
const children: ChildProcess[] = [];

/** Gives a number that must be the same wherever the work is done. */
type Work = (pool: WorkerPool | undefined) => Promise<number>;

function start(program: string, args: string[], ready: string): Promise<void> {
  const child = spawn(program, args, { env: { ...process.env, BITWALK_THREADS: '1' } });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', () => reject(new Error(`${program} ended early`)));
    for (const output of [child.stdout, child.stderr])
      output.on('data', (text) => `${text}`.includes(ready) && resolve());
  });
}

async function startRedis(): Promise<string> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  await start('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], 'Ready to accept');
  return `redis://127.0.0.1:${port}`;
}

async function poolOf(workers: number, server: string): Promise<WorkerPool> {
  const url = `${server}/${workers}`;
  const args = [COMMAND, 'worker', '--redis', url, '--models', fileURLToPath(MODELS)];
  await Promise.all(Array.from({ length: workers }, () => start(process.execPath, args, 'Ready for jobs')));
  return connect(url);
}

/** Each node points at three earlier ones, taken at random. Its closure compresses badly. */
function randomAcyclic(n: number): EdgeArrays {
  const sources = Uint32Array.from({ length: 3 * (n - 1) }, (_, edge) => 1 + Math.floor(edge / 3));
  return { n, sources, targets: seededIndices(sources.length, (edge) => sources[edge], 1) };
}

function onFreshGraph(edges: EdgeArrays, hops?: number): () => Work {
  return () => {
    const graph = freshGraph(edges);
    const ask = (pool: WorkerPool | undefined): Relation | Promise<Relation> => {
      if (hops === undefined) return pool ? pool.closure(graph) : graph.closure();
      return pool ? pool.withinHops(graph, hops) : graph.withinHops(hops);
    };
    return async (pool) => (await ask(pool)).count();
  };
}

async function compare(pools: WorkerPool[], name: string, prepare: () => Work): Promise<string[]> {
  const answers = new Set<number>();
  const sampler = (pool?: WorkerPool): Sampler => {
    return async () => {
      const work = prepare();
      const started = performance.now();
      answers.add(await work(pool));
      return performance.now() - started;
    };
  };
  const { local, one, two } = await takeTurns(
    { local: sampler(), one: sampler(pools[0]), two: sampler(pools[1]) },
    SAMPLES,
  );
  assert.equal(answers.size, 1);
  const remote = [one, two].map((time) => `${formatTiming(time)} (${formatRatio(time.median / local.median)})`);
  return [name, formatTiming(local), ...remote];
}

async function printOverhead(): Promise<void> {
  const server = await startRedis();
  const pools = await Promise.all([1, 2].map((workers) => poolOf(workers, server)));
  const { asianCall } = (await import(MODELS.href)) as { asianCall: Model };
  const options = { stream: new MRG32k3a(), samples: 500_000 };
  const pricing: Work = async (pool) =>
    (await (pool?.estimate('asianCall', options) ?? estimate(asianCall, options))).mean;
  const debian = edgeArraysOf(await readGraph(DEBIAN_FILE));
  const cases: [string, () => Work][] = [
    ['closure of one edge', onFreshGraph(edgeArraysOf(Graph.fromEdges([[0, 1]])))],
    ['closure of the Debian graph', onFreshGraph(debian)],
    ['closure, random acyclic, 50,000 nodes', onFreshGraph(randomAcyclic(50_000))],
    ['within 30 hops, random acyclic, 30,000 nodes', onFreshGraph(randomAcyclic(30_000), 30)],
    ['estimate, 500,000 paths of 64 steps', () => pricing],
  ];
  const rows = [];
  for (const [name, prepare] of cases) rows.push(await compare(pools, name, prepare));
  console.log(formatTable(['work', 'local', 'one worker', 'two workers'], rows));
  await Promise.all(pools.map((pool) => pool.close()));
}

async function printSizing(): Promise<void> {
  const pool = await poolOf(1, await startRedis());
  const rows = [];
  for (const n of [100_000, 200_000, 400_000]) {
    const graph = freshGraph(randomAcyclic(n));
    const started = performance.now();
    let [stripes, bytes] = [0, 0];
    for await (const stripe of pool.closureStripes(graph)) {
      stripes++;
      // Without the order of the nodes, which all stripes share.
      bytes += stripe.byteLength - 12 * n;
    }
    rows.push([
      n.toLocaleString('en'),
      `${stripes}`,
      `${Math.round(bytes / 1e6)} MB`,
      formatTime(performance.now() - started),
    ]);
  }
  console.log(formatTable(['nodes', 'stripes', 'their size', 'time on one worker'], rows));
  await pool.close();
}

configure({ threads: 1 });
console.log(`${describeMachine()}\n`);
try {
  await (process.argv.includes('--sizing') ? printSizing() : printOverhead());
} finally {
  for (const child of children) child.kill();
}
