import { expect, test } from 'vitest';
import { DynamicGraph } from '../../lib/graph/dynamic/dynamic-graph.js';
import { LiveGraph } from '../../lib/graph/dynamic/live-graph.js';
import { Graph } from '../../lib/graph/graph.js';
import { BudgetedCache, CacheBudget } from '../../lib/graph/labels/cache-budget.js';

function randomBelow(seed) {
  return (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
}

const FORMS = [(i) => i, String, (i) => `user:${i}`, (i) => `é${i}`.padEnd(i % 300, '€'), (i) => i + 0.5];

test.each([0, 1, 2])('labels are found as in a Map while the table grows, churns and undoes, from form %i', (first) => {
  const below = randomBelow(first + 1);
  const graph = new LiveGraph();
  const { space } = graph;
  const model = new Map([[FORMS[first](0), graph.addNode(FORMS[first](0))]]);
  space.find(FORMS[first](0));
  const indexOf = (label) => model.get(label) ?? (typeof label === 'number' ? model.get(String(label)) : -1) ?? -1;
  const wrong = [];
  const check = (label) => {
    if (space.find(label) !== indexOf(label)) wrong.push(label);
    if (model.has(label) && space.at(model.get(label)) !== label) wrong.push(label);
  };
  for (let step = 0; step < 20_000; step++) {
    const draw = () => FORMS[below(FORMS.length)](below(10 + (step >> 5)));
    const label = draw();
    check(label);
    if (indexOf(label) < 0) model.set(label, graph.addNode(label));
    else if (model.has(label) && below(3) === 0) {
      graph.removeNode(model.get(label));
      model.delete(label);
    } else if (model.has(label)) {
      const failing = () => {
        graph.removeNode(model.get(label));
        if (space.find(label) < 0) space.at(graph.addNode(label));
        space.find(label);
        throw below;
      };
      try {
        graph.transact(failing);
      } catch (thrown) {
        if (thrown !== below) throw thrown;
      }
    }
    [label, draw()].forEach(check);
  }
  for (const label of model.keys()) check(label);
  expect([wrong, space.count]).toEqual([[], model.size]);
});

test('many labels at once are found as one by one, in graphs too large to remember', () => {
  const names = Array.from({ length: 190_000 }, (_, i) => `u:${i}`);
  const odd = ['', '€'.repeat(256), '€'.repeat(257), 7, '8'];
  const fixed = Graph.fromEdges([...names, ...odd].map((name) => [name, name]));
  const known = Array.from({ length: 100 }, (_, i) => names[1871 * i]);
  const asked = [...known.slice(0, 40), ...odd, 'u:190000', 8, ...known.slice(40), known[0]];
  for (const graph of [fixed, new DynamicGraph(fixed)]) {
    expect([...graph.nodeSet(asked, { ignoreUnknown: true })]).toEqual([...known, ...odd]);
    expect([...graph.nodeSet(new Set(known))]).toEqual(known);
    expect(() => graph.nodeSet(asked)).toThrow('Unknown node "u:190000"');
    expect(() => graph.nodeSet([...known, null], { ignoreUnknown: true })).toThrow(/a string or a number/);
    expect(known.map((name) => graph.reaches(name, known[3]))).toEqual(known.map((_, i) => i === 3));
  }
});

test('a budget empties all its caches when they are too large together', () => {
  class Cache extends BudgetedCache {
    emptied = 0;
    empty() {
      this.emptied++;
    }
  }
  const budget = new CacheBudget((bytes) => bytes < 1e6);
  const caches = [new Cache(), new Cache(), new Cache()];
  expect([0, 1, 2, 0].map((i) => budget.grant(caches[i], 4e5))).toEqual([true, true, false, true]);
  expect(caches.map(({ bytes, emptied }) => [bytes, emptied])).toEqual([
    [4e5, 1],
    [0, 1],
    [0, 1],
  ]);
});

test('long labels come back unchanged, with a byte order mark or lone surrogates too', () => {
  const labels = ['\ufeff', '\ud800', '\udfffx', '\ufffd', 'é', '😀'].map((text) => text.repeat(5000));
  expect(Graph.fromEdges(labels.map((label) => [label, label])).nodes()).toEqual(labels);
});
