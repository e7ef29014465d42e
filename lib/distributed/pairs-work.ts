// A question about all pairs as ranges of columns, whatever the workers are to send back.
import type { Edges } from '../graph/core/adjacency.js';
import { plainEdgesJob } from '../graph/core/plain-edges.js';
import type { PairsQuery } from '../graph/pairs/plan.js';
import { runJob } from '../jobs/job.js';
import { divide, type Range } from '../support/ranges.js';
import { digestOf } from './blobs.js';
import { BLOCK_COLUMNS, CELL_COLUMNS, cutByCost, sumOf } from './column-costs.js';
import type { StripeTask } from './payloads.js';
import type { Work } from './run.js';
import { findShapeJob, type PairsShape } from './stripe-job.js';

/** More would even out the load better, but every stripe has to pass over all the edges. */
const STRIPES_PER_WORKER = 4;
const PARTS_OF_SPLIT = 4;
/** Only the whole relation can be squared, which long walks may need, so they try it on one worker first. */
const LONGEST_STRIPED_WALK = 64n;
/** The memory for making one stripe. The share of each node leaves room for the narrowest one. */
const STRIPE_BYTES = 2 ** 29;
const STRIPE_BYTES_PER_NODE = 128;
/** Stripes that stay on the workers are larger, which spares passes over the edges: a third of the time at 10⁶ nodes. */
const KEPT_STRIPE_FACTOR = 2;
/** A cell with its position takes 8, and the rows need room to grow. */
const WORKING_BYTES_PER_CELL = 24;

/** All of a `Work` but how to receive a result. */
export interface PairsWork extends Omit<Work<unknown>, 'arraysFor' | 'decode'> {
  readonly shape: PairsShape;
  readonly taskOf: (range: Range) => StripeTask;
}

function split(range: Range): Range[] | undefined {
  const width = range.to - range.from;
  if (width <= CELL_COLUMNS) return undefined;
  return divide(range, PARTS_OF_SPLIT, width > BLOCK_COLUMNS ? BLOCK_COLUMNS : CELL_COLUMNS);
}

function cut(query: PairsQuery, shape: PairsShape, parts: number, stripeBytes: number): Range[] {
  const { nodeCount, rowCount, costs } = shape;
  if (shape.method === 'closure') {
    const partsThatFit = Math.ceil((WORKING_BYTES_PER_CELL * sumOf(costs) * rowCount) / stripeBytes);
    return cutByCost(nodeCount, costs, Math.max(parts, partsThatFit));
  }
  return cutByCost(nodeCount, costs, 'k' in query && query.k > LONGEST_STRIPED_WALK ? 1 : parts);
}

/** Ranges for workers that only count, which takes no more memory for a wide range than for a narrow one. */
export function cutForCounts({ nodeCount, costs }: PairsShape, workers: number): Range[] {
  return cutByCost(nodeCount, costs, STRIPES_PER_WORKER * workers);
}

/** `mostBytes` is what the caller can take of one stripe. Without it, the stripes stay on the workers. */
export async function planWork(
  edges: Edges,
  query: PairsQuery,
  signal: AbortSignal,
  mostBytes?: number,
): Promise<PairsWork> {
  const adjacency = edges.kinds ? await runJob(plainEdgesJob, edges, { signal }) : edges;
  const arrays = [adjacency.offsets, adjacency.targets];
  const [digest, shape] = await Promise.all([
    digestOf(arrays, signal),
    runJob(findShapeJob, { adjacency, query }, { signal }),
  ]);
  const { nodeCount } = shape;
  const wholeBytes = Math.min(Math.floor(mostBytes ?? Infinity), Number.MAX_SAFE_INTEGER);
  const factor = mostBytes === undefined ? KEPT_STRIPE_FACTOR : 1;
  const stripeBytes = Math.min(wholeBytes, factor * Math.max(STRIPE_BYTES, STRIPE_BYTES_PER_NODE * nodeCount));
  return {
    shape,
    size: nodeCount,
    inputs: [{ digest, arrays }],
    cut: (workers) => cut(query, shape, STRIPES_PER_WORKER * workers, stripeBytes),
    split,
    taskOf: (range) => ({
      kind: query.kind,
      k: query.kind === 'closure' ? '0' : query.k.toString(16),
      reflexive: query.kind !== 'exactWalks' && query.reflexive,
      digest,
      nodeCount,
      edgeCount: adjacency.targets.length,
      maxBytes: range.to - range.from === nodeCount ? wholeBytes : stripeBytes,
      ...range,
    }),
  };
}
