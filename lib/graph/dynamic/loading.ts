// Copies an immutable graph into a new changing one, in short steps. They are run at once, or between turns of the event loop.
import { ITEMS_A_STEP, touchPages } from '../../support/pacer.js';
import type { Edges } from '../core/adjacency.js';
import { NO_KIND } from '../core/kinds.js';
import { reverseInSteps } from '../core/reverse.js';
import { Room } from '../labels/label-bytes.js';
import type { Labels } from '../labels/labels.js';
import type { FixedGraph } from '../search/fixed-graph.js';
import type { ChangingEdges } from './changing-edges.js';
import type { LiveGraph } from './live-graph.js';
import { listWords, LONGEST_RUN, type NeighbourLists } from './neighbour-lists.js';
import { labelWords, type NodeTable } from './node-table.js';

const LABEL_BYTES_A_STEP = 2 ** 16;

/** Calls `step` for one stretch after another up to `count`. It gives where its stretch ended, which is at most `end`. */
function* inSteps(count: number, step: (start: number, end: number) => number): Generator<void, void> {
  for (let at = 0; at < count; yield) at = step(at, Math.min(at + ITEMS_A_STEP, count));
}

/** The sum of `measure` over the lengths of all lists. */
function* sumOver(offsets: Uint32Array, measure: (length: number) => number): Generator<void, number> {
  let sum = 0;
  yield* inSteps(offsets.length - 1, (start, end) => {
    let part = 0;
    for (let i = start; i < end; i++) part += measure(offsets[i + 1] - offsets[i]);
    sum += part;
    return end;
  });
  return sum;
}

function* loadNodes(space: NodeTable, labels: Labels): Generator<void, void> {
  const { data, count } = labels;
  if (data.kind === 'table') {
    const { offsets } = data;
    const source = new Room(data.bytes);
    space.makeRoom(count, yield* sumOver(offsets, labelWords));
    yield* inSteps(count, (start, end) => {
      let node = start;
      for (; node < end && offsets[node] - offsets[start] < LABEL_BYTES_A_STEP; node++) {
        space.store(source, offsets[node], offsets[node + 1]);
      }
      return node;
    });
  } else {
    const room = Room.for(count);
    space.makeRoom(count, count * labelWords(room.write(count, 0)));
    yield* inSteps(count, (start, end) => {
      for (let node = start; node < end; node++) space.store(room, 0, room.write(labels.at(node), 0));
      return end;
    });
  }
  // In a loop of their own, the cache misses in the table overlap.
  yield* touchPages(space.table.slots);
  yield* inSteps(count, (start, end) => {
    for (let node = start; node < end; node++) space.table.add(node);
    return end;
  });
}

function* loadLists(lists: NeighbourLists, edges: Edges): Generator<void, void> {
  const { offsets, targets, kinds } = edges;
  lists.makeRoom(yield* sumOver(offsets, listWords), kinds !== undefined);
  const nodeCount = offsets.length - 1;
  for (let node = 0; node < nodeCount; yield) {
    const end = lists.loadShort(edges, node, Math.min(node + ITEMS_A_STEP, nodeCount));
    if (end === node) {
      for (let edge = offsets[node]; edge < offsets[node + 1]; edge += LONGEST_RUN, yield) {
        lists.loadRun(node, targets, kinds?.ofEdge, edge, Math.min(edge + LONGEST_RUN, offsets[node + 1]));
      }
    }
    node = Math.max(end, node + 1);
  }
}

function* countEdges(edges: ChangingEdges, { targets, kinds }: Edges): Generator<void, void> {
  const { countOfKind } = edges;
  edges.count = kinds?.pairCount ?? targets.length;
  if (!kinds) return void (countOfKind[NO_KIND] = targets.length);
  kinds.names.forEach((_, kind) => (countOfKind[kind] = 0));
  yield* inSteps(targets.length, (start, end) => {
    for (let edge = start; edge < end; edge++) countOfKind[kinds.ofEdge[edge]]++;
    return end;
  });
}

/** `live` must be new, and nothing may use it before the last step. */
export function* load(live: LiveGraph, graph: FixedGraph): Generator<void, void> {
  const { edges } = graph;
  for (const name of edges.kinds?.names ?? []) yield void live.kindNames.add(name);
  yield* loadNodes(live.space, graph.space);
  live.edges.makeRoomForNodes(graph.space.count);
  yield* loadLists(live.edges.outgoing, edges);
  yield* loadLists(live.edges.incoming, graph.keptReversed ?? (yield* reverseInSteps(edges)));
  yield* countEdges(live.edges, edges);
}
