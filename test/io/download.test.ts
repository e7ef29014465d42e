// A download that is cut anywhere must fail, however the server marks its end, and a whole one must be read.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { readPointSet } from '../../lib/entries/points.js';

const TEXT = '# lattice\n3\n1021\n1\n76\n671\n';
const chunk = (bytes) => Buffer.concat([Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes, Buffer.from('\r\n')]);
const chunked = (body) => Buffer.concat([chunk(body.subarray(0, -1)), chunk(body.subarray(-1)), chunk(Buffer.of())]);
const CODINGS = {
  identity: (text) => Buffer.from(text),
  gzip: (text) => gzipSync(text, { level: 0 }),
  deflate: (text) => deflateSync(text, { level: 0 }),
  br: brotliCompressSync,
};
const FRAMINGS = {
  length: (body) => [`Content-Length: ${body.length}`, body],
  'length and close': (body) => [`Content-Length: ${body.length}\r\nConnection: close`, body],
  chunked: (body) => ['Transfer-Encoding: chunked', chunked(body)],
  'chunked and close': (body) => ['Transfer-Encoding: chunked\r\nConnection: close', chunked(body)],
  close: (body) => ['Connection: close', body],
};

let answer;
let requests = 0;
const server = createServer((socket) =>
  socket
    .on('error', () => {})
    .once('data', (request) => {
      requests++;
      const moved = 'HTTP/1.1 302 Found\r\nLocation: /lattice.txt\r\nConnection: close\r\n\r\n';
      socket.end(request.includes('GET /moved') ? moved : answer);
    }),
);
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());
afterEach(() => vi.unstubAllGlobals());

/** The last number of the file as it was read, or the error's code. */
async function served(coding, [headers, body], path = 'lattice.txt') {
  answer = Buffer.concat([Buffer.from(`HTTP/1.1 200 OK\r\nContent-Encoding: ${coding}\r\n${headers}\r\n\r\n`), body]);
  const url = `http://127.0.0.1:${server.address().port}/${path}`;
  const outcome = await readPointSet(url).then(
    (set) => Math.round(set.getCoordinate(1, 2) * 1021),
    ({ code }) => code,
  );
  // Lets the client see that the connection has closed, before it would use it again.
  await new Promise((resolve) => setTimeout(resolve, 2));
  return outcome;
}

describe.each(Object.entries(CODINGS))('%s', (coding, pack) => {
  test.each(Object.entries(FRAMINGS))('with %s', async (framing, frame) => {
    const [headers, body] = frame(pack(TEXT));
    requests = 0;
    expect([await served(coding, [headers, body]), requests]).toEqual([671, 1]);
    // Nothing marks the end of this one, so a cut cannot be told from it.
    if (coding === 'identity' && framing === 'close') return;
    const outcomes = new Set();
    for (let lost = 1; lost <= 22; lost++) outcomes.add(await served(coding, [headers, body.subarray(0, -lost)]));
    // A cut may take only the framing's last bytes, or leave a file that is plainly too short.
    expect([...outcomes].filter((outcome) => ![671, 'BITWALK_BAD_FILE'].includes(outcome))).toEqual([
      'BITWALK_NETWORK',
    ]);
  });
});

test('a last line may lack its line break where the end of the answer is checked', async () => {
  for (const framing of ['length', 'length and close', 'chunked'])
    expect(await served('identity', FRAMINGS[framing](CODINGS.identity(TEXT.trim())))).toBe(671);
});

test('a gzip that was cut before it was framed is refused, unless all its text came', async () => {
  const packed = gzipSync(TEXT, { level: 0 });
  for (const frame of Object.values(FRAMINGS)) {
    for (const cut of [9, 10, 11])
      expect(await served('gzip', frame(packed.subarray(0, -cut)))).toBe('BITWALK_NETWORK');
  }
});

test('a file that does not count its lines is refused where a cut between two would not show', async () => {
  const numbers = Buffer.from('d s a m_i\n2 1 0 1\n3 2 1 1 3\n');
  expect(await served('identity', FRAMINGS['chunked and close'](numbers))).toBe('BITWALK_NETWORK');
  expect(await served('identity', FRAMINGS.chunked(numbers))).toBe(Math.round(1021 / 2));
});

test('a stand-in for fetch is still used', async () => {
  vi.stubGlobal('fetch', async () => new Response(TEXT));
  expect(await served('identity', FRAMINGS.length(Buffer.from('not this')))).toBe(671);
});

const [CHUNKED, WHOLE] = FRAMINGS['chunked and close'](Buffer.from(TEXT));
/** Ends after the 67. */
const CUT = WHOLE.subarray(0, -14);

test('an answer is checked after a redirect too', async () => {
  expect(await served('identity', [CHUNKED, WHOLE], 'moved')).toBe(671);
  expect(await served('identity', [CHUNKED, CUT], 'moved')).toBe('BITWALK_NETWORK');
});

test('a wrapper of fetch sees the only request', async () => {
  const wrapper = vi.fn(fetch);
  vi.stubGlobal('fetch', wrapper);
  requests = 0;
  expect([await served('identity', [CHUNKED, WHOLE]), requests, wrapper.mock.calls.length]).toEqual([671, 1, 1]);
});
