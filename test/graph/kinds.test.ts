// Kinds of edge and batches of changes, against a plain list of triples.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { configure, DynamicGraph, Graph } from '../../dist/index.js';
import { anySeed, check, seeded } from '../helpers/models.js';
import { anyTriples, drawing, KINDS } from '../helpers/patterns.js';

const same = (actual, expected) =>
  JSON.stringify(actual) === JSON.stringify(expected) || expect(actual).toEqual(expected);
const sorted = (edges) => [...new Set(Array.from(edges, String))].sort();
const kindsOf = (triples) => [...new Set(triples.map(([, kind]) => kind))].filter(Boolean);
const contentOf = (graph) => [
  graph.nodes(),
  graph.nodeCount,
  graph.edgeCount,
  [...graph.edges()],
  sorted(graph.triples()),
  graph.kinds().sort(),
];

test('every call without kinds sees one edge for each pair, and parts of a graph keep their kinds', () => {
  check(80, { seed: anySeed, n: fc.constantFrom(3, 12, 90), degree: fc.constantFrom(1, 5) }, ({ seed, n, degree }) => {
    const draw = drawing(seeded(seed));
    const triples = anyTriples(draw, [...Array(n).keys()], degree);
    const [graph, plain] = [Graph.fromTriples(triples), Graph.fromEdges(triples.map(([a, , b]) => [a, b]))];
    const [a, b, chosen] = [draw.pick(graph.nodes()), draw.pick(graph.nodes()), draw.some(graph.nodes(), n)];
    const parts = (of) => [
      of.subgraph(chosen),
      of.between(a, b),
      of.transitiveReduction(),
      of.subgraph(chosen, { keepReach: true }),
    ];
    const answers = (of) => [
      of.edgeCount,
      [...of.edges()],
      of.hasEdge(a, b),
      of.successors(a),
      of.ancestors(a),
      of.shortestPath(a, b),
      of.cycles(),
      of.nearestCommonAncestors([a, b]),
      [...of.exactWalks(2)],
      parts(of).map((part) => [part.edgeCount, [...part.edges()]]),
    ];
    same(answers(graph), answers(plain));
    same([[...graph.triples()].map(String).sort(), graph.kinds()], [sorted(triples), kindsOf(triples)]);
    same(sorted(graph.reversed().triples()), sorted(triples.map((edge) => edge.toReversed())));
    for (const part of parts(graph)) {
      const bridges = [...part.edges()].filter((edge) => !graph.hasEdge(...edge)).map(([from, to]) => [from, '', to]);
      same(sorted(part.triples()), sorted([...triples.filter(([from, , to]) => part.hasEdge(from, to)), ...bridges]));
    }
    const kept = graph.kinds().slice(1);
    same(contentOf(graph.only(kept)).slice(4), [
      sorted(triples.filter(([, kind]) => kept.includes(kind))),
      kept.toSorted(),
    ]);
    same(
      KINDS.map((kind) => graph.hasEdge(0, 0, { kind })),
      KINDS.map((kind) => sorted(triples).includes(`0,${kind},0`)),
    );
    same(contentOf(new DynamicGraph(graph)), contentOf(graph));
  });
});

class Model {
  constructor(nodes = [], triples = []) {
    [this.nodes, this.triples] = [new Set(nodes), new Map(triples)];
  }

  /** Says whether anything changed, and throws at a cycle if `acyclic`. */
  make({ add, remove, addNode, removeNode, kind }, acyclic) {
    const size = () => this.nodes.size + this.triples.size;
    const before = size();
    const drop = (isGone) => this.triples.forEach((edge, key) => isGone(...edge) && this.triples.delete(key));
    for (const node of add ?? (addNode === undefined ? [] : [addNode])) this.nodes.add(node);
    if (add) this.triples.set(`${add},${kind ?? ''}`, [add[0], kind ?? '', add[1]]);
    if (remove) drop((a, own, b) => a === remove[0] && b === remove[1] && (kind ?? own) === own);
    if (this.nodes.delete(removeNode)) drop((a, _, b) => a === removeNode || b === removeNode);
    if (add && acyclic && size() > before) {
      const reached = new Set([add[1]]);
      for (const node of reached) for (const [a, , b] of this.triples.values()) if (a === node) reached.add(b);
      if (reached.has(add[0])) throw new Error('cycle');
    }
    return size() !== before;
  }

  content() {
    const [nodes, triples] = [[...this.nodes], [...this.triples.values()]];
    const place = new Map(nodes.map((node, i) => [node, i]));
    const edges = [...new Map(triples.map(([a, , b]) => [`${a},${b}`, [a, b]])).values()];
    edges.sort((x, y) => place.get(x[0]) - place.get(y[0]) || place.get(x[1]) - place.get(y[1]));
    return [nodes, nodes.length, edges.length, edges, sorted(triples), kindsOf(triples).sort()];
  }
}

test('a batch is made whole, or leaves the graph and its sets as they were', () => {
  let [made, refused] = [0, 0];
  check(40, { seed: anySeed, n: fc.constantFrom(5, 5, 14, 14, 14, 14, 14, 700) }, ({ seed, n }) => {
    const draw = drawing(seeded(seed));
    const node = () => (draw.random() < 0.2 ? draw.below(2) : draw.below(n));
    const kind = () => draw.pick([undefined, ...KINDS]);
    const anyChange = () =>
      draw.pick([
        { add: [node(), node()], kind: kind() },
        { add: [node(), node()], kind: kind() },
        { remove: [node(), node()], kind: kind() },
        draw.pick([{ removeNode: node() }, { addNode: node() }]),
      ]);
    const live = new DynamicGraph();
    let model = new Model();
    // Two hubs with edges of two kinds, too many to sweep away at once.
    const hubs = Array.from({ length: n > 100 ? 4 * n : 0 }, (_, i) => ({
      add: [i % 2, i >> 2],
      kind: KINDS[(i >> 1) % 2],
    }));
    for (let round = 0; round < (n > 100 ? 8 : 25); round++) {
      const changes = round === 0 ? hubs : Array.from({ length: draw.below(10) }, anyChange);
      const acyclic = round > 0 && draw.random() < 0.6;
      if (acyclic && n > 100) changes.push({ add: ['loop', 'loop'] });
      const [next, set] = [new Model(model.nodes, model.triples), live.nodeSet(live.nodes())];
      let [count, change] = [0, 0];
      try {
        for (; change < changes.length; change++) count += next.make(changes[change], acyclic);
      } catch {
        expect(() => live.apply(changes, { acyclic })).toThrow(
          expect.objectContaining({ code: 'BITWALK_CYCLE', change }),
        );
        same([contentOf(live), [...set]], [model.content(), [...model.nodes]]);
        refused++;
        continue;
      }
      same([live.apply(changes, { acyclic }), contentOf(live)], [count, (model = next).content()]);
      made++;
    }
    same(contentOf(live.snapshot()), model.content());
  });
  expect(Math.min(made, refused)).toBeGreaterThan(100);
});

test.each([
  [null, /Change 1: It must be \{ add/],
  [{ add: ['a', 'viewer', 'b'] }, /Change 1: add must be a \[source, target\] pair/],
  [{ add: ['a', 'b'], remove: ['a', 'b'] }, /one of/],
  [{ remove: ['a', 'b'], knid: 'k' }, /Unknown option "knid"/],
  [{ removeNode: 'a', kind: 'k' }, /takes no kind/],
  [{ add: ['a', 'b'], kind: 7 }, /kind must be a string/],
  [{ removeNode: undefined }, /one of/],
])('the bad change %j is named, and nothing changes', (bad, message) => {
  const live = new DynamicGraph(Graph.from({ a: ['b'] }));
  expect(() => live.apply([{ removeNode: 'a' }, bad])).toThrow(message);
  expect([...live.edges()]).toEqual([['a', 'b']]);
});

test('a batch that meets the memory limit is undone', () => {
  onTestFinished(() => configure({ maxBytes: 2 ** 30 }));
  for (let maxBytes = 60_000; maxBytes < 400_000; maxBytes = Math.round(1.4 * maxBytes)) {
    configure({ maxBytes: 2 ** 30 });
    const live = new DynamicGraph(Graph.fromTriples(Array.from({ length: 600 }, (_, i) => [i % 3, 'old', i])));
    const before = contentOf(live);
    const removals = Array.from({ length: 500 }, (_, i) => ({ remove: [i % 3, i] }));
    const additions = Array.from({ length: 10_000 }, (_, i) => ({ add: [i % 700, `new ${i}`], kind: 'new' }));
    configure({ maxBytes });
    expect(() => live.apply([...removals, { removeNode: 1 }, ...additions])).toThrow(
      expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }),
    );
    same(contentOf(live), before);
  }
});

test('kinds are in a snapshot that is taken in the background, without the changes made meanwhile', async () => {
  const live = new DynamicGraph(Graph.fromTriples(anyTriples(drawing(seeded(2)), [...Array(8000).keys()], 3)));
  const [before, pending] = [contentOf(live), live.snapshotAsync()];
  for (let i = 0; i < 8000; i += 7) live.addEdge(i, 5, { kind: 'later' });
  same(contentOf(await pending), before);
  expect(live.only('later').edgeCount).toBe(1143);
});

test('kinds come and go without end, but too many at once are refused', () => {
  const live = new DynamicGraph();
  const waiting = live.pattern('held', { kinds: 'held' });
  for (let i = 0; i < 66_000; i++) live.apply([{ remove: ['a', 'b'] }, { add: ['a', 'b'], kind: `kind ${i}` }]);
  expect([[...live.triples()], waiting.has('a', 'b')]).toEqual([[['a', 'kind 65999', 'b']], false]);
  // No number is free of the pattern's kind, or of one that a failed batch must bring back.
  const failing = Array.from({ length: 65_533 }, (_, i) => ({ add: ['c', 'd'], kind: `other ${i}` }));
  expect(() => live.apply([{ remove: ['a', 'b'] }, ...failing, { add: ['c', 'd'], kind: 'last' }])).toThrow(
    /at most 65,535 kinds/,
  );
  live.addEdge('b', 'c', { kind: 'held' });
  expect([[...live.triples()].map(String), waiting.has('b', 'c')]).toEqual([['a,kind 65999,b', 'b,held,c'], true]);
  const tooMany = Array.from({ length: 2 ** 16 }, (_, i) => ['a', `kind ${i}`, 'b']);
  expect(() => Graph.fromTriples(tooMany)).toThrow(expect.objectContaining({ code: 'BITWALK_LIMIT' }));
  const most = Graph.fromTriples(tooMany.slice(1));
  expect([most.edgeCount, most.pattern('"kind 65535"').has('a', 'b'), most.pattern('!"kind 1"').has('a', 'b')]).toEqual(
    [1, true, true],
  );
});

test('what is not a triple, a pair or a kind is refused', () => {
  expect(() => Graph.fromEdges([['ann', 'member', 'eng']])).toThrow(/"eng" as a third field.*fromTriples/);
  expect(Graph.fromEdges([['a', 'b', 0.5]]).edgeCount).toBe(1);
  expect(() => Graph.fromTriples([['a', 'b']])).toThrow(/Triple 0 must be/);
  expect(() => Graph.fromTriples([['a', 1, 'b']])).toThrow(/kind of triple 0 must be a string/);
  expect(() => Graph.fromTriples([['a', 'member', 'b']]).only(['membr'])).toThrow(/Did you mean "member"/);
  expect(() => new DynamicGraph().addEdge('a', 'b', 'member')).toThrow(/options must be an object/);
});

test('every call refuses an option that it does not heed', async () => {
  const graph = Graph.from({ a: ['b'] });
  const argumentsOf = {
    Graph: { only: [[]], pattern: ['_'], rules: [{}], labelOf: [0] },
    Relation: { hasIndex: [0, 0], hasMany: [[], []] },
  };
  const owners = [
    graph,
    new DynamicGraph(graph),
    graph.closure(),
    graph.reachIndex(),
    graph.pattern('_'),
    graph.rules({ r: '_' }).r,
  ];
  const unheeding = [];
  for (const owner of owners) {
    const prototypes = [
      Object.getPrototypeOf(owner),
      ...(owner.text ? [Object.getPrototypeOf(Object.getPrototypeOf(owner))] : []),
    ];
    for (const [name, { value: method }] of prototypes.flatMap((each) =>
      Object.entries(Object.getOwnPropertyDescriptors(each)),
    )) {
      if (
        typeof method !== 'function' ||
        /^(constructor|planPairs|countTargets|targetIndices|nodeOfBit|share|task|viewOf|indicesOf|hasNode)$/.test(name)
      )
        continue;
      const given =
        argumentsOf.Graph[name] ??
        argumentsOf.Relation[name] ??
        (name === 'apply' ? [[]] : Array(Math.max(0, method.length - 1)).fill(/Hops|Walks/.test(name) ? 1 : 'a'));
      if (name === 'walkCounts') given[1] = 1;
      if (name.startsWith('difference')) given[0] = owner;
      const error = await (async () => method.call(owner, ...given, { misspelt: true }))().then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!/Unknown option "misspelt"/.test(error?.message)) unheeding.push(`${owner.constructor.name}.${name}`);
    }
  }
  expect(unheeding).toEqual([]);
});
