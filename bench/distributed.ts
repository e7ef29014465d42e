// The same work in this process and on workers, all with one thread each. It starts its own redis-server.
//   npm run bench -- distributed [overhead]          what the queue costs on small work
//   npm run bench -- distributed counts [N [TURNS]]  counts the closure of `citations` here and on two workers
//   npm run bench -- distributed large [N]           counts it on two workers alone
//   npm run bench -- distributed files [N]           has two workers save it
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { configure, estimate, Graph, loadRelation, type Model, MRG32k3a, readGraph, type Relation } from 'bitwalk';
import { connect, type PairCounts, type PairFiles, type WorkerPool } from 'bitwalk/distributed';
import { Redis } from 'ioredis';
import {
  describeMachine,
  formatRatio,
  formatTable,
  formatTime,
  formatTiming,
  type Sampler,
  takeTurns,
  type Timing,
} from './harness.js';
import { DEBIAN_FILE, edgeArraysOf, type EdgeArrays, freshGraph, GENERATED, seededIndices } from './inputs.js';
import { saveRun } from './results.js';

const SAMPLES = 3;
/** A longer sample is shown as it comes. */
const LONG_SAMPLE_MS = 5000;
const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const MODELS = new URL('distributed-models.js', import.meta.url);
const FOLDER = mkdtempSync(join(tmpdir(), 'bitwalk-'));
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
  const args = [COMMAND, 'worker', '--redis', url, '--models', fileURLToPath(MODELS), '--folder', FOLDER];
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

/** Times the same work in each place. A place without a pool is this process. */
async function compare(
  places: Record<string, WorkerPool | undefined>,
  prepare: () => Work,
  samples: number,
  warmUps: number,
): Promise<Record<string, Timing>> {
  const answers = new Set<number>();
  const samplerOn = (pool?: WorkerPool): Sampler => {
    return async () => {
      const work = prepare();
      const started = performance.now();
      answers.add(await work(pool));
      const ms = performance.now() - started;
      if (ms > LONG_SAMPLE_MS) console.error(`${pool ? 'On workers' : 'Local'}: ${formatTime(ms)}`);
      return ms;
    };
  };
  const samplers = Object.fromEntries(Object.entries(places).map(([name, pool]) => [name, samplerOn(pool)]));
  const times = await takeTurns(samplers, samples, warmUps);
  assert.equal(answers.size, 1);
  return times;
}

function cellsOf({ local, ...remote }: Record<string, Timing>): string[] {
  const beside = (time: Timing): string => `${formatTiming(time)} (${formatRatio(time.median / local.median)})`;
  return [formatTiming(local), ...Object.values(remote).map(beside)];
}

async function printOverhead(): Promise<void> {
  const server = await startRedis();
  const [one, two] = await Promise.all([1, 2].map((workers) => poolOf(workers, server)));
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
  const times: Record<string, Record<string, Timing>> = {};
  for (const [name, prepare] of cases) times[name] = await compare({ local: undefined, one, two }, prepare, SAMPLES, 1);
  const rows = Object.entries(times).map(([name, time]) => [name, ...cellsOf(time)]);
  console.log(formatTable(['work', 'local', 'one worker', 'two workers'], rows));
  saveRun('distributed-overhead', { times });
  await Promise.all([one.close(), two.close()]);
}

async function printCounts(n: number, turns: number): Promise<void> {
  const two = await poolOf(2, await startRedis());
  const edges = GENERATED.citations(n);
  let pairs = 0;
  const prepare = (): Work => {
    const graph = freshGraph(edges);
    return async (pool) => {
      pairs = pool ? (await pool.closureCounts(graph)).count() : 0;
      if (!pool) for (const stripe of graph.closureStripes()) pairs += stripe.count();
      return pairs;
    };
  };
  // As in the benchmark `scale`. The workers choose their own stripes.
  configure({ maxBytes: 1e9 });
  const times = await compare({ local: undefined, two }, prepare, turns, 0);
  console.log(formatTable(['pairs', 'local', 'two workers'], [[pairs.toLocaleString('en'), ...cellsOf(times)]]));
  saveRun('distributed-counts', { nodes: n, pairs, turns, times });
  await two.close();
}

/** Linux only. */
function peakMegabytes({ pid }: ChildProcess): number {
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 0.001024);
}

/** Checks the counts of a few nodes, and one file, against searches of the graph. */
async function spotCheck(graph: Graph, result: PairCounts | PairFiles): Promise<void> {
  const last = graph.nodeCount - 1;
  for (const node of [last, last >> 1, last >> 2])
    assert.equal(result.countTargets(node), graph.descendants(node).length);
  if (!('files' in result)) return;
  const stripe = await loadRelation(result.fileFor(last >> 4).path);
  assert.deepEqual(stripe.sources(last >> 4), graph.ancestors(last >> 4));
}

async function printLarge(n: number, isSaved: boolean): Promise<void> {
  const server = await startRedis();
  const pool = await poolOf(2, server);
  const graph = freshGraph(GENERATED.citations(n));
  const started = performance.now();
  const result = await (isSaved ? pool.closureFiles(graph) : pool.closureCounts(graph));
  const ms = performance.now() - started;
  const redis = new Redis(server);
  const info = await redis.info();
  const megabytesOf = (field: string): number =>
    Math.round(Number(new RegExp(`${field}:(\\d+)`).exec(info)?.[1]) / 1e6);
  const { files = [] } = result as Partial<PairFiles>;
  const figures = {
    nodes: n,
    edges: graph.edgeCount,
    pairs: result.count(),
    ms,
    files: files.length,
    filesMB: Math.round(files.reduce((bytes, file) => bytes + file.byteLength, 0) / 1e6),
    sentToRedisMB: megabytesOf('total_net_input_bytes'),
    redisPeakMB: megabytesOf('used_memory_peak'),
    workerPeakMB: Math.max(...children.slice(1).map(peakMegabytes)),
    callerPeakMB: Math.round(process.resourceUsage().maxRSS * 0.001024),
  };
  console.log(`${formatTime(ms)}`, figures);
  await spotCheck(graph, result);
  saveRun(isSaved ? 'distributed-files' : 'distributed-large', figures);
  redis.disconnect();
  await pool.close();
}

const [mode = 'overhead', nodes = mode === 'files' ? '2e6' : '1e6', turns = '1'] = process.argv
  .slice(2)
  .filter((word) => !word.startsWith('--'));
configure({ threads: 1 });
console.log(`${describeMachine()}\n`);
try {
  if (mode === 'overhead') await printOverhead();
  else if (mode === 'counts') await printCounts(Number(nodes), Number(turns));
  else if (mode === 'large' || mode === 'files') await printLarge(Number(nodes), mode === 'files');
  else throw new Error(`Unknown mode ${mode}; use overhead, counts, large or files`);
} finally {
  for (const child of children) child.kill();
  rmSync(FOLDER, { recursive: true, force: true });
}
