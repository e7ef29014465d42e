// How fast `readGraph` reads edge lists, beside the usual way in Node: readline, split and a Map.
// Then small files, the other formats, and how fast a large relation, and a graph, is saved and loaded.
// With --scale, it shows instead how each format's time and memory grow from a million edges to ten million.
// Words after that choose the formats whose names hold them.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import { Graph, loadGraph, loadRelation, readGraph, saveGraph, saveRelation } from 'bitwalk';
import {
  awaiting,
  describeMachine,
  formatBytes,
  formatRatio,
  formatTable,
  formatTime,
  formatTiming,
  takeTurns,
  type Timing,
} from './harness.js';
import { formatFiles, randomBelow, writeParts } from './reading-files.js';
import { saveRun } from './results.js';

const EDGES = 4_000_000;
const SAMPLES = 5;
const FORMAT_EDGES = 1_000_000;
const FORMAT_SAMPLES = 3;
const SMALL_EDGES = 60;
const SMALL_SAMPLES = 2000;
/** What goes into the saved run. */
const figures: object[] = [];
const savedGraphs: object[] = [];

const sparseId = (): number => 1e8 + ((Math.imul(randomBelow(1e6), 0x9e3779b1) >>> 0) % 9e8);

/** Each gives the line for an edge. Most published files are sorted by source. */
const FILES: Record<string, (edge: number) => string> = {
  'numbers, 100,000 nodes, no order': () => `${randomBelow(1e5)} ${randomBelow(1e5)}\n`,
  'numbers, 400,000 nodes, by source': (edge) => `${Math.floor(edge / 10)}\t${randomBelow(4e5)}\n`,
  'numbers, 1,000,000 nodes, no order': () => `${randomBelow(1e6)} ${randomBelow(1e6)}\n`,
  'numbers of 9 digits, 1,000,000 nodes, no order': () => `${sparseId()} ${sparseId()}\n`,
  'names, 100,000 nodes, no order': () => `pkg-${randomBelow(1e5).toString(36)} pkg-${randomBelow(1e5).toString(36)}\n`,
};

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
  stalls.enable();
  const { timing } = await takeTurns({ timing: awaiting(work) }, samples, 0);
  stalls.disable();
  return { timing, stall: formatTime(stalls.max / 1e6) };
}

async function reading(folder: string): Promise<string> {
  const results = [];
  for (const [name, line] of Object.entries(FILES)) {
    const path: string = join(folder, `${results.length}.txt`);
    writeParts(path, [[EDGES, line]]);
    const { nodeCount } = await readGraph(path);
    results.push({ name, path, nodeCount, ...(await measure(() => readGraph(path))) });
  }
  // The Map's garbage would stall our samples, so it comes after all of them.
  const rows: string[][] = [];
  for (const { name, path, nodeCount, timing, stall } of results) {
    const usual = await measure(async () => {
      if ((await readByLines(path)) !== nodeCount) throw new Error(`The two readers disagree on ${name}`);
    }, 1);
    figures.push({ name, edges: EDGES, timing, stall, readlineMs: usual.timing.median });
    const rate = (EDGES / timing.median / 1000).toFixed(1);
    rows.push([name, formatTiming(timing), rate, stall, formatRatio(usual.timing.median / timing.median)]);
  }
  return formatTable(['4 million edges', 'readGraph', 'million edges/s', 'longest stall', 'against readline'], rows);
}

/** Random edges repeat now and then, so a graph has a few fewer than its file. */
function checkEdgeCount(name: string, found: number, written: number): void {
  if (found > written || found < 0.999 * written) throw new Error(`${name} gave ${found} of ${written} edges`);
}

async function formats(path: string): Promise<string> {
  const rows: string[][] = [];
  for (const [name, parts] of Object.entries(formatFiles(FORMAT_EDGES))) {
    writeParts(path, parts);
    const read = async (): Promise<void> => checkEdgeCount(name, (await readGraph(path)).edgeCount, FORMAT_EDGES);
    const [{ size }, { timing }] = [statSync(path), await measure(read, FORMAT_SAMPLES)];
    figures.push({ name, edges: FORMAT_EDGES, bytes: size, timing });
    rows.push([name, `${Math.round(size / 1e6)} MB`, formatTiming(timing)]);
  }
  return formatTable(['1 million edges', 'file', 'readGraph'], rows);
}

/** A small file is read on the main thread, where what is done once for each file counts. */
async function small(path: string): Promise<string> {
  const rows: string[][] = [];
  for (const name of ['CSV', 'Triples', 'DOT', 'JSON, nodes and links']) {
    writeParts(path, formatFiles(SMALL_EDGES)[name]);
    const row = [name];
    for (const [from, source] of Object.entries({ bytes: readFileSync(path), path })) {
      const { timing } = await measure(() => readGraph(source), SMALL_SAMPLES);
      figures.push({ name, edges: SMALL_EDGES, from, timing });
      row.push(formatTiming(timing));
    }
    rows.push(row);
  }
  return formatTable([`${SMALL_EDGES} edges`, 'from bytes', 'from a path'], rows);
}

/** Reads in a process of its own, whose processor time and peak memory are then those of the reading. */
function readAlone(path: string): { edgeCount: number; cpuMs: number; peakBytes: number } {
  const program = `
    const { edgeCount } = await (await import('bitwalk')).readGraph(process.argv[1]);
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    console.log(JSON.stringify({ edgeCount, cpuMs: (userCPUTime + systemCPUTime) / 1000, peakBytes: 1024 * maxRSS }));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program, path], { encoding: 'utf8' });
  return JSON.parse(output) as ReturnType<typeof readAlone>;
}

function scaling(path: string): string {
  const words = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
  const isWanted = (name: string): boolean => words.length === 0 || words.some((word) => name.includes(word));
  const rows = Object.keys(formatFiles(0))
    .filter(isWanted)
    .map((name) => {
      const runs = [FORMAT_EDGES, 10 * FORMAT_EDGES].map((edges) => {
        writeParts(path, formatFiles(edges)[name]);
        const run = readAlone(path);
        checkEdgeCount(name, run.edgeCount, edges);
        figures.push({ name, edges, ...run });
        return run;
      });
      return [
        name,
        ...runs.map(({ cpuMs }) => formatTime(cpuMs)),
        ...runs.map(({ peakBytes }) => `${Math.round(peakBytes / 1e6)} MB`),
      ];
    });
  return formatTable(['format', 'processor, 1 million', '10 million', 'peak memory, 1 million', '10 million'], rows);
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
    figures.push({ name, bytes: relation.byteLength, timing, stall });
    rows.push([name, formatTiming(timing), stall]);
  }
  return formatTable([`a relation of ${Math.round(relation.byteLength / 1e6)} MB`, 'time', 'longest stall'], rows);
}

/** Each gives the header of a CSV file, and a row. */
const SAVED_GRAPHS: Record<string, [header: string, row: () => string]> = {
  '200,000 named nodes': ['source,target', () => `user:${randomBelow(2e5)},user:${randomBelow(2e5)}`],
  '1,000,000 named nodes': ['source,target', () => `user:${randomBelow(1e6)},user:${randomBelow(1e6)}`],
  '200,000 named nodes, 5 kinds': [
    'source,kind,target',
    () => `user:${randomBelow(2e5)},role${randomBelow(5)},user:${randomBelow(2e5)}`,
  ],
};

async function restarting(path: string): Promise<string> {
  const [edges, saved] = [2 * FORMAT_EDGES, `${path}.bwk`];
  const runs = [];
  for (const [name, [header, row]] of Object.entries(SAVED_GRAPHS)) {
    writeParts(path, [`${header}\n`, [edges, () => `${row()}\n`]]);
    const graph = await readGraph(path);
    const [read, save] = [
      await measure(() => readGraph(path), FORMAT_SAMPLES),
      await measure(() => saveGraph(graph, saved), 1),
    ];
    const { timing, stall } = await measure(async () =>
      checkEdgeCount(name, (await loadGraph(saved)).edgeCount, edges),
    );
    runs.push({ name, bytes: statSync(saved).size, read: read.timing, save: save.timing, load: timing, stall });
  }
  savedGraphs.push(...runs);
  return formatTable(
    ['2 million edges', 'readGraph, CSV', 'saveGraph', 'loadGraph', 'file', 'longest stall'],
    runs.map(({ name, bytes, read, save, load, stall }) => [
      name,
      ...[read, save, load].map(formatTiming),
      formatBytes(bytes),
      stall,
    ]),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'bitwalk-bench-'));
try {
  const path = join(folder, 'graph');
  const scales = process.argv.includes('--scale');
  const tables = scales
    ? [scaling(path)]
    : [await small(path), await saving(path), await restarting(path), await formats(path), await reading(folder)];
  console.log([describeMachine(), ...tables].join('\n\n'));
  saveRun(scales ? 'reading-scale' : 'reading', { figures, savedGraphs });
} finally {
  rmSync(folder, { recursive: true });
}
