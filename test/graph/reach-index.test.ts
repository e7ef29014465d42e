import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Graph, ReachIndex, readGraph, Relation } from '../../lib/entries/graph.js';
import { reachedFrom } from '../../lib/graph/index/reached.js';
import { describeBackends } from '../helpers/backends.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { seeded } from '../helpers/models.js';
import { runProgram } from '../helpers/scripts.js';
import { limitMemory } from '../io/scratch.js';
import { allPairs, firstDifference, forcedIndex } from './index-helpers.js';

const FORMS = ['hubs', 'filters'];

/** Each node leads to `degree` earlier ones, on average. */
function acyclic(n, degree) {
  const random = seeded(1);
  const sources = new Uint32Array(Math.floor((n - 1) * degree)).map((_, edge) => 1 + edge / degree);
  return Graph.fromIndices(
    n,
    sources,
    sources.map((node) => node * random()),
  );
}

function somePairs(n, count) {
  const random = seeded(2);
  return [0, 1].map(() => new Uint32Array(count).map(() => n * random()));
}

describeBackends(() => {
  test.each(FORMS)('the %s form agrees with the closure on every pair', (form) => {
    const anySpine = fc.constantFrom(1, 4, Infinity);
    const property = fc.property(
      anyGraphShape(260),
      fc.boolean(),
      anySpine,
      fc.boolean(),
      (shape, flip, shortestSpine, reflexive) => {
        const graph = flip ? makeGraph(shape).graph.reversed() : makeGraph(shape).graph;
        const index = forcedIndex(graph, { form, shortestSpine, reflexive });
        expect(index.data.form).toBe(form);
        expect(firstDifference(index, graph.closure({ reflexive }))).toBeUndefined();
      },
    );
    fc.assert(property, { numRuns: 25 });
  });
});

describe.each(FORMS)('the %s form', (form) => {
  test.each([
    ['long lists of incoming edges', () => acyclic(700, 3)],
    ['long lists of outgoing edges', () => acyclic(700, 3).reversed()],
    ['a long history', () => makeGraph({ kind: 'history', n: 700, degree: 1.3, seed: 3 }).graph],
    ['a hundred separate rings', () => Graph.fromEdges(Array.from({ length: 300 }, (_, i) => [i, (i + 100) % 300]))],
  ])('is exact with %s', (_, make) => {
    const graph = make();
    for (const shortestSpine of [8, Infinity]) {
      expect(firstDifference(forcedIndex(graph, { form, shortestSpine }), graph.closure())).toBeUndefined();
    }
  });

  test('lists what a set of nodes reaches, either way', () => {
    const random = seeded(3);
    const ringsAndLoops = Array.from({ length: 400 }, () => [0, 1].map(() => Math.floor(300 * random())));
    const cyclic = Graph.fromEdges([...ringsAndLoops, [300, 300], [301, 302], [302, 301]]);
    for (const graph of [acyclic(300, 2), acyclic(300, 2).reversed(), cyclic]) {
      const nodes = graph.nodes().map((_, node) => node);
      const closure = graph.closure();
      const sets = [[], [5, 5], nodes, ...nodes.slice(-3).map((node) => [node])];
      for (let size = 1; size < 12; size++) sets.push(nodes.filter(() => random() < size / 100));
      for (const shortestSpine of [2, Infinity]) {
        const { data } = forcedIndex(graph, { form, shortestSpine });
        for (const starts of sets) {
          const down = nodes.filter((node) => starts.some((start) => closure.hasIndex(start, node)));
          const up = nodes.filter((node) => starts.some((start) => closure.hasIndex(node, start)));
          expect([false, true].map((reverse) => nodes.filter(reachedFrom(data, starts, reverse)))).toEqual([down, up]);
        }
      }
    }
  });

  test('reaches another thread without a copy', async () => {
    const graph = Graph.fromEdges([...acyclic(200, 2).edges()].map((edge) => edge.map((node) => `n${node}`)));
    const index = forcedIndex(graph, { form });
    const message = structuredClone(await index.toSharedAsync());
    const copy = ReachIndex.fromShared(message);
    for (const each of [index, copy]) expect(firstDifference(each, graph.closure())).toBeUndefined();
    expect(copy.indexOf('n7')).toBe(graph.indexOf('n7'));
    // A write through one shows in the other.
    index.data.reachesItself[0] = 1;
    expect(copy.hasIndex(0, 0)).toBe(true);
    for (const wrong of [
      undefined,
      JSON.parse(JSON.stringify(message)),
      graph.closure().toShared(),
      { ...message, parts: undefined },
      { ...message, version: '0.1.0' },
    ]) {
      expect(() => ReachIndex.fromShared(wrong)).toThrow(/what an index's toShared returned/);
    }
    expect(() => Relation.fromShared(message)).toThrow(TypeError);
  });
});

describe('the choice of form', () => {
  test('lists of hubs where they stay short, with a spine on a deep graph', async () => {
    const debian = (await readGraph('examples/debian-depends.csv.gz')).reachIndex();
    expect(debian.data).toMatchObject({ form: 'hubs', spineLength: 0 });
    const { graph } = makeGraph({ kind: 'history', n: 3000, degree: 1.3, seed: 3 });
    expect([graph.reachIndex().data.form, graph.reachIndex().data.spineLength > 256]).toEqual(['hubs', true]);
    expect(forcedIndex(makePath(1000, false), { form: 'hubs' }).data).toMatchObject({
      spineLength: 1000,
      lists: { length: 0 },
    });
  });

  // The smaller graph runs out of budget, and the larger is told by a sample.
  test.each([20_000, 150_000])('filters on %i citations, within 100 bytes a node', (n) => {
    const graph = acyclic(n, 4);
    const index = graph.reachIndex();
    expect([index.data.form, index.byteLength / n < 100]).toEqual(['filters', true]);
    const search = { hasIndex: (a, b) => graph.reaches(a, b) };
    expect(firstDifference(index, search, somePairs(n, 1500))).toBeUndefined();
  });

  test('a sample lets a large graph have hubs too', () => {
    expect(acyclic(300_000, 1.05).reachIndex().data.form).toBe('hubs');
  });

  test('the graph is turned round where its outgoing lists are the long ones', () => {
    const graph = acyclic(2000, 3);
    expect([graph, graph.reversed()].map((each) => forcedIndex(each, { form: 'filters' }).data.reversed)).toEqual([
      false,
      true,
    ]);
  });
});

test('counts of paths that pass every limit still give a right order', () => {
  // A ladder's paths double at each rung.
  const n = 140_000;
  const sources = new Uint32Array(2 * (n - 2)).map((_, edge) => edge >> 1);
  const graph = Graph.fromIndices(
    n,
    sources,
    sources.map((node, edge) => (node | 1) + 1 + (edge & 1)),
  );
  const index = forcedIndex(graph, { form: 'filters', shortestSpine: Infinity });
  const [from] = somePairs(n - 9, 2000);
  const ladder = { hasIndex: (a, b) => a >> 1 < b >> 1 };
  expect(firstDifference(index, ladder, [from, from.map((node, i) => node + (i % 9))])).toBeUndefined();
});

describe('questions', () => {
  const graph = Graph.from({ a: ['b'], b: ['c'], c: ['b'], 7: ['a'], loop: ['loop'] });
  const index = graph.reachIndex();

  test('by label follow the rule for a node and itself', () => {
    const ask = (each) => ['a b', 'b a', 'a a', 'b b', 'c b', 'loop loop'].map((pair) => each.has(...pair.split(' ')));
    expect(ask(index)).toEqual([true, false, false, true, true, true]);
    expect(ask(graph.reachIndex({ reflexive: true }))).toEqual([true, false, true, true, true, true]);
    expect([index.has(7, 'c'), index.labelOf(index.indexOf('c')), index.nodeCount]).toEqual([true, 'c', 5]);
    expect(inspect(index)).toMatch(/^ReachIndex\(5 nodes, \d+ bytes\)$/);
  });

  test('about an unknown node throw, unless it is to be ignored', () => {
    expect(() => index.has('a', 'z')).toThrow(expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE' }));
    expect(() => index.has('z', 'a')).toThrow(/Unknown node "z"/);
    const lenient = (a, b) => index.has(a, b, { ignoreUnknown: true });
    expect([lenient('a', 'z'), lenient('z', 'a'), lenient('z', 'z'), lenient('a', 'c')]).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(() => lenient(null, 'a')).toThrow(TypeError);
    expect(() => index.has('a', 'b', { ignoreUnkown: true })).toThrow(/Unknown option/);
  });

  test.each([5, -1, 0.5, NaN, '1', 1n, undefined, 2 ** 32])('refuse the index %s', (bad) => {
    expect(() => index.hasIndex(bad, 0)).toThrow(/^i must be an integer from 0 to 4/);
    expect(() => index.hasIndex(0, bad)).toThrow(/^j must be an integer from 0 to 4/);
    expect(() => index.hasMany([0, 1], [0, bad])).toThrow(/^targets\[1\] must be/);
  });

  test('in bulk need two lists of one length', () => {
    expect(() => index.hasMany([0], [])).toThrow(/1 sources, but 0 targets/);
    expect(Graph.fromEdges([]).reachIndex().hasMany([], [])).toEqual(new Uint8Array(0));
    expect(() => new ReachIndex()).toThrow(/made by a Graph/);
  });
});

describe('building', () => {
  test('in the background gives the same index, and reports progress', async () => {
    for (const graph of [acyclic(20, 2), acyclic(30_000, 4)]) {
      const seen = [];
      const index = await graph.reachIndexAsync({ reflexive: true, onProgress: (fraction) => seen.push(fraction) });
      expect(firstDifference(index, graph.reachIndex({ reflexive: true }), allPairs(20))).toBeUndefined();
      expect([index.hasIndex(3, 3), seen.at(-1), seen.length > 1]).toEqual([true, 1, graph.nodeCount > 20]);
    }
  });

  test('can be stopped', async () => {
    const stopper = new AbortController();
    const building = acyclic(30_000, 4).reachIndexAsync({ signal: stopper.signal, onProgress: () => stopper.abort() });
    await expect(building).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('keeps inside maxBytes, by taking filters where lists would not fit', async () => {
    const graph = acyclic(3000, 2);
    expect(graph.reachIndex().data.form).toBe('hubs');
    limitMemory(490_000);
    expect(graph.reachIndex().data.form).toBe('filters');
    limitMemory(300_000);
    expect(() => graph.reachIndex()).toThrow(/index of 3,000 nodes needs .* more than maxBytes/);
    await expect(graph.reachIndexAsync()).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
  });
});

test('a worker thread answers from the index that it is sent', async () => {
  const { result } = await runProgram(async ({ Graph }, _, load) => {
    const index = Graph.from({ a: ['b'], b: ['c'] }).reachIndex();
    const code = `
      import { parentPort, workerData } from 'node:worker_threads';
      import { ReachIndex } from 'bitwalk';
      const index = ReachIndex.fromShared(workerData);
      parentPort.postMessage([index.has('a', 'c'), index.has('c', 'a')]);`;
    const worker = new (load('node:worker_threads').Worker)(code, { eval: true, workerData: index.toShared() });
    return (await load('node:events').once(worker, 'message'))[0];
  });
  expect(result).toEqual([true, false]);
});

test('hubs are listed only where no earlier hub joins the two nodes', () => {
  // In layers of equal nodes no hub stands out, so most pairs need the lists.
  const random = seeded(4);
  const sources = new Uint32Array(2 * 900).map((_, edge) => edge >> 1);
  const graph = Graph.fromIndices(
    1000,
    sources,
    sources.map((node) => 100 * (Math.floor(node / 100) + 1 + random())),
  );
  const index = forcedIndex(graph, { form: 'hubs' });
  expect(firstDifference(index, graph.closure(), somePairs(1000, 200_000))).toBeUndefined();
  const { outRecords, inRecords, lists } = index.data;
  const hubsOf = (records, node) => {
    const at = records[4 * node + 3];
    return at < 0 ? [~at] : [...lists.subarray(at, at === 0 ? 0 : at + lists[at - 1])];
  };
  const nodes = graph.nodes();
  const [outgoing, incoming] = [outRecords, inRecords].map((records) => nodes.map((node) => hubsOf(records, node)));
  // A node's own number as a hub is the last in its list.
  for (const hub of nodes.filter(
    (node) => outgoing[node].length > 0 && outgoing[node].at(-1) === incoming[node].at(-1),
  )) {
    const turn = outgoing[hub].at(-1);
    const listing = nodes.filter((node) => node !== hub && incoming[node].includes(turn));
    expect(
      listing.filter((node) => incoming[node].some((other) => other < turn && outgoing[hub].includes(other))),
    ).toEqual([]);
  }
});
