// How fast `readGraph` reads edge lists, beside the usual way in Node: readline, split and a Map.
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import { once } from 'node:events';
import { readGraph } from 'bitwalk';
import { describeMachine, formatRatio, formatTable, formatTime, formatTiming, summarize } from './harness.js';

const EDGES = 4_000_000;
const SAMPLES = 5;
const LINES_A_WRITE = 50_000;

let seed = 1;
function randomBelow(bound: number): number {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * bound);
}

/** Each gives the line for an edge. Most published files are sorted by source. */
const FILES: Record<string, (edge: number) => string> = {
  'numbers, 100,000 nodes, no order': () => `${randomBelow(1e5)} ${randomBelow(1e5)}\n`,
  'numbers, 400,000 nodes, by source': (edge) => `${Math.floor(edge / 10)}\t${randomBelow(4e5)}\n`,
  'numbers, 1,000,000 nodes, no order': () => `${randomBelow(1e6)} ${randomBelow(1e6)}\n`,
  'names, 100,000 nodes, no order': () => `pkg-${randomBelow(1e5).toString(36)} pkg-${randomBelow(1e5).toString(36)}\n`,
};

function writeEdges(path: string, line: (edge: number) => string): void {
  const file = openSync(path, 'w');
  for (let first = 0; first < EDGES; first += LINES_A_WRITE) {
    writeSync(file, Array.from({ length: LINES_A_WRITE }, (_, i) => line(first + i)).join(''));
  }
  closeSync(file);
}

/** It only numbers the nodes, and neither sorts the edges nor drops repeats. Returns the number of nodes. */
async function readByLines(path: string): Promise<number> {
  const indices = new Map<string, number>();
  const ends: number[] = [];
  const lines = createInterface({ input: createReadStream(path) }).on('line', (line) => {
    for (const label of line.split(/\s/)) ends.push(indices.get(label) ?? indices.set(label, indices.size).size - 1);
  });
  await once(lines, 'close');
  return indices.size;
}

async function timed<Result>(work: () => Promise<Result>): Promise<[ms: number, result: Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

const folder = mkdtempSync(join(tmpdir(), 'bitwalk-bench-'));
try {
  const rows: string[][] = [];
  const checks: (() => Promise<void>)[] = [];
  for (const [name, line] of Object.entries(FILES)) {
    const path = join(folder, `${rows.length}.txt`);
    writeEdges(path, line);
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    const runs: [number, number][] = [];
    stalls.enable();
    for (let sample = 0; sample < SAMPLES; sample++)
      runs.push(await timed(async () => (await readGraph(path)).nodeCount));
    stalls.disable();
    const timing = summarize(runs.map(([ms]) => ms));
    const row = [name, formatTiming(timing), (EDGES / timing.median / 1000).toFixed(1), formatTime(stalls.max / 1e6)];
    rows.push(row);
    // The Map's garbage would stall later samples, so it comes last.
    checks.push(async () => {
      const [ms, nodeCount] = await timed(() => readByLines(path));
      if (nodeCount !== runs[0][1]) throw new Error(`The two readers disagree on ${name}`);
      row.push(formatRatio(ms / timing.median));
    });
  }
  for (const check of checks) await check();
  console.log(`Reading 4 million edges (${describeMachine()})\n`);
  console.log(formatTable(['file', 'readGraph', 'million edges/s', 'longest stall', 'against readline'], rows));
} finally {
  rmSync(folder, { recursive: true });
}
