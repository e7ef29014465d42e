// Lengauer and Tarjan's algorithm with path compression, in O(m log n) time, with arrays in place of recursion.
import { allocate, checkMemory } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';

const WHAT = 'Finding the dominators';
const ARRAYS = 11;
/** The number of a node above all the roots, with an edge to each. 0 stands for no node. */
const TOP = 1;
const NODES_A_REPORT = 2 ** 14;

/** A depth-first search that numbers the nodes as it enters them. */
interface SearchTree {
  readonly numberOf: Uint32Array;
  /** These two are by number. */
  readonly nodeAt: Uint32Array;
  readonly parent: Uint32Array;
}

function searchFrom({ offsets, targets }: Adjacency, roots: Uint32Array, newArray: () => Uint32Array): SearchTree {
  const [numberOf, nodeAt, parent, nextEdge] = [newArray(), newArray(), newArray(), newArray()];
  let last = TOP;
  const enter = (node: number, from: number): number => {
    nodeAt[(numberOf[node] = ++last)] = node;
    parent[last] = from;
    nextEdge[last] = offsets[node];
    return last;
  };
  for (const root of roots) {
    for (let at = numberOf[root] === 0 ? enter(root, TOP) : TOP; at !== TOP;) {
      const end = offsets[nodeAt[at] + 1];
      let edge = nextEdge[at];
      while (edge < end && numberOf[targets[edge]] !== 0) edge++;
      nextEdge[at] = edge + 1;
      at = edge < end ? enter(targets[edge], at) : parent[at];
    }
  }
  return { numberOf, nodeAt, parent };
}

/** For each node, the nearest other that every walk from the roots to it passes, or -1. The roots must reach them all. */
export function findDominators(edges: Adjacency, roots: Uint32Array, progress: Progress): Int32Array {
  const nodeCount = edges.offsets.length - 1;
  checkMemory(4 * (ARRAYS * nodeCount + edges.targets.length), WHAT);
  const newArray = (): Uint32Array => allocate(Uint32Array, nodeCount + 2, WHAT);
  const { numberOf, nodeAt, parent } = searchFrom(edges, roots, newArray);
  const { offsets, targets: predecessors } = reverseAdjacency(edges);
  // From here on, nodes are their numbers. A node's semidominator is the earliest with a walk to it through later ones.
  const semi = newArray().map((_, number) => number);
  for (const root of roots) semi[numberOf[root]] = TOP;
  // The nodes that are done form a forest. `best` has the least semidominator on the way up to `ancestor`.
  const [ancestor, best, path] = [newArray(), newArray(), newArray()];
  // The nodes that wait for their semidominator's turn are linked through `dominator`.
  const [firstWaiting, dominator] = [newArray(), newArray()];

  /** Of the nodes from one that is done up to the root of its tree, without that root, the one with the least `semi`. */
  function leastAbove(number: number): number {
    let length = 0;
    for (let at = number; ancestor[ancestor[at]] !== 0; at = ancestor[at]) path[length++] = at;
    while (length > 0) {
      const at = path[--length];
      if (semi[best[ancestor[at]]] < semi[best[at]]) best[at] = best[ancestor[at]];
      ancestor[at] = ancestor[ancestor[at]];
    }
    return best[number];
  }

  for (let number = nodeCount + 1; number > TOP; number--) {
    for (let edge = offsets[nodeAt[number]], end = offsets[nodeAt[number] + 1]; edge < end; edge++) {
      const from = numberOf[predecessors[edge]];
      semi[number] = Math.min(semi[number], from <= number ? from : semi[leastAbove(from)]);
    }
    dominator[number] = firstWaiting[semi[number]];
    firstWaiting[semi[number]] = best[number] = number;
    const above = (ancestor[number] = parent[number]);
    for (let waiting = firstWaiting[above], next: number; waiting !== 0; waiting = next) {
      next = dominator[waiting];
      const least = leastAbove(waiting);
      // Where that has an earlier semidominator, the two share their dominator, which is copied below.
      dominator[waiting] = semi[least] < semi[waiting] ? least : above;
    }
    firstWaiting[above] = 0;
    if (number % NODES_A_REPORT === 0) progress(1 - number / (nodeCount + 2));
  }
  const found = allocate(Int32Array, nodeCount, WHAT);
  for (let number = TOP + 1; number <= nodeCount + 1; number++) {
    if (dominator[number] !== semi[number]) dominator[number] = dominator[dominator[number]];
    found[nodeAt[number]] = dominator[number] === TOP ? -1 : nodeAt[dominator[number]];
  }
  return found;
}
