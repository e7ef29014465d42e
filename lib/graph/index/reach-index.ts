import { checkIndex, isTypedArray, type NoOptions, refuseOptions, wrongType } from '../../support/checks.js';
import { runAtOnce, runInTurns } from '../../support/pacer.js';
import { formatBytes, formatCount, INSPECT } from '../../support/text.js';
import { type HasOptions, hasIgnoresUnknown, newAnswers, type Reachability } from '../core/reachability.js';
import type { Label } from '../labels/label.js';
import { LabelledNodes } from '../labels/labelled-nodes.js';
import { Labels } from '../labels/labels.js';
import { openShared, share } from '../labels/shared-nodes.js';
import { arraysOf, type IndexData, type Lookup, PAIRS_A_BATCH, reachesItself } from './index-data.js';
import { lookupOf } from './lookup.js';
import { searchBytes } from './meeting-search.js';
import type { SharedIndex } from './shared-index.js';

/**
 * Answers "does a reach b?" exactly, in memory that grows in step with the graph. It is immutable, and needs the graph
 * no more once it is built. A node reaches itself only along a cycle, unless it was built with `reflexive`.
 */
export class ReachIndex<L extends Label = Label> extends LabelledNodes<L> implements Reachability<L> {
  #data: IndexData;
  #lookup: Lookup;
  /** What is added to a target: 0, unless each node stands in the data twice. See paired.ts. */
  readonly #shift: number;

  private constructor(data: IndexData, labels: Labels) {
    if (!(labels instanceof Labels)) throw wrongType('A ReachIndex', 'made by a Graph, fromShared or loadIndex', data);
    super(labels);
    this.#data = data;
    this.#lookup = lookupOf(data);
    this.#shift = data.nodeCount - labels.count;
  }

  /** @internal */
  static fromParts<L extends Label>(data: IndexData, labels: Labels): ReachIndex<L> {
    return new ReachIndex<L>(data, labels);
  }

  /** The index that another thread's {@link ReachIndex.toShared} sent. Both read the same memory. */
  static fromShared<L extends Label = Label>(message: SharedIndex): ReachIndex<L> {
    return new ReachIndex<L>(...openShared(message, 'bitwalk.SharedIndex', 'an index'));
  }

  /** @internal */
  get data(): IndexData {
    return this.#data;
  }

  /** The memory that the index and the labels take, with the most that one thread needs to ask it. */
  get byteLength(): number {
    const data = this.#data;
    const scratch = data.form === 'filters' ? searchBytes(data.forward.offsets.length) : 0;
    return arraysOf(data).reduce((bytes, array) => bytes + array.byteLength, scratch + this.labels.byteLength);
  }

  /** Whether a walk leads from a to b. */
  has(a: Label, b: Label, options?: HasOptions): boolean {
    const found = this.findPair(a, b, hasIgnoresUnknown(options));
    return (found[0] | found[1]) >= 0 && this.#answer(found[0], found[1]);
  }

  /** As {@link ReachIndex.has}, by index, which spares looking the labels up. */
  hasIndex(i: number, j: number, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.#answer(checkIndex('i', i, this.nodeCount), checkIndex('j', j, this.nodeCount));
  }

  /** {@link ReachIndex.hasIndex} for each `sources[i]` and `targets[i]`: 1 where a walk leads there, and else 0. */
  hasMany(sources: ArrayLike<number>, targets: ArrayLike<number>, options?: NoOptions): Uint8Array {
    refuseOptions(options);
    const answers = newAnswers(this.nodeCount, sources, targets);
    const [from, ends] = [sources, targets].map((nodes) =>
      isTypedArray(nodes, Uint32Array) ? nodes : Uint32Array.from(nodes),
    );
    const shift = this.#shift;
    const to = shift === 0 ? ends : ends.map((node) => node + shift);
    for (let first = 0; first < answers.length; first += PAIRS_A_BATCH) {
      const last = Math.min(first + PAIRS_A_BATCH, answers.length);
      this.#lookup.hasMany(from.subarray(first, last), to.subarray(first, last), answers.subarray(first, last));
      for (let i = first; i < last; i++) if (from[i] === to[i]) answers[i] = +reachesItself(this.#data, from[i]);
    }
    return answers;
  }

  /**
   * A message for `postMessage` or `workerData`, from which {@link ReachIndex.fromShared} makes the index without a
   * copy. The first call moves this index into shared memory.
   */
  toShared(options?: NoOptions): SharedIndex {
    refuseOptions(options);
    return runAtOnce(this.#share());
  }

  /** {@link ReachIndex.toShared}, letting the event loop turn while a large index moves. */
  toSharedAsync(options?: NoOptions): Promise<SharedIndex> {
    refuseOptions(options);
    return runInTurns(this.#share());
  }

  /** @internal */
  [INSPECT](): string {
    return `ReachIndex(${formatCount(this.nodeCount)} nodes, ${formatBytes(this.byteLength)})`;
  }

  #answer(i: number, j: number): boolean {
    const target = j + this.#shift;
    return i === target ? reachesItself(this.#data, i) : this.#lookup.has(i, target);
  }

  #share(): Generator<void, SharedIndex> {
    return share(
      'bitwalk.SharedIndex',
      this,
      () => this.#data,
      (data) => ([this.#data, this.#lookup] = [data, lookupOf(data)]),
    );
  }
}
