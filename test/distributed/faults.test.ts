import { createHash } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue, Worker } from 'bullmq';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { digestOf } from '../../lib/distributed/blobs.js';
import { connect, startWorker } from '../../lib/entries/distributed.js';
import { estimate, MRG32k3a } from '../../lib/entries/sampling.js';
import { VERSION } from '../../lib/support/version.js';
import { makeGraph, makePath } from '../helpers/graphs.js';
import { payoff } from './models.js';
import {
  bitwalk,
  eventually,
  forThisTest,
  MODELS,
  proxyTo,
  scratchFolder,
  startRedis,
  withRedis,
  workerProcess,
} from './servers.js';

const QUICK = ['--models', MODELS, '--lock-duration', '0.6'];
const { graph } = makeGraph({ kind: 'acyclic', n: 5000, degree: 2, seed: 1 });
const sampling = (samples = 1000) => ({ stream: new MRG32k3a(), samples });

function expectClosure(relation) {
  const local = graph.closure();
  expect(relation.count()).toBe(local.count());
  expect(relation.toMatrix().equals(local.toMatrix())).toBe(true);
}

withRedis('faults', () => {
  let redis, pool;
  beforeAll(async () => {
    redis = await startRedis();
    pool = await connect(redis.url);
  });
  afterEach(async () => expect(await redis.admin.keys('*')).toEqual([]));
  afterAll(async () => {
    await pool?.close();
    await redis?.stop();
  });

  /** Stands in for a worker that sends these arrays for every job. */
  async function answerWith(lists, fields = {}) {
    const arrays = lists.map((list) => Uint32Array.from(list));
    const answer = async ({ id }) => {
      for (const [i, { buffer }] of arrays.entries()) {
        await redis.admin.hset(`bitwalk:run:${id.split('_')[0]}`, `${id}:${i}`, Buffer.from(buffer));
      }
      return { kind: 'done', cells: lists.flat().length, digest: await digestOf(arrays), ...fields };
    };
    const connection = { host: '127.0.0.1', port: redis.port };
    await forThisTest(new Worker('jobs', answer, { prefix: 'bitwalk', connection, skipStalledCheck: true }));
  }

  test('one of two workers is killed while it delivers a stripe', async () => {
    let [writes, isHeld] = [0, false];
    const judge = (text) => {
      isHeld ||= /HSET.*bitwalk:run:/s.test(text) && ++writes === 2;
      return isHeld ? 'hold' : 'pass';
    };
    const proxy = await forThisTest(proxyTo(redis.port, judge));
    const victim = await forThisTest(workerProcess(proxy.url, QUICK));
    const closure = pool.closure(graph);
    await eventually(() => expect(isHeld).toBe(true));
    const survivor = await forThisTest(workerProcess(redis.url, QUICK));
    await victim.stop('SIGKILL');
    expectClosure(await closure);
    const unfinished = victim.stderr.match(/(?<=Started ).*/g).at(-1);
    await survivor.says(new RegExp(`Finished ${unfinished} `));
  });

  test.each([
    ['SIGKILL', QUICK, null],
    // The lock would outlast the test, so the job must be handed back.
    ['SIGTERM', ['--models', MODELS, '--lock-duration', '1000'], 0],
  ])('one of two workers gets %s inside a model', async (signal, flags, status) => {
    const victim = await forThisTest(workerProcess(redis.url, flags, { STUCK: '1' }));
    const options = sampling();
    const local = estimate(payoff, options);
    const remote = pool.estimate('sticky', options);
    await victim.says(/stuck/);
    await forThisTest(startWorker(redis.url, { models: MODELS }));
    expect(await victim.stop(signal)).toBe(status);
    expect(await remote).toEqual(local);
  });

  test('a model that blocks for longer than the lock keeps its job', async () => {
    const lines = [];
    const options = { models: MODELS, lockDuration: 800, onLog: (line) => lines.push(line) };
    await Promise.all([1, 2].map(() => forThisTest(startWorker(redis.url, options))));
    await pool.estimate('slow', sampling(2));
    expect(lines.filter((line) => line.startsWith('Started'))).toHaveLength(2);
  });

  test('connections drop between commands and their answers', async () => {
    let [packets, cuts, isCutting] = [0, 0, false];
    const judge = () => (isCutting && ++packets % 23 === 0 && ++cuts <= 12 ? 'cut' : 'pass');
    const { url } = await forThisTest(proxyTo(redis.port, judge));
    await forThisTest(startWorker(url, { models: MODELS, lockDuration: 600 }));
    const own = await forThisTest(connect(url));
    isCutting = true;
    const options = sampling();
    const local = estimate(payoff, options);
    const [closure, remote] = await Promise.all([own.closure(graph), own.estimate('payoff', options)]);
    expectClosure(closure);
    expect(remote).toEqual(local);
    expect(cuts).toBeGreaterThan(5);
  });

  test('Redis restarts without its data, and then stays away', async () => {
    const first = await forThisTest(startRedis());
    const lines = [];
    await forThisTest(startWorker(first.url, { onLog: (line) => lines.push(line) }));
    const [patient, hasty] = await Promise.all(
      [30_000, 300].map((timeout) => forThisTest(connect(first.url, { timeout }))),
    );
    let [pairs, second] = [0, undefined];
    for await (const stripe of patient.closureStripes(graph)) {
      pairs += stripe.count();
      second ??= await first.stop().then(() => forThisTest(startRedis({ port: first.port })));
    }
    expect(pairs).toBe(graph.closure().count());
    expect(await second.admin.keys('*')).toEqual([]);
    expect(lines.join('\n')).toMatch(/Lost the connection.*Connected to .* again/s);
    await second.stop();
    await expect(hasty.closure(graph)).rejects.toThrow(/did not answer within 0.3 s/);
  });

  test('a worker that is closed during an outage lets its process end', async () => {
    const own = await forThisTest(startRedis());
    const script = `
      import { startWorker } from 'bitwalk/distributed';
      const onLog = (line) => (line.startsWith('Lost') ? setTimeout(worker.close, 1500) : console.log(line));
      const worker = await startWorker('${own.url}', { onLog });`;
    const run = await forThisTest(bitwalk(['-e', script], {}, '--input-type=module'));
    await eventually(async () => expect(await own.admin.client('LIST')).toContain('bzpopmin'));
    await own.stop();
    expect([await run.ended, run.stderr]).toEqual([0, '']);
  });

  test('no worker listens on this database', async () => {
    await forThisTest(startWorker(`${redis.url}/3`));
    const own = await forThisTest(connect(redis.url, { timeout: 300 }));
    const message = expect.stringMatching(/No worker took a job from redis:.* within 0.3 s; start one/);
    await expect(own.closure(graph)).rejects.toMatchObject({ code: 'BITWALK_NETWORK', message });
  });

  test('cancelling stops the worker in mid-job', async () => {
    const worker = await forThisTest(workerProcess(redis.url, ['--models', MODELS], { STUCK: '1' }));
    const stopper = new AbortController();
    const remote = pool.estimate('sticky', { ...sampling(), signal: stopper.signal });
    await worker.says(/stuck/);
    stopper.abort();
    await expect(remote).rejects.toMatchObject({ name: 'AbortError' });
    expect(await redis.admin.keys('*')).toEqual([]);
    expectClosure(await pool.closure(graph));
    expect(worker.stderr).toMatch(/Let go of "sticky"/);
  });

  test('a changed models file is not run', async () => {
    const models = join(scratchFolder(), 'models.cjs');
    writeFileSync(models, 'module.exports = { two: () => 2 };');
    await forThisTest(startWorker(redis.url, { models }));
    expect((await pool.estimate('two', sampling(2))).mean).toBe(2);
    appendFileSync(models, 'module.exports.two = () => 3;');
    await expect(pool.estimate('two', sampling(2))).rejects.toThrow(/has changed .* restart the worker/);
  });

  test('a worker refuses bad payloads and goes on, and the next run sweeps up', async () => {
    await forThisTest(startWorker(redis.url));
    const queue = await forThisTest(new Queue('jobs', { prefix: 'bitwalk', connection: redis.admin }));
    const arrays = [Uint32Array.of(0, 1, 1), Uint32Array.of(9)];
    const [digest, forged] = [await digestOf(arrays), '0'.repeat(64)];
    const [offsets, targets] = arrays.map((array) => Buffer.from(array.buffer));
    const keys = ['bitwalk:run:test', ...[digest, forged].map((name) => `bitwalk:graph:${name}`)];
    for (const key of keys) await redis.admin.hset(key, 'edges:0', offsets, 'edges:1', targets);
    const sizes = { nodeCount: 2, edgeCount: 1, from: 0, to: 2, maxBytes: 1e6 };
    const stripe = { release: VERSION, kind: 'closure', k: '0', reflexive: false, digest, ...sizes };
    const samples = { release: VERSION, kind: 'samples', model: 'f', seed: [1, 2, 3, 4, 5, 6], precise: false };
    const cases = [
      ['text', /payload of a job must be an object/],
      [{ ...stripe, release: '0.0.0' }, /is for bitwalk "0.0.0"/],
      [{ ...stripe, release: '0.1.0+jobs.3' }, /install the same version everywhere/],
      [{ ...stripe, kind: 'other' }, /kind must be one of/],
      [{ ...stripe, to: 3 }, /to must be an integer from 0 to 2/],
      [{ ...stripe, k: '-1' }, /k must be/],
      [{ ...stripe, digest: '*' }, /digest must be/],
      [{ ...stripe, code: '1 + 1' }, /Unknown option "code"/],
      [{ ...stripe, counting: { plotted: false, saving: { folder: '..' } } }, /folder must be a name/],
      [{ ...stripe, digest: forged }, /does not match its checksum/],
      [stripe, /edges of the graph are malformed/],
      [{ ...samples, from: 0, to: 2, seed: 'abcdef' }, /seed must be/],
      [{ ...samples, from: 0, to: 2 }, /started without --models/],
    ];
    for (const [i, [payload, reason]] of cases.entries()) {
      const { id } = await queue.add('closure', payload, { jobId: `test_${i}` });
      await eventually(async () => expect((await queue.getJob(id)).failedReason).toMatch(reason));
    }
    await redis.admin.del(...keys);
    expectClosure(await pool.closure(graph));
  });

  test.each([
    ['a reply of the wrong form', [], { kind: 'done', cells: -1 }, /malformed result/],
    ['a size past all memory', [], { cells: 2 ** 50 }, /a stripe cannot have/],
    [
      'a wrong checksum',
      [
        [0, 3, 3],
        [0, 0, 2],
      ],
      { digest: createHash('sha256').digest('hex') },
      /checksum/,
    ],
    [
      'rows that overlap',
      [
        [0, 9, 3],
        [0, 0, 2],
      ],
      {},
      /rows overlap/,
    ],
    [
      'a column past the end',
      [
        [0, 3, 3],
        [0, 0, 4],
      ],
      {},
      /row 0 breaks the encoding/,
    ],
    ['results that never arrive', [], { cells: 6 }, /keeps losing the keys/],
  ])('the caller refuses %s', async (_, lists, fields, message) => {
    await answerWith(lists, fields);
    await expect(pool.closure(makePath(2, false))).rejects.toThrow(message);
  });

  test.each([
    ['too few counts', 'closureCounts', [1], /counts cannot have 1 cells/],
    ['a count past the stripe', 'closureCounts', [3, 0], /node 0 has more targets/],
    ['counts without their file', 'closureFiles', [1, 0], /names no file/],
  ])('the caller refuses %s', async (_, method, counts, message) => {
    await answerWith([counts]);
    await expect(pool[method](makePath(2, false))).rejects.toThrow(message);
  });
});
