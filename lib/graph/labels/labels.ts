// The names of a graph's nodes.
import { checkRoomForList, textBytes } from './heap-room.js';
import { LabelFinder } from './label-finder.js';
import { type LabelTable, StoredLabels, tableBytes } from './label-table.js';
import { idOfText, type Label } from './label.js';
import type { NodeSpace } from './node-space.js';

/** Labels as plain data that survives `postMessage`. Its typed arrays may be on shared memory. */
export type LabelData = LabelTable | { kind: 'indices' | 'ordinals'; count: number };

const bothFound = new Int32Array(2);

/** An immutable, two-way map between labels and the indices from 0 to `count - 1`. */
export class Labels implements NodeSpace {
  readonly count: number;
  readonly indexLimit: number;
  readonly history = undefined;
  #finder: LabelFinder | undefined;

  private constructor(public data: LabelData) {
    this.count = this.indexLimit = data.count;
    this.moveTo(data);
  }

  /** The numbers from 0 to `count - 1`, with no storage. */
  static indices(count: number): Labels {
    return new Labels({ kind: 'indices', count });
  }

  /** The strings from "1" to `count`, with no storage. */
  static ordinals(count: number): Labels {
    return new Labels({ kind: 'ordinals', count });
  }

  /** Wraps the `data` of other labels, without a copy or a check. */
  static fromData(data: LabelData): Labels {
    return new Labels(data);
  }

  /** Takes the same labels in other memory, for all that share this object. */
  moveTo(data: LabelData): void {
    this.data = data;
    this.#finder = data.kind === 'table' ? new LabelFinder(new StoredLabels(data, 1), data.count) : undefined;
  }

  get byteLength(): number {
    return this.data.kind === 'table' ? tableBytes(this.data) : 0;
  }

  /** The index of a label, or -1. A number that is not itself a label stands for its decimal text. */
  find(label: Label): number {
    if (this.#finder !== undefined) return this.#finder.find(label);
    const isOrdinal = this.data.kind === 'ordinals';
    const value = isOrdinal && typeof label === 'string' ? idOfText(label) : label;
    if (!Number.isInteger(value)) return -1;
    const index = (value as number) - (isOrdinal ? 1 : 0);
    return index >= 0 && index < this.count ? index | 0 : -1;
  }

  /** `find` for two labels, which is quicker than one after the other. The next call overwrites the result. */
  findBoth(a: Label, b: Label): Int32Array {
    if (this.#finder !== undefined) this.#finder.findBoth(a, b, bothFound);
    else {
      bothFound[0] = this.find(a);
      bothFound[1] = this.find(b);
    }
    return bothFound;
  }

  findAll(labels: readonly Label[]): number[] {
    return this.#finder ? this.#finder.findAll(labels) : Array.from(labels, (label) => this.find(label));
  }

  /** The label at an index, which the caller has checked. */
  at(index: number): Label {
    if (this.#finder !== undefined) return this.#finder.at(index);
    return this.data.kind === 'indices' ? index : String(index + 1);
  }

  labelsOf(nodes: Uint32Array, otherBytes = 0): Label[] {
    this.checkRoomFor(nodes, otherBytes);
    return this.labelsBetween(nodes, 0, nodes.length);
  }

  /** Refuses the labels of these nodes if they would not fit on the heap beside `otherBytes`. */
  checkRoomFor(nodes: Uint32Array, otherBytes: number): void {
    if (this.#finder) return this.#finder.checkRoomFor(nodes, otherBytes);
    const bytesALabel = this.data.kind === 'indices' ? 0 : textBytes(this.count < 1e8 ? 8 : 10, 1);
    checkRoomForList(nodes.length, nodes.length * bytesALabel + otherBytes);
  }

  /** The labels of a stretch of `nodes`. The caller has checked the room. */
  labelsBetween(nodes: Uint32Array, start: number, end: number): Label[] {
    if (this.#finder) return this.#finder.labelsBetween(nodes, start, end);
    const labels = new Array<Label>(end - start);
    if (this.data.kind === 'indices') for (let i = start; i < end; i++) labels[i - start] = nodes[i];
    else for (let i = start; i < end; i++) labels[i - start] = String(nodes[i] + 1);
    return labels;
  }
}
