// What background work costs a live server: npm run bench:server -- [stalls] [service]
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
import { backend, BitMatrix, configure, type JobOptions, readGraph } from 'bitwalk';
import { describeMachine, formatTable, formatTime, timeCalls } from './harness.js';
import { type EdgeArrays, freshGraph, GENERATED } from './inputs.js';

const LOAD_MS = 8000;
const CLIENTS = 4;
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
    () => NaN,
    () => performance.now(),
  );
  await sleep(afterMs);
  const start = performance.now();
  controller.abort();
  return (await stopped) - start;
}

async function stalls(): Promise<void> {
  const { isa: best } = backend();
  const graph = freshGraph(edges);
  const file = writeEdges('large.txt', GENERATED.citations(2_000_000));
  const [large, medium] = [32_768, 8192].map((n) => BitMatrix.random(n, n, { seed: 1 }));
  const rows: string[][] = [];
  for (const isa of new Set([best, 'typescript'] as const)) {
    configure({ isa });
    const matrix = isa === 'typescript' ? medium : large;
    const jobs: Record<string, (options?: JobOptions) => Promise<unknown>> = {
      [`powerAsync(7), n = ${matrix.numRows()}`]: (options) => matrix.powerAsync(7, options),
      'closureAsync, 200,000 nodes': (options) => graph.closureAsync(options),
      'withinHopsAsync(6), the same': (options) => graph.withinHopsAsync(6, options),
      ...(isa === best ? { 'readGraph, 8 million edges': (options) => readGraph(file, options) } : {}),
    };
    for (const [name, job] of Object.entries(jobs)) {
      await timeCollection();
      const [ms, stall] = await watch(job);
      const freeing = await timeCollection();
      rows.push([name, isa, ...[ms, stall, await timeAbort(job, ms / 3), freeing].map(formatTime)]);
    }
  }
  // What the machine does to an event loop by itself, while a thread holds as much memory as the larger jobs do.
  const filling = 'const cells = new Int32Array(6e8); for (let pass = 0; pass < 20; pass++) cells.fill(pass);';
  const control = await watch(() => once(new Worker(filling, { eval: true, execArgv: [] }), 'exit'));
  rows.push([
    'control: a worker that fills 2.4 GB',
    'none',
    ...control.map(formatTime),
    '',
    formatTime(await timeCollection()),
  ]);
  const header = ['job', 'kernels', 'time', 'longest stall', 'signal to rejection', 'collecting afterwards'];
  console.log(`\n${formatTable(header, rows)}`);

  configure({ isa: best });
  const signal = AbortSignal.timeout(3000);
  const jobs = Array.from({ length: 16 }, () => medium.powerAsync(3n ** 999n, { signal }).catch(() => {}));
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
    `\nSixteen jobs at once: slowest small file read ${formatTime(slowest)}, longest stall ${formatTime(stall)}.`,
  );
}

async function service(): Promise<void> {
  const program = fileURLToPath(new URL('../examples/reachability-service.ts', import.meta.url));
  const server = spawn(process.execPath, [...process.execArgv, program, writeEdges('served.txt', edges), '0']);
  const origin = /http:\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '';
  const agent = new Agent({ keepAlive: true });
  const ask = async (path: string, method = 'GET'): Promise<void> => {
    const [response] = (await once(request(origin + path, { agent, method }).end(), 'response')) as [IncomingMessage];
    await once(response.resume(), 'end');
    if (response.statusCode !== 200) throw new Error(`${path} gave ${response.statusCode}`);
  };
  const underLoad = async (name: string, ms: number, rebuild: boolean): Promise<string[]> => {
    const end = performance.now() + ms;
    const times: number[] = [];
    const node = (): number => Math.floor(Math.random() * edges.n);
    const client = async (): Promise<void> => {
      for (let start; (start = performance.now()) < end; await sleep(1)) {
        await ask(`/reaches?from=${node()}&to=${node()}`);
        times.push(performance.now() - start);
      }
    };
    const clients = Promise.all(Array.from({ length: CLIENTS }, client));
    let rebuilds = 0;
    for (; rebuild && performance.now() < end; rebuilds++) await ask('/rebuild', 'POST');
    await clients;
    times.sort((a, b) => a - b);
    const quantiles = [0.5, 0.99, 1].map((share) => formatTime(times[Math.ceil(share * times.length) - 1]));
    return [name, String(times.length), String(rebuilds), ...quantiles];
  };
  try {
    await underLoad('warming up', 1000, false);
    const rows = [await underLoad('idle', LOAD_MS, false), await underLoad('rebuilding', LOAD_MS, true)];
    console.log(`\n${formatTable(['service', 'queries', 'rebuilds', 'p50', 'p99', 'slowest'], rows)}`);
  } finally {
    server.kill();
    agent.destroy();
  }
}

console.log(`${describeMachine()}, ${backend().threads} threads a job.`);
try {
  const chosen = process.argv.slice(2);
  for (const part of [stalls, service]) if (chosen.length === 0 || chosen.includes(part.name)) await part();
} finally {
  rmSync(folder, { recursive: true });
}
