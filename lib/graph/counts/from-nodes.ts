// The counts that start at some nodes: from labels to the part of the graph that they reach, and back to a Map.
import { checkBigCount, checkOptions } from '../../support/checks.js';
import { filtered } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';
import { findComponents } from '../core/components.js';
import { cycleError } from '../core/cycle-error.js';
import type { Label } from '../labels/label.js';
import { mapKeys } from '../labels/map-keys.js';
import { firstNodeOnCycle } from '../pairs/reduction.js';
import type { FixedGraph } from '../search/fixed-graph.js';
import type { Questions } from '../search/questions.js';
import { LIST_OPTIONS, listOf, type ListOptions, narrow, type Nodes, wantedOf } from '../sets/given-nodes.js';
import { sortDistinct } from '../sets/node-order.js';
import { findDominators } from './dominators.js';
import { reachedPart, type ReachedPart } from './reached-part.js';
import { countAllWalks, countWalks } from './walk-counts.js';

export class CountsFromNodes<L extends Label> {
  constructor(
    private readonly graph: FixedGraph,
    private readonly adjacency: Adjacency,
    private readonly questions: Questions<L>,
  ) {}

  walkCounts(a: Nodes, k: number | bigint | undefined, options: ListOptions | undefined): Map<L, bigint> {
    const length = k === undefined ? undefined : checkBigCount('k', k);
    const part = this.#reachedPart(a, length, options);
    const counts = length === undefined ? this.#allWalks(part) : countWalks(part.edges, part.starts, length);
    return this.#mapOf(
      part,
      options,
      (at) => counts[at] > 0n,
      (at) => counts[at],
    );
  }

  dominators(roots: Nodes, options: ListOptions | undefined): Map<L, L | null> {
    const part = this.#reachedPart(roots, undefined, options);
    const dominators = findDominators(part.edges, part.starts);
    const isRoot = new Uint8Array(part.nodes.length);
    for (const root of part.starts) isRoot[root] = 1;
    // Each label is made once, so the values take no more of the heap than the keys.
    const labels = this.graph.space.labelsOf(part.nodes) as L[];
    return this.#mapOf(
      part,
      options,
      (at) => isRoot[at] === 0,
      (at) => (dominators[at] < 0 ? null : labels[dominators[at]]),
    );
  }

  #reachedPart(given: Nodes, within: bigint | undefined, options: ListOptions | undefined): ReachedPart {
    const { graph, questions } = this;
    const { ignoreUnknown } = checkOptions(options, LIST_OPTIONS);
    const { nodes } = questions.spread(given, false, { within, reflexive: true, ignoreUnknown });
    const starts = listOf(questions.indicesOf(given, options));
    // The search keeps its array for the next question.
    return reachedPart(this.adjacency, sortDistinct(nodes.slice(), graph.space.count), starts, graph.scratch());
  }

  #allWalks({ nodes, edges, starts }: ReachedPart): bigint[] {
    const components = findComponents(edges);
    const onCycle = firstNodeOnCycle(edges, components);
    if (onCycle < 0) return countAllWalks(edges, starts, components);
    const label = this.graph.space.at(nodes[onCycle]);
    const cycle = this.questions.shortestPath(label, label, undefined) as L[];
    throw cycleError('Without a length k there is no end of walks, because of', cycle);
  }

  /** The two functions take a node's number in the part. */
  #mapOf<Value>(
    { nodes }: ReachedPart,
    options: ListOptions | undefined,
    isKey: (at: number) => boolean,
    valueAt: (at: number) => Value,
  ): Map<L, Value> {
    const { space } = this.graph;
    const keys = narrow(
      filtered(nodes, (_, at) => isKey(at)),
      wantedOf(space, options ?? {}),
    );
    const labels = mapKeys(space, keys, 'set among or limit') as L[];
    const map = new Map<L, Value>();
    for (let key = 0, at = 0; key < keys.length; at++) if (nodes[at] === keys[key]) map.set(labels[key++], valueAt(at));
    return map;
  }
}
