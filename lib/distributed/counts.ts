// Has the workers count their stripes, and perhaps draw and save them, so that no pair passes through Redis.
import { randomBytes } from 'node:crypto';
import type { Graph } from '../graph/graph.js';
import type { PairGrid } from '../graph/pairs/pair-grid.js';
import type { PairsQuery } from '../graph/pairs/plan.js';
import type { Layout } from '../graph/pairs/relation-data.js';
import { labelBlocks } from '../io/saved/label-blocks.js';
import { type NoOptions, refuseOptions } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import type { Range } from '../support/ranges.js';
import { digestOf } from './blobs.js';
import { cutForCounts, planWork } from './pairs-work.js';
import { malformedResult, type Saving } from './payloads.js';
import type { PairCounts, PairFiles, StripeFile } from './results.js';
import type { Delivery, Input, Run } from './run.js';
import { inSlices } from './slices.js';

/** Adding this many counts takes well under a millisecond. */
const COUNTS_IN_SLICE = 1 << 16;
const WHAT = 'Counting the pairs';

export interface CountRequest {
  /** A grid to add the pairs to. */
  readonly grid?: PairGrid | undefined;
  /** Whether the workers write their stripes to their folders. */
  readonly save?: boolean | undefined;
}

export interface Counted {
  readonly pairs: number;
  /** How many targets each node has. */
  readonly reach: Uint32Array;
  readonly layout: Layout | undefined;
  /** The saved stripes, in the order of their columns. */
  readonly saved: readonly { readonly columns: Range; readonly file: StripeFile }[];
}

/** A file names its nodes, so the labels travel too. Each run gets a new folder, and so never replaces a file. */
async function planSaving({ labels }: Graph, query: PairsQuery, signal: AbortSignal): Promise<[Saving, Input]> {
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const folder = `${query.kind}-${time}-${randomBytes(4).toString('hex')}`;
  const arrays = labelBlocks(labels);
  const digest = await digestOf(arrays, signal);
  const labelBytes = labels.data.kind === 'table' ? labels.data.bytes.length : 0;
  return [
    { folder, labelKind: labels.data.kind, labelBytes, labelDigest: digest },
    { digest, arrays },
  ];
}

/** Adds the counts of one stripe to `reach`, and returns their sum. */
async function addReach(reach: Uint32Array, { range, arrays }: Delivery, signal: AbortSignal): Promise<number> {
  const counts = arrays[0] as Uint32Array;
  const width = range.to - range.from;
  let pairs = 0;
  const add = ({ from, to }: Range): void => {
    let sum = 0;
    for (let node = from; node < to; node++) {
      if (counts[node] > width) throw malformedResult(`node ${node} has more targets than its stripe has nodes`);
      reach[node] += counts[node];
      sum += counts[node];
    }
    pairs += sum;
  };
  await inSlices(reach.length, signal, add, COUNTS_IN_SLICE);
  return pairs;
}

function checkSquares(squares: Float64Array, pairs: number): Float64Array {
  if (squares.every((count) => count >= 0) && squares.reduce((sum, count) => sum + count, 0) === pairs) return squares;
  throw malformedResult('its plot and its counts disagree');
}

export async function countOnWorkers(
  run: Run,
  graph: Graph,
  query: PairsQuery,
  { grid, save }: CountRequest,
): Promise<Counted> {
  const work = await planWork(graph.edgesForJob, query, run.signal);
  const [saving, labels] = save ? await planSaving(graph, query, run.signal) : [];
  const { nodeCount, layout } = work.shape;
  const squareCount = grid?.counts.length ?? 0;
  const needsNoRows = !grid && !save && work.shape.method === 'closure' && query.kind !== 'exactWalks';
  const deliveries = run.results<Delivery>({
    ...work,
    cut: (workers) => (needsNoRows ? cutForCounts(work.shape, workers) : work.cut(workers)),
    inputs: labels ? [...work.inputs, labels] : work.inputs,
    taskOf: (range) => ({ ...work.taskOf(range), counting: { plotted: grid !== undefined, saving } }),
    arraysFor(cells) {
      if (cells !== nodeCount + 2 * squareCount) throw malformedResult(`its counts cannot have ${cells} cells`);
      const counts = allocate(Uint32Array, nodeCount, WHAT);
      return grid ? [counts, new Float64Array(squareCount)] : [counts];
    },
    decode: (delivery) => delivery,
  });

  const reach = allocate(Uint32Array, nodeCount, WHAT);
  const saved = [];
  let pairs = 0;
  for await (const delivery of deliveries) {
    const ownPairs = await addReach(reach, delivery, run.signal);
    pairs += ownPairs;
    grid?.addCounts(checkSquares(delivery.arrays[1] as Float64Array, ownPairs), layout);
    if (!save) continue;
    if (!delivery.file) throw malformedResult('it names no file');
    saved.push({ columns: delivery.range, file: delivery.file });
  }
  return { pairs, reach, layout, saved: saved.sort((a, b) => a.columns.from - b.columns.from) };
}

export function pairCountsOf(graph: Graph, { pairs, reach }: Counted): PairCounts {
  return {
    count(options?: NoOptions) {
      refuseOptions(options);
      return pairs;
    },
    countTargets(a, options?: NoOptions) {
      refuseOptions(options);
      return reach[graph.indexOf(a)];
    },
  };
}

export function pairFilesOf(graph: Graph, counted: Counted): PairFiles {
  const { layout, saved } = counted;
  return {
    ...pairCountsOf(graph, counted),
    files: saved.map(({ file }) => file),
    fileFor(b, options?: NoOptions) {
      refuseOptions(options);
      const node = graph.indexOf(b);
      const column = layout ? layout.columnOf[node] : node;
      return saved[saved.findIndex(({ columns }) => column < columns.to)].file;
    },
  };
}
