import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { connect, startWorker } from '../../dist/entries/distributed.js';
import { configure, estimate, Graph, LMScrambleShift, MRG32k3a, RandomShift, SobolSequence } from '../../dist/index.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { huge, jump, payoff, scrambled } from './models.js';
import { forThisTest, MODELS, scratchFolder, startRedis, withRedis, workerProcess } from './servers.js';

/** The models import the built package, so these tests use its classes throughout. */
const built = ({ nodeCount, outEdges: { offsets, targets } }) => {
  const sources = new Uint32Array(targets.length);
  for (let node = 0; node < nodeCount; node++) sources.fill(node, offsets[node], offsets[node + 1]);
  return Graph.fromIndices(nodeCount, sources, targets);
};
const graphOf = (kind, n, degree) => built(makeGraph({ kind, n, degree, seed: 8 }).graph);

const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

function expectSameCells(remote, local) {
  const arrays = ({ data: { rows, layout } }) => [rows.starts, rows.pool, ...Object.values(layout ?? {})].map(bytesOf);
  expect(Buffer.concat(arrays(remote)).equals(Buffer.concat(arrays(local)))).toBe(true);
  const facts = (relation) => [relation.count(), relation.data.stripe, relation.question, relation.partial];
  expect(facts(remote)).toEqual(facts(local));
}

function limitMemory(maxBytes) {
  configure({ maxBytes });
  onTestFinished(() => configure({ maxBytes: 2 ** 31 }));
}

withRedis('two workers', () => {
  let redis, workers, pool;
  beforeAll(async () => {
    redis = await startRedis();
    const kernels = [{}, { BITWALK_ISA: 'typescript' }];
    workers = await Promise.all(kernels.map((env) => workerProcess(redis.url, ['--models', MODELS], env)));
    pool = await connect(redis.url);
  });
  afterEach(async () => expect(await redis.admin.keys('*')).toEqual([]));
  afterAll(async () => {
    await pool?.close();
    await Promise.all([...(workers ?? []), redis].map((process) => process?.stop()));
  });

  test('give the local relation, cell for cell', async () => {
    const question = fc.oneof(
      fc.tuple(fc.constant('closure'), fc.record({ reflexive: fc.boolean() })),
      fc.tuple(fc.constant('withinHops'), fc.constantFrom(0, 1, 3, 9, 70, 1e6), fc.record({ reflexive: fc.boolean() })),
      fc.tuple(fc.constant('exactWalks'), fc.constantFrom(0, 1, 2, 5, 20, 2n ** 70n)),
    );
    const property = fc.asyncProperty(anyGraphShape(3000), question, async (shape, [method, ...args]) => {
      const graph = built(makeGraph(shape).graph);
      expectSameCells(await pool[method](graph, ...args), graph[method](...args));
    });
    await fc.assert(property, { numRuns: 40 });
    for (const worker of workers) expect(worker.stderr).toMatch(/Finished closure/);
  });

  test('take a graph with kinds of edge', async () => {
    const graph = Graph.fromTriples(['a x b', 'a x c', 'a y b', 'c y d'].map((text) => text.split(' ')));
    expectSameCells(await pool.closure(graph), graph.closure());
  });

  test('keep labels, and take a graph without nodes', async () => {
    const relation = await pool.closure(Graph.fromEdges(['ab', 'bc'].map((edge) => [...edge])));
    expect([...relation].map((pair) => pair.join(''))).toEqual(['ab', 'ac', 'bc']);
    expect((await pool.closure(Graph.fromEdges([]))).count()).toBe(0);
  });

  test('take a power that no stripe could reach', async () => {
    const ring = built(makePath(5003, true));
    const relation = await pool.exactWalks(ring, 10n ** 30n);
    expect(relation.targets(0)).toEqual([Number(10n ** 30n % 5003n)]);
    expect(relation.count()).toBe(5003);
  });

  test('fetch a graph of several chunks once, for any number of runs', async () => {
    const n = 100_000;
    const sources = Uint32Array.from({ length: 4 * n }, (_, i) => i >> 2);
    const copy = () =>
      Graph.fromIndices(
        n,
        sources,
        sources.map((node, i) => (node + (i % 4)) % n),
      );
    const [near, exact] = await Promise.all([pool.withinHops(copy(), 2), pool.exactWalks(copy(), 1)]);
    expect([near.count(), exact.count(), (await pool.closure(copy())).count()]).toEqual([7 * n, 4 * n, n * n]);
    for (const worker of workers) expect(worker.stderr.match(/Fetched a graph of 100,000/g)).toHaveLength(1);
  });

  test('give in stripes what does not fit whole', async () => {
    const graph = graphOf('random', 2000, 12);
    const local = graph.exactWalks(3);
    limitMemory(150_000);
    await expect(pool.exactWalks(graph, 3)).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
    const [reach, covering, fractions] = [new Array(2000).fill(0), new Array(2000).fill(0), []];
    for await (const stripe of pool.exactWalksStripes(graph, 3, { onProgress: (done) => fractions.push(done) })) {
      expect(stripe.byteLength).toBeLessThan(150_000);
      for (let node = 0; node < 2000; node++) reach[node] += stripe.countTargets(node);
      expect([stripe.question, stripe.partial]).toEqual([{ kind: 'exactWalks', k: 3n }, true]);
      for (let node = 0; node < 2000; node++) covering[node] += Number(stripe.covers(node));
      expect(stripe.targets(7).every((target) => local.has(7, target))).toBe(true);
    }
    expect(reach).toEqual(reach.map((_, node) => local.countTargets(node)));
    expect(new Set(covering)).toEqual(new Set([1]));
    expect(fractions.length).toBeGreaterThan(4);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test('hold whole what the local run holds whole, though the stripes add up to more', async () => {
    const graph = graphOf('history', 8000, 2);
    const local = graph.closure();
    let stripeBytes = 0;
    for await (const { data } of pool.closureStripes(graph)) {
      stripeBytes += data.rows.starts.byteLength + data.rows.pool.byteLength;
    }
    const wholeBytes = local.data.rows.starts.byteLength + local.data.rows.pool.byteLength;
    limitMemory((wholeBytes + stripeBytes) / 2);
    expect(stripeBytes).toBeGreaterThan(wholeBytes);
    expectSameCells(await pool.closure(graph), local);
  });

  test('serve a caller with more memory than they have', async () => {
    const url = `${redis.url}/1`;
    const small = await forThisTest(workerProcess(url, [], { BITWALK_MAX_BYTES: '200kB' }));
    const own = await forThisTest(connect(url));
    const graph = graphOf('random', 3000, 4);
    expectSameCells(await own.withinHops(graph, 5), graph.withinHops(5));
    expect(small.stderr).toMatch(/too little memory/);
    await expect(own.closure(Graph.fromIndices(60_000, [], []))).rejects.toThrow(
      /worker failed: A graph of 60,000.*maxBytes/,
    );
  });

  test('leave nothing when the caller stops early', async () => {
    const graph = graphOf('acyclic', 9000, 2);
    for await (const stripe of pool.closureStripes(graph)) if (stripe) break;
    expect(await redis.admin.keys('*')).toEqual([]);
    const onProgress = () => expect.fail('from onProgress');
    await expect(pool.closure(graph, { onProgress })).rejects.toThrow('from onProgress');
    const own = await connect(redis.url);
    const forgotten = own.closureStripes(graph);
    await forgotten.next();
    await own.close();
    await expect(forgotten.next()).rejects.toThrow('The pool is closed');
    await expect(own.closure(graph)).rejects.toThrow('The pool is closed');
  });

  test.each([2, 3, 33, 10_007])('estimate from %i samples to the last bit', async (samples) => {
    const stream = new MRG32k3a();
    stream.increasedPrecision(samples === 33);
    stream.resetNextSubstream();
    const twin = stream.clone();
    const local = estimate(payoff, { stream: twin, samples, level: 0.9 });
    expect(await pool.estimate('payoff', { stream, samples, level: 0.9 })).toEqual(local);
    expect(stream.getState()).toEqual(twin.getState());
  });

  test('estimate from replications to the last bit', async () => {
    const stream = new MRG32k3a();
    const { f, points, randomization } = scrambled;
    randomization.setStream(stream.clone());
    const local = estimate(f, { points, randomization, replications: 45 });
    expect(await pool.estimate('scrambled', { stream, replications: 45 })).toEqual(local);
    expect(local.evaluations).toBe(45 * 64);
  });

  test.each([3, 9])('widen an interval of %i replications as a local estimate does', async (replications) => {
    const stream = new MRG32k3a();
    const { f, points, randomization } = jump;
    randomization.setStream(stream.clone());
    const local = estimate(f, { points, randomization, replications });
    expect(await pool.estimate('jump', { stream, replications })).toEqual(local);
    expect(local.interval[1] - local.mean).toBeGreaterThan(10 * local.standardError);
    expect((await pool.estimate('neverSeen', { stream, samples: 99 })).interval).toEqual([-Infinity, Infinity]);
  });

  test('give each model fresh points, though they share a set from another module', async () => {
    const folder = scratchFolder();
    const library = new URL('../../dist/entries/points.js', import.meta.url).href;
    const head = `import * as bitwalk from '${library}';`;
    writeFileSync(join(folder, 'net.mjs'), `${head} export const net = new bitwalk.SobolSequence(4, 31, 2);`);
    const text = `${head}
      import { net } from './net.mjs';
      const f = (stream) => stream.nextDouble() * stream.nextDouble();
      export const scrambled = { f, points: net, randomization: new bitwalk.LMScrambleShift() };
      export const shifted = { f, points: net, randomization: new bitwalk.RandomShift() };`;
    writeFileSync(join(folder, 'models.mjs'), text);
    await forThisTest(startWorker(`${redis.url}/2`, { models: join(folder, 'models.mjs') }));
    const own = await forThisTest(connect(`${redis.url}/2`));
    const f = (stream) => stream.nextDouble() * stream.nextDouble();
    const stream = new MRG32k3a();
    for (const [name, Randomization] of Object.entries({ scrambled: LMScrambleShift, shifted: RandomShift })) {
      const alone = { points: new SobolSequence(4, 31, 2), randomization: new Randomization(stream), replications: 5 };
      expect(await own.estimate(name, { stream, replications: 5 })).toEqual(estimate(f, alone));
    }
  });

  test('carry a variance that overflows', async () => {
    const options = { stream: new MRG32k3a(), samples: 500 };
    expect(await pool.estimate('huge', options)).toEqual(estimate(huge, options));
  });

  test.each([
    ['constructor', { samples: 9 }, /no model "constructor"; its models are .*payoff/],
    ['node:fs', { samples: 9 }, /no model "node:fs"/],
    ['payoff', { replications: 9 }, /"payoff" has no randomized points/],
    ['broken', { samples: 9 }, /A worker failed: no \\u001b\[31mluck/],
    ['throwsNull', { samples: 9 }, /A model threw null$/],
    ['throwsEmpty', { samples: 9 }, /A model threw RangeError$/],
    ['throwsObject', { samples: 9 }, /A model threw { status: 7 }$/],
    ['throwsUncloneable', { samples: 9 }, /A worker failed: no quote$/],
    ['throwsDomException', { samples: 9 }, /A worker failed: no clone$/],
    ['exits', { samples: 9 }, /A worker failed: The model "exits" called process.exit\(3\); throw an error instead$/],
    ['strays', { samples: 9 }, expect.objectContaining({ code: 'BITWALK_INVALID_STATE' })],
    ['notANumber', { samples: 9 }, /The value of f for sample \d must be a finite number/],
    [payoff, { samples: 9 }, /model must be the name/],
    ['payoff', { samples: 1 }, /samples must be/],
    ['payoff', { samples: 9, replications: 9 }, /either/],
    ['payoff', { samples: 9, level: 95 }, /level must be/],
    ['payoff', { samples: 9, stream: new (class Mine extends MRG32k3a {})() }, /stream must be an MRG32k3a/],
  ])('refuse bad estimate %#', async (model, options, message) => {
    await expect(pool.estimate(model, { stream: new MRG32k3a(), ...options })).rejects.toThrow(message);
  });
});
