// The nodes and edges of a `DynamicGraph`, kept in step. Every change passes through here, by index.
import type { KindNames } from '../core/kinds.js';
import type { Label } from '../labels/label.js';
import type { Barrier } from '../search/barrier.js';
import type { EdgeLists } from '../search/edge-lists.js';
import type { Searchable } from '../search/searchable.js';
import { ChangingEdges } from './changing-edges.js';
import { ChangingKinds } from './changing-kinds.js';
import type { Ledger } from './growing-array.js';
import { NodeTable } from './node-table.js';

// What a transaction did. Each is followed in its log by a source or a node, a target and a kind.
const ADDED_NODE = 0;
const HID_NODE = 1;
const ADDED_EDGE = 2;
const REMOVED_EDGE = 3;
const LOG_STEP = 4;

/** What is told of each change, at the moment when the graph is without the edge or node in question. It never throws. */
export interface ChangeFollower {
  addedNode(node: number): void;
  hidNode(node: number): void;
  willAddEdge(source: number, target: number): void;
  removedEdge(source: number, target: number): void;
}

export class LiveGraph implements Searchable {
  readonly space: NodeTable;
  readonly edges: ChangingEdges;
  readonly kinds: ChangingKinds;
  readonly ruleNames = new Set<string>();
  callers = 0;
  follower: ChangeFollower | undefined = undefined;
  private readonly ledger: Ledger = { bytes: 0, isLimited: true };
  private log: number[] | undefined;

  constructor() {
    this.space = new NodeTable(this.ledger);
    this.edges = new ChangingEdges(this.ledger, (node) => this.space.release(node));
    this.kinds = new ChangingKinds(this.edges.countOfKind);
  }

  get kindNames(): KindNames {
    return this.kinds.names;
  }

  /** Adds a node that is not there, and gives its index. */
  addNode(label: Label): number {
    this.edges.makeRoomForNodes(this.space.indexLimit + 1);
    const node = this.space.add(label);
    this.follower?.addedNode(node);
    this.log?.push(ADDED_NODE, node, 0, 0);
    return node;
  }

  /** In a transaction the node is only hidden until the end, so that it can come back as the very node that it was. */
  removeNode(node: number): void {
    this.space.hide(node);
    this.edges.hide(node);
    this.follower?.hidNode(node);
    if (this.log) this.log.push(HID_NODE, node, 0, 0);
    else this.discard(node);
  }

  /** Adds an edge that is not there. */
  addEdge(source: number, target: number, kind: number): void {
    this.follower?.willAddEdge(source, target);
    this.edges.add(source, target, kind);
    this.log?.push(ADDED_EDGE, source, target, kind);
  }

  /** Removes an edge that is there. */
  removeEdge(source: number, target: number, kind: number): void {
    this.edges.remove(source, target, kind);
    this.follower?.removedEdge(source, target);
    this.log?.push(REMOVED_EDGE, source, target, kind);
  }

  /** Makes all of some changes or, if `change` throws, none. Inside another transaction, it is a part of that one. */
  transact<Result>(change: () => Result): Result {
    if (this.log) return change();
    const log: number[] = (this.log = []);
    let result: Result;
    try {
      result = change();
    } catch (error) {
      this.log = undefined;
      this.undo(log);
      throw error;
    }
    this.log = undefined;
    for (let at = 0; at < log.length; at += LOG_STEP) if (log[at] === HID_NODE) this.discard(log[at + 1]);
    return result;
  }

  outEdges(): EdgeLists {
    return this.edges.outgoing.lists;
  }

  inEdges(): EdgeLists {
    return this.edges.incoming.lists;
  }

  removedNodes(): Barrier | undefined {
    return this.edges.barrier;
  }

  hasKind(name: string): boolean {
    return name === '' || this.edges.countOfKind[this.kindNames.find(name)] > 0;
  }

  holdKind(name: string): number {
    return this.kinds.hold(name);
  }

  private discard(node: number): void {
    this.space.discard(node);
    this.edges.discard(node);
  }

  private undo(log: readonly number[]): void {
    // An edge that comes back may need a new block, and the memory limit must not leave the undoing half done.
    this.ledger.isLimited = false;
    // What a follower doubts after a change, it doubts after the undoing too.
    const { follower } = this;
    this.follower = undefined;
    try {
      for (let at = log.length - LOG_STEP; at >= 0; at -= LOG_STEP) {
        const [step, node, target, kind] = [log[at], log[at + 1], log[at + 2], log[at + 3]];
        if (step === ADDED_NODE) this.removeNode(node);
        else if (step === ADDED_EDGE) this.removeEdge(node, target, kind);
        else if (step === REMOVED_EDGE) this.addEdge(node, target, kind);
        else {
          this.edges.show(node);
          this.space.show(node);
        }
      }
    } finally {
      this.ledger.isLimited = true;
      this.follower = follower;
    }
  }
}
