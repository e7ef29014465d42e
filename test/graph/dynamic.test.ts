// DynamicGraph against a Map of Sets, and against the Graph that is rebuilt from that.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { configure, DynamicGraph, Graph } from '../../dist/index.js';
import { Changes } from '../../lib/graph/dynamic/changes.js';
import { LiveGraph } from '../../lib/graph/dynamic/live-graph.js';
import { anySeed, check, seeded } from '../helpers/models.js';

class Model {
  lists = new Map();

  addNode(a) {
    return !this.lists.has(a) && !!this.lists.set(a, new Set());
  }

  addEdge(a, b) {
    this.addNode(a);
    this.addNode(b);
    return !this.lists.get(a).has(b) && !!this.lists.get(a).add(b);
  }

  removeEdge(a, b) {
    return this.lists.get(a)?.delete(b) ?? false;
  }

  removeNode(a) {
    for (const list of this.lists.values()) list.delete(a);
    return this.lists.delete(a);
  }

  /** The edges go in by index and the labels apart from them, so that the nodes keep their order of arrival. */
  rebuilt() {
    const nodes = [...this.lists.keys()];
    const index = new Map(nodes.map((node, i) => [node, i]));
    const pairs = nodes.flatMap((a) => Array.from(this.lists.get(a), (b) => [index.get(a), index.get(b)]));
    const { outEdges } = Graph.fromIndices(nodes.length, ...[0, 1].map((end) => pairs.map((pair) => pair[end])));
    return Graph.fromParts(outEdges, Graph.fromEdges(nodes.map((node) => [node, node])).labels);
  }
}

const contentOf = (graph) => JSON.stringify([graph.nodeCount, graph.edgeCount, graph.nodes(), [...graph.edges()]]);

function expectSameAnswers(live, graph, anyNode, random) {
  const [a, b] = [random() < 0.7 ? anyNode() : [anyNode(), anyNode()], anyNode()];
  const limits = { within: random() < 0.3 ? 2 : undefined, avoid: random() < 0.3 ? anyNode() : undefined };
  const options = { ...limits, reflexive: random() < 0.2, ignoreUnknown: true };
  const answers = (of) => [
    of.hasNode(b),
    of.hasEdge([a].flat()[0], b),
    of.reaches(a, b, options),
    of.distance(a, b, options),
    of.shortestPath(a, b, options)?.length,
    of.descendants(a, options),
    of.ancestors(a, options),
    [...of.distances(a, options)],
    of.successors(a, { ignoreUnknown: true }),
    of.predecessors(a, { ignoreUnknown: true }),
    of.hasNode(b) && [of.distance(b, b), of.ancestors(b)],
  ];
  expect(JSON.stringify(answers(live))).toBe(JSON.stringify(answers(graph)));
  const path = live.shortestPath(a, b, options) ?? [];
  expect(path.slice(1).every((node, i) => graph.hasEdge(path[i], node))).toBe(true);
}

function change(live, model, name, ...nodes) {
  if (live[name](...nodes) !== model[name](...nodes)) expect.fail(`${name}(${nodes}) gave the wrong result`);
}

const ODD_LABELS = ['', '__proto__', 'é', '\ud800', '😀', 'long'.repeat(400), -1.5, 2 ** 60];

test('every answer is exact after every change', () => {
  check(
    60,
    { seed: anySeed, n: fc.integer({ min: 1, max: 40 }), growth: fc.constantFrom(0.4, 0.8) },
    ({ seed, n, growth }) => {
      const random = seeded(seed);
      const anyNode = () => ((i) => (i % 3 ? `node ${i}` : (ODD_LABELS[i / 3] ?? i)))(Math.floor(random() * n));
      const model = new Model();
      for (let i = 0; i < seed % 30; i++) model.addEdge(anyNode(), anyNode());
      const live = new DynamicGraph(seed % 30 > 0 ? model.rebuilt() : undefined);
      for (let step = 0; step < 60; step++) {
        const name = `${random() < growth ? 'add' : 'remove'}${random() < 0.8 ? 'Edge' : 'Node'}`;
        const a = anyNode();
        const b = (name === 'removeEdge' && [...(model.lists.get(a) ?? [])][0]) || anyNode();
        change(live, model, name, ...(name.endsWith('Edge') ? [a, b] : [a]));
        expectSameAnswers(live, model.rebuilt(), anyNode, random);
      }
      expect([contentOf(live), contentOf(live.snapshot())]).toEqual(Array(2).fill(contentOf(model.rebuilt())));
    },
  );
});

test('hubs grow, shrink, and are removed while their edges are still being swept away', () => {
  const random = seeded(3);
  const leaf = () => Math.floor(random() * 2500);
  const hub = () => `hub ${Math.floor(random() * 3)}`;
  const anyNode = () => (random() < 0.5 ? hub() : leaf());
  const anyEdge = () =>
    [
      [hub(), leaf()],
      [leaf(), hub()],
      [anyNode(), anyNode()],
    ][Math.floor(random() * 2.1)];
  const model = new Model();
  for (let i = 0; i < 4000; i++) model.addEdge(...anyEdge());
  const live = new DynamicGraph(model.rebuilt());
  const expectSame = () => {
    const graph = model.rebuilt();
    expect([contentOf(live), contentOf(live.snapshot())]).toEqual(Array(2).fill(contentOf(graph)));
    for (let i = 0; i < 4; i++) expectSameAnswers(live, graph, anyNode, random);
  };
  for (let round = 0; round < 2; round++) {
    for (let i = 0; i < 12_000; i++) change(live, model, i % 5 ? 'addEdge' : 'removeEdge', ...anyEdge());
    expectSame();
    for (const node of ['hub 0', 'hub 1', leaf(), leaf()]) change(live, model, 'removeNode', node);
    change(live, model, 'addEdge', 'hub 0', 'hub 2');
    expectSame();
    for (const node of live.successors('hub 2')) if (random() < 0.97) change(live, model, 'removeEdge', 'hub 2', node);
    expectSame();
  }
});

test('the members of removed hubs do not wait to be swept', () => {
  const graph = new LiveGraph(undefined);
  const changes = new Changes(graph);
  const [hubs, members] = [12, 1500];
  for (let member = 0; member < members; member++) {
    for (let hub = 0; hub < hubs; hub++) changes.addEdge(member, `hub ${hub}`);
  }
  for (let hub = 0; hub < hubs; hub++) changes.removeNode(`hub ${hub}`);
  let mostWaiting = 0;
  for (let member = 0; member < members; member++) {
    changes.removeNode(member);
    mostWaiting = Math.max(mostWaiting, graph.edges.removed.length);
  }
  expect([mostWaiting, graph.edges.removed.length, graph.edges.count]).toEqual([hubs, 0, 0]);
});

test('a search reads split lists from either end', () => {
  const live = new DynamicGraph();
  for (let i = 0; i < 1000; i++) {
    live.addEdge('from', `left ${i}`);
    live.addEdge(`right ${i}`, 'to');
  }
  live.addEdge('right 1000', 'to');
  const answers = () => [live.reaches('from', 'to'), live.distance('from', 'to')];
  expect(answers()).toEqual([false, null]);
  for (const [a, b, hops] of [
    ['left 700', 'right 900', 3],
    ['from', 'right 800', 2],
    ['left 600', 'to', 2],
    ['from', 'to', 1],
  ]) {
    live.addEdge(a, b);
    expect(answers()).toEqual([true, hops]);
    live.removeEdge(a, b);
  }
  // Enough edges that the goal's end goes on too, and reads its own hub.
  for (let i = 0; i < 1000; i++) live.addEdge('left 0', `dead end ${i}`);
  live.addEdge('left 600', 'to');
  expect(answers()).toEqual([true, 2]);
});

test('labels are found among many nodes, and again among few', () => {
  const live = new DynamicGraph();
  const ids = Array.from({ length: 70_000 }, (_, i) => i);
  for (const id of ids) live.addEdge(id, 'all');
  for (const id of ids) if (id % 7 === 0) live.removeNode(id);
  for (let i = 0; i < 100; i++) live.addNode(`new ${i}`);
  expect(ids.filter((id) => live.hasNode(id) !== id % 7 > 0)).toEqual([]);
});

test('acyclic refuses an edge that would close a cycle, and changes nothing', () => {
  const live = new DynamicGraph(Graph.from({ a: ['b'], b: ['c'] }));
  const refusal = (cycle) => expect.objectContaining({ code: 'BITWALK_CYCLE', cycle: [...cycle] });
  expect(() => live.addEdge('c', 'a', { acyclic: true })).toThrow(refusal('cabc'));
  expect(() => live.addEdge('c', 'a', { acyclic: true })).toThrow('"c" → "a" → "b" → "c"');
  expect(() => live.addEdge('new', 'new', { acyclic: true })).toThrow(refusal(['new', 'new']));
  expect(inspect(live)).toBe('DynamicGraph(3 nodes, 2 edges)');
  expect(['ac', 'ac', 'da', 'ce'].map(([a, b]) => live.addEdge(a, b, { acyclic: true }))).toEqual([
    true,
    false,
    true,
    true,
  ]);
});

test('changes find labels as questions do, so a number stands for its text', () => {
  const live = new DynamicGraph(Graph.from({ 1: [2] }));
  expect([live.addNode(1), live.addEdge(1, 2), live.addEdge(1, 9), live.nodes()]).toEqual([
    false,
    false,
    true,
    ['1', '2', 9],
  ]);
  expect(() => live.addEdge(2, 1, { acyclic: true })).toThrow(expect.objectContaining({ cycle: ['2', '1', '2'] }));
  expect(() => live.addEdge('1', 1, { acyclic: true })).toThrow(expect.objectContaining({ cycle: ['1', '1'] }));
  expect(() => live.addEdge('5', 5, { acyclic: true })).toThrow(expect.objectContaining({ cycle: ['5', '5'] }));
  expect([live.removeEdge(1, 2), live.reaches(1, 2), live.reaches('1', '2')]).toEqual([true, false, false]);
  expect([live.addEdge(NaN, NaN), live.addEdge(0, -0), live.nodes()]).toEqual([true, true, ['1', '2', 9, NaN, 0]]);
});

test('bad input is named, and changes nothing', () => {
  const live = new DynamicGraph();
  expect(() => new DynamicGraph({ a: [] })).toThrow(/graph must be a Graph/);
  expect(() => live.addEdge('a', null)).toThrow(/must be a string or a number/);
  expect(() => live.addEdge('a', 'b', { acylic: true })).toThrow(/Unknown option/);
  expect(() => live.removeNode(['a'])).toThrow(TypeError);
  expect(() => live.reaches('a', 'b')).toThrow(expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE' }));
  expect([live.nodeCount, live.hasNode(null), live.snapshot().nodeCount]).toEqual([0, false, 0]);
});

test('edges can be removed while they are listed', () => {
  const live = new DynamicGraph(Graph.from({ a: ['b', 'c'], b: ['c'], c: ['a'] }));
  const seen = [];
  for (const [a, b] of live.edges()) seen.push(a + b, live.removeEdge(a, b), live.removeNode('b'));
  expect(seen).toEqual(['ab', true, true, 'ac', true, false, 'ca', true, false]);
});

test('at the memory limit an addition fails whole, and removals still work', () => {
  onTestFinished(() => configure({ maxBytes: 2 ** 30 }));
  for (let limit = 20_000; limit < 200_000; limit *= 1.3) {
    const live = new DynamicGraph();
    configure({ maxBytes: Math.round(limit) });
    let added = 0;
    expect(() => {
      for (; added < 1e5; added++) live.addEdge(`from ${added}`, `to ${added}`);
    }).toThrow(expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }));
    expect([live.nodeCount, live.edgeCount]).toEqual([2 * added, added]);
    for (let i = 0; i < added; i++) live.removeEdge(`from ${i}`, `to ${i}`);
    expect(live.edgeCount).toBe(0);
  }
});

test('memory stays flat under churn of edges, nodes and hubs', () => {
  const graph = new LiveGraph(undefined);
  const { space: nodes, edges } = graph;
  const changes = new Changes(graph);
  const arrays = [nodes.records, nodes.labels.array, edges.outgoing.pool.array, edges.incoming.pool.array];
  const link = (a, b) => changes.addEdge(a, b);
  const used = [];
  for (let round = 10; round < 40; round++) {
    for (let i = 1000; i < 2500; i++) {
      link(`user ${round} ${i}`, `all ${round}`);
      link(`user ${round} ${i}`, `group ${i % 50}`);
      if (round > 10) changes.removeNode(`user ${round - 1} ${i}`);
      if (round > 10 && i === 1100) changes.removeNode(`all ${round - 1}`);
    }
    used.push(arrays.reduce((words, { length }) => words + length, 0));
  }
  expect(used.at(-1)).toBeLessThan(1.02 * used[9]);
});

test('snapshotAsync leaves out the changes made meanwhile, and lets the event loop turn', async () => {
  const random = seeded(8);
  const anyNode = () => `node ${Math.floor(random() ** 3 * 30_000)}`;
  const live = new DynamicGraph();
  const churn = (steps) => {
    for (let i = 0; i < steps; i++) void (i % 50 ? live.addEdge(anyNode(), anyNode()) : live.removeNode(anyNode()));
  };
  const [expected, pending] = [[], []];
  for (let i = 0; i < 2; i++) {
    churn(15_000);
    expected.push(contentOf(live.snapshot()));
    pending.push(live.snapshotAsync());
  }
  let turns = 0;
  const timer = setInterval(() => churn(++turns < 20 ? 500 : 0));
  const snapshots = await Promise.all(pending).finally(() => clearInterval(timer));
  expect(snapshots.map((graph, i) => contentOf(graph) === expected[i])).toEqual([true, true]);
  expect(turns).toBeGreaterThan(0);

  const controller = new AbortController();
  const stopped = live.snapshotAsync({ signal: controller.signal });
  controller.abort();
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
  expect((await new DynamicGraph(Graph.from({ a: ['b'] })).snapshotAsync()).reaches('a', 'b')).toBe(true);
});

test.skipIf(!process.env.BITWALK_HUGE_TESTS)('more nodes than a Map holds', { timeout: 0 }, () => {
  configure({ maxBytes: 2 ** 33 });
  const live = new DynamicGraph();
  const last = 2 ** 24 + 10;
  for (let i = 0; i < last; i++) live.addEdge(i, i + 1);
  expect([live.nodeCount, live.distance(0, last), live.reaches(last, 0)]).toEqual([last + 1, last, false]);
  expect(() => live.distances(0)).toThrow(expect.objectContaining({ code: 'BITWALK_LIMIT' }));
});
