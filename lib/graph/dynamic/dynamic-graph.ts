import { checkJobOptions, type JobOptions } from '../../jobs/job.js';
import { checkBoolean, checkOptions, type NoOptions, refuseOptions, wrongType } from '../../support/checks.js';
import { runAtOnce, runInTurns } from '../../support/pacer.js';
import { formatCount, INSPECT } from '../../support/text.js';
import { ownCode } from '../../support/version.js';
import type { Triple } from '../core/graph-input.js';
import { checkKind } from '../core/kinds.js';
import type { Kinds } from '../core/known-kinds.js';
import { Graph } from '../graph.js';
import { isLabel, type Label } from '../labels/label.js';
import { Labels } from '../labels/labels.js';
import { Pattern } from '../patterns/pattern.js';
import type { CompileOptions } from '../patterns/resolve.js';
import { Rule } from '../rules/rule.js';
import type {
  DistancesOptions,
  KindOptions,
  NeighbourOptions,
  SearchOptions,
  SpreadOptions,
} from '../search/options.js';
import { kindOption, Questions } from '../search/questions.js';
import { kindsOf } from '../search/searchable.js';
import { listAll, type ListOptions, type LookupOptions, type Nodes, nodeSetOf } from '../sets/given-nodes.js';
import type { NodeSet } from '../sets/node-set.js';
import { type Change, Changes } from './changes.js';
import { eachEdge, eachTriple } from './listed-edges.js';
import { LiveGraph } from './live-graph.js';
import { load } from './loading.js';
import { takeSnapshot, takeSnapshotAsync } from './snapshot.js';

/** Options of {@link DynamicGraph.apply}. */
export interface ApplyOptions {
  /** Whether to refuse an edge that would close a cycle. The error has the code `BITWALK_CYCLE`, and the `cycle`. */
  acyclic?: boolean | undefined;
}

/** Options of {@link DynamicGraph.addEdge}. */
export interface AddEdgeOptions extends ApplyOptions {
  /** The kind of the edge. Two nodes may be joined by edges of several kinds. */
  kind?: string | undefined;
}

/** Options of {@link DynamicGraph.snapshotAsync} and {@link DynamicGraph.fromAsync}. */
export type SnapshotOptions = Pick<JobOptions, 'signal'>;

/** Options of {@link DynamicGraph.keepIndex}. */
export type KeepIndexOptions = Pick<JobOptions, 'signal'>;

/**
 * A directed graph that changes while it is asked. Every answer is exact straight after every change. It answers as a
 * {@link Graph} does, with lists of nodes in their order of arrival.
 */
export class DynamicGraph<L extends Label = Label> {
  readonly #graph: LiveGraph;
  readonly #questions: Questions<L>;
  readonly #changes: Changes;

  /** Starts empty, or as a copy of a graph. */
  constructor(graph?: Graph<L>, options?: NoOptions) {
    refuseOptions(options);
    if (graph !== undefined && !(graph instanceof Graph)) throw wrongType('graph', 'a Graph', graph);
    this.#graph = new LiveGraph();
    if (graph) runAtOnce(load(this.#graph, graph.stored));
    this.#questions = new Questions(this.#graph);
    this.#changes = new Changes(this.#graph, this.#questions);
  }

  /** A copy of a graph, as the constructor makes it, while the event loop goes on turning. */
  static async fromAsync<L extends Label>(graph: Graph<L>, options?: SnapshotOptions): Promise<DynamicGraph<L>> {
    const { signal } = checkJobOptions(checkOptions(options, ['signal']));
    if (!(graph instanceof Graph)) throw wrongType('graph', 'a Graph', graph);
    const copy = new DynamicGraph<L>();
    await runInTurns(load(copy.#graph, graph.stored), signal);
    return copy;
  }

  /** The number of nodes. */
  get nodeCount(): number {
    return this.#graph.space.count;
  }

  /** The number of distinct directed edges, self-loops included. Edges that differ only in kind count as one. */
  get edgeCount(): number {
    return this.#graph.edges.count;
  }

  /** Adds a node with no edges, and says whether it is new. */
  addNode(a: L, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.#changes.addNode(a);
  }

  /** Adds an edge from a to b, and either node if it is unknown. It says whether the edge is new. */
  addEdge(a: L, b: L, options?: AddEdgeOptions): boolean {
    const { acyclic = false, kind } = checkOptions(options, ['acyclic', 'kind']);
    return this.#changes.addEdge(
      a,
      b,
      kind === undefined ? kind : checkKind('kind', kind),
      checkBoolean('acyclic', acyclic),
    );
  }

  /** Removes the edge from a to b, or without a `kind` those of every kind. It says whether there was one. The nodes stay. */
  removeEdge(a: Label, b: Label, options?: KindOptions): boolean {
    return this.#changes.removeEdge(a, b, kindOption(options));
  }

  /** Removes a node with all its edges, and says whether there was one. */
  removeNode(a: Label, options?: NoOptions): boolean {
    refuseOptions(options);
    return this.#changes.removeNode(a);
  }

  /**
   * Makes some changes in turn, and gives how many of them changed something. If one fails, the graph is left as it was,
   * and the error has that one's position as `change`.
   */
  apply(changes: Iterable<Change<L>>, options?: ApplyOptions): number {
    const { acyclic = false } = checkOptions(options, ['acyclic']);
    return this.#changes.apply(changes, checkBoolean('acyclic', acyclic));
  }

  /** Whether a node has this label. */
  hasNode(label: Label): boolean {
    return isLabel(label) && this.#graph.space.find(label) >= 0;
  }

  /** Whether an edge leads from a to b. It is false if either is no node. */
  hasEdge(a: Label, b: Label, options?: KindOptions): boolean {
    return this.#questions.hasEdge(a, b, options);
  }

  /** All the nodes. */
  nodes(options?: ListOptions): L[] {
    return listAll(this.#graph.space, options) as L[];
  }

  /** The given nodes as a set, which is quick to combine, and costs nothing to pass to a question. */
  nodeSet(nodes: Nodes, options?: LookupOptions): NodeSet<L> {
    return nodeSetOf(this.#graph.space, nodes, options);
  }

  /**
   * The edges, one at a time, by source and then by target. The graph may change meanwhile: the sources are the nodes
   * at the first step, and each has the edges that it had when its turn came.
   */
  edges(options?: NoOptions): IterableIterator<[L, L]> {
    refuseOptions(options);
    return eachEdge(this.#graph) as IterableIterator<[L, L]>;
  }

  /** As {@link DynamicGraph.edges}, with their kinds: by source, then by kind, then by target. */
  triples(options?: NoOptions): IterableIterator<Triple<L>> {
    refuseOptions(options);
    return eachTriple(this.#graph) as IterableIterator<Triple<L>>;
  }

  /** The kinds that its edges have now. */
  kinds(options?: NoOptions): string[] {
    refuseOptions(options);
    return kindsOf(this.#graph);
  }

  /** The walks whose kinds of edge spell a pattern, such as `member+/(viewer|editor)`. It follows the changes. */
  pattern(text: string, options?: CompileOptions): Pattern<L> {
    return Pattern.of(this.#graph, text, options);
  }

  /** Rules by name: patterns that may also use `and`, `but not` and each other. They follow the changes. */
  rules<Name extends string>(rules: Readonly<Record<Name, string>>, options?: CompileOptions): Record<Name, Rule<L>> {
    return Rule.allOf(this.#graph, rules, options);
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

  /** The edges on a shortest walk from a to b, or null. */
  distance(a: Nodes, b: Nodes, options?: SearchOptions): number | null {
    return this.#questions.distance(a, b, options);
  }

  /** The nodes on a shortest walk from a to b, with both ends, or null. Of several, it is the same one until a change. */
  shortestPath(a: Nodes, b: Nodes, options?: SearchOptions): L[] | null {
    return this.#questions.shortestPath(a, b, options);
  }

  /** The nodes that a reaches. */
  descendants(a: Nodes, options?: SpreadOptions): L[] {
    return this.#questions.reached(a, false, options);
  }

  /** The nodes that reach a. */
  ancestors(a: Nodes, options?: SpreadOptions): L[] {
    return this.#questions.reached(a, true, options);
  }

  /** {@link DynamicGraph.descendants}, as a set. */
  descendantSet(a: Nodes, options?: SpreadOptions): NodeSet<L> {
    return this.#questions.reachedSet(a, false, options);
  }

  /** {@link DynamicGraph.ancestors}, as a set. */
  ancestorSet(a: Nodes, options?: SpreadOptions): NodeSet<L> {
    return this.#questions.reachedSet(a, true, options);
  }

  /** The nodes that a reaches, each with its distance, nearest first. */
  distances(a: Nodes, options?: DistancesOptions): Map<L, number> {
    return this.#questions.distances(a, options);
  }

  /** The graph as it is now, which later changes leave alone. Its nodes are indexed in order of arrival. */
  snapshot(options?: NoOptions): Graph<L> {
    refuseOptions(options);
    const { adjacency, labels } = takeSnapshot(this.#graph);
    return Graph.fromParts(adjacency, Labels.fromData(labels));
  }

  /** A snapshot with only the edges of these kinds. */
  only(kinds: Kinds, options?: NoOptions): Graph<L> {
    return this.snapshot(options).only(kinds);
  }

  /** {@link DynamicGraph.snapshot}, in the background. Changes that are made after the call are not in it. */
  async snapshotAsync(options?: SnapshotOptions): Promise<Graph<L>> {
    const { signal } = checkJobOptions(checkOptions(options, ['signal']));
    const { adjacency, labels } = await takeSnapshotAsync(this.#graph, signal);
    return Graph.fromParts(adjacency, Labels.fromData(labels));
  }

  /**
   * From now on, {@link DynamicGraph.reaches} uses an index, which is rebuilt in the background as the graph changes. Every
   * answer stays exact straight after every change. It resolves once the first index is built, and the signal ends it.
   */
  async keepIndex(options?: KeepIndexOptions): Promise<void> {
    const { signal } = checkJobOptions(checkOptions(options, ['signal']));
    await (await ownCode(import('../following/keeper.js'))).keepIndex(this.#graph, this.#questions, signal);
  }

  /** @internal */
  [INSPECT](): string {
    return `DynamicGraph(${formatCount(this.nodeCount)} nodes, ${formatCount(this.edgeCount)} edges)`;
  }
}
