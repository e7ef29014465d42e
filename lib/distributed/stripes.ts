// All-pairs work as ranges of columns, and the checks on the stripes that come back.
import type { Adjacency } from '../graph/adjacency.js';
import type { PairsQuery } from '../graph/all-pairs.js';
import type { RelationData } from '../graph/relation-data.js';
import { Pacer } from '../io/pacer.js';
import { firstInvalidRow } from '../io/saved/rows.js';
import { runJob } from '../jobs/job.js';
import { BLOCK_CELLS, type CompressedRows, usedCells } from '../kernels/compressed-rows.js';
import { allocate, maxBytes } from '../support/memory.js';
import { digestOf } from './blobs.js';
import { malformedResult, type StripeTask } from './payloads.js';
import { divide, inSlices, type Range } from './ranges.js';
import type { Run, Work } from './run.js';
import { type PairsShape, shapeJob } from './stripe-job.js';

const CELL_COLUMNS = 32;
/** Stripes wide enough to hold a run start on a block, so that their runs are runs of the whole too. */
const BLOCK_COLUMNS = CELL_COLUMNS * BLOCK_CELLS;
/** Columns differ in cost, but every stripe has to pass over all the edges. */
const STRIPES_PER_WORKER = 4;
const PARTS_OF_SPLIT = 4;
/** Only the whole relation can jump from a power to its double, so longer walks try it on one worker first. */
const LONGEST_STRIPED_WALK = 64n;
/** Redis holds a stripe until it is fetched. The share of each node leaves room for the narrowest one. */
const STRIPE_BYTES = 2 ** 29;
const STRIPE_BYTES_PER_NODE = 128;

function split(range: Range): Range[] | undefined {
  const width = range.to - range.from;
  if (width <= CELL_COLUMNS) return undefined;
  return divide(range, PARTS_OF_SPLIT, width > BLOCK_COLUMNS ? BLOCK_COLUMNS : CELL_COLUMNS);
}

function gainsByJumps(query: PairsQuery, nodeCount: number): boolean {
  if (query.kind === 'closure' || (query.kind === 'withinHops' && query.k >= nodeCount)) return false;
  return query.k > LONGEST_STRIPED_WALK;
}

async function checkRows(rows: CompressedRows, width: number, signal: AbortSignal): Promise<void> {
  const { starts, pool } = rows;
  if (starts[0] !== 0 || usedCells(rows) !== pool.length) throw malformedResult('its sizes disagree');
  await inSlices(starts.length - 1, new Pacer(signal), (from, to) => {
    for (let row = from; row < to; row++) {
      if (starts[row] > starts[row + 1] || starts[row + 1] > pool.length) throw malformedResult('its rows overlap');
    }
    const invalid = firstInvalidRow({ starts: starts.subarray(from, to + 1), pool }, width);
    if (invalid >= 0) throw malformedResult(`row ${from + invalid} breaks the encoding`);
  });
}

function stripeWork(adjacency: Adjacency, query: PairsQuery, digest: string, shape: PairsShape): Work<RelationData> {
  const { nodeCount, rowCount, layout } = shape;
  const everything = { from: 0, to: nodeCount };
  const wholeBytes = Math.min(Math.floor(maxBytes()), Number.MAX_SAFE_INTEGER);
  const stripeBytes = Math.min(wholeBytes, Math.max(STRIPE_BYTES, STRIPE_BYTES_PER_NODE * nodeCount));
  return {
    size: nodeCount,
    graph: { digest, arrays: [adjacency.offsets, adjacency.targets] },
    cut: (workers) =>
      gainsByJumps(query, nodeCount) ? [everything] : divide(everything, STRIPES_PER_WORKER * workers, BLOCK_COLUMNS),
    split,
    taskOf: (range): StripeTask => ({
      kind: query.kind,
      k: query.kind === 'closure' ? '0' : query.k.toString(16),
      reflexive: query.kind !== 'exactWalks' && query.reflexive,
      digest,
      nodeCount,
      edgeCount: adjacency.targets.length,
      maxBytes: range.to - range.from === nodeCount ? wholeBytes : stripeBytes,
      ...range,
    }),
    arraysFor(cells) {
      if (cells <= rowCount || 4 * cells > wholeBytes) throw malformedResult(`a stripe cannot have ${cells} cells`);
      return [allocate(Uint32Array, rowCount + 1, 'A stripe'), allocate(Int32Array, cells - rowCount - 1, 'A stripe')];
    },
    async decode({ from, to }, [starts, pool], signal) {
      const rows = { starts: starts as Uint32Array, pool: pool as Int32Array };
      await checkRows(rows, to - from, signal);
      return { nodeCount, rows, layout, stripe: { first: from, width: to - from } };
    },
  };
}

/** The stripes of a relation, in the order in which workers finish them. Labels never leave this process. */
export async function* stripesFromWorkers(
  run: Run,
  adjacency: Adjacency,
  query: PairsQuery,
): AsyncGenerator<RelationData, void> {
  const { offsets, targets } = adjacency;
  const { signal } = run;
  const [digest, shape] = await Promise.all([
    digestOf([offsets, targets], signal),
    runJob(shapeJob, { adjacency, query }, { signal }),
  ]);
  yield* run.results(stripeWork(adjacency, query, digest, shape));
}
