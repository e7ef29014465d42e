import { allocate } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';

const WHAT = 'Searching the graph';

/** The nodes that some starts reach, numbered anew, so that work on them costs nothing for the rest of the graph. */
export interface ReachedPart {
  /** The node of each new number, ascending. */
  readonly nodes: Uint32Array;
  /** The edges among them, and the distinct starts, in the new numbers. */
  readonly edges: Adjacency;
  readonly starts: Uint32Array;
}

/** `nodes` ascend, and include the starts. `scratch` has a zero for each node of the graph, and is left so. */
export function reachedPart(
  { offsets, targets }: Adjacency,
  nodes: Uint32Array,
  starts: ArrayLike<number>,
  scratch: Uint32Array,
): ReachedPart {
  const edgeCount = nodes.reduce((count, node) => count + offsets[node + 1] - offsets[node], 0);
  const ownOffsets = allocate(Uint32Array, nodes.length + 1, WHAT);
  const ownTargets = allocate(Uint32Array, edgeCount, WHAT);
  const ownStarts = Uint32Array.from(starts).sort();
  for (let i = 0; i < nodes.length; i++) scratch[nodes[i]] = i + 1;
  let kept = 0;
  for (let i = 0; i < nodes.length; ownOffsets[++i] = kept) {
    for (let edge = offsets[nodes[i]], end = offsets[nodes[i] + 1]; edge < end; edge++) {
      if (scratch[targets[edge]] !== 0) ownTargets[kept++] = scratch[targets[edge]] - 1;
    }
  }
  for (let i = 0; i < ownStarts.length; i++) ownStarts[i] = scratch[ownStarts[i]] - 1;
  for (let i = 0; i < nodes.length; i++) scratch[nodes[i]] = 0;
  return {
    nodes,
    edges: { offsets: ownOffsets, targets: ownTargets.subarray(0, kept) },
    starts: filtered(ownStarts, (start, i) => start !== ownStarts[i - 1]),
  };
}
