// `bitwalk why`: every edge by which one node reaches another.
import { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import { matchingPart } from '../../graph/patterns/matching-part.js';
import { View } from '../../graph/patterns/view.js';
import { forEachEdge } from '../../graph/search/edge-lists.js';
import { barrierOf } from '../../graph/search/searchable.js';
import { counted } from '../../support/text.js';
import { printLabelLines, remark, reportJson } from '../output.js';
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
function* successorLines(part: Graph, nodes: Iterable<Label>): Generator<string> {
  const { stored } = part;
  for (const node of nodes) {
    const byKind = new Map<number, Label[]>();
    forEachEdge(stored.outEdges(), part.indexOf(node), (target, kind) => {
      if (!byKind.has(kind)) byKind.set(kind, []);
      byKind.get(kind)?.push(part.labelOf(target));
    });
    for (const [kind, targets] of byKind) yield `${node} ${arrow(stored.kindNames.names[kind])} ${targets.join(', ')}`;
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
      edges: [...part.edges()],
    };
    const kinds = hasKinds(graph) ? { steps: shortest?.triples ?? null, triples: [...part.triples()] } : {};
    return reportJson({ ...plain, ...kinds }, writer);
  }
  const size = `${counted(part.stored.edges.targets.length, 'edge')} among ${counted(part.nodeCount, 'node')}`;
  const verdict = shortest
    ? `${from} reaches ${to}${describeLimit(flags)} by way of ${size}.`
    : `${from} does not reach ${to}${describeLimit(flags)}.`;
  if (writer?.toStandardOutput) return remark(verdict);
  await printLabelLines(shortest ? [verdict, `Shortest: ${walkText(shortest)}`] : [verdict]);
  if (shortest && !writer) await printLabelLines(['', ...successorLines(part, reasons.nearestFirst())]);
}
