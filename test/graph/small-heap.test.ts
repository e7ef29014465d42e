// Running out of JavaScript's heap ends a process. Each program here runs in its own, on a heap of 32 MB.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { runProgram } from '../helpers/scripts.js';

const SMALL_HEAP = '--max-old-space-size=32';
const REFUSED = 'BITWALK_LIMIT';

const TOOLS = `{
  outcome(work) {
    try {
      const result = work();
      return result.length ?? result.size ?? result;
    } catch (error) {
      return error.code ?? error.stack;
    }
  },
  chain(n, isRing = false) {
    const sources = new Uint32Array(isRing ? n : n - 1).map((_, i) => i);
    return bitwalk.Graph.fromIndices(n, sources, sources.map((i) => (i + 1) % n));
  },
  *each(count, make) {
    for (let i = 0; i < count; i++) yield make(i);
  },
}`;

/** Runs `program`, which gets the package's exports and the tools above in one object. */
async function onSmallHeap(program, flags = [SMALL_HEAP]) {
  const { result } = await runProgram(`(bitwalk) => (${program})({ ...bitwalk, ...${TOOLS} })`, { flags });
  return result;
}

test('lists, Maps, paths and cycles that would not fit are refused, and those that do are given', async () => {
  const result = await onSmallHeap(({ chain, outcome }) => {
    const [long, short] = [chain(3.5e6), chain(2.5e5)];
    return {
      refused: [
        () => long.nodes(),
        () => long.shortestPath(0, 3.5e6 - 1),
        () => long.distances(0, { within: 8e5 }),
        () => long.dominators(0, { limit: 8e5 }),
        () => long.walkCounts(2.5e6),
        () => chain(5e5).components(),
        () => chain(5e5).generations(),
        () => chain(2e6, true).cycles(),
        () => chain(3.5e6, true).topologicalOrder(),
        () => short.nodeSet(long.descendantSet(0), { ignoreUnknown: true }),
      ].map(outcome),
      // Each leaves garbage that the next must not be refused for.
      given: [
        () => long.nodes({ limit: 2.2e6 }),
        () => long.shortestPath(0, 2.2e6 - 1),
        () => long.distances(0, { within: 2.5e5 }),
        () => short.components(),
      ].map(outcome),
    };
  });
  expect(result).toEqual({ refused: Array(10).fill(REFUSED), given: [2.2e6, 2.2e6, 2.5e5, 2.5e5] });
});

test('work on indices stays off the heap', async () => {
  const program = ({ chain, Graph }) => {
    const [graph, nodes] = [chain(1e6), new Uint32Array(1e6).map((_, i) => i)];
    const star = Graph.fromIndices(1e6, new Uint32Array(1e6), nodes);
    const among = graph.descendantSet(0);
    return [
      graph.topologicalOrder({ among, limit: 1 }),
      graph.between(0, 1e6 - 1).nodeCount,
      star.reachIndex().has(0, 5),
    ];
  };
  expect(await onSmallHeap(program, ['--max-old-space-size=16'])).toEqual([[1], 1e6, true]);
});

test('labels are weighed as they are: long among short, and with one or two bytes a character', async () => {
  const result = await onSmallHeap(({ Graph, DynamicGraph, each, outcome }) => {
    const tails = { short: ['', 5e4], latin: ['é'.padEnd(9000, 'x'), 1800], wide: ['€'.padEnd(9000, 'x'), 1800] };
    function* edges() {
      for (const [hub, [tail, count]] of Object.entries(tails)) yield* each(count, (i) => [hub, i + tail]);
    }
    const fixed = Graph.fromEdges(edges());
    return [fixed, new DynamicGraph(fixed)].map((graph) => {
      const edgeCount = () => {
        let count = 0;
        for (const [, target] of graph.edges()) count += Number(graph.hasNode(target));
        return count;
      };
      return [...Object.keys(tails).map((hub) => () => graph.successors(hub)), edgeCount].map(outcome);
    });
  });
  expect(result).toEqual(Array(2).fill([5e4, 1800, REFUSED, 53_600]));
});

test('what the heap holds already counts, whatever the size of the young generation', async () => {
  const program = ({ chain, outcome }) => {
    const graph = chain(1e6);
    const kept = [];
    const last = outcome(() => {
      for (;;) kept.push(graph.nodes({ limit: 2e5 }));
    });
    const count = kept.splice(0).length;
    return [last, count > 10, outcome(() => graph.nodes())];
  };
  expect(await onSmallHeap(program, [SMALL_HEAP, '--max-semi-space-size=64'])).toEqual([REFUSED, true, 1e6]);
});

test('refusals on a crowded heap do not make V8 give up', async () => {
  const result = await onSmallHeap(({ chain, outcome }) => {
    const graph = chain(1e6);
    const ballast = Array.from({ length: 24 }, () => Array(2 ** 17).fill(0));
    return [...new Set(Array.from({ length: 40 }, () => outcome(() => graph.nodes()))), ballast.length];
  });
  expect(result).toEqual([REFUSED, 24]);
});

test("a worker's own limit is the one that counts", async () => {
  const { result } = await runProgram(async (_, __, load) => {
    const source = `import('bitwalk').then(({ Graph }) => {
      const graph = Graph.fromIndices(5e6, [], []);
      const outcome = (limit) => { try { return graph.nodes({ limit }).length } catch (error) { return error.code } };
      require('node:worker_threads').parentPort.postMessage([outcome(5e6), outcome(2e6)]);
    })`;
    const resourceLimits = { maxOldGenerationSizeMb: 32, maxYoungGenerationSizeMb: 192 };
    const worker = new (load('node:worker_threads').Worker)(source, { eval: true, execArgv: [], resourceLimits });
    return (await load('node:events').once(worker, 'message'))[0];
  });
  expect(result).toEqual([REFUSED, 2e6]);
});

test('the caches of many graphs stay small together, and batches and kinds are refused', async () => {
  const result = await onSmallHeap(({ Graph, DynamicGraph, each, outcome }) => {
    const graphs = Array.from({ length: 30 }, (_, number) => {
      const graph = Graph.fromEdges(each(2000, (i) => ['hub', `${number}:${i}:`.padEnd(250, '€')]));
      return number % 2 ? graph : new DynamicGraph(graph);
    });
    const found = graphs.map((graph) => graph.nodes().filter((label) => graph.hasNode(label)).length);
    // Each label is a slice of a request of a megabyte.
    const requests = graphs[1].nodes({ limit: 60 });
    const sliced = Graph.fromEdges(requests.map((label) => [label, label]));
    for (let i = 0; i < 300; i++) sliced.hasNode('hub');
    for (const label of requests) sliced.hasNode(label.padEnd(5e5).slice(0, label.length));
    const live = new DynamicGraph();
    const batches = [1e7, 2e4].map((count) => outcome(() => live.apply(each(count, (i) => ({ add: [i, -i - 1] })))));
    const kinds = outcome(() => {
      for (;;) graphs.push(Graph.fromTriples(each(1000, (i) => ['a', String(i).padEnd(2000, '€'), 'b'])));
    });
    graphs.length = 0;
    return { found: [...new Set(found)], batches, kinds };
  });
  expect(result).toEqual({ found: [2001], batches: [REFUSED, 2e4], kinds: REFUSED });
});

test('the commands print answers that the heap could not hold twice', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-heap-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, count] = [join(folder, 'chain.csv'), 4000];
  const labels = Array.from({ length: count }, (_, i) => `n${i}`.padEnd(3000, 'x'));
  const rows = labels.slice(1).map((label, i) => `${labels[i]},${label}`);
  writeFileSync(file, ['source,target', ...rows].join('\n'));
  const run = async (command, ...args) => {
    const words = [SMALL_HEAP, 'dist/cli/main.js', command, file, labels[0], labels[count - 1], ...args];
    return (await promisify(execFile)(process.execPath, words, { maxBuffer: 1e8 })).stdout;
  };
  expect((await run('reach')).endsWith(`\n${labels.join(' → ')}\n`)).toBe(true);
});

test('convert writes more text than the heap could hold', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-heap-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, out] = [join(folder, 'star.csv'), join(folder, 'out.csv')];
  const rows = Array.from({ length: 4000 }, (_, i) => `hub,${`n${i}€`.padEnd(3000, 'x')},holds\n`);
  const text = `source,target,kind\n${rows.join('')}`;
  writeFileSync(file, text);
  const words = ['--max-old-space-size=20', 'dist/cli/main.js', 'convert', file, '--out', out];
  await promisify(execFile)(process.execPath, words);
  expect(readFileSync(out, 'utf8') === text).toBe(true);
});

test('a lockfile that would not fit is refused', async () => {
  const result = await onSmallHeap(async ({ readGraph }) => {
    async function* lockfile(count) {
      yield '{"lockfileVersion":3,"packages":{"":{"dependencies":{"p0":"1"}}';
      for (let first = 0; first < count; first += 1000) {
        yield Array.from({ length: 1000 }, (_, i) => `,"node_modules/p${first + i}":{"dependencies":{"p0":"1"}}`).join(
          '',
        );
      }
      yield '}}';
    }
    const read = (count) =>
      readGraph(lockfile(count)).then(
        ({ nodeCount }) => nodeCount,
        ({ code }) => code,
      );
    return [await read(5000), await read(250_000)];
  });
  expect(result).toEqual([5001, REFUSED]);
});
