import { inspect } from 'node:util';
import Graphology from 'graphology';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BooleanMatrix, Graph, Relation } from '../../lib/entries/graph.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { expectMatrix } from '../helpers/matrices.js';
import { check, countOf, modelTranspose, modelWithin, onesOf } from '../helpers/models.js';

const fromText = (text) => Graph.fromEdges(text.split(' ').map((edge) => [...edge]));
const toText = (pairs) => Array.from(pairs, (pair) => pair.join('')).join(' ');

test('single questions follow the naive model', () => {
  const query = { shape: anyGraphShape(60), a: fc.nat(), b: fc.nat(), within: fc.nat(4), reflexive: fc.boolean() };
  check(300, query, ({ shape, within, reflexive, ...ends }) => {
    const n = shape.n + 1;
    const { graph, model } = makeGraph({ ...shape, n });
    const [a, b] = [ends.a % n, ends.b % n];
    expect(graph.descendants(a, { reflexive })).toEqual(onesOf(modelWithin(model, n, reflexive).rows[a]));
    const back = modelWithin(modelTranspose(model), within, reflexive);
    expect(graph.ancestors(a, { within, reflexive })).toEqual(onesOf(back.rows[a]));

    const reachedWithin = (k) => onesOf(modelWithin(model, k, reflexive).rows[a]).includes(b);
    const distance = graph.distance(a, b, { reflexive });
    const path = graph.shortestPath(a, b, { reflexive });
    expect([graph.reaches(a, b, { reflexive }), distance !== null, path !== null]).toEqual(
      Array(3).fill(reachedWithin(n)),
    );
    if (path === null) return;
    expect([reachedWithin(distance), distance > 0 && reachedWithin(distance - 1)]).toEqual([true, false]);
    expect([path[0], path.at(-1), path.length]).toEqual([a, b, distance + 1]);
    expect(path.slice(1).every((node, i) => onesOf(model.rows[path[i]]).includes(node))).toBe(true);
  });
});

test('a node reaches itself only along a cycle, unless reflexive is set', () => {
  const graph = fromText('ab bc ca cd ee');
  expect([...'ade'].map((node) => graph.distance(node, node))).toEqual([3, null, 1]);
  expect(graph.shortestPath('a', 'a')).toEqual([...'abca']);
  expect(graph.shortestPath('d', 'd', { reflexive: true })).toEqual(['d']);
  expect(graph.descendants('d', { within: 0n, reflexive: true })).toEqual(['d']);
});

test('components, topological order and reduction follow their definitions', () => {
  check(150, { shape: anyGraphShape(60) }, ({ shape }) => {
    const { graph, model } = makeGraph(shape);
    const closure = modelWithin(model, Infinity);
    const forward = modelWithin(model, Infinity, true);
    const backward = modelTranspose(forward);
    const components = graph.components();
    expect(components).toHaveLength(graph.componentCount);
    expect(components.flat()).toHaveLength(shape.n);
    for (const nodes of components) expect(nodes).toEqual(onesOf(forward.rows[nodes[0]] & backward.rows[nodes[0]]));
    const place = (node) => components.findIndex((nodes) => nodes.includes(node));
    expect([...graph.edges()].every(([a, b]) => place(a) <= place(b))).toBe(true);

    const reduced = graph.transitiveReduction();
    expectMatrix(reduced.closure().toMatrix(), closure);
    expect(reduced.adjacency().and(graph.adjacency()).count()).toBe(reduced.edgeCount);
    if (closure.rows.some((row, node) => (row >> BigInt(node)) & 1n)) {
      expect(() => graph.topologicalOrder()).toThrow(/cycle/);
      return;
    }
    expect(graph.topologicalOrder()).toEqual(components.flat());
    const needed = model.rows.map((row) => onesOf(row).reduce((left, next) => left & ~closure.rows[next], row));
    expectMatrix(reduced.adjacency(), { columns: shape.n, rows: needed });
    expect(graph.edgeCount).toBe(countOf(model));
  });
});

test('a missing topological order names a cycle', () => {
  const expected = { code: 'BITWALK_CYCLE', cycle: [...'bcb'], message: expect.stringContaining('"b" → "c" → "b"') };
  expect(() => fromText('ab bc cb').topologicalOrder()).toThrow(expect.objectContaining(expected));
  expect(() => makePath(5000, true).topologicalOrder()).toThrow(/11 → … \(5,000 edges\)$/);
});

test('each way of making a graph', () => {
  const graph = fromText('ba ac ba');
  expect([graph.nodeCount, graph.edgeCount, graph.labelOf(0), graph.indexOf('c')]).toEqual([3, 2, 'b', 2]);
  expect(toText(Graph.fromEdges([['a', 'b']], { undirected: true }).edges())).toBe('ab ba');
  expect(toText(Graph.fromMatrix(graph.adjacency()).edges())).toBe('01 12');
  expect(toText(Graph.from({ a: ['b', 'c'], b: new Set(['c']) }).edges())).toBe('ab ac bc');
  expect(Graph.from({ lone: [] }).hasNode('lone')).toBe(true);
  expect(Graph.from({ 1: [2], 2: [3] }).descendants(1)).toEqual(['2', '3']);
  expect(Graph.from(new Map([[1, [2]]])).descendants(1)).toEqual([2]);
  expect(Graph.from(JSON.parse('{"__proto__": ["forEachNode"]}')).descendants('__proto__')).toEqual(['forEachNode']);

  const mixed = new Graphology();
  mixed.addNode('z');
  mixed.mergeDirectedEdge('a', 'b');
  mixed.mergeUndirectedEdge('b', 'c');
  expect([Graph.from(mixed).labelOf(0), toText(Graph.from(mixed).edges())]).toEqual(['z', 'ab bc cb']);
});

test('a relation lists labels in index order, and lazily', () => {
  const relation = fromText('cb ba').closure();
  expect(toText(relation.pairs())).toBe('cb ca ba');
  expect(toText(relation)).toBe('cb ca ba');
  expect([relation.indexOf('a'), relation.labelOf(0), relation.hasIndex(0, 2)]).toEqual([2, 'c', true]);
  expect(makePath(200_000, true).closure().pairs().next().value).toEqual([0, 0]);
});

test('bad input is named', () => {
  const graph = fromText('ab');
  const unknown = expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE', message: 'Unknown node "nope"' });
  expect(() => graph.reaches('a', 'nope')).toThrow(unknown);
  expect(() => graph.closure().targets('nope')).toThrow(unknown);
  expect(() => graph.descendants(undefined)).toThrow(TypeError);
  expect(() => graph.descendants('a', { within: -1 })).toThrow(/within/);
  expect(() => graph.closure({ reflexive: 'yes' })).toThrow(/reflexive/);
  expect(() => graph.withinHops(1.5)).toThrow(/k must be/);
  expect(() => graph.exactWalksStripes(-1)).toThrow(/k must be/);
  expect(() => graph.closure().hasIndex(0, 2)).toThrow(/j must be an integer from 0 to 1/);
  expect(() => Graph.fromEdges([['a', 'b'], 'cd'])).toThrow(/Edge 1 must be/);
  expect(() => Graph.fromEdges([['a', null]])).toThrow(/label/);
  expect(() => Graph.fromIndices(2, [0, 1], [1, 2])).toThrow(/targets\[1\]/);
  expect(() => Graph.fromIndices(2, [0], [])).toThrow(/1 sources, but 0 targets/);
  expect(() => Graph.fromIndices(1e12, [], [])).toThrow(RangeError);
  expect(() => Graph.fromMatrix(new BooleanMatrix(2, 3))).toThrow(/square/);
  expect(() => Graph.from([['a', 'b']])).toThrow(/fromEdges/);
  expect(() => Graph.from({ a: 'b' })).toThrow(/successors of "a"/);
  expect(() => new Graph()).toThrow(/readGraph/);
  expect(() => Relation.fromShared(JSON.parse(JSON.stringify(graph.closure().toShared())))).toThrow(/toShared/);
});

test('console.log is short', () => {
  expect(inspect(makePath(2000, false))).toBe('Graph(2,000 nodes, 1,999 edges)');
  expect(inspect(makePath(2000, false).closure())).toMatch(/^Relation\(2,000 nodes, 1,999,000 pairs, [\d.]+ kB\)$/);
});

test('a logger that calls JSON.stringify gets the sizes, not the arrays', () => {
  const graph = fromText('ab bc');
  expect(JSON.stringify([graph, graph.withinHops(Infinity)])).toBe('[{"nodeCount":3,"edgeCount":2},{"nodeCount":3}]');
});

test('toSharedAsync lets the event loop turn, and the message is not the relation', async () => {
  const relation = makePath(100_000, false).closure();
  let turns = 0;
  setImmediate(() => turns++);
  const message = await relation.toSharedAsync();
  expect([turns, message.parts.data.rows.pool.buffer.constructor]).toEqual([1, SharedArrayBuffer]);
  expect(Relation.fromShared(structuredClone(message)).countTargets(7)).toBe(99_992);
  message.parts.data.rows.pool = undefined;
  expect(relation.countTargets(7)).toBe(99_992);
});
