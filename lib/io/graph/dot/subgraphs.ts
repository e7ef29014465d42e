// Remembers which nodes each subgraph has, because an edge to a subgraph is an edge to each of them.
import { filtered } from '../../../support/typed-lists.js';
import { IndexList } from '../../../graph/core/index-list.js';
import { LabelBuilder } from '../../../graph/labels/label-builder.js';
import type { GraphSink } from '../sink.js';

export interface Subgraph {
  /** Tells it from subgraphs of the same name elsewhere. */
  id: number;
  /** Where each of its bodies starts and ends among the mentions. A name may be given several bodies. */
  bodies: number[];
  /** The nodes of the bodies that have been worked out already, and are no longer listed. */
  nodes: Uint32Array;
}

const NO_NODES = new Uint32Array(0);

/** One end of an edge: nodes with commas between them, or a subgraph. */
export type End = number[] | Subgraph;

export const isEmpty = (end: End): boolean => !Array.isArray(end) && end.bodies.length + end.nodes.length === 0;

export class Subgraphs {
  /** Every mention of a node inside any subgraph, in order. So a body is a range, which takes in those nested in it. */
  private readonly mentions = new IndexList('Reading the subgraphs');
  /** The names may be long, so they are kept where the memory limit sees them. */
  private readonly names = new LabelBuilder();
  private readonly named: Subgraph[] = [];
  private count = 0;

  constructor(private readonly sink: GraphSink) {}

  get namedCount(): number {
    return this.named.length;
  }

  /** Starts a body. A name is known only in the subgraph that it is directly in. */
  open(parent: Subgraph | undefined, name: string | undefined): Subgraph {
    const key = name === undefined ? undefined : this.names.add(`${parent?.id ?? ''} ${name}`);
    const known = key === undefined ? undefined : this.named.at(key);
    const subgraph = known ?? { id: this.count++, bodies: [], nodes: NO_NODES };
    if (key !== undefined) this.named[key] = subgraph;
    subgraph.bodies.push(this.mentions.length);
    return subgraph;
  }

  mention(node: number): number {
    this.mentions.push(node);
    return node;
  }

  close({ bodies }: Subgraph): void {
    if (bodies.at(-1) === this.mentions.length) bodies.pop();
    else bodies.push(this.mentions.length);
  }

  /** The nodes of an end. A subgraph must be closed, and gives each once. */
  nodesOf(subgraph: End): ArrayLike<number> {
    if (Array.isArray(subgraph)) return subgraph;
    const { bodies } = subgraph;
    if (bodies.length === 0) return subgraph.nodes;
    const all = new IndexList('Reading the subgraphs');
    for (const node of subgraph.nodes) all.push(node);
    for (let i = 0; i < bodies.length; i += 2)
      for (const node of this.mentions.items.subarray(bodies[i], bodies[i + 1])) all.push(node);
    this.sink.spend(all.length);
    subgraph.nodes = filtered(all.view().sort(), (node, i, sorted) => node !== sorted[i - 1]);
    subgraph.bodies = [];
    return subgraph.nodes;
  }
}
