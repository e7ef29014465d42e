import { BooleanMatrix } from '../bits/matrix-classes.js';
import { PackedMatrix } from '../bits/packed-matrix.js';
import { checkHops, isReflexive, type ReachOptions, splitReachOptions } from '../bits/reach-options.js';
import { type JobOptions, runJob } from '../jobs/job.js';
import { newSparseMatrix } from '../memory/matrices.js';
import { setBit } from '../kernels/view.js';
import {
  checkBigCount,
  checkBoolean,
  checkOptions,
  type NoOptions,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { runAtOnce, runInTurns } from '../support/pacer.js';
import { noProgress, type Progress } from '../support/progress.js';
import { formatCount, INSPECT } from '../support/text.js';
import { type Adjacency, type Edges, withoutKinds } from './core/adjacency.js';
import { pairsJob, stripesOf, wholeRelation } from './pairs/all-pairs.js';
import { type PairsPlan, type PairsQuery, planPairs } from './pairs/plan.js';
import { type Components, findComponents } from './core/components.js';
import {
  type GraphologyLike,
  type GraphParts,
  type LabelsFrom,
  type LabelsFromTriples,
  partsFromEdges,
  partsFromIndices,
  partsFromMatrix,
  partsFromObject,
  partsFromTriples,
  type SuccessorLists,
  type Triple,
} from './core/graph-input.js';
import { type Kinds, knownKinds } from './core/known-kinds.js';
import { cycleError } from './core/cycle-error.js';
import { buildDistances, distanceIndexJob } from './distances/build.js';
import { DistanceIndex } from './distances/distance-index.js';
import { CountsFromNodes } from './counts/from-nodes.js';
import { hopCounts, hopCountsJob } from './counts/hop-counts.js';
import {
  COUNT_OPTIONS,
  countedPairs,
  type CountOptions,
  farthestHop,
  HOP_COUNT_OPTIONS,
  type HopCountOptions,
  splitJobOptions,
} from './counts/options.js';
import { countTargets, targetCountsJob } from './counts/target-counts.js';
import { buildIndex, reachIndexJob } from './index/build.js';
import { ReachIndex } from './index/reach-index.js';
import type { Label } from './labels/label.js';
import { Labels } from './labels/labels.js';
import { LabelledNodes } from './labels/labelled-nodes.js';
import { openShared, share } from './labels/shared-nodes.js';
import { Relation } from './pairs/relation.js';
import { Pattern } from './patterns/pattern.js';
import type { CompileOptions } from './patterns/resolve.js';
import { Rule } from './rules/rule.js';
import { FixedGraph } from './search/fixed-graph.js';
import { nearestCommon } from './search/nearest-common.js';
import type {
  DistancesOptions,
  KindOptions,
  NeighbourOptions,
  SearchOptions,
  SpreadOptions,
  SubgraphOptions,
} from './search/options.js';
import { Questions } from './search/questions.js';
import { findCycles, findGenerations, listComponents } from './search/structure.js';
import { between } from './search/between.js';
import { filterEdges, subgraph, withKindsOf } from './search/subgraphs.js';
import {
  LIST_OPTIONS,
  type ListOptions,
  listAll,
  type LookupOptions,
  narrowedLabels,
  type Nodes,
  nodeSetOf,
  setOf,
} from './sets/given-nodes.js';
import type { NodeSet } from './sets/node-set.js';
import { type EdgeForms, type SharedGraph, shareEdgesJob } from './shared-graph.js';
import { firstNodeOnCycle, transitiveReduction } from './pairs/reduction.js';

/** Options of {@link Graph.fromEdges} and {@link Graph.fromTriples}. */
export interface EdgeOptions {
  /** Whether each edge also leads the other way. */
  undirected?: boolean | undefined;
}

/** A strong component that has a cycle. */
export interface Cycle<L extends Label = Label> {
  /** All its nodes. */
  nodes: L[];
  /** A shortest cycle through the first of them, which stands at both ends. */
  cycle: L[];
}

/** A `Cycle` on the heap, with its place in a list. */
const BYTES_A_CYCLE = 48;

function isUndirected(options: EdgeOptions | undefined): boolean {
  const { undirected = false } = checkOptions(options, ['undirected']);
  return checkBoolean('undirected', undirected);
}

const closureQuery = (reflexive: boolean): PairsQuery => ({ kind: 'closure', reflexive });
const hopsQuery = (k: number | bigint, reflexive: boolean): PairsQuery => ({
  kind: 'withinHops',
  k: checkHops('k', k),
  reflexive,
});
const walksQuery = (k: number | bigint): PairsQuery => ({ kind: 'exactWalks', k: checkBigCount('k', k) });

/**
 * An immutable directed graph. A node reaches itself only along a cycle or a self-loop, unless `reflexive` is set.
 * Lists of nodes are in index order. `L` is the type of the labels in its answers.
 */
export class Graph<L extends Label = Label> extends LabelledNodes<L> {
  /** The number of distinct directed edges, self-loops included. Edges that differ only in kind count as one. */
  readonly edgeCount: number;
  readonly #edges: FixedGraph;
  readonly #questions: Questions<L>;
  #components: Components | undefined;
  #keptPlain: Graph<L> | undefined;
  /** Resolves once every form of the edges is on shared memory. */
  #edgesShared: Promise<void> | undefined;

  private constructor(parts: GraphParts, reversed?: Edges) {
    if (!(parts?.labels instanceof Labels)) throw wrongType('A Graph', 'made by readGraph or Graph.from…', parts);
    super(parts.labels);
    this.#edges = new FixedGraph(parts.adjacency, parts.labels, reversed);
    this.#questions = new Questions(this.#edges);
    this.edgeCount = parts.adjacency.kinds?.pairCount ?? parts.adjacency.targets.length;
  }

  /** @internal */
  static fromParts<L extends Label = Label>(adjacency: Edges, labels: Labels, reversed?: Edges): Graph<L> {
    return new Graph({ adjacency, labels }, reversed);
  }

  /** A graph from `[source, target]` pairs. Nodes are indexed in order of first appearance. */
  static fromEdges<Pairs extends Iterable<ArrayLike<Label>>>(
    edges: Pairs,
    options?: EdgeOptions,
  ): Graph<LabelsFrom<Pairs>> {
    return new Graph(partsFromEdges(edges, isUndirected(options)));
  }

  /** A graph with kinds of edge, from `[source, kind, target]`. Two nodes may be joined by edges of several kinds. */
  static fromTriples<Triples extends Iterable<readonly [Label, string, Label] | ArrayLike<Label>>>(
    triples: Triples,
    options?: EdgeOptions,
  ): Graph<LabelsFromTriples<Triples>> {
    return new Graph(partsFromTriples(triples, isUndirected(options)));
  }

  /** A graph on the numbers from 0 to n − 1, with an edge from each `sources[i]` to `targets[i]`. */
  static fromIndices(
    n: number,
    sources: ArrayLike<number>,
    targets: ArrayLike<number>,
    options?: NoOptions,
  ): Graph<number> {
    refuseOptions(options);
    return new Graph(partsFromIndices(n, sources, targets));
  }

  /** A graph on the numbers of a square matrix's rows, with an edge for each one. */
  static fromMatrix(matrix: PackedMatrix, options?: NoOptions): Graph<number> {
    refuseOptions(options);
    if (!(matrix instanceof PackedMatrix)) throw wrongType('matrix', 'a BooleanMatrix or a BitMatrix', matrix);
    return new Graph(partsFromMatrix(matrix.view));
  }

  /** A graph from a graphology graph, or from each node's successors, as in `{ a: ['b', 'c'], b: [] }`. */
  static from<Source extends GraphologyLike | SuccessorLists>(
    source: Source,
    options?: NoOptions,
  ): Graph<LabelsFrom<Source>> {
    refuseOptions(options);
    return new Graph(partsFromObject(source));
  }

  /** The graph that another thread's {@link Graph.toShared} sent. Both read the same memory. */
  static fromShared<L extends Label = Label>(message: SharedGraph): Graph<L> {
    const [forms, labels] = openShared(message, 'bitwalk.SharedGraph', 'a graph');
    const graph = Graph.fromParts<L>(forms[0].edges, labels);
    graph.#adopt(forms);
    return graph;
  }

  /** @internal The edges by source, without their kinds. */
  get outEdges(): Adjacency {
    return this.#plain().#edges.edges;
  }

  /** @internal The edges by source, which may still have their kinds. The job drops those on its own thread. */
  get edgesForJob(): Edges {
    return (this.#keptPlain ?? this).#edges.edges;
  }

  /** @internal The edges by target, without their kinds, made when first needed. */
  get inEdges(): Adjacency {
    return this.#plain().#edges.reversed;
  }

  /** @internal The edges as they are stored, with their kinds. */
  get stored(): FixedGraph {
    return this.#edges;
  }

  /** The number of strong components. */
  get componentCount(): number {
    return this.#findComponents().count;
  }

  /** The edges as an uncompressed matrix of n² bits, whose rows and columns are the nodes' indices. */
  adjacency(options?: NoOptions): BooleanMatrix {
    refuseOptions(options);
    const { offsets, targets } = this.outEdges;
    const matrix = newSparseMatrix(this.nodeCount, this.nodeCount);
    for (let node = 0, edge = 0; node < this.nodeCount; node++) {
      while (edge < offsets[node + 1]) setBit(matrix, node, targets[edge++]);
    }
    return BooleanMatrix.fromView(matrix);
  }

  /** All the nodes. */
  nodes(options?: ListOptions): L[] {
    return listAll(this.labels, options) as L[];
  }

  /** The given nodes as a set, which is quick to combine, and costs nothing to pass to a question. */
  nodeSet(nodes: Nodes, options?: LookupOptions): NodeSet<L> {
    return nodeSetOf(this.labels, nodes, options);
  }

  /** The edges, one at a time, by source and then by target. Those that differ only in kind come once. */
  edges(options?: NoOptions): IterableIterator<[L, L]> {
    refuseOptions(options);
    return this.#plain().#eachEdge((source, _kind, target) => [source, target]);
  }

  /** The edges with their kinds, one at a time: by source, then by kind, then by target. */
  triples(options?: NoOptions): IterableIterator<Triple<L>> {
    refuseOptions(options);
    return this.#eachEdge((source, kind, target) => [source, kind, target]);
  }

  /** The kinds that its edges have, in order of first appearance. */
  kinds(options?: NoOptions): string[] {
    refuseOptions(options);
    return this.#edges.edges.kinds?.names.slice(1) ?? [];
  }

  /** The walks whose kinds of edge spell a pattern, such as `member+/(viewer|editor)`. */
  pattern(text: string, options?: CompileOptions): Pattern<L> {
    return Pattern.of(this.#edges, text, options);
  }

  /** Rules by name: patterns that may also use `and`, `but not` and each other. */
  rules<Name extends string>(rules: Readonly<Record<Name, string>>, options?: CompileOptions): Record<Name, Rule<L>> {
    return Rule.allOf(this.#edges, rules, options);
  }

  /** The same nodes, with only the edges of these kinds. */
  only(kinds: Kinds, options?: NoOptions): Graph<L> {
    refuseOptions(options);
    const kept = new Set(knownKinds(this.#edges.kindNames, kinds));
    return Graph.fromParts(
      filterEdges(this.#edges.edges, (_source, _target, kind) => kept.has(kind)),
      this.labels,
    );
  }

  /** Whether an edge leads from a to b. It is false if either is no node. */
  hasEdge(a: Label, b: Label, options?: KindOptions): boolean {
    return this.#questions.hasEdge(a, b, options);
  }

  /** The nodes that an edge from a leads to. */
  successors(a: Nodes, options?: NeighbourOptions): L[] {
    return this.#questions.neighbours(a, false, options);
  }

  /** The nodes with an edge to a. */
  predecessors(a: Nodes, options?: NeighbourOptions): L[] {
    return this.#questions.neighbours(a, true, options);
  }

  /** Whether a walk leads from a to b. */
  reaches(a: Nodes, b: Nodes, options?: SearchOptions): boolean {
    return this.#questions.reaches(a, b, options);
  }

  /** The edges on a shortest walk from a to b, or null. From a node to itself, that is its shortest cycle. */
  distance(a: Nodes, b: Nodes, options?: SearchOptions): number | null {
    return this.#questions.distance(a, b, options);
  }

  /** The nodes on a shortest walk from a to b, with both ends, or null. Of several, it is always the same one. */
  shortestPath(a: Nodes, b: Nodes, options?: SearchOptions): L[] | null {
    // Which of several is found depends on the order of the edges, and kinds should not change that.
    return this.#plain().#questions.shortestPath(a, b, options);
  }

  /** The nodes that a reaches. */
  descendants(a: Nodes, options?: SpreadOptions): L[] {
    return this.#questions.reached(a, false, options);
  }

  /** The nodes that reach a. */
  ancestors(a: Nodes, options?: SpreadOptions): L[] {
    return this.#questions.reached(a, true, options);
  }

  /** {@link Graph.descendants}, as a set. */
  descendantSet(a: Nodes, options?: SpreadOptions): NodeSet<L> {
    return this.#questions.reachedSet(a, false, options);
  }

  /** {@link Graph.ancestors}, as a set. */
  ancestorSet(a: Nodes, options?: SpreadOptions): NodeSet<L> {
    return this.#questions.reachedSet(a, true, options);
  }

  /** The nodes that a reaches, each with its distance, nearest first. */
  distances(a: Nodes, options?: DistancesOptions): Map<L, number> {
    return this.#questions.distances(a, options);
  }

  /**
   * Of the nodes that all the given ones reach, those that no other reaches from outside their strong component. Here a
   * node reaches itself. With edges from commit to parent, these are the merge bases.
   */
  nearestCommonDescendants(nodes: Nodes, options?: ListOptions): L[] {
    return this.#nearestCommon(nodes, false, options);
  }

  /** {@link Graph.nearestCommonDescendants}, against the edges. */
  nearestCommonAncestors(nodes: Nodes, options?: ListOptions): L[] {
    return this.#nearestCommon(nodes, true, options);
  }

  /** The same nodes, with every edge turned round. The two graphs share their memory. */
  reversed(options?: NoOptions): Graph<L> {
    refuseOptions(options);
    return new Graph({ adjacency: this.#edges.reversed, labels: this.labels }, this.#edges.edges);
  }

  /** The given nodes, in this graph's order, and the edges among them. */
  subgraph(nodes: Nodes, options?: SubgraphOptions): Graph<L> {
    return new Graph(subgraph(this.#edges, this.#questions, nodes, options));
  }

  /** The nodes and edges on some walk from a to b. It is empty if there is none. */
  between(a: Nodes, b: Nodes, options?: SearchOptions): Graph<L> {
    return new Graph(between(this.#edges, this.#questions, a, b, options));
  }

  /** An index that answers "does a reach b?" far faster than a search, in memory that grows in step with the graph. */
  reachIndex(options?: ReachOptions): ReachIndex<L> {
    const task = { adjacency: this.outEdges, reflexive: isReflexive(options) };
    return ReachIndex.fromParts<L>(
      buildIndex(task, noProgress, () => this.#findComponents()),
      this.labels,
    );
  }

  /** {@link Graph.reachIndex}, in the background. */
  async reachIndexAsync(options?: ReachOptions & JobOptions): Promise<ReachIndex<L>> {
    const { reflexive, job } = splitReachOptions(options);
    return ReachIndex.fromParts<L>(
      await runJob(reachIndexJob, { adjacency: this.edgesForJob, reflexive }, job),
      this.labels,
    );
  }

  /** An index that gives any {@link Graph.distance} far faster than a search. It may be much larger than the graph. */
  distanceIndex(options?: NoOptions): DistanceIndex<L> {
    refuseOptions(options);
    return DistanceIndex.fromParts<L>(buildDistances({ adjacency: this.outEdges }), this.labels);
  }

  /** {@link Graph.distanceIndex}, in the background. */
  async distanceIndexAsync(options?: JobOptions): Promise<DistanceIndex<L>> {
    const data = await runJob(distanceIndexJob, { adjacency: this.edgesForJob }, options);
    return DistanceIndex.fromParts<L>(data, this.labels);
  }

  /** The pairs joined by a walk of one edge or more. */
  closure(options?: ReachOptions): Relation<L> {
    return this.#whole(closureQuery(isReflexive(options)));
  }

  /** The pairs joined by a walk of 1 to k edges. */
  withinHops(k: number | bigint, options?: ReachOptions): Relation<L> {
    return this.#whole(hopsQuery(k, isReflexive(options)));
  }

  /** The pairs joined by a walk of exactly k edges: the k-th Boolean power of the adjacency matrix. */
  exactWalks(k: number | bigint, options?: NoOptions): Relation<L> {
    refuseOptions(options);
    return this.#whole(walksQuery(k));
  }

  /** {@link Graph.closure}, in the background. */
  async closureAsync(options?: ReachOptions & JobOptions): Promise<Relation<L>> {
    const { reflexive, job } = splitReachOptions(options);
    return this.#inBackground(closureQuery(reflexive), job);
  }

  /** {@link Graph.withinHops}, in the background. */
  async withinHopsAsync(k: number | bigint, options?: ReachOptions & JobOptions): Promise<Relation<L>> {
    const { reflexive, job } = splitReachOptions(options);
    return this.#inBackground(hopsQuery(k, reflexive), job);
  }

  /** {@link Graph.exactWalks}, in the background. */
  async exactWalksAsync(k: number | bigint, options?: JobOptions): Promise<Relation<L>> {
    return this.#inBackground(walksQuery(k), options);
  }

  /**
   * {@link Graph.closure} in parts that each fit in `maxBytes`, made one at a time. Each holds all the pairs that end
   * at some of the nodes, and every pair is in exactly one.
   */
  closureStripes(options?: ReachOptions): IterableIterator<Relation<L>> {
    return this.#stripes(closureQuery(isReflexive(options)));
  }

  /** {@link Graph.withinHops} in parts, as {@link Graph.closureStripes} gives them. */
  withinHopsStripes(k: number | bigint, options?: ReachOptions): IterableIterator<Relation<L>> {
    return this.#stripes(hopsQuery(k, isReflexive(options)));
  }

  /** {@link Graph.exactWalks} in parts, as {@link Graph.closureStripes} gives them. */
  exactWalksStripes(k: number | bigint, options?: NoOptions): IterableIterator<Relation<L>> {
    refuseOptions(options);
    return this.#stripes(walksQuery(k));
  }

  /** By index, how many nodes each node reaches. The memory grows with the graph, however many pairs there are. */
  descendantCounts(options?: CountOptions): Uint32Array {
    return this.countTargets(countedPairs(options), noProgress);
  }

  /** By index, how many nodes reach each node. */
  ancestorCounts(options?: CountOptions): Uint32Array {
    return this.reversed().descendantCounts(options);
  }

  /** Entry k counts the pairs at a distance of exactly k, up to the greatest that there is. Entry 0 is `nodeCount`. */
  hopCounts(options?: HopCountOptions): number[] {
    const task = { adjacency: this.outEdges, within: farthestHop(options, this.nodeCount) };
    return hopCounts(task, noProgress, () => this.#findComponents());
  }

  /** {@link Graph.descendantCounts}, in the background. */
  descendantCountsAsync(options?: CountOptions & JobOptions): Promise<Uint32Array> {
    return this.#countInBackground(false, options);
  }

  /** {@link Graph.ancestorCounts}, in the background. */
  ancestorCountsAsync(options?: CountOptions & JobOptions): Promise<Uint32Array> {
    return this.#countInBackground(true, options);
  }

  /** {@link Graph.hopCounts}, in the background. */
  async hopCountsAsync(options?: HopCountOptions & JobOptions): Promise<number[]> {
    const [own, job] = splitJobOptions(options, HOP_COUNT_OPTIONS);
    return runJob(hopCountsJob, { adjacency: this.edgesForJob, within: farthestHop(own, this.nodeCount) }, job);
  }

  /**
   * The nodes at which walks of exactly k edges from a end, each with the number of those walks. Without k it counts the
   * walks of one edge or more, and throws `BITWALK_CYCLE` if a leads to a cycle.
   */
  walkCounts(a: Nodes, k?: number | bigint, options?: ListOptions): Map<L, bigint> {
    return this.#countsFromNodes(this.outEdges).walkCounts(a, k, options);
  }

  /**
   * Each other node that the roots reach, with the nearest node that every walk to it from a root passes. That may be a
   * root. It is null where the walks from several roots have no node in common.
   */
  dominators(roots: Nodes, options?: ListOptions): Map<L, L | null> {
    return this.#countsFromNodes(this.outEdges).dominators(roots, options);
  }

  /** {@link Graph.walkCounts}, in the background. */
  async walkCountsAsync(a: Nodes, k?: number | bigint, options?: ListOptions & JobOptions): Promise<Map<L, bigint>> {
    return this.#countsFromNodes(this.edgesForJob).walkCountsAsync(a, k, options);
  }

  /** {@link Graph.dominators}, in the background. */
  async dominatorsAsync(roots: Nodes, options?: ListOptions & JobOptions): Promise<Map<L, L | null>> {
    return this.#countsFromNodes(this.edgesForJob).dominatorsAsync(roots, options);
  }

  /** The strong components, in an order in which every edge between two of them leads forward. */
  components(options?: NoOptions): L[][] {
    refuseOptions(options);
    const { offsets, targets } = listComponents(this.#findComponents());
    return this.labelLists(targets, offsets);
  }

  /** The strong components that have a cycle or a self-loop, in the order of {@link Graph.components}. */
  cycles(options?: NoOptions): Cycle<L>[] {
    refuseOptions(options);
    const { offsets, targets } = findCycles(this.outEdges, this.#findComponents(), this.#questions.search);
    const lists = this.labelLists(targets, offsets, BYTES_A_CYCLE * (offsets.length >>> 1));
    return Array.from({ length: lists.length / 2 }, (_, i) => ({ nodes: lists[2 * i], cycle: lists[2 * i + 1] }));
  }

  /**
   * The nodes in stages, sources first: each is one stage after the latest that has an edge to it. The nodes of a strong
   * component share a stage.
   */
  generations(options?: NoOptions): L[][] {
    refuseOptions(options);
    const { offsets, targets } = findGenerations(this.outEdges, this.#findComponents());
    return this.labelLists(targets, offsets);
  }

  /**
   * The nodes in an order in which every edge leads forward. If there is none, it throws `BITWALK_CYCLE`, naming a cycle
   * in the message and listing it in the error's `cycle`.
   */
  topologicalOrder(options?: ListOptions): L[] {
    const components = this.#findComponents();
    const node = firstNodeOnCycle(this.outEdges, components);
    if (node < 0) return narrowedLabels(this.labels, components.members.toReversed(), options) as L[];
    const label = this.labels.at(node);
    throw cycleError('The graph has no topological order, because of', this.shortestPath(label, label) as L[]);
  }

  /**
   * The graph without the edges that a longer path stands for. It has the same nodes and the same closure. Edges inside
   * a strong component all stay, so the result is the smallest possible only where there is no cycle.
   */
  transitiveReduction(options?: NoOptions): Graph<L> {
    refuseOptions(options);
    const needed = transitiveReduction(this.outEdges, this.#findComponents());
    return Graph.fromParts(withKindsOf(this.#edges.edges, needed), this.labels);
  }

  /**
   * A message for `postMessage` or `workerData`, from which {@link Graph.fromShared} makes the graph without a copy.
   * The first call turns the edges round, and moves this graph into shared memory.
   */
  toShared(options?: NoOptions): SharedGraph {
    refuseOptions(options);
    return runAtOnce(this.#share());
  }

  /** {@link Graph.toShared}, in the background. */
  async toSharedAsync(options?: NoOptions): Promise<SharedGraph> {
    refuseOptions(options);
    try {
      await (this.#edgesShared ??= runJob(shareEdgesJob, this.#edges.edges).then((forms) => this.#adopt(forms)));
    } catch (error) {
      this.#edgesShared = undefined;
      throw error;
    }
    return runInTurns(this.#share());
  }

  /** @internal */
  planPairs(query: PairsQuery): PairsPlan {
    return planPairs(this.outEdges, query, () => this.#findComponents());
  }

  /** @internal By index, each node's number of targets in the answer to a question. */
  countTargets(query: PairsQuery, progress: Progress): Uint32Array {
    return countTargets({ adjacency: this.outEdges, query }, progress, () => this.#findComponents());
  }

  /** @internal */
  [INSPECT](): string {
    return `Graph(${formatCount(this.nodeCount)} nodes, ${formatCount(this.edgeCount)} edges)`;
  }

  /** This graph without its kinds. Searches and patterns do not need it, so it is made only when something does. */
  #plain(): Graph<L> {
    const { edges } = this.#edges;
    return edges.kinds ? (this.#keptPlain ??= Graph.fromParts(withoutKinds(edges), this.labels)) : this;
  }

  #share(): Generator<void, SharedGraph> {
    const forms = (): EdgeForms =>
      [...new Set([this.#edges, this.#plain().#edges])].map(({ edges, reversed }) => ({ edges, reversed }));
    return share('bitwalk.SharedGraph', this, forms, (moved) => this.#adopt(moved));
  }

  #adopt([stored, plain]: EdgeForms): void {
    this.#edges.moveTo(stored.edges, stored.reversed);
    if (plain) (this.#keptPlain ??= Graph.fromParts(plain.edges, this.labels)).#adopt([plain]);
    this.#edgesShared = Promise.resolve();
  }

  *#eachEdge<Edge>(make: (source: L, kind: string, target: L) => Edge): IterableIterator<Edge> {
    const { labels } = this;
    const { offsets, targets, kinds } = this.#edges.edges;
    for (let node = 0, edge = 0; node < this.nodeCount; node++) {
      if (edge === offsets[node + 1]) continue;
      const source = labels.at(node) as L;
      for (; edge < offsets[node + 1]; edge++) {
        yield make(source, kinds ? kinds.names[kinds.ofEdge[edge]] : '', labels.at(targets[edge]) as L);
      }
    }
  }

  #findComponents(): Components {
    return (this.#components ??= findComponents(this.outEdges));
  }

  #nearestCommon(nodes: Nodes, reversed: boolean, options: ListOptions | undefined): L[] {
    const given = setOf(this.labels, this.#questions.indicesOf(nodes, checkOptions(options, LIST_OPTIONS)));
    const edges = reversed ? this.#edges.reversed : this.#edges.edges;
    const flow = { edges, reversed, components: this.#findComponents(), colours: this.#edges.scratch() };
    return narrowedLabels(this.labels, nearestCommon(flow, given.toArray()), options) as L[];
  }

  #countsFromNodes(edges: Edges): CountsFromNodes<L> {
    return new CountsFromNodes(this.#edges, edges, this.#questions);
  }

  async #countInBackground(reverse: boolean, options: (CountOptions & JobOptions) | undefined): Promise<Uint32Array> {
    const [own, job] = splitJobOptions(options, COUNT_OPTIONS);
    return runJob(targetCountsJob, { adjacency: this.edgesForJob, query: countedPairs(own), reverse }, job);
  }

  #whole(query: PairsQuery): Relation<L> {
    const plan = this.planPairs(query);
    const data = wholeRelation(plan);
    plan.giveBack?.();
    return Relation.fromParts(data, this.labels);
  }

  async #inBackground(query: PairsQuery, options: JobOptions | undefined): Promise<Relation<L>> {
    return Relation.fromParts(await runJob(pairsJob, { adjacency: this.edgesForJob, query }, options), this.labels);
  }

  *#stripes(query: PairsQuery): IterableIterator<Relation<L>> {
    for (const data of stripesOf(this.planPairs(query))) yield Relation.fromParts(data, this.labels);
  }
}
