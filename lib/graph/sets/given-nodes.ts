// From the nodes that a user names to their indices, and what every list of nodes can be narrowed by.
import { checkBoolean, checkInteger, checkOptions, isSet, wrongType } from '../../support/checks.js';
import { allocate } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import { checkRoomForList, listBytes } from '../labels/heap-room.js';
import { isLabel, type Label, unknownNode } from '../labels/label.js';
import type { NodeSpace } from '../labels/node-space.js';
import { IndexSet } from './index-set.js';
import { fromIndexOrder } from './node-order.js';
import { NodeSet } from './node-set.js';

/** A node, or an array, a `Set` or a {@link NodeSet} of nodes, which means "any of these". */
export type Nodes = Label | readonly Label[] | ReadonlySet<Label> | NodeSet;

/** Options of every call that takes nodes. */
export interface LookupOptions {
  /** Whether a label that names no node is passed over. Without it, such a label throws `BITWALK_UNKNOWN_NODE`. */
  ignoreUnknown?: boolean | undefined;
}

/** Options of every call that lists nodes. */
export interface ListOptions extends LookupOptions {
  /** Only these nodes are listed. A walk may still pass through others. */
  among?: Nodes | undefined;
  /** The most nodes to list. A search stops there, and keeps the nearest. */
  limit?: number | undefined;
}

export const LIST_OPTIONS = ['among', 'limit', 'ignoreUnknown'] as const;

/** A node's index, or several. An array may have repeats. */
export type Indices = number | readonly number[] | IndexSet;

/** Which of the nodes that were found are wanted. */
export interface Wanted {
  readonly among: IndexSet | undefined;
  readonly limit: number;
}

export const ALL: Wanted = { among: undefined, limit: Infinity };

export function ignoresUnknown({ ignoreUnknown = false }: LookupOptions): boolean {
  return checkBoolean('ignoreUnknown', ignoreUnknown);
}

/** A set of another graph counts as the list of its labels. */
export function indicesOf(space: NodeSpace, nodes: Nodes, ignoreUnknown: boolean, name = 'A node'): Indices {
  if (isLabel(nodes)) {
    const index = space.find(nodes);
    return index >= 0 ? index : findAll(space, [nodes], ignoreUnknown);
  }
  if (nodes instanceof NodeSet) return nodes.indicesIn(space) ?? findAll(space, nodes, ignoreUnknown);
  if (Array.isArray(nodes) || isSet(nodes)) return findAll(space, nodes, ignoreUnknown);
  throw wrongType(name, 'a string or a number, an array or a Set of those, or a NodeSet', nodes);
}

function findAll(space: NodeSpace, nodes: Exclude<Nodes, Label>, ignoreUnknown: boolean): number[] {
  const size = 'size' in nodes ? nodes.size : nodes.length;
  checkRoomForList(size, 'size' in nodes ? 2 * listBytes(size) : 0);
  const indices =
    nodes instanceof NodeSet
      ? Array.from(nodes, (label) => space.find(label))
      : space.findAll('size' in nodes ? [...nodes] : nodes);
  if (!indices.includes(-1)) return indices;
  let [position, known] = [0, 0];
  for (const label of nodes) {
    const index = indices[position++];
    if (index >= 0) indices[known++] = index;
    else if (!(ignoreUnknown && isLabel(label))) throw unknownNode(label);
  }
  indices.length = known;
  return indices;
}

export function listOf(indices: Indices): ArrayLike<number> & Iterable<number> {
  return typeof indices === 'number' ? [indices] : indices instanceof IndexSet ? indices.toArray() : indices;
}

export function countOf(indices: Indices): number {
  return typeof indices === 'number' ? 1 : indices instanceof IndexSet ? indices.size : indices.length;
}

export function setOf(space: NodeSpace, indices: Indices): IndexSet {
  return indices instanceof IndexSet ? indices : IndexSet.of(listOf(indices), space.indexLimit);
}

/** The caller has checked the names of the options. */
export function wantedOf(space: NodeSpace, options: ListOptions): Wanted {
  const { among, limit = Infinity } = options;
  if (among === undefined && limit === Infinity) return ALL;
  return {
    among: among === undefined ? undefined : setOf(space, indicesOf(space, among, ignoresUnknown(options), 'among')),
    limit: limit === Infinity ? limit : checkInteger('limit', limit),
  };
}

/** The first of `nodes` that are wanted. */
export function narrow(nodes: Uint32Array, { among, limit }: Wanted): Uint32Array {
  const kept = among ? filtered(nodes, (node) => among.has(node)) : nodes;
  return kept.length > limit ? kept.subarray(0, limit) : kept;
}

/** The labels of a list that needs no search, as the options narrow it. */
export function narrowedLabels(space: NodeSpace, nodes: Uint32Array, options: ListOptions | undefined): Label[] {
  return space.labelsOf(narrow(nodes, wantedOf(space, checkOptions(options, LIST_OPTIONS))));
}

/** What `graph.nodes` gives. */
export function listAll(space: NodeSpace, options: ListOptions | undefined): Label[] {
  const { among, limit } = wantedOf(space, checkOptions(options, LIST_OPTIONS));
  const { history } = space;
  // Where a later index may have come first, any node may be among the first few.
  const most = history?.isInIndexOrder === false ? Infinity : limit;
  const nodes = among?.toArray(0, most) ?? allocate(Uint32Array, Math.min(space.count, most), 'Listing the nodes');
  for (let node = 0, at = 0; !among && at < nodes.length; node++) {
    if (!history || history.arrivalOf(node) > 0) nodes[at++] = node;
  }
  return space.labelsOf(fromIndexOrder(space, nodes).subarray(0, limit));
}

/** What `graph.nodeSet` gives. */
export function nodeSetOf<L extends Label>(space: NodeSpace, nodes: Nodes, options?: LookupOptions): NodeSet<L> {
  const ignoreUnknown = ignoresUnknown(checkOptions(options, ['ignoreUnknown']));
  return NodeSet.fromParts(space, setOf(space, indicesOf(space, nodes, ignoreUnknown)));
}

/** The set of nodes that a search found. */
export function foundSet<L extends Label>(space: NodeSpace, nodes: Uint32Array): NodeSet<L> {
  return NodeSet.fromParts(space, IndexSet.of(nodes, space.indexLimit));
}
