// Parts of a graph, as graphs of their own. Their edges keep their kinds.
import { checkBoolean, checkOptions } from '../../support/checks.js';
import { allocate } from '../../support/memory.js';
import { type Adjacency, EdgeBuffer, type Edges, reverseEdges, withoutKinds } from '../core/adjacency.js';
import { inOrder } from '../core/components.js';
import type { GraphParts } from '../core/graph-input.js';
import { NO_KIND } from '../core/kinds.js';
import type { Label } from '../labels/label.js';
import { LabelBuilder } from '../labels/label-builder.js';
import { ALL, countOf, type Indices, type Nodes, setOf } from '../sets/given-nodes.js';
import { IndexSet } from '../sets/index-set.js';
import { sortDistinct } from '../sets/node-order.js';
import { forEachEdge, kindTo, listsOf } from './edge-lists.js';
import type { FixedGraph } from './fixed-graph.js';
import { bridgeLeftOut } from './keep-reach.js';
import type { SearchOptions, SubgraphOptions } from './options.js';
import type { Questions } from './questions.js';
import type { Limits, Reached, Search } from './search.js';

const WHAT = 'Taking a part of the graph';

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
function partOf(graph: FixedGraph, nodes: Uint32Array, adjacency: Edges): GraphParts {
  const builder = new LabelBuilder();
  for (const node of nodes) builder.add(graph.space.at(node));
  return { adjacency, labels: builder.finish() };
}

/** The edges among `nodes` that leave the first `sourceCount` of them, between positions in `nodes`. */
function edgesAmong(edges: Edges, nodes: Uint32Array, positions: Uint32Array, sourceCount = nodes.length): Edges {
  const { offsets, targets, kinds } = edges;
  const among = new EdgeBuffer(kinds?.names);
  try {
    for (let at = 0; at < nodes.length; at++) positions[nodes[at]] = at + 1;
    for (let from = 0; from < sourceCount; from++) {
      for (let edge = offsets[nodes[from]], end = offsets[nodes[from] + 1]; edge < end; edge++) {
        const to = positions[targets[edge]] - 1;
        if (to >= 0) among.add(from, to, kinds ? kinds.ofEdge[edge] : NO_KIND);
      }
    }
  } finally {
    for (let at = 0; at < nodes.length; at++) positions[nodes[at]] = 0;
  }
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
  const edges = edgesAmong(graph.edges, nodes, graph.scratch());
  if (!keepReach) return partOf(graph, nodes, edges);
  const walks = withoutKinds(edgesAmong(graph.edges, reached, graph.scratch()));
  return partOf(graph, nodes, withKindsOf(edges, bridgeLeftOut(walks, nodes.length)));
}

/** Searches from each end in turn, further each time, until one of them has all that it reaches. */
function cheaperEnd(
  graph: FixedGraph,
  search: Search,
  ends: readonly Indices[],
  limits: Limits,
): { isForward: boolean; reached: Reached } {
  for (let mostEdges = 256; ; mostEdges *= 4) {
    for (const isForward of [true, false]) {
      const nodes = ends[isForward ? 0 : 1];
      if (countOf(nodes) > mostEdges) continue;
      const reached = search.spreadWithin(
        isForward ? graph.outEdges() : graph.inEdges(),
        nodes,
        limits,
        ALL,
        mostEdges,
      );
      if (reached) return { isForward, reached };
    }
  }
}

/** For each node below `count`, its hops in what a search reached, or Infinity. */
function hopsOf({ nodes, levelEnds, levels }: Reached, count: number): Float64Array {
  const hops = allocate(Float64Array, count, WHAT).fill(Infinity);
  for (let level = 0, at = 0; level < levels; level++) for (; at < levelEnds[level]; at++) hops[nodes[at]] = level;
  return hops;
}

/**
 * The nodes and edges on some walk from a start to a goal. They all lie in what either end reaches, so the other end is
 * searched from only inside the smaller of the two.
 */
export function between(
  graph: FixedGraph,
  questions: Questions<Label>,
  a: Nodes,
  b: Nodes,
  options: SearchOptions | undefined,
): GraphParts {
  const { search } = questions;
  const { within, reflexive, barrier } = questions.limitsOf(options);
  const ends = [questions.indicesOf(a, options), questions.indicesOf(b, options)];
  const { isForward, reached } = cheaperEnd(graph, search, ends, { within, reflexive: true, barrier });

  // From here on a node is its position in `nodes`, and edges lead away from the near end.
  const nodes = reached.nodes.slice();
  const positions = inOrder(nodes.length);
  const fromNear = hopsOf({ ...reached, nodes: positions }, nodes.length);
  const sourceCount = within >= reached.levels ? nodes.length : within === 0 ? 0 : reached.levelEnds[within - 1];
  const edges = edgesAmong(isForward ? graph.edges : graph.reversed, nodes, graph.scratch(), sourceCount);
  const farNodes = setOf(graph.space, ends[isForward ? 1 : 0]);
  const far = IndexSet.of(
    positions.filter((at) => farNodes.has(nodes[at])),
    nodes.length,
  );
  const inside = { within, reflexive: true, barrier: undefined };
  const toFar = hopsOf(search.spread(listsOf(reverseEdges(edges)), far, inside), nodes.length);

  const mostHops = Math.min(within, Number.MAX_SAFE_INTEGER);
  const onWalks = filterEdges(edges, (from, to) => fromNear[from] + 1 + toFar[to] <= mostHops);
  const isKept = allocate(Uint8Array, nodes.length, WHAT);
  for (const at of onWalks.targets) isKept[at] = 1;
  const kept = positions.filter(
    (at) =>
      isKept[at] || onWalks.offsets[at] < onWalks.offsets[at + 1] || (reflexive && fromNear[at] + toFar[at] === 0),
  );
  kept.sort((x, y) => nodes[x] - nodes[y]);
  const part = edgesAmong(onWalks, kept, graph.scratch());
  return partOf(
    graph,
    kept.map((at) => nodes[at]),
    isForward ? part : reverseEdges(part),
  );
}
