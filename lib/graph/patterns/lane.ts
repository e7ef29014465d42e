import { NO_KIND } from '../core/kinds.js';
import type { IndexList } from '../core/index-list.js';
import type { Layer } from './layers.js';
import type { Side } from './plan.js';
import { findSpans, type Step, takesKind } from './steps.js';
import { isAlong, type View } from './view.js';

/** One move, as one end of a search makes it: from each node of a layer, over its edges, into another layer. */
export class Lane {
  /** The nodes of the source that it has done, and the edges that it has done of the next. */
  cursor = 0;
  private edgesDone = 0;
  /** The nodes and edges that it has read. */
  spent = 0;
  private source!: IndexList;
  private target!: Layer;
  private readonly along: boolean;
  private readonly spans: number[] = [0, 0];

  constructor(
    private readonly step: Step,
    private readonly side: Side,
  ) {
    this.along = isAlong(step, side);
  }

  connect(source: IndexList, target: Layer): void {
    this.source = source;
    this.target = target;
    this.cursor = this.edgesDone = this.spent = 0;
  }

  get hasWork(): boolean {
    return this.cursor < this.source.length;
  }

  /** Passes over all the nodes that wait for it. */
  dropWork(): void {
    this.cursor = this.source.length;
    this.edgesDone = 0;
  }

  /** Works until it has `spent` its allowance or has no more to do. It stops and gives true if it meets the other end. */
  run(view: View, allowance: number): boolean {
    const { source, step, side, spans, along } = this;
    const lists = view.lists(along);
    const { targets, kinds } = lists;
    const { bits } = step;
    const marks = this.target.ready();
    const found = this.target.found[side];
    const isPlain = view.barrier === undefined && view.where === undefined;
    let { cursor, spent, edgesDone } = this;
    let isMet = false;
    nodes: for (; cursor < source.length && spent < allowance; cursor++, edgesDone = 0) {
      const node = source.items[cursor];
      const count = findSpans(lists, node, step, spans);
      // A hub's many spans are paid for, but at least one edge is read, so that every call gets further.
      spent = Math.min(spent + (count >>> 1) + 1, allowance - 1);
      for (let i = 0, passed = 0; i < count; passed += spans[i + 1] - spans[i], i += 2) {
        const first = spans[i] + Math.max(0, edgesDone - passed);
        const end = Math.min(spans[i + 1], first + allowance - spent);
        if (first >= spans[i + 1]) continue;
        this.target.makeRoom(side, end - first);
        const { items } = found;
        let edge = first;
        for (; edge < end && !isMet; edge++) {
          const kind = kinds === undefined ? NO_KIND : kinds[edge];
          if (!takesKind(bits, kind)) continue;
          const next = targets[edge];
          const cell = marks[next >>> 4];
          const own = 1 << (2 * next + side);
          if ((cell & own) !== 0 || !(isPlain || view.admits(node, kind, next, along))) continue;
          marks[next >>> 4] = cell | own;
          items[found.length++] = next;
          isMet = (cell & (3 << (2 * next))) !== 0;
        }
        spent += edge - first;
        edgesDone = passed + edge - spans[i];
        if (isMet || edge < spans[i + 1]) break nodes;
      }
    }
    this.cursor = cursor;
    this.spent = spent;
    this.edgesDone = edgesDone;
    return isMet;
  }
}
