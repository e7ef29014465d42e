// The counts, each against its definition.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as built from '../../dist/index.js';
import { reverseAdjacency } from '../../lib/graph/core/adjacency.js';
import { findComponents, inOrder } from '../../lib/graph/core/components.js';
import { closureCounter, hopCounter } from '../../lib/graph/counts/block-counts.js';
import { HopSearches } from '../../lib/graph/counts/column-counter.js';
import { TargetCounter } from '../../lib/graph/counts/target-counts.js';
import { Graph } from '../../lib/graph/graph.js';
import { backend } from '../../lib/kernels/backend.js';
import { noProgress } from '../../lib/support/progress.js';
import { describeBackends, withSettings } from '../helpers/backends.js';
import { anyGraphShape, anyRingsShape, graphOfEdges, makeGraph, makePath, makeRings } from '../helpers/graphs.js';
import { anySeed, check, onesOf, seeded } from '../helpers/models.js';

const codeOf = (code) => expect.objectContaining({ code });

/** Calls `visit(source, target, distance)` for each walk of one edge or more that is a shortest one. */
function searchFromEveryNode({ offsets, targets }, visit) {
  const seenFrom = new Int32Array(offsets.length).fill(-1);
  for (let source = 0; source + 1 < offsets.length; source++) {
    for (let level = [source], distance = 1; level.length > 0; distance++) {
      const next = [];
      for (const node of level) {
        for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
          if (seenFrom[targets[edge]] === source) continue;
          seenFrom[targets[edge]] = source;
          next.push(targets[edge]);
          visit(source, targets[edge], distance);
        }
      }
      level = next;
    }
  }
}

function plainCounts(graph, within = Infinity, reflexive = false, counted = new Set(graph.nodes())) {
  const n = graph.nodeCount;
  const own = () => Array.from({ length: n }, (_, node) => Number(reflexive && counted.has(node)));
  const [descendants, ancestors, hops] = [own(), own(), [n]];
  searchFromEveryNode(graph.outEdges, (source, target, distance) => {
    if (distance > within) return;
    if (source !== target) hops[distance] = (hops[distance] ?? 0) + 1;
    if ((reflexive && source === target) || !counted.has(target)) return;
    descendants[source]++;
    ancestors[target]++;
  });
  return { descendants: descendants.join(), ancestors: ancestors.join(), hops };
}

const anyWithin = fc.constantFrom(undefined, undefined, 0, 1, 2, 3, 7, 40, 10 ** 6);

describeBackends(() => {
  test('counts agree with a search from every node', () => {
    check(14, { shape: anyGraphShape(700), within: anyWithin, reflexive: fc.boolean() }, ({ shape, ...options }) => {
      const { graph } = makeGraph(shape);
      expect({
        descendants: graph.descendantCounts(options).join(),
        ancestors: graph.ancestorCounts(options).join(),
        hops: graph.hopCounts({ within: options.within }),
      }).toEqual(plainCounts(graph, options.within, options.reflexive));
    });
  });

  // Graphs this small are counted from their rows, so these go to the blocks directly.
  test.each([
    ['acyclic', 1900, 2, undefined],
    ['random', 1500, 1.6, undefined],
    ['history', 1100, 1.3, undefined],
    ['necklace', 700, 1, 90],
    ['hubs', 1700, 2, 3],
    ['random', 600, 1, 0],
  ])('blocks of columns count a range of a %s graph of %i nodes', (kind, n, degree, within) => {
    const { graph } = makeGraph({ kind, n, degree, seed: n });
    const components = findComponents(graph.outEdges);
    const nodes = components.members.subarray(37, n - 5);
    const counted = new Set(nodes);
    for (const reflexive of [false, true]) {
      const count =
        within === undefined
          ? closureCounter(graph.outEdges, components, reflexive)
          : hopCounter(graph.outEdges, within, reflexive);
      const { descendants } = plainCounts(graph, within, reflexive, counted);
      expect(count(nodes, noProgress).join()).toBe(descendants);
    }
  });

  test('several lanes share the blocks, and searches go on from where a call left them', () => {
    // Each node leads to the 40 before it, so node i reaches i others, and distance d spans up to 40d.
    const n = 2100;
    const sources = Uint32Array.from({ length: 40 * n }, (_, edge) => edge / 40).filter(
      (node, edge) => node > edge % 40,
    );
    let last = 0;
    const targets = sources.map((node, edge) => (last = node === sources[edge - 1] ? last - 1 : node - 1));
    const edges = Graph.fromIndices(n, sources, targets).outEdges;
    const components = findComponents(edges);
    expect(closureCounter(edges, components, false)(components.members, noProgress)).toEqual(inOrder(n));

    const searches = new HopSearches(reverseAdjacency(edges), inOrder(n), {
      reflexive: false,
      byNode: true,
      within: 3,
    });
    let calls = 1;
    while (searches.advance(1) < 1) calls++;
    // Each call takes one distance of a block in each lane.
    expect(calls).toBe(3 * Math.ceil(5 / backend().threads));
    expect(searches.takeCounts()).toEqual(inOrder(n).map((node) => Math.min(node, 120)));
    expect(searches.pairsByDistance()).toEqual([0, 1, 2].map((d) => 40 * (n - 40 * d) - (40 * 41) / 2));
  });
});

describe('counts of large graphs', () => {
  test('a long path takes no longer than its closure', () => {
    const path = makePath(100_000, false);
    expect(path.descendantCounts().every((count, node) => count === 99_999 - node)).toBe(true);
    expect(path.ancestorCounts({ within: 5000 }).every((count, node) => count === Math.min(node, 5000))).toBe(true);
  });

  test('long searches are put in order first', () => {
    expect(makePath(1500, true).hopCounts()).toEqual(new Array(1500).fill(1500));
  });

  test('every memory limit that holds the graph gives the same counts', () => {
    const { graph } = makeGraph({ kind: 'acyclic', n: 9000, degree: 4, seed: 1 });
    for (const within of [undefined, 5]) {
      const relation = within ? graph.withinHops(within) : graph.closure();
      const expected = graph.nodes().map((node) => relation.countTargets(node));
      for (const maxBytes of [2e6, 5e5]) {
        expect(withSettings({ maxBytes }, () => graph.descendantCounts({ within })).join()).toBe(expected.join());
      }
    }
    expect(() => withSettings({ maxBytes: 5e5 }, () => graph.hopCounts())).toThrow(codeOf('BITWALK_MEMORY_LIMIT'));
  });

  test('the counts of ranges of columns add up, for walks of an exact length too', () => {
    const { graph } = makeGraph({ kind: 'random', n: 300, degree: 1.3, seed: 2 });
    const counter = new TargetCounter(graph.outEdges, { kind: 'exactWalks', k: 5n });
    const [left, right] = [0, 160].map((first) => counter.count(noProgress, { first, width: first ? 140 : 160 }));
    const power = graph.exactWalks(5);
    expect(graph.nodes().map((node) => left[node] + right[node])).toEqual(
      graph.nodes().map((node) => power.countTargets(node)),
    );
  });

  test('the background forms agree, report progress and stop', async () => {
    const random = seeded(3);
    const sources = Uint32Array.from({ length: 9000 }, (_, edge) => edge / 3);
    const targets = sources.map((node) => random() * node);
    const graph = built.Graph.fromIndices(3000, sources, targets);
    for (const [name, options] of [
      ['descendantCounts', { reflexive: true }],
      ['ancestorCounts', { within: 4 }],
      ['hopCounts', { within: 6 }],
    ]) {
      const shares = [];
      const counts = await graph[`${name}Async`]({ ...options, onProgress: (share) => shares.push(share) });
      expect(counts.join()).toBe(graph[name](options).join());
      expect(shares.at(-1)).toBe(1);
      await expect(graph[`${name}Async`]({ signal: AbortSignal.abort() })).rejects.toThrow(codeOf('ABORT_ERR'));
      await expect(graph[`${name}Async`]({ avoid: 1 })).rejects.toThrow(/Unknown option/);
      expect(() => graph[name]({ within: -1 })).toThrow(RangeError);
    }
    expect(() => graph.hopCounts({ reflexive: true })).toThrow(/Unknown option/);
  });
});

const someNodes = (n, seed) => {
  const random = seeded(seed);
  return Array.from({ length: n && 1 + (seed % 3) }, () => Math.floor(random() * n));
};
const nonzero = (counts) => counts.flatMap((count, node) => (count > 0n ? [[node, count]] : []));

describe('walkCounts', () => {
  const step = (counts, { rows }) => {
    const next = counts.map(() => 0n);
    rows.forEach((row, node) => onesOf(row).forEach((target) => (next[target] += counts[node])));
    return next;
  };
  const plainWalks = (model, starts, k) => {
    let counts = model.rows.map((_, node) => BigInt(starts.includes(node)));
    for (let length = 0; length < k; length++) counts = step(counts, model);
    return counts;
  };

  test('is a row of a power over the integers', () => {
    check(80, { shape: anyGraphShape(40), k: fc.constantFrom(0, 1, 2, 5, 70), seed: anySeed }, ({ shape, k, seed }) => {
      const { graph, model } = makeGraph(shape);
      const starts = someNodes(graph.nodeCount, seed);
      expect([...graph.walkCounts(starts, k)]).toEqual(nonzero(plainWalks(model, starts, k)));
    });
  });

  test('is the same where it squares', () => {
    check(25, { shape: anyRingsShape(4), k: fc.integer({ min: 600, max: 1500 }) }, ({ shape, k }) => {
      const { graph, model } = makeRings(shape);
      expect([...graph.walkCounts(graph.nodes(), k)]).toEqual(nonzero(plainWalks(model, graph.nodes(), k)));
    });
  });

  test('without k adds up every length, or names a cycle that is reached', () => {
    check(80, { shape: anyGraphShape(30), seed: anySeed }, ({ shape, seed }) => {
      const { graph, model } = makeGraph(shape);
      const starts = someNodes(graph.nodeCount, seed);
      let counts = plainWalks(model, starts, 0);
      const sums = counts.map(() => 0n);
      for (let left = graph.nodeCount; left > 0; left--)
        (counts = step(counts, model)).forEach((count, node) => (sums[node] += count));
      if (nonzero(counts).length === 0) return void expect([...graph.walkCounts(starts)]).toEqual(nonzero(sums));
      expect(() => graph.walkCounts(starts)).toThrow(
        expect.objectContaining({ code: 'BITWALK_CYCLE', cycle: expect.any(Array) }),
      );
    });
  });

  test('a huge k is answered where the counts stay small, and refused where they cannot', () => {
    const k = 10n ** 18n;
    expect(makePath(50, false).walkCounts(0, k).size).toBe(0);
    expect([...makePath(997, true).walkCounts(0, k)]).toEqual([[Number(k % 997n), 1n]]);
    const loops = Graph.from({ a: ['a', 'b'], b: ['b', 'c'], c: ['c'] });
    expect(Object.fromEntries(loops.walkCounts('a', k))).toEqual({ a: 1n, b: k, c: (k * (k - 1n)) / 2n });
    const both = Graph.from({ a: ['a', 'b'], b: ['a', 'b'] });
    expect(both.walkCounts('a', 100_001).get('b') === 2n ** 100_000n).toBe(true);
    expect(() => both.walkCounts('a', k)).toThrow(codeOf('BITWALK_LIMIT'));
    const { graph } = makeGraph({ kind: 'random', n: 500, degree: 3, seed: 1 });
    expect(() => graph.walkCounts(0, 10 ** 9)).toThrow(codeOf('BITWALK_LIMIT'));
    expect(() => withSettings({ maxBytes: 1e6 }, () => graph.walkCounts(0, 10 ** 5))).toThrow(
      codeOf('BITWALK_MEMORY_LIMIT'),
    );
  });

  test('takes sets of nodes and the options of a list, and counts edges of several kinds once', () => {
    const graph = Graph.fromTriples(['a x b', 'a y b', 'a x c', 'b x d', 'c x d'].map((text) => text.split(' ')));
    expect(Object.fromEntries(graph.walkCounts(graph.nodeSet(['a'])))).toEqual({ b: 1n, c: 1n, d: 2n });
    expect([
      ...graph.walkCounts(new Set(['a', 'z']), undefined, { among: ['c', 'd'], limit: 1, ignoreUnknown: true }),
    ]).toEqual([['c', 1n]]);
    expect(() => graph.walkCounts('z')).toThrow(codeOf('BITWALK_UNKNOWN_NODE'));
    expect(() => graph.walkCounts('a', 1.5)).toThrow(RangeError);
    expect(() => graph.walkCounts('a', 1, { within: 2 })).toThrow(/Unknown option/);
  });
});

describe('dominators', () => {
  test('gives the nearest node without which the roots no longer reach a node', () => {
    check(250, { shape: anyGraphShape(45), seed: anySeed }, ({ shape, seed }) => {
      const { graph } = makeGraph(shape);
      const roots = someNodes(graph.nodeCount, seed);
      const reached = graph.descendants(roots, { reflexive: true });
      const above = graph.nodes().map(() => []);
      for (const avoid of reached) {
        const others = roots.filter((root) => root !== avoid);
        const still = new Set(graph.descendants(others, { avoid, reflexive: true }));
        for (const node of reached) if (node !== avoid && !still.has(node)) above[node].push(avoid);
      }
      // A node's dominators form a chain, so the nearest has all the others as its own.
      const nearest = (node) => above[node].find((other) => above[other].length === above[node].length - 1) ?? null;
      const expected = reached.filter((node) => !roots.includes(node)).map((node) => [node, nearest(node)]);
      expect([...graph.dominators(roots)]).toEqual(expected);
    });
  });

  test('takes a long path with edges back in near-linear time, and with no recursion', () => {
    const n = 100_000;
    const edges = Array.from({ length: n - 1 }, (_, i) => [
      [i, i + 1],
      [n - 1, i],
    ]).flat();
    const dominators = graphOfEdges(edges, n, false).graph.dominators(0);
    expect([...dominators].filter(([node, above]) => above === node - 1).length).toBe(n - 1);
  });
});
