import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { DynamicGraph, Graph } from '../../lib/entries/graph.js';
import { leavesOf } from '../../lib/support/posting.js';

/** 30,000 nodes are too many to be shared on the calling thread. */
function makeGraph(nodes, hasKinds) {
  const triples = Array.from({ length: 2 * nodes }, (_, i) => [
    `n${i >> 1}`,
    hasKinds ? 'pq'[i % 2] : '',
    `n${(i * i) % nodes}`,
  ]);
  return Graph.fromTriples(triples);
}

function answersOf(graph) {
  const pattern = graph.pattern('_/^_');
  const some = graph.subgraph(graph.nodes({ limit: 20 }));
  return [
    [graph.kinds(), graph.edgeCount, graph.componentCount, [...some.triples()]],
    [graph.ancestorSet('n1').size, graph.shortestPath('n3', 'n1'), pattern.targets('n2')],
    [graph.withinHops(2).count(), new DynamicGraph(graph).predecessors('n4')],
  ];
}

const buffersOf = (data) =>
  [...leavesOf(data)].flatMap((leaf) => (leaf instanceof SharedArrayBuffer ? [leaf] : (leaf?.buffer ?? [])));

test.each([
  [20, false, 'toShared'],
  [20, true, 'toShared'],
  [20, true, 'toSharedAsync'],
  [30_000, true, 'toSharedAsync'],
])(
  'a graph of %i nodes (kinds: %s) answers the same after %s, with no edges of its own',
  async (nodes, hasKinds, share) => {
    const [graph, expected] = [makeGraph(nodes, hasKinds), answersOf(makeGraph(nodes, hasKinds))];
    const [set, pattern] = [graph.descendantSet('n3'), graph.pattern('_/^_')];
    const before = [[...set], pattern.sources('n2')];
    const copy = Graph.fromShared(structuredClone(await graph[share]()));
    for (const each of [graph, copy]) {
      expect(answersOf(each)).toEqual(expected);
      const held = buffersOf([each.stored.edges, each.stored.reversed, each.outEdges, each.inEdges, each.labels.data]);
      expect(held.filter((buffer) => !(buffer instanceof SharedArrayBuffer))).toEqual([]);
    }
    expect([graph.nodes({ among: set }), pattern.sources('n2')]).toEqual(before);
  },
);

test('calls that overlap or repeat give the same memory', async () => {
  const graph = makeGraph(30_000, true);
  for (const owner of [graph, makeGraph(30_000, false).withinHops(2)]) {
    const messages = [...(await Promise.all([owner.toSharedAsync(), owner.toSharedAsync()])), owner.toShared()];
    expect(new Set(buffersOf(messages)).size).toBe(new Set(buffersOf(messages[0])).size);
  }
});

test('a worker answers from the message', async () => {
  const entry = new URL('../../dist/modules/entries/graph.js', import.meta.url);
  const code = `const { parentPort, workerData } = require('node:worker_threads');
    import('${entry}').then(({ Graph }) => parentPort.postMessage(Graph.fromShared(workerData).pattern('^q').targets('n1')));`;
  const graph = makeGraph(20, true);
  const [answer] = await once(new Worker(code, { eval: true, workerData: graph.toShared() }), 'message');
  expect(answer).toEqual(graph.pattern('^q').targets('n1'));
  expect(answer).toContain('n0');
});

test('the wrong message is refused', () => {
  const graph = makeGraph(20, false);
  for (const message of [undefined, graph.closure().toShared(), JSON.parse(JSON.stringify(graph.toShared()))]) {
    expect(() => Graph.fromShared(message)).toThrow(/what a graph's toShared returned/);
  }
});
