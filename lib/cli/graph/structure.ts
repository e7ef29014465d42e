// `bitwalk cycles` and `reduce`.
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import type { Triple } from '../../graph/core/graph-input.js';
import { type Cycle, Graph } from '../../graph/graph.js';
import { counted, formatCount } from '../../support/text.js';
import { joined, printLabelLines, remark, reportJson } from '../output.js';
import type { GraphOutFlags } from './flags.js';
import { graphWriter } from './graph-out.js';
import { applyMemoryLimit, readInput } from './input.js';
import { hasKinds, walkAlong, walkText } from './walks.js';

/** 1 is bad input, and a script should be able to tell the two apart. */
const CYCLES_FOUND = 2;

function* edgesInside(graph: Graph, cycles: readonly Cycle[]): Generator<Triple> {
  for (const { nodes } of cycles) yield* graph.subgraph(nodes).triples();
}

function* edgesAlong(graph: Graph, cycles: readonly Cycle[]): Generator<Triple> {
  for (const { cycle } of cycles) yield* walkAlong(graph, cycle).triples;
}

function* cycleLine(graph: Graph, { nodes, cycle }: Cycle): Generator<string> {
  yield* walkText(walkAlong(graph, cycle));
  if (nodes.length < cycle.length) return;
  yield* joined(graph.nodeSet(nodes).difference(graph.nodeSet(cycle)), ', ', ' (in the same component: ');
  yield ')';
}

function* cycleLines(graph: Graph, cycles: readonly Cycle[]): Generator<Iterable<string>> {
  for (const cycle of cycles) yield cycleLine(graph, cycle);
}

function* withSteps(graph: Graph, cycles: readonly Cycle[]): Generator<object> {
  for (const found of cycles) yield { ...found, steps: walkAlong(graph, found.cycle).triples };
}

export async function runCycles(file: string, flags: GraphOutFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  const graph = await readInput(file, flags, COMPONENT_BYTES_A_NODE);
  const cycles = graph.cycles();
  if (cycles.length > 0) process.exitCode = CYCLES_FOUND;
  await writer?.write(Graph.fromTriples(edgesInside(graph, cycles)), edgesAlong(graph, cycles));
  if (flags.json) {
    return reportJson({ count: cycles.length, cycles: hasKinds(graph) ? withSteps(graph, cycles) : cycles }, writer);
  }
  if (!writer?.toStandardOutput) await printLabelLines(cycleLines(graph, cycles));
  const nodeCount = cycles.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const found = `Found cycles in ${counted(cycles.length, 'strong component')}, with ${counted(nodeCount, 'node')} in all.`;
  remark(cycles.length > 0 ? found : 'There are no cycles.');
}

export async function runReduce(file: string, flags: GraphOutFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags.json ? flags : { out: '-', ...flags });
  const graph = await readInput(file, flags, COMPONENT_BYTES_A_NODE);
  const reduced = graph.transitiveReduction();
  await writer?.write(reduced);
  if (hasKinds(graph)) remark('Any longer path stands for an edge, whatever its kinds, so patterns may match less.');
  const counts = { nodes: graph.nodeCount, edges: graph.edgeCount, kept: reduced.edgeCount };
  if (flags.json) return reportJson(counts, writer);
  remark(`Kept ${formatCount(counts.kept)} of ${counted(counts.edges, 'edge')}.`);
}
