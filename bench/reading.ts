// How fast `readGraph` reads edge lists, beside the usual way in Node: readline, split and a Map.
// Then how fast a large relation is saved and loaded. Each also reports the longest stall of the event loop.
import { once } from 'node:events';
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import { Graph, loadRelation, readGraph, saveRelation } from 'bitwalk';
import {
  describeMachine,
  formatRatio,
  formatTable,
  formatTime,
  formatTiming,
  summarize,
  type Timing,
} from './harness.js';

const EDGES = 4_000_000;
const SAMPLES = 5;
const LINES_A_WRITE = 50_000;

let seed = 1;
function randomBelow(bound: number): number {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * bound);
}

const sparseId = (): number => 1e8 + ((Math.imul(randomBelow(1e6), 0x9e3779b1) >>> 0) % 9e8);

/** Each gives the line for an edge. Most published files are sorted by source. */
const FILES: Record<string, (edge: number) => string> = {
  'numbers, 100,000 nodes, no order': () => `${randomBelow(1e5)} ${randomBelow(1e5)}\n`,
  'numbers, 400,000 nodes, by source': (edge) => `${Math.floor(edge / 10)}\t${randomBelow(4e5)}\n`,
  'numbers, 1,000,000 nodes, no order': () => `${randomBelow(1e6)} ${randomBelow(1e6)}\n`,
  'numbers of 9 digits, 1,000,000 nodes, no order': () => `${sparseId()} ${sparseId()}\n`,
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

async function measure(work: () => Promise<unknown>, samples = SAMPLES): Promise<{ timing: Timing; stall: string }> {
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  const times: number[] = [];
  stalls.enable();
  while (times.length < samples) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  stalls.disable();
  return { timing: summarize(times), stall: formatTime(stalls.max / 1e6) };
}

async function reading(folder: string): Promise<string> {
  const results = [];
  for (const [name, line] of Object.entries(FILES)) {
    const path: string = join(folder, `${results.length}.txt`);
    writeEdges(path, line);
    const { nodeCount } = await readGraph(path);
    results.push({ name, path, nodeCount, ...(await measure(() => readGraph(path))) });
  }
  // The Map's garbage would stall our samples, so it comes after all of them.
  const rows: string[][] = [];
  for (const { name, path, nodeCount, timing, stall } of results) {
    const usual = await measure(async () => {
      if ((await readByLines(path)) !== nodeCount) throw new Error(`The two readers disagree on ${name}`);
    }, 1);
    const rate = (EDGES / timing.median / 1000).toFixed(1);
    rows.push([name, formatTiming(timing), rate, stall, formatRatio(usual.timing.median / timing.median)]);
  }
  return formatTable(['4 million edges', 'readGraph', 'million edges/s', 'longest stall', 'against readline'], rows);
}

async function saving(path: string): Promise<string> {
  const nodes = 50_000;
  const ends = (): Uint32Array => Uint32Array.from({ length: 6 * nodes }, () => randomBelow(nodes));
  const relation = Graph.fromIndices(nodes, ends(), ends()).withinHops(3);
  const rows: string[][] = [];
  for (const [name, work] of Object.entries({
    saveRelation: () => saveRelation(relation, path),
    loadRelation: () => loadRelation(path),
  })) {
    const { timing, stall } = await measure(work);
    rows.push([name, formatTiming(timing), stall]);
  }
  return formatTable([`a relation of ${Math.round(relation.byteLength / 1e6)} MB`, 'time', 'longest stall'], rows);
}

const folder = mkdtempSync(join(tmpdir(), 'bitwalk-bench-'));
try {
  const saved = await saving(join(folder, 'saved.bwk'));
  console.log(`${describeMachine()}\n\n${await reading(folder)}\n\n${saved}`);
} finally {
  rmSync(folder, { recursive: true });
}
