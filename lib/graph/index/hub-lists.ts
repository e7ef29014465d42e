// Builds the hub form: pruned 2-hop labels (Yano, Akiba, Iwata and Yoshida, 2013), with bits for the first hubs and a
// spine. hub-lookup.ts gives the layout.
import { allocateLarge } from '../../memory/large-array.js';
import { newCells } from '../../memory/cells.js';
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { FIRST_BITS, HUB_RECORD_WORDS, LISTED, SECOND_BITS, SUMMARY } from './hub-lookup.js';
import type { HubOrder } from './hub-order.js';
import { BUILDING, type HubData } from './index-data.js';
import type { RankedGraph } from './ranking.js';
import type { Spine } from './spine.js';
import { gatherBits } from './sweep.js';

/** Past either of these, the lists are given up. They keep both the size and the time linear in the graph. */
export interface HubBudget {
  readonly entries: number;
  /** Edges and entries read. */
  readonly steps: number;
}

/** One direction: the edges to follow, and the records of the vertices that they lead to. */
interface Side {
  readonly edges: Adjacency;
  readonly records: Int32Array;
}

export function hubsWithBits(spine: Spine): number {
  return spine.length > 0 ? 32 : 64;
}

/** Records by rank, with their first two words. `side` is 0 for what a vertex reaches, and 1 for what reaches it. */
function startRecords(graph: RankedGraph, hubs: Uint32Array, spine: Spine, side: number): Int32Array {
  const records = newCells(HUB_RECORD_WORDS * graph.count, BUILDING);
  hubs
    .subarray(0, hubsWithBits(spine))
    .forEach((hub, turn) => (records[HUB_RECORD_WORDS * hub + (turn >> 5)] = 1 << turn));
  gatherBits(graph, side === 0 ? 'descendants' : 'ancestors', records, HUB_RECORD_WORDS);
  for (let rank = 0; spine.length > 0 && rank < graph.count; rank++) {
    records[HUB_RECORD_WORDS * rank + SECOND_BITS] = spine.counts[2 * rank + side];
  }
  return records;
}

/** While they grow, lists are chains of (hub, next) entries, latest hub first. A record's last word starts its chain. */
class ListBuilder {
  private readonly entries: Int32Array;
  private used = 2;
  private stepsLeft: number;
  private readonly queue: Uint32Array;
  /** The last search that came to each vertex, and that had each hub in its own list. */
  private readonly visitedBy: Uint32Array;
  private readonly listedBy: Uint32Array;
  private search = 0;

  constructor(
    private readonly turnOf: Uint32Array,
    private readonly spineLength: number,
    budget: HubBudget,
  ) {
    // Pages that are never written cost no memory.
    this.entries = allocate(Int32Array, 2 * (budget.entries + 1), BUILDING);
    this.stepsLeft = budget.steps;
    [this.queue, this.visitedBy, this.listedBy] = [0, 1, 2].map(() =>
      allocateLarge(Uint32Array, turnOf.length, BUILDING),
    );
  }

  get isOverBudget(): boolean {
    return this.stepsLeft < 0 || this.used > this.entries.length;
  }

  /** Past the end of `entries`, the writes are lost and `isOverBudget` says so. */
  add(records: Int32Array, rank: number, turn: number): void {
    const at = HUB_RECORD_WORDS * rank;
    this.entries[this.used] = turn;
    this.entries[this.used + 1] = records[at + LISTED];
    records[at + LISTED] = this.used;
    records[at + SUMMARY] |= 1 << turn;
    this.used += 2;
  }

  /** Lists a hub at each vertex that it leads to, unless an earlier hub joins the two. Returns whether there was one. */
  spread(hub: number, turn: number, own: Int32Array, { edges: { offsets, targets }, records }: Side): boolean {
    const { entries, queue, visitedBy, listedBy, turnOf, spineLength, stepsLeft } = this;
    if (offsets[hub] === offsets[hub + 1]) return false;
    const search = ++this.search;
    const ownAt = HUB_RECORD_WORDS * hub;
    const [first, second, summary] = [own[ownAt + FIRST_BITS], own[ownAt + SECOND_BITS], own[ownAt + SUMMARY]];
    let steps = 0;
    for (let entry = own[ownAt + LISTED]; entry > 0; entry = entries[entry + 1], steps++)
      listedBy[entries[entry]] = search;
    let tail = 1;
    queue[0] = hub;
    for (let head = 0; head < tail && steps <= stepsLeft; head++) {
      const end = offsets[queue[head] + 1];
      for (let edge = offsets[queue[head]]; edge < end; edge++, steps++) {
        const next = targets[edge];
        if (turnOf[next] <= turn || visitedBy[next] === search) continue;
        visitedBy[next] = search;
        const at = HUB_RECORD_WORDS * next;
        if ((first & records[at + FIRST_BITS]) !== 0) continue;
        if (
          spineLength === 0
            ? (second & records[at + SECOND_BITS]) !== 0
            : second + records[at + SECOND_BITS] > spineLength
        )
          continue;
        let entry = (summary & records[at + SUMMARY]) === 0 ? 0 : records[at + LISTED];
        for (; entry > 0 && listedBy[entries[entry]] !== search; steps++) entry = entries[entry + 1];
        if (entry > 0) continue;
        this.add(records, next, turn);
        queue[tail++] = next;
      }
    }
    this.stepsLeft -= steps;
    return tail > 1;
  }

  /** Turns the chains into what hub-lookup.ts reads. */
  pack(sides: readonly Int32Array[]): Int32Array {
    const { entries } = this;
    const forEachChain = (visit: (records: Int32Array, at: number) => void): void => {
      for (const records of sides)
        for (let at = LISTED; at < records.length; at += HUB_RECORD_WORDS) if (records[at] !== 0) visit(records, at);
    };
    let length = this.used / 2 - 1;
    forEachChain((records, at) => (length += entries[records[at] + 1] === 0 ? -1 : 1));
    const lists = allocateLarge(Int32Array, length, BUILDING);
    // Filled from the back, since a chain starts at its latest hub.
    forEachChain((records, at) => {
      let entry = records[at];
      if (entries[entry + 1] === 0) {
        records[at] = ~entries[entry];
        return;
      }
      const end = length;
      for (; entry !== 0; entry = entries[entry + 1]) lists[--length] = entries[entry];
      records[at] = length--;
      lists[length] = end - records[at];
    });
    return lists;
  }
}

/** Each node gets a copy of its vertex's record, which spares a question one cache miss. */
function recordsByNode(records: Int32Array, rankOf: Uint32Array): Int32Array {
  const copy = newCells(HUB_RECORD_WORDS * rankOf.length, BUILDING);
  for (let node = 0; node < rankOf.length; node++) {
    const [to, from] = [HUB_RECORD_WORDS * node, HUB_RECORD_WORDS * rankOf[node]];
    for (let word = 0; word < HUB_RECORD_WORDS; word++) copy[to + word] = records[from + word];
  }
  return copy;
}

export interface HubInput {
  readonly graph: RankedGraph;
  readonly spine: Spine;
  readonly order: HubOrder;
  readonly rankOf: Uint32Array;
  /** 1 for each rank that has a cycle inside it. */
  readonly cyclic: Uint8Array;
}

/** The arrays of the hub form, or nothing if they pass the budget. */
export function buildHubLists(
  { graph, spine, order: { hubs, turnOf }, rankOf, cyclic }: HubInput,
  budget: HubBudget,
  progress: Progress,
): Pick<HubData, 'outRecords' | 'inRecords' | 'lists'> | undefined {
  const [outgoing, incoming] = [0, 1].map((side) => startRecords(graph, hubs, spine, side));
  const [down, up] = [
    { edges: graph.forward, records: incoming },
    { edges: graph.backward, records: outgoing },
  ];
  const builder = new ListBuilder(turnOf, spine.length, budget);
  for (let turn = hubsWithBits(spine); turn < hubs.length; turn++) {
    const hub = hubs[turn];
    const reachesAny = builder.spread(hub, turn, outgoing, down);
    const isReached = builder.spread(hub, turn, incoming, up);
    // A hub lists itself only where that joins it to another node, so most lists stay empty.
    if (reachesAny || cyclic[hub] === 1) builder.add(outgoing, hub, turn);
    if (isReached || cyclic[hub] === 1) builder.add(incoming, hub, turn);
    if (builder.isOverBudget) return undefined;
    // Each doubling of the order takes about as long as the one before.
    if ((turn & (turn - 1)) === 0) progress(Math.log2(turn) / Math.log2(2 * hubs.length));
  }
  const lists = builder.pack([outgoing, incoming]);
  const [outRecords, inRecords] = (graph.reversed ? [incoming, outgoing] : [outgoing, incoming]).map((records) =>
    recordsByNode(records, rankOf),
  );
  return { outRecords, inRecords, lists };
}
