import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DigitalNetBase2FromFile, DigitalNetFromFile, readPointSet } from '../../../lib/entries/points.js';
import { fixtureNet } from '../../points/helpers.js';

const BINARY = 'b2k5r12s3.txt';
const routes = {
  '/missing': (response) => response.writeHead(404).end('no'),
  '/moved': (response) => response.writeHead(302, { location: `/${BINARY}` }).end(),
  '/silent': () => {},
  '/stalled': (response) => response.write('2 5 12 '),
  '/cut': (response) => response.writeHead(200, { 'content-length': 99 }).write('2 5', () => response.destroy()),
  '/announced': (response) => response.writeHead(200, { 'content-length': 1e10 }).write('2'),
  '/packed': (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(' '.repeat(1e6))),
  '/endless': (response) => {
    const more = () => response.write(' '.repeat(1 << 16), (error) => error || setImmediate(more));
    more();
  },
};
const server = createServer((request, response) => {
  const path = request.url.split('?')[0];
  if (routes[path]) routes[path](response);
  else response.end(readFileSync(fixtureNet(path.slice(1))));
});
const url = (path) => `http://127.0.0.1:${server.address().port}/${path}`;

beforeAll(() => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => server.close().closeAllConnections());

test('load takes the arguments of the constructor', async () => {
  for (const [Net, name] of [
    [DigitalNetBase2FromFile, BINARY],
    [DigitalNetFromFile, 'b3k3r4s3.txt'],
  ]) {
    for (const sizes of [[], [2], [3, 5, 2]]) {
      const expected = new Net(fixtureNet(name), ...sizes).toArray();
      for (const source of [url(name), new URL(url(name)), fixtureNet(name), pathToFileURL(fixtureNet(name))]) {
        const net = await Net.load(source, ...sizes);
        expect(net).toBeInstanceOf(Net);
        expect(net.toArray()).toEqual(expected);
      }
      expect((await Net.load(url(name), ...sizes, { timeoutMs: 60_000 })).toArray()).toEqual(expected);
    }
  }
  expect((await readPointSet(url('moved'))).getNumPoints()).toBe(32);
});

test('a constructor sends a URL to load', () => {
  expect(() => new DigitalNetBase2FromFile(url(BINARY), 1)).toThrow(/static method load/);
});

test.each([
  ['missing', {}, 'BITWALK_NETWORK', /missing: the server answered 404 Not Found/],
  ['silent', { timeoutMs: 50 }, 'BITWALK_NETWORK', /timed out after 50 ms/],
  ['stalled', { timeoutMs: 50 }, 'BITWALK_NETWORK', /timed out after 50 ms/],
  ['cut', {}, 'BITWALK_NETWORK', /download failed/],
  ['announced', {}, 'BITWALK_LIMIT', /size limit of 64 MB/],
  ['endless', { maxFileBytes: 2e5 }, 'BITWALK_LIMIT', /size limit of 200 kB/],
  ['packed', { maxFileBytes: 2e5 }, 'BITWALK_LIMIT', /size limit of 200 kB/],
  ['bad-b2-word.txt', {}, 'BITWALK_BAD_FILE', /bad-b2-word\.txt, line 10/],
])('/%s fails clearly', async (path, options, code, message) => {
  await expect(DigitalNetBase2FromFile.load(url(path), 1, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('a signal cancels a download', async () => {
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(20)]) {
    await expect(readPointSet(url('stalled'), { signal })).rejects.toMatchObject({ code: 'ABORT_ERR' });
  }
});

test('passwords and queries are never shown', async () => {
  for (const address of [url('missing?token=secret'), url('missing').replace('//', '//user:secret@')]) {
    await expect(readPointSet(address)).rejects.toMatchObject({
      code: 'BITWALK_NETWORK',
      message: expect.not.stringContaining('secret'),
    });
  }
});
