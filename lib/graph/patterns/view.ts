// The graph as one question sees it: without the nodes that it avoids, and the edges that its `where` turns down.
import { wrongType } from '../../support/checks.js';
import type { IndexList } from '../core/index-list.js';
import type { Label } from '../labels/label.js';
import type { Barrier } from '../search/barrier.js';
import { type EdgeLists, kindAt } from '../search/edge-lists.js';
import type { Searchable } from '../search/searchable.js';
import { FORWARD, type Side } from './plan.js';
import { findSpans, type Step, takesKind } from './steps.js';

/** Whether an edge counts. It gets the edge as it is stored, whichever way the pattern takes it. */
export type EdgeFilter = (source: Label, kind: string, target: Label) => boolean;

/** Whether a side takes a step from an edge's source to its target. */
export function isAlong(step: Step, side: Side): boolean {
  return step.isBackwards !== (side === FORWARD);
}

export class View {
  private readonly spans: number[] = [];

  constructor(
    readonly graph: Searchable,
    readonly barrier: Barrier | undefined,
    readonly where: EdgeFilter | undefined,
  ) {}

  blocks(node: number): boolean {
    return this.barrier !== undefined && this.barrier.blocks(node);
  }

  lists(along: boolean): EdgeLists {
    return along ? this.graph.outEdges() : this.graph.inEdges();
  }

  /** Whether an edge of the right kind may be taken from `node` to `next`. */
  admits(node: number, kind: number, next: number, along: boolean): boolean {
    if (this.blocks(next)) return false;
    return this.where === undefined || (along ? this.ask(node, kind, next) : this.ask(next, kind, node));
  }

  /** The edges that `addNeighbours` would read. */
  cost(step: Step, side: Side, node: number): number {
    const { spans } = this;
    let edges = 0;
    for (let i = findSpans(this.lists(isAlong(step, side)), node, step, spans); i > 0; i -= 2)
      edges += spans[i - 1] - spans[i - 2];
    return edges;
  }

  /** Appends each node that a step leads to, followed by the kind of its edge. It gives false rather than read more than `most`. */
  addNeighbours(step: Step, side: Side, node: number, out: IndexList, most = Infinity): boolean {
    const { spans } = this;
    const along = isAlong(step, side);
    const lists = this.lists(along);
    for (let i = 0, left = most, count = findSpans(lists, node, step, spans); i < count; i += 2) {
      if ((left -= spans[i + 1] - spans[i]) < 0) return false;
      for (let edge = spans[i], end = spans[i + 1]; edge < end; edge++) {
        const kind = kindAt(lists, edge);
        if (!takesKind(step.bits, kind) || !this.admits(node, kind, lists.targets[edge], along)) continue;
        out.push(lists.targets[edge]);
        out.push(kind);
      }
    }
    return true;
  }

  /** Only true and false will do: a promise or a forgotten `return`, taken for either, could lift a block. */
  private ask(source: number, kind: number, target: number): boolean {
    const { graph } = this;
    const where = this.where as EdgeFilter;
    graph.callers++;
    try {
      const answer: unknown = where(graph.space.at(source), graph.kindNames.names[kind], graph.space.at(target));
      if (typeof answer !== 'boolean') throw wrongType('What where returns', 'true or false', answer);
      return answer;
    } finally {
      graph.callers--;
    }
  }
}
