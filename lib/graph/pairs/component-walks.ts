// What searches inside one strong component tell about the lengths of its walks.
import { borrowIndices } from '../../memory/spares.js';
import { sameCells } from '../../support/cells.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';

const UNSEEN = 2 ** 32 - 1;
/** The first root may be a corner. On square grids and road maps, the fourth or an earlier one is near the middle. */
const MOST_ROOTS = 4;

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

/** The lengths of the walks that lead from a component's root back to it. */
export interface Loops {
  /** Their greatest common divisor, which is the same at every node of the component. */
  readonly period: number;
  /** A multiple of the period, from which on every multiple of it is such a length. */
  readonly allFrom: number;
}

/** Measures strong components of more than one node, one at a time. */
export class ComponentWalks {
  /** For the nodes of the component last measured, the edges on a shortest walk from its root, and on one to it. */
  readonly fromRoot: Uint32Array;
  readonly #toRoot: Uint32Array;
  /** The longest distance seen so far between each node and any other. Central nodes have the least. */
  readonly #remoteness: Uint32Array;
  readonly #queue: Uint32Array;
  readonly giveBack: () => void;
  #reversed: Adjacency | undefined;

  constructor(
    private readonly adjacency: Adjacency,
    private readonly components: Components,
  ) {
    const n = components.members.length;
    const { indices, giveBack } = borrowIndices(4 * n);
    const part = (i: number): Uint32Array => indices.subarray(i * n, (i + 1) * n);
    [this.fromRoot, this.#toRoot, this.#remoteness, this.#queue] = [part(0), part(1), part(2), part(3)];
    this.giveBack = giveBack;
  }

  /** The edges turned round. If each has one the other way too, they are `adjacency` itself, and one search does for two. */
  get reversed(): Adjacency {
    if (this.#reversed) return this.#reversed;
    const { offsets, targets } = this.adjacency;
    const reversed = reverseAdjacency(this.adjacency);
    const isSame = sameCells(reversed.offsets, offsets) && sameCells(reversed.targets, targets);
    return (this.#reversed = isSame ? this.adjacency : reversed);
  }

  /**
   * A number of edges in which every node of the component reaches every other by way of a root. While that is more than
   * `enough`, it tries more central roots. It gives Infinity as soon as it finds two nodes more than `most` apart.
   */
  across(component: number, enough: number, most: number): number {
    const { starts, members } = this.components;
    const nodes = members.subarray(starts[component], starts[component + 1]);
    let root = nodes[0];
    let best = { root, across: Infinity };
    for (let tried = 1; ; tried++) {
      const across = this.#searchBothWays(nodes, root, most);
      if (across === Infinity) return across;
      // No root gives less than an edge each way.
      if (across <= Math.max(enough, 2)) return across;
      if (across < best.across) best = { root, across };
      if (tried === MOST_ROOTS) break;
      // The middle lies far from neither this root nor the node that is farthest from it.
      const farthest = this.#queue[nodes.length - 1];
      if (tried === 1) for (const node of nodes) this.#remoteness[node] = 0;
      this.#noteDistances(nodes);
      if (this.#searchBothWays(nodes, farthest, most) === Infinity) return Infinity;
      root = this.#noteDistances(nodes);
    }
    // The distances must be left as those of the root that the result goes by.
    return best.root === root ? best.across : this.#searchBothWays(nodes, best.root, most);
  }

  /** For the component that `across` has just measured, and for which it gave this number. */
  loops(component: number, across: number): Loops {
    const { offsets, targets } = this.adjacency;
    const { starts, members, componentOf } = this.components;
    const [fromRoot, toRoot] = [this.fromRoot, this.#toRoot];
    // Each edge gives a loop: from the root to the edge, along it, and back.
    const isLength = new Uint8Array(across + 2);
    for (let place = starts[component]; place < starts[component + 1]; place++) {
      const node = members[place];
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        if (componentOf[targets[edge]] === component) isLength[fromRoot[node] + 1 + toRoot[targets[edge]]] = 1;
      }
    }
    // A length that takes the divisor from d down to e gives every new remainder if it is used up to d / e − 1 times.
    let period = isLength.indexOf(1);
    let allFrom = 0;
    for (let length = period + 1; length < isLength.length && period > 1; length++) {
      if (isLength[length] === 0) continue;
      const divisor = gcd(length, period);
      allFrom += length * (period / divisor - 1);
      period = divisor;
    }
    return { period, allFrom };
  }

  #searchBothWays(nodes: Uint32Array, root: number, most: number): number {
    const outward = this.#search(this.adjacency, this.fromRoot, nodes, root, most);
    if (outward === Infinity) return outward;
    if (this.reversed !== this.adjacency) return outward + this.#search(this.reversed, this.#toRoot, nodes, root, most);
    for (let i = 0; i < nodes.length; i++) this.#toRoot[nodes[i]] = this.fromRoot[nodes[i]];
    return 2 * outward;
  }

  /** A breadth-first search among `nodes`. Returns the greatest distance, or Infinity if that is more than `most`. */
  #search(
    { offsets, targets }: Adjacency,
    distances: Uint32Array,
    nodes: Uint32Array,
    root: number,
    most: number,
  ): number {
    const { componentOf } = this.components;
    const component = componentOf[root];
    const queue = this.#queue;
    for (let i = 0; i < nodes.length; i++) distances[nodes[i]] = UNSEEN;
    distances[root] = 0;
    queue[0] = root;
    for (let head = 0, tail = 1; tail < nodes.length; head++) {
      const node = queue[head];
      const distance = distances[node] + 1;
      if (distance > most) return Infinity;
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        const target = targets[edge];
        if (distances[target] !== UNSEEN || componentOf[target] !== component) continue;
        distances[target] = distance;
        queue[tail++] = target;
      }
    }
    return distances[queue[nodes.length - 1]];
  }

  /** Takes the last two searches into account, and returns the node that now seems the most central. */
  #noteDistances(nodes: Uint32Array): number {
    const remoteness = this.#remoteness;
    let central = nodes[0];
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      remoteness[node] = Math.max(remoteness[node], this.fromRoot[node], this.#toRoot[node]);
      if (remoteness[node] < remoteness[central]) central = node;
    }
    return central;
  }
}
