import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Graph } from '../../lib/graph/graph.js';
import { estimateSearches, searchColumns } from '../../lib/graph/pairs/column-searches.js';
import { followWalks } from '../../lib/graph/pairs/long-walks.js';
import { RowMaker } from '../../lib/graph/pairs/row-maker.js';
import { walksByRows } from '../../lib/graph/pairs/walks.js';
import { ReusedArrays } from '../../lib/memory/reused-arrays.js';
import { sameRows } from '../../lib/rows/compressed-rows.js';
import { listRow } from '../../lib/rows/read-rows.js';
import { noProgress } from '../../lib/support/progress.js';
import { describeBackends, describeNativeAndFallback } from '../helpers/backends.js';
import { anyGraphShape, anyRingsShape, makeGraph, makeRings } from '../helpers/graphs.js';
import { anySeed, check, modelPower, modelWithin, seeded } from '../helpers/models.js';

// The searches stay as they are. The tests only see when they run, and can make an estimate wrong.
vi.mock('../../lib/graph/pairs/column-searches.js', { spy: true });

const NOTHING = { pieces: 0, cells: 0 };
const range = (length) => Array.from({ length }, (_, i) => i);
const makerOf = (stripe, budget = 1e9) => new RowMaker(stripe, budget, new ReusedArrays());
const wholeOf = ({ offsets }) => ({ first: 0, width: offsets.length - 1 });
const byRows = (wanted, maker) => walksByRows(wanted, maker, noProgress, () => false);
const byColumns = (wanted, maker) => searchColumns(wanted, maker, NOTHING, Infinity, noProgress);

function listOf(rows, row, width) {
  const out = new Uint32Array(width);
  return [...out.subarray(0, listRow(rows, row, out, 0))];
}

/** The ends of the walks from one node, by the definition. */
function endsOfWalks({ edges: { offsets, targets }, k, upTo }, source) {
  const all = new Set();
  let ends = new Set([source]);
  for (let length = 0; length < k; length++) {
    ends = new Set([...ends].flatMap((node) => [...targets.subarray(offsets[node], offsets[node + 1])]));
    if (upTo) ends.forEach((node) => (all.has(node) ? ends.delete(node) : all.add(node)));
  }
  return [...(upTo ? all : ends)].sort((a, b) => a - b);
}

/** Each node has `degree` edges that lead up to `reach` nodes back, and a share of them have an edge the other way too. */
function bandedGraph({ n, degree, reach, twoWay, seed }) {
  const random = seeded(seed);
  const edges = range(n * degree).flatMap((i) => {
    const edge = [i % n, Math.max((i % n) - 1 - Math.floor(random() * reach), 0)];
    return random() < twoWay ? [edge, edge.toReversed()] : [edge];
  });
  const end = (side) => edges.map((edge) => edge[side]);
  return Graph.fromIndices(n, end(0), end(1));
}

describeBackends(() => {
  test('searches give the powers of small graphs', () => {
    const made = fc.oneof(anyRingsShape(5).map(makeRings), anyGraphShape(40).map(makeGraph));
    check(60, { made, k: fc.integer({ min: 1, max: 30 }), upTo: fc.boolean() }, ({ made, k, upTo }) => {
      const edges = made.graph.outEdges;
      const n = made.graph.nodeCount;
      const rows = byColumns({ edges, k: BigInt(k), upTo }, makerOf(wholeOf(edges)));
      const bits = range(n).map((row) => listOf(rows, row, n).reduce((sum, bit) => sum | (1n << BigInt(bit)), 0n));
      expect(bits).toEqual((upTo ? modelWithin(made.model, k) : modelPower('BooleanMatrix', made.model, k)).rows);
    });
  });

  test('searches of several blocks give the same cells as rows do, in any stripe', () => {
    const drawn = {
      seed: anySeed,
      degree: fc.constantFrom(1, 3),
      reach: fc.constantFrom(60, 400),
      twoWay: fc.constantFrom(0, 0.1, 1),
      k: fc.constantFrom(2, 5, 14, 25),
      upTo: fc.boolean(),
      stripe: fc.constantFrom({ first: 0, width: 2100 }, { first: 96, width: 1536 }, { first: 2001, width: 99 }),
    };
    check(14, drawn, ({ k, upTo, stripe, ...shape }) => {
      const wanted = { edges: bandedGraph({ n: 2100, ...shape }).outEdges, k: BigInt(k), upTo };
      const rows = byColumns(wanted, makerOf(stripe));
      expect(sameRows(rows, byRows(wanted, makerOf(stripe)))).toBe(true);
      const bits = endsOfWalks(wanted, 2099).map((node) => node - stripe.first);
      expect(listOf(rows, 2099, stripe.width)).toEqual(bits.filter((bit) => bit >= 0 && bit < stripe.width));
    });
  });
});

test('full blocks with a gap between them stay apart', () => {
  const targets = range(2100).filter((node) => node < 512 || node >= 1024);
  const { outEdges: edges } = Graph.fromIndices(2100, new Uint32Array(targets.length), targets);
  expect(listOf(byColumns({ edges, k: 3n, upTo: false }, makerOf(wholeOf(edges))), 0, 2100)).toEqual(targets);
});

describe('the choice between rows and columns', () => {
  /** Its rows fill up with scattered bits, and then become single runs. */
  const shallow = (n, degree = 3) => {
    const random = seeded(1);
    const sources = range(degree * n).map((edge) => edge % n);
    const targets = sources.map((node, edge) => (edge < n ? (node + 1) % n : Math.floor(random() * n)));
    return { edges: Graph.fromIndices(n, sources, targets).outEdges, k: 30n, upTo: true };
  };
  const searchesIn = (work) => {
    searchColumns.mockClear();
    return [work(), searchColumns.mock.calls.length];
  };
  const isAllOnes = (rows, n) => range(n).every((row) => rows.starts[row + 1] - rows.starts[row] === 4);

  describeNativeAndFallback(() => {
    test('a small answer is found although the shorter walks do not fit, with progress that never falls', () => {
      const wanted = shallow(6144);
      const maker = () => makerOf(wholeOf(wanted.edges), 3e6);
      expect(() => byRows(wanted, maker())).toThrow(/maxBytes/);
      const seen = [];
      const rows = followWalks(wanted, maker(), (fraction) => seen.push(fraction));
      expect(listOf(rows, 77, 6144)).toEqual(range(6144));
      expect(isAllOnes(rows, 6144)).toBe(true);
      expect(seen).toEqual(seen.toSorted((a, b) => a - b));
      expect(seen.at(-1)).toBeCloseTo(1, 9);
    });
  });

  test('where neither fits, it is refused', () => {
    const wanted = { ...shallow(6144, 2), k: 11n };
    for (const budget of [5e5, 3e6]) {
      const ask = () => followWalks(wanted, makerOf(wholeOf(wanted.edges), budget), noProgress);
      expect(ask).toThrow(expect.objectContaining({ code: 'BITWALK_MEMORY_LIMIT' }));
    }
  });

  test('searches keep to the budget, whatever the estimate said', () => {
    const wanted = { ...shallow(6144), k: 7n };
    const maker = makerOf(wholeOf(wanted.edges));
    byColumns(wanted, maker);
    // The pieces are in use beside the 4.7 MB of rows.
    expect(maker.peakBytes).toBeGreaterThan(1e7);
    for (const budget of [3e6, 1e7]) expect(() => byColumns(wanted, makerOf(maker.stripe, budget))).toThrow(/maxBytes/);
  });

  test('a long path is doubled whole, and searched in a stripe', () => {
    const n = 20_000;
    const edges = Graph.fromIndices(
      n,
      range(n - 1),
      range(n - 1).map((node) => node + 1),
    ).outEdges;
    const ask = (stripe) => searchesIn(() => followWalks({ edges, k: 9000n, upTo: true }, makerOf(stripe), noProgress));
    const [[whole, wholeSearches], [part, partSearches]] = [ask(wholeOf(edges)), ask({ first: 9024, width: 64 })];
    expect([wholeSearches, partSearches]).toEqual([0, 1]);
    expect([listOf(whole, 30, n).length, listOf(part, 30, 64)]).toEqual([9000, range(7)]);
  });

  test('rows that soon repeat are not held up by a trial of searches that never would', () => {
    const sources = range(3000);
    const { outEdges: edges } = Graph.fromIndices(
      3000,
      sources,
      sources.map((node) => (node + 1000) % 3000),
    );
    estimateSearches.mockClear();
    const rows = followWalks({ edges, k: 10n ** 9n, upTo: false }, makerOf({ first: 0, width: 2000 }), noProgress);
    expect(listOf(rows, 5, 2000)).toEqual([1005]);
    for (const [, , , mostCost] of estimateSearches.mock.calls) expect(mostCost).toBeLessThan(1e9);
  });

  test('rows that have begun to die out are not given up for searches', () => {
    // Each package needs four older ones, and few walks have as many as 32 edges.
    const [n, random] = [50_000, seeded(5)];
    const sources = range(4 * (n - 1)).map((edge) => 1 + (edge >> 2));
    const targets = sources.map((node) => Math.floor(node * random() ** 2));
    const graph = Graph.fromIndices(n, sources, targets);
    estimateSearches.mockClear();
    const [, searches] = searchesIn(() => graph.exactWalks(32));
    expect([estimateSearches.mock.calls.length, searches]).toEqual([1, 0]);
  });

  test('searches that cost far more than their estimate are given up', () => {
    const wanted = shallow(12_288);
    estimateSearches.mockReturnValueOnce({ ...NOTHING, cost: 0, lastChange: 30 });
    const [rows] = searchesIn(() => followWalks(wanted, makerOf(wholeOf(wanted.edges)), noProgress));
    expect(searchColumns.mock.results[0]).toEqual({ type: 'return', value: undefined });
    expect(isAllOnes(rows, 12_288)).toBe(true);
  });
});

describe('the order of a deep and wide component', () => {
  const side = 72;
  const place = (node) => [node % side, Math.floor(node / side)];
  const distance = (a, b) => Math.abs(place(a)[0] - place(b)[0]) + Math.abs(place(a)[1] - place(b)[1]);
  const pairs = range(side * side).flatMap((node) => [
    ...(node % side > 0 ? [[node - 1, node]] : []),
    ...(node >= side ? [[node - side, node]] : []),
  ]);
  const ends = (end) => [...pairs.map((pair) => pair[end]), ...pairs.map((pair) => pair[1 - end])];
  const grid = Graph.fromIndices(side * side, ends(0), ends(1));

  test.each([
    ['withinHops', (edges) => edges <= 41],
    ['exactWalks', (edges) => edges <= 41 && edges % 2 === 1],
  ])('%s of a grid', (kind, holds) => {
    const closureBefore = grid.planPairs({ kind: 'closure', reflexive: false }).layout.nodeAt.slice();
    const relation = grid[kind](41);
    for (const node of [0, 100, 2600, side * side - 1]) {
      expect(relation.targets(node)).toEqual(range(side * side).filter((other) => holds(distance(node, other))));
    }
    // A search depth first would put 32 nodes in a line, whose ends are 31 edges apart.
    const { nodeAt } = grid.planPairs({ kind, k: 41n, reflexive: false }).layout;
    const spans = range(162).map((cell) => distance(nodeAt[32 * cell], nodeAt[32 * cell + 31]));
    expect(spans.reduce((sum, span) => sum + span) / spans.length).toBeLessThan(14);
    const colours = new Set(range(2592).map((column) => distance(0, nodeAt[column]) % 2));
    expect(colours.size).toBe(kind === 'exactWalks' ? 1 : 2);
    expect(grid.planPairs({ kind: 'closure', reflexive: false }).layout.nodeAt).toEqual(closureBefore);
  });
});
