// Strong components, and the order of nodes that they give.
import { borrowIndices } from '../../memory/spares.js';
import { allocate, checkMemory } from '../../support/memory.js';
import { formatCount } from '../../support/text.js';
import type { Adjacency } from './adjacency.js';

/**
 * Components are numbered as a depth-first search finishes them, so every edge leads to the same or an earlier one.
 * Listing the nodes in that order keeps what each node reaches close together, which is what compresses a relation.
 */
export interface Components {
  readonly count: number;
  readonly componentOf: Uint32Array;
  /** The nodes of component c are `members` from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
  /** The position of each node in `members`. */
  readonly placeOf: Uint32Array;
}

/** Finding the components takes eight arrays of indices. */
export const COMPONENT_BYTES_A_NODE = 32;
const WHAT = 'Ordering the graph';
/** No graph has more nodes. */
const FINISHED = 2 ** 31 - 1;

/** A graph with a path of this many components is deep. Citation and package graphs stay well below it. */
const LONG_PATH = 256;
/** A deep graph is deep from nearly every node, so a few tries are enough. */
const DEPTH_PROBES = 8;

/**
 * A deep graph gets a second search, from its highest nodes down. If it is listed oldest first, as a commit history often
 * is, the first search numbers dead-end branches in among the main line, which leaves holes in every row of the closure.
 */
export function findComponents(adjacency: Adjacency): Components {
  const first = tarjan(adjacency);
  return isDeep(adjacency, first) ? tarjan(adjacency, tallestFirst(adjacency, first)) : first;
}

/** Guesses at the depth. From a few nodes it follows the edge to the highest-numbered other component, again and again. */
function isDeep({ offsets, targets }: Adjacency, { count, componentOf, members }: Components): boolean {
  for (let probe = 1; count > LONG_PATH && probe <= DEPTH_PROBES; probe++) {
    let node = members[Math.ceil((members.length * probe) / DEPTH_PROBES) - 1];
    for (let length = 0; node >= 0; length++) {
      if (length === LONG_PATH) return true;
      let next = -1;
      for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
        const component = componentOf[targets[edge]];
        if (component < componentOf[node] && (next < 0 || component > componentOf[next])) next = targets[edge];
      }
      node = next;
    }
  }
  return false;
}

/**
 * The nodes by the longest path of components that starts at each, longest first. It reorders `members` in place, so the
 * caller must not use these components again.
 */
function tallestFirst({ offsets, targets }: Adjacency, { count, componentOf, members }: Components): Uint32Array {
  const heights = new Uint32Array(count);
  const ends = new Uint32Array(count);
  for (const node of members) {
    const own = componentOf[node];
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      const next = componentOf[targets[edge]];
      if (next !== own) heights[own] = Math.max(heights[own], heights[next] + 1);
    }
  }
  for (const component of componentOf) ends[heights[component]]++;
  for (let height = count - 2; height >= 0; height--) ends[height] += ends[height + 1];
  componentOf.forEach((component, node) => (members[--ends[heights[component]]] = node));
  return members;
}

/** Tarjan's algorithm, with arrays in place of recursion. It starts from the nodes in the order of `roots`. */
function tarjan(adjacency: Adjacency, roots?: Uint32Array): Components {
  const nodeCount = adjacency.offsets.length - 1;
  checkMemory(COMPONENT_BYTES_A_NODE * nodeCount, `Finding the components of ${formatCount(nodeCount)} nodes`);
  const componentOf = new Uint32Array(nodeCount);
  const starts = new Uint32Array(nodeCount + 1);
  const members = new Uint32Array(nodeCount);
  const placeOf = new Uint32Array(nodeCount);
  const { indices: work, giveBack } = borrowIndices(4 * nodeCount);
  const count = search(adjacency, roots, { componentOf, starts, members, placeOf }, work);
  giveBack();
  for (let node = 0; node < nodeCount; node++) placeOf[node] = FINISHED - placeOf[node];
  return { count, componentOf, starts: starts.subarray(0, count + 1), members, placeOf };
}

/**
 * Returns the number of components. `placeOf` holds the visit numbers: 0 for a node not yet seen, its position from 1
 * while it is on the stack, and then FINISHED less its place, which is above every position that is still to come.
 * Each number is cut to 32 bits, edges too, which keeps V8 from checking for overflow and makes this a quarter quicker.
 */
function search(
  { offsets, targets }: Adjacency,
  roots: Uint32Array | undefined,
  { componentOf, starts, members, placeOf: visit }: Omit<Components, 'count'>,
  work: Uint32Array,
): number {
  const nodeCount = visit.length | 0;
  // The stack comes first. After it is the path from the root: for each node, itself, its next edge and its `low`.
  const path = work.subarray(nodeCount);
  let count = 0;
  let placed = 0;
  for (let turn = 0; turn < nodeCount; turn++) {
    let node = (roots ? roots[turn] : turn) | 0;
    if (visit[node] !== 0) continue;
    let edge = offsets[node] | 0;
    let end = offsets[(node + 1) | 0] | 0;
    let pathEnd = 0;
    let height = 1;
    let low = (visit[node] = 1);
    work[0] = node;
    for (;;) {
      let next = -1;
      while (edge !== end) {
        const target = targets[edge >>> 0] | 0;
        const seen = visit[target] | 0;
        edge = (edge + 1) | 0;
        if (seen === 0) {
          next = target;
          break;
        }
        low = lesser(low, seen);
      }
      if (next >= 0) {
        path[pathEnd] = node;
        path[pathEnd + 1] = edge;
        path[pathEnd + 2] = low;
        pathEnd += 3;
        node = work[height] = next;
        low = visit[node] = height = (height + 1) | 0;
        edge = offsets[node] | 0;
        end = offsets[(node + 1) | 0] | 0;
        continue;
      }
      if (low === (visit[node] | 0)) {
        // Most components are one node, which is quicker to place outside the loop.
        members[placed] = node;
        componentOf[node] = count;
        visit[node] = (FINISHED - placed) | 0;
        placed = (placed + 1) | 0;
        for (let at = low; at < height; at = (at + 1) | 0, placed = (placed + 1) | 0) {
          const member = (members[placed] = work[at] | 0);
          componentOf[member] = count;
          visit[member] = (FINISHED - placed) | 0;
        }
        height = (low - 1) | 0;
        starts[(count = (count + 1) | 0)] = placed;
      }
      if (pathEnd === 0) break;
      pathEnd -= 3;
      node = path[pathEnd] | 0;
      edge = path[pathEnd + 1] | 0;
      end = offsets[(node + 1) | 0] | 0;
      low = lesser(low, path[pathEnd + 2] | 0);
    }
  }
  return count;
}

/** Of two numbers from 0 to 2³¹ − 1. `Math.min` is compiled to a branch, which here would often be mispredicted. */
function lesser(a: number, b: number): number {
  const gap = (b - a) | 0;
  return (a + (gap & (gap >> 31))) | 0;
}

/** Fills `inverse` with the place of each number in the permutation, and returns it. */
export function invert(permutation: Uint32Array, inverse: Uint32Array): Uint32Array {
  for (let place = 0; place < permutation.length; place++) inverse[permutation[place]] = place;
  return inverse;
}

/** The numbers below `length`. */
export function inOrder(length: number): Uint32Array {
  const numbers = allocate(Uint32Array, length, WHAT);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}
