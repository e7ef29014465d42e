import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DistanceIndex, Graph, loadIndex, loadRelation, ReachIndex, saveIndex } from '../../lib/entries/graph.js';
import { buildDistances } from '../../lib/graph/distances/build.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { seeded } from '../helpers/models.js';
import { limitMemory, scratchFolder } from '../io/scratch.js';
import { firstDifference, firstWrongDistance } from './index-helpers.js';

const { file } = scratchFolder();

function withBits(graph, mostDistanceBits) {
  return DistanceIndex.fromParts(buildDistances({ adjacency: graph.outEdges, mostDistanceBits }), graph.labels);
}

function bothWays(graph) {
  return Graph.fromEdges(graph.edges(), { undirected: true });
}

function randomGraph(n, degree) {
  const random = seeded(1);
  return Graph.fromIndices(n, ...[0, 1].map(() => new Uint32Array(degree * n).map(() => n * random())));
}

test('every distance and shortest cycle is that of a search, however few bits an entry has for it', () => {
  const layouts = new Set();
  const anyBits = fc.constantFrom(1, 2, 3, undefined);
  const property = fc.property(anyGraphShape(100), fc.boolean(), anyBits, (shape, isUndirected, bits) => {
    const graph = isUndirected ? bothWays(makeGraph(shape).graph) : makeGraph(shape).graph;
    const index = withBits(graph, bits);
    layouts.add(index.data.distanceBits > 0);
    expect(firstWrongDistance(index, graph)).toBeUndefined();
  });
  fc.assert(property, { numRuns: 120 });
  expect(layouts.size).toBe(2);
});

test('a distance that the sample missed, and that no entry can hold, gives entries of two words', () => {
  const ends = [0, 1].map((end) => Uint32Array.from({ length: 12 }, (_, i) => i + end));
  const graph = Graph.fromIndices(5000, ...ends);
  const index = withBits(graph, 2);
  expect([index.data.distanceBits, index.distance(0, 12), index.distance(12, 0)]).toEqual([0, 12, null]);
});

test('a long chain gets short lists, and an undirected graph one list a node', () => {
  const chain = makePath(20_000, false);
  const [oneWay, twoWay] = [chain, bothWays(chain)].map((graph) => graph.distanceIndex());
  for (const index of [oneWay, twoWay]) expect(index.byteLength / 20_000).toBeLessThan(160);
  expect([oneWay.distanceAt(0, 19_999) ?? oneWay.distanceAt(19_999, 0), twoWay.distance(7, 19_007)]).toEqual([
    19_999, 19_000,
  ]);
  expect(twoWay.data.records.slice(0, 2)).toEqual(twoWay.data.records.slice(2, 4));
});

describe('questions', () => {
  const graph = Graph.fromTriples([
    ['a', 'x', 'b'],
    ['a', 'y', 'b'],
    ['b', 'x', 'c'],
    ['c', 'y', 'd'],
    ['d', 'y', 'b'],
    ['7', 'x', '7'],
  ]);
  const index = graph.distanceIndex();

  test('take the options that the graph takes', () => {
    const labels = [...graph.nodes(), 7, 'unknown'];
    for (const within of [undefined, 0, 1, 2, 3n, Infinity]) {
      for (const reflexive of [false, true]) {
        const options = { within, reflexive, ignoreUnknown: true };
        const ask = (question) => labels.flatMap((a) => labels.map((b) => question(a, b, options)));
        expect(ask((...args) => index.distance(...args))).toEqual(ask((...args) => graph.distance(...args)));
        expect(ask((...args) => index.has(...args))).toEqual(ask((...args) => graph.reaches(...args)));
      }
    }
    expect(firstDifference(index, graph.closure())).toBeUndefined();
    expect(inspect(index)).toMatch(/^DistanceIndex\(5 nodes, \d+ bytes\)$/);
    expect(Graph.fromEdges([]).distanceIndex().nodeCount).toBe(0);
  });

  test('are refused with the cause', () => {
    expect(() => index.distance('a', 'z')).toThrow(expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE' }));
    expect(() => index.has('a', 'b', { avoid: 'c' })).toThrow(/Unknown option "avoid"/);
    expect(() => index.has('a', 'b', { within: -1 })).toThrow(/within must be/);
    expect(() => index.has('a', 'b', 2)).toThrow(/options must be an object/);
    expect(() => index.distanceAt(0, 5)).toThrow(/^j must be an integer from 0 to 4/);
    expect(() => index.hasIndex(0, 1, { within: 1 })).toThrow(/Unknown option "within"/);
    expect(() => graph.distanceIndex({ reflexive: true })).toThrow(/Unknown option/);
    expect(() => new DistanceIndex()).toThrow(/made by a Graph/);
  });
});

describe('building', () => {
  test('in the background gives the same index, reports progress, and can be stopped', async () => {
    const graph = randomGraph(600, 2);
    const seen = [];
    const index = await graph.distanceIndexAsync({ onProgress: (fraction) => seen.push(fraction) });
    expect(index.data).toEqual(graph.distanceIndex().data);
    expect([seen.length > 1, seen.at(-1)]).toEqual([true, 1]);
    const stopper = new AbortController();
    const building = graph.distanceIndexAsync({ signal: stopper.signal, onProgress: () => stopper.abort() });
    await expect(building).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('is refused before its first hub if the estimate passes maxBytes, and that estimate is enough', () => {
    const graph = randomGraph(1500, 4);
    const { byteLength } = graph.distanceIndex();
    limitMemory(byteLength);
    let [hasStarted, refusal] = [false, undefined];
    try {
      buildDistances({ adjacency: graph.outEdges }, () => (hasStarted = true));
    } catch (error) {
      refusal = error;
    }
    expect([hasStarted, refusal.code]).toEqual([false, 'BITWALK_MEMORY_LIMIT']);
    const needed = Number(/estimated \d+ hubs a node, needs .*?\((\d+) bytes/.exec(refusal.message)[1]);
    expect(needed / byteLength).toBeLessThan(6);
    limitMemory(needed);
    expect(graph.distanceIndex().byteLength).toBe(byteLength);
  });

  test('stays inside maxBytes where the estimate left hope', () => {
    const chain = makePath(20_000, false);
    limitMemory(4.4e6);
    let hasStarted = false;
    expect(() => buildDistances({ adjacency: chain.outEdges }, () => (hasStarted = true))).toThrow(
      /hubs a node, needs/,
    );
    expect(hasStarted).toBe(true);
  });
});

describe('another thread or process', () => {
  const named = () => Graph.fromEdges([...randomGraph(60, 2).edges()].map((edge) => edge.map((node) => `n${node}`)));

  test('gets it without a copy', async () => {
    const graph = named();
    const index = graph.distanceIndex();
    const message = structuredClone(await index.toSharedAsync());
    const copy = DistanceIndex.fromShared(message);
    for (const each of [index, copy]) expect(firstWrongDistance(each, graph)).toBeUndefined();
    expect(copy.data.entries.buffer).toBeInstanceOf(SharedArrayBuffer);
    expect(() => ReachIndex.fromShared(message)).toThrow(TypeError);
    expect(() => DistanceIndex.fromShared(graph.reachIndex().toShared())).toThrow(/a distance index's toShared/);
  });

  test('loads it from a new file and from a kept one', async () => {
    const graph = named();
    await saveIndex(graph.distanceIndex(), file('narrow'));
    await saveIndex(withBits(graph, 1), file('wide'));
    for (const path of [file('narrow'), file('wide'), new URL('../fixtures/saved/distances-v3.bwk', import.meta.url)]) {
      const loaded = await loadIndex(path);
      expect([loaded instanceof DistanceIndex, loaded.labelOf(3)]).toEqual([true, graph.labelOf(3)]);
      expect(firstWrongDistance(loaded, graph)).toBeUndefined();
    }
    await expect(loadRelation(file('wide'))).rejects.toThrow(/holds a DistanceIndex.*loadIndex/);
  });

  test('refuses a file that is cut or damaged in any field', async () => {
    await saveIndex(Graph.from({ a: ['b'] }).distanceIndex(), file('small'));
    const bytes = readFileSync(file('small'));
    for (let at = 0; at < bytes.length; at += 4) {
      await expect(loadIndex(file('cut', bytes.subarray(0, at)))).rejects.toThrow(/cut short/);
      const damaged = Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1);
      await expect(loadIndex(file('damaged', damaged))).rejects.toThrow(/damaged|newer/);
    }
  });

  test.each([
    [/outside the entries/, (data) => data.records.fill(data.entries.length + 2, 1, 2)],
    [/outside the entries/, (data) => data.records.fill(-2, 2, 3)],
    [/outside the entries/, (data) => data.records[0]++],
    [/hub is no node/, (data) => data.entries.fill(data.nodeCount, 0, 1)],
    [/sizes disagree/, (data) => Object.assign(data, { distanceBits: 31 })],
  ])('refuses a file with right checksums and wrong contents: %s', async (message, spoil) => {
    const index = withBits(named(), 1);
    spoil(index.data);
    await saveIndex(index, file('spoilt'));
    await expect(loadIndex(file('spoilt'))).rejects.toThrow(message);
  });
});
