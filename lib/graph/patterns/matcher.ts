// What a pattern and a rule both answer: from labels and options to their engine, and back to labels.
import { checkOptions, wrongType } from '../../support/checks.js';
import { isLabel, type Label } from '../labels/label.js';
import { barrierOf, type Searchable } from '../search/searchable.js';
import {
  foundSet,
  ignoresUnknown,
  type Indices,
  indicesOf,
  type ListOptions,
  type LookupOptions,
  type Nodes,
  wantedOf,
} from '../sets/given-nodes.js';
import { sortInOrder } from '../sets/node-order.js';
import type { NodeSet } from '../sets/node-set.js';
import type { Engine } from './engine.js';
import { BACKWARD, FORWARD, type Side } from './plan.js';
import { type EdgeFilter, View } from './view.js';

/** Options of a question to a pattern or a rule. */
export interface MatchOptions<L extends Label = Label> extends LookupOptions {
  /** Nodes that no walk may start at, pass through or end at. */
  avoid?: Nodes | undefined;
  /** Whether an edge counts. It gets the edge as it is stored, and must return true or false. Its errors are passed on. */
  where?(this: void, source: L, kind: string, target: L): boolean;
}

/** Options of the lists and sets of a pattern or a rule. With `limit`, the nodes are any that many, and the same each time. */
export interface MatchListOptions<L extends Label = Label> extends MatchOptions<L>, ListOptions {}

const MATCH_OPTIONS = ['avoid', 'where', 'ignoreUnknown'] as const;
const MATCH_LIST_OPTIONS = [...MATCH_OPTIONS, 'among', 'limit'] as const;

/** The questions that a {@link Pattern} and a {@link Rule} share. Those of a {@link DynamicGraph} follow its changes. */
export abstract class Matcher<L extends Label = Label> {
  readonly #graph: Searchable;
  #plainView: View;

  /** @internal */
  protected constructor(graph: Searchable) {
    this.#graph = graph;
    this.#plainView = new View(graph, undefined, undefined);
  }

  /** @internal */
  protected abstract get engine(): Engine;

  /** Whether it leads from a to b. */
  has(a: Nodes, b: Nodes, options?: MatchOptions<L>): boolean {
    const view = this.viewOf(options);
    if (isLabel(a) && isLabel(b)) {
      const found = this.#graph.space.findBoth(a, b);
      if ((found[0] | found[1]) >= 0) return this.engine.has(view, found[0], found[1]);
    }
    return this.engine.has(view, this.indicesOf(a, options), this.indicesOf(b, options));
  }

  /** The nodes that it leads to from a. */
  targets(a: Nodes, options?: MatchListOptions<L>): L[] {
    return this.#listed(this.#reached(FORWARD, a, options));
  }

  /** The nodes from which it leads to b. */
  sources(b: Nodes, options?: MatchListOptions<L>): L[] {
    return this.#listed(this.#reached(BACKWARD, b, options));
  }

  /** {@link Matcher.targets}, as a set. */
  targetSet(a: Nodes, options?: MatchListOptions<L>): NodeSet<L> {
    return foundSet(this.#graph.space, this.#reached(FORWARD, a, options));
  }

  /** {@link Matcher.sources}, as a set. */
  sourceSet(b: Nodes, options?: MatchListOptions<L>): NodeSet<L> {
    return foundSet(this.#graph.space, this.#reached(BACKWARD, b, options));
  }

  /** @internal Checks the options. */
  protected viewOf(
    options: MatchListOptions<L> | undefined,
    known: readonly (keyof MatchListOptions)[] = MATCH_OPTIONS,
  ): View {
    const graph = this.#graph;
    if (options !== undefined) {
      const { avoid, where } = checkOptions(options, known);
      const ignoreUnknown = ignoresUnknown(options);
      if (where !== undefined && typeof where !== 'function') throw wrongType('where', 'a function', where);
      if (avoid !== undefined || where)
        return new View(graph, barrierOf(graph, avoid, ignoreUnknown), where as EdgeFilter | undefined);
    }
    if (this.#plainView.barrier !== graph.removedNodes())
      this.#plainView = new View(graph, graph.removedNodes(), undefined);
    return this.#plainView;
  }

  /** @internal The caller has checked the options. */
  protected indicesOf(nodes: Nodes, options: LookupOptions | undefined): Indices {
    return indicesOf(this.#graph.space, nodes, options?.ignoreUnknown === true);
  }

  #reached(side: Side, nodes: Nodes, options: MatchListOptions<L> | undefined): Uint32Array {
    const view = this.viewOf(options, MATCH_LIST_OPTIONS);
    return this.engine.reached(view, side, this.indicesOf(nodes, options), wantedOf(this.#graph.space, options ?? {}));
  }

  #listed(nodes: Uint32Array): L[] {
    const { space } = this.#graph;
    return space.labelsOf(sortInOrder(space, nodes)) as L[];
  }
}
