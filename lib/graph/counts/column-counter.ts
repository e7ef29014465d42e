// Runs the kernels that count a block of columns at a time, on as many threads as the work repays and the memory allows.
import { kernels } from '../../kernels/active.js';
import { backend } from '../../kernels/backend.js';
import { BLOCK_COLUMNS } from '../../kernels/block-walks.js';
import { hopLaneCells, PLACE_CELLS, reachLaneCells } from '../../kernels/column-counts.js';
import type { ColumnCount, HopSettings, Lists } from '../../kernels/kernels.js';
import { newCells, newSparseCells } from '../../memory/cells.js';
import { allocate, checkMemory, maxBytes } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';

export const COUNTING = 'Counting the pairs';
/** The nodes and edges that a lane visits in one call of a kernel, which take some milliseconds. */
const WORK_A_CALL = 1 << 22;
/** A thread is started only for this many edges times blocks. */
const LEAST_WORK_A_LANE = 1 << 17;

/** `otherBytes` is what the caller will make for each lane. */
function newCount(
  predecessors: Lists,
  columns: Uint32Array,
  { laneCells, otherBytes, make }: { laneCells: number; otherBytes: number; make: typeof newCells },
): ColumnCount {
  const nodeCount = predecessors.offsets.length - 1;
  const laneBytes = 4 * (laneCells + nodeCount) + otherBytes;
  checkMemory(laneBytes, COUNTING);
  const blocks = Math.ceil(columns.length / BLOCK_COLUMNS);
  const repaid = (blocks * predecessors.targets.length) / LEAST_WORK_A_LANE;
  const lanes = Math.max(Math.floor(Math.min(backend().threads, blocks, repaid, maxBytes() / laneBytes)), 1);
  return {
    predecessors,
    columns,
    lanes,
    places: new Uint32Array(PLACE_CELLS * lanes),
    cells: make(lanes * laneCells, COUNTING),
    counts: allocate(Uint32Array, lanes * nodeCount, COUNTING),
  };
}

function shareDone({ columns, lanes, places }: ColumnCount): number {
  let done = 0;
  for (let lane = 0; lane < lanes; lane++) done += places[PLACE_CELLS * lane];
  return columns.length === 0 ? 1 : done / Math.ceil(columns.length / BLOCK_COLUMNS);
}

/** Adds the other lanes' counts to those of the first, and gives these. */
function sumOfLanes({ counts: all, lanes }: ColumnCount): Uint32Array {
  const length = all.length / lanes;
  for (let from = length; from < all.length; from += length) {
    for (let i = 0; i < length; i++) all[i] += all[from + i];
  }
  return lanes === 1 ? all : all.slice(0, length);
}

/** Columns that each count `weight` times. */
export interface WeightedColumns {
  readonly columns: Uint32Array;
  readonly weight: number;
}

/** For each node, the weight of the columns that it reaches. `Kernels.countReach` says what the graph must be like. */
export function countReach(predecessors: Lists, sets: readonly WeightedColumns[], progress: Progress): Uint32Array {
  const laneCells = reachLaneCells(predecessors.offsets.length - 1);
  const memory = newCount(predecessors, sets[0].columns, { laneCells, otherBytes: 0, make: newCells });
  const blocksOf = ({ columns }: WeightedColumns): number => Math.ceil(columns.length / BLOCK_COLUMNS);
  const blocks = sets.reduce((sum, set) => sum + blocksOf(set), 0);
  let blocksBefore = 0;
  for (const set of sets) {
    const count = { ...memory, columns: set.columns, places: memory.places.fill(0) };
    while (shareDone(count) < 1) {
      kernels().countReach(count, set.weight, WORK_A_CALL);
      progress((blocksBefore + shareDone(count) * blocksOf(set)) / blocks);
    }
    blocksBefore += blocksOf(set);
  }
  return sumOfLanes(memory);
}

/** Searches backwards from some nodes, one distance at a time. */
export class HopSearches {
  readonly #count: ColumnCount;
  readonly #settings: HopSettings;
  readonly #pairsAt: Float64Array;

  constructor(predecessors: Lists, columns: Uint32Array, settings: HopSettings) {
    const nodeCount = predecessors.offsets.length - 1;
    this.#settings = { ...settings, within: Math.min(settings.within, nodeCount) };
    const distances = this.#settings.within + 1;
    const memory = { laneCells: hopLaneCells(nodeCount), otherBytes: 8 * distances, make: newSparseCells };
    this.#count = newCount(predecessors, columns, memory);
    this.#pairsAt = allocate(Float64Array, this.#count.lanes * distances, COUNTING);
  }

  /** Visits about this many nodes and edges, and returns the share of the searches that are done. */
  advance(work: number): number {
    const each = Math.min(Math.ceil(work / this.#count.lanes), WORK_A_CALL);
    if (shareDone(this.#count) < 1) kernels().countHops(this.#count, this.#settings, this.#pairsAt, each);
    return shareDone(this.#count);
  }

  finish(progress: Progress): this {
    while (shareDone(this.#count) < 1) progress(this.advance(Infinity));
    return this;
  }

  /** For each node, the columns that it reaches. This can be asked once. */
  takeCounts(): Uint32Array {
    return sumOfLanes(this.#count);
  }

  /** The pairs at each distance from 1 on, up to the last that has any. */
  pairsByDistance(): number[] {
    const distances = this.#settings.within + 1;
    const pairs: number[] = [];
    for (let distance = 1; distance < distances; distance++) {
      let sum = 0;
      for (let at = distance; at < this.#pairsAt.length; at += distances) sum += this.#pairsAt[at];
      if (sum === 0) break;
      pairs.push(sum);
    }
    return pairs;
  }
}
