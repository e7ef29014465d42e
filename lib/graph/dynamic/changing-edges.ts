// The edges of a changing graph, by index and in both directions.
import { NO_KIND } from '../core/kinds.js';
import { Barrier } from '../search/barrier.js';
import { hasEdgeOfKind, kindAt, kindTo, runsOf } from '../search/edge-lists.js';
import { GrowingArray, type Ledger } from './growing-array.js';
import { NeighbourLists } from './neighbour-lists.js';

/** The edges that removing a node takes out of the lists at once, in well under a millisecond. */
const SWEPT_AT_ONCE = 1024;
/** The left-over edges that each later change takes out. It adds at most one, so they cannot pile up. */
const SWEPT_A_CHANGE = 8;

/**
 * Taking a hub's million edges out of its neighbours' lists would stall. So a removed node is first only hidden, by a bit
 * that searches heed, until later changes have swept its edges away.
 */
export class ChangingEdges {
  /** The pairs of nodes that have an edge of any kind. No count includes the edges of hidden nodes. */
  count = 0;
  /** The edges of each kind. */
  readonly countOfKind: number[] = [0];
  readonly outgoing: NeighbourLists;
  readonly incoming: NeighbourLists;
  /** What keeps searches off the hidden nodes, while there are any. */
  barrier: Barrier | undefined = undefined;
  /** The hidden nodes that are being swept. */
  readonly removed: number[] = [];
  /** A bit for each node. */
  private readonly hidden: GrowingArray;
  private hiddenCount = 0;
  /** A bit for each node, all 0 between changes. */
  private readonly counted: GrowingArray;

  /** `onSwept` is told when no list names a removed node any more, so that its index may be used again. */
  constructor(
    ledger: Ledger,
    private readonly onSwept: (node: number) => void,
  ) {
    this.outgoing = new NeighbourLists(ledger);
    this.incoming = new NeighbourLists(ledger);
    this.hidden = new GrowingArray(ledger);
    this.counted = new GrowingArray(ledger);
  }

  makeRoomForNodes(count: number): void {
    this.outgoing.makeRoomForNodes(count);
    this.incoming.makeRoomForNodes(count);
    this.hidden.reserve((count >>> 5) + 1);
    this.counted.reserve((count >>> 5) + 1);
  }

  has(source: number, target: number, kind: number): boolean {
    return hasEdgeOfKind(this.outgoing.lists, source, target, kind);
  }

  /** The first kind of edge between two nodes, or -1. It looks at the end that has fewer edges, and so fewer kinds. */
  firstKind(source: number, target: number): number {
    const { outgoing, incoming } = this;
    const isFromSource = outgoing.lists.kinds === undefined || outgoing.degree(source) <= incoming.degree(target);
    return isFromSource ? kindTo(outgoing.lists, source, target) : kindTo(incoming.lists, target, source);
  }

  /** Adds an edge that is not there. If there is no memory for it, it throws and changes nothing. */
  add(source: number, target: number, kind: number): void {
    this.outgoing.makeRoomAt(source, kind);
    this.incoming.makeRoomAt(target, kind);
    if (this.outgoing.lists.kinds === undefined || this.firstKind(source, target) < 0) this.count++;
    this.outgoing.add(source, target, kind);
    this.incoming.add(target, source, kind);
    this.countOfKind[kind] = (this.countOfKind[kind] ?? 0) + 1;
    this.sweep(SWEPT_A_CHANGE);
  }

  /** Removes an edge that is there. */
  remove(source: number, target: number, kind: number): void {
    this.unlink(source, target, kind);
    if (this.outgoing.lists.kinds === undefined || this.firstKind(source, target) < 0) this.count--;
    this.countOfKind[kind]--;
    this.sweep(SWEPT_A_CHANGE);
  }

  /** Takes a node's edges out of every answer, but leaves them in the lists. */
  hide(node: number): void {
    this.countEdgesAt(this.outgoing, node, -1);
    this.setHidden(node, true);
    this.countEdgesAt(this.incoming, node, -1);
  }

  /** Undoes `hide`. */
  show(node: number): void {
    this.countEdgesAt(this.incoming, node, 1);
    this.setHidden(node, false);
    this.countEdgesAt(this.outgoing, node, 1);
  }

  /** Starts to sweep a hidden node's edges away. Only a hub's are left for later. */
  discard(node: number): void {
    this.removed.push(node);
    this.sweep(Math.min(this.outgoing.degree(node) + this.incoming.degree(node) + SWEPT_A_CHANGE, SWEPT_AT_ONCE));
  }

  private setHidden(node: number, isHidden: boolean): void {
    const { hidden } = this;
    hidden.set(node >>> 5, hidden.words[node >>> 5] ^ (1 << node));
    this.hiddenCount += isHidden ? 1 : -1;
    this.barrier = this.hiddenCount === 0 ? undefined : (this.barrier ?? new Barrier(hidden, undefined));
  }

  /** Counts a node's edges in one direction in or out, but for those to hidden nodes, which were counted out with them. */
  private countEdgesAt({ lists }: NeighbourLists, node: number, sign: 1 | -1): void {
    const { targets, kinds } = lists;
    const runs = runsOf(lists, node);
    const [hidden, counted] = [this.hidden.words, this.counted.words];
    let [edges, repeats] = [0, 0];
    for (let run = 0; run < runs.length; run += 2) {
      for (let edge = runs[run], end = runs[run + 1]; edge < end; edge++) {
        const other = targets[edge];
        if ((hidden[other >>> 5] & (1 << other)) !== 0) continue;
        edges++;
        if (kinds === undefined) continue;
        this.countOfKind[kinds[edge]] += sign;
        repeats += (counted[other >>> 5] >>> other) & 1;
        counted[other >>> 5] |= 1 << other;
      }
    }
    for (let run = 0; kinds !== undefined && run < runs.length; run += 2) {
      for (let edge = runs[run], end = runs[run + 1]; edge < end; edge++) counted[targets[edge] >>> 5] = 0;
    }
    if (kinds === undefined) this.countOfKind[NO_KIND] += sign * edges;
    this.count += sign * (edges - repeats);
  }

  private unlink(source: number, target: number, kind: number): void {
    this.outgoing.remove(source, target, kind);
    this.incoming.remove(target, source, kind);
  }

  /** The latest node goes first, so that one with few edges never waits behind a hub. */
  private sweep(mostEdges: number): void {
    const { outgoing, incoming, removed } = this;
    for (let left = mostEdges; left > 0 && removed.length > 0; left--) {
      const node = removed[removed.length - 1];
      const side = outgoing.degree(node) > 0 ? outgoing : incoming;
      if (side.degree(node) === 0) {
        this.setHidden(node, false);
        this.onSwept(removed.pop() as number);
        continue;
      }
      const edge = (runsOf(side.lists, node).at(-1) as number) - 1;
      const [other, kind] = [side.lists.targets[edge], kindAt(side.lists, edge)];
      if (side === outgoing) this.unlink(node, other, kind);
      else this.unlink(other, node, kind);
    }
  }
}
