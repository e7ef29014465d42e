import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import * as built from '../../dist/index.js';
import { Graph } from '../../lib/graph/graph.js';
import { wholeRelation } from '../../lib/graph/pairs/all-pairs.js';
import { Relation } from '../../lib/graph/pairs/relation.js';
import { firstInvalidRow } from '../../lib/rows/check-rows.js';
import { sameCells } from '../../lib/support/cells.js';
import { describeBackends, withSettings } from '../helpers/backends.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { anySeed, check, seeded } from '../helpers/models.js';

const QUESTIONS = {
  closure: (graph) => graph.closure(),
  reflexive: (graph) => graph.closure({ reflexive: true }),
  near: (graph) => graph.withinHops(2),
  far: (graph) => graph.exactWalks(10n ** 9n),
  stripe(graph) {
    const first = Math.min(32, graph.nodeCount);
    const columns = { first, width: Math.ceil((graph.nodeCount - first) / 2) };
    return Relation.fromParts(
      wholeRelation(graph.planPairs({ kind: 'closure', reflexive: false }), undefined, columns),
      graph.labels,
    );
  },
};
const anyQuestion = fc.constantFrom('closure', 'closure', ...Object.keys(QUESTIONS));

/** The graph with a few edges gone and a few new ones, some at new nodes, in another order. */
function changed(graph, seed, Kind = Graph) {
  const random = seeded(seed);
  const anyNode = () => Math.floor(random() * (graph.nodeCount + 2));
  const edges = [...graph.edges()].filter(() => random() > 3 / graph.edgeCount);
  edges.push([anyNode(), anyNode()], [anyNode(), anyNode()]);
  return Kind.fromEdges(
    edges
      .map((edge) => [random(), edge])
      .sort(([a], [b]) => a - b)
      .map(([, edge]) => edge),
  );
}

function expectDifference(a, b, difference = a.difference(b)) {
  const labelsOf = (relation) => Array.from({ length: relation.nodeCount }, (_, node) => relation.labelOf(node));
  const inB = labelsOf(a).map((label) => (b.hasNode(label) ? b.indexOf(label) : -1));
  const isTaken = new Uint8Array(b.nodeCount);
  let [count, wrong] = [0, 0];
  for (let node = 0; node < a.nodeCount; node++) {
    isTaken.fill(0);
    if (inB[node] >= 0) for (const target of b.targetIndices(inB[node])) isTaken[target] = 1;
    const expected = a.targetIndices(node).filter((target) => inB[target] < 0 || !isTaken[inB[target]]);
    count += expected.length;
    wrong += Number(!sameCells(expected, difference.targetIndices(node)));
  }
  expect({ wrong, count: difference.count(), partial: difference.partial }).toEqual({
    wrong: 0,
    count,
    partial: a.partial,
  });
  expect(firstInvalidRow(difference.data.rows, difference.data.stripe.width)).toBe(-1);
  return difference;
}

describeBackends(() => {
  test('a difference has the pairs that the other lacks, by label', () => {
    const arbitraries = {
      shape: anyGraphShape(110),
      own: anyQuestion,
      other: anyQuestion,
      isSame: fc.boolean(),
      seed: anySeed,
    };
    check(12, arbitraries, ({ shape, own, other, isSame, seed }) => {
      const { graph } = makeGraph(shape);
      const [a, b] = [QUESTIONS[own](graph), QUESTIONS[other](isSame ? graph : changed(graph, seed))];
      expectDifference(expectDifference(b, a), expectDifference(a, b));
    });
  });
});

test.each(['history', 'random', 'necklace'])('runs are subtracted from runs, in a %s graph', (kind) => {
  const { graph } = makeGraph({ kind, n: 1300, degree: 2, seed: 5 });
  const [a, b] = [graph.closure(), changed(graph, 6).closure()];
  expectDifference(a, b);
  expectDifference(b, graph.withinHops(6));
});

test('the cost follows the size of the rows, and not the number of pairs', () => {
  const n = 60_000;
  const [ring, path] = [makePath(n, true).closure(), makePath(n, false).closure()];
  withSettings({ maxBytes: 4e7 }, () => {
    expect(ring.difference(path).count()).toBe((n * (n + 1)) / 2);
    expect(path.difference(ring).count()).toBe(0);
    expect(makePath(n, true).withinHops(1).difference(path).sources(0)).toEqual([n - 1]);
  });
  expect(() => withSettings({ maxBytes: 1e5 }, () => ring.difference(path))).toThrow(/maxBytes/);
});

test('a number matches its text, and anything but a relation is refused', () => {
  const numbers = Graph.fromIndices(3, [0, 1], [1, 2]).closure();
  expect([...numbers.difference(Graph.fromEdges([['1', '2']]).closure())].join(' ')).toBe('0,1 0,2');
  const lost = (a, b) => [...Graph.fromEdges(a).closure().difference(Graph.fromEdges(b).closure())];
  const [number, text, others] = [
    [[1.5, 'x']],
    [['1.5', 'x']],
    [
      ['1.50', 'x'],
      ['', 'x'],
    ],
  ];
  expect(lost([...text, ...others], [...number, [0, 'x']])).toEqual(others);
  expect(
    Graph.fromEdges([['1', '2']])
      .closure()
      .difference(numbers)
      .count(),
  ).toBe(0);
  // In a graph that has both, they are two nodes.
  expect(lost([...number, ...text], text)).toEqual(number);
  expect(lost([...number, ...text], number)).toEqual(text);
  expect(() => numbers.difference(Graph.fromIndices(1, [], []))).toThrow(/must be a Relation/);
  expect(() => numbers.difference(numbers, { reflexive: true })).toThrow(TypeError);
});

test('a difference can be made in the background, and saved', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-difference-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { graph } = makeGraph({ kind: 'random', n: 400, degree: 1.3, seed: 7 });
  const [a, b] = [8, 9].map((seed) => changed(graph, seed, built.Graph).closure());
  const difference = expectDifference(a, b, await a.differenceAsync(b));
  expect(difference.count()).toBeGreaterThan(0);
  expect(difference.question).toBeUndefined();
  await built.saveRelation(difference, join(folder, 'lost.bwk'));
  expectDifference(a, b, await built.loadRelation(join(folder, 'lost.bwk')));
  await expect(a.differenceAsync(b, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
});
