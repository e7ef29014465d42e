import { allocate } from '../../support/memory.js';
import { type Edges, reverseEdges } from '../core/adjacency.js';
import { KindNames } from '../core/kinds.js';
import type { Labels } from '../labels/labels.js';
import { type EdgeLists, listsOf } from './edge-lists.js';
import type { Searchable } from './searchable.js';

/** The edges of an immutable graph, with what its questions make once and keep. */
export class FixedGraph implements Searchable {
  callers = 0;
  private readonly forward: EdgeLists;
  private backward: EdgeLists | undefined;
  private keptKindNames: KindNames | undefined;
  private keptScratch: Uint32Array | undefined;

  constructor(
    public edges: Edges,
    readonly space: Labels,
    public keptReversed?: Edges,
  ) {
    this.forward = listsOf(edges);
  }

  get reversed(): Edges {
    return (this.keptReversed ??= reverseEdges(this.edges));
  }

  get kindNames(): KindNames {
    return (this.keptKindNames ??= new KindNames(this.edges.kinds?.names));
  }

  outEdges(): EdgeLists {
    return this.forward;
  }

  inEdges(): EdgeLists {
    return (this.backward ??= listsOf(this.reversed));
  }

  removedNodes(): undefined {
    return undefined;
  }

  hasKind(name: string): boolean {
    return this.kindNames.find(name) >= 0;
  }

  holdKind(name: string): number {
    return this.kindNames.find(name);
  }

  /** Takes the same edges in other memory. */
  moveTo(edges: Edges, reversed: Edges): void {
    [this.edges, this.keptReversed] = [edges, reversed];
    Object.assign(this.forward, listsOf(edges));
    Object.assign(this.inEdges(), listsOf(reversed));
  }

  /** A word for each node, all 0. Whoever writes to it sets those words to 0 again, so it costs what is visited. */
  scratch(): Uint32Array {
    return (this.keptScratch ??= allocate(Uint32Array, this.space.count, 'Searching the graph'));
  }
}
