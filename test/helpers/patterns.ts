// Random patterns and rules, and what they mean by definition. A tree is [operator, ...parts], and a name is a string.

export const KINDS = ['a', 'b', 'c'];

/** Helpers that draw from one stream. */
export function drawing(random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  return { random, below, pick, some: (list, most) => Array.from({ length: 1 + below(most) }, () => pick(list)) };
}

export function anyPattern(draw, depth = 3) {
  const part = () => anyPattern(draw, depth - 1);
  const kinds = (most) => draw.some(KINDS, most);
  const makers = [
    () => ['|', part(), part()],
    () => ['/', part(), part()],
    () => ['/', part(), part(), part()],
    () => ['^', part()],
    () => [
      '{',
      part(),
      ...draw.pick([
        [0, Infinity],
        [0, Infinity],
        [1, Infinity],
        [0, 1],
        [2, 2],
        [1, 3],
        [2, Infinity],
        [0, 0],
      ]),
    ],
    () => ['{', part(), 0, Infinity],
  ];
  if (depth > 0 && draw.random() < 0.8) return draw.pick(makers)();
  return draw.random() < 0.85
    ? draw.pick(KINDS)
    : draw.pick([['_'], ['!', kinds(2), []], ['!', [], kinds(1)], ['!', kinds(2), kinds(2)]]);
}

/** A rule that may name any of `names`, but subtracts only those of `lower`. */
export function anyRule(draw, names, lower, depth = 3) {
  const part = () => anyRule(draw, names, lower, depth - 1);
  if (depth === 0 || draw.random() < 0.15)
    return names.length > 0 && draw.random() < 0.5 ? ['/', draw.pick(KINDS), draw.pick(names)] : anyPattern(draw, 1);
  return draw.pick([
    () => ['|', part(), part()],
    () => ['|', anyPattern(draw, 1), part()],
    () => ['/', anyPattern(draw, 1), part()],
    () => ['{', part(), 0, 1],
    () => ['and', part(), part()],
    () => ['but not', part(), anyRule(draw, lower, lower, depth - 1)],
    () => draw.pick([...names, 'a']),
  ])();
}

export function textOf(tree) {
  if (typeof tree === 'string') return tree;
  const [operator, first, second, third] = tree;
  const inner = (part) => (typeof part === 'string' ? part : `(${textOf(part)})`);
  if (operator === '_') return '_';
  if (operator === '^') return `^${inner(first)}`;
  if (operator === '!') return `!(${[...first, ...second.map((kind) => `^${kind}`)].join('|')})`;
  if (operator !== '{') return tree.slice(1).map(inner).join(` ${operator} `);
  const sign = { '0,Infinity': '*', '1,Infinity': '+', '0,1': '?' }[`${second},${third}`];
  return inner(first) + (sign ?? (second === third ? `{${second}}` : `{${second},${third === Infinity ? '' : third}}`));
}

/** The nodes from which a match of the tree ends at one of the goals. `holds` has those of each rule so far. */
export function startsOf(tree, goals, triples, holds = {}) {
  const before = (part, ends, edges = triples) => startsOf(part, ends, edges, holds);
  const over = (isTaken) => new Set(triples.filter(([, kind, b]) => isTaken(kind) && goals.has(b)).map(([a]) => a));
  const union = (...sets) => new Set(sets.flatMap((set) => [...set]));
  if (typeof tree === 'string') return holds[tree] ?? over((kind) => kind === tree);
  const [operator, first, second, third] = tree;
  switch (operator) {
    case '_':
      return over(() => true);
    case '|':
      return union(before(first, goals), before(second, goals));
    case '/':
      return tree.slice(1).reduceRight((ends, part) => before(part, ends), goals);
    case '^':
      return before(
        mirrored(first),
        goals,
        triples.map(([a, kind, b]) => [b, kind, a]),
      );
    case '!':
      if (second.length === 0) return over((kind) => !first.includes(kind));
      return union(before(['^', ['!', second, []]], goals), first.length > 0 ? before(['!', first, []], goals) : []);
    case '{': {
      let ends = goals;
      for (let count = 0; count < second; count++) ends = before(first, ends);
      for (let count = second, size = -1; count < third && ends.size > size; count++)
        [size, ends] = [ends.size, union(ends, before(first, ends))];
      return ends;
    }
    default: {
      const other = before(second, goals);
      return new Set([...before(first, goals)].filter((node) => other.has(node) === (operator === 'and')));
    }
  }
}

/** The tree with each sequence in reverse. */
function mirrored(tree) {
  if (typeof tree === 'string' || tree[0] === '!') return tree;
  const parts = tree.slice(1).map((part) => (typeof part === 'number' ? part : mirrored(part)));
  return [tree[0], ...(tree[0] === '/' ? parts.reverse() : parts)];
}

/** The least fixed point, a stratum at a time. Each stratum is an object of trees by name. */
export function solve(strata, goals, triples) {
  const holds = {};
  for (const stratum of strata) {
    for (const name in stratum) holds[name] = new Set();
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const [name, tree] of Object.entries(stratum)) {
        const { size } = holds[name];
        holds[name] = startsOf(tree, goals, triples, holds);
        hasGrown ||= holds[name].size > size;
      }
    }
  }
  return holds;
}

/** Random edges among some nodes, with repeats, a hub at each end, and a few that have no kind. */
export function anyTriples(draw, nodes, degree) {
  const end = () => (draw.random() < 0.25 ? nodes[0] : draw.pick(nodes));
  return Array.from({ length: Math.round(degree * nodes.length) }, () => [
    end(),
    draw.random() < 0.05 ? '' : draw.pick(KINDS),
    end(),
  ]);
}

/** Random `avoid` and `where`, with the nodes and edges that they leave. */
export function anyView(draw, nodes, triples) {
  const avoid = draw.random() < 0.3 ? draw.some(nodes, 2) : undefined;
  const expired = new Set(draw.random() < 0.3 ? triples.filter(() => draw.random() < 0.3).map(String) : []);
  const where = expired.size > 0 ? (...edge) => !expired.has(String(edge)) : undefined;
  const isLeft = (node) => !avoid?.includes(node);
  return {
    options: { avoid, where },
    isLeft,
    edges: triples.filter((edge) => isLeft(edge[0]) && isLeft(edge[2]) && !expired.has(String(edge))),
  };
}
