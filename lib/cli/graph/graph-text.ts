// A graph as text that keeps its kinds: a table with a third column, and JSON. dot.ts has DOT.
import type { Graph } from '../../graph/graph.js';
import { spareBytes, textBytes } from '../../graph/labels/heap-room.js';
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import { distinctText, spellingOf } from '../../io/pairs/formats.js';
import { safeJson } from '../output.js';

/** Spellings are kept in this share of what the heap has to spare, and in at most this many bytes. */
const [KEPT_SHARE, MOST_KEPT_BYTES] = [1 / 4, 2 ** 28];
/** Beside its characters: its place, and the pieces that it was joined from. */
const BYTES_A_SPELLING = 128;
const SEPARATORS = { csv: ',', tsv: '\t', edgelist: ' ' };

/** `spell`, remembered for the indices below `count` that there is room for. */
export function remembered(spell: (index: number) => string, count: number): (index: number) => string {
  let room = Math.min(KEPT_SHARE * spareBytes(), MOST_KEPT_BYTES);
  const kept = new Array<string | undefined>(Math.min(count, Math.floor(room / BYTES_A_SPELLING)));
  const keep = (index: number): string => {
    const text = spell(index);
    if ((room -= BYTES_A_SPELLING + textBytes(text.length)) >= 0) kept[index] = text;
    return text;
  };
  return (index) => (index < kept.length ? (kept[index] ?? keep(index)) : spell(index));
}

/** A line for each edge, by source, then by kind, then by target. */
export function* edgeLines(
  graph: Graph,
  line: (source: number, target: number, kind: number, edge: number) => string,
): Generator<string> {
  const { offsets, targets, kinds } = graph.stored.edges;
  for (let node = 0, edge = 0; node < graph.nodeCount; node++) {
    for (; edge < offsets[node + 1]; edge++) yield line(node, targets[edge], kinds ? kinds.ofEdge[edge] : 0, edge);
  }
}

/** The kind comes last, so that a program that takes the first two columns still finds the edge. */
export function* tripleLines(graph: Graph, format: keyof typeof SEPARATORS, rawLabels: boolean): Generator<string> {
  const separator = SEPARATORS[format];
  const builder = new LabelBuilder();
  for (const name of graph.kinds()) builder.add(name);
  const [nodes, kinds] = [graph.labels, builder.finish()].map((labels) => {
    // With a header, an edge list is read by the rules of a table, but for the apostrophe before a formula.
    const { cell } = spellingOf(labels, { format: 'csv', rawLabels: rawLabels || format === 'edgelist' });
    const quoted = (text: string): string => (/^[^"]*\s/.test(text) ? `"${text}"` : text);
    return remembered(format === 'edgelist' ? (index) => quoted(cell(index)) : cell, labels.count);
  });
  const none = format === 'edgelist' ? '""' : '';
  yield ['source', 'target', 'kind'].join(separator);
  yield* edgeLines(
    graph,
    (a, b, kind) => nodes(a) + separator + nodes(b) + separator + (kind ? kinds(kind - 1) : none),
  );
}

/** Nodes and links, an item a line. */
export function* jsonLines(graph: Graph): Generator<string> {
  const id = remembered((node) => safeJson(distinctText(graph.labels, node)), graph.nodeCount);
  const kindFields = graph.stored.kindNames.names.map((name) => name && `,"kind":${safeJson(name)}`);
  const lastEdge = graph.stored.edges.targets.length - 1;
  yield '{"directed":true,"nodes":[';
  for (let node = 0; node < graph.nodeCount; node++) yield `{"id":${id(node)}}${node + 1 < graph.nodeCount ? ',' : ''}`;
  yield '],"links":[';
  yield* edgeLines(
    graph,
    (a, b, kind, edge) => `{"source":${id(a)},"target":${id(b)}${kindFields[kind]}}${edge < lastEdge ? ',' : ''}`,
  );
  yield ']}';
}
