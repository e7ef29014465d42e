import { BooleanMatrix } from '../../bits/matrix-classes.js';
import { type JobOptions, runJob } from '../../jobs/job.js';
import { rowStart, setBit } from '../../kernels/view.js';
import { newSparseMatrix } from '../../memory/matrices.js';
import { countRow, listRow, rowHas } from '../../rows/read-rows.js';
import { checkIndex, checkOptions, type NoOptions, refuseOptions, wrongType } from '../../support/checks.js';
import { allocate } from '../../support/memory.js';
import { runAtOnce, runInTurns } from '../../support/pacer.js';
import { noProgress } from '../../support/progress.js';
import { formatBytes, formatCount, INSPECT } from '../../support/text.js';
import { type HasOptions, hasIgnoresUnknown, newAnswers, type Reachability } from '../core/reachability.js';
import { differenceJob, differenceOf } from '../counts/difference.js';
import type { Label } from '../labels/label.js';
import { LabelledNodes } from '../labels/labelled-nodes.js';
import { Labels } from '../labels/labels.js';
import { openShared, share } from '../labels/shared-nodes.js';
import {
  foundSet,
  ignoresUnknown,
  LIST_OPTIONS,
  type ListOptions,
  narrow,
  type Wanted,
  wantedOf,
} from '../sets/given-nodes.js';
import type { NodeSet } from '../sets/node-set.js';
import type { PairsQuestion } from './question.js';
import { bitOf, countPairs, dataBytes, type RelationData, rowOf } from './relation-data.js';
import type { SharedRelation } from './shared-relation.js';
import { prepareSources, type SourceFinder } from './sources.js';
import { TargetLister } from './target-lister.js';

/** With a limit, this many candidates are tried for each node that is wanted, before the whole answer is listed. */
const PROBES_A_WANTED_NODE = 32;
/** A probe costs about as much as listing this many nodes. */
const LEAST_NODES_A_PROBE = 4;

/**
 * An immutable, compressed set of ordered pairs of nodes: the answer to a question about all pairs of a graph.
 * Lists of nodes are in index order.
 */
export class Relation<L extends Label = Label> extends LabelledNodes<L> implements Reachability<L> {
  #data: RelationData;
  #findSources: SourceFinder | undefined;
  #lister: TargetLister | undefined;

  private constructor(data: RelationData, labels: Labels) {
    if (!(labels instanceof Labels)) throw wrongType('A Relation', 'made by a Graph, fromShared or loadRelation', data);
    super(labels);
    this.#data = data;
  }

  /** @internal */
  static fromParts<L extends Label = Label>(data: RelationData, labels: Labels): Relation<L> {
    return new Relation(data, labels);
  }

  /** The relation that another thread's {@link Relation.toShared} sent. Both read the same memory. */
  static fromShared(message: SharedRelation): Relation {
    return new Relation(...openShared(message, 'bitwalk.SharedRelation', 'a relation'));
  }

  /** @internal */
  get data(): RelationData {
    return this.#data;
  }

  /** What the pairs are. It is undefined for a difference, and for a relation from a file of format version 1. */
  get question(): PairsQuestion | undefined {
    return this.#data.question && { ...this.#data.question };
  }

  /** Whether this is a stripe, which holds only the pairs that end at the nodes that it {@link Relation.covers}. */
  get partial(): boolean {
    return this.#data.stripe.width < this.nodeCount;
  }

  /** The memory that the pairs and the labels take. */
  get byteLength(): number {
    return dataBytes(this.#data) + this.labels.byteLength;
  }

  /** Whether this holds the pairs that end at b. If not, `has(a, b)` is false whatever the graph, and tells nothing. */
  covers(b: Label, options?: NoOptions): boolean {
    refuseOptions(options);
    return bitOf(this.#data, this.indexOf(b)) >= 0;
  }

  /** Whether the pair (a, b) is in the relation. */
  has(a: Label, b: Label, options?: HasOptions): boolean {
    const found = this.findPair(a, b, hasIgnoresUnknown(options));
    return (found[0] | found[1]) >= 0 && this.#holds(found[0], found[1]);
  }

  /** As {@link Relation.has}, by index, which spares looking the labels up. */
  hasIndex(i: number, j: number, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.#holds(checkIndex('i', i, this.nodeCount), checkIndex('j', j, this.nodeCount));
  }

  /** {@link Relation.hasIndex} for each `sources[i]` and `targets[i]`: 1 where the pair holds, and else 0. */
  hasMany(sources: ArrayLike<number>, targets: ArrayLike<number>, options?: NoOptions): Uint8Array {
    refuseOptions(options);
    const answers = newAnswers(this.nodeCount, sources, targets);
    for (let i = 0; i < answers.length; i++) answers[i] = this.#holds(sources[i], targets[i]) ? 1 : 0;
    return answers;
  }

  /** Every b for which (a, b) is in the relation. */
  targets(a: Label, options?: ListOptions): L[] {
    if (options !== undefined) return this.labelsOf(this.#paired(a, false, options));
    return this.labelsOf((this.#lister ??= new TargetLister()).list(this.#data, this.indexOf(a)));
  }

  /** {@link Relation.targets}, as a set of the graph's nodes. */
  targetSet(a: Label, options?: ListOptions): NodeSet<L> {
    return foundSet(this.labels, this.#paired(a, false, options));
  }

  /**
   * Every a for which (a, b) is in the relation. The first call builds an index of up to about twice the relation's size,
   * after which a call costs what it returns. If that does not fit in `maxBytes`, each call looks at every node instead.
   */
  sources(b: Label, options?: ListOptions): L[] {
    return this.labelsOf(this.#paired(b, true, options));
  }

  /** {@link Relation.sources}, as a set of the graph's nodes. */
  sourceSet(b: Label, options?: ListOptions): NodeSet<L> {
    return foundSet(this.labels, this.#paired(b, true, options));
  }

  /** The length of {@link Relation.targets}, without making the list. */
  countTargets(a: Label, options?: ListOptions): number {
    if (options !== undefined) return this.#paired(a, false, options).length;
    return countRow(this.#data.rows, rowOf(this.#data, this.indexOf(a)));
  }

  /** The number of pairs. */
  count(options?: NoOptions): number {
    refuseOptions(options);
    const pairCount = this.#data.pairCount ?? countPairs(this.#data);
    if (this.#data.pairCount === undefined) this.#data = { ...this.#data, pairCount };
    return pairCount;
  }

  /** The pairs, one at a time, by source and then by target. */
  pairs(options?: NoOptions): IterableIterator<[L, L]> {
    refuseOptions(options);
    return this[Symbol.iterator]();
  }

  /** The same as {@link Relation.pairs}. */
  *[Symbol.iterator](): IterableIterator<[L, L]> {
    for (let node = 0; node < this.nodeCount; node++) {
      const source = this.labels.at(node) as L;
      for (const target of this.targetIndices(node)) yield [source, this.labels.at(target) as L];
    }
  }

  /** The pairs that `other` lacks. Nodes are matched by label, so the two may come from different graphs. */
  difference(other: Relation, options?: NoOptions): Relation<L> {
    refuseOptions(options);
    return new Relation(differenceOf(this, checkRelation(other), noProgress), this.labels);
  }

  /** {@link Relation.difference}, in the background. */
  async differenceAsync(other: Relation, options?: JobOptions): Promise<Relation<L>> {
    const operands = [this, checkRelation(other)].map(({ data, labels }) => ({ data, labels: labels.data }));
    return new Relation(await runJob(differenceJob, operands, options), this.labels);
  }

  /** The pairs as an uncompressed matrix of n² bits, whose rows and columns are the nodes' indices. */
  toMatrix(options?: NoOptions): BooleanMatrix {
    refuseOptions(options);
    const { nodeCount, rows, layout, stripe } = this.#data;
    const matrix = newSparseMatrix(nodeCount, nodeCount);
    const bits = new Uint32Array(stripe.width);
    for (let column = 0, previous = -1; column < nodeCount; column++) {
      const node = layout ? layout.nodeAt[column] : column;
      if (previous >= 0 && rowOf(this.#data, previous) === rowOf(this.#data, node)) {
        matrix.cells.copyWithin(rowStart(matrix, node), rowStart(matrix, previous), rowStart(matrix, previous + 1));
      } else {
        const count = listRow(rows, rowOf(this.#data, node), bits, 0);
        for (let i = 0; i < count; i++) setBit(matrix, node, this.nodeOfBit(bits[i]));
      }
      previous = node;
    }
    return BooleanMatrix.fromView(matrix);
  }

  /**
   * A message for `postMessage` or `workerData`, from which {@link Relation.fromShared} makes the relation without a
   * copy. The first call moves this relation into shared memory.
   */
  toShared(options?: NoOptions): SharedRelation {
    refuseOptions(options);
    return runAtOnce(this.#share());
  }

  /** {@link Relation.toShared}, letting the event loop turn while a large relation moves. */
  toSharedAsync(options?: NoOptions): Promise<SharedRelation> {
    refuseOptions(options);
    return runInTurns(this.#share());
  }

  /** @internal The targets of a node, in ascending order. */
  targetIndices(node: number): Uint32Array {
    return new TargetLister().list(this.#data, node);
  }

  /** @internal */
  [INSPECT](): string {
    const counts = `${formatCount(this.nodeCount)} nodes, ${formatCount(this.count())} pairs`;
    return `Relation(${counts}, ${formatBytes(this.byteLength)})`;
  }

  #share(): Generator<void, SharedRelation> {
    return share(
      'bitwalk.SharedRelation',
      this,
      () => this.#data,
      (data) => (this.#data = data),
    );
  }

  /** The wanted targets of a node, or with `reverse` its sources, ascending. */
  #paired(label: Label, reverse: boolean, options: ListOptions | undefined): Uint32Array {
    const checked = checkOptions(options, LIST_OPTIONS);
    const node = this.findNode(label, ignoresUnknown(checked));
    const wanted = wantedOf(this.labels, checked);
    if (node < 0) return new Uint32Array(0);
    const probed = this.#probe(node, reverse, wanted);
    if (probed) return probed;
    if (!reverse) return narrow(this.targetIndices(node), wanted);
    this.#findSources ??= prepareSources(this.#data);
    return narrow(this.#findSources(this.#data, node), wanted);
  }

  /** Asks about the first few candidates one by one, which spares listing a long answer if they settle it. */
  #probe(node: number, reverse: boolean, { among, limit }: Wanted): Uint32Array | undefined {
    const candidates = among?.size ?? this.nodeCount;
    const tries = Math.min(candidates, PROBES_A_WANTED_NODE * limit, this.nodeCount / LEAST_NODES_A_PROBE);
    if (tries < Math.min(candidates, limit)) return undefined;
    const listed = among?.toArray(0, Math.floor(tries));
    const found = allocate(Uint32Array, Math.min(candidates, limit), 'Listing the nodes');
    let count = 0;
    for (let i = 0; i + 1 <= tries && count < limit; i++) {
      const other = listed ? listed[i] : i;
      if (reverse ? this.#holds(other, node) : this.#holds(node, other)) found[count++] = other;
    }
    return count === limit || tries === candidates ? found.subarray(0, count) : undefined;
  }

  #holds(source: number, target: number): boolean {
    const data = this.#data;
    const bit = bitOf(data, target);
    return bit >= 0 && rowHas(data.rows, rowOf(data, source), bit);
  }

  private nodeOfBit(bit: number): number {
    const { layout, stripe } = this.#data;
    return layout ? layout.nodeAt[stripe.first + bit] : stripe.first + bit;
  }
}

function checkRelation(other: Relation): Relation {
  if (other instanceof Relation) return other;
  throw wrongType('other', 'a Relation', other);
}
