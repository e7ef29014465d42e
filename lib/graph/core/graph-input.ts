// Graphs from what users hand in.
import { checkSquare } from '../../bits/shape.js';
import { countOnes } from '../../bits/whole.js';
import { listBits } from '../../support/cells.js';
import { type MatrixView, rowStart } from '../../kernels/view.js';
import { checkInteger, isArrayLike, isMap, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { describe } from '../../support/text.js';
import { buildAdjacency, checkGraphSize, type Edges } from './adjacency.js';
import { EdgeBuffer } from './edge-buffer.js';
import { checkKind, NO_KIND } from './kinds.js';
import { checkIndexPairs } from './reachability.js';
import type { Label } from '../labels/label.js';
import { LabelBuilder } from '../labels/label-builder.js';
import { Labels } from '../labels/labels.js';

/** The part of a graphology graph that `Graph.from` uses. */
export interface GraphologyLike {
  /** Calls back with each node's key. */
  forEachNode(callback: (node: string) => void): void;
  /** Calls back with each edge's key, attributes, ends, their attributes, and whether it is undirected. */
  forEachEdge(
    callback: (
      edge: string,
      attributes: unknown,
      source: string,
      target: string,
      sourceAttributes: unknown,
      targetAttributes: unknown,
      undirected: boolean,
    ) => void,
  ): void;
}

/** Each node's successors, in a plain object or a `Map`. */
export type SuccessorLists = Readonly<Record<string, Iterable<Label>>> | ReadonlyMap<Label, Iterable<Label>>;

/** `string`, `number` or both: the kinds of label in `Given`. With none, as in an empty array, it is both. */
export type LabelKinds<Given> = [Given] extends [never]
  ? Label
  : Given extends string
    ? string
    : Given extends number
      ? number
      : Label;

/** The type of the labels of a graph that is made from `Source`. An object's keys are text, and so are graphology's. */
export type LabelsFrom<Source> = Source extends GraphologyLike
  ? string
  : Source extends ReadonlyMap<infer Key, Iterable<infer Successor>>
    ? LabelKinds<Key | Successor>
    : Source extends Iterable<ArrayLike<infer End>>
      ? LabelKinds<End>
      : string;

/** An edge with its kind, which is empty if it has none. */
export type Triple<L extends Label = Label> = [source: L, kind: string, target: L];

/** The type of the labels of a graph that is made from `Triples`. */
export type LabelsFromTriples<Triples> =
  Triples extends Iterable<readonly [infer Source, string, infer Target]>
    ? LabelKinds<Source | Target>
    : LabelsFrom<Triples>;

export interface GraphParts {
  adjacency: Edges;
  labels: Labels;
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

const RECENT_LABELS = 128;

class GraphBuilder {
  readonly #labels = new LabelBuilder();
  readonly #edges = new EdgeBuffer();
  /** Pairs of a text and its index, placed by a few characters. Texts mostly come again soon, and then need no hashing. */
  readonly #recent = new Array<Label>(2 * RECENT_LABELS);

  addNode(label: Label): number {
    if (typeof label !== 'string' || label.length < 2) return this.#labels.add(label);
    const { length } = label;
    const ending = label.charCodeAt(length - 1) + 10 * label.charCodeAt(length - 2);
    const at = 2 * ((ending + 37 * (label.charCodeAt(length >> 1) + length)) % RECENT_LABELS);
    const recent = this.#recent;
    if (recent[at] !== label) {
      recent[at + 1] = this.#labels.add(label);
      recent[at] = label;
    }
    return recent[at + 1] as number;
  }

  addEdge(source: Label, target: Label, undirected: boolean, kindName?: string): void {
    const from = this.addNode(source);
    const to = this.addNode(target);
    const kind = kindName === undefined ? NO_KIND : this.#edges.kindOf(kindName);
    this.#edges.add(from, to, kind);
    if (undirected) this.#edges.add(to, from, kind);
  }

  finish(): GraphParts {
    return { adjacency: this.#edges.toAdjacency(this.#labels.count), labels: this.#labels.finish() };
  }
}

export function partsFromEdges(edges: Iterable<ArrayLike<Label>>, undirected: boolean): GraphParts {
  if (!isIterable(edges)) throw wrongType('edges', 'an iterable of [source, target] pairs', edges);
  const builder = new GraphBuilder();
  let position = 0;
  for (const edge of edges) {
    if (!isArrayLike(edge) || edge.length < 2) throw wrongType(`Edge ${position}`, 'a [source, target] pair', edge);
    if (edge.length > 2 && typeof edge[2] === 'string') {
      throw failure(
        'BITWALK_INVALID_TYPE',
        `Edge ${position} has the text ${describe(edge[2])} as a third field, so its target is not clear. ` +
          'Pass [source, kind, target] to Graph.fromTriples, or only [source, target] here.',
      );
    }
    builder.addEdge(edge[0], edge[1], undirected);
    position++;
  }
  return builder.finish();
}

export function partsFromTriples(triples: Iterable<ArrayLike<Label>>, undirected: boolean): GraphParts {
  if (!isIterable(triples)) throw wrongType('triples', 'an iterable of [source, kind, target]', triples);
  const builder = new GraphBuilder();
  let position = 0;
  for (const triple of triples) {
    if (!isArrayLike(triple) || triple.length !== 3)
      throw wrongType(`Triple ${position}`, '[source, kind, target]', triple);
    const kind = triple[1];
    if (typeof kind !== 'string') checkKind(`The kind of triple ${position}`, kind);
    builder.addEdge(triple[0], triple[2], undirected, kind as string);
    position++;
  }
  return builder.finish();
}

export function partsFromIndices(n: number, sources: ArrayLike<number>, targets: ArrayLike<number>): GraphParts {
  checkInteger('n', n);
  checkIndexPairs(n, sources, targets);
  return { adjacency: buildAdjacency(n, sources, targets), labels: Labels.indices(n) };
}

function isGraphology(source: object): source is GraphologyLike {
  const { forEachNode, forEachEdge } = source as Partial<GraphologyLike>;
  return typeof forEachNode === 'function' && typeof forEachEdge === 'function';
}

export function partsFromObject(source: GraphologyLike | SuccessorLists): GraphParts {
  const builder = new GraphBuilder();
  const fromMap = isMap(source);
  if (typeof source === 'object' && source !== null && isGraphology(source)) {
    source.forEachNode((node) => builder.addNode(node));
    source.forEachEdge((_key, _attributes, from, to, _ofFrom, _ofTo, undirected) =>
      builder.addEdge(from, to, undirected),
    );
    return builder.finish();
  }
  if (!fromMap && (Object.prototype.toString.call(source) !== '[object Object]' || isIterable(source))) {
    throw wrongType('source', 'a graphology graph, or an object or Map of successors (fromEdges takes pairs)', source);
  }
  const lists: Iterable<[Label, unknown]> = fromMap ? (source as ReadonlyMap<Label, unknown>) : Object.entries(source);
  for (const [node, successors] of lists) {
    if (!isIterable(successors))
      throw wrongType(`The successors of ${describe(node)}`, 'an array or a Set', successors);
    builder.addNode(node);
    for (const successor of successors as Iterable<Label>) {
      // An object's keys are text, so a number among its values must mean the same node as that key.
      builder.addEdge(node, !fromMap && typeof successor === 'number' ? String(successor) : successor, false);
    }
  }
  return builder.finish();
}

export function partsFromMatrix(matrix: MatrixView): GraphParts {
  const { rows, cells, stride } = checkSquare('A graph', matrix);
  const edgeCount = countOnes(matrix);
  checkGraphSize(rows, edgeCount);
  const offsets = new Uint32Array(rows + 1);
  const targets = new Uint32Array(edgeCount);
  for (let row = 0, at = 0; row < rows; offsets[++row] = at) {
    for (let i = 0, start = rowStart(matrix, row); i < stride; i++) at = listBits(targets, at, i, cells[start + i]);
  }
  return { adjacency: { offsets, targets }, labels: Labels.indices(rows) };
}
