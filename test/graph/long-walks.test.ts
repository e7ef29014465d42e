import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findComponents } from '../../lib/graph/core/components.js';
import { renumber } from '../../lib/graph/core/renumber.js';
import { Graph } from '../../lib/graph/graph.js';
import { stripesOf, wholeRelation } from '../../lib/graph/pairs/all-pairs.js';
import { followPeriodicWalks } from '../../lib/graph/pairs/leap.js';
import { periodsIfDecisive } from '../../lib/graph/pairs/periods.js';
import { layOutPhases } from '../../lib/graph/pairs/phase-graph.js';
import { Relation } from '../../lib/graph/pairs/relation.js';
import { RowMaker } from '../../lib/graph/pairs/row-maker.js';
import { ReusedArrays } from '../../lib/memory/reused-arrays.js';
import { sameRows } from '../../lib/rows/compressed-rows.js';
import { describeNativeAndFallback, withSettings } from '../helpers/backends.js';
import { anyGraphShape, anyRingsShape, graphOfEdges, makeGraph, makePath, makeRings } from '../helpers/graphs.js';
import { anySeed, check, modelOf, modelPower, modelProduct, modelWithin, seeded } from '../helpers/models.js';

const HUGE = 10n ** 18n;
const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);
const ring = (length, first = 0) => range(length).map((i) => [first + i, first + ((i + 1) % length)]);
const rowsOf = (relation) => modelOf(relation.toMatrix()).rows;
const methodOf = (graph, kind, k) => graph.planPairs({ kind, k: BigInt(k), reflexive: false }).method;

/** The rows of the answer when it is made in stripes of this width. */
function rowsInStripes(graph, query, width) {
  const plan = graph.planPairs(query);
  let rows = new Array(graph.nodeCount).fill(0n);
  for (let first = 0; first < graph.nodeCount; first += width) {
    const data = wholeRelation(plan, undefined, { first, width: Math.min(width, graph.nodeCount - first) });
    rows = rowsOf(Relation.fromParts(data, graph.labels)).map((row, node) => row | rows[node]);
  }
  return rows;
}

function twoWayGrid(side) {
  const edges = range(side * side).flatMap((node) => [
    ...(node % side > 0 ? [[node - 1, node]] : []),
    ...(node >= side ? [[node - side, node]] : []),
  ]);
  return Graph.fromEdges(edges, { undirected: true });
}

describe('every k, on both sides of the point where the method changes', () => {
  const anySmallGraph = fc.oneof(anyRingsShape(4).map(makeRings), anyGraphShape(20).map(makeGraph));

  test('withinHops', () => {
    check(150, { made: anySmallGraph, reflexive: fc.boolean() }, ({ made: { graph, model }, reflexive }) => {
      for (let k = 0; k <= graph.nodeCount + 1; k++) {
        expect(rowsOf(graph.withinHops(k, { reflexive }))).toEqual(modelWithin(model, k, reflexive).rows);
      }
    });
  });

  test('exactWalks', () => {
    check(150, { made: anySmallGraph }, ({ made: { graph, model } }) => {
      for (let k = 1, power = model, periodic = 0; periodic < 4; k++) {
        expect(rowsOf(graph.exactWalks(k))).toEqual(power.rows);
        if (methodOf(graph, 'exactWalks', k) !== 'walks') periodic++;
        power = modelProduct('BooleanMatrix', model, power);
      }
    });
  });

  test.each([
    // Wielandt's graph has the powers that take longest to settle: (n − 1)² + 1 steps.
    ['a ring with one chord', [...ring(9), [7, 0]]],
    ['two rings in a row', [...ring(7), ...ring(8, 7), [0, 7]]],
    [
      'a path with a triangle at its end',
      [...ring(3), ...range(9, 2).map((i) => [i, i + 1])].flatMap(([a, b]) => [
        [a, b],
        [b, a],
      ]),
    ],
  ])('exactWalks of %s', (_, edges) => {
    const { graph, model } = graphOfEdges(edges);
    for (let k = 1, power = model; k < 130; k++, power = modelProduct('BooleanMatrix', model, power)) {
      expect([k, rowsOf(graph.exactWalks(k))]).toEqual([k, power.rows]);
    }
  });

  test.each([1, 2, 3, 5, 40])('a ring of %i nodes returns to its start in as many edges, and no fewer', (n) => {
    const graph = makePath(n, true);
    expect([n - 1, n].map((k) => graph.withinHops(k).has(0, 0))).toEqual([false, true]);
    const withLoneNodes = graphOfEdges(ring(n), n + 9).graph;
    expect([n - 1, n].map((k) => withLoneNodes.withinHops(k).has(0, 0))).toEqual([false, true]);
  });
});

describeNativeAndFallback(() => {
  test('huge powers of rings that lead to one another, whole and in stripes', () => {
    const drawn = { shape: anyRingsShape(14), k: fc.bigInt(10n ** 4n, 10n ** 20n), width: fc.constantFrom(7, 32) };
    check(60, drawn, ({ shape, k, width }) => {
      const { graph, model } = makeRings(shape);
      const { rows } = modelPower('BooleanMatrix', model, k);
      expect(rowsOf(graph.exactWalks(k))).toEqual(rows);
      expect(rowsInStripes(graph, { kind: 'exactWalks', k }, width)).toEqual(rows);
    });
  });
});

test('long walks in stripes, where the whole would double them', () => {
  const { graph, model } = graphOfEdges([...ring(150), [149, 150], [20, 151]]);
  for (const k of [37n, 100n]) {
    expect(rowsInStripes(graph, { kind: 'exactWalks', k }, 64)).toEqual(modelPower('BooleanMatrix', model, k).rows);
    expect(rowsInStripes(graph, { kind: 'withinHops', k, reflexive: false }, 64)).toEqual(modelWithin(model, k).rows);
  }
});

describe('the method follows the shape of the graph, and not the size of k', () => {
  test('hops just past the diameter of a grid are the closure', () => {
    const grid = twoWayGrid(40);
    expect([77, 90].map((k) => methodOf(grid, 'withinHops', k))).toEqual(['walks', 'closure']);
    expect([77, 78, 90].map((k) => 1600 ** 2 - grid.withinHops(k).count())).toEqual([4, 0, 0]);
    expect(methodOf(grid, 'exactWalks', 200)).toBe('periodic');
    expect(grid.exactWalks(201).count()).toBe(1600 ** 2 / 2);
  });

  test('hops that lead from the middle of a two-way path to its ends do not join the ends', () => {
    // The even nodes lie on one side of node 0, and the odd ones on the other.
    const pairs = range(40, 1).map((node) => [Math.max(node - 2, 0), node]);
    const { graph } = graphOfEdges([...pairs, ...pairs.map(([a, b]) => [b, a])], 41, false);
    expect([25, 39, 40].map((k) => graph.withinHops(k).has(39, 40))).toEqual([false, false, true]);
  });

  test('hops past the diameter of a history are the closure, though its longest path is far longer', () => {
    const anyHistory = { seed: anySeed, degree: fc.constantFrom(2, 3), cycles: fc.constantFrom(0, 0.05) };
    let proved = 0;
    check(12, anyHistory, ({ seed, degree, cycles }) => {
      const random = seeded(seed);
      const edges = range(599, 1).flatMap((node) => [
        ...range(degree).map(() => [node, Math.max(node - 1 - Math.floor(random() ** 3 * 30), 0)]),
        ...(random() < cycles ? [[node - 1, node]] : []),
      ]);
      const { graph } = graphOfEdges(edges);
      const pairs = graph.closure().count();
      let diameter = 0;
      for (const node of range(600)) diameter = Math.max(diameter, ...graph.distances(node).values());
      expect([diameter - 1, diameter].map((k) => graph.withinHops(k).count() === pairs)).toEqual([false, true]);
      expect(range(diameter).map((k) => methodOf(graph, 'withinHops', k))).not.toContain('closure');
      if (methodOf(graph, 'withinHops', 3 * diameter) === 'closure') proved++;
    });
    expect(proved).toBeGreaterThanOrEqual(10);
  });

  test('a landmark does not vouch for a long branch that it cannot reach', () => {
    // Shortcuts bring every node of the main path one edge from every earlier one.
    const main = range(299, 1).flatMap((node) => [[node, node - 1], ...range(node - 1).map((to) => [node, to])]);
    const branch = range(100, 300).map((node) => [node - 1, node]);
    const { graph } = graphOfEdges([...main, ...branch]);
    expect([99, 100].map((k) => graph.withinHops(k).has(299, 399))).toEqual([false, true]);
    expect(methodOf(graph, 'withinHops', 150)).toBe('closure');
  });

  test('exact walks of a deep graph, whose ends lie in wide stretches', () => {
    // Steps of 1 or 2 nodes: k of them lead from k to 2k nodes on.
    const n = 6000;
    const { graph } = graphOfEdges(
      range(n - 1).flatMap((i) => [
        [i, i + 1],
        [i, Math.min(i + 2, n - 1)],
      ]),
      n,
      false,
    );
    const relation = graph.exactWalks(1500);
    for (const node of [0, 1, 777, 3000, 4499, 4500]) {
      expect(relation.targets(node)).toEqual(range(1501, node + 1500).filter((target) => target < n));
    }
    expect(relation.count()).toBe(3000 * 1501 + (1500 * 1501) / 2);
  });

  test('an acyclic graph has no walk longer than its longest path', () => {
    const path = makePath(5000, false);
    expect([4999, 5000].map((k) => methodOf(path, 'exactWalks', k))).toEqual(['walks', 'periodic']);
    expect([4999, 5000, HUGE].map((k) => path.exactWalks(k).count())).toEqual([1, 0, 0]);
  });

  test('two hops through a hub stay as small as the closure', () => {
    const n = 20_001;
    const hub = n - 1;
    const { graph } = graphOfEdges(
      range(n - 1).map((node) => (node % 2 === 0 ? [node, hub] : [hub, node])),
      n,
      false,
    );
    for (const relation of [graph.withinHops(2), graph.exactWalks(2), graph.withinHops(3)]) {
      expect(relation.byteLength).toBeLessThan(2 * graph.closure().byteLength);
      expect([relation.has(0, 1), relation.has(0, 2), relation.countTargets(2) >= 10_000]).toEqual([true, false, true]);
    }
  });
});

describe('long periods', () => {
  /** Sources lead through a hub to rings, and node i of each ring leads to every sink whose number it divides. */
  function ringsBetween(lengths, ends) {
    const edges = range(ends, 1).map((source) => [source, 0]);
    let first = 2 * ends + 1;
    for (const length of lengths) {
      edges.push([0, first], ...ring(length, first));
      for (const sink of range(ends))
        if (sink % length === 1) edges.push([first + ((sink % 3) % length), ends + 1 + sink]);
      first += length;
    }
    return graphOfEdges(edges);
  }

  test.each([[[2, 3, 5, 7, 11]], [[2310]], [[2, 3, 5, 7, 11, 13, 17, 19, 23]]])(
    'rings of %j nodes, in stripes that a low limit forces',
    (lengths) => {
      const { graph } = ringsBetween(lengths, 3000);
      const whole = graph.exactWalks(HUGE);
      // The hub is one edge on, and each ring another.
      let first = 6001;
      for (const length of lengths) {
        const onRing = whole.targets(1).filter((node) => node >= first && node < first + length);
        expect(onRing).toEqual([first + Number((HUGE - 2n) % BigInt(length))]);
        first += length;
      }
      const plan = graph.planPairs({ kind: 'exactWalks', k: HUGE });
      const half = Math.floor(graph.nodeCount / 2);
      const counts = [
        { first: 0, width: half },
        { first: half, width: graph.nodeCount - half },
      ].flatMap((columns) =>
        [...stripesOf(plan, undefined, columns)].map((data) => Relation.fromParts(data, graph.labels).count()),
      );
      expect(counts.reduce((a, b) => a + b)).toBe(whole.count());
    },
  );

  test('with no room for a recipe, the walks leap, though all the rings together repeat only after 223,092,870 steps', () => {
    const lengths = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    const path = (first) => range(39, first).map((node) => [node, node + 1]);
    const edges = [...path(0), ...path(40)];
    for (let i = 0, first = 80; i < lengths.length; first += lengths[i++]) {
      edges.push(...ring(lengths[i], first), [39, first], ...(i > 5 ? [[first + 1, 40]] : []));
    }
    const { graph, model } = graphOfEdges(edges);
    const { rows } = modelPower('BooleanMatrix', model, HUGE);
    withSettings({ maxBytes: 40_000 }, () => {
      expect(rowsInStripes(graph, { kind: 'exactWalks', k: HUGE }, 96)).toEqual(rows);
    });
  });

  test('a leap lands on the power, for any k that the periods decide', () => {
    const drawn = { shape: anyRingsShape(6), beyond: fc.oneof(fc.bigInt(0n, 40n), fc.bigInt(0n, HUGE)) };
    check(150, drawn, ({ shape, beyond }) => {
      const { graph, model } = makeRings(shape);
      const components = findComponents(graph.outEdges);
      const periods = periodsIfDecisive(graph.outEdges, components, HUGE);
      const layout = layOutPhases(components, periods);
      const { nodeCount } = graph;
      const k = BigInt(periods.leastDecided) + beyond;
      const edges = renumber(graph.outEdges, layout.nodeAt, layout.columnOf, false);
      const stripe = { first: 0, width: nodeCount };
      const rows = followPeriodicWalks(
        edges,
        k,
        periods,
        layout,
        new RowMaker(stripe, 1e9, new ReusedArrays()),
        () => {},
      );
      const data = { nodeCount, rows, stripe, layout: { ...layout, rowOf: layout.columnOf } };
      expect(rowsOf(Relation.fromParts(data, graph.labels))).toEqual(modelPower('BooleanMatrix', model, k).rows);
    });
  });

  test('under any memory limit, the answer is the same or is refused', () => {
    const outcomes = new Set();
    check(80, { shape: anyRingsShape(60), maxBytes: fc.noBias(fc.integer({ min: 2000, max: 40_000 })) }, (drawn) => {
      const { graph } = makeRings(drawn.shape);
      const { rows } = graph.exactWalks(HUGE).data;
      try {
        const tight = withSettings({ maxBytes: drawn.maxBytes }, () => graph.exactWalks(HUGE));
        outcomes.add(sameRows(tight.data.rows, rows));
      } catch (error) {
        outcomes.add(error.code);
      }
    });
    expect(outcomes).toEqual(new Set([true, 'BITWALK_MEMORY_LIMIT']));
  });

  function forbidFollowingWalks() {
    const walk = vi.spyOn(RowMaker.prototype, 'walk').mockImplementation(() => expect.fail('A walk was followed'));
    onTestFinished(() => walk.mockRestore());
  }

  test('periods whose recipes do not fit together are taken a few at a time', () => {
    const edges = range(1000).map((node) => [node, node + 1]);
    for (const [i, length] of [5, 7, 11, 13, 17].entries()) {
      edges.push(...ring(length, 1001 + 20 * i), [1000, 1001 + 20 * i]);
    }
    const { graph } = graphOfEdges(edges);
    forbidFollowingWalks();
    const tight = withSettings({ maxBytes: 3e6 }, () => graph.exactWalks(HUGE));
    expect(sameRows(tight.data.rows, graph.exactWalks(HUGE).data.rows)).toBe(true);
  });

  test('an answer that is too large is refused by its recipe, without following the walks', () => {
    const edges = [];
    for (let i = 0, first = 0; i < 200; first += 12 + 6 * (i++ % 10)) {
      edges.push(...ring(12 + 6 * (i % 10), first), [first, Math.max(first - 1, 0)]);
    }
    const graph = Graph.fromEdges(edges.filter(([a, b]) => a !== b));
    const maxBytes = graph.exactWalks(HUGE).byteLength;
    forbidFollowingWalks();
    expect(() => withSettings({ maxBytes }, () => graph.exactWalks(HUGE))).toThrow(/so far.*maxBytes.*stripes/);
  });

  test('with no room for a set for each remainder, the walks are followed', () => {
    const tail = range(150, 150).map((node) => [node - 1, node]);
    const head = range(60, 300).map((node) => [node + 1, node]);
    const { graph, model } = graphOfEdges([...ring(150), ...tail, ...head, [300, 5], [3, 361], [361, 5]]);
    const { rows } = modelPower('BooleanMatrix', model, HUGE);
    const query = { kind: 'exactWalks', k: HUGE };
    expect(rowsOf(graph.exactWalks(HUGE))).toEqual(rows);
    withSettings({ maxBytes: 100_000 }, () => {
      expect(rowsOf(graph.exactWalks(HUGE))).toEqual(rows);
      expect(rowsInStripes(graph, query, 192)).toEqual(rows);
    });
  });
});
