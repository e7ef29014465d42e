import { isPlainObject, wrongType } from '../../support/checks.js';
import { describe, INSPECT } from '../../support/text.js';
import type { Triple } from '../core/graph-input.js';
import type { Label } from '../labels/label.js';
import { checkSizeOfRules } from '../patterns/compile.js';
import { Matcher, type MatchOptions } from '../patterns/matcher.js';
import { BACKWARD } from '../patterns/plan.js';
import { type CompileOptions, define, type Definition, Scope } from '../patterns/resolve.js';
import { MatchFinder } from '../patterns/shortest-match.js';
import type { Searchable } from '../search/searchable.js';
import { listOf, type Nodes } from '../sets/given-nodes.js';
import { checkRules } from './check-rules.js';
import { isAvoided, RuleEngine } from './engine.js';
import { Explainer } from './explain.js';

/**
 * What {@link Rule.explain} gives. If the rule holds, `edges` are those that grant it. If not, they are those that lead to
 * the denial, and those by which a block holds.
 */
export type Explanation<L extends Label = Label> =
  { holds: true; edges: Triple<L>[]; denial: null } | { holds: false; edges: Triple<L>[]; denial: Denial<L> };

/** Why a rule does not hold. */
export interface Denial<L extends Label = Label> {
  /** `blocked` if `part` holds and is subtracted, and `lacking` if it is needed and does not hold. */
  reason: 'blocked' | 'lacking';
  /** The name of the rule that has the part. */
  rule: string;
  /** The part as it is written there. If nothing grants, it is the whole rule. */
  part: string;
  /** The node from which the part was followed, or null for the whole rule. */
  node: L | null;
}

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
  readonly #definition: Definition;
  readonly #scope: Scope;
  #engine: RuleEngine | undefined;
  #finder: MatchFinder | undefined;

  private constructor(graph: Searchable, definition: Definition, scope: Scope) {
    if (!(scope instanceof Scope)) throw wrongType('A Rule', 'made by graph.rules', graph);
    super(graph);
    this.name = definition.rule as string;
    this.text = definition.text;
    this.#graph = graph;
    this.#definition = definition;
    this.#scope = scope;
  }

  /** @internal */
  static allOf<L extends Label, Name extends string>(
    graph: Searchable,
    texts: Readonly<Record<Name, string>>,
    options: CompileOptions | undefined,
  ): Record<Name, Rule<L>> {
    if (!isPlainObject(texts)) throw wrongType('rules', "an object with each rule's text by its name", texts);
    const entries = Object.entries(texts);
    const scope = new Scope(graph, options, new Map(entries.map(([name, text]) => [name, define(text, name)])));
    checkRules(scope);
    checkSizeOfRules(scope);
    scope.reserveNames();
    const rules = Array.from(scope.rules, ([name, definition]) => [name, new Rule<L>(graph, definition, scope)]);
    // Without a prototype, a name from a request, such as "constructor", finds a rule or nothing.
    return Object.setPrototypeOf(Object.fromEntries(rules), null) as Record<Name, Rule<L>>;
  }

  /** @internal Each rule holds all those that it names, so only the ones that are asked are compiled. */
  protected get engine(): RuleEngine {
    return (this.#engine ??= new RuleEngine(this.#definition, this.#scope, this.#graph.space));
  }

  /** Why it holds from a to b, or why not. */
  explain(a: Nodes, b: Nodes, options?: MatchOptions<L>): Explanation<L> {
    const { engine } = this;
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
    const edges = explainer.edges.toTriples<L>(this.#graph);
    return denial ? { holds: false, edges, denial } : { holds: true, edges, denial };
  }

  /** @internal */
  [INSPECT](): string {
    return `Rule(${describe(this.name)}: ${describe(this.text)})`;
  }
}
