// `bitwalk why`: every edge by which one node reaches another.
import { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import { matchingPart } from '../../graph/patterns/matching-part.js';
import { View } from '../../graph/patterns/view.js';
import { barrierOf } from '../../graph/search/searchable.js';
import { counted } from '../../support/text.js';
import { joined, printLabelLines, remark, reportJson } from '../output.js';
import type { GraphOutFlags, WalkFlags } from './flags.js';
import { graphWriter } from './graph-out.js';
import { applyMemoryLimit, readInput } from './input.js';
import { typedLabel } from './near-names.js';
import { describeLimit } from './reach-answer.js';
import { arrow, hasKinds, matchingWalk, type Walk, walkAlong, walkText } from './walks.js';

interface Reasons {
  /** All that lies on the way. */
  part: Graph;
  shortest: Walk | null;
  nearestFirst(): Iterable<Label>;
}

function anyWalks(graph: Graph, [start, goal, ...avoid]: Label[], { within, reflexive }: WalkFlags): Reasons {
  const part = graph.between(start, goal, { within, reflexive, avoid });
  const path = graph.shortestPath(start, goal, { within, reflexive, avoid });
  const nearestFirst = (): Iterable<Label> => part.distances(start, { reflexive: true }).keys();
  return { part, shortest: path && walkAlong(graph, path), nearestFirst };
}

function matches(graph: Graph, [start, goal, ...avoid]: Label[], text: string): Reasons {
  const pattern = graph.pattern(text);
  const view = new View(graph.stored, barrierOf(graph.stored, avoid, false), undefined);
  const { nodes, edges } = matchingPart(view, pattern.task().automaton, graph.indexOf(start), graph.indexOf(goal));
  const labels = graph.labels.labelsOf(nodes);
  const part = Graph.fromParts(edges, graph.labels).subgraph(labels);
  return { part, shortest: matchingWalk(pattern, [start], [goal], { avoid }), nearestFirst: () => labels };
}

/** Each node with its successors, on a line for each kind. */
function* successorLines(part: Graph, nodes: Iterable<Label>): Generator<Iterable<string>> {
  const { offsets, targets, kinds } = part.stored.edges;
  function* labelsBetween(start: number, end: number): Generator<Label> {
    for (let edge = start; edge < end; edge++) yield part.labelOf(targets[edge]);
  }
  for (const node of nodes) {
    const index = part.indexOf(node);
    for (let start = offsets[index], end = start; start < offsets[index + 1]; start = end) {
      while (end < offsets[index + 1] && kinds?.ofEdge[end] === kinds?.ofEdge[start]) end++;
      yield joined(labelsBetween(start, end), ', ', `${node} ${arrow(kinds?.names[kinds.ofEdge[start]] ?? '')} `);
    }
  }
}

export async function runWhy(file: string, from: string, to: string, flags: GraphOutFlags & WalkFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  const graph = await readInput(file, flags);
  const named = [from, to, ...(flags.avoid ?? [])].map((name) => typedLabel(graph.labels, name));
  const reasons = flags.path === undefined ? anyWalks(graph, named, flags) : matches(graph, named, flags.path);
  const { part, shortest } = reasons;
  await writer?.write(part, shortest?.triples);

  if (flags.json) {
    const plain = {
      reaches: shortest !== null,
      path: shortest?.nodes ?? null,
      nodes: part.nodes(),
      edges: part.edges(),
    };
    const kinds = hasKinds(graph) ? { steps: shortest?.triples ?? null, triples: part.triples() } : {};
    return reportJson({ ...plain, ...kinds }, writer);
  }
  const size = `${counted(part.stored.edges.targets.length, 'edge')} among ${counted(part.nodeCount, 'node')}`;
  const verdict = shortest
    ? `${from} reaches ${to}${describeLimit(flags)} by way of ${size}.`
    : `${from} does not reach ${to}${describeLimit(flags)}.`;
  if (writer?.toStandardOutput) return remark(verdict);
  await printLabelLines(shortest ? [verdict, walkText(shortest, false, 'Shortest: ')] : [verdict]);
  if (!shortest || writer) return;
  await printLabelLines(['']);
  await printLabelLines(successorLines(part, reasons.nearestFirst()));
}
