// Sets, pages and limits against plain arrays.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DynamicGraph, Graph, NodeSet } from '../../dist/index.js';
import { anyGraphShape, makeGraph } from '../helpers/graphs.js';
import { anySeed, check, seeded } from '../helpers/models.js';
import { drawing } from '../helpers/patterns.js';

const same = (actual, expected) =>
  JSON.stringify(actual) === JSON.stringify(expected) || expect(actual).toEqual(expected);
const graphOf = (nodes) => Graph.from(new Map(nodes.map((node) => [node, []])));

function pagesOf(set, limit) {
  const nodes = [];
  for (let page = set.page({ limit }); page.length > 0; page = set.page({ limit, after: page.at(-1) }))
    nodes.push(...page);
  return nodes;
}

/** `members` is a plain Set, and `nodes` are the graph's, in order. */
function expectSet(set, members, nodes, draw) {
  const listed = nodes.filter((node) => members.has(node));
  const asked = nodes.length > 0 ? draw.some(nodes, 60).concat(listed.slice(-20)) : [];
  same([set.size, [...set], pagesOf(set, 1 + draw.below(1 + listed.length))], [listed.length, listed, listed]);
  same(
    asked.map((node) => set.has(node)),
    asked.map((node) => members.has(node)),
  );
}

function combined([a, inA], [b, inB], draw) {
  return draw.pick([
    () => [a.union(b), new Set([...inA, ...inB])],
    () => [a.intersection(b), new Set([...inA].filter((node) => inB.has(node)))],
    () => [a.difference(b), new Set([...inA].filter((node) => !inB.has(node)))],
  ])();
}

test('the algebra of small and large sets', () => {
  for (const n of [70, 9000]) {
    const graph = Graph.fromIndices(n, [], []);
    const nodes = graph.nodes();
    check(25, { seed: anySeed }, ({ seed }) => {
      const draw = drawing(seeded(seed));
      const sets = [0, 10, 60, 60, 200, n].map((most) =>
        most ? draw.some(draw.pick([nodes, nodes.slice(-200)]), most) : [],
      );
      const pairs = sets.map((list) => [graph.nodeSet(list), new Set(list)]);
      for (let i = 0; i < 8; i++) pairs.push(combined(draw.pick(pairs), draw.pick(pairs), draw));
      for (const [set, members] of pairs) expectSet(set, members, nodes, draw);
    });
  }
});

test('a removed node drops out of every set, and the node that takes its index or its label does not come in', () => {
  check(40, { seed: anySeed, n: fc.constantFrom(8, 60, 400) }, ({ seed, n }) => {
    const draw = drawing(seeded(seed));
    const labels = Array.from({ length: n }, (_, i) => `node ${i}`);
    const live = new DynamicGraph(graphOf(labels.slice(0, n / 4)));
    const pairs = [];
    for (let round = 0; round < 12; round++) {
      for (const label of draw.some(labels, n / 2)) live.addNode(label);
      const list = draw.some(live.nodes(), n);
      pairs.push([live.nodeSet(list), new Set(list)]);
      pairs.push(combined(draw.pick(pairs), draw.pick(pairs), draw));
      for (const label of draw.some(labels, n / 4))
        if (live.removeNode(label)) for (const [, members] of pairs) members.delete(label);
      for (const label of draw.some(labels, 3)) live.addNode(label);
      const [set, members] = draw.pick(pairs);
      expectSet(set, members, live.nodes(), draw);
      same(live.nodes({ among: set, limit: 5 }), [...set].slice(0, 5));
    }
  });
});

test('a set that waited through thousands of removals is right too', () => {
  const live = new DynamicGraph(graphOf([...Array(6000).keys()]));
  const all = live.nodeSet(live.nodes());
  for (let i = 0; i < 5990; i++) live.apply([{ removeNode: i }, { addNode: `new ${i}` }]);
  expect([...all]).toEqual([...Array(10).keys()].map((i) => 5990 + i));
});

test('pages skip and repeat no node that stays, even when the last of a page goes, or goes and comes back', () => {
  check(60, { seed: anySeed, isHeld: fc.boolean() }, ({ seed, isHeld }) => {
    const draw = drawing(seeded(seed));
    const labels = Array.from({ length: 60 }, (_, i) => `doc ${i}`);
    const live = new DynamicGraph();
    const churn = (label) => [live.removeNode(label), draw.random() < 0.6 && live.addEdge('ann', label)];
    for (const label of labels) live.addEdge('ann', label);
    draw.some(labels, 30).forEach(churn);
    const [held, staying] = [live.descendantSet('ann'), new Set(live.descendants('ann'))];
    const seen = [];
    for (let after, pages = 0; pages < 100; pages++) {
      const page = (isHeld ? held : live.descendantSet('ann')).page({ limit: 4, after });
      seen.push(...page);
      if (page.length < 4) break;
      after = page.at(-1);
      for (const label of [draw.pick(labels), draw.pick([after, 'none'])]) if (staying.delete(label)) churn(label);
    }
    same(
      seen.filter((label) => staying.has(label)),
      [...staying],
    );
  });
});

test('a set may be gone through while its nodes are removed', () => {
  const live = new DynamicGraph(graphOf([...'abcd']));
  const seen = [];
  for (const node of live.nodeSet([...'abcd'])) seen.push(node, live.removeNode('c') && live.addNode('e'));
  expect(seen).toEqual(['a', true, 'b', false, 'd', false]);
});

test('among and limit narrow every list, and a search keeps the nearest', () => {
  check(150, { shape: anyGraphShape(150), seed: anySeed }, ({ shape, seed }) => {
    const draw = drawing(seeded(seed));
    const built = makeGraph({ ...shape, n: shape.n + 1 }).graph;
    const fixed = Graph.fromIndices(
      built.nodeCount,
      ...[0, 1].map((end) => Array.from(built.edges(), (edge) => edge[end])),
    );
    const graph = draw.pick([fixed, new DynamicGraph(fixed)]);
    const nodes = graph.nodes();
    const [starts, among] = [draw.some(nodes, draw.pick([1, 5])), draw.pick([undefined, draw.some(nodes, 60)])];
    const search = { reflexive: draw.random() < 0.4, within: draw.pick([undefined, 2]), avoid: draw.some(nodes, 2) };
    const narrowing = {
      among: among && draw.pick([among, graph.nodeSet(among)]),
      limit: draw.pick([undefined, 0, 1, 3, 20]),
    };
    const narrowed = (list) => list.filter((node) => among?.includes(node) ?? true).slice(0, narrowing.limit);
    for (const [name, reverse] of [
      ['descendant', false],
      ['ancestor', true],
    ]) {
      const distances = graph.distances(starts, { ...search, reverse });
      const few = graph.distances(starts, { ...search, ...narrowing, reverse });
      same(
        [...few.values()],
        narrowed([...distances.keys()]).map((node) => distances.get(node)),
      );
      same(
        [...few].filter(([node, hops]) => distances.get(node) !== hops || among?.includes(node) === false),
        [],
      );
      const listed = nodes.filter((node) => few.has(node));
      same(
        [
          graph[`${name}s`](starts, { ...search, ...narrowing }),
          [...graph[`${name}Set`](starts, { ...search, ...narrowing })],
        ],
        [listed, listed],
      );
    }
    same(
      [graph.successors(starts[0], narrowing), graph.nodes(narrowing)],
      [narrowed(graph.successors(starts[0])), narrowed(nodes)],
    );
    const relation = fixed.closure();
    for (const name of ['target', 'source']) {
      const expected = narrowed(relation[`${name}s`](starts[0]));
      same(
        [relation[`${name}s`](starts[0], narrowing), [...relation[`${name}Set`](starts[0], narrowing)]],
        [expected, expected],
      );
    }
  });
});

test('a set goes wherever an array does', () => {
  check(150, { shape: anyGraphShape(300), seed: anySeed }, ({ shape, seed }) => {
    const draw = drawing(seeded(seed));
    const { offsets, targets } = makeGraph({ ...shape, n: shape.n + 1 }).graph.outEdges;
    const graph = Graph.fromIndices(
      shape.n + 1,
      Array.from(targets, (_, edge) => offsets.findLastIndex((start) => start <= edge)),
      targets,
    );
    const lists = [draw.pick([2, 100]), draw.pick([2, 100]), 30].map((most) => draw.some(graph.nodes(), most));
    const search = { reflexive: draw.random() < 0.3, within: draw.pick([undefined, 1, 3]) };
    const answers = ([a, b, avoid], options = { ...search, avoid }) => {
      const path = graph.shortestPath(a, b, options);
      const isWalk =
        path &&
        lists[0].includes(path[0]) &&
        lists[1].includes(path.at(-1)) &&
        path.every((node, i) => !lists[2].includes(node) && (i === 0 || graph.hasEdge(path[i - 1], node)));
      return [
        graph.reaches(a, b, options),
        graph.distance(a, b, options),
        path?.length,
        isWalk,
        graph.descendants(a, options),
        [...graph.between(a, b, options).edges()],
        graph.subgraph(a).nodes(),
        graph.nearestCommonAncestors(a),
      ];
    };
    same(answers(lists.map((list) => graph.nodeSet(list))), answers(lists));
  });
});

test('a graph shares its sets with its relations, also once those are in shared memory, and with no other graph', () => {
  const graph = Graph.from({ a: ['b'], b: ['c'], d: [] });
  const [relation, other] = [graph.closure(), Graph.from({ c: ['b'], x: [] })];
  relation.toShared();
  expect([...relation.targetSet('a').intersection(graph.reversed().descendantSet('c'))]).toEqual(['b']);
  expect(() => graph.nodeSet('a').union(other.nodeSet('c'))).toThrow(/different graphs/);
  expect(graph.ancestors(other.nodeSet('c'))).toEqual(['a', 'b']);
  expect(() => graph.ancestors(other.nodeSet('x'))).toThrow(/Unknown node "x"/);
});

test('bad arguments are named', () => {
  const graph = Graph.from({ a: ['b'] });
  const set = graph.nodeSet(['a', 'x'], { ignoreUnknown: true });
  expect([set.has('x'), set.has(null), set instanceof NodeSet]).toEqual([false, false, true]);
  expect(() => graph.nodeSet(['x'])).toThrow(/Unknown node/);
  expect(() => set.union(new Set(['a']))).toThrow(/must be a NodeSet/);
  expect(() => set.page({})).toThrow(/limit must be/);
  expect(() => set.page({ limit: 1, after: 'x' })).toThrow(/Unknown node "x" in after/);
  expect(() => graph.descendants('a', { limit: -1 })).toThrow(/limit must be/);
  expect(() => graph.reaches('a', 'b', { limit: 1 })).toThrow(/Unknown option "limit"/);
  expect(() => new NodeSet(['a'])).toThrow(/made by a graph/);
});
