// Long walks found by a search backwards from each block of 512 columns, with one bit for each of them (the multi-source
// search of Then and others). A node is visited only while its bits change, which is about as many steps as the block's
// nodes lie apart, however large k is. Nothing is kept of the shorter walks, whose pairs may take far more room.
import { kernels } from '../../kernels/active.js';
import { backend } from '../../kernels/backend.js';
import { BLOCK_COLUMNS, NODE_CELLS, REACHED, searchCells, setAt, setCells } from '../../kernels/block-walks.js';
import type { BlockSearches, Lists } from '../../kernels/kernels.js';
import { newCells } from '../../memory/cells.js';
import { BLOCK_CELLS, type CompressedRows, type Stripe } from '../../rows/compressed-rows.js';
import { bytesOfPieces, type PieceCounts, RowPieces } from '../../rows/row-pieces.js';
import { lowestBit } from '../../support/cells.js';
import { allocate, memoryLimitError } from '../../support/memory.js';
import { partOf, type Progress } from '../../support/progress.js';
import { reverseAdjacency } from '../core/adjacency.js';
import { inBatches, type RowMaker } from './row-maker.js';
import { sampleOf } from './short-walks.js';
import type { WalksWanted } from './walks.js';

const WHAT = 'Following the walks';
/** The kernel keeps lengths in 32 bits. */
export const LONGEST_SEARCHED_WALK = 2n ** 31n - 1n;
/** The visits of one search in one call of the kernel, which take some milliseconds. */
const VISITS_A_CALL = 1 << 22;
/** A trial searches one block in this many, so it wastes little where the searches lose. */
const BLOCKS_A_SAMPLE = 16;
const MOST_SAMPLES = 16;
/** Room that is never written costs nothing, while growing copies the pieces. */
const SPARE_ROOM = 1.5;
/** The share of the budget for the searches of further threads. */
const SEARCHES_SHARE = 1 / 8;

// Costs, in the nanoseconds that walks.ts counts in too.
const VISIT_COST = 2;
/** Reading and clearing the blocks of a node that a search came to. */
const REACHED_COST = 25;
/** Writing a cell of a piece, and then uniting it into its row. Most of it is the first touch of fresh memory. */
const CELL_COST = 16;

/** What a trial says about the searches of a whole stripe. */
export interface SearchEstimate extends PieceCounts {
  readonly cost: number;
  /** The greatest length at which the walks of a tried block still changed. */
  readonly lastChange: number;
}

/** Whether every node with an edge lies on a cycle of 1 or 2 edges, so that any walk can be made 2 edges longer. */
function canAlwaysTurnBack({ offsets, targets }: Lists, predecessors: Lists): boolean {
  const leadsTo = allocate(Uint32Array, offsets.length, WHAT);
  for (let node = 0; node + 1 < offsets.length; node++) {
    for (let edge = predecessors.offsets[node]; edge < predecessors.offsets[node + 1]; edge++) {
      leadsTo[predecessors.targets[edge]] = node + 1;
    }
    let edge = offsets[node];
    while (edge < offsets[node + 1] && leadsTo[targets[edge]] !== node + 1) edge++;
    if (edge === offsets[node + 1] && edge > offsets[node]) return false;
  }
  return true;
}

/** The memory of `count` searches at once, with the reversed edges. */
function bytesOfSearches({ offsets, targets }: Lists, count: number): number {
  const nodeCount = offsets.length - 1;
  return offsets.byteLength + targets.byteLength + 4 * count * searchCells(nodeCount);
}

function blocksIn({ width }: Stripe): number {
  return Math.ceil(width / BLOCK_COLUMNS);
}

function samplesIn(stripe: Stripe): number {
  return Math.min(Math.ceil(blocksIn(stripe) / BLOCKS_A_SAMPLE), MOST_SAMPLES);
}

/** How many times as much all the searches cost as a trial does. */
export function trialScale(stripe: Stripe): number {
  return blocksIn(stripe) / samplesIn(stripe);
}

class ColumnSearches {
  readonly #nodeCount: number;
  readonly #k: number;
  readonly #upTo: boolean;
  readonly #state: Omit<BlockSearches, 'lengths'>;
  /** The cost so far, but for that of the pieces. */
  cost = 0;
  lastChange = 0;

  constructor(
    { edges, k, upTo }: WalksWanted,
    private readonly stripe: Stripe,
    mostAtOnce: number,
  ) {
    const nodeCount = edges.offsets.length - 1;
    const predecessors = reverseAdjacency(edges);
    [this.#nodeCount, this.#k, this.#upTo] = [nodeCount, Number(k), upTo];
    this.#state = {
      successors: edges,
      predecessors,
      // Adding to a block is about twice as quick as making it anew, and is right wherever no pair is lost 2 edges on.
      keepShorter: upTo || canAlwaysTurnBack(edges, predecessors),
      cells: newCells(mostAtOnce * searchCells(nodeCount), WHAT),
    };
  }

  /** Searches `count` blocks at once, and adds them to `pieces`. Past `mostCost` it returns false, and is then spent. */
  search(firstBlock: number, count: number, pieces: RowPieces, mostCost: number, onStep: () => void): boolean {
    const state = { ...this.#state, lengths: new Uint32Array(count).fill(1) };
    const odd = setAt(this.#nodeCount, 1);
    const forEachSearch = (work: (block: number, cells: Int32Array) => void): void => {
      for (let i = 0; i < count; i++) work(firstBlock + i, state.cells.subarray(i * searchCells(this.#nodeCount)));
    };
    forEachSearch((block, cells) =>
      this.#forEachEdgeInto(block, (node, bit) => {
        cells[node * NODE_CELLS + BLOCK_CELLS + (bit >>> 5)] |= 1 << bit;
        cells[odd + (node >>> 5)] |= 1 << node;
      }),
    );
    if (!state.keepShorter && this.#k > 1) {
      // The walks of one edge came from no step, so the step to three edges must be told to replace them.
      this.cost += VISIT_COST * kernels().stepBlocks(state, 2, VISITS_A_CALL);
      forEachSearch((block, cells) => this.#forEachEdgeInto(block, (node) => (cells[odd + (node >>> 5)] |= 1 << node)));
    }
    for (let visits = 1; visits > 0; onStep()) {
      if (this.cost > mostCost) return false;
      const affordable = Math.floor((mostCost - this.cost) / VISIT_COST) + 1;
      visits = kernels().stepBlocks(state, this.#k, Math.min(VISITS_A_CALL, affordable));
      this.cost += VISIT_COST * visits;
    }
    this.lastChange = Math.max(this.lastChange, ...state.lengths);
    forEachSearch((block, cells) => this.#collect(block, cells, pieces));
    return true;
  }

  #forEachEdgeInto(block: number, visit: (source: number, bit: number) => void): void {
    const { offsets, targets } = this.#state.predecessors;
    const first = this.stripe.first + block * BLOCK_COLUMNS;
    const width = Math.min(BLOCK_COLUMNS, this.stripe.width - block * BLOCK_COLUMNS);
    for (let bit = 0; bit < width; bit++) {
      for (let edge = offsets[first + bit]; edge < offsets[first + bit + 1]; edge++) visit(targets[edge], bit);
    }
  }

  /** Moves the answer to `pieces`, and leaves the search clear for the next block. */
  #collect(block: number, cells: Int32Array, pieces: RowPieces): void {
    const nodeCount = this.#nodeCount;
    const [changed, reached] = [setAt(nodeCount, this.#k % 2), setAt(nodeCount, REACHED)];
    const wanted = (this.#k % 2) * BLOCK_CELLS;
    const other = BLOCK_CELLS - wanted;
    let count = 0;
    for (let position = 0, last = setCells(nodeCount); position < last; position++) {
      for (
        let nodes = cells[changed + position] | cells[reached + position];
        nodes !== 0;
        nodes &= nodes - 1, count++
      ) {
        const node = 32 * position + lowestBit(nodes);
        const at = node * NODE_CELLS;
        if (this.#upTo) for (let i = at; i < at + BLOCK_CELLS; i++) cells[i + wanted] |= cells[i + other];
        pieces.add(node, block * BLOCK_CELLS, cells, at + wanted);
        for (let i = at; i < at + NODE_CELLS; i++) cells[i] = 0;
      }
    }
    cells.fill(0, setAt(nodeCount, 0), searchCells(nodeCount));
    this.cost += REACHED_COST * count + setCells(nodeCount);
  }
}

/**
 * Tries a sample of the blocks, in at most `freeBytes`. It gives undefined as soon as it seems that all of them would cost
 * more than `mostCost`, and throws if it seems that they would not fit.
 */
export function estimateSearches(
  wanted: WalksWanted,
  { stripe, budget }: RowMaker,
  freeBytes: number,
  mostCost: number,
): SearchEstimate | undefined {
  const rowCount = wanted.edges.offsets.length - 1;
  const [blocks, samples, scale] = [blocksIn(stripe), samplesIn(stripe), trialScale(stripe)];
  const searchBytes = bytesOfSearches(wanted.edges, 1);
  const pieces = new RowPieces(rowCount, freeBytes - searchBytes, { pieces: 0, cells: 0 }, newCells);
  const searches = new ColumnSearches(wanted, stripe, 1);
  for (let sample = 0; sample < samples; sample++) {
    const first = Math.floor(sample * scale);
    // The last block is seldom whole, and so never full, which makes it unlike the others.
    const block = sampleOf(first, Math.max(Math.min(Math.floor((sample + 1) * scale), blocks - 1) - first, 1));
    if (!searches.search(block, 1, pieces, mostCost / scale, () => {})) return undefined;
  }
  const counts = { pieces: scale * pieces.pieces, cells: scale * pieces.cells };
  // The finished rows take about as many cells again.
  const bytes = searchBytes + bytesOfPieces(counts, rowCount) + 4 * counts.cells;
  if (bytes > budget) throw memoryLimitError(bytes, WHAT);
  return { ...counts, cost: scale * searches.cost + CELL_COST * counts.cells, lastChange: searches.lastChange };
}

/** The rows of the walks, or undefined if the searches cost more than `mostCost`. No other rows may be in use. */
export function searchColumns(
  wanted: WalksWanted,
  maker: RowMaker,
  expected: PieceCounts,
  mostCost: number,
  progress: Progress,
): CompressedRows | undefined {
  const rowCount = wanted.edges.offsets.length - 1;
  const blocks = blocksIn(maker.stripe);
  const affordable = Math.floor((SEARCHES_SHARE * maker.budget) / bytesOfSearches(wanted.edges, 1));
  const atOnce = Math.max(Math.min(backend().threads, blocks, affordable), 1);
  const searchBytes = bytesOfSearches(wanted.edges, atOnce);
  return maker.beside(searchBytes, () => {
    const room = { pieces: SPARE_ROOM * expected.pieces, cells: SPARE_ROOM * expected.cells };
    const pieces = new RowPieces(rowCount, maker.budget - searchBytes, room, newCells);
    const searches = new ColumnSearches(wanted, maker.stripe, atOnce);
    for (let block = 0; block < blocks; block += atOnce) {
      const onStep = (): void => progress((0.9 * block) / blocks);
      if (!searches.search(block, Math.min(atOnce, blocks - block), pieces, mostCost, onStep)) return undefined;
    }
    const { rows, lists } = pieces.finish();
    return maker.beside(bytesOfPieces(pieces, rowCount), () =>
      maker.unite(inBatches(lists), rows, false, partOf(progress, 0.9, 1)),
    );
  });
}
