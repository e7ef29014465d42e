// The graph of the rows for closure, hops and walks: the user's, cut down if it is huge, or else a generated one.
import { basename } from 'node:path';
import { Graph } from '../../graph/graph.js';
import { fileError } from '../../support/file-error.js';
import { maxBytes, setMaxBytes, unlessFull } from '../../support/memory.js';
import type { GraphFlags } from '../commands/graph-flags.js';
import { nameOf, readInput } from '../graph/input.js';
import { digestOfArrays } from './digest.js';
import { backwardGraph } from './generated-graphs.js';
import type { GraphFacts } from './run.js';
import { graphWorks } from './works.js';

// Each row is made some fifty times. These bound that by size and never by time, so that every run cuts a graph alike.
export const LIMITS = { edges: 1_000_000, nodes: 2_000_000, bytes: 256e6 };

/** The first edges in the order of their sources, and only the nodes that they touch. */
function firstEdges(graph: Graph, count: number): Graph {
  const { offsets, targets } = graph.outEdges;
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const [from, to] = [new Uint32Array(count), new Uint32Array(count)];
  for (let node = 0, edge = 0; edge < count; edge++) {
    while (offsets[node + 1] <= edge) node++;
    from[edge] = numberOf(node);
    to[edge] = numberOf(targets[edge]);
  }
  return Graph.fromIndices(numbers.size, from, to);
}

function fitsIn(bytes: number, graph: Graph): boolean {
  const limit = maxBytes();
  setMaxBytes(Math.min(bytes, limit));
  try {
    return graphWorks(graph).every((work) => unlessFull(work.prepare()) !== undefined);
  } finally {
    setMaxBytes(limit);
  }
}

export function cutToFit(whole: Graph, { edges, nodes, bytes } = LIMITS): Graph {
  const isSmall = whole.edgeCount <= edges && whole.nodeCount <= nodes;
  let part = isSmall ? whole : firstEdges(whole, Math.min(whole.edgeCount, edges));
  while (part.edgeCount > 1 && !fitsIn(bytes, part)) part = firstEdges(whole, part.edgeCount >> 1);
  return part;
}

function withFacts(graph: Graph, name: string, edgesInFile?: number): { graph: Graph; facts: GraphFacts } {
  const { offsets, targets } = graph.outEdges;
  const digest = digestOfArrays(offsets, targets).slice(0, 16);
  return { graph, facts: { name, nodes: graph.nodeCount, edges: graph.edgeCount, edgesInFile, digest } };
}

export async function suiteGraph(file: string | undefined, flags: GraphFlags): Promise<ReturnType<typeof withFacts>> {
  if (file === undefined) return withFacts(backwardGraph(30_000, 4), 'generated packages');
  const whole = await readInput(file, flags);
  if (whole.edgeCount === 0) throw fileError(nameOf(file), undefined, 'it has no edges, so there is nothing to time');
  return withFacts(cutToFit(whole), basename(nameOf(file)), whole.edgeCount);
}
