// The twin of native/generic/count_hops.h.
import { BLOCK_CELLS } from '../../rows/compressed-rows.js';
import { countBits } from '../../support/cells.js';
import { hopLaneCells, nextBlock, PLACE_CELLS, slotCount } from '../column-counts.js';
import type { ColumnCount, HopSettings, Lists } from '../kernels.js';

const SLOT_CELLS = 2 * BLOCK_CELLS;

class HopCounter {
  readonly #blocks: Int32Array;
  readonly #visits: Int32Array;
  readonly #nodeIn: Int32Array;
  readonly #frontier: Int32Array;
  readonly #queue: Int32Array;
  #queueLength = 0;
  distance = 0;
  frontierLength = 0;
  slotsUsed = 0;
  work = 0;

  constructor(
    private readonly predecessors: Lists,
    cells: Int32Array,
  ) {
    const slots = slotCount(predecessors.offsets.length - 1);
    const after = (cellsASlot: number): Int32Array => cells.subarray((SLOT_CELLS + cellsASlot) * slots);
    this.#blocks = cells;
    this.#visits = after(0);
    this.#nodeIn = after(2);
    this.#frontier = after(3);
    this.#queue = after(4);
  }

  start(columns: Uint32Array, reflexive: boolean): void {
    this.distance = 1;
    for (let bit = 0; bit < columns.length; bit++) {
      if (reflexive) {
        const at = this.#enter(columns[bit]) + (bit >>> 5);
        this.#blocks[at] |= 1 << bit;
        this.#blocks[at + BLOCK_CELLS] |= 1 << bit;
      }
      const { offsets, targets } = this.predecessors;
      for (let edge = offsets[columns[bit]]; edge < offsets[columns[bit] + 1]; edge++, this.work++) {
        this.#blocks[this.#enter(targets[edge]) + BLOCK_CELLS + (bit >>> 5)] |= 1 << bit;
      }
    }
  }

  step(): void {
    const { offsets, targets } = this.predecessors;
    const blocks = this.#blocks;
    this.distance++;
    for (let i = 0; i < this.frontierLength; i++) {
      const node = this.#frontier[i];
      const from = SLOT_CELLS * this.#visits[2 * node];
      const end = offsets[node + 1];
      for (let edge = offsets[node]; edge < end; edge++) {
        const to = this.#enter(targets[edge]) + BLOCK_CELLS;
        for (let cell = 0; cell < BLOCK_CELLS; cell++) blocks[to + cell] |= blocks[from + cell];
      }
      this.work += 1 + end - offsets[node];
    }
  }

  /** Moves the queued nodes that gained bits to the frontier, and returns how many bits they gained. */
  settle(): number {
    const blocks = this.#blocks;
    let gains = 0;
    this.frontierLength = 0;
    for (let i = 0; i < this.#queueLength; i++) {
      const node = this.#queue[i];
      const before = gains;
      for (let at = SLOT_CELLS * this.#visits[2 * node], end = at + BLOCK_CELLS; at < end; at++) {
        const gained = blocks[at] ^ blocks[at + BLOCK_CELLS];
        if (gained === 0) continue;
        blocks[at] |= gained;
        gains += countBits(gained);
      }
      if (gains > before) this.#frontier[this.frontierLength++] = node;
    }
    this.#queueLength = 0;
    return gains;
  }

  finish(counts: Uint32Array | undefined): void {
    for (let slot = 1; slot <= this.slotsUsed; slot++) {
      const node = this.#nodeIn[slot];
      for (let at = SLOT_CELLS * slot, end = at + BLOCK_CELLS; counts && at < end; at++) {
        counts[node] += countBits(this.#blocks[at]);
      }
      this.#visits[2 * node] = this.#visits[2 * node + 1] = 0;
    }
    this.#blocks.fill(0, 0, SLOT_CELLS * (this.slotsUsed + 1));
    this.frontierLength = this.slotsUsed = this.distance = 0;
  }

  /** Queues a node unless it is already, and returns where its blocks start. */
  #enter(node: number): number {
    const visits = this.#visits;
    if (visits[2 * node + 1] !== this.distance) {
      if (visits[2 * node] === 0) this.#nodeIn[(visits[2 * node] = ++this.slotsUsed)] = node;
      visits[2 * node + 1] = this.distance;
      this.#queue[this.#queueLength++] = node;
    }
    return SLOT_CELLS * visits[2 * node];
  }
}

export function countHops(count: ColumnCount, settings: HopSettings, pairsAt: Float64Array, mostWork: number): void {
  const nodeCount = count.predecessors.offsets.length - 1;
  for (let lane = 0; lane < count.lanes; lane++) {
    const counter = new HopCounter(count.predecessors, count.cells.subarray(lane * hopLaneCells(nodeCount)));
    const place = count.places.subarray(PLACE_CELLS * lane);
    [, counter.distance, counter.frontierLength, counter.slotsUsed] = place;
    while (counter.work < mostWork) {
      if (counter.distance === 0) {
        const columns = nextBlock(count, lane);
        if (columns.length === 0) break;
        counter.start(columns, settings.reflexive);
      } else counter.step();
      pairsAt[lane * (settings.within + 1) + counter.distance] += counter.settle();
      if (counter.frontierLength > 0 && counter.distance < settings.within) continue;
      counter.finish(settings.byNode ? count.counts.subarray(lane * nodeCount) : undefined);
      place[0]++;
    }
    place.set([counter.distance, counter.frontierLength, counter.slotsUsed], 1);
  }
}
