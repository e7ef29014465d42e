import { checkInteger, checkOptions, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { counted, INSPECT } from '../../support/text.js';
import { isLabel, type Label } from '../labels/label.js';
import type { NodeHistory, NodeSpace } from '../labels/node-space.js';
import { placeOfCursor, rememberPageEnd } from './cursors.js';
import { IndexSet } from './index-set.js';
import { fromIndexOrder } from './node-order.js';

/** Options of {@link NodeSet.page}. */
export interface PageOptions {
  /** The most nodes on the page. A shorter page is the last. */
  limit: number;
  /** The last node of the page before. Without it, the page is the first. */
  after?: Label | null | undefined;
}

/** Iteration takes the nodes in pieces, so that leaving it early costs little. Each is four times the one before. */
const [FIRST_PIECE, LARGEST_PIECE] = [64, 2 ** 16];

/**
 * An immutable set of a graph's nodes, in the graph's order. It holds no labels, so it is quick to make, count and
 * combine. A node that is removed from a {@link DynamicGraph} drops out of its sets for good.
 */
export class NodeSet<L extends Label = Label> implements Iterable<L> {
  readonly #space: NodeSpace;
  #members: IndexSet;
  /** The nodes that had arrived when the set was made. A later one with a member's index is another node. */
  readonly #arrivals: number;
  /** The removals that `#members` has followed. */
  #removals: number;
  /** The members in order of arrival, once a page has needed that and it is not the order of the indices. */
  #ordered: Uint32Array | undefined;

  private constructor(space: NodeSpace, members: IndexSet) {
    if (!(members instanceof IndexSet)) throw wrongType('A NodeSet', 'made by a graph, as with nodeSet', space);
    this.#space = space;
    this.#members = members;
    this.#arrivals = space.history?.arrivals ?? space.count;
    this.#removals = space.history?.removals ?? 0;
  }

  /** @internal */
  static fromParts<L extends Label>(space: NodeSpace, members: IndexSet): NodeSet<L> {
    return new NodeSet<L>(space, members);
  }

  /** The number of nodes. */
  get size(): number {
    return this.#current().size;
  }

  /** Whether a node is in the set. A label that names no node is not. */
  has(node: Label): boolean {
    const index = isLabel(node) ? this.#space.find(node) : -1;
    return index >= 0 && this.#current().has(index);
  }

  /** The nodes that are in either set. */
  union(other: NodeSet<L>): NodeSet<L> {
    return new NodeSet(this.#space, this.#current().union(this.#membersOf(other), this.#space.indexLimit));
  }

  /** The nodes that are in both sets. */
  intersection(other: NodeSet): NodeSet<L> {
    return new NodeSet(this.#space, this.#current().intersection(this.#membersOf(other)));
  }

  /** The nodes of this set that are not in the other. */
  difference(other: NodeSet): NodeSet<L> {
    return new NodeSet(this.#space, this.#current().difference(this.#membersOf(other)));
  }

  /**
   * The next `limit` nodes after the node `after`. That node need not be in this set, so each page may come from a new
   * one. No node that stays in the answer is skipped or repeated.
   */
  page(options: PageOptions): L[] {
    const { limit, after } = checkOptions(options, ['limit', 'after']);
    const most = checkInteger('limit', limit);
    const nodes = this.#after(
      after === undefined || after === null ? 0 : placeOfCursor(this.#space, after, this.#arrivals),
      most,
    );
    if (nodes.length > 0) rememberPageEnd(this.#space, nodes[nodes.length - 1]);
    return this.#space.labelsOf(nodes) as L[];
  }

  /** The nodes, one at a time. The graph may change meanwhile. */
  *[Symbol.iterator](): IterableIterator<L> {
    const space = this.#space;
    const { history } = space;
    for (let place = 0, length = FIRST_PIECE; ; length = Math.min(4 * length, LARGEST_PIECE)) {
      const nodes = this.#after(place, length);
      if (nodes.length === 0) return;
      place = history ? history.arrivalOf(nodes[nodes.length - 1]) : nodes[nodes.length - 1] + 1;
      for (let i = 0; i < nodes.length; i++) {
        if (!history || this.#isStillThere(history, nodes[i])) yield space.at(nodes[i]) as L;
      }
    }
  }

  /** @internal The members as they are now, if this is a set of those nodes. */
  indicesIn(space: NodeSpace): IndexSet | undefined {
    return space === this.#space ? this.#current() : undefined;
  }

  /** @internal */
  [INSPECT](): string {
    return `NodeSet(${counted(this.size, 'node')})`;
  }

  #membersOf(other: NodeSet): IndexSet {
    if (!(other instanceof NodeSet)) throw wrongType('other', 'a NodeSet, as graph.nodeSet makes it', other);
    if (other.#space === this.#space) return other.#current();
    throw failure('BITWALK_OUT_OF_RANGE', 'The sets are of different graphs; graph.nodeSet(other) carries one over.');
  }

  #isStillThere(history: NodeHistory, node: number): boolean {
    const arrival = history.arrivalOf(node);
    return arrival > 0 && arrival <= this.#arrivals;
  }

  #current(): IndexSet {
    const { history } = this.#space;
    if (history !== undefined && history.removals !== this.#removals) this.#dropRemoved(history);
    return this.#members;
  }

  #dropRemoved(history: NodeHistory): void {
    const removed = history.removedSince(this.#removals);
    const members =
      removed && removed.length < this.#members.size
        ? this.#members.difference(IndexSet.of(removed, this.#space.indexLimit))
        : this.#members.filter((node) => this.#isStillThere(history, node));
    if (members !== this.#members) this.#ordered = undefined;
    [this.#members, this.#removals] = [members, history.removals];
  }

  /** The first members that come after a place in the graph's order, which is counted from 1. */
  #after(place: number, most: number): Uint32Array {
    const members = this.#current();
    const { history } = this.#space;
    if (!history || history.isInIndexOrder) return members.toArray(place, most);
    const ordered = (this.#ordered ??= fromIndexOrder(this.#space, members.toArray()));
    let low = 0;
    for (let high = ordered.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (history.arrivalOf(ordered[middle]) <= place) low = middle + 1;
      else high = middle;
    }
    return ordered.subarray(low, low + most);
  }
}
