import { isPlainObject, wrongType } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import { describe, formatCount, INSPECT } from '../../support/text.js';
import type { Triple } from '../core/graph-input.js';
import type { Label } from '../labels/label.js';
import { Matcher, type MatchOptions } from '../patterns/matcher.js';
import { BACKWARD } from '../patterns/plan.js';
import { type CompileOptions, define, type Definition, Scope } from '../patterns/resolve.js';
import { MatchFinder } from '../patterns/shortest-match.js';
import type { Searchable } from '../search/searchable.js';
import { listOf, type Nodes } from '../sets/given-nodes.js';
import { checkRules } from './check-rules.js';
import { isAvoided, RuleEngine } from './engine.js';
import { Explainer } from './explain.js';

/** What {@link Rule.explain} gives. */
export interface Explanation<L extends Label = Label> {
  /** What {@link Matcher.has} answers. */
  holds: boolean;
  /** The edges that grant it. If it is denied: those that lead to the denial, and those by which a block holds. */
  edges: Triple<L>[];
  /** Null if it holds. */
  denial: Denial<L> | null;
}

/** Why a rule does not hold. */
export interface Denial<L extends Label = Label> {
  /** `blocked` if `part` holds and is subtracted, and `lacking` if it is needed and does not hold. */
  reason: 'blocked' | 'lacking';
  /** The name of the rule that has the part, and the part as it is written there. If nothing grants, that is the whole rule. */
  rule: string;
  part: string;
  /** The node from which the part was followed, or null for the whole rule. */
  node: L | null;
}

/** Each is compiled with all that it names, so their number bounds the time that making them takes. */
const MOST_RULES = 1000;

/**
 * A pattern that may also use `and`, `but not` and the names of rules. Its pairs are the fewest that satisfy the rules.
 * Several goals in one question are one subject under several names, so a block on any of them holds.
 */
export class Rule<L extends Label = Label> extends Matcher<L> {
  /** The rule's name. */
  readonly name: string;
  /** The rule as it was written. */
  readonly text: string;
  readonly #graph: Searchable;
  readonly #engine: RuleEngine;
  #finder: MatchFinder | undefined;

  private constructor(graph: Searchable, definition: Definition, engine: RuleEngine) {
    if (!(engine instanceof RuleEngine)) throw wrongType('A Rule', 'made by graph.rules', graph);
    super(graph, engine);
    this.name = definition.rule as string;
    this.text = definition.text;
    this.#graph = graph;
    this.#engine = engine;
  }

  /** @internal */
  static allOf<L extends Label, Name extends string>(
    graph: Searchable,
    texts: Readonly<Record<Name, string>>,
    options: CompileOptions | undefined,
  ): Record<Name, Rule<L>> {
    if (!isPlainObject(texts)) throw wrongType('rules', "an object with each rule's text by its name", texts);
    const entries = Object.entries(texts);
    if (entries.length > MOST_RULES) {
      throw failure(
        'BITWALK_LIMIT',
        `${formatCount(entries.length)} rules are past the limit of ${formatCount(MOST_RULES)}.`,
      );
    }
    const scope = new Scope(graph, options, new Map(entries.map(([name, text]) => [name, define(text, name)])));
    checkRules(scope);
    const rules = Array.from(scope.rules, ([name, definition]) => [
      name,
      new Rule<L>(graph, definition, new RuleEngine(definition, scope, graph.space)),
    ]);
    // Without a prototype, a name from a request, such as "constructor", finds a rule or nothing.
    return Object.setPrototypeOf(Object.fromEntries(rules), null) as Record<Name, Rule<L>>;
  }

  /** Why it holds from a to b, or why not. */
  explain(a: Nodes, b: Nodes, options?: MatchOptions<L>): Explanation<L> {
    const engine = this.#engine;
    const view = this.viewOf(options);
    const [starts, goals] = [listOf(this.indicesOf(a, options)), this.indicesOf(b, options)];
    const circuit = engine.plain.anchored(view, BACKWARD, goals, (walker) =>
      engine.settled(view, walker, isAvoided(view, goals) ? [] : starts),
    );
    const explainer = new Explainer(circuit, (this.#finder ??= new MatchFinder(engine.plain.automaton)), view, goals);
    const granted = circuit.values.subarray(0, circuit.startCount).indexOf(1);
    let denial: Denial<L> | null = null;
    if (granted >= 0) explainer.prove(granted);
    else {
      const obstacle = explainer.findObstacle();
      denial = { reason: 'lacking', rule: this.name, part: this.text.trim(), node: null };
      if (obstacle) {
        const { definition, syntax } = obstacle.gate;
        const { start, end } = syntax.parts[obstacle.side];
        const reason = syntax.type === 'and' ? 'lacking' : 'blocked';
        denial = {
          reason,
          rule: definition.rule as string,
          part: definition.text.slice(start, end),
          node: this.#graph.space.at(obstacle.node) as L,
        };
      }
    }
    return { holds: granted >= 0, edges: explainer.edges.toTriples(this.#graph), denial };
  }

  /** @internal */
  [INSPECT](): string {
    return `Rule(${describe(this.name)}: ${describe(this.text)})`;
  }
}
