// What each node reaches, counted a block of columns at a time.
import { BLOCK_COLUMNS } from '../../kernels/block-walks.js';
import { allocate } from '../../support/memory.js';
import type { Progress } from '../../support/progress.js';
import { filtered } from '../../support/typed-lists.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import { condense } from '../index/condense.js';
import { COUNTING, countReach, HopSearches, type WeightedColumns } from './column-counter.js';

/** By node, how many of the given nodes it reaches. */
export type BlockCounter = (nodes: Uint32Array, progress: Progress) => Uint32Array;

/** A node that no edge leads to needs no column. */
function isReached({ offsets }: Adjacency, node: number): boolean {
  return offsets[node + 1] > offsets[node];
}

/** The given nodes must come in the order of their components. */
export function closureCounter(adjacency: Adjacency, components: Components, reflexive: boolean): BlockCounter {
  const { count, componentOf } = components;
  const { cyclic, ...successors } = condense(adjacency, components);
  const predecessors = reverseAdjacency(successors);
  return (nodes, progress) => {
    const owners = nodes.map((node) => componentOf[node]);
    const sizes = allocate(Uint32Array, count, COUNTING);
    for (const owner of owners) sizes[owner]++;
    // All the columns of a component are alike, so one can stand for those that would fill blocks.
    const large: WeightedColumns[] = [];
    let kept = 0;
    for (let column = 0; column < owners.length;) {
      const owner = owners[column];
      const size = sizes[owner];
      if (size > BLOCK_COLUMNS) large.push({ columns: Uint32Array.of(owner), weight: size });
      else if (isReached(predecessors, owner)) for (let i = 0; i < size; i++) owners[kept++] = owner;
      column += size;
    }
    const sets = [{ columns: owners.subarray(0, kept), weight: 1 }, ...large];
    const others = countReach(predecessors, sets, progress);
    return componentOf.map((own) => others[own] + (reflexive || cyclic[own] ? sizes[own] : 0));
  };
}

export function hopCounter(adjacency: Adjacency, within: number, reflexive: boolean): BlockCounter {
  const predecessors = reverseAdjacency(adjacency);
  const isSearched = (node: number): boolean => within > 0 && isReached(predecessors, node);
  return (nodes, progress) => {
    const searches = new HopSearches(predecessors, filtered(nodes, isSearched), { reflexive, within, byNode: true });
    const counts = searches.finish(progress).takeCounts();
    if (reflexive) for (const node of nodes) if (!isSearched(node)) counts[node]++;
    return counts;
  };
}
