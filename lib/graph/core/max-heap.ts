import { IndexList } from './index-list.js';

/** A binary heap of indices that gives its greatest first. */
export class MaxHeap {
  readonly list: IndexList;

  /** `what` starts the message if there is no memory to grow. */
  constructor(what: string) {
    this.list = new IndexList(what);
  }

  push(item: number): void {
    let at = this.list.length;
    this.list.push(item);
    const { items } = this.list;
    for (; at > 0 && items[(at - 1) >>> 1] < item; at = (at - 1) >>> 1) items[at] = items[(at - 1) >>> 1];
    items[at] = item;
  }

  pop(): number {
    const { items } = this.list;
    const length = --this.list.length;
    const top = items[0];
    const last = items[length];
    let at = 0;
    for (let child = 1; child < length; child = 2 * at + 1) {
      if (child + 1 < length && items[child + 1] > items[child]) child++;
      if (items[child] <= last) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }
}
