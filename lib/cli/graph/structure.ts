// `bitwalk cycles` and `reduce`.
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import type { Triple } from '../../graph/core/graph-input.js';
import { type Cycle, Graph } from '../../graph/graph.js';
import { counted, formatCount } from '../../support/text.js';
import { printLabelLines, remark, reportJson } from '../output.js';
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

function* cycleLines(graph: Graph, cycles: readonly Cycle[]): Generator<string> {
  for (const { nodes, cycle } of cycles) {
    const shown = new Set(cycle);
    const others = nodes.filter((node) => !shown.has(node));
    yield (
      walkText(walkAlong(graph, cycle)) + (others.length > 0 ? ` (in the same component: ${others.join(', ')})` : '')
    );
  }
}

export async function runCycles(file: string, flags: GraphOutFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  const graph = await readInput(file, flags, COMPONENT_BYTES_A_NODE);
  const cycles = graph.cycles();
  if (cycles.length > 0) process.exitCode = CYCLES_FOUND;
  await writer?.write(Graph.fromTriples(edgesInside(graph, cycles)), edgesAlong(graph, cycles));
  if (flags.json) {
    const withSteps = (found: Cycle): object => ({ ...found, steps: walkAlong(graph, found.cycle).triples });
    return reportJson({ count: cycles.length, cycles: hasKinds(graph) ? cycles.map(withSteps) : cycles }, writer);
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
