// What the strong components say of a whole graph: its cycles and its stages.
import { allocate } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { type Components, inOrder } from '../core/components.js';
import { degreeOf, listsOf } from './edge-lists.js';
import { NO_LIMITS, type Search } from './search.js';

const WHAT = 'Ordering the graph';

/** The edges that lie on a cycle, which are those inside a strong component. */
function edgesOnCycles({ offsets, targets }: Adjacency, { componentOf }: Components): Adjacency {
  const inside = new EdgeBuffer();
  for (let node = 0; node < componentOf.length; node++) {
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      if (componentOf[targets[edge]] === componentOf[node]) inside.add(node, targets[edge]);
    }
  }
  return inside.toAdjacency(componentOf.length);
}

/** The nodes of each component, ascending, with the sources first. */
export function listComponents({ count, componentOf, starts }: Components): Adjacency {
  const nodeCount = componentOf.length;
  const offsets = allocate(Uint32Array, count + 1, WHAT);
  const targets = allocate(Uint32Array, nodeCount, WHAT);
  // Each list is empty at first, so its end is its start. The end moves on as it fills.
  for (let component = 0; component < count; component++)
    offsets[count - component] = nodeCount - starts[component + 1];
  for (let node = 0; node < nodeCount; node++) targets[offsets[count - componentOf[node]]++] = node;
  return { offsets, targets };
}

/** Two lists for each component with a cycle, sources first: its nodes, ascending, and a shortest cycle through the first. */
export function findCycles(adjacency: Adjacency, components: Components, search: Search): Adjacency {
  const { starts, members } = components;
  // On these edges no search leaves its component, so all of them together read each edge at most twice.
  const forward = listsOf(edgesOnCycles(adjacency, components));
  const backward = listsOf(reverseAdjacency(forward));
  const cyclic = filtered(inOrder(components.count), (component) => degreeOf(forward, members[starts[component]]) > 0);
  const nodeCount = cyclic.reduce((sum, component) => sum + starts[component + 1] - starts[component], 0);
  const offsets = allocate(Uint32Array, 2 * cyclic.length + 1, WHAT);
  const targets = allocate(Uint32Array, 2 * nodeCount + cyclic.length, WHAT);
  let lists = 0;
  for (const component of cyclic.reverse()) {
    const nodes = members.slice(starts[component], starts[component + 1]).sort();
    for (const list of [nodes, search.path(forward, backward, nodes[0], nodes[0], NO_LIMITS) as Uint32Array]) {
      targets.set(list, offsets[lists]);
      offsets[lists + 1] = offsets[lists++] + list.length;
    }
  }
  return { offsets, targets: targets.subarray(0, offsets[lists]) };
}

/** List g holds the nodes, ascending, to which the longest path of components has g edges. */
export function findGenerations({ offsets, targets }: Adjacency, components: Components): Adjacency {
  const { count, componentOf, members } = components;
  const generationOf = allocate(Uint32Array, count, WHAT);
  let generations = 0;
  // Edges lead to earlier components, so a component's generation is final when its turn comes.
  for (let place = members.length - 1; place >= 0; place--) {
    const node = members[place];
    const own = componentOf[node];
    generations = Math.max(generations, generationOf[own] + 1);
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      const next = componentOf[targets[edge]];
      if (next !== own) generationOf[next] = Math.max(generationOf[next], generationOf[own] + 1);
    }
  }
  const grouped = new EdgeBuffer();
  componentOf.forEach((component, node) => grouped.add(generationOf[component], node));
  // Sorting needs a list for each node, though only the first few are used.
  const lists = grouped.toAdjacency(members.length);
  return { offsets: lists.offsets.subarray(0, generations + 1), targets: lists.targets };
}
