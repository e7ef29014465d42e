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

  test('the hop plot of a long path or ring takes linear time, one way or both', () => {
    const n = 40_000;
    const expectHops = (graph, length, pairsAt) => {
      const hops = graph.hopCounts();
      expect([hops.length, hops.findIndex((pairs, k) => pairs !== (k ? pairsAt(k) : n))]).toEqual([length, -1]);
    };
    const bothWays = (graph) => Graph.fromEdges(graph.edges(), { undirected: true });
    expectHops(makePath(n, false), n, (k) => n - k);
    expectHops(makePath(n, true), n, () => n);
    expectHops(bothWays(makePath(n, false)), n, (k) => 2 * (n - k));
    expectHops(bothWays(makePath(n, true)), n / 2 + 1, (k) => (k < n / 2 ? 2 * n : n));
  });

  test('the hop plot is right where chains, trees and corridors join a few nodes', () => {
    check(40, { seed: anySeed, within: fc.constantFrom(undefined, undefined, 90, 400) }, ({ seed, within }) => {
      const random = seeded(seed);
      const below = (bound) => Math.floor(random() * bound);
      const edges = [];
      let n = 1 + below(3);
      for (let pieces = 1 + below(4); pieces > 0; pieces--) {
        const [from, to, kind, first] = [below(n), below(n), below(4), n];
        const join = (a, b) => edges.push([a, b], ...(kind === 0 ? [[b, a]] : []));
        n += [1, 20, 300, 520][below(4)];
        // Each new node leads to an earlier one: the last, or in a tree any of the last few.
        for (let node = first; node < n; node++) {
          join(node, node === first ? to : Math.max(node - 1 - (kind === 1 ? below(3) : 0), first));
        }
        if (random() < 0.7) join(from, n - 1);
      }
      const { graph } = graphOfEdges(edges, n, false);
      const { hops } = plainCounts(graph, within);
      expect([graph.hopCounts({ within }), graph.reversed().hopCounts({ within })]).toEqual([hops, hops]);
    });
  });

  test('short chains are counted in several batches, from the leaves of a tree', () => {
    const random = seeded(4);
    const children = inOrder(6000).subarray(1);
    const graph = Graph.fromIndices(
      6000,
      children.map((node) => random() * node),
      children,
    );
    // That leaves no room for a search.
    expect(withSettings({ maxBytes: 1e5 }, () => graph.hopCounts())).toEqual(plainCounts(graph).hops);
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

  test('inherited options are heeded', async () => {
    const path = makePath(3, false);
    expect([...path.descendantCounts(Object.create({ reflexive: true }))]).toEqual([3, 2, 1]);
    expect(await path.hopCountsAsync(Object.create({ within: 1 }))).toEqual([3, 2]);
    await expect(path.hopCountsAsync(Object.create({ signal: AbortSignal.abort() }))).rejects.toThrow(/aborted/);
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

  test('counts that repeat, or whose squaring is cheap, are not followed all the way', () => {
    const k = 10n ** 18n;
    expect([...makePath(30_011, true).walkCounts(0, k)]).toEqual([[Number(k % 30_011n), 1n]]);
    expect([
      ...makePath(7, true)
        .walkCounts(0, 10n ** 50_000n)
        .keys(),
    ]).toEqual([Number(10n ** 50_000n % 7n)]);
    // The powers of this band fill up. Loops after it make counts that never repeat, and one before it counts that do.
    const n = 400;
    const band = Array.from({ length: n - 2 }, (_, i) => [
      [i, i + 1],
      [i, i + 2],
    ]).flat();
    const paths = Graph.fromEdges(band)
      .walkCounts(0)
      .get(n - 1);
    const small = (work) => withSettings({ maxBytes: 5e5 }, work);
    expect(small(() => Graph.fromEdges([[0, 0], ...band]).walkCounts(0, k)).get(n - 1)).toBe(paths);
    const loops = Graph.fromEdges([...band, [n - 1, n - 1], [n - 1, n], [n, n]]);
    const [early, late] = [1000n, k].map((length) => small(() => loops.walkCounts(0, length)).get(n));
    expect(late - early).toBe(paths * (k - 1000n));
  });

  test('what cannot fit is refused after a few steps, and what can is not refused', () => {
    const n = 4000;
    const band = Array.from({ length: n }, (_, i) => [
      [i, i + 1],
      [i, i + 2],
    ]).flat();
    const leaves = Array.from({ length: 20_000 }, (_, i) => [0, n + 2 + i]);
    // The large counts take 0.7 MB, and would take 8 MB if every node had one.
    const graph = Graph.fromEdges([...band, ...leaves]);
    expect(withSettings({ maxBytes: 2e6 }, () => graph.walkCounts(0)).size).toBe(graph.nodeCount - 1);
    expect(() => withSettings({ maxBytes: 1.3e6 }, () => graph.walkCounts(0))).toThrow(codeOf('BITWALK_MEMORY_LIMIT'));
    // These counts double only once a round, so it would take many rounds to see them grow.
    const chord = Graph.fromEdges([...makePath(20_000, true).edges(), [0, 2]]);
    expect(() => chord.walkCounts(0, 10n ** 18n)).toThrow(/walks needs numbers of more than/);
    // These grow quickly only on their way to a cycle.
    const tail = Graph.fromEdges([...band.slice(0, 600), ...[300, 301].map((i) => [i, -1]), [-1, -1]]);
    expect(tail.walkCounts(0, 10 ** 12).size).toBe(1);
    // From one ring into another, the counts never repeat and the powers fill up.
    const ringOf = (name, length) => Array.from({ length }, (_, i) => [name + i, name + ((i + 1) % length)]);
    const rings = Graph.fromEdges([...ringOf('a', 1009), ...ringOf('b', 1013), ['a0', 'b0']]);
    expect(() => withSettings({ maxBytes: 1e6 }, () => rings.walkCounts('a0', 10n ** 18n))).toThrow(/maxBytes/);
  });

  test('what would fit, but take too long, is refused long before that', () => {
    const tooLong = expect.objectContaining({ code: 'BITWALK_LIMIT', message: expect.stringMatching(/2³² additions/) });
    const complete = Graph.fromEdges(Array.from({ length: 10_000 }, (_, i) => [i % 100, Math.floor(i / 100)]));
    expect(() => complete.walkCounts(0, 100_000)).toThrow(tooLong);
    const loops = Array.from({ length: 300 }, (_, i) => [0, 1].map((step) => [i, i + step])).flat();
    expect(() => Graph.fromEdges(loops).walkCounts(0, 10n ** 18n)).toThrow(tooLong);
    expect(() => makePath(3, true).walkCounts(0, 1n << (2n ** 24n))).toThrow(codeOf('BITWALK_LIMIT'));
    // Following these walks until they have all ended would be too much as well.
    const band = Array.from({ length: 50_000 }, (_, i) => [1, 2].map((step) => [i, i + step])).flat();
    expect(Graph.fromEdges(band).walkCounts(0, 10n ** 18n).size).toBe(0);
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

describe('walkCounts and dominators in the background', () => {
  const n = 5000;
  const edges = Array.from({ length: n }, (_, i) => [1, 50].map((step) => [`n${i}`, `n${i + step}`])).flat();
  const graph = built.Graph.fromEdges(edges);

  test.each([
    ['walkCounts', ['n0', undefined], {}],
    ['walkCounts', [['n0', 'n7', 'none'], 70], { ignoreUnknown: true, limit: 60 }],
    ['dominators', [['n0', 'n3']], {}],
    ['dominators', ['n0'], { among: ['n9', 'n4000'] }],
  ])('%s agrees with its plain form, from %j', async (name, given, options) => {
    const shares = [];
    const found = await graph[`${name}Async`](...given, { ...options, onProgress: (share) => shares.push(share) });
    expect(found.size).toBeGreaterThan(1);
    expect([...found].join()).toBe([...graph[name](...given, options)].join());
    expect(shares.indexOf(1)).toBe(shares.length - 1);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    await expect(graph[`${name}Async`](...given, { within: 1 })).rejects.toThrow(/Unknown option/);
    await expect(graph[`${name}Async`](...given, { ...options, onProgress: 1 })).rejects.toThrow(/onProgress must be/);
  });

  test('they name a cycle, and stop while they count or make the Map', async () => {
    const ring = built.Graph.fromEdges([...edges, [`n${n}`, 'n0']]);
    await expect(ring.walkCountsAsync('n0')).rejects.toMatchObject({ code: 'BITWALK_CYCLE', cycle: { length: 102 } });
    for (const start of [
      (options) => ring.walkCountsAsync('n0', 30_000, options),
      (options) => ring.dominatorsAsync('n0', options),
    ]) {
      const stop = new AbortController();
      await expect(start({ signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(codeOf('ABORT_ERR'));
    }
  });

  test('bad options are refused before any work', () => {
    expect(() => makePath(3, true).walkCounts(0, undefined, { limit: -1 })).toThrow(/limit must be/);
  });
});
