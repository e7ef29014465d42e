// What the suite measures, and how.
import { afterEach, expect, test, vi } from 'vitest';
import { BitMatrix, BooleanMatrix } from '../../lib/bits/matrix-classes.js';
import { digestOf } from '../../lib/cli/bench/digest.js';
import { backwardGraph } from '../../lib/cli/bench/generated-graphs.js';
import { measure } from '../../lib/cli/bench/measure.js';
import { cutToFit } from '../../lib/cli/bench/suite-graph.js';
import { takeTurns } from '../../lib/cli/bench/timing.js';
import { allWorks } from '../../lib/cli/bench/works.js';
import { Graph } from '../../lib/graph/graph.js';
import { kernels } from '../../lib/kernels/active.js';
import { backend, usableIsas } from '../../lib/kernels/backend.js';
import { netKernels } from '../../lib/kernels/nets.js';
import { maxBytes } from '../../lib/support/memory.js';

afterEach(() => vi.restoreAllMocks());

test('the rows reach every kernel, and each gives one result however often it is prepared', () => {
  const spies = [kernels(), netKernels()].flatMap((table) =>
    Object.keys(table)
      .filter((name) => typeof table[name] === 'function')
      .map((name) => [name, vi.spyOn(table, name)]),
  );
  const works = allWorks(backwardGraph(1000, 4));
  for (const work of works) expect(digestOf(work.prepare()()), work.name).toBe(digestOf(work.prepare()()));
  expect(spies.filter(([, spy]) => spy.mock.calls.length === 0).map(([name]) => name)).toEqual([]);
  expect(new Set(works.map(({ name }) => name)).size).toBe(works.length);
});

test('the matrices that are compared are far from empty and from full, where wrong ones would agree too', () => {
  const results = allWorks(backwardGraph(10, 4))
    .filter(({ name }) => name.endsWith('n = 4096'))
    .map((work) => [work.name, (work.check ?? work.prepare())()])
    .filter(([, result]) => result instanceof BitMatrix || result instanceof BooleanMatrix);
  expect(results).toHaveLength(6);
  for (const [name, matrix] of results) {
    const share = matrix.count() / (matrix.numRows() * matrix.numColumns());
    expect(Math.min(share, 1 - share), name).toBeGreaterThan(0.2);
  }
});

test.skipIf(usableIsas().length === 1)('a gain is a ratio of times, and a result that differs is found', async () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  // Other processes have the core for half of the fallback's time.
  let used = 0;
  vi.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: ++used, system: 0 }));
  const run = () => {
    const isFallback = backend().isa === 'typescript';
    now += isFallback ? 60 : 10;
    used += isFallback ? 30_000 : 10_000;
    return Number(isFallback);
  };
  const works = [
    { name: 'differs', prepare: () => run },
    { name: 'agrees', prepare: () => run, check: () => 7 },
  ];
  const before = backend();
  expect(await measure(works, ['portable', 'typescript'], 3, () => {})).toMatchObject([
    { work: 'differs', wrong: ['portable'], gains: { portable: expect.closeTo(3), typescript: 1 } },
    { work: 'agrees', wrong: [] },
  ]);
  expect(backend()).toEqual(before);
});

test('contenders take turns, and the warm-up does not count', async () => {
  const order = [];
  const lane = (name, times) => (turn) => (order.push(name), times[turn]);
  expect(await takeTurns({ a: lane('a', [99, 3, 1, 2]), b: lane('b', [0, 5, 9, 4]) }, 3)).toEqual({
    a: { median: 2, min: 1, max: 3 },
    b: { median: 5, min: 4, max: 9 },
  });
  expect(order.join('')).toBe('abababab');
});

test('a graph is cut down by its edges, its nodes and the size of its results', () => {
  const [whole, roomy, limit] = [backwardGraph(5000, 1), { edges: 1e6, nodes: 1e6, bytes: 1e9 }, maxBytes()];
  expect(cutToFit(whole, roomy)).toBe(whole);
  const few = Graph.fromIndices(100, [90, 7, 7], [7, 50, 90]);
  expect([...cutToFit(few, { ...roomy, edges: 2 }).edges()].join(' ')).toBe('0,1 0,2');
  expect([...cutToFit(few, { ...roomy, nodes: 99 }).edges()].join(' ')).toBe('0,1 0,2 2,0');
  const part = cutToFit(whole, { ...roomy, bytes: 300_000 });
  expect(part.edgeCount).toBeGreaterThan(1000);
  expect(part.closure().byteLength).toBeLessThan(300_000);
  expect(whole.closure().byteLength).toBeGreaterThan(300_000);
  expect(maxBytes()).toBe(limit);
});
