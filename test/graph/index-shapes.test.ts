// The index on trees, grids and lopsided graphs, and the index of pairs in a larger graph.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Graph, loadIndex, ReachIndex, saveIndex } from '../../lib/entries/graph.js';
import { buildIndex } from '../../lib/graph/index/build.js';
import { pairedTask } from '../../lib/graph/index/paired.js';
import { reachedFrom } from '../../lib/graph/index/reached.js';
import { Labels } from '../../lib/graph/labels/labels.js';
import { anyGraphShape, makeGraph } from '../helpers/graphs.js';
import { seeded } from '../helpers/models.js';
import { scratchFolder } from '../io/scratch.js';
import { firstDifference, forcedIndex } from './index-helpers.js';

const { file } = scratchFolder();
const random = seeded(1);
const pick = (below) => Math.floor(below * random());
const upTo = (length) => Array.from({ length }, (_, i) => i);

function shuffledGraph(n, edges) {
  const keys = upTo(n).map(random);
  const ids = upTo(n).sort((a, b) => keys[a] - keys[b]);
  return Graph.fromIndices(n, ...[0, 1].map((end) => edges.map((edge) => ids[edge[end]])));
}

const tree = (n, parentOf) => upTo(n - 1).map((i) => [parentOf(i + 1), i + 1]);

function grid(rows, columns, steps = ['01', '10']) {
  const inside = (node, [down, right]) => node / columns + +down < rows && (node % columns) + +right < columns;
  return upTo(rows * columns).flatMap((node) =>
    steps.filter((step) => inside(node, step)).map(([down, right]) => [node, node + columns * +down + +right]),
  );
}

/** Compares what sets of nodes reach, either way. */
function expectSameSets(index, expected, shift = 0) {
  const nodes = upTo(index.nodeCount);
  for (const starts of [nodes, ...[1, 1, 2, 5].map((size) => upTo(size).map(() => pick(nodes.length)))]) {
    const down = nodes.filter((node) => starts.some((start) => expected.hasIndex(start, node)));
    const up = nodes.filter((node) => starts.some((start) => expected.hasIndex(node, start)));
    const found = [false, true].map((reverse) => nodes.filter(reachedFrom(index.data, starts, reverse, shift)));
    expect(found).toEqual([down, up]);
  }
}

describe('two orders', () => {
  test.each([
    ['a binary tree', tree(300, (node) => (node - 1) >> 1)],
    ['a random tree', tree(300, pick)],
    ['a forest', tree(300, pick).filter(() => random() < 0.9)],
    ['a tree with edges back up', tree(300, pick).flatMap((edge, i) => (i % 5 ? [edge] : [edge, edge.toReversed()]))],
    ['a grid', grid(15, 20)],
    ['a ladder', grid(2, 150)],
    ['a grid with diagonals', grid(20, 15, ['01', '10', '11'])],
  ])('describe %s, either way round and however it is numbered', (_, edges) => {
    const graph = shuffledGraph(300, edges);
    for (const each of [graph, graph.reversed()]) {
      const index = each.reachIndex();
      expect([index.data.form, index.byteLength < 9 * 300]).toEqual(['orders', true]);
      expect(firstDifference(index, each.closure())).toBeUndefined();
      expectSameSets(index, each.closure());
    }
  });

  test('are taken only where they are exact', () => {
    const forms = new Set();
    for (let round = 0; round < 600; round++) {
      const n = 2 + pick(16);
      const edges = upTo(pick(2 * n)).map(() => [pick(n), pick(n)].sort((a, b) => a - b));
      const graph = shuffledGraph(n, edges);
      const index = graph.reachIndex();
      forms.add(index.data.form);
      expect(firstDifference(index, graph.closure())).toBeUndefined();
    }
    expect([...forms].sort()).toEqual(['hubs', 'orders']);
  });

  test('are checked to the end of a large graph', () => {
    const n = 10_000;
    const edges = tree(n - 6, (node) => node - 1);
    // Three sources, each with edges to two of three sinks: no two orders describe that.
    const crown = upTo(3).flatMap((i) => [
      [n - 7, n - 6 + i],
      [n - 6 + i, n - 3 + i],
      [n - 6 + i, n - 3 + ((i + 1) % 3)],
    ]);
    const forms = [grid(100, 100), tree(n, pick), [...edges, ...crown]].map(
      (each) => shuffledGraph(n, each).reachIndex().data.form,
    );
    expect(forms).toEqual(['orders', 'orders', 'hubs']);
  });
});

test.each(['hubs', 'filters'])('the %s form is exact where one end has far more to read than the other', (form) => {
  const n = 900;
  const links = (count, from) => upTo(count).map(() => [from(), pick(n)].sort((a, b) => a - b));
  for (const edges of [
    [...tree(n, (node) => (node - 1) >> 1), ...links(30, () => pick(n))],
    [...tree(n, (node) => pick(node / 40)), ...links(600, () => n - 1 - pick(3)), ...links(n, () => pick(n))],
    grid(30, 30).filter(() => random() < 0.85),
  ]) {
    const graph = shuffledGraph(n, edges);
    const pairs = [0, 1].map(() => new Uint32Array(150_000).map(() => pick(n)));
    for (const each of [graph, graph.reversed()]) {
      const index = forcedIndex(each, { form, shortestSpine: Infinity });
      expect(firstDifference(index, each.closure(), pairs)).toBeUndefined();
    }
  }
});

test('an index of pairs says whether vertex a reaches vertex n + b, also when shared and saved', async () => {
  const forms = new Set();
  const anyForm = fc.constantFrom(undefined, 'hubs', 'filters');
  const property = fc.asyncProperty(anyGraphShape(200), anyForm, fc.nat(2), async (shape, form, inner) => {
    const { graph } = makeGraph(shape);
    const n = Math.floor(graph.nodeCount / (2 + inner));
    const data = buildIndex({ ...pairedTask(graph.outEdges, n), form, shortestSpine: 2 });
    const index = ReachIndex.fromParts(data, Labels.ordinals(n));
    const closure = graph.closure();
    const expected = { nodeCount: n, hasIndex: (a, b) => closure.hasIndex(a, n + b) };
    await saveIndex(index, file('paired'));
    for (const each of [index, await loadIndex(file('paired')), ReachIndex.fromShared(index.toShared())]) {
      expect([each.nodeCount, firstDifference(each, expected)]).toEqual([n, undefined]);
    }
    if (n === 0) return;
    forms.add(data.form);
    expect(index.has('1', '1')).toBe(expected.hasIndex(0, 0));
    expectSameSets(index, expected, n);
  });
  await fc.assert(property, { numRuns: 40 });
  expect(forms.size).toBe(3);
});
