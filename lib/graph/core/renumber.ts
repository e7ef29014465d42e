// The edges of a graph under other numbers for its nodes: their places in an order, or their components.
import type { Lists } from '../../kernels/kernels.js';
import { borrowIndices } from '../../memory/spares.js';
import type { Adjacency } from './adjacency.js';
import type { Components } from './components.js';

export interface BorrowedLists extends Lists {
  /** Lets later work reuse the memory. Calling it is optional. */
  giveBack: () => void;
}

/** List i has the new numbers of the successors of node `nodeAt[i]`, unsorted, and with `loops` that of the node too. */
export function renumber(
  { offsets, targets }: Adjacency,
  nodeAt: Uint32Array,
  newNumberOf: Uint32Array,
  loops: boolean,
): BorrowedLists {
  const count = nodeAt.length;
  const edgeCount = count === offsets.length - 1 ? targets.length : countEdges(offsets, nodeAt);
  const length = edgeCount + (loops ? count : 0);
  // Two arrays, each no larger than the graph, so that a memory limit that admits the graph admits them.
  // Empty lists at the end write one entry too far.
  const entries = borrowIndices(length + 1);
  const starts = borrowIndices(count + 1);
  const giveBack = (): void => [entries, starts].forEach((array) => array.giveBack());
  const lists = { offsets: starts.indices, targets: entries.indices.subarray(0, length), giveBack };
  writeJumps(offsets, nodeAt, loops, lists.offsets, entries.indices.fill(0));
  if (targets.length > 0) followJumps(lists.targets, targets, newNumberOf);
  for (let place = 0; loops && place < count; place++) {
    lists.targets[lists.offsets[place + 1] - 1] = newNumberOf[nodeAt[place]];
  }
  return lists;
}

function countEdges(offsets: Uint32Array, nodes: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < nodes.length; i++) count += offsets[nodes[i] + 1] - offsets[nodes[i]];
  return count;
}

/**
 * A loop over each node's edges would end at a point that the processor cannot guess, so one loop fills all the lists.
 * For that, each entry says how far its edge lies from the one after the previous entry's, modulo 2³². The lists of the
 * edges 5 to 7 and 1 to 2 are the entries 5, 0, 0 and −7, 0. A spare entry, left for a loop, jumps to edge 0.
 */
function writeJumps(
  offsets: Uint32Array,
  nodeAt: Uint32Array,
  withSpareEntries: boolean,
  listOffsets: Uint32Array,
  entries: Uint32Array,
): void {
  listOffsets[0] = 0;
  for (let place = 0, at = 0, lastEnd = 0; place < nodeAt.length; place++) {
    const first = offsets[nodeAt[place]] | 0;
    entries[at] = (entries[at] + first - lastEnd) | 0;
    lastEnd = offsets[nodeAt[place] + 1] | 0;
    at = (at + lastEnd - first) >>> 0;
    if (withSpareEntries) {
      entries[at++] -= lastEnd;
      lastEnd = 1;
    }
    listOffsets[place + 1] = at;
  }
}

/** Four entries at a time, which is a third quicker. */
function followJumps(entries: Uint32Array, targets: Uint32Array, newNumberOf: Uint32Array): void {
  let at = 0;
  let edge = -1;
  for (const end = entries.length - 3; at < end; at += 4) {
    const first = (edge + 1 + entries[at]) | 0;
    const second = (first + 1 + entries[at + 1]) | 0;
    const third = (second + 1 + entries[at + 2]) | 0;
    edge = (third + 1 + entries[at + 3]) | 0;
    entries[at] = newNumberOf[targets[first >>> 0]];
    entries[at + 1] = newNumberOf[targets[second >>> 0]];
    entries[at + 2] = newNumberOf[targets[third >>> 0]];
    entries[at + 3] = newNumberOf[targets[edge >>> 0]];
  }
  for (; at < entries.length; at++) {
    edge = (edge + 1 + entries[at]) | 0;
    entries[at] = newNumberOf[targets[edge >>> 0]];
  }
}

/**
 * For each component, the components that its edges lead to, unsorted and with repeats. It lists itself if it has a
 * cycle, or if `reflexive`.
 */
export function componentSuccessors(
  adjacency: Adjacency,
  { count, componentOf, starts, members }: Components,
  reflexive: boolean,
): BorrowedLists {
  // No edge leaves the first component, so one node can stand for it. A strongly connected graph then needs no pass.
  const skipped = count > 0 ? starts[1] - 1 : 0;
  const { offsets, targets, giveBack } = renumber(adjacency, members.subarray(skipped), componentOf, reflexive);
  for (let component = 1; component <= count; component++) offsets[component] = offsets[starts[component] - skipped];
  return { offsets: offsets.subarray(0, count + 1), targets, giveBack };
}
