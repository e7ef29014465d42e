// Goes through the edges of a graph that may change meanwhile.
import { IndexList } from '../core/index-list.js';
import type { Label } from '../labels/label.js';
import { degreeOf, kindAt, runsOf } from '../search/edge-lists.js';
import { fromIndexOrder } from '../sets/node-order.js';
import type { LiveGraph } from './live-graph.js';
import { listNodes } from './node-table.js';

const WHAT = 'Listing the edges';

/** The edges of one node after another. The sources are the nodes at the start, unless they are removed before their turn. */
class SourceCursor {
  source = 0;
  readonly targets = new IndexList(WHAT);
  /** For each kind that the source has, its number and where its targets end. */
  readonly kinds = new IndexList(WHAT);
  private readonly sources: Uint32Array;
  private readonly arrivals: number;
  private next = 0;

  constructor(private readonly graph: LiveGraph) {
    const { records, indexLimit, count, arrivals } = graph.space;
    [this.sources, this.arrivals] = [listNodes(records.words, indexLimit, count), arrivals];
  }

  /** Reads the next source's edges, by kind and then by index, and says whether there was one. */
  advance(): boolean {
    const { graph, sources } = this;
    while (this.next < sources.length) {
      this.source = sources[this.next++];
      const arrival = graph.space.arrivalOf(this.source);
      if (arrival === 0 || arrival > this.arrivals || degreeOf(graph.outEdges(), this.source) === 0) continue;
      this.read();
      return true;
    }
    return false;
  }

  /** Makes one ascending list of the targets of all kinds. */
  mergeKinds(): void {
    const { targets } = this;
    const sorted = targets.view().sort();
    targets.length = 0;
    for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) targets.push(sorted[i]);
  }

  putInOrder(start: number, end: number): void {
    const { space } = this.graph;
    if (!space.isInIndexOrder && end - start > 1) fromIndexOrder(space, this.targets.items.subarray(start, end));
  }

  private read(): void {
    const { graph, targets, kinds } = this;
    const lists = graph.outEdges();
    const barrier = graph.removedNodes();
    const runs = runsOf(lists, this.source);
    targets.length = kinds.length = 0;
    for (let run = 0, last = -1; run < runs.length; run += 2) {
      for (let edge = runs[run]; edge < runs[run + 1]; edge++) {
        if (barrier?.blocks(lists.targets[edge])) continue;
        if (kindAt(lists, edge) !== last) {
          kinds.push((last = kindAt(lists, edge)));
          kinds.push(0);
        }
        targets.push(lists.targets[edge]);
        kinds.items[kinds.length - 1] = targets.length;
      }
    }
  }
}

export function* eachEdge(graph: LiveGraph): IterableIterator<[Label, Label]> {
  const { space } = graph;
  const cursor = new SourceCursor(graph);
  const { targets } = cursor;
  while (cursor.advance()) {
    if (cursor.kinds.length > 2) cursor.mergeKinds();
    cursor.putInOrder(0, targets.length);
    const source = space.at(cursor.source);
    const labels = space.keepLabels(targets.items, targets.length);
    for (let i = 0; i < targets.length; i++) yield [source, Array.isArray(labels) ? labels[i] : labels(i)];
  }
}

export function* eachTriple(graph: LiveGraph): IterableIterator<[Label, string, Label]> {
  const { space } = graph;
  const cursor = new SourceCursor(graph);
  const { targets, kinds } = cursor;
  while (cursor.advance()) {
    const names: string[] = [];
    for (let at = 0; at < kinds.length; at += 2) {
      names.push(graph.kindNames.names[kinds.items[at]]);
      cursor.putInOrder(at === 0 ? 0 : kinds.items[at - 1], kinds.items[at + 1]);
    }
    const source = space.at(cursor.source);
    const labels = space.keepLabels(targets.items, targets.length);
    for (let i = 0, kind = 0; i < targets.length; i++) {
      if (i === kinds.items[2 * kind + 1]) kind++;
      yield [source, names[kind], Array.isArray(labels) ? labels[i] : labels(i)];
    }
  }
}
