// A changing graph with `keepIndex`, held against the same graph without it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DynamicGraph, Graph } from '../../lib/entries/graph.js';
import { Account } from '../../lib/graph/following/account.js';
import { AgingIndex } from '../../lib/graph/following/aging-index.js';
import { AS_SOURCE } from '../../lib/graph/following/doubts.js';
import { Follower } from '../../lib/graph/following/follower.js';
import { rebuildJob } from '../../lib/graph/following/rebuild-job.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { seeded } from '../helpers/models.js';
import { runProgram } from '../helpers/scripts.js';
import { limitMemory } from '../io/scratch.js';

let stopper = new AbortController();
afterEach(() => {
  stopper.abort();
  stopper = new AbortController();
  vi.restoreAllMocks();
});

/** Keeps an index until the test ends, and gives the follower behind it. */
async function keep(live) {
  const spy = vi.spyOn(Follower.prototype, 'expectIndex');
  await live.keepIndex({ signal: stopper.signal });
  const follower = spy.mock.contexts.at(-1);
  spy.mockRestore();
  return follower;
}

/** On a small graph the index saves nothing, so it would soon be left aside. This pays for it. */
function subsidize({ account }, balance) {
  Object.assign(account, { balance, searchWork: 1000, usualWork: 1000, isSampleDue: () => false });
}

function firstDifference(live, plain) {
  const nodes = plain.nodes();
  for (const a of nodes) {
    const reached = new Set(plain.descendants(a));
    const b = nodes.find((node) => live.reaches(a, node) !== reached.has(node));
    if (b !== undefined) return [a, b];
  }
  return undefined;
}

/** Removals mostly hit an edge that is there. Additions mostly lead one way, or all would soon be one cycle. */
function randomChange(plain, labelCount, random) {
  const pick = (list) => list[Math.floor(list.length * random())];
  const [a, b] = [0, 1].map(() => Math.floor(labelCount * random()));
  const kind = pick([undefined, 'x', 'y']);
  const edge = pick([...plain.edges()]) ?? [a, b];
  const add = random() < 0.85 ? [Math.max(a, b), Math.min(a, b)] : [a, b];
  return pick([
    { add, kind },
    { add },
    { add: edge, kind },
    { remove: edge, kind },
    { remove: edge },
    { removeNode: a },
  ]);
}

test('every answer is exact after every change, with rebuilds starting and arriving at any point', async () => {
  vi.spyOn(rebuildJob, 'isTiny').mockReturnValue(true);
  const seen = { inDoubt: 0, outrun: 0, rolledBack: 0, builtMeanwhile: 0 };
  const property = fc.asyncProperty(
    anyGraphShape(28),
    fc.nat(),
    fc.constantFrom(0, 0.2, 1),
    async (shape, seed, often) => {
      const random = seeded(seed);
      const { graph } = makeGraph(shape);
      const [live, plain] = [0, 1].map(() => new DynamicGraph(graph));
      const follower = await keep(live);
      const change = () => randomChange(plain, graph.nodeCount + 4, random);
      for (let step = 0; step < 30; step++) {
        const rebuilding = random() < often ? live.keepIndex({ signal: stopper.signal }) : undefined;
        for (let turns = 4 * random(); turns > 1; turns--) await (turns > 3 ? nextTurn() : Promise.resolve());
        subsidize(follower, random() < 0.9 ? 1e6 : 600 * random());
        const batch = Array.from({ length: 1 + 3 * random() ** 3 }, change);
        seen.builtMeanwhile += +(follower.coming !== undefined);
        if (random() < 0.15) {
          expect(() => live.apply([...batch, { add: [0, 0], kind: 'new' }], { acyclic: true })).toThrow(/cycle/);
          seen.rolledBack++;
        } else expect(live.apply(batch)).toBe(plain.apply(batch));
        subsidize(follower, 1e6);
        seen.inDoubt += +(follower.index?.doubts.count > 0);
        seen.outrun += +!follower.index;
        expect(firstDifference(live, plain)).toBeUndefined();
        if (!rebuilding) continue;
        await rebuilding;
        expect(firstDifference(live, plain)).toBeUndefined();
      }
      stopper.abort();
      stopper = new AbortController();
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? 2000) / 40 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

test('a hub that is gone, but whose edges are still being swept, is in no index', async () => {
  const spokes = Array.from({ length: 1500 }, (_, i) => ['hub', `to${i}`]);
  const live = new DynamicGraph(Graph.fromEdges([...spokes, ['from', 'hub'], ['from', 'x'], ['y', 'to7']]));
  const follower = await keep(live);
  subsidize(follower, 1e6);
  expect(live.reaches('from', 'to7')).toBe(true);
  live.removeNode('hub');
  expect([follower.index !== undefined, live.reaches('from', 'to7')]).toEqual([true, false]);
  await live.keepIndex({ signal: stopper.signal });
  expect([follower.index.doubts.count, live.reaches('from', 'to7')]).toEqual([0, false]);
});

describe('on a history', () => {
  const { graph } = makeGraph({ kind: 'history', n: 3000, degree: 1.8, seed: 3 });
  const edges = [...graph.edges()];
  const random = seeded(1);
  const anyNode = () => Math.floor(3000 * random());

  test('the index answers nearly all questions through many changes, with no rebuild', async () => {
    const [live, plain] = [0, 1].map(() => new DynamicGraph(graph));
    await keep(live);
    const [answered, asked] = [vi.spyOn(Account.prototype, 'noteAnswer'), vi.spyOn(Account.prototype, 'isSampleDue')];
    for (let change = 0; change < 20; change++) {
      const edge = edges[Math.floor(edges.length * random())];
      for (const each of [live, plain]) each.removeEdge(...edge);
      const pairs = Array.from({ length: 500 }, () => [anyNode(), anyNode()]);
      expect(pairs.filter((pair) => live.reaches(...pair) !== plain.reaches(...pair))).toEqual([]);
    }
    expect(answered.mock.calls.length / asked.mock.calls.length).toBeGreaterThan(0.9);
  });

  test('questions that a search settles at once are left to it', async () => {
    const live = new DynamicGraph(graph);
    live.addNode('alone');
    const { account } = await keep(live);
    const ask = (pairOf) => {
      for (let i = 0; i < 60_000; i++) live.reaches(...pairOf(i));
      return account.favoursIndex;
    };
    expect([ask(() => ['alone', anyNode()]), ask(() => [anyNode(), anyNode()])]).toEqual([false, true]);
  });

  test('new nodes bring a new index, which has them', async () => {
    const live = new DynamicGraph(graph);
    const follower = await keep(live);
    for (let i = 0; i < 20; i++) live.addNode(`new${i}`);
    expect(follower.index.doubts.has(3019, AS_SOURCE)).toBe(true);
    await vi.waitFor(() => expect(follower.index.doubts.has(3019, AS_SOURCE)).toBe(false), { timeout: 20_000 });
  });

  test('changes without questions are not followed for long, and a new index comes by itself', async () => {
    const live = new DynamicGraph(graph);
    const follower = await keep(live);
    for (const edge of edges.slice(0, 1000)) live.removeEdge(...edge);
    expect(follower.index).toBeUndefined();
    await vi.waitFor(() => expect(follower.index?.doubts.count).toBe(0), { timeout: 20_000 });
  });
});

describe('the call', () => {
  const chain = () => new DynamicGraph(makePath(40, false));
  const [first, middle, last] = [0, 20, 39];

  test('leaves options their meaning', async () => {
    const live = chain();
    subsidize(await keep(live), 1e6);
    const asked = vi.spyOn(AgingIndex.prototype, 'reaches');
    const ask = (options) => live.reaches(first, last, options);
    expect([ask({ avoid: middle }), ask({ within: 38 }), asked.mock.calls.length]).toEqual([false, false, 0]);
    expect([ask(), ask({ ignoreUnknown: true }), asked.mock.calls.length]).toEqual([true, true, 2]);
    await expect(live.keepIndex({ onProgress() {} })).rejects.toThrow(/Unknown option/);
  });

  test('lasts until the signals of all calls have fired', async () => {
    const live = chain();
    const other = new AbortController();
    subsidize(await keep(live), 1e6);
    await live.keepIndex({ signal: other.signal });
    const asked = vi.spyOn(AgingIndex.prototype, 'reaches');
    for (const each of [stopper, other]) {
      each.abort();
      expect([live.reaches(first, last), asked.mock.calls.length]).toEqual([true, 1]);
    }
  });

  test('rejects if its signal fires first, and leaves nothing behind', async () => {
    const live = chain();
    const expected = vi.spyOn(Follower.prototype, 'expectIndex');
    const keeping = live.keepIndex({ signal: stopper.signal });
    stopper.abort();
    await expect(keeping).rejects.toMatchObject({ name: 'AbortError' });
    const told = vi.spyOn(Follower.prototype, 'removedEdge');
    live.removeEdge(0, 1);
    expect([expected.mock.calls.length, told.mock.calls.length]).toEqual([0, 0]);
  });

  test('rejects if the first build fails, while a later failure leaves the searches working', async () => {
    const live = chain();
    const follower = await keep(live);
    const expected = vi.spyOn(follower, 'expectIndex');
    const fresh = chain();
    limitMemory(4000);
    await expect(fresh.keepIndex()).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
    live.removeEdge(middle, middle + 1);
    await vi.waitFor(() => expect([expected.mock.calls.length, follower.coming]).toEqual([1, undefined]), {
      timeout: 20_000,
    });
    expect([live.reaches(first, last), live.reaches(first, middle), fresh.reaches(first, last)]).toEqual([
      false,
      true,
      true,
    ]);
    limitMemory(1e9);
    live.addEdge(last, first);
    await vi.waitFor(() => expect(follower.index?.doubts.count).toBe(0), { timeout: 20_000 });
  });

  test('asks no more memory of a question than the graph did without it', async () => {
    const live = new DynamicGraph(makePath(20_000, false));
    expect(live.reaches(first, last)).toBe(true);
    const follower = await keep(live);
    subsidize(follower, 1e6);
    live.addNode('new');
    limitMemory(100);
    expect([live.reaches('new', last), live.reaches(first, last), follower.index]).toEqual([false, true, undefined]);
    stopper.abort();
    expect(live.reaches(first, last)).toBe(true);
  });
});

test('a process waits for the first index, but for no rebuild', async () => {
  const { result } = await runProgram(async ({ DynamicGraph, Graph }, _, load) => {
    const n = 50_000;
    const sources = new Uint32Array(n - 1).map((_, i) => i);
    const live = new DynamicGraph(
      Graph.fromIndices(
        n,
        sources,
        sources.map((i) => i + 1),
      ),
    );
    const { Worker } = load('node:worker_threads');
    await live.keepIndex();
    // From here on a job never arrives at its thread, so a process that waited for it would hang.
    const posted = new Promise((resolve) => (Worker.prototype.postMessage = resolve));
    live.removeEdge(n / 2, n / 2 + 1);
    const timer = setInterval(() => {}, 1000);
    const { name } = await posted;
    clearInterval(timer);
    return [name, live.reaches(0, n - 1)];
  });
  expect(result).toEqual(['rebuildIndex', false]);
});
