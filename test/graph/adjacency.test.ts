import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { buildAdjacency, reverseAdjacency } from '../../lib/graph/core/adjacency.js';
import { EdgeBuffer } from '../../lib/graph/core/edge-buffer.js';
import { maxBytes, setMaxBytes } from '../../lib/support/memory.js';

const NODES = 12;

function listsOf({ offsets, targets }) {
  expect([offsets[0], offsets.at(-1)]).toEqual([0, targets.length]);
  return Array.from({ length: offsets.length - 1 }, (_, i) => [...targets.subarray(offsets[i], offsets[i + 1])]);
}

function naiveLists(edges) {
  const nodes = [...Array(NODES).keys()];
  return nodes.map((from) => nodes.filter((to) => edges.some(([a, b]) => a === from && b === to)));
}

test('lists are sorted and distinct, however the edges come', () => {
  const edge = fc.tuple(fc.nat(NODES - 1), fc.nat(NODES - 1));
  const property = fc.property(fc.array(edge, { maxLength: 150, size: 'max' }), (edges) => {
    const [sources, targets] = [0, 1].map((end) => edges.map((pair) => pair[end]));
    const built = buildAdjacency(NODES, sources, targets);
    const buffer = new EdgeBuffer();
    for (const [from, to] of edges) buffer.add(from, to);
    expect(listsOf(built)).toEqual(naiveLists(edges));
    expect(buffer.toAdjacency(NODES)).toEqual(built);
    expect(listsOf(reverseAdjacency(built))).toEqual(naiveLists(edges.map(([a, b]) => [b, a])));
  });
  fc.assert(property, { seed: 2 });
});

test.each([200, 60_000, 70_000])('long lists among %i nodes are sorted too', (nodeCount) => {
  const targets = fc.sample(fc.noBias(fc.nat(nodeCount - 1)), { seed: 3, numRuns: 1000 });
  const built = buildAdjacency(nodeCount, Array(1000).fill(1), targets);
  expect([...built.targets]).toEqual([...new Set(targets)].sort((a, b) => a - b));
});

test('a graph may have no nodes', () => {
  expect(listsOf(new EdgeBuffer().toAdjacency(0))).toEqual([]);
});

test('sizes past the limits are refused', () => {
  const before = maxBytes();
  onTestFinished(() => setMaxBytes(before));
  setMaxBytes(100_000);
  expect(() => buildAdjacency(2 ** 31, [], [])).toThrow(/past the limit of 2,147,483,647 nodes/);
  expect(() => buildAdjacency(1e6, [], [])).toThrow(/1,000,000 nodes and 0 edges needs 4 MB/);
  const buffer = new EdgeBuffer();
  expect(() => {
    for (let i = 0; i < 1e5; i++) buffer.add(0, 0);
  }).toThrow(/maxBytes/);
  expect(buffer.byteLength).toBeLessThan(100_000);
});
