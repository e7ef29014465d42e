// A walk outward from a node, through the nodes in doubt, as far as the first ones that are not.
import { allocate } from '../../support/memory.js';
import { degreeOf, type EdgeLists, runsOf } from '../search/edge-lists.js';
import type { Searchable } from '../search/searchable.js';

export class Fringe {
  /** The nodes that it has found, in order. */
  nodes: Uint32Array = new Uint32Array(0);
  count = 0;
  /** The edges that it has read. */
  work = 0;
  /** The nodes at which it has stopped. */
  readonly ends: number[] = [];
  private isFound: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly graph: Searchable,
    private readonly edges: EdgeLists,
  ) {}

  clear(): this {
    const { indexLimit } = this.graph.space;
    for (let i = 0; i < this.count; i++) this.isFound[this.nodes[i]] = 0;
    this.count = this.work = this.ends.length = 0;
    if (indexLimit > this.isFound.length) {
      const length = Math.ceil(1.5 * indexLimit);
      this.nodes = allocate(Uint32Array, length, 'Keeping the index');
      this.isFound = allocate(Uint8Array, length, 'Keeping the index');
    }
    return this;
  }

  has(node: number): boolean {
    return this.isFound[node] === 1;
  }

  add(node: number): void {
    this.isFound[node] = 1;
    this.nodes[this.count++] = node;
  }

  /** What `work` would be after passing this node. */
  workPast(node: number): number {
    return this.work + degreeOf(this.edges, node);
  }

  /** Adds the node's neighbours. */
  pass(node: number): void {
    const { targets } = this.edges;
    const removed = this.graph.removedNodes();
    const runs = runsOf(this.edges, node);
    for (let run = 0; run < runs.length; run += 2) {
      for (let edge = runs[run], end = runs[run + 1]; edge < end; edge++)
        if (!this.has(targets[edge]) && !removed?.blocks(targets[edge])) this.add(targets[edge]);
    }
    this.work = this.workPast(node);
  }
}
