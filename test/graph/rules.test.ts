// Rules against a naive least fixed point.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DynamicGraph, Graph } from '../../dist/index.js';
import { anySeed, check, seeded } from '../helpers/models.js';
import { anyRule, anyTriples, anyView, drawing, KINDS, solve, textOf } from '../helpers/patterns.js';

const same = (actual, expected, what) =>
  JSON.stringify(actual) === JSON.stringify(expected) || expect(actual, what).toEqual(expected);
const fromText = (text) => Graph.fromTriples(text.split(', ').map((edge) => edge.split(' ')));

/** Model-written cases, each after a fault that was reported of a permission system or a graph database. */
const CASES = JSON.parse(readFileSync(new URL('../fixtures/rules/cases.json', import.meta.url), 'utf8'));

test.each(CASES)('$why', ({ triples, rules, ask, pairs }) => {
  for (const graph of [Graph.fromTriples(triples), new DynamicGraph(Graph.fromTriples(triples))]) {
    const [rule, nodes] = [graph.rules(rules)[ask], graph.nodes()];
    const found = [
      nodes.flatMap((a) => nodes.filter((b) => rule.has(a, b)).map((b) => [a, b])),
      nodes.flatMap((a) => rule.targets(a).map((b) => [a, b])),
      nodes.flatMap((b) => rule.sources(b).map((a) => [a, b])),
    ];
    for (const list of found) expect(list.sort()).toEqual(pairs.toSorted());
  }
});

function anyStrata(draw) {
  const stratum = (names, lower) =>
    Object.fromEntries(names.map((name) => [name, anyRule(draw, [...names, ...lower], lower)]));
  return [stratum(['p'], []), stratum(['q', 'r'], ['p'])];
}

function expectFixedPoint(graph, rules, strata, triples, draw) {
  const nodes = graph.nodes();
  if (nodes.length === 0) return;
  const { options, isLeft, edges } = anyView(draw, nodes, triples);
  const name = draw.pick(['p', 'q', 'q']);
  const rule = rules[name];
  const what = `${name} of ${Object.values(rules)
    .map(({ text }) => text)
    .join('; ')} on ${triples.join(' ')}`;
  const holdsFor = (goals, among = edges) =>
    goals.every(isLeft) ? solve(strata, new Set(goals), among)[name] : new Set();
  const [starts, goals] = [draw.some(nodes, 2), draw.some(nodes, 2)];
  const sources = holdsFor(goals);
  const targets = nodes.filter((goal) => ((found) => starts.some((start) => found.has(start)))(holdsFor([goal])));
  const among = draw.some(nodes, 8);
  for (const [list, from, expected] of [
    ['sources', goals, nodes.filter((node) => sources.has(node))],
    ['targets', starts, targets],
  ]) {
    same(rule[list](from, options), expected, what);
    same(
      rule[list](from, { ...options, among }),
      expected.filter((node) => among.includes(node)),
      what,
    );
    const limit = draw.below(4);
    const few = rule[list](from, { ...options, limit });
    same([few.length, expected.filter((node) => few.includes(node))], [Math.min(limit, expected.length), few], what);
  }
  same(
    nodes.map((node) => rule.has(node, goals, options)),
    nodes.map((node) => sources.has(node)),
    what,
  );
  const holds = starts.some((start) => sources.has(start));
  const explanation = rule.explain(starts, goals, options);
  same([rule.has(starts, goals, options), explanation.holds, explanation.denial === null], [holds, holds, holds], what);
  const stored = new Set(edges.map(String));
  same(
    explanation.edges.filter((edge) => !stored.has(String(edge))),
    [],
    what,
  );
  // Without exceptions, the edges that grant are enough by themselves.
  if (holds && !what.includes('but not'))
    same(
      starts.some((start) => holdsFor(goals, explanation.edges).has(start)),
      true,
      what,
    );
}

const rulesOf = (graph, strata) =>
  graph.rules(
    Object.fromEntries(
      strata.flatMap((stratum) => Object.entries(stratum).map(([name, tree]) => [name, textOf(tree)])),
    ),
    { kinds: KINDS },
  );

test('random rules on graphs with cycles', () => {
  check(
    400,
    { seed: anySeed, n: fc.constantFrom(2, 4, 8, 8, 14, 14, 45), degree: fc.constantFrom(1.5, 3) },
    ({ seed, n, degree }) => {
      const draw = drawing(seeded(seed));
      const triples = anyTriples(draw, [...Array(n).keys()], n > 20 ? 1.5 : degree);
      const [graph, strata] = [Graph.fromTriples(triples), anyStrata(draw)];
      expectFixedPoint(graph, rulesOf(graph, strata), strata, triples, draw);
    },
  );
});

test('rules are exact straight after a change', () => {
  check(30, { seed: anySeed }, ({ seed }) => {
    const draw = drawing(seeded(seed));
    const [live, strata, nodes] = [new DynamicGraph(), anyStrata(draw), [...Array(7).keys()]];
    const rules = rulesOf(live, strata);
    for (let round = 0; round < 6; round++) {
      live.apply(anyTriples(draw, nodes, 1).map(([a, kind, b]) => ({ add: [a, b], kind })));
      live.removeNode(draw.pick(nodes));
      expectFixedPoint(live, rules, strata, [...live.triples()], draw);
    }
  });
});

const DRIVE =
  'doc parent team, team parent root, root viewer eng, eng has ann, eng has bob, team blocked bob, memo viewer user:*, memo blocked bob, doc org firm, firm staff bob';
const DRIVE_RULES = {
  member: 'has | sub/member',
  view: '(viewer/member? | parent/view) but not blocked',
  edit: 'view and org/staff',
};

test('explain gives the edges that grant, or the part that denies', () => {
  const { view, edit } = fromText(DRIVE).rules(DRIVE_RULES, { kinds: ['sub'] });
  const told = ({ edges, denial }) => [edges.map((edge) => edge.join(' ')).join(', '), denial];
  expect(told(view.explain('doc', 'ann'))).toEqual([
    'doc parent team, team parent root, root viewer eng, eng has ann',
    null,
  ]);
  expect(told(view.explain('doc', 'bob'))).toEqual([
    'doc parent team, team blocked bob',
    { reason: 'blocked', rule: 'view', part: 'blocked', node: 'team' },
  ]);
  expect(told(edit.explain('doc', 'ann'))).toEqual([
    '',
    { reason: 'lacking', rule: 'edit', part: 'org/staff', node: 'doc' },
  ]);
  expect(told(view.explain('memo', 'ann'))).toEqual([
    '',
    { reason: 'lacking', rule: 'view', part: DRIVE_RULES.view, node: null },
  ]);
});

test('several goals are one subject, so a block or an avoid on either holds', () => {
  const { view } = fromText(DRIVE).rules(DRIVE_RULES, { kinds: ['sub'] });
  expect(['ann', 'bob', 'new'].map((user) => view.has('memo', [user, 'user:*'], { ignoreUnknown: true }))).toEqual([
    true,
    false,
    true,
  ]);
  expect([view.sources(['bob', 'user:*']), view.sources(['ann', 'user:*'], { avoid: 'ann' })]).toEqual([['root'], []]);
  expect(view.has('doc', 'bob', { where: (_a, kind) => kind !== 'blocked' })).toBe(true);
  expect(() => view.has('doc', 'bob', { where: (_a, kind) => kind !== 'blocked' || JSON.parse('{') })).toThrow(
    SyntaxError,
  );
});

test.each([
  [{ view: 'viewer but not blockd' }, 15, /Unknown kind or rule "blockd". Did you mean "blocked"/],
  [{ view: 'viewer but not parent/view' }, 22, /depends on itself through "but not"\./],
  [{ other: 'parent/view', view: 'viewer but not (viewer but not other)' }, 31, /through "but not" "other"/],
  [{ view: 'viewer but not later/view' }, 21, /depends on itself/],
  [{ view: 'viewer | view/parent' }, 9, /must come last/],
  [{ view: 'viewer | (parent/view)*' }, 17, /cannot be repeated/],
  [{ view: 'viewer | ^view' }, 10, /cannot be turned round/],
  [{ view: '(viewer and parent)/viewer' }, 1, /What "and" joins must come last/],
  [{ view: '!view' }, 1, /cannot follow "!"/],
  [{ view: 'viewer but blocked' }, 11, /Expected "not"/],
])('%j is refused, with the rule and the place', (rules, position, message) => {
  const error = { rule: 'view', position, message: expect.stringMatching(message) };
  expect(() => fromText(DRIVE).rules(rules, { kinds: ['later'] })).toThrow(expect.objectContaining(error));
});

test('a name is a kind or a rule, and only rules are found by name', () => {
  const graph = fromText(DRIVE);
  expect(() => graph.rules({ viewer: 'parent' })).toThrow(/is a kind too/);
  expect(() => graph.rules({ view: 7 })).toThrow(/The rule "view" must be a string/);
  expect(graph.rules({ view: 'viewer' }).constructor).toBeUndefined();
});

test('a chain of 100,000 folders, and diamonds, take no stack and no more than a pass', () => {
  const n = 100_000;
  const triples = Array.from({ length: n }, (_, i) => [
    [i, 'parent', i + 1],
    [i, 'viewer', `user ${i}`],
  ]).flat();
  triples.push([n, 'viewer', 'ann'], [n, 'viewer', 'bob'], [n / 2, 'blocked', 'bob'], [n, 'parent', 0]);
  for (let i = 0; i < 200; i++) triples.push([i, 'parent', i + 2]);
  const { view, both } = Graph.fromTriples(triples).rules({
    view: '(viewer | parent/view) but not blocked',
    both: 'parent*/viewer and (viewer | parent/both)',
  });
  expect([view.has(0, 'ann'), view.has(0, 'bob'), both.has(0, 'bob')]).toEqual([true, false, true]);
  expect([view.sourceSet('bob').size, view.targetSet(0).size]).toEqual([n / 2, n + 1]);
  expect(view.sources('bob', { among: [0, 1, n - 1] })).toEqual([n - 1]);
  expect([view.explain(300, 'ann').edges.length, view.explain(0, 'bob').denial.node]).toEqual([n - 299, n / 2]);
  expect(both.explain(300, 'ann').edges.length).toBeLessThan(3 * n);
});

test('lists of more candidates than are checked one by one', () => {
  const numbers = [...Array(6000).keys()];
  const graph = Graph.fromTriples(
    numbers.flatMap((i) => [
      ['doc', 'viewer', `user ${i}`],
      [`doc ${i}`, 'viewer', 'ann'],
      ...(i % 100
        ? []
        : [
            ['doc', 'staff', `user ${i}`],
            [`doc ${i}`, 'staff', 'ann'],
          ]),
    ]),
  );
  const { view } = graph.rules({ view: 'viewer and staff' });
  const [users, docs] = ['user', 'doc'].map((type) => graph.nodeSet(numbers.slice(1).map((i) => `${type} ${i}`)));
  expect(
    [view.targets('doc'), view.targets('doc', { among: users }), view.targets('doc', { limit: 55 })].map(
      (list) => list.length,
    ),
  ).toEqual([60, 59, 55]);
  expect(
    [view.sources('ann'), view.sources('ann', { among: docs }), view.sources('ann', { limit: 55 })].map(
      (list) => list.length,
    ),
  ).toEqual([60, 59, 55]);
  expect([view.has(docs, 'ann'), view.has(docs, 'user 0')]).toEqual([true, false]);
});

test('many goals that could be denied, at the end of a chain', () => {
  const users = Array.from({ length: 150 }, (_, i) => `user ${i}`);
  // Every third block lies above the grant, where it takes nothing away.
  const graph = Graph.fromTriples(
    users.flatMap((user, i) => [
      [i, 'parent', i + 1],
      [i, 'viewer', user],
      [i % 3 ? i >> 1 : 150, 'blocked', user],
    ]),
  );
  const { view } = graph.rules({ view: '(viewer | parent/view) but not blocked' });
  expect(view.targets(0)).toEqual(users.filter((_, i) => i % 3 === 0));
});

test('a rule may be asked from inside its own where', () => {
  const graph = fromText(
    'doc parent a, doc parent b, doc parent c, a viewer ann, other parent x, other parent y, y blocked ann',
  );
  const { view } = graph.rules({ view: '(viewer | parent/view) but not blocked' });
  expect(view.has('doc', 'ann', { where: () => !view.has('other', 'ann') })).toBe(true);
});

test('a changing graph keeps kinds and rules apart, and a failed batch leaves no kind behind', () => {
  const live = new DynamicGraph(fromText('doc viewer ann, doc ban bob'));
  const batch = [
    { add: ['x', 'y'], kind: 'bloked' },
    { add: ['y', 'x'], kind: 'view' },
  ];
  expect(() => live.apply(batch, { acyclic: true })).toThrow(/cycle/);
  expect(() => live.rules({ view: 'viewer but not bloked' })).toThrow(/Unknown kind or rule "bloked"/);
  live.rules({ blocked: 'ban', view: 'viewer but not blocked' });
  expect(() => live.addEdge('doc', 'ann', { kind: 'blocked' })).toThrow(/"blocked" is the name of a rule/);
  const { view } = live.rules({ view: 'viewer but not blocked' }, { kinds: 'blocked' });
  expect([live.addEdge('doc', 'ann', { kind: 'blocked' }), view.has('doc', 'ann')]).toEqual([true, false]);
});

test('a thousand rules that name each other, but not many more', () => {
  const ring = (n) =>
    Object.fromEntries(Array.from({ length: n }, (_, i) => [`r${i}`, `(b | a/r${(i + 1) % n}) but not c`]));
  const graph = fromText('x a y, y a x, y b ann, z c ann');
  expect(graph.rules(ring(1000)).r7.sources('ann')).toEqual(['x', 'y']);
  expect(() => graph.rules(ring(4000))).toThrow(expect.objectContaining({ code: 'BITWALK_LIMIT' }));
});
