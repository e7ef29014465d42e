// Parts of a graph, as graphs of their own. Their edges keep their kinds.
import { checkBoolean, checkOptions } from '../../support/checks.js';
import { allocate } from '../../support/memory.js';
import { type Adjacency, type Edges, withoutKinds } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import type { GraphParts } from '../core/graph-input.js';
import { NO_KIND } from '../core/kinds.js';
import type { Label } from '../labels/label.js';
import { LabelBuilder } from '../labels/label-builder.js';
import type { Nodes } from '../sets/given-nodes.js';
import { sortDistinct } from '../sets/node-order.js';
import { forEachEdge, kindTo, listsOf } from './edge-lists.js';
import type { FixedGraph } from './fixed-graph.js';
import { bridgeLeftOut } from './keep-reach.js';
import type { SubgraphOptions } from './options.js';
import type { Questions } from './questions.js';

const WHAT = 'Taking a part of the graph';

/** For each of some nodes, its distances from the two ends of a walk. */
export interface Hops {
  fromNear: Float64Array;
  toFar: Float64Array;
  most: number;
}

type EdgeTest = (source: number, target: number, kind: number) => boolean;

/** The edges that pass a test, among the same nodes. */
export function filterEdges(edges: Edges, isKept: EdgeTest): Edges {
  const lists = listsOf(edges);
  const kept = new EdgeBuffer(edges.kinds?.names);
  const nodeCount = edges.offsets.length - 1;
  for (let node = 0; node < nodeCount; node++) {
    forEachEdge(lists, node, (target, kind) => isKept(node, target, kind) && kept.add(node, target, kind));
  }
  return kept.toAdjacency(nodeCount);
}

/** The edges of `plain`, each with the kinds that it has in `edges`, if it is there. */
export function withKindsOf(edges: Edges, plain: Adjacency): Edges {
  if (!edges.kinds) return plain;
  const [lists, plainLists] = [listsOf(edges), listsOf(plain)];
  const all = new EdgeBuffer(edges.kinds.names);
  const nodeCount = plain.offsets.length - 1;
  const lastSource = allocate(Int32Array, nodeCount, WHAT).fill(-1);
  for (let node = 0; node < nodeCount; node++) {
    forEachEdge(lists, node, (target, kind) => {
      lastSource[target] = node;
      if (kindTo(plainLists, node, target) >= 0) all.add(node, target, kind);
    });
    forEachEdge(plainLists, node, (target) => lastSource[target] !== node && all.add(node, target));
  }
  return all.toAdjacency(nodeCount);
}

/** `adjacency` is between positions in `nodes`. */
export function partOf(graph: FixedGraph, nodes: Uint32Array, adjacency: Edges): GraphParts {
  const builder = new LabelBuilder();
  for (const node of nodes) builder.add(graph.space.at(node));
  return { adjacency, labels: builder.finish() };
}

/** Lends `use` each node's position in `nodes`, counted from 1, or 0. */
export function withPositions<Result>(
  graph: FixedGraph,
  nodes: Uint32Array,
  use: (positions: Uint32Array) => Result,
): Result {
  const positions = graph.scratch();
  try {
    for (let at = 0; at < nodes.length; at++) positions[nodes[at]] = at + 1;
    return use(positions);
  } finally {
    for (let at = 0; at < nodes.length; at++) positions[nodes[at]] = 0;
  }
}

/** The edges among `nodes`, between their positions. With `hops`, only those on a walk of at most `hops.most` edges. */
export function edgesAmong(graph: FixedGraph, edges: Edges, nodes: Uint32Array, hops?: Hops): Edges {
  const { offsets, targets, kinds } = edges;
  const among = new EdgeBuffer(kinds?.names);
  withPositions(graph, nodes, (positions) => {
    for (let from = 0; from < nodes.length; from++) {
      const hopsLeft = hops ? hops.most - hops.fromNear[from] - 1 : 0;
      for (let edge = offsets[nodes[from]], end = offsets[nodes[from] + 1]; edge < end && hopsLeft >= 0; edge++) {
        const to = positions[targets[edge]] - 1;
        if (to >= 0 && (!hops || hops.toFar[to] <= hopsLeft)) among.add(from, to, kinds ? kinds.ofEdge[edge] : NO_KIND);
      }
    }
  });
  return among.toAdjacency(nodes.length);
}

/** The chosen nodes with the edges among them, and with `keepReach` an edge for each walk through the others. */
export function subgraph(
  graph: FixedGraph,
  questions: Questions<Label>,
  chosen: Nodes,
  options: SubgraphOptions | undefined,
): GraphParts {
  const { keepReach = false, ignoreUnknown } = checkOptions(options, ['keepReach', 'ignoreUnknown']);
  const within = checkBoolean('keepReach', keepReach) ? Infinity : 0;
  // The chosen nodes come first, and then the others that walks from them may pass through.
  const { nodes: reached, levelEnds } = questions.spread(chosen, false, { within, reflexive: true, ignoreUnknown });
  const nodes = sortDistinct(reached.subarray(0, levelEnds[0]), graph.space.count);
  const edges = edgesAmong(graph, graph.edges, nodes);
  if (!keepReach) return partOf(graph, nodes, edges);
  const walks = withoutKinds(edgesAmong(graph, graph.edges, reached));
  return partOf(graph, nodes, withKindsOf(edges, bridgeLeftOut(walks, nodes.length)));
}
