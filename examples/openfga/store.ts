// OpenFGA's Write, Check, ListObjects and ListUsers, on a DynamicGraph and the rules of a model.
import { DynamicGraph, type Rule } from 'bitwalk/graph';
import { type Model, NOTHING, type Relation, relationsOf, rulesOf } from './model.js';

export interface Tuple {
  user: string;
  relation: string;
  object: string;
}

/** Tuples that count for one question only. */
interface Question {
  contextualTuples?: Tuple[] | undefined;
}

interface Edge {
  ends: [string, string];
  kind: string;
}

const NAMED = 'named:';
const REFERENCE = /^(?<node>(?<type>[^\s:#]+):(?<id>[^\s:#]+))(?<relation>#[^\s:#]+)?$/;

export class Store {
  readonly #graph = new DynamicGraph<string>();
  readonly #types: Set<string>;
  readonly #relations: Map<string, Relation>;
  readonly #kinds: Set<string>;
  /** For each type of user that has been asked about. */
  readonly #rules = new Map<string, Record<string, Rule<string>>>();

  /** Takes a model that OpenFGA's validator has passed. It refuses conditions, and a relation that subtracts itself. */
  constructor(model: Model) {
    this.#types = new Set(model.type_definitions.map(({ type }) => type));
    this.#relations = relationsOf(model);
    this.#kinds = new Set([...this.#relations].flatMap(([name, { admits }]) => admits.map((to) => `${name}@${to}`)));
    this.#compile(rulesOf(this.#relations, NOTHING));
  }

  /** Makes all the changes or none. A tuple that is there already, or gone already, is no error. */
  write({ writes = [], deletes = [] }: { writes?: Tuple[]; deletes?: Tuple[] }): void {
    this.#graph.apply([
      ...this.#edgesOf(deletes).map(({ ends, kind }) => ({ remove: ends, kind })),
      ...this.#edgesOf(writes).map(({ ends, kind }) => ({ add: ends, kind })),
    ]);
  }

  check({ user, relation, object, contextualTuples }: Tuple & Question): boolean {
    const { node, userType, names } = this.#user(user);
    const rule = this.#rule(this.#typeOf(object), relation, userType);
    return this.#ask(contextualTuples, user.includes('#') ? [node] : [], () =>
      rule.has(object, names, { ignoreUnknown: true }),
    );
  }

  listObjects(question: { user: string; relation: string; type: string } & Question): string[] {
    const { user, relation, type, contextualTuples } = question;
    const { node, userType, names } = this.#user(user);
    const rule = this.#rule(type, relation, userType);
    return this.#ask(contextualTuples, user.includes('#') ? [node] : [], () =>
      rule.sources(names, { ignoreUnknown: true }),
    );
  }

  /** `userType` is `user` or `team#member`, say. As in OpenFGA, `user:*` in the list does not say that nobody is blocked. */
  listUsers(question: { object: string; relation: string; userType: string } & Question): string[] {
    const { object, relation, userType, contextualTuples } = question;
    const type = this.#typeOf(object);
    const rule = this.#rule(type, relation, userType);
    const [wildcard, suffix] = [`${userType}:*`, /#.*/.exec(userType)?.[0] ?? ''];
    return this.#ask(contextualTuples, [object], () => {
      if (!this.#graph.hasNode(wildcard)) return rule.targets(object).map((node) => node + suffix);
      // `targets` takes each node alone, but what the wildcard is granted or denied counts for every user.
      const isPublic = rule.has(object, wildcard);
      const lists = isPublic ? this.#rule(type, relation, userType, NAMED) : rule;
      return this.#graph
        .descendants(object)
        .filter((node) => node.startsWith(`${userType}:`))
        .filter((node) => (node === wildcard ? isPublic : lists.has(object, [node, wildcard])));
    });
  }

  /** Asks with some more tuples and nodes in the graph. Nothing is awaited, so no other question sees them. */
  #ask<Answer>(tuples: Tuple[] = [], nodes: string[], answer: () => Answer): Answer {
    const graph = this.#graph;
    const edges = this.#edgesOf(tuples).filter(({ ends, kind }) => !graph.hasEdge(...ends, { kind }));
    const strangers = [...nodes, ...edges.flatMap(({ ends }) => ends)].filter((node) => !graph.hasNode(node));
    if (edges.length + strangers.length === 0) return answer();
    graph.apply([
      ...strangers.map((addNode) => ({ addNode })),
      ...edges.map(({ ends, kind }) => ({ add: ends, kind })),
    ]);
    try {
      return answer();
    } finally {
      for (const { ends, kind } of edges) graph.removeEdge(...ends, { kind });
      for (const node of strangers) graph.removeNode(node);
    }
  }

  #rule(type: string, relation: string, userType: string, prefix = ''): Rule<string> {
    const name = `${type}#${relation}`;
    if (!this.#relations.has(name)) throw new Error(`The model has no relation ${name}.`);
    let rules = this.#rules.get(prefix + userType);
    if (!rules) {
      if (!this.#types.has(userType) && !this.#relations.has(userType)) {
        throw new Error(`The model has no type of user ${userType}.`);
      }
      rules = this.#compile({ ...rulesOf(this.#relations, userType), ...rulesOf(this.#relations, userType, prefix) });
      this.#rules.set(prefix + userType, rules);
    }
    return rules[prefix + name];
  }

  #compile(texts: Record<string, string>): Record<string, Rule<string>> {
    return this.#graph.rules(texts, { kinds: [NOTHING, ...this.#kinds] });
  }

  #edgesOf(tuples: Tuple[]): Edge[] {
    return tuples.map(({ user, relation, object, ...rest }) => {
      const shown = `${object}#${relation}@${user}`;
      for (const [field, value] of Object.entries(rest)) {
        if (value !== null && value !== undefined) throw new Error(`The tuple ${shown} has an unsupported ${field}.`);
      }
      const { node, restriction } = this.#user(user);
      const kind = `${this.#typeOf(object)}#${relation}@${restriction}`;
      if (!this.#kinds.has(kind)) throw new Error(`The model does not admit the tuple ${shown}.`);
      return { ends: [object, node], kind };
    });
  }

  /** `names` are the nodes that stand for the user: the wildcard covers each object of its type, but no userset. */
  #user(user: string): { node: string; userType: string; restriction: string; names: string[] } {
    const { node, type, id, relation = '' } = REFERENCE.exec(user)?.groups ?? {};
    if (!node || (id === '*' && relation)) {
      throw new Error(`A user is written as type:id, type:* or type:id#relation, but got ${JSON.stringify(user)}.`);
    }
    const userType = type + relation;
    return {
      node,
      userType,
      restriction: id === '*' ? node : userType,
      names: relation ? [node] : [node, `${type}:*`],
    };
  }

  #typeOf(object: string): string {
    const { type, id, relation } = REFERENCE.exec(object)?.groups ?? {};
    if (type && id !== '*' && !relation) return type;
    throw new Error(`An object is written as type:id, but got ${JSON.stringify(object)}.`);
  }
}
