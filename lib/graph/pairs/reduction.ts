// What the strong components tell about the shape of a graph.
import { rowHas } from '../../rows/read-rows.js';
import { ReusedArrays } from '../../memory/reused-arrays.js';
import { maxBytes } from '../../support/memory.js';
import { noProgress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { type Components, inOrder } from '../core/components.js';
import { inBatches, RowMaker } from './row-maker.js';

function forEachEdge({ offsets, targets }: Adjacency, node: number, visit: (target: number) => void): void {
  for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) visit(targets[edge]);
}

/** The first node that lies on a cycle or has a self-loop, or -1. */
export function firstNodeOnCycle({ offsets, targets }: Adjacency, { componentOf }: Components): number {
  return componentOf.findIndex((component, node) => {
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      if (componentOf[targets[edge]] === component) return true;
    }
    return false;
  });
}

/** The edges between components. */
function condensation(adjacency: Adjacency, { count, componentOf }: Components): Adjacency {
  const edges = new EdgeBuffer();
  componentOf.forEach((component, node) => {
    forEachEdge(adjacency, node, (target) => {
      if (componentOf[target] !== component) edges.add(component, componentOf[target]);
    });
  });
  return edges.toAdjacency(count);
}

/** All the edges inside components, and one edge for each link between components that no longer path stands for. */
export function transitiveReduction(adjacency: Adjacency, components: Components): Adjacency {
  const { count, componentOf, members } = components;
  const links = condensation(adjacency, components);
  const maker = new RowMaker({ first: 0, width: count }, maxBytes(), new ReusedArrays());
  const byLongerPath = maker.unite(
    inBatches(links),
    maker.closure(links, inOrder(count + 1), noProgress),
    false,
    noProgress,
  );

  const kept = new EdgeBuffer();
  const linkedFrom = new Int32Array(count).fill(-1);
  for (const node of members) {
    const from = componentOf[node];
    forEachEdge(adjacency, node, (target) => {
      const to = componentOf[target];
      if (to !== from && (linkedFrom[to] === from || rowHas(byLongerPath, from, to))) return;
      linkedFrom[to] = from;
      kept.add(node, target);
    });
  }
  return kept.toAdjacency(members.length);
}
