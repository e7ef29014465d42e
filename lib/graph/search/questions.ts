// The questions that a Graph and a DynamicGraph both answer: from labels and options to a search, and back to labels.
import { mostHops } from '../../bits/reach-options.js';
import { checkBoolean, checkOptions } from '../../support/checks.js';
import { checkKind } from '../core/kinds.js';
import { isLabel, type Label, unknownNode } from '../labels/label.js';
import { mapKeys } from '../labels/map-keys.js';
import {
  foundSet,
  ignoresUnknown,
  type Indices,
  indicesOf,
  LIST_OPTIONS,
  type LookupOptions,
  type Nodes,
  wantedOf,
} from '../sets/given-nodes.js';
import { sortInOrder } from '../sets/node-order.js';
import type { NodeSet } from '../sets/node-set.js';
import { hasEdgeOfKind, kindTo } from './edge-lists.js';
import {
  type DistancesOptions,
  type KindOptions,
  type NeighbourOptions,
  SEARCH_OPTIONS,
  type SearchOptions,
  SPREAD_OPTIONS,
  type SpreadOptions,
} from './options.js';
import { type PairQuestion, PairSearch } from './pair-search.js';
import { type Limits, NO_LIMITS, NO_WALK, type Reached, Search } from './search.js';
import { barrierOf, type Searchable } from './searchable.js';

type OptionNames = readonly (keyof DistancesOptions)[];

const DISTANCES_OPTIONS = [...SPREAD_OPTIONS, 'reverse'] as const;

export class Questions<L extends Label> {
  private keptSearch: Search | undefined;
  private keptPairSearch: PairSearch | undefined;
  private keptPairQuestion: PairQuestion | undefined;

  constructor(private readonly graph: Searchable) {}

  get search(): Search {
    return (this.keptSearch ??= new Search()).reserve(this.graph.space.indexLimit);
  }

  get pairSearch(): PairSearch {
    return (this.keptPairSearch ??= new PairSearch(this.graph.outEdges(), this.graph.inEdges()));
  }

  /** Puts something else in place of the search for one pair, or with nothing puts that search back. */
  askPairsOf(other: PairQuestion | undefined): void {
    this.keptPairQuestion = other;
  }

  /** The plainest call is kept short, so that V8 inlines it into the caller's loop. */
  reaches(a: Nodes, b: Nodes, options: SearchOptions | undefined): boolean {
    const { graph } = this;
    if (options === undefined && isLabel(a) && isLabel(b)) {
      const found = graph.space.findBoth(a, b);
      const start = found[0];
      const goal = found[1];
      if (start >= 0 && goal >= 0 && start !== goal) return this.pairs.reaches(start, goal, graph.removedNodes());
    }
    return this.reachesAny(a, b, options);
  }

  distance(a: Nodes, b: Nodes, options: SearchOptions | undefined): number | null {
    const limits = this.limitsOf(options);
    const starts = this.indicesOf(a, options);
    const goals = this.indicesOf(b, options);
    const hops = this.search.distance(this.graph.outEdges(), this.graph.inEdges(), starts, goals, limits);
    return hops === NO_WALK ? null : hops;
  }

  shortestPath(a: Nodes, b: Nodes, options: SearchOptions | undefined): L[] | null {
    const limits = this.limitsOf(options);
    const starts = this.indicesOf(a, options);
    const goals = this.indicesOf(b, options);
    const path = this.search.path(this.graph.outEdges(), this.graph.inEdges(), starts, goals, limits);
    return path && (this.graph.space.labelsOf(path) as L[]);
  }

  /** The descendants, or with `reverse` the ancestors. */
  reached(a: Nodes, reverse: boolean, options: SpreadOptions | undefined): L[] {
    const { space } = this.graph;
    return space.labelsOf(sortInOrder(space, this.spread(a, reverse, options).nodes)) as L[];
  }

  reachedSet(a: Nodes, reverse: boolean, options: SpreadOptions | undefined): NodeSet<L> {
    return foundSet(this.graph.space, this.spread(a, reverse, options).nodes);
  }

  neighbours(a: Nodes, reverse: boolean, options: NeighbourOptions | undefined): L[] {
    const { graph } = this;
    const checked = checkOptions(options, LIST_OPTIONS);
    const starts = indicesOf(graph.space, a, ignoresUnknown(checked));
    const wanted = wantedOf(graph.space, checked);
    const limits = { within: 1, reflexive: false, barrier: graph.removedNodes() };
    const { nodes } = this.search.spread(reverse ? graph.inEdges() : graph.outEdges(), starts, limits, wanted);
    return graph.space.labelsOf(sortInOrder(graph.space, nodes)) as L[];
  }

  distances(a: Nodes, options: DistancesOptions | undefined): Map<L, number> {
    const { space } = this.graph;
    const { reverse = false } = checkOptions(options, DISTANCES_OPTIONS);
    const { nodes, levelEnds, levels } = this.spread(a, checkBoolean('reverse', reverse), options, DISTANCES_OPTIONS);
    for (let hops = 0, start = 0; hops < levels; start = levelEnds[hops++]) {
      if (levelEnds[hops] - start > 1) sortInOrder(space, nodes.subarray(start, levelEnds[hops]));
    }
    const labels = mapKeys(space, nodes, 'set within or limit, or use descendantSet or ancestorSet') as L[];
    const distances = new Map<L, number>();
    for (let hops = 0, at = 0; hops < levels; hops++) {
      for (; at < levelEnds[hops]; at++) distances.set(labels[at], hops);
    }
    return distances;
  }

  hasEdge(a: Label, b: Label, options: KindOptions | undefined): boolean {
    const { graph } = this;
    const kind = kindOption(options);
    const source = findLabel(graph, a);
    const target = findLabel(graph, b);
    if (source < 0 || target < 0) return false;
    if (kind === undefined) return kindTo(graph.outEdges(), source, target) >= 0;
    const number = graph.kindNames.find(kind);
    return number >= 0 && hasEdgeOfKind(graph.outEdges(), source, target, number);
  }

  /** Checks the options of a search. */
  limitsOf(options: SearchOptions | undefined, known: OptionNames = SEARCH_OPTIONS): Limits {
    if (options === undefined && this.graph.removedNodes() === undefined) return NO_LIMITS;
    const checked = checkOptions<DistancesOptions>(options, known);
    const { within, reflexive = false, avoid } = checked;
    return {
      within: within === undefined ? Infinity : mostHops(within),
      reflexive: checkBoolean('reflexive', reflexive),
      barrier: barrierOf(this.graph, avoid, ignoresUnknown(checked)),
    };
  }

  /** The indices of the nodes that a user named. The caller has checked the options. */
  indicesOf(nodes: Nodes, options: LookupOptions | undefined): Indices {
    return indicesOf(this.graph.space, nodes, options?.ignoreUnknown === true);
  }

  /** What a search from one end finds, by index. */
  spread(a: Nodes, reverse: boolean, options: SpreadOptions | undefined, known: OptionNames = SPREAD_OPTIONS): Reached {
    const { graph } = this;
    const limits = this.limitsOf(options, known);
    const wanted = options && wantedOf(graph.space, options);
    const starts = this.indicesOf(a, options);
    return this.search.spread(reverse ? graph.inEdges() : graph.outEdges(), starts, limits, wanted);
  }

  private reachesAny(a: Nodes, b: Nodes, options: SearchOptions | undefined): boolean {
    const limits = this.limitsOf(options);
    const starts = this.indicesOf(a, options);
    const goals = this.indicesOf(b, options);
    const isPair = typeof starts === 'number' && typeof goals === 'number' && starts !== goals;
    if (isPair && limits.within === Infinity) return this.pairs.reaches(starts, goals, limits.barrier);
    return this.search.distance(this.graph.outEdges(), this.graph.inEdges(), starts, goals, limits) !== NO_WALK;
  }

  private get pairs(): PairQuestion {
    return (this.keptPairQuestion ??= this.pairSearch);
  }
}

/** The index of a label, or -1. Any other value is refused. */
export function findLabel({ space }: Searchable, label: Label): number {
  if (!isLabel(label)) throw unknownNode(label);
  return space.find(label);
}

export function kindOption(options: KindOptions | undefined): string | undefined {
  const kind = options === undefined ? undefined : checkOptions(options, ['kind']).kind;
  return kind === undefined ? undefined : checkKind('kind', kind);
}
