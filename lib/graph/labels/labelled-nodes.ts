import { checkIndex } from '../../support/checks.js';
import { ARRAY_BYTES, listBytes } from './heap-room.js';
import { isLabel, type Label, unknownNode } from './label.js';
import type { Labels } from './labels.js';

/** What a graph, an index and a relation share: nodes numbered from 0, each with a label of the type `L`. */
export abstract class LabelledNodes<L extends Label = Label> {
  /** The number of nodes. */
  readonly nodeCount: number;
  readonly #labels: Labels;

  /** @internal */
  protected constructor(labels: Labels) {
    this.#labels = labels;
    this.nodeCount = labels.count;
  }

  /** @internal */
  get labels(): Labels {
    return this.#labels;
  }

  /** Whether a node has this label. */
  hasNode(label: Label): boolean {
    return this.labels.find(label) >= 0;
  }

  /** The index of a node. An unknown label throws `BITWALK_UNKNOWN_NODE`, here and in every query. */
  indexOf(label: Label): number {
    const index = this.#labels.find(label);
    if (index < 0) throw unknownNode(label);
    return index;
  }

  /** The label of the node at an index. */
  labelOf(index: number): L {
    return this.labels.at(checkIndex('index', index, this.nodeCount)) as L;
  }

  /** @internal `findNode` for two labels. The next call overwrites the result. */
  protected findPair(a: Label, b: Label, ignoreUnknown: boolean): Int32Array {
    const found = this.#labels.findBoth(a, b);
    if ((found[0] | found[1]) < 0) {
      this.findNode(a, ignoreUnknown);
      this.findNode(b, ignoreUnknown);
    }
    return found;
  }

  /** @internal As `indexOf`, but with `ignoreUnknown` an unknown label gives -1. */
  protected findNode(label: Label, ignoreUnknown: boolean): number {
    const index = this.#labels.find(label);
    if (index < 0 && !(ignoreUnknown && isLabel(label))) throw unknownNode(label);
    return index;
  }

  /** @internal */
  protected labelsOf(nodes: Uint32Array): L[] {
    return this.#labels.labelsOf(nodes) as L[];
  }

  /** @internal A list of labels for each stretch of `nodes` from one offset to the next. */
  protected labelLists(nodes: Uint32Array, offsets: Uint32Array, otherBytes = 0): L[][] {
    const labels = this.#labels;
    const count = offsets.length - 1;
    labels.checkRoomFor(nodes, listBytes(count) + ARRAY_BYTES * count + otherBytes);
    const lists = new Array<Label[]>(count);
    for (let i = 0; i < count; i++) lists[i] = labels.labelsBetween(nodes, offsets[i], offsets[i + 1]);
    return lists as L[][];
  }
}
