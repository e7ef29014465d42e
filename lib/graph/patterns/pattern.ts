import { type JobOptions, runJob } from '../../jobs/job.js';
import { type NoOptions, refuseOptions, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { describe, INSPECT } from '../../support/text.js';
import type { Triple } from '../core/graph-input.js';
import { ReachIndex } from '../index/reach-index.js';
import type { Label } from '../labels/label.js';
import type { Labels } from '../labels/labels.js';
import { stripesOf, wholeRelation } from '../pairs/all-pairs.js';
import { Relation } from '../pairs/relation.js';
import { FixedGraph } from '../search/fixed-graph.js';
import type { Searchable } from '../search/searchable.js';
import type { Nodes } from '../sets/given-nodes.js';
import { automatonOf } from './automaton.js';
import { compile } from './compile.js';
import { PatternEngine } from './engine.js';
import { Matcher, type MatchOptions } from './matcher.js';
import { indexPattern, patternIndexJob, patternPairsJob, planPattern } from './pattern-pairs.js';
import type { PatternTask } from './product.js';
import { type CompileOptions, define, Scope } from './resolve.js';
import { EdgeList, MatchFinder } from './shortest-match.js';

/**
 * The walks of a graph whose kinds of edge spell a pattern, such as `member+/(viewer|editor)`. A walk may repeat nodes.
 * A pattern that allows no steps pairs each node with itself.
 */
export class Pattern<L extends Label = Label> extends Matcher<L> {
  /** The pattern as it was written. */
  readonly text: string;
  readonly #graph: Searchable;
  readonly #engine: PatternEngine;
  #finder: MatchFinder | undefined;

  private constructor(graph: Searchable, text: string, engine: PatternEngine) {
    if (!(engine instanceof PatternEngine)) throw wrongType('A Pattern', 'made by graph.pattern', graph);
    super(graph);
    this.text = text;
    this.#graph = graph;
    this.#engine = engine;
  }

  /** @internal */
  static of<L extends Label>(graph: Searchable, text: string, options: CompileOptions | undefined): Pattern<L> {
    const scope = new Scope(graph, options);
    const definition = define(text);
    scope.checkNames(definition, definition.syntax);
    return new Pattern(graph, text, new PatternEngine(automatonOf(compile(definition, scope)), graph.space));
  }

  /** @internal */
  protected get engine(): PatternEngine {
    return this.#engine;
  }

  /** The edges of a shortest walk from a to b that matches, in its order and as they are stored, or null. */
  path(a: Nodes, b: Nodes, options?: MatchOptions<L>): Triple<L>[] | null {
    const view = this.viewOf(options);
    const [starts, goals] = [this.indicesOf(a, options), this.indicesOf(b, options)];
    // Finding that there is none is far quicker without whole levels.
    if (!this.#engine.has(view, starts, goals)) return null;
    const edges = new EdgeList();
    this.#finder ??= new MatchFinder(this.#engine.automaton);
    return this.#finder.find(view, starts, 0, goals, edges) ? edges.toTriples(this.#graph) : null;
  }

  /** All its pairs. This and the methods below need a {@link Graph}, such as a snapshot. */
  relation(options?: NoOptions): Relation<L> {
    refuseOptions(options);
    return Relation.fromParts(wholeRelation(planPattern(this.task())), this.#labels);
  }

  /** {@link Pattern.relation}, in the background. */
  async relationAsync(options?: JobOptions): Promise<Relation<L>> {
    return Relation.fromParts(await runJob(patternPairsJob, this.task(true), options), this.#labels);
  }

  /** {@link Pattern.relation} in parts, as {@link Graph.closureStripes} gives them. */
  relationStripes(options?: NoOptions): IterableIterator<Relation<L>> {
    refuseOptions(options);
    return this.#stripes(this.task());
  }

  /** An index of its pairs, for very many single questions. */
  reachIndex(options?: NoOptions): ReachIndex<L> {
    refuseOptions(options);
    return ReachIndex.fromParts(indexPattern(this.task()), this.#labels);
  }

  /** {@link Pattern.reachIndex}, in the background. */
  async reachIndexAsync(options?: JobOptions): Promise<ReachIndex<L>> {
    return ReachIndex.fromParts(await runJob(patternIndexJob, this.task(true), options), this.#labels);
  }

  /** @internal A thread turns the edges round for itself, so that this one does not wait for that. */
  task(isForThread = false): PatternTask {
    const graph = this.#graph;
    if (!(graph instanceof FixedGraph)) {
      throw failure(
        'BITWALK_UNSUPPORTED',
        'A relation or an index needs a graph that holds still; use the pattern on a snapshot().',
      );
    }
    const { automaton } = this.#engine;
    const needsReversed = !isForThread && automaton.moves.some(({ step }) => step.isBackwards);
    return { text: this.text, automaton, edges: graph.edges, reversed: needsReversed ? graph.reversed : undefined };
  }

  /** @internal */
  [INSPECT](): string {
    return `Pattern(${describe(this.text)})`;
  }

  get #labels(): Labels {
    return this.#graph.space as Labels;
  }

  *#stripes(task: PatternTask): IterableIterator<Relation<L>> {
    for (const data of stripesOf(planPattern(task))) yield Relation.fromParts(data, this.#labels);
  }
}
