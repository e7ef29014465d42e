// A graph in Graphviz's DOT language.
import type { Triple } from '../../graph/core/graph-input.js';
import type { Graph } from '../../graph/graph.js';
import { placeInRun } from '../../graph/search/edge-lists.js';
import { distinctText } from '../../io/pairs/formats.js';
import { allocate } from '../../support/memory.js';
import { printable } from '../../support/text.js';
import { edgeLines, remembered } from './graph-text.js';

/** Some versions of Graphviz refuse a quoted string of more than 16 kB, so a long one is joined from pieces. */
const PIECES = /(?:\\.|[^\\]){1,2000}/gsu;
/** Graphviz would draw these names as something else: escapes, entities, and its own names for nameless nodes. */
const NEEDS_LABEL = /[\\&]|^%/;
/** An odd number of backslashes before a quote or at the end, which a quoted string has no way to say. */
const ESCAPES_A_QUOTE = /(?<!\\)\\(?:\\\\)*(?:"|$)/;

/** `text` must have no backslash before a quote or at its end, except in pairs. */
function quoted(text: string): string {
  return `"${(text.replaceAll('"', '\\"').match(PIECES) ?? []).join('" + "')}"`;
}

/** The text itself wherever DOT can hold it, so that the file reads back as the same graph. */
function idOf(text: string, isTaken: (text: string) => boolean): string {
  if (printable(text) === text && !ESCAPES_A_QUOTE.test(text)) return quoted(text);
  // Backslashes are doubled before control characters are spelt out, so that no two texts get the same stand-in.
  let standIn = printable(text.replaceAll('\\', '\\\\'));
  // Another may have that very name. No stand-in ends in this by itself.
  while (isTaken(standIn)) standIn += '\\#';
  return quoted(standIn);
}

/** The attribute that draws a text as it is. */
function labelFor(text: string): string {
  return `label=${quoted(printable(text).replaceAll('\\', '\\\\').replaceAll('&', '&amp;'))}`;
}

function marksOf(graph: Graph, marked: Iterable<Triple>): Uint8Array {
  const { stored } = graph;
  const { offsets, targets } = stored.edges;
  const marks = allocate(Uint8Array, targets.length, 'The drawing');
  for (const [a, kind, b] of marked) {
    const source = graph.indexOf(a);
    const [start, end] = [offsets[source], offsets[source + 1]];
    marks[placeInRun(stored.outEdges(), start, end, stored.kindNames.find(kind), graph.indexOf(b))] = 1;
  }
  return marks;
}

/** The `marked` edges are drawn in red. An edge's kind is its label, and also an attribute that `readGraph` reads. */
export function* dotLines(graph: Graph, marked: Iterable<Triple>): Generator<string> {
  const { kindNames } = graph.stored;
  const textOf = (node: number): string => distinctText(graph.labels, node);
  const id = remembered((node) => idOf(textOf(node), (text) => graph.hasNode(text)), graph.nodeCount);
  const kinds = kindNames.names.map(
    (name) => name && `kind=${idOf(name, (text) => kindNames.find(text) >= 0)}, ${labelFor(name)}`,
  );
  const marks = marksOf(graph, marked);
  yield 'digraph {';
  for (let node = 0; node < graph.nodeCount; node++) {
    const text = textOf(node);
    yield `  ${id(node)}${NEEDS_LABEL.test(printable(text)) ? ` [${labelFor(text)}]` : ''};`;
  }
  yield* edgeLines(graph, (source, target, kind, edge) => {
    const attributes = marks[edge] ? `${kinds[kind] && `${kinds[kind]}, `}color=red` : kinds[kind];
    return `  ${id(source)} -> ${id(target)}${attributes && ` [${attributes}]`};`;
  });
  yield '}';
}
