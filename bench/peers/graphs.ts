// Graphs beside igraph's method, GraphBLAS, Boost and graphology.
import type { Relation } from 'bitwalk';
import { DirectedGraph } from 'graphology';
import { bfsFromNode } from 'graphology-traversal';
import { digestOfPairs, digestOfRelation } from '../answers.js';
import { onFreshInput, race, type Sampler, takeTurns } from '../harness.js';
import { ALL_GRAPHS, type EdgeArrays, freshGraph, loadGraphs, seededIndices } from '../inputs.js';
import { type Comparison, type Report, requireSame } from '../report.js';
import { withPeer } from './driver.js';

/** Boost's memory and graphology's time grow with the square of the nodes, so they get every graph up to this size. */
const MOST_LISTED_NODES = 10_000;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function closing(edges: EdgeArrays): Sampler {
  return onFreshInput(
    () => freshGraph(edges),
    (graph) => graph.closure(),
  );
}

/** A graph keeps the order that it finds for its nodes, so a second call on it would do less than the peer. */
function cubing(edges: EdgeArrays): Sampler {
  return onFreshInput(
    () => freshGraph(edges),
    (graph) => graph.exactWalks(3),
  );
}

/** For the peers whose result is a list of targets for each node. */
function listing(edges: EdgeArrays): Sampler {
  return onFreshInput(
    () => freshGraph(edges),
    (graph) => {
      const closure = graph.closure();
      return Array.from({ length: edges.n }, (_, node) => closure.targets(node));
    },
  );
}

export async function closures(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const [work, edges] of await loadGraphs(ALL_GRAPHS)) {
    await withPeer('bitsets', 'closure', [edges], async (peer) => {
      const timings = await takeTurns({ bitwalk: closing(edges), "igraph's method": peer.sample }, 21, 3);
      const graph = freshGraph(edges);
      const closure = graph.closure();
      requireSame(work, digestOfRelation(closure), await peer.answer());
      const theirs = graph.componentCount * Math.ceil(edges.n / 64) * 8;
      rows.push({ work, timings, note: `${megabytes(closure.byteLength)} against ${megabytes(theirs)}` });
    });
  }
  report.add('closure', rows, true);
}

export async function cubes(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const [work, edges] of await loadGraphs(ALL_GRAPHS)) {
    await withPeer('graphblas', 'cube', [edges], async (peer) => {
      const timings = await takeTurns({ bitwalk: cubing(edges), GraphBLAS: peer.sample }, 21, 3);
      requireSame(work, digestOfRelation(freshGraph(edges).exactWalks(3)), await peer.answer());
      rows.push({ work, timings, note: peer.setting });
    });
  }
  report.add('exactWalks(3)', rows, true);
}

/** graphology has no closure, so it searches from every node. */
function searchFromEveryNode(graph: DirectedGraph): number[][] {
  const reachedFrom = new Int32Array(graph.order).fill(-1);
  return graph.mapNodes((start) => {
    const source = Number(start);
    const reached: number[] = [];
    bfsFromNode(graph, start, (node) => {
      const target = Number(node);
      reachedFrom[target] = source;
      if (target !== source) reached.push(target);
    });
    const onCycle = graph.someInNeighbor(start, (node) => reachedFrom[Number(node)] === source);
    if (onCycle) reached.push(source);
    return reached;
  });
}

export async function smallClosures(report: Report): Promise<void> {
  const [boost, graphology]: Comparison[][] = [[], []];
  for (const [work, edges] of await loadGraphs(ALL_GRAPHS)) {
    if (edges.n > MOST_LISTED_NODES) continue;
    const ours = digestOfRelation(freshGraph(edges).closure());
    await withPeer('boost', 'closure', [edges], async (peer) => {
      boost.push({ work, timings: await takeTurns({ bitwalk: listing(edges), Boost: peer.sample }, 5) });
      requireSame(work, ours, await peer.answer());
    });
    const graph = new DirectedGraph();
    for (let node = 0; node < edges.n; node++) graph.addNode(node);
    edges.sources.forEach((source, i) => graph.addEdge(source, edges.targets[i]));
    let lists: number[][] = [];
    const searching = onFreshInput(
      () => graph,
      () => (lists = searchFromEveryNode(graph)),
    );
    graphology.push({ work, timings: await takeTurns({ bitwalk: listing(edges), graphology: searching }, 1, 0) });
    const count = lists.reduce((sum, list) => sum + list.length, 0);
    requireSame(
      work,
      ours,
      digestOfPairs(count, edges.n, (node) => lists[node]),
    );
  }
  report.add('closure, with every target listed', boost, true);
  report.add('closure, with every target listed', graphology, true);
}

function countHits(relation: Relation, pairs: Uint32Array): number {
  let hits = 0;
  for (let at = 0; at < pairs.length; at += 2) hits += Number(relation.hasIndex(pairs[at], pairs[at + 1]));
  return hits;
}

export async function lookups(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const [work, edges] of await loadGraphs(ALL_GRAPHS)) {
    const closure = freshGraph(edges).closure();
    const pairs = seededIndices(2_000_000, () => edges.n, 1);
    const timings = await race({ bitwalk: () => countHits(closure, pairs) }, { samples: 11 });
    rows.push({ work, timings, note: `${Math.round(1000 / timings.bitwalk.median)} million a second` });
  }
  report.add('hasIndex, a million random pairs', rows);
}
