import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseAddress } from '../../lib/distributed/address.js';
import { explain } from '../../lib/distributed/faults.js';
import { connect, startWorker } from '../../lib/entries/distributed.js';
import { closedPort, eventually, forThisTest, listen, scratchFolder, startRedis, withRedis } from './servers.js';

const SECRET = 'hunter2';

async function expectDiscreetFailure(promise, message) {
  const error = await promise.then(expect.fail, (error) => error);
  expect(error.message).toMatch(message);
  expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(SECRET);
}

test('a URL gives its parts, and is shown without the secret ones', () => {
  expect(parseAddress('rediss://me:a%2Fb@c@example.test/2')).toMatchObject({
    shown: 'rediss://example.test:6379/2',
    options: { username: 'me', password: 'a/b@c', db: 2, tls: { servername: 'example.test' } },
  });
  expect(parseAddress(new URL('redis://[::1]:7000?password=100%&family=6'))).toMatchObject({
    shown: 'redis://[::1]:7000',
    options: { host: '::1', port: 7000, password: '100%', family: 6, tls: undefined },
  });
});

test.each([
  `:${SECRET}@example.test`,
  `http://:${SECRET}@example.test`,
  `redis://:${SECRET}/x@example.test`,
  `redis://${SECRET}/1@example.test`,
  `redis://${SECRET}#@example.test`,
  `redis://example.test/${SECRET}`,
  `redis://example.test?${SECRET}`,
  'redis://example.test/1?db=2',
  `redis://:${SECRET}@example.test?password=other`,
  'redis://',
  { password: SECRET },
])('the malformed URL %j is not quoted', (url) => {
  return expectDiscreetFailure(Promise.resolve(url).then(parseAddress), /must (have the form|be a string)/);
});

test('an error whose code is a number keeps its message', () => {
  const error = Object.assign(new Error('Missing key for job'), { code: -1 });
  expect(explain(error, parseAddress('rediss://example.test'))).toBe('Missing key for job');
});

test('a closed port fails at once, and a silent server after the timeout', async () => {
  const closed = `redis://:${SECRET}@127.0.0.1:${await closedPort()}`;
  await expectDiscreetFailure(connect(closed), /Cannot reach Redis at redis:\/\/127.0.0.1:\d+: connect ECONNREFUSED/);
  const { port } = await forThisTest(listen(() => {}));
  const silent = `redis://:${SECRET}@127.0.0.1:${port}`;
  await expectDiscreetFailure(startWorker(silent, { timeout: 200 }), /did not answer within 0.2 s/);
});

test('a server that repeats the password does not get it printed', async () => {
  const { port } = await forThisTest(listen((socket) => socket.on('data', () => socket.write(`-ERR ${SECRET}?\r\n`))));
  await expectDiscreetFailure(connect(`redis://:${SECRET}@127.0.0.1:${port}`, { timeout: 500 }), /Redis at/);
});

test.each([
  ['export const answer = 42;', /exports no model/],
  ['export const = 1;', /the models did not load/],
  ['process.exit(4);', /The models file .*models.mjs called process.exit\(4\)/],
  [undefined, /ENOENT/],
])('the models file %j stops the start', async (text, message) => {
  const models = join(scratchFolder(), 'models.mjs');
  if (text) writeFileSync(models, text);
  await expect(startWorker(`redis://127.0.0.1:${await closedPort()}`, { models })).rejects.toThrow(message);
});

withRedis('a server with a password', () => {
  test('takes the right one only, and neither is shown', async () => {
    const { port, url } = await forThisTest(startRedis({ password: `${SECRET}/` }));
    const right = `redis://:${SECRET}%2F@127.0.0.1:${port}`;
    await expectDiscreetFailure(connect(`redis://:${SECRET}@127.0.0.1:${port}`), /refused: WRONGPASS/);
    await expectDiscreetFailure(connect(url), /refused: NOAUTH/);
    await expectDiscreetFailure(connect(`${right}/99`), /refused: .*DB index/);
    const lines = [];
    const worker = await startWorker(right, { onLog: (line) => lines.push(line) });
    const pool = await connect(right);
    expect(inspect([lines, worker, pool], { depth: 9 })).not.toContain(SECRET);
    expect(lines[0]).toContain(`Ready for jobs from ${url}`);
    await Promise.all([worker.close(), pool.close()]);
  });

  test('a worker that is turned away says so once, and comes back', async () => {
    const { port, admin } = await forThisTest(startRedis({ password: SECRET }));
    const lines = [];
    await forThisTest(startWorker(`redis://:${SECRET}@127.0.0.1:${port}`, { onLog: (line) => lines.push(line) }));
    await admin.config('SET', 'requirepass', 'another');
    await admin.client('KILL', 'TYPE', 'normal');
    // Redis counts the refusals, in the first field of its entry.
    await eventually(async () => expect((await admin.acl('LOG'))[0][1]).toBeGreaterThan(5));
    await admin.config('SET', 'requirepass', SECRET);
    await eventually(() => expect(lines.join()).toMatch(/Connected to .* again/));
    expect(lines.filter((line) => line.includes('WRONGPASS'))).toHaveLength(1);
  });
});
