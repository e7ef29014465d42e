import { IndexList } from '../../graph/core/index-list.js';
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import type { Labels } from '../../graph/labels/labels.js';

/** A text for some of the nodes, such as a name or a type, inside the memory limit and off the heap. */
export class NodeTexts {
  /** Numbers the texts. None may be added once one has been read. */
  readonly texts = new LabelBuilder();
  private finished: Labels | undefined;
  /** For each node, the number of its text plus 1, or 0. */
  private readonly ofNode = new IndexList('Reading the graph');

  /** Returns the number of another text that the node had before, or -1. */
  set(node: number, text: number): number {
    const { ofNode } = this;
    while (ofNode.length <= node) ofNode.push(0);
    const before = ofNode.items[node] - 1;
    ofNode.items[node] = text + 1;
    return before === text ? -1 : before;
  }

  /** Returns whether the node had another name before. A blank name is none. */
  name(node: number, name: string | undefined): boolean {
    return !!name?.trim() && this.set(node, this.texts.add(name)) >= 0;
  }

  of(node: number): string | undefined {
    return this.ofNode.items[node] ? this.text(this.ofNode.items[node] - 1) : undefined;
  }

  text(number: number): string {
    return String((this.finished ??= this.texts.finish()).at(number));
  }
}
