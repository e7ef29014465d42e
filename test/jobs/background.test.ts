import { getEventListeners } from 'node:events';
import { expect, test, vi } from 'vitest';
import { BitMatrix, BooleanMatrix, Graph, readGraph } from '../../lib/entries/graph.js';
import { describeNativeAndFallback, withSettings } from '../helpers/backends.js';
import { makeGraph } from '../helpers/graphs.js';

const aborted = { name: 'AbortError', code: 'ABORT_ERR' };
const big = BitMatrix.random(1500, 1500, { seed: 1 });
/** This would run for hours. */
const endless = (options) => big.powerAsync(3n ** 3_000_000n, options);

describeNativeAndFallback(() => {
  test('each background form gives the result of its plain form', async () => {
    const { graph } = makeGraph({ kind: 'necklace', n: 1500, degree: 1.3, seed: 1 });
    const a = graph.adjacency();
    const cases = [
      [big, 'multiply', big.not()],
      [big, 'power', 5],
      [a, 'multiply', a],
      [a, 'power', 9n],
      [a, 'closure'],
      [a, 'withinHops', 3, { reflexive: true }],
      [graph, 'closure', { reflexive: true }],
      [graph, 'withinHops', 12],
      [graph, 'exactWalks', 3],
    ];
    const results = await Promise.all(cases.map(([on, name, ...args]) => on[`${name}Async`](...args)));
    cases.forEach(([on, name, ...args], i) => {
      const [actual, expected] = [results[i], on[name](...args)];
      expect(actual.constructor).toBe(expected.constructor);
      expect(actual.count()).toBe(expected.count());
      expect((actual.toMatrix?.() ?? actual).equals(expected.toMatrix?.() ?? expected)).toBe(true);
    });
  });

  test('the event loop turns while a job runs, and a signal stops the job', async () => {
    const controller = new AbortController();
    const job = endless({ signal: controller.signal, onProgress: () => setTimeout(() => controller.abort('enough')) });
    await expect(job).rejects.toMatchObject({ ...aborted, cause: 'enough' });
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });
});

test('jobs drop the kinds of a graph themselves', async () => {
  const n = 120;
  const triples = Array.from({ length: 4 * n }, (_, i) => {
    const node = i % n;
    return [node, `kind ${Math.floor(i / n)}`, node + [7, 2, 7, 1][Math.floor(i / n)]];
  });
  const [graph, plain] = [Graph.fromTriples(triples), Graph.fromEdges(triples.map(([a, , b]) => [a, b]))];
  const onThisThread = vi.spyOn(graph, 'outEdges', 'get');
  const toList = (result) => [...result].join();
  const cases = [
    ['closure', [], toList],
    ['withinHops', [2], toList],
    ['exactWalks', [2], toList],
    ['descendantCounts', [{ within: 1 }], toList],
    ['ancestorCounts', [{ within: 1 }], toList],
    ['hopCounts', [], toList],
    ['walkCounts', [0], toList],
    ['dominators', [0], toList],
    ['reachIndex', [], (index) => plain.nodes().map((node) => index.has(9, node))],
    ['distanceIndex', [], (index) => plain.nodes().map((node) => index.distance(9, node))],
  ];
  for (const [name, args, read] of cases) {
    expect(read(await graph[`${name}Async`](...args)), name).toEqual(read(plain[name](...args)));
  }
  expect(onThisThread).not.toHaveBeenCalled();
});

test('progress rises, and ends at 1', async () => {
  const seen = [];
  await big.powerAsync(2n ** 40n - 1n, { onProgress: (fraction) => seen.push(fraction) });
  expect(seen.length).toBeGreaterThan(1);
  expect(seen.every((fraction, i) => fraction > (seen[i - 1] ?? 0))).toBe(true);
  expect(seen.at(-1)).toBe(1);
});

test('jobs can be stopped before they start and while they wait, and others go on', async () => {
  await expect(endless({ signal: AbortSignal.abort() })).rejects.toMatchObject(aborted);
  const controllers = Array.from({ length: 16 }, () => new AbortController());
  const jobs = controllers.map(({ signal }) => endless({ signal }).catch((error) => error.name));
  const last = BitMatrix.identity(900).powerAsync(2);
  // Tiny jobs and files do not wait in that queue.
  expect((await BitMatrix.identity(3).powerAsync(2, { signal: null })).count()).toBe(3);
  expect((await readGraph('examples/debian-depends.csv.gz')).nodeCount).toBe(58_079);
  controllers[15].abort();
  expect(await jobs[15]).toBe('AbortError');
  for (const controller of controllers) controller.abort();
  expect(new Set(await Promise.all(jobs))).toEqual(new Set(['AbortError']));
  expect((await last).count()).toBe(900);
});

test('an operand that changes during a job is read as it was', async () => {
  const changes = [
    (matrix) => matrix.setBool(1499, 0, !matrix.getBool(1499, 0)),
    (matrix) => matrix.copyFrom(big.not()),
    (matrix) => big.transpose({ out: matrix }),
    (matrix) => matrix.multiply(matrix, { out: matrix }),
  ];
  const square = big.multiply(big);
  for (const change of changes) {
    const [a, b, expected] = [big.clone(), big.clone(), big.clone()];
    const jobs = [a.multiplyAsync(b), b.powerAsync(2)];
    [a, b, expected].forEach(change);
    for (const result of await Promise.all(jobs)) expect(result.equals(square)).toBe(true);
    expect([a.equals(expected), b.equals(expected)]).toEqual([true, true]);
  }
});

test('errors arrive as rejections, with their class and code', async () => {
  await expect(big.multiplyAsync(new BitMatrix(2, 2))).rejects.toThrow(BitMatrix.IncompatibleDimensionException);
  await expect(big.multiplyAsync(new BooleanMatrix(1500, 2))).rejects.toThrow(TypeError);
  await expect(big.powerAsync(2, { signal: {} })).rejects.toThrow(/AbortSignal/);
  await expect(endless({ onProgress: () => JSON.parse('{') })).rejects.toThrow(SyntaxError);

  const { graph } = makeGraph({ kind: 'acyclic', n: 5000, degree: 6, seed: 2 });
  const tooLarge = withSettings({ maxBytes: 250_000 }, () => graph.closureAsync());
  await expect(tooLarge).rejects.toThrow(RangeError);
  await expect(tooLarge).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
  expect((await graph.closureAsync()).count()).toBe(graph.closure().count());
});
