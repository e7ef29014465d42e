// How the built package behaves as a guest in a process. bench/server.ts measures the latencies.
import { expect, test } from 'vitest';
import { runProgram } from '../helpers/scripts.js';

test('an idle process ends by itself, with nothing left that holds it', async () => {
  const { result } = await runProgram(async ({ Graph }) => {
    const graph = Graph.fromIndices(1000, [0], [1]);
    const counts = [graph.closure().count(), (await graph.closureAsync()).count()];
    return { counts, holding: process.getActiveResourcesInfo().filter((name) => /Timeout|Message|Worker/.test(name)) };
  });
  expect(result).toEqual({ counts: [1, 1], holding: [] });
});

test("sixteen endless jobs leave libuv's pool free, and give their memory back when stopped", async () => {
  const { result, stderr } = await runProgram(
    async ({ BitMatrix }, _, load) => {
      const matrix = BitMatrix.identity(12_000).xor(BitMatrix.random(12_000, 12_000, { seed: 1 }));
      const before = process.memoryUsage.rss();
      const controller = new AbortController();
      const { signal } = controller;
      let jobs;
      await new Promise((onProgress) => {
        jobs = Array.from({ length: 16 }, () =>
          matrix.powerAsync(3n ** 999n, { signal, onProgress }).catch((e) => e.name),
        );
      });
      const { name } = JSON.parse(await load('node:fs/promises').readFile('package.json', 'utf8'));
      const during = process.memoryUsage.rss() - before;
      controller.abort();
      const endings = [...new Set(await Promise.all(jobs))];
      const freed = () => process.memoryUsage.rss() - before < during / 2;
      for (let waits = 0; waits < 600 && !freed(); waits++) await load('node:timers/promises').setTimeout(50);
      return { name, endings, freed: freed() };
    },
    // Without a fixed threshold, glibc sometimes keeps the freed matrices for later, and the process's size shows nothing.
    { env: { UV_THREADPOOL_SIZE: '1', MALLOC_MMAP_THRESHOLD_: '131072' } },
  );
  expect({ ...result, stderr }).toEqual({ name: 'bitwalk', endings: ['AbortError'], freed: true, stderr: '' });
});

test('several workers load the addon at once, and can be ended in mid-call', async () => {
  const { result, stderr } = await runProgram(async (bitwalk, _, load) => {
    const { Worker } = load('node:worker_threads');
    const source = `
      const { BitMatrix, backend } = require('bitwalk');
      const a = BitMatrix.random(4096, 4096, { seed: 1 });
      a.powerAsync(3n ** 99999n);
      require('node:worker_threads').parentPort.postMessage(backend().isa);
      for (;;) a.multiply(a, { out: a }).setBool(0, 0, true);`;
    const endOne = async (delay) => {
      const worker = new Worker(source, { eval: true, execArgv: [] });
      const [isa] = await load('node:events').once(worker, 'message');
      await load('node:timers/promises').setTimeout(delay);
      await worker.terminate();
      return isa;
    };
    const isas = [...(await Promise.all([0, 7, 23].map(endOne))), await endOne(11)];
    const { isa } = bitwalk.backend();
    return { same: isas.every((other) => other === isa), ones: bitwalk.BitMatrix.identity(500).power(3).count() };
  });
  expect({ ...result, stderr }).toEqual({ same: true, ones: 500, stderr: '' });
});

test('a relation is shared with a worker without a copy', async () => {
  const { result } = await runProgram(async ({ Graph }, _, load) => {
    const relation = Graph.fromEdges(Array.from({ length: 5000 }, (_, i) => [`n${i}`, `n${i + 1}`])).closure();
    const arraysOf = (value) =>
      value?.buffer ? [value] : Object.values(Object(value) === value ? value : {}).flatMap(arraysOf);
    const [first, second] = [relation.toShared(), relation.toShared()];
    const source = `
      const { parentPort, workerData } = require('node:worker_threads');
      const relation = require('bitwalk').Relation.fromShared(workerData);
      parentPort.postMessage([relation.count(), relation.targets('n4998'), relation.has('n9', 'n3')]);`;
    const worker = new (load('node:worker_threads').Worker)(source, { eval: true, execArgv: [], workerData: first });
    return {
      answers: (await load('node:events').once(worker, 'message'))[0],
      shared: [...new Set(arraysOf(first).map(({ buffer }) => buffer.constructor.name))],
      movedOnce: arraysOf(second).every((array, i) => array.buffer === arraysOf(first)[i].buffer),
      stillAnswers: relation.has('n3', 'n9'),
    };
  });
  const answers = [(5000 * 5001) / 2, ['n4999', 'n5000'], false];
  expect(result).toEqual({ answers, shared: ['SharedArrayBuffer'], movedOnce: true, stillAnswers: true });
});

test('a loop that makes and drops 5,000 results of 1 MB stays at a few hundred MB', async () => {
  const { result } = await runProgram(({ BitMatrix, Graph }) => {
    const matrix = BitMatrix.random(2896, 2896, { seed: 1 });
    const nodes = Uint32Array.from({ length: 30_000 }, (_, i) => i);
    const chain = Graph.fromIndices(
      30_001,
      nodes.map((node) => node + 1),
      nodes,
    );
    for (let i = 0; i < 5000; i++)
      void (i % 10 === 0 ? chain.closure() : i % 2 === 0 ? matrix.not() : matrix.transpose());
    return process.resourceUsage().maxRSS * 1024;
  });
  expect(result).toBeLessThan(400e6);
});

test("a list that would not fit in JavaScript's heap is refused", async () => {
  const { result } = await runProgram(
    ({ Graph }) => {
      try {
        return Graph.fromIndices(3e6, [], []).components().length;
      } catch (error) {
        return [error.code, Graph.fromIndices(4e5, [], []).components().length];
      }
    },
    { flags: ['--max-old-space-size=64'] },
  );
  expect(result).toEqual(['BITWALK_LIMIT', 4e5]);
});
