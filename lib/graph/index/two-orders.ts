// Builds the form of two orders: two depth-first orders of the vertices, such that a reaches b exactly when a comes
// before b in both. Trees and one-way grids have such a pair, as do many graphs that can be drawn without a crossing.
//
//   a → b → d      first order    a b d c      b and c change places, and so do d and c,
//   ↓              second order   a c b d      so neither of the two reaches the other.
//   c
//
// The orders are guessed, and then checked against the edges, so a graph that has none only loses a little time.
import { allocateLarge } from '../../memory/large-array.js';
import { allocate } from '../../support/memory.js';
import { filtered, sortWith } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';
import { BUILDING } from './index-data.js';
import type { RankedGraph } from './ranking.js';

/** Nearly every graph that fails does so within this many vertices, so these are tried first. */
const FIRST_TRY = 2048;

/** The graph in the direction in which it is walked. */
interface Flow {
  readonly along: Adjacency;
  readonly against: Adjacency;
  /** The vertices that no edge enters. */
  readonly starts: Uint32Array;
}

interface Order {
  readonly vertices: Uint32Array;
  /** For each vertex, its position counted from 1, or 0 if the order ends before it. */
  readonly placeOf: Uint32Array;
}

function verticesWithout({ offsets }: Adjacency): Uint32Array {
  const vertices = allocate(Uint32Array, offsets.length - 1, BUILDING);
  let count = 0;
  for (let vertex = 0; vertex < vertices.length; vertex++)
    if (offsets[vertex] === offsets[vertex + 1]) vertices[count++] = vertex;
  return vertices.subarray(0, count);
}

/**
 * Up to `most` vertices, depth first, each after all that lead to it. Several may come free at once. Given a `first`
 * order, it takes that order's vertices, the latest of them first. Without one, it takes the vertex that runs closest
 * beside what it has walked, which keeps it to one side of a grid.
 */
function walk({ along: { offsets, targets }, against, starts }: Flow, most: number, first?: Order): Order {
  const count = offsets.length - 1;
  const vertices = allocate(Uint32Array, most, BUILDING);
  const [placeOf, arrivals, stack] = [0, 1, 2].map(() => allocate(Uint32Array, count, BUILDING));
  const priority = first?.placeOf ?? allocate(Uint32Array, count, BUILDING);
  const byPriority = (a: number, b: number): number => priority[a] - priority[b];
  const taken = first ? filtered(starts, (vertex) => priority[vertex] > 0).reverse() : starts;
  stack.set(taken);
  for (let place = 1, height = taken.length; place <= most; place++) {
    const vertex = (vertices[place - 1] = stack[--height]);
    placeOf[vertex] = place;
    const before = height;
    let isSorted = true;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const next = targets[edge];
      if (++arrivals[next] < against.offsets[next + 1] - against.offsets[next]) {
        if (!first) priority[next] = place;
      } else if (!first || priority[next] > 0) {
        if (height > before && priority[stack[height - 1]] > priority[next]) isSorted = false;
        stack[height++] = next;
      }
    }
    if (isSorted) continue;
    if (height > before + 2) sortWith(stack.subarray(before, height), byPriority);
    else [stack[before], stack[before + 1]] = [stack[before + 1], stack[before]];
  }
  return { vertices, placeOf };
}

/** The largest of the leaves from `from` up to `to`, in a tree in which entry i is the larger of entries 2i and 2i + 1. */
function largestBetween(tree: Uint32Array, from: number, to: number): number {
  let largest = 0;
  for (let low = from, high = to; low < high; low = (low + 1) >>> 1, high >>>= 1) {
    if ((low & 1) === 1 && tree[low] > largest) largest = tree[low];
    if ((high & 1) === 1 && tree[high - 1] > largest) largest = tree[high - 1];
  }
  return largest;
}

/**
 * Whether each vertex reaches all that follow it in both orders. It does if it has an edge to each of them that follows
 * none of the others. Going back along the second order, those are the latest arrivals in ever shorter ranges of the first.
 */
function areExact({ offsets, targets }: Adjacency, first: Order, second: Order): boolean {
  const count = second.vertices.length;
  const arrivals = allocate(Uint32Array, 2 * count, BUILDING);
  const ledToBy = allocate(Uint32Array, count + 1, BUILDING);
  const firstPlaces = second.vertices.map((vertex) => first.placeOf[vertex]);
  for (let turn = 1; turn <= count; turn++) {
    const vertex = second.vertices[count - turn];
    const place = firstPlaces[count - turn];
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) ledToBy[first.placeOf[targets[edge]]] = turn;
    for (let end = count + 1; ;) {
      const latest = largestBetween(arrivals, count + place, count + end - 1);
      if (latest === 0) break;
      end = firstPlaces[count - latest];
      if (ledToBy[end] !== turn) return false;
    }
    for (let entry = count + place - 1; entry > 0; entry >>>= 1) arrivals[entry] = turn;
  }
  return true;
}

function tryOrders(flow: Flow, most: number): Order[] | undefined {
  const first = walk(flow, most);
  const second = walk(flow, most, first);
  return areExact(flow.along, first, second) ? [first, second] : undefined;
}

/** Each node's two places, or nothing if the orders would not be exact. */
export function findPlaces(graph: RankedGraph, rankOf: Uint32Array): Int32Array | undefined {
  const { count, forward, backward } = graph;
  const [sources, sinks] = [backward, forward].map(verticesWithout);
  // A tree is walked from its root.
  const isForward = sources.length <= sinks.length;
  const flow = isForward
    ? { along: forward, against: backward, starts: sources }
    : { along: backward, against: forward, starts: sinks };
  if (count > FIRST_TRY && !tryOrders(flow, FIRST_TRY)) return undefined;
  const orders = tryOrders(flow, count);
  if (!orders) return undefined;
  const places = allocateLarge(Int32Array, 2 * rankOf.length, BUILDING);
  const isTurned = isForward === graph.reversed;
  orders.forEach(({ placeOf }, side) => {
    for (let node = 0; node < rankOf.length; node++)
      places[2 * node + side] = isTurned ? count - placeOf[rankOf[node]] : placeOf[rankOf[node]] - 1;
  });
  return places;
}
