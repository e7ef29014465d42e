// `bitwalk closure` and `bitwalk power`: goes through the stripes of a result, counting, drawing and writing them.
import { basename } from 'node:path';
import type { WorkerPool } from '../../distributed/pool.js';
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import type { PairsQuery } from '../../graph/pairs/plan.js';
import type { PairsQuestion } from '../../graph/pairs/question.js';
import { LONGEST_UNORDERED_WALK } from '../../graph/pairs/short-walks.js';
import { countPairs } from '../../graph/pairs/relation-data.js';
import type { Relation } from '../../graph/pairs/relation.js';
import { PairGrid } from '../../graph/pairs/pair-grid.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import { formatCount } from '../../support/text.js';
import { interruptSignal } from '../exit.js';
import { printJson, printLines, remark, safeJson } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { computeLocally, localEngine, type PairsSource } from './compute.js';
import type { Destination } from './destination.js';
import { computeOnWorkers, connectIfAsked } from './distribute.js';
import type { PairsFlags } from './flags.js';
import { applyMemoryLimit, nameOf, readInput } from './input.js';
import { describeQuery, type Summary, summaryLines } from './summary.js';

/** What is gathered from the stripes as they pass. */
class Tally {
  pairs = 0;
  reach: Uint32Array;
  readonly grid: PairGrid | undefined;

  constructor(nodeCount: number, plotted: boolean) {
    this.reach = allocate(Uint32Array, nodeCount, 'Counting the pairs');
    this.grid = plotted ? new PairGrid(nodeCount) : undefined;
  }

  add({ data }: Relation): void {
    this.pairs += countPairs(data, { bySource: this.reach });
    this.grid?.add(data);
  }

  setCounts(reach: Uint32Array): void {
    this.reach = reach;
    this.pairs = reach.reduce((sum, count) => sum + count, 0);
  }

  async addAll(source: PairsSource, progress: Progress): Promise<void> {
    if (source.count) this.setCounts(await source.count(this.grid, progress));
    else for await (const stripe of source.stripes(progress)) this.add(stripe);
  }
}

async function checkOutputs(flags: PairsFlags): Promise<Destination | undefined> {
  const { out, outFormat, rawLabels, plot } = flags;
  if (out === undefined && outFormat !== undefined) throw failure('BITWALK_OUT_OF_RANGE', '--out-format needs --out');
  if (out === undefined && rawLabels) throw failure('BITWALK_OUT_OF_RANGE', '--raw-labels needs --out');
  if (out === undefined && plot === undefined) return undefined;
  const { checkWritable, destinationOf } = await import('./destination.js');
  if (plot !== undefined) {
    if (!/\.png$/i.test(plot))
      throw failure('BITWALK_OUT_OF_RANGE', '--plot draws a PNG, so its file must end in .png');
    await checkWritable(plot);
  }
  return out === undefined ? undefined : destinationOf(flags);
}

async function consume(source: PairsSource, tally: Tally, destination: Destination | undefined): Promise<void> {
  const countFirst = destination === undefined || destination.format === 'mtx';
  if (countFirst) await withProgressBar('Computing', (progress) => tally.addAll(source, progress));
  if (!destination) return;
  async function* stripes(progress: Progress): AsyncGenerator<Relation> {
    for await (const stripe of source.stripes(progress)) {
      if (!countFirst) tally.add(stripe);
      yield stripe;
    }
  }
  const { writePairs } = await import('./destination.js');
  await writePairs(stripes, destination, countFirst ? tally.pairs : undefined);
}

async function drawPlot(file: string, grid: PairGrid, { name, graph, query, pairs }: Summary): Promise<void> {
  const [{ matrixPng }, { writeAtomically }] = await Promise.all([
    import('../../plot/matrix-png.js'),
    import('../../io/atomic-file.js'),
  ]);
  const reordering = query.kind === 'pattern' ? 'in the order of the matches' : 'by strong component, sources first';
  const order = grid.isReordered ? reordering : 'in the order of the file';
  const heading = [
    `${describeQuery(query)} in ${basename(name)}`,
    `${formatCount(pairs)} pairs among ${formatCount(graph.nodeCount)} nodes, ${order}`,
  ];
  await writeAtomically(file, [matrixPng(grid, graph.labels, heading)], interruptSignal());
}

async function report(summary: Summary, source: PairsSource | undefined, { json, out }: PairsFlags): Promise<void> {
  const { graph, query, pairs } = summary;
  const components = query.kind === 'closure' ? graph.componentCount : undefined;
  const saved = source?.saved?.();
  const counts = { nodes: graph.nodeCount, edges: graph.edgeCount, components, pairs, ...saved?.json };
  // With the pairs on standard output, nothing else may go there.
  if (out !== '-') await (json ? printJson(counts) : printLines([...summaryLines(summary), ...(saved?.lines ?? [])]));
  else if (json) remark(safeJson(counts));
}

/** Any other question finds the components. */
function isShort(query: PairsQuery): boolean {
  return query.kind !== 'closure' && query.k <= LONGEST_UNORDERED_WALK;
}

async function findPairs(file: string, query: PairsQuery, flags: PairsFlags, pool?: WorkerPool): Promise<void> {
  const destination = await checkOutputs(flags);
  const writeDepths = flags.depth ? (await import('./depth-table.js')).depthWriter(query, destination) : undefined;
  const started = performance.now();
  const graph = await readInput(file, flags, isShort(query) ? undefined : COMPONENT_BYTES_A_NODE);
  const read = performance.now();
  const { path: pattern } = flags;
  const question: PairsQuestion = pattern === undefined ? query : { kind: 'pattern', pattern };
  const needsPairs = pattern !== undefined || flags.plot !== undefined || (destination !== undefined && !writeDepths);
  let source: PairsSource | undefined;
  if (pool) source = await computeOnWorkers(pool, graph, query, flags);
  else if (needsPairs) source = await computeLocally(graph, question);
  const tally = new Tally(graph.nodeCount, flags.plot !== undefined);
  if (source) await consume(source, tally, writeDepths ? undefined : destination);
  else tally.setCounts(await withProgressBar('Computing', (progress) => graph.countTargets(query, progress)));
  await writeDepths?.(graph);
  const finished = performance.now();

  const engine = source?.engine ?? localEngine();
  const summary = { name: nameOf(file), graph, query: question, engine, pairs: tally.pairs, reach: tally.reach };
  if (flags.plot !== undefined && tally.grid) await drawPlot(flags.plot, tally.grid, summary);
  await report(summary, source, flags);
  if (flags.json || flags.out === '-') return;
  const time = (ms: number): string => `${formatCount(Math.round(ms))} ms`;
  remark('');
  remark(`Read in ${time(read - started)}; computed${destination ? ' and written' : ''} in ${time(finished - read)}.`);
}

/** `--path` takes the place of the query. It goes with neither `--depth` nor `--redis`. */
export async function runPairs(file: string, query: PairsQuery, flags: PairsFlags): Promise<void> {
  applyMemoryLimit(flags);
  // A wrong address should show before a long file is read.
  const pool = await connectIfAsked(flags);
  try {
    await findPairs(file, query, flags, pool);
  } finally {
    await pool?.close();
  }
}
