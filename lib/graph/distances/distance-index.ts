import { mostHops, type ReachOptions } from '../../bits/reach-options.js';
import {
  checkBoolean,
  checkIndex,
  checkOptions,
  type NoOptions,
  refuseOptions,
  wrongType,
} from '../../support/checks.js';
import { runAtOnce, runInTurns } from '../../support/pacer.js';
import { formatBytes, formatCount, INSPECT } from '../../support/text.js';
import { type HasOptions, newAnswers, type Reachability } from '../core/reachability.js';
import type { Label } from '../labels/label.js';
import { LabelledNodes } from '../labels/labelled-nodes.js';
import { Labels } from '../labels/labels.js';
import { openShared, share } from '../labels/shared-nodes.js';
import type { DistanceData } from './distance-data.js';
import { DistanceLookup, lookupBytes } from './distance-lookup.js';
import type { SharedDistanceIndex } from './shared-distances.js';

/** Options of {@link DistanceIndex.distance} and {@link DistanceIndex.has}. */
export interface DistanceIndexOptions extends ReachOptions, HasOptions {
  /** The most edges on a walk. The default is no limit. */
  within?: number | bigint | undefined;
}

const OPTIONS = ['within', 'reflexive', 'ignoreUnknown'] as const;

/**
 * Answers "how many edges lead from a to b?" exactly, and so "is b within k hops of a?" for every k. It is immutable,
 * and needs the graph no more once it is built. It may be much larger than the graph.
 */
export class DistanceIndex<L extends Label = Label> extends LabelledNodes<L> implements Reachability<L> {
  #data: DistanceData;
  #lookup: DistanceLookup;

  private constructor(data: DistanceData, labels: Labels) {
    if (!(labels instanceof Labels))
      throw wrongType('A DistanceIndex', 'made by a Graph, fromShared or loadIndex', data);
    super(labels);
    this.#data = data;
    this.#lookup = new DistanceLookup(data);
  }

  /** @internal */
  static fromParts<L extends Label>(data: DistanceData, labels: Labels): DistanceIndex<L> {
    return new DistanceIndex<L>(data, labels);
  }

  /** The index that another thread's {@link DistanceIndex.toShared} sent. Both read the same memory. */
  static fromShared<L extends Label = Label>(message: SharedDistanceIndex): DistanceIndex<L> {
    return new DistanceIndex<L>(...openShared(message, 'bitwalk.SharedDistanceIndex', 'a distance index'));
  }

  /** @internal */
  get data(): DistanceData {
    return this.#data;
  }

  /** The memory that the index and the labels take, with what one thread needs to ask it. */
  get byteLength(): number {
    const { records, entries } = this.#data;
    return records.byteLength + entries.byteLength + lookupBytes(this.nodeCount) + this.labels.byteLength;
  }

  /** The edges on a shortest walk from a to b, or null. From a node to itself, that is its shortest cycle. */
  distance(a: Label, b: Label, options?: DistanceIndexOptions): number | null {
    if (options !== undefined) return this.#distanceWith(a, b, options);
    const found = this.findPair(a, b, false);
    return this.#lookup.distance(found[0], found[1]) || null;
  }

  /** Whether a walk leads from a to b, of at most `within` edges. */
  has(a: Label, b: Label, options?: DistanceIndexOptions): boolean {
    return this.distance(a, b, options) !== null;
  }

  /** As {@link DistanceIndex.distance}, by index, which spares looking the labels up. */
  distanceAt(i: number, j: number, options?: NoOptions): number | null {
    refuseOptions(options);
    return this.#lookup.distance(checkIndex('i', i, this.nodeCount), checkIndex('j', j, this.nodeCount)) || null;
  }

  /** Whether a walk of any length leads from the node at index i to that at index j. */
  hasIndex(i: number, j: number, options?: NoOptions): boolean {
    return this.distanceAt(i, j, options) !== null;
  }

  /** {@link DistanceIndex.hasIndex} for each `sources[i]` and `targets[i]`: 1 where a walk leads there, and else 0. */
  hasMany(sources: ArrayLike<number>, targets: ArrayLike<number>, options?: NoOptions): Uint8Array {
    refuseOptions(options);
    const answers = newAnswers(this.nodeCount, sources, targets);
    for (let i = 0; i < answers.length; i++) answers[i] = +(this.#lookup.distance(sources[i], targets[i]) > 0);
    return answers;
  }

  /**
   * A message for `postMessage` or `workerData`, from which {@link DistanceIndex.fromShared} makes the index without a
   * copy. The first call moves this index into shared memory.
   */
  toShared(options?: NoOptions): SharedDistanceIndex {
    refuseOptions(options);
    return runAtOnce(this.#share());
  }

  /** {@link DistanceIndex.toShared}, letting the event loop turn while a large index moves. */
  toSharedAsync(options?: NoOptions): Promise<SharedDistanceIndex> {
    refuseOptions(options);
    return runInTurns(this.#share());
  }

  /** @internal */
  [INSPECT](): string {
    return `DistanceIndex(${formatCount(this.nodeCount)} nodes, ${formatBytes(this.byteLength)})`;
  }

  #distanceWith(a: Label, b: Label, options: DistanceIndexOptions): number | null {
    const { within, reflexive = false, ignoreUnknown = false } = checkOptions(options, OPTIONS);
    const most = within === undefined ? Infinity : mostHops(within);
    checkBoolean('reflexive', reflexive);
    const found = this.findPair(a, b, checkBoolean('ignoreUnknown', ignoreUnknown));
    if ((found[0] | found[1]) < 0) return null;
    if (reflexive && found[0] === found[1]) return 0;
    const edges = this.#lookup.distance(found[0], found[1]);
    return edges > 0 && edges <= most ? edges : null;
  }

  #share(): Generator<void, SharedDistanceIndex> {
    return share(
      'bitwalk.SharedDistanceIndex',
      this,
      () => this.#data,
      (data) => ([this.#data, this.#lookup] = [data, new DistanceLookup(data)]),
    );
  }
}
