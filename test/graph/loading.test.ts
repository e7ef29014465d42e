import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reverseEdges } from '../../lib/graph/core/adjacency.js';
import { EdgeBuffer } from '../../lib/graph/core/edge-buffer.js';
import { DynamicGraph } from '../../lib/graph/dynamic/dynamic-graph.js';
import { Graph } from '../../lib/graph/graph.js';
import { Labels } from '../../lib/graph/labels/labels.js';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const text = (graph) => JSON.stringify([graph.nodes(), graph.kinds(), graph.edgeCount, [...graph.triples()]]);

/** More edges than a step takes, hubs both ways, lists at the length of a run, and a long stretch without edges. */
function lopsided(kindOf) {
  const edges = new EdgeBuffer();
  const add = (a, b, i) => edges.add(a, b, kindOf ? edges.kindOf(kindOf(i)) : 0);
  for (let i = 0; i < 5000; i++) add(3, i, i);
  for (let i = 0; i < 5000; i++) add(i, 7, i + 1);
  for (const degree of [255, 256, 257, 512]) for (let i = 0; i < degree; i++) add(14_000 + degree, 2 * i, i);
  add(3, 7, 1);
  return edges.toAdjacency(15_000);
}

test.each([
  ['numbers', () => Graph.fromParts(lopsided(), Labels.indices(15_000))],
  [
    'ordinals and kinds',
    () =>
      Graph.fromParts(
        lopsided((i) => ['a', '', 'b'][i % 3]),
        Labels.ordinals(15_000),
      ),
  ],
  ['texts', () => Graph.fromEdges([['', 7], ['7', 'é😀'], ...range(90, (i) => [`${i}`.padEnd(40 * i, '€'), 7])])],
  ['nothing', () => Graph.fromEdges([])],
])('a copy of a graph of %s has all of it, and can change', async (_, make) => {
  const graph = make();
  const first = await DynamicGraph.fromAsync(graph);
  const sample = graph.nodes({ limit: 20 });
  const predecessors = sample.map((node) => graph.predecessors(node));
  // By now the graph has its reversed edges.
  for (const live of [first, new DynamicGraph(graph)]) {
    expect(text(live)).toBe(text(graph));
    expect(JSON.stringify([...live.edges()])).toBe(JSON.stringify([...graph.edges()]));
    expect(sample.map((node) => live.predecessors(node))).toEqual(predecessors);
    expect([...graph.edges()].every(([a, b]) => live.removeEdge(a, b))).toBe(true);
    expect([live.edgeCount, live.kinds(), sample.flatMap((node) => live.predecessors(node))]).toEqual([0, [], []]);
    expect(graph.nodes().every((node) => !live.addNode(node))).toBe(true);
  }
});

test('edges that are turned round are those that would have been built so', () => {
  const triple = fc.tuple(fc.nat(9), fc.nat(9), fc.constantFrom('', 'a', 'b'));
  const property = fc.property(fc.array(triple, { maxLength: 60 }), (triples) => {
    const [forward, backward] = [new EdgeBuffer(), new EdgeBuffer()];
    for (const [a, b, kind] of triples) {
      forward.add(a, b, forward.kindOf(kind));
      backward.add(b, a, backward.kindOf(kind));
    }
    expect(reverseEdges(forward.toAdjacency(10))).toEqual(backward.toAdjacency(10));
  });
  fc.assert(property);
});

test('fromAsync lets the event loop turn, heeds its signal, and refuses bad input', async () => {
  const graph = Graph.fromIndices(1e6, [0], [1]);
  const controller = new AbortController();
  const pending = DynamicGraph.fromAsync(graph, { signal: controller.signal });
  setImmediate(() => setImmediate(() => controller.abort()));
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  await expect(DynamicGraph.fromAsync(graph, { signal: controller.signal })).rejects.toThrow(/abort/i);
  await expect(DynamicGraph.fromAsync([[1, 2]])).rejects.toThrow(/a Graph/);
  await expect(DynamicGraph.fromAsync(graph, { onProgress() {} })).rejects.toThrow(/Unknown option/);
});

test("a hub's edges are those that it had when its turn came", () => {
  const members = range(300, (i) => `${i}`.padEnd(1000, 'x'));
  const live = new DynamicGraph(Graph.fromEdges(members.map((member) => ['hub', member])));
  const edges = live.edges();
  const first = edges.next().value;
  members.forEach((member, i) => live.removeNode(member) && live.addNode(`${i}`.padEnd(1000, 'y')));
  expect([first, ...edges]).toEqual(members.map((member) => ['hub', member]));
});
