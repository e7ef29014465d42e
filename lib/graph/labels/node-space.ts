// The nodes of one graph, which its relations, indexes, patterns and sets share.
import type { Label } from './label.js';

/** What a changing graph tells of its nodes. It uses an index again after a removal, so an index alone is no identity. */
export interface NodeHistory {
  /** How many nodes have ever been added, and how many removed. */
  readonly arrivals: number;
  readonly removals: number;
  /** Whether no index has been used twice, so that the order of arrival is that of the indices. */
  readonly isInIndexOrder: boolean;
  /** A node's place in the order of arrival, from 1, which no other ever has. It is 0 where no node has the index. */
  arrivalOf(node: number): number;
  /** The indices that were removed since `removals` had this value, unless there were too many to remember. */
  removedSince(removals: number): readonly number[] | undefined;
}

export interface NodeSpace {
  /** The number of nodes. */
  readonly count: number;
  /** Every node's index is below this. */
  readonly indexLimit: number;
  /** Undefined where the nodes never change. Their order is then that of their indices. */
  readonly history: NodeHistory | undefined;
  /** The index of a label, or -1. A number that is not itself a label stands for its decimal text. */
  find(label: Label): number;
  /** `find` for two labels, which is quicker than one after the other. The next call overwrites the result. */
  findBoth(a: Label, b: Label): Int32Array;
  /** `find` for each label, which is several times as quick in a large graph. Any other value gives -1. */
  findAll(labels: readonly Label[]): number[];
  /** The label at an index, which the caller has checked. */
  at(index: number): Label;
  /** The labels of some nodes. It refuses if they would not fit on the heap, with `otherBytes` that the caller will need. */
  labelsOf(nodes: Uint32Array, otherBytes?: number): Label[];
}
