// Single questions: the index beside the closure, searches and npm's graph packages, on one thread.
//
//   npm run bench -- reach [real] [graphology] [graphlib] [dependency-graph] [generated] [shapes] [distances] [kept] [labels] [build] [huge] [--publish]
//
// With no part named, all run. BITWALK_DATASETS names the folder of public graphs.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { configure, Graph } from 'bitwalk';
import { describeMachine, formatTable, oneByOne } from '../harness.js';
import {
  ALL_DAGS,
  ALL_GRAPHS,
  edgeArraysOf,
  GENERATED,
  type GraphName,
  loadGraphs,
  oneWayGrid,
  readPublicGraph,
  shuffled,
} from '../inputs.js';
import { chosenParts, saveRun, versionsOf } from '../results.js';
import { PACKAGES } from './askers.js';
import type { BuildRow } from './build.js';
import { DISTANCE_GRAPHS, timeDistances } from './distances.js';
import { KEPT_GRAPHS, type KeptRow, timeKept } from './kept.js';
import { timeLabels } from './labels.js';
import { type QuestionRow, timePackage, timeQuestions } from './questions.js';
import { distanceTable, keptTable, shapeTable } from './ratio-tables.js';
import { timeShapes } from './shapes.js';
import { printBuilds, printLabels, printQuestions } from './tables.js';

const PUBLIC = [...ALL_GRAPHS, ...ALL_DAGS];
const PUBLIC_TRIAL = { pairCount: 100_000, sampleMs: 15 };
const KINDS = ['packages', 'citations', 'history'] as const;

function timeBuild(kind: string, nodes: number, samples: number): BuildRow {
  const program = fileURLToPath(new URL('build.ts', import.meta.url));
  const args = [...process.execArgv, program, kind, String(nodes), String(samples)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as BuildRow;
}

/** A million users in ten thousand groups, named by text: too many labels for the cache of strings. */
function namedUsers(): Graph<string> {
  return Graph.fromEdges(Array.from({ length: 1e6 }, (_, user) => [`user:${user}`, `group:${user % 1e4}`]));
}

function shown<Row>(rows: Row[], print: (rows: Row[]) => void): Row[] {
  print(rows);
  return rows;
}

function printed<Row>(tableOf: (rows: Row[]) => [string[], string[][]]): (rows: Row[]) => void {
  return (rows) => console.log(`\n${formatTable(...tableOf(rows))}`);
}

async function onPublicGraphs<Row>(time: (name: string, graph: Graph<string>) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for (const name of PUBLIC) {
    const graph = await readPublicGraph(name);
    if (graph) rows.push(...(await time(name, graph)));
  }
  return rows;
}

async function besidePackage(peer: string, leftOut?: GraphName): Promise<QuestionRow[]> {
  return shown(
    await onPublicGraphs(async (name, graph) => (name === leftOut ? [] : timePackage(name, graph, PUBLIC_TRIAL, peer))),
    printQuestions,
  );
}

const PARTS: Record<string, () => unknown[] | Promise<unknown[]>> = {
  async real() {
    const rows = await onPublicGraphs((name, graph) => timeQuestions(name, edgeArraysOf(graph), PUBLIC_TRIAL, true));
    return shown(rows, printQuestions);
  },
  graphology: () => besidePackage('graphology'),
  graphlib: () => besidePackage('@dagrejs/graphlib'),
  // It scans a node's list for every edge that it adds, and that graph has a hub of over a million edges.
  'dependency-graph': () => besidePackage('dependency-graph', 'uniprotenc22m'),
  async generated() {
    const time = (
      name: string,
      edges: ReturnType<typeof shuffled>,
      pairCount: number,
    ): ReturnType<typeof timeQuestions> => timeQuestions(name, shuffled(edges), { pairCount, sampleMs: 120 });
    const pairCounts = { packages: 50_000, citations: 30_000, history: 200_000 };
    const rows = await oneByOne(KINDS, (kind) => time(kind, GENERATED[kind](1e6), pairCounts[kind]));
    return shown([...rows, ...(await time('grid', oneWayGrid(1000), 2000))], printQuestions);
  },
  shapes: async () => shown(await timeShapes(2e5, 5), printed(shapeTable)),
  async distances() {
    const rows = await oneByOne(await loadGraphs(DISTANCE_GRAPHS), ([name, edges]) => timeDistances(name, edges));
    return shown(rows, printed(distanceTable));
  },
  async kept() {
    const rows: KeptRow[] = [];
    for (const [name, edges] of await loadGraphs(KEPT_GRAPHS)) rows.push(...(await timeKept(name, edges, 3000)));
    return shown(rows, printed(keptTable));
  },
  async labels() {
    const rows = await onPublicGraphs(timeLabels);
    return shown([...rows, ...(await timeLabels('named users', namedUsers()))], printLabels);
  },
  build: () =>
    shown(
      KINDS.map((kind) => timeBuild(kind, 1e6, 5)),
      printBuilds,
    ),
  huge: () =>
    shown(
      ['packages', 'citations'].flatMap((kind) => [timeBuild(kind, 1e6, 3), timeBuild(kind, 1e7, 1)]),
      printBuilds,
    ),
};

const peers = versionsOf(...Object.keys(PACKAGES), 'graphology-shortest-path');
configure({ threads: 1 });
console.log(`${describeMachine()}. Medians.`);
for (const [part, run] of chosenParts(PARTS)) saveRun(`reach-${part}`, { peers, unit: 'ms', rows: await run() });
