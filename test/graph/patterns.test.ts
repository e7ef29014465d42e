// Patterns against their definition, on fixed and changing graphs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  configure,
  DynamicGraph,
  Graph,
  loadIndex,
  loadRelation,
  readGraph,
  saveIndex,
  saveRelation,
} from '../../dist/index.js';
import { anySeed, check, seeded } from '../helpers/models.js';
import { anyPattern, anyTriples, anyView, drawing, KINDS, startsOf, textOf } from '../helpers/patterns.js';
import { scratchFolder } from '../io/scratch.js';

const { folder } = scratchFolder();
const fromText = (text) => Graph.fromTriples(text.split(' ').map((edge) => [...edge]));
const same = (actual, expected, what) =>
  JSON.stringify(actual) === JSON.stringify(expected) || expect(actual, what).toEqual(expected);

/** The fewest edges on a match, found by unrolling the graph: a node after k edges is [node, k]. */
function fewestEdges(tree, starts, goals, edges, most) {
  const unrolled = Array.from({ length: most }, (_, k) =>
    edges.flatMap(([a, kind, b]) => [[`${a} ${k}`, kind, `${b} ${k + 1}`]]),
  ).flat();
  for (let length = 0; length <= most; length++) {
    const found = startsOf(tree, new Set(goals.map((goal) => `${goal} ${length}`)), unrolled);
    if (starts.some((start) => found.has(`${start} 0`))) return length;
  }
}

function expectDefinition(graph, pattern, tree, triples, draw) {
  const nodes = graph.nodes();
  if (nodes.length === 0) return;
  const { options, isLeft, edges } = anyView(draw, nodes, triples);
  const what = `${textOf(tree)} on ${triples.join(' ')}`;
  const [starts, goals] = [0, 1].map(() => draw.some(nodes, draw.pick([1, 1, 2, 90])));
  const given = (list) => (list.length === 1 ? list[0] : draw.random() < 0.5 ? list : graph.nodeSet(list));
  const sources = startsOf(tree, new Set(goals.filter(isLeft)), edges);
  const targets = startsOf(['^', tree], new Set(starts.filter(isLeft)), edges);
  const among = draw.some(nodes, draw.pick([3, 120]));
  for (const [name, from, expected] of [
    ['source', goals, sources],
    ['target', starts, targets],
  ]) {
    const listed = nodes.filter((node) => expected.has(node));
    same(pattern[`${name}s`](given(from), options), listed, what);
    same(
      [...pattern[`${name}Set`](given(from), { ...options, among: given(among) })],
      listed.filter((node) => among.includes(node)),
      what,
    );
    const narrowed = { ...options, among: draw.pick([undefined, among]), limit: draw.below(5) };
    const few = pattern[`${name}s`](from, narrowed);
    const all = listed.filter((node) => narrowed.among?.includes(node) ?? true);
    same(
      [few.length, all.filter((node) => few.includes(node)), pattern[`${name}s`](from, narrowed)],
      [Math.min(narrowed.limit, all.length), few, few],
      what,
    );
  }
  // Enough questions that the later ones follow what the first taught.
  const asked = nodes.slice(0, 20);
  same(
    asked.map((node) => pattern.has(node, given(goals), options)),
    asked.map((node) => sources.has(node)),
    what,
  );
  const holds = starts.some((node) => sources.has(node));
  const path = pattern.path(given(starts), given(goals), options);
  same([pattern.has(given(starts), given(goals), options), path !== null], [holds, holds], what);
  if (!path) return;
  const stored = new Set(edges.map(String));
  same(
    path.filter((edge) => !stored.has(String(edge))),
    [],
    what,
  );
  const alongPath = startsOf(tree, new Set(goals), path);
  same(
    starts.some((node) => alongPath.has(node)),
    true,
    what,
  );
  if (/[\^!]/.test(pattern.text) || nodes.length > 20) return;
  same(
    [path.length, path.slice(1).map(([a]) => a)],
    [fewestEdges(tree, starts.filter(isLeft), goals, edges, path.length), path.slice(0, -1).map(([, , b]) => b)],
    what,
  );
}

const anyShape = { seed: anySeed, n: fc.constantFrom(2, 5, 12, 12, 70), degree: fc.constantFrom(1, 2, 4) };

test('questions follow the definition', () => {
  check(400, anyShape, ({ seed, n, degree }) => {
    const draw = drawing(seeded(seed));
    const triples = anyTriples(draw, [...Array(n).keys()], degree);
    const [graph, tree] = [Graph.fromTriples(triples), anyPattern(draw)];
    expectDefinition(graph, graph.pattern(textOf(tree), { kinds: KINDS }), tree, triples, draw);
  });
});

test('a pattern follows the changes of its graph, also at hubs whose lists are split', () => {
  check(30, { seed: anySeed, n: fc.constantFrom(4, 10, 10, 10, 500) }, ({ seed, n }) => {
    const draw = drawing(seeded(seed));
    const nodes = [...Array(n).keys()];
    const [live, tree] = [new DynamicGraph(), anyPattern(draw, 2)];
    const pattern = live.pattern(textOf(tree), { kinds: KINDS });
    let triples = [];
    for (let round = 0; round < (n > 100 ? 3 : 8); round++) {
      for (const [a, kind, b] of anyTriples(draw, nodes, n > 100 ? 3 : 1))
        if (live.addEdge(a, b, { kind })) triples.push([a, kind, b]);
      expectDefinition(live, pattern, tree, triples, draw);
      const [edge, node] = [draw.pick(triples), round === 1 ? 0 : draw.pick(nodes)];
      live.apply([{ remove: [edge[0], edge[2]], kind: edge[1] }, { removeNode: node }]);
      triples = triples.filter((other) => other !== edge && other[0] !== node && other[2] !== node);
      expectDefinition(live, pattern, tree, triples, draw);
    }
  });
});

test('the relation and the index have the pairs that searches find', () => {
  check(200, anyShape, ({ seed, n, degree }) => {
    const draw = drawing(seeded(seed));
    const graph = Graph.fromTriples(anyTriples(draw, [...Array(n).keys()], degree));
    const pattern = graph.pattern(textOf(anyPattern(draw)), { kinds: KINDS });
    const [nodes, relation, index] = [graph.nodes(), pattern.relation(), pattern.reachIndex()];
    const expected = nodes.map((a) => pattern.targets(a));
    same(
      nodes.map((a) => relation.targets(a)),
      expected,
      pattern.text,
    );
    same(
      nodes.map((a) => nodes.filter((b) => index.has(a, b))),
      expected,
      pattern.text,
    );
    same(
      [relation.sources(nodes[0]), relation.count()],
      [pattern.sources(nodes[0]), expected.flat().length],
      pattern.text,
    );
  });
});

test('they are made in the background, in stripes under a limit, and are saved', async () => {
  const draw = drawing(seeded(1));
  const graph = Graph.fromTriples(
    Array.from({ length: 12_000 }, (_, i) => [i >> 2, draw.pick(KINDS), draw.below(1 + (i >> 2))]),
  );
  const pattern = graph.pattern('^c?/(a|b)+');
  const [relation, index] = await Promise.all([pattern.relationAsync(), pattern.reachIndexAsync()]);
  await saveRelation(relation, join(folder, 'pairs.bwk'));
  await saveIndex(index, join(folder, 'index.bwk'));
  const [loaded, loadedIndex] = [
    await loadRelation(join(folder, 'pairs.bwk')),
    await loadIndex(join(folder, 'index.bwk')),
  ];
  expect(loaded.question).toEqual({ kind: 'pattern', pattern: '^c?/(a|b)+' });
  expect([loaded.targets(700), graph.nodes().filter((b) => loadedIndex.has(700, b))]).toEqual(
    Array(2).fill(pattern.targets(700)),
  );
  expect(relation.targetSet(700).difference(pattern.targetSet(700)).size).toBe(0);
  onTestFinished(() => configure({ maxBytes: 2 ** 30 }));
  configure({ maxBytes: 400_000 });
  expect(() => pattern.relation()).toThrow(expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }));
  expect([...pattern.relationStripes()].reduce((count, stripe) => count + stripe.count(), 0)).toBe(relation.count());
  expect(() => new DynamicGraph(fromText('xay')).pattern('a').relation()).toThrow(/snapshot/);
});

test('operators bind as in SPARQL, and kinds may be quoted', () => {
  const graph = Graph.fromTriples([
    ...fromText('1a2 2b3 1c4 3b5 6a2').triples(),
    ['1', 'has "x"', '7'],
    ['1', '<urn:p/q>', '8'],
    ['1', 'é:1.-#@', '9'],
    ['1', 'and', '0'],
  ]);
  const from1 = (text) => graph.pattern(text).targets('1').join('');
  const texts = [
    'a/b|c',
    'a/(b|c)',
    'a/b*',
    'a/^a',
    '^a*',
    'a / b{ 2, }',
    'a/b{,1}',
    '!(a|c|and)',
    'a/!^b',
    '"has \\"x\\""|<urn:p/q>',
    'é:1.-#@|and',
    '_/_',
  ];
  expect(texts.map(from1)).toEqual(['43', '3', '235', '16', '1', '5', '23', '789', '16', '78', '90', '3']);
  expect(graph.pattern('a/^a').path('1', '6')).toEqual([
    ['1', 'a', '2'],
    ['6', 'a', '2'],
  ]);
  expect(graph.pattern('a*').path('1', '1')).toEqual([]);
});

test.each([
  ['', 0, /Expected a kind, but found the end/],
  ['a/', 2, /Expected a kind/],
  ['a||b', 2, /found "\|"/],
  ['(a/b', 4, /or "\)"/],
  ['a)', 1, /or the end/],
  ['a b', 2, /found "b"/],
  ['a**', 2, /brackets/],
  ['a{3,1}', 1, /below the first/],
  ['a{x}', 1, /Bounds are written/],
  ['a/"b', 2, /never closed/],
  ['"\\q"', 0, /JSON string/],
  ['!(a/b)', 3, /"\|" or "\)"/],
  ['a and b', 2, /graph\.rules/],
])('the bad pattern %j is pointed at', (text, position, message) => {
  const error = { code: 'BITWALK_BAD_PATTERN', position, message: expect.stringMatching(message) };
  expect(() => fromText('xay ybz').pattern(text)).toThrow(expect.objectContaining(error));
});

test('an unknown kind is an error with a suggestion, unless it is declared', () => {
  const graph = Graph.fromTriples([['ann', 'member', 'eng']]);
  expect(() => graph.pattern('member/membr')).toThrow(
    /character 8: Unknown kind "membr". Did you mean "member"\?.*\n {2}member\/membr\n {9}\^$/,
  );
  expect(() => graph.pattern('!banned{0}')).toThrow(
    expect.objectContaining({ code: 'BITWALK_UNKNOWN_KIND', position: 1 }),
  );
  expect(graph.pattern('!banned|banned', { kinds: ['banned'] }).targets('ann')).toEqual(['eng']);
  expect(
    Graph.from({ a: ['b'] })
      .pattern('_+')
      .targets('a'),
  ).toEqual(['b']);
});

test.each(
  [
    'a{1000000}',
    '((a{0}){99999}){99999}',
    '(a?){1000}',
    `${'('.repeat(101)}a${')'.repeat(101)}`,
    'a|'.repeat(1e6),
    `a{${'9'.repeat(400)}}`,
  ].map((text) => [text.slice(0, 30), text]),
)('%s is past a limit', (_, text) => {
  expect(() => fromText('xay').pattern(text)).toThrow(expect.objectContaining({ code: 'BITWALK_LIMIT' }));
});

test('long chains and many states take no stack', () => {
  const n = 100_000;
  const chain = Graph.fromTriples(Array.from({ length: n }, (_, i) => [i, KINDS[i % 2], i + 1]));
  const twos = chain.pattern('(a/b)*');
  expect([twos.has(0, n), twos.has(0, n - 1), twos.path(0, n).length, twos.sourceSet(n).size]).toEqual([
    true,
    false,
    n,
    n / 2 + 1,
  ]);
  const long = chain.pattern('(a/b){1000}');
  expect([long.targets(2), long.has(2, 2002), long.has(2, 2004)]).toEqual([[2002], true, false]);
});

test('where may ask questions but not make changes, and its errors are passed on', () => {
  const live = new DynamicGraph(fromText('xay yaz xaw wbz'));
  const pattern = live.pattern('a+');
  expect(pattern.targets('x', { where: (_a, _kind, b) => b === 'z' || pattern.has(b, 'z') })).toEqual(['y', 'z']);
  expect(() => pattern.has('x', 'z', { where: () => live.removeNode('y') })).toThrow(/cannot change inside/);
  expect(() => pattern.has('x', 'z', { where: () => JSON.parse('{') })).toThrow(SyntaxError);
  expect(() => pattern.has('x', 'z', { where: async () => false })).toThrow(/must be true or false/);
  expect(() => pattern.has('x', 'z', { limit: 1 })).toThrow(/Unknown option "limit"/);
  expect([pattern.targets('x'), live.removeNode('y'), pattern.targets('x')]).toEqual([['y', 'z', 'w'], true, ['w']]);
});

test('a check keeps away from the hubs at both ends, whichever way the edges are stored', () => {
  const many = (make) => Array.from({ length: 5000 }, (_, i) => make(i));
  const triples = [
    ...many((i) => [`user ${i}`, 'member', `group ${i % 2}`]),
    ...many((i) => [`group ${i % 2}`, 'viewer', `folder ${i}`]),
    ...many((i) => [`folder ${i % 2}`, 'parent', `doc ${i}`]),
  ];
  for (const isTurned of [false, true]) {
    const graph = Graph.fromTriples(triples.map((edge) => (isTurned ? edge.toReversed() : edge)));
    const views = graph.pattern(isTurned ? '^member*/^viewer/^parent*' : 'member*/viewer/parent*');
    let edges = 0;
    const ask = (i) => views.has(`user ${i}`, `doc ${i >> 1}`, { where: () => ++edges > 0 });
    for (let i = 0; i < 20; i++) expect(ask(i)).toBe(i % 2 === (i >> 1) % 2);
    edges = 0;
    for (let i = 0; i < 100; i++) ask(i);
    expect(edges).toBeLessThanOrEqual(300);
  }
});

const datasets = process.env.BITWALK_DATASETS;
describe.skipIf(!datasets)('the answers of oxigraph', () => {
  const graphs = datasets
    ? JSON.parse(readFileSync(join(datasets, 'kinds/expected.json'), 'utf8'))
    : [{ file: 'none' }];
  test.each(graphs)('$file', async ({ file, nodes, edges, patterns }) => {
    const graph = await readGraph(join(datasets, 'kinds', file));
    expect([graph.nodeCount, [...graph.triples()].length]).toEqual([nodes, edges]);
    for (const { pattern: text, starts, pairs } of patterns) {
      const pattern = graph.pattern(text);
      for (const { from, count, sample, missed } of starts) {
        const found = [pattern.targets(from).length, [...sample, ...missed].filter((b) => pattern.has(from, b))];
        expect(found, `${text} from ${from}`).toEqual([count, sample]);
      }
      if (pairs !== undefined) expect(pattern.relation().count(), text).toBe(pairs);
    }
  });
});

test('a where that changes its mind grants nothing that has no walk', () => {
  const chain = Array.from({ length: 20 }, (_, i) => [i, 'parent', i + 1]);
  const graph = Graph.fromTriples([['mine', 'viewer', 'ann'], ['secret', 'parent', 0], ...chain]);
  let calls = 0;
  const where = (_source, kind) => kind !== 'viewer' || calls++ > 0;
  expect(graph.pattern('parent*/viewer').sources('ann', { among: ['mine', 'secret'], where })).not.toContain('secret');
});

test('a large set at one end, where the other end reaches much more', () => {
  const graph = Graph.fromTriples(Array.from({ length: 600 }, (_, i) => [i, i === 500 ? 'b' : 'a', i + 1]));
  const forty = (first) => graph.nodeSet(Array.from({ length: 40 }, (_, i) => first + i));
  expect([480, 520].map((first) => graph.pattern('a+').has(0, forty(first)))).toEqual([true, false]);
});

test('any kind and another kind take those with high numbers too', () => {
  const graph = Graph.fromTriples(Array.from({ length: 200 }, (_, i) => [i, `k${i}`, i + 1]));
  expect(['_+', '(!k150)+', '(!k3)+'].map((text) => graph.pattern(text).targets(4).length)).toEqual([196, 146, 196]);
});

test('the nodes that a search has found count against maxBytes', () => {
  const graph = Graph.fromTriples(Array.from({ length: 5000 }, (_, i) => [i, 'a', (i + 1) % 5000]));
  onTestFinished(() => configure({ maxBytes: 2 ** 30 }));
  configure({ maxBytes: 1_000_000 });
  const all = graph.nodeSet(graph.nodes());
  expect(() => graph.pattern('a{100}').targetSet(all)).toThrow(
    expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }),
  );
  expect(graph.pattern('a{10}').targetSet(all).size).toBe(5000);
});
