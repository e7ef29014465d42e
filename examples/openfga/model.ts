// From an OpenFGA model to bitwalk's rules.
//
// A relation is a rule, such as `doc#viewer`. Each type that it admits is a kind of edge, such as `doc#viewer@user`, and
// a tuple is an edge from its object to its user. So `define viewer: [user, team#member] or viewer from parent` becomes
//
//   doc#viewer@user | doc#viewer@team#member / team#member | doc#parent@folder / folder#viewer

/** The parts of OpenFGA's JSON form that matter here. */
export interface Model {
  type_definitions: {
    type: string;
    relations?: Record<string, Rewrite> | null;
    metadata?: { relations?: Record<string, { directly_related_user_types?: Restriction[] | null }> | null } | null;
  }[];
  conditions?: object | null;
}

interface Rewrite {
  this?: object;
  computedUserset?: { relation: string };
  tupleToUserset?: { tupleset: { relation: string }; computedUserset: { relation: string } };
  union?: { child: Rewrite[] };
  intersection?: { child: Rewrite[] };
  difference?: { base: Rewrite; subtract: Rewrite };
}

interface Restriction {
  type: string;
  relation?: string;
  wildcard?: object;
  condition?: string;
}

export interface Relation {
  type: string;
  rewrite: Rewrite;
  /** What its tuples may have as their user, as a model writes it: `user`, `user:*` or `team#member`. */
  admits: string[];
}

/** A kind that no edge has, for a part that cannot match. */
export const NOTHING = 'nothing';

/** The relations by name, such as `doc#viewer`. */
export function relationsOf(model: Model): Map<string, Relation> {
  const refuse = (name: string): never => {
    throw new Error(`The model has the condition ${name}, and conditions are not supported.`);
  };
  Object.keys(model.conditions ?? {}).forEach(refuse);
  const written = ({ type, relation, wildcard, condition }: Restriction): string =>
    condition ? refuse(condition) : relation ? `${type}#${relation}` : wildcard ? `${type}:*` : type;
  return new Map(
    model.type_definitions.flatMap(({ type, relations, metadata }) =>
      Object.entries(relations ?? {}).map(([name, rewrite]) => {
        const admits = (metadata?.relations?.[name]?.directly_related_user_types ?? []).map(written);
        return [`${type}#${name}`, { type, rewrite, admits }] as const;
      }),
    ),
  );
}

const quoted = (name: string): string => JSON.stringify(name);
const anyOf = (parts: string[]): string => `(${parts.join(' | ') || NOTHING})`;

/**
 * The rules that lead from an object to its users of one type, which is `user` or `team#member`, say. The userset
 * `team:core#member` has no node: it is found on coming to `team:core` with the rule `team#member`.
 *
 * With `prefix`, they are the rules for lists of users. These have that before their names, and hold only for the users
 * whom a granting tuple names, and so not for those who are let in by the wildcard alone.
 */
export function rulesOf(relations: Map<string, Relation>, userType: string, prefix = ''): Record<string, string> {
  function textOf(name: string, rewrite: Rewrite, prefix: string): string {
    const { type, admits } = relations.get(name) as Relation;
    const { computedUserset, tupleToUserset, union, intersection, difference } = rewrite;
    const part = (child: Rewrite): string => textOf(name, child, prefix);
    const step = (kind: string, rule: string): string[] =>
      relations.has(rule) ? [`${quoted(kind)}/${quoted(prefix + rule)}`] : [];
    if (rewrite.this) {
      return anyOf(
        admits.flatMap((user) => {
          if (user.includes('#')) return step(`${name}@${user}`, user);
          return user === userType || (user === `${userType}:*` && !prefix) ? [quoted(`${name}@${user}`)] : [];
        }),
      );
    }
    if (computedUserset) return quoted(`${prefix}${type}#${computedUserset.relation}`);
    if (tupleToUserset) {
      // Of the types that the tupleset admits, only some need have the relation.
      const tupleset = `${type}#${tupleToUserset.tupleset.relation}`;
      const { relation } = tupleToUserset.computedUserset;
      const { admits: parents } = relations.get(tupleset) as Relation;
      return anyOf(parents.flatMap((parent) => step(`${tupleset}@${parent}`, `${parent}#${relation}`)));
    }
    if (union) return anyOf(union.child.map(part));
    if (intersection && prefix) return `(${anyOf(intersection.child.map(part))} and ${textOf(name, rewrite, '')})`;
    if (intersection) return `(${intersection.child.map(part).join(' and ')})`;
    if (difference) return `(${part(difference.base)} but not ${textOf(name, difference.subtract, '')})`;
    throw new Error(`The relation ${name} has a form that is not supported: ${JSON.stringify(rewrite)}`);
  }

  return Object.fromEntries(
    Array.from(relations, ([name, { rewrite }]) => [
      prefix + name,
      textOf(name, rewrite, prefix) + (name === userType ? '?' : ''),
    ]),
  );
}
