import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BooleanMatrix, Graph } from '../../lib/entries/graph.js';
import { stripesOf } from '../../lib/graph/pairs/all-pairs.js';
import { Relation } from '../../lib/graph/pairs/relation.js';
import { usableIsas } from '../../lib/kernels/backend.js';
import { sameRows } from '../../lib/rows/compressed-rows.js';
import { describeBackends, describeNativeAndFallback, withSettings } from '../helpers/backends.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { expectMatrix } from '../helpers/matrices.js';
import { check, countOf, modelOf, modelPower, modelWithin, onesOf } from '../helpers/models.js';

function expectRelation(relation, model) {
  const n = model.columns;
  expectMatrix(relation.toMatrix(), model);
  expect(relation.count()).toBe(countOf(model));
  for (const node of n > 0 ? [0, n >> 1, n - 1] : []) {
    const targets = onesOf(model.rows[node]);
    expect(relation.targets(node).join()).toBe(targets.join());
    expect(relation.countTargets(node)).toBe(targets.length);
    expect([...model.rows.keys()].filter((target) => relation.has(node, target)).join()).toBe(targets.join());
    const sources = [...model.rows.keys()].filter((source) => (model.rows[source] >> BigInt(node)) & 1n);
    expect(relation.sources(node).join()).toBe(sources.join());
  }
}

describeBackends(() => {
  test('closure, withinHops and exactWalks follow the naive model', () => {
    check(40, { shape: anyGraphShape(200), k: fc.nat(7), reflexive: fc.boolean() }, ({ shape, k, reflexive }) => {
      const { graph, model } = makeGraph(shape);
      expectRelation(graph.closure({ reflexive }), modelWithin(model, Infinity, reflexive));
      expectRelation(graph.withinHops(k, { reflexive }), modelWithin(model, k, reflexive));
      expectRelation(graph.exactWalks(k), modelPower('BooleanMatrix', model, k));
    });
  });
});

describeNativeAndFallback(() => {
  test('the closure of a hub whose many successors each lead somewhere else', () => {
    const spokes = Array.from({ length: 200 }, (_, i) => i + 1);
    // The hub is on a cycle with node 401, and every other spoke has a node behind it.
    const edges = [
      [0, 401],
      [401, 0],
      ...spokes.map((i) => [0, i]),
      ...spokes.filter((i) => i % 2).map((i) => [i, 200 + i]),
    ];
    const graph = Graph.fromIndices(402, ...[0, 1].map((end) => edges.map((edge) => edge[end])));
    const reached = [...new Set(edges.map(([, target]) => target))].sort((a, b) => a - b);
    expect(graph.closure().targets(401)).toEqual(reached);
  });
});

test('long walks, which double their length and repeat', () => {
  const exponent = fc.oneof(fc.bigInt(8n, 200n), fc.bigInt(0n, 10n ** 20n));
  check(80, { shape: anyGraphShape(90), k: fc.nat(90), exponent }, ({ shape, k, exponent }) => {
    const { graph, model } = makeGraph(shape);
    expectRelation(graph.withinHops(k), modelWithin(model, k));
    expectRelation(graph.exactWalks(exponent), modelPower('BooleanMatrix', model, exponent));
  });
});

test('rows wide enough for runs agree with dense matrices, and every backend encodes them alike', () => {
  check(30, { shape: anyGraphShape(4000), k: fc.constantFrom(2, 5, 40), reflexive: fc.boolean() }, (drawn) => {
    const { graph } = makeGraph(drawn.shape);
    const { k, reflexive } = drawn;
    const questions = [(of) => of.closure({ reflexive }), (of) => of.withinHops(k, { reflexive })];
    for (const ask of questions) {
      const [first, ...others] = usableIsas().map((isa, i) =>
        withSettings({ isa, threads: 4 - (i % 4) }, () => ask(graph)),
      );
      expect(first.toMatrix().equals(ask(graph.adjacency()))).toBe(true);
      expect(others.map((other) => sameRows(other.data.rows, first.data.rows))).not.toContain(false);
    }
  });
});

test('short walks give the same sets and encodings for scattered, crowded and full cells, at any width', () => {
  const range = (first, length, step = 1) => Array.from({ length }, (_, i) => first + i * step);
  // The marks of cells are grouped more coarsely from 64 × 64 × 32 columns on.
  for (const n of [20_000, 131_040, 131_072, 300_000, 600_000]) {
    const lists = [
      [n - 1],
      range(100, 90, Math.floor(n / 100)),
      range(2000, 200, 40),
      range(4096, 511),
      range(4096, 512),
      [...range(20, 7, 33), ...range(4000, 1700), n - 1],
      range(50, 5000, 3),
    ];
    // Node i leads to the ith list through a node of its own.
    const edges = lists.flatMap((list, i) => [[i, 10 + i], ...list.map((node) => [10 + i, node])]);
    const graph = Graph.fromIndices(n, ...[0, 1].map((end) => edges.map((edge) => edge[end])));
    const [first, ...others] = usableIsas().map((isa) =>
      withSettings({ isa }, () => [graph.exactWalks(2), graph.withinHops(3)]),
    );
    expect(lists.map((_, i) => first[0].targets(i).join())).toEqual(lists.map(String));
    expect(lists.map((_, i) => first[1].targets(i).join())).toEqual(lists.map((list, i) => `${10 + i},${list}`));
    for (const other of others)
      expect(other.map(({ data }, i) => sameRows(data.rows, first[i].data.rows))).toEqual([true, true]);
  }
});

test('far hops on a deep graph, where doublings subtract runs', () => {
  const { graph } = makeGraph({ kind: 'history', n: 6000, degree: 3, seed: 1 });
  for (const k of [150, 333]) expect(graph.withinHops(k).toMatrix().equals(graph.adjacency().withinHops(k))).toBe(true);
  const n = 50_000;
  expect(makePath(n, false).withinHops(20_000).count()).toBe(20_000 * n - (20_000 * 20_001) / 2);
  expect(
    makePath(n - 1, true)
      .exactWalks(10n ** 18n)
      .targets(0),
  ).toEqual([Number(10n ** 18n % BigInt(n - 1))]);
});

describeNativeAndFallback(() => {
  test('a chain and a ring of a million nodes need no recursion and under 100 MB', () => {
    const n = 1_000_000;
    const chain = makePath(n, false).closure();
    expect([chain.count(), chain.has(0, n - 1), chain.has(n - 1, 0)]).toEqual([(n * (n - 1)) / 2, true, false]);
    const ring = makePath(n, true).closure();
    expect(ring.count()).toBe(n * n);
    expect(Math.max(chain.byteLength, ring.byteLength)).toBeLessThan(100e6);
  });

  test('past maxBytes the whole is refused, and stripes give each pair once', () => {
    const { graph } = makeGraph({ kind: 'acyclic', n: 5000, degree: 6, seed: 2 });
    for (const [name, ...args] of [['closure'], ['withinHops', 4, { reflexive: true }], ['exactWalks', 3]]) {
      const whole = graph[name](...args);
      const stripes = withSettings({ maxBytes: 250_000 }, () => {
        expect(() => graph[name](...args)).toThrow(/needs \d.*maxBytes.*stripes/);
        expect(graph.reaches(4999, 0)).toBe(true);
        return [...graph[`${name}Stripes`](...args)];
      });
      expect(stripes.length).toBeGreaterThan(1);
      expect(stripes.reduce((count, stripe) => count + stripe.count(), 0)).toBe(whole.count());
      const union = stripes.map((stripe) => stripe.toMatrix()).reduce((sum, matrix) => sum.or(matrix));
      expect(union.equals(whole.toMatrix())).toBe(true);
    }
  });

  test('a stripe may cut a strong component anywhere', () => {
    check(30, { shape: anyGraphShape(200), cut: fc.nat(200) }, ({ shape, cut }) => {
      const { graph, model } = makeGraph(shape);
      const plan = graph.planPairs({ kind: 'closure', reflexive: false });
      const first = Math.min(cut, shape.n);
      const [data] = stripesOf(plan, undefined, { first, width: shape.n - first });
      const kept = plan.layout.nodeAt.subarray(first).reduce((mask, node) => mask | (1n << BigInt(node)), 0n);
      const rows = modelWithin(model, Infinity).rows.map((row) => row & kept);
      expectRelation(Relation.fromParts(data, graph.labels), { columns: shape.n, rows });
    });
  });
});

test('a graph that fits comes as one stripe, even an empty one', () => {
  expect([...makePath(10, false).closureStripes()].map((stripe) => stripe.count())).toEqual([45]);
  expect([...Graph.fromEdges([]).closureStripes()].map((stripe) => stripe.count())).toEqual([0]);
});

test('high powers of undirected graphs, and of graphs with every self-loop', () => {
  check(60, { shape: anyGraphShape(50), k: fc.bigInt(4n, 300n), loops: fc.boolean() }, ({ shape, k, loops }) => {
    const edges = makeGraph(shape).graph.adjacency();
    const matrix = edges.or(loops ? BooleanMatrix.identity(shape.n) : edges.transpose());
    expectRelation(Graph.fromMatrix(matrix).exactWalks(k), modelPower('BooleanMatrix', modelOf(matrix), k));
  });
  const n = 200_000;
  const ring = [...makePath(n, true).edges()];
  const odd = Graph.fromEdges(ring, { undirected: true }).exactWalks(10n ** 18n + 1n);
  expect([odd.count(), odd.has(0, 1), odd.has(0, 2)]).toEqual([(n * n) / 2, true, false]);
  const waiting = Graph.fromEdges([...ring.slice(1), ...ring.map(([node]) => [node, node])]);
  expect(waiting.exactWalks(10n ** 18n).count()).toBe((n * (n + 1)) / 2);
});

test('the size in a refusal leads to a limit that is enough, whatever ran before', () => {
  const { graph } = makeGraph({ kind: 'acyclic', n: 9000, degree: 6, seed: 3 });
  const sizeNeeded = (maxBytes) => {
    try {
      withSettings({ maxBytes }, () => graph.closure());
    } catch (error) {
      return Number(/\((\d+) bytes\)/.exec(error.message)[1]);
    }
  };
  const first = sizeNeeded(400_000);
  expect(sizeNeeded(sizeNeeded(first) ?? first)).toBeUndefined();
  expect(sizeNeeded(400_000)).toBe(first);
});

test('a limit that just admits a graph of one large component admits its closure', () => {
  const [n, degree] = [3000, 10];
  // Node 0 lies outside the component, and has no edges.
  const sources = Uint32Array.from({ length: (n - 1) * degree }, (_, edge) => 1 + Math.floor(edge / degree));
  const targets = sources.map((source, edge) => (source + 1 + (edge % degree)) % n);
  withSettings({ maxBytes: 4 * (n + 1 + sources.length) + 1000 }, () => {
    const closure = Graph.fromIndices(n, sources, targets).closure({ reflexive: true });
    expect(closure.count()).toBe((n - 1) * n + 1);
  });
});

test('a history with dead ends compresses, whichever end is listed first', () => {
  const n = 30_000;
  const edges = [...makeGraph({ kind: 'history', n, degree: 2, seed: 1 }).graph.edges()];
  const [oldestFirst, newestFirst] = [(node) => node, (node) => n - 1 - node].map((rename) =>
    Graph.fromIndices(
      n,
      edges.map(([from]) => rename(from)),
      edges.map(([, to]) => rename(to)),
    ).closure(),
  );
  expect(oldestFirst.count()).toBe(newestFirst.count());
  expect(Math.max(oldestFirst.byteLength, newestFirst.byteLength)).toBeLessThan(100 * n);
});

test('stripes are refused, and not tried for ever, where even the narrowest does not fit', () => {
  const graph = makePath(5000, false);
  const stripes = () => withSettings({ maxBytes: 20_100 }, () => [...graph.withinHopsStripes(1)]);
  expect(stripes).toThrow(/The relation.* needs .*maxBytes/);
});
