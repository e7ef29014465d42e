// What background work costs a live server: npm run bench -- server [native] [fallback] [crowd] [service] [--publish]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Agent, type IncomingMessage, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { backend, BitMatrix, configure, type Isa, type JobOptions, readGraph } from 'bitwalk';
import { describeMachine, formatTable, formatTime, timeCalls } from './harness.js';
import { type EdgeArrays, freshGraph, GENERATED } from './inputs.js';
import { chosenParts, saveRun } from './results.js';

/** Times are in milliseconds. */
export interface JobRow {
  job: string;
  kernels: string;
  ms: number;
  stall: number;
  /** From the signal to the rejection. */
  abort?: number;
  collection: number;
}

export interface Crowd {
  jobs: number;
  slowestRead: number;
  stall: number;
}

export interface ServiceRow {
  state: string;
  queries: number;
  rebuilds: number;
  /** The median, the 99th percentile and the slowest. */
  latencies: number[];
}

const LOAD_MS = 8000;
const CLIENTS = 4;
const DOCUMENTS = 10_000;
/** A second run of a job can be far quicker than the first, and must still be under way when it is stopped. */
const LATEST_ABORT_MS = 400;
const CROWD = 16;
const { isa: bestIsa } = backend();
/** Long enough for idle threads to end. */
const SETTLE_MS = 2500;
const folder = mkdtempSync(join(tmpdir(), 'bitwalk-server-'));
const edges = GENERATED.citations(200_000);
setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;

function writeEdges(name: string, { sources, targets }: EdgeArrays): string {
  writeFileSync(join(folder, name), Array.from(sources, (source, i) => `${source} ${targets[i]}\n`).join(''));
  return join(folder, name);
}

/** How long the work took, and the longest wait of a 1 ms timer meanwhile. */
async function watch(work: () => Promise<unknown>): Promise<[ms: number, stall: number]> {
  const start = performance.now();
  let [last, stall] = [start, 0];
  const tick = (): void => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return [last - start, stall];
}

/** How long the collector blocks to free what was dropped. A second collection waits for the first one's sweeping. */
async function timeCollection(): Promise<number> {
  await sleep(SETTLE_MS);
  return timeCalls(collect, 2) * 2;
}

/** The time from the signal to the rejection. */
async function timeAbort(job: (options: JobOptions) => Promise<unknown>, afterMs: number): Promise<number> {
  const controller = new AbortController();
  const stopped = job({ signal: controller.signal }).then(
    () => Promise.reject(new Error('The job ended before it could be stopped')),
    () => performance.now(),
  );
  await sleep(afterMs);
  const start = performance.now();
  controller.abort();
  return (await stopped) - start;
}

async function timeJobs(isa: Isa, side: number, file?: string): Promise<JobRow[]> {
  configure({ isa });
  const [graph, matrix] = [freshGraph(edges), BitMatrix.random(side, side, { seed: 1 })];
  const jobs: Record<string, (options?: JobOptions) => Promise<unknown>> = {
    [`powerAsync(7), n = ${side}`]: (options) => matrix.powerAsync(7, options),
    closureAsync: (options) => graph.closureAsync(options),
    'withinHopsAsync(6)': (options) => graph.withinHopsAsync(6, options),
    ...(file ? { 'readGraph, 8 million edges': (options) => readGraph(file, options) } : {}),
  };
  const rows: JobRow[] = [];
  for (const [job, run] of Object.entries(jobs)) {
    await timeCollection();
    const [ms, stall] = await watch(run);
    const collection = await timeCollection();
    rows.push({
      job,
      kernels: isa,
      ms,
      stall,
      abort: await timeAbort(run, Math.min(ms / 3, LATEST_ABORT_MS)),
      collection,
    });
  }
  return rows;
}

/** What the machine does to an event loop by itself, while a thread holds as much memory as the larger jobs do. */
async function timeControl(): Promise<JobRow> {
  const filling = 'const cells = new Int32Array(6e8); for (let pass = 0; pass < 20; pass++) cells.fill(pass);';
  const [ms, stall] = await watch(() => once(new Worker(filling, { eval: true, execArgv: [] }), 'exit'));
  return { job: 'control: a worker that fills 2.4 GB', kernels: 'none', ms, stall, collection: await timeCollection() };
}

function shown(rows: JobRow[]): { rows: JobRow[] } {
  const header = ['job', 'kernels', 'time', 'longest stall', 'signal to rejection', 'collecting afterwards'];
  const lines = rows.map(({ job, kernels, ms, stall, abort, collection }) => [
    job,
    kernels,
    ...[ms, stall, abort, collection].map((time) => (time === undefined ? '' : formatTime(time))),
  ]);
  console.log(`\n${formatTable(header, lines)}`);
  return { rows };
}

async function native(): Promise<object> {
  const rows = await timeJobs(bestIsa, 32_768, writeEdges('large.txt', GENERATED.citations(2_000_000)));
  return shown([...rows, await timeControl()]);
}

async function fallback(): Promise<object> {
  return shown(await timeJobs('typescript', 8192));
}

async function crowd(): Promise<Crowd> {
  configure({ isa: bestIsa });
  const matrix = BitMatrix.random(8192, 8192, { seed: 1 });
  const signal = AbortSignal.timeout(3000);
  const jobs = Array.from({ length: CROWD }, () => matrix.powerAsync(3n ** 999n, { signal }).catch(() => {}));
  let slowest = 0;
  const [, stall] = await watch(async () => {
    while (!signal.aborted) {
      const start = performance.now();
      await readFile(new URL(import.meta.url));
      slowest = Math.max(slowest, performance.now() - start);
      await sleep(10);
    }
  });
  await Promise.all(jobs);
  console.log(
    `\n${CROWD} jobs at once: slowest small file read ${formatTime(slowest)}, longest stall ${formatTime(stall)}.`,
  );
  return { jobs: CROWD, slowestRead: slowest, stall };
}

async function service(): Promise<object> {
  const program = fileURLToPath(new URL('../examples/permission-service.ts', import.meta.url));
  // The graph's nodes are groups and its edges lead to their members, so a check searches it from a document's viewer.
  const triples = [
    'source,kind,target',
    ...Array.from(edges.sources, (source, i) => `${source},member,${edges.targets[i]}`),
    ...Array.from({ length: DOCUMENTS }, (_, i) => `doc${i},viewer,${Math.floor((i * edges.n) / DOCUMENTS)}`),
  ];
  const served = join(folder, 'served.csv');
  writeFileSync(served, triples.join('\n'));
  const server = spawn(process.execPath, [...process.execArgv, program, join(folder, 'state'), served, '0']);
  const origin = /http:\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '';
  const agent = new Agent({ keepAlive: true });
  const ask = async (path: string, method = 'GET'): Promise<void> => {
    const [response] = (await once(request(origin + path, { agent, method }).end(), 'response')) as [IncomingMessage];
    await once(response.resume(), 'end');
    if (response.statusCode !== 200) throw new Error(`${path} gave ${response.statusCode}`);
  };
  const underLoad = async (state: string, ms: number, rebuild: boolean): Promise<ServiceRow> => {
    const end = performance.now() + ms;
    const times: number[] = [];
    const below = (count: number): number => Math.floor(Math.random() * count);
    const client = async (): Promise<void> => {
      for (let start; (start = performance.now()) < end; await sleep(1)) {
        await ask(`/check?user=${below(edges.n)}&may=view&object=doc${below(DOCUMENTS)}`);
        times.push(performance.now() - start);
      }
    };
    const clients = Promise.all(Array.from({ length: CLIENTS }, client));
    let rebuilds = 0;
    for (; rebuild && performance.now() < end; rebuilds++) await ask('/rebuild', 'POST');
    await clients;
    times.sort((a, b) => a - b);
    const latencies = [0.5, 0.99, 1].map((share) => times[Math.ceil(share * times.length) - 1]);
    return { state, queries: times.length, rebuilds, latencies };
  };
  try {
    await underLoad('warming up', 1000, false);
    const rows = [await underLoad('idle', LOAD_MS, false), await underLoad('rebuilding', LOAD_MS, true)];
    const lines = rows.map((row) => [row.state, `${row.queries}`, `${row.rebuilds}`, ...row.latencies.map(formatTime)]);
    console.log(`\n${formatTable(['service', 'queries', 'rebuilds', 'p50', 'p99', 'slowest'], lines)}`);
    return { rows };
  } finally {
    server.kill();
    agent.destroy();
  }
}

console.log(`${describeMachine()}, ${backend().threads} threads a job.`);
try {
  for (const [name, run] of chosenParts({ native, fallback, crowd, service }))
    saveRun(`server-${name}`, { unit: 'ms', ...(await run()) });
} finally {
  rmSync(folder, { recursive: true });
}
