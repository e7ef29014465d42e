// The part of a graph that lies on the walks from some nodes to others.
import { allocate } from '../../support/memory.js';
import { filtered, sortWith } from '../../support/typed-lists.js';
import { type Adjacency, type Edges, reverseAdjacency, reverseEdges } from '../core/adjacency.js';
import { inOrder } from '../core/components.js';
import { type GraphParts, partsFromEdges } from '../core/graph-input.js';
import { IndexList } from '../core/index-list.js';
import type { Label } from '../labels/label.js';
import { ALL, countOf, type Indices, type Nodes, setOf } from '../sets/given-nodes.js';
import { IndexSet } from '../sets/index-set.js';
import { listsOf } from './edge-lists.js';
import type { FixedGraph } from './fixed-graph.js';
import type { SearchOptions } from './options.js';
import type { Questions } from './questions.js';
import type { Limits, Reached, Search } from './search.js';
import { edgesAmong, partOf, withPositions } from './subgraphs.js';

const WHAT = 'Finding what lies between the nodes';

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

  const edges = isForward ? graph.edges : graph.reversed;
  const farNodes = setOf(graph.space, ends[isForward ? 1 : 0]);
  const far = new IndexList(WHAT);
  for (let at = 0; at < reached.nodes.length; at++) if (farNodes.has(reached.nodes[at])) far.push(at);
  if (far.length === 0) return partsFromEdges([], false);

  // From here on a node is its position in `nodes`, and edges lead away from the near end.
  const nodes = reached.nodes.slice();
  const fromNear = hopsOf({ ...reached, nodes: inOrder(nodes.length) }, nodes.length);
  const sourceCount = within >= reached.levels ? nodes.length : within === 0 ? 0 : reached.levelEnds[within - 1];
  const back = listsOf(reverseAdjacency(walkedEdges(graph, edges, nodes, sourceCount)));
  const toFar = hopsOf(
    search.spread(back, IndexSet.of(far.view(), nodes.length), { within, reflexive: true, barrier: undefined }),
    nodes.length,
  );

  const most = Math.min(within, Number.MAX_SAFE_INTEGER);
  const kept = filtered(inOrder(nodes.length), (at) => fromNear[at] + toFar[at] <= most);
  sortWith(kept, (x, y) => nodes[x] - nodes[y]);
  const [keptFromNear, keptToFar] = [fromNear, toFar].map((hops) => new Float64Array(kept).map((at) => hops[at]));
  const keptNodes = kept.map((at) => nodes[at]);
  const onWalks = edgesAmong(graph, edges, keptNodes, { fromNear: keptFromNear, toFar: keptToFar, most });
  const part = isForward ? onWalks : reverseEdges(onWalks);
  return reflexive || !keptFromNear.some((hops, at) => hops + keptToFar[at] === 0)
    ? partOf(graph, keptNodes, part)
    : withoutLoneNodes(graph, keptNodes, part);
}

/** The edges among `nodes` that leave the first `sourceCount` of them, between their positions and in no order. */
function walkedEdges(
  graph: FixedGraph,
  { offsets, targets }: Adjacency,
  nodes: Uint32Array,
  sourceCount: number,
): Adjacency {
  const starts = allocate(Uint32Array, nodes.length + 1, WHAT);
  const ends = new IndexList(WHAT);
  withPositions(graph, nodes, (positions) => {
    for (let from = 0; from < sourceCount; starts[++from] = ends.length) {
      for (let edge = offsets[nodes[from]], end = offsets[nodes[from] + 1]; edge < end; edge++) {
        if (positions[targets[edge]] > 0) ends.push(positions[targets[edge]] - 1);
      }
    }
  });
  return { offsets: starts.fill(ends.length, sourceCount + 1), targets: ends.view() };
}

/** A node that is both a start and a goal is on no walk unless it has an edge. */
function withoutLoneNodes(graph: FixedGraph, nodes: Uint32Array, edges: Edges): GraphParts {
  const isTarget = allocate(Uint8Array, nodes.length, WHAT);
  for (const at of edges.targets) isTarget[at] = 1;
  const kept = filtered(inOrder(nodes.length), (at) => isTarget[at] === 1 || edges.offsets[at] < edges.offsets[at + 1]);
  return partOf(
    graph,
    kept.map((at) => nodes[at]),
    edgesAmong(graph, edges, kept),
  );
}
