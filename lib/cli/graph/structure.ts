// `bitwalk why`, `cycles` and `reduce`: the commands whose answer is a graph.
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import { type Cycle, Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import { counted, formatCount } from '../../support/text.js';
import { printLabelLines, remark, reportJson } from '../output.js';
import type { GraphOutFlags, WalkFlags } from './flags.js';
import { graphWriter } from './graph-out.js';
import { applyMemoryLimit, readInput } from './input.js';
import { typedLabel } from './near-names.js';

/** 1 is bad input, and a script should be able to tell the two apart. */
const CYCLES_FOUND = 2;

/** Each node with its successors, nearest to the start first. */
function* successorLines(part: Graph, start: Label): Generator<string> {
  for (const node of part.distances(start, { reflexive: true }).keys()) {
    const successors = part.successors(node);
    if (successors.length > 0) yield `${node} → ${successors.join(', ')}`;
  }
}

export async function runWhy(file: string, from: string, to: string, flags: GraphOutFlags & WalkFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  const graph = await readInput(file, flags);
  const [start, goal, ...avoid] = [from, to, ...(flags.avoid ?? [])].map((name) => typedLabel(graph.labels, name));
  const options = { within: flags.within, reflexive: flags.reflexive, avoid };
  const part = graph.between(start, goal, options);
  const path = graph.shortestPath(start, goal, options);
  await writer?.write(part, path ? [path] : []);

  const limit = flags.within === undefined ? '' : ` within ${counted(flags.within, 'edge')}`;
  const verdict = path
    ? `${from} reaches ${to}${limit} by way of ${counted(part.edgeCount, 'edge')} among ${counted(part.nodeCount, 'node')}.`
    : `${from} does not reach ${to}${limit}.`;
  if (flags.json) {
    return reportJson({ reaches: path !== null, path, nodes: part.nodes(), edges: [...part.edges()] }, writer);
  }
  if (writer?.toStandardOutput) return remark(verdict);
  await printLabelLines(path ? [verdict, `Shortest: ${path.join(' → ')}`] : [verdict]);
  if (path && !writer) await printLabelLines(['', ...successorLines(part, start)]);
}

function* edgesInside(graph: Graph, cycles: readonly Cycle[]): Generator<[Label, Label]> {
  for (const { nodes } of cycles) yield* graph.subgraph(nodes).edges();
}

function* cycleLines(cycles: readonly Cycle[]): Generator<string> {
  for (const { nodes, cycle } of cycles) {
    const shown = new Set(cycle);
    const others = nodes.filter((node) => !shown.has(node));
    yield cycle.join(' → ') + (others.length > 0 ? ` (in the same component: ${others.join(', ')})` : '');
  }
}

export async function runCycles(file: string, flags: GraphOutFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  const graph = await readInput(file, flags, COMPONENT_BYTES_A_NODE);
  const cycles = graph.cycles();
  if (cycles.length > 0) process.exitCode = CYCLES_FOUND;
  await writer?.write(
    Graph.fromEdges(edgesInside(graph, cycles)),
    cycles.map(({ cycle }) => cycle),
  );
  if (flags.json) return reportJson({ count: cycles.length, cycles }, writer);
  if (!writer?.toStandardOutput) await printLabelLines(cycleLines(cycles));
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
  const counts = { nodes: graph.nodeCount, edges: graph.edgeCount, kept: reduced.edgeCount };
  if (flags.json) return reportJson(counts, writer);
  remark(`Kept ${formatCount(counts.kept)} of ${counted(counts.edges, 'edge')}.`);
}
