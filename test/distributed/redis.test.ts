// Servers as they are run in earnest: with an ACL, TLS, failovers and a memory limit.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { connect, startWorker } from '../../lib/entries/distributed.js';
import { makeGraph } from '../helpers/graphs.js';
import {
  closedPort,
  eventually,
  finished,
  forThisTest,
  listen,
  proxyTo,
  scratchFolder,
  startRedis,
  withRedis,
  workerProcess,
} from './servers.js';

const { graph } = makeGraph({ kind: 'acyclic', n: 12_000, degree: 2, seed: 1 });
const PAIRS = graph.closure().count();

async function serverWithWorker(settings?) {
  const redis = await forThisTest(startRedis(settings));
  const lines = [];
  await forThisTest(startWorker(redis.url, { lockDuration: 600, onLog: (line) => lines.push(line) }));
  return { ...redis, lines };
}

/** Counts the pairs in stripes, and calls `midway` after the first. */
async function countWith(pool, midway) {
  let [pairs, isFirst] = [0, true];
  for await (const stripe of pool.closureStripes(graph)) {
    pairs += stripe.count();
    if (isFirst) await midway();
    isFirst = false;
  }
  return pairs;
}

/** Makes a server the replica of one that never answers, so that it keeps its data and takes no writes. */
async function demote(admin) {
  await admin.replicaof('127.0.0.1', (await forThisTest(listen(() => {}))).port);
}

withRedis('Redis', () => {
  test.each([1, 3])('holds two stripes for each of %i workers, under the documented ACL', async (workers) => {
    const { admin, port } = await forThisTest(startRedis());
    const rules = /`(~bitwalk:\* .*?)`/.exec(
      readFileSync(new URL('../../docs/distributed.md', import.meta.url), 'utf8'),
    );
    await admin.acl('SETUSER', 'ours', 'on', '>secret', ...rules[1].split(' '));
    const url = `redis://ours:secret@127.0.0.1:${port}`;
    await Promise.all(Array.from({ length: workers }, () => forThisTest(startWorker(url))));
    await forThisTest(startWorker(`${url}/1`));
    const pool = await forThisTest(connect(url));
    const pairs = await countWith(pool, async () => {
      await eventually(async () => expect(await admin.exists('bitwalk:jobs:wait', 'bitwalk:jobs:active')).toBe(0));
      expect(await admin.zcard('bitwalk:jobs:completed')).toBe(2 * workers);
    });
    expect([pairs, await admin.keys('*'), await admin.acl('LOG')]).toEqual([PAIRS, [], []]);
  });

  test('is read-only for a while', async () => {
    const { admin, url, lines } = await serverWithWorker();
    const pool = await forThisTest(connect(url));
    const midway = async () => {
      await demote(admin);
      setTimeout(() => admin.replicaof('NO', 'ONE'), 700);
    };
    expect(await countWith(pool, midway)).toBe(PAIRS);
    expect(await admin.info('errorstats')).toContain('READONLY');
    expect(lines.filter((line) => /READONLY|connect/i.test(line)).length).toBeLessThan(4);
  });

  test('stays read-only, and is named as the cause', async () => {
    const { admin, url } = await forThisTest(startRedis());
    const pool = await forThisTest(connect(url, { timeout: 600 }));
    await demote(admin);
    const message = expect.stringMatching(/refused for 0.6 s: READONLY You can't write against a read only replica.$/);
    await expect(pool.closure(graph)).rejects.toMatchObject({ code: 'BITWALK_NETWORK', message });
  });

  test('refuses writes while a job waits, and the worker backs off', async () => {
    const { admin, url } = await forThisTest(startRedis());
    const counts = (await forThisTest(connect(url))).closureCounts(graph);
    await eventually(async () => expect(await admin.llen('bitwalk:jobs:wait')).toBe(2));
    await admin.config('SET', 'min-replicas-to-write', 1);
    const [lines, asked] = [[], []];
    const judge = (text) => (text.includes('bitwalk:jobs:wait') && asked.push(text), 'pass');
    const proxy = await forThisTest(proxyTo(Number(new URL(url).port), judge));
    await forThisTest(startWorker(proxy.url, { onLog: (line) => lines.push(line) }));
    await sleep(600);
    expect(asked.length).toBeLessThan(15);
    await admin.config('SET', 'min-replicas-to-write', 0);
    expect([(await counts).count(), lines.join()]).toEqual([PAIRS, expect.stringContaining('NOREPLICAS')]);
  });

  test('refuses the database on a new connection, and nobody falls back to database 0', async () => {
    const { admin, url } = await forThisTest(startRedis());
    const lines = [];
    await forThisTest(startWorker(`${url}/3`, { onLog: (line) => lines.push(line) }));
    const pool = await forThisTest(connect(`${url}/3`));
    await admin.acl('SETUSER', 'default', '-select');
    await admin.client('KILL', 'TYPE', 'normal');
    const counts = pool.closureCounts(graph);
    const ofDatabase0 = await forThisTest(connect(url, { timeout: 600 }));
    await expect(ofDatabase0.closureCounts(graph)).rejects.toThrow(/No worker took a job/);
    expect(await admin.keys('*')).toEqual([]);
    await admin.acl('SETUSER', 'default', '+select');
    expect([(await counts).count(), lines.join()]).toEqual([PAIRS, expect.stringMatching(/refused: NOPERM.*select/)]);
  });

  test('fails over to another server behind the same address', async () => {
    const [first, second] = await Promise.all([1, 2].map(() => forThisTest(startRedis())));
    let primary = first;
    const { url } = await forThisTest(proxyTo(() => primary.port));
    await forThisTest(startWorker(url));
    const midway = async () => {
      primary = second;
      await demote(first.admin);
    };
    expect(await countWith(await forThisTest(connect(url)), midway)).toBe(PAIRS);
  });

  test('loads its data for a while', async () => {
    const more = { 'enable-debug-command': 'local', 'loading-process-events-interval-bytes': 1024 };
    const { admin, url } = await serverWithWorker({ more });
    const pool = await forThisTest(connect(url));
    await admin.debug('POPULATE', 700, 'filler', 1100);
    await admin.config('SET', 'rdbcompression', 'no', 'key-load-delay', 1000);
    const midway = async () => {
      void admin.debug('RELOAD');
      await sleep(200);
    };
    expect(await countWith(pool, midway)).toBe(PAIRS);
    expect(await admin.info('errorstats')).toContain('LOADING');
  });

  test('goes silent on open connections, and answers on new ones', async () => {
    const { port } = await serverWithWorker();
    let isHolding = false;
    const judge = (text) => (isHolding && text.includes('bitwalk:run:') ? ((isHolding = false), 'hang') : 'pass');
    const pool = await forThisTest(connect((await forThisTest(proxyTo(port, judge))).url, { timeout: 6000 }));
    expect(await countWith(pool, () => (isHolding = true))).toBe(PAIRS);
    expect(isHolding).toBe(false);
  });

  test.each([
    ['from the start', -1e5],
    ['by the results of a worker', 1e6],
  ])('is full %s, and says so in plain words', async (_, room) => {
    const { admin, url } = await serverWithWorker();
    const pool = await forThisTest(connect(url));
    const dense = makeGraph({ kind: 'random', n: 12_000, degree: 3, seed: 1 }).graph;
    await pool.withinHops(dense, 1);
    const used = Number(/used_memory:(\d+)/.exec(await admin.info('memory'))[1]);
    await admin.config('SET', 'maxmemory', used + room);
    const message = expect.stringMatching(/refused: it is out of memory \(OOM\); raise its maxmemory[^@]*$/);
    await expect(pool.withinHops(dense, 7)).rejects.toMatchObject({ message });
    expect(await admin.keys('*')).toEqual([]);
  });

  test.skipIf(spawnSync('openssl', ['version']).status !== 0)('has a private CA, and wants a certificate', async () => {
    const folder = scratchFolder();
    const pathOf = (name) => join(folder, name);
    const issue = (name, rest) => {
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -days 1`;
      const args = `${request} -keyout ${name}.key -out ${name}.crt ${rest}`.trim().split(' ');
      execFileSync('openssl', args, { cwd: folder, stdio: 'ignore' });
      return [`${name}.crt`, `${name}.key`].map((file) => readFileSync(pathOf(file)));
    };
    const [ca] = issue('ca', '');
    const [, serverKey] = issue('server', '-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1');
    const [cert, key] = issue('client', '-CA ca.crt -CAkey ca.key');
    const port = await closedPort();
    const files = { 'tls-cert-file': 'server.crt', 'tls-key-file': 'server.key', 'tls-ca-cert-file': 'ca.crt' };
    const paths = Object.fromEntries(Object.entries(files).map(([name, file]) => [name, pathOf(file)]));
    const plain = await forThisTest(startRedis({ more: { 'tls-port': port, ...paths } }));
    const url = `rediss://127.0.0.1:${port}`;

    for (const [tls, message] of [
      [undefined, /self-signed .*; to trust a private CA, give tls.ca/],
      [{ ca }, /; if it asks for a client certificate/],
      [{ ca, cert }, /needs both its cert and its key/],
      [{ ca: pathOf('ca.crt') }, /ca must be the content of a PEM file/],
      [{ ca, cert, key: serverKey }, /cannot be used: .*mismatch/],
      [{ ca, cert, key, servername: 'other.test' }, /does not match/],
    ]) {
      const error = await connect(url, { tls }).then(expect.fail, (error) => error);
      expect(error.message).toMatch(message);
      expect(inspect(error, { depth: 9 })).not.toContain('PRIVATE KEY');
    }
    await expect(connect(plain.url, { tls: { ca } })).rejects.toThrow(/need a rediss:\/\/ URL/);

    const flags = [
      '--redis-ca',
      pathOf('ca.crt'),
      '--redis-cert',
      pathOf('client.crt'),
      '--redis-key',
      pathOf('client.key'),
    ];
    await forThisTest(workerProcess(url, flags));
    const pool = await forThisTest(connect(url, { tls: { ca: [String(ca)], cert, key } }));
    expect((await pool.closure(graph)).count()).toBe(PAIRS);
    writeFileSync(pathOf('graph.txt'), 'a b\nb c\n');
    const run = await finished(['closure', pathOf('graph.txt'), '--json', '--redis', url, ...flags]);
    expect([run.stderr, JSON.parse(run.stdout).pairs]).toEqual(['', 3]);
  });
});
