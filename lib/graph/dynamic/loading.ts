// Copies an immutable graph into a new changing one, in short steps. They are run at once, or between turns of the event loop.
import { ITEMS_A_STEP, touchPages } from '../../support/pacer.js';
import type { Edges } from '../core/adjacency.js';
import { NO_KIND } from '../core/kinds.js';
import { reverseInSteps } from '../core/reverse.js';
import { Room, viewOf } from '../labels/label-bytes.js';
import type { Labels } from '../labels/labels.js';
import type { FixedGraph } from '../search/fixed-graph.js';
import type { ChangingEdges } from './changing-edges.js';
import type { LiveGraph } from './live-graph.js';
import { listWords, LONGEST_RUN, type NeighbourLists } from './neighbour-lists.js';
import { labelWords, LOADED_AT_ONCE, type NodeTable } from './node-table.js';

const LABEL_BYTES_A_STEP = 2 ** 16;
const SHORT_LENGTHS = 64;

/** Calls `step` for one stretch after another up to `count`. It gives where its stretch ended, which is at most `end`. */
function* inSteps(count: number, length: number, step: (start: number, end: number) => number): Generator<void, void> {
  for (let at = 0; at < count; yield) at = step(at, Math.min(at + length, count));
}

/** The sum of `measure` over the lengths of all lists. */
function* sumOver(offsets: Uint32Array, measure: (length: number) => number): Generator<void, number> {
  // Looking a measure up is several times as quick as calling for it.
  const ofShort = new Uint32Array(SHORT_LENGTHS).map((_, length) => measure(length));
  let sum = 0;
  yield* inSteps(offsets.length - 1, ITEMS_A_STEP, (start, end) => {
    let part = 0;
    for (let i = start; i < end; i++) {
      const length = offsets[i + 1] - offsets[i];
      part += length < ofShort.length ? ofShort[length] : measure(length);
    }
    sum += part;
    return end;
  });
  return sum;
}

function* makeRoomForNodes(space: NodeTable, count: number, words: number): Generator<void, void> {
  space.makeRoom(count, words);
  for (const array of [space.records, space.bounds, space.labels.array]) yield* array.touch();
  yield* touchPages(space.table.slots);
}

function* loadNodes(space: NodeTable, labels: Labels): Generator<void, void> {
  const { data, count } = labels;
  if (data.kind === 'table') {
    const { offsets } = data;
    const source = viewOf(data.bytes);
    yield* makeRoomForNodes(space, count, yield* sumOver(offsets, labelWords));
    return yield* inSteps(count, LOADED_AT_ONCE, (start, last) => {
      let end = last;
      while (end > start + 1 && offsets[end] - offsets[start] > LABEL_BYTES_A_STEP) end = (start + end) >>> 1;
      space.load(source, offsets.subarray(start, end + 1));
      return end;
    });
  }
  const longest = Room.for(count).write(count, 0);
  yield* makeRoomForNodes(space, count, count * labelWords(longest));
  const room = new Room(new Uint8Array(LOADED_AT_ONCE * longest));
  const offsets = new Uint32Array(LOADED_AT_ONCE + 1);
  yield* inSteps(count, LOADED_AT_ONCE, (start, end) => {
    for (let i = 0; i < end - start; i++) offsets[i + 1] = room.write(labels.at(start + i), offsets[i]);
    space.load(room.view, offsets.subarray(0, end - start + 1));
    return end;
  });
}

function* loadLists(lists: NeighbourLists, edges: Edges): Generator<void, void> {
  const { offsets, targets, kinds } = edges;
  lists.makeRoom(yield* sumOver(offsets, listWords), kinds !== undefined);
  for (const array of [lists.bounds, lists.pool.array, lists.pool.tags]) if (array) yield* array.touch();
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
  yield* inSteps(targets.length, ITEMS_A_STEP, (start, end) => {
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
