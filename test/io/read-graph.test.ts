import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';
import { GraphParser } from '../../lib/io/graph/parser.js';
import { TooMuchWork } from '../../lib/io/graph/sink.js';
import { limitMemory, scratchFolder } from './scratch.js';

const { folder, file } = scratchFolder();
const chain = (edges) => Array.from({ length: edges }, (_, i) => `${i} ${i + 1}\n`).join('');
const LONG_CHAIN = chain(400_000);

/** A stream that repeats a chunk for ever. */
function endless(chunk) {
  return new Readable({
    read() {
      this.push(chunk);
    },
  });
}

describe.each([
  ['a small graph', 3, chain(3)],
  ['a graph that is read in steps', 5000, chain(5000).replaceAll('\n', '\r\n')],
  ['a graph for a worker', 20_000, chain(20_000)],
])('%s', (_, edgeCount, text) => {
  test('comes from a path, a URL, bytes or a stream, gzipped or not', async () => {
    const path = file('no-extension', gzipSync(text));
    const bytes = Buffer.from(text);
    const sources = [
      path,
      pathToFileURL(path),
      bytes,
      createReadStream(path),
      new Blob([text]).stream(),
      Readable.from([text]),
    ];
    for (const source of sources) {
      const graph = await readGraph(source);
      expect([graph.edgeCount, graph.distance(0, String(edgeCount))]).toEqual([edgeCount, edgeCount]);
    }
    expect(String(bytes)).toBe(text);
  });

  test('names the file and the line of a fault', async () => {
    const path = file('bad.txt', `${text}oops\n`);
    const expected = {
      code: 'BITWALK_BAD_FILE',
      file: path,
      line: edgeCount + 1,
      message: expect.stringContaining(path),
    };
    await expect(readGraph(path)).rejects.toMatchObject(expected);
    await expect(readGraph(gzipSync(text).subarray(0, -9))).rejects.toThrow(/gzip is cut short/);
  });
});

test('progress rises to 1, and every block arrives in order', async () => {
  const reports = [];
  const graph = await readGraph(file('long.txt', LONG_CHAIN), { onProgress: (fraction) => reports.push(fraction) });
  expect([graph.edgeCount, graph.labelOf(400_000)]).toEqual([400_000, '400000']);
  expect(reports.length).toBeGreaterThan(1);
  expect(reports).toEqual([...reports.slice(0, -1).sort((a, b) => a - b), 1]);
});

test('a file of many blocks reads as its bytes do, gzipped or not', async () => {
  const text = Array.from({ length: 60_000 }, (_, i) => `é${(i * 2654435761) % 1e9} 😀${i % 999}\r\n`).join('');
  const edgesOf = async (source) => [...(await readGraph(source)).edges()].join();
  const expected = await edgesOf(Buffer.from(text));
  for (const content of [text, gzipSync(text, { level: 1 })]) {
    expect((await edgesOf(file('blocks', content))) === expected).toBe(true);
  }
});

test('a byte that is not UTF-8 is refused however late it comes', async () => {
  const bytes = Buffer.from(`${chain(50_000)}0 caf\xe9`, 'latin1');
  await expect(readGraph(bytes)).rejects.toMatchObject({
    line: 50_001,
    message: expect.stringContaining('--encoding'),
  });
  expect((await readGraph(bytes, { encoding: 'windows-1252' })).descendants(0, { within: 1 })).toEqual(['1', 'café']);
});

const MANY = Array.from({ length: 300 }, (_, i) => i);
test.each([
  [`digraph { {${MANY.join(' ')}} -> {${MANY.join(' ')}} }`, {}],
  [`from,to\n${MANY.join(';')},${MANY.join(';')}`, { split: ';' }],
  [JSON.stringify([{ sources: MANY, targets: MANY }]), {}],
])('a small text that stands for many edges is left to a thread (%#)', async (text, options) => {
  const parser = new GraphParser('f', options, () => Promise.resolve());
  await parser.push(Buffer.from(text));
  await expect(parser.end()).rejects.toBeInstanceOf(TooMuchWork);
  expect((await readGraph(Buffer.from(text), options)).edgeCount).toBe(90_000);
});

test('six edges with huge ids take no more memory than any six', async () => {
  limitMemory(10_000);
  const text = Array.from({ length: 6 }, (_, i) => `${4e8 + i} ${4e8 + i + 1}`).join('\n');
  expect((await readGraph(Buffer.from(text))).nodeCount).toBe(7);
});

test('a short header may declare many nodes', async () => {
  expect((await readGraph(Buffer.from('p sp 3000000 0'))).nodeCount).toBe(3e6);
});

test.each([
  ['a silent stream', () => new PassThrough()],
  ['an endless stream', () => endless(Buffer.from('# nothing yet\n'.repeat(10_000)))],
])('a signal stops the reading of %s, and closes it', async (_, open) => {
  const stream = open();
  await expect(readGraph(stream, { signal: AbortSignal.timeout(150) })).rejects.toMatchObject({ name: 'AbortError' });
  expect(stream.destroyed).toBe(true);
});

test.each([
  ['line', Buffer.alloc(1e5, 'x'), 'BITWALK_LIMIT', /line 1: the line is longer/],
  ['comment', Buffer.from(`#${'x'.repeat(1e5)}\n`), 'BITWALK_LIMIT', /comments and blank rows have gone on/],
  ['list of edges', Buffer.from(chain(10_000)), 'BITWALK_MEMORY_LIMIT', /edges needs .* maxBytes/],
  ['gzip', gzipSync(Buffer.alloc(1e7, '# nothing\n')), 'BITWALK_LIMIT', /gzip has expanded .* decompress it first/],
])('an endless %s is refused', async (_, chunk, code, message) => {
  limitMemory(2e6);
  await expect(readGraph(endless(chunk))).rejects.toMatchObject({
    code,
    name: 'RangeError',
    message: expect.stringMatching(message),
  });
});

test.each([
  ['line', '', 'x', /line 2: the line is longer/],
  ['quote', 'c "', `${'x'.repeat(1023)}\n`, /line 2: a quote is opened/],
])('an endless %s after an edge is refused', async (_, opening, filler, message) => {
  const stream = endless(Buffer.alloc(2 ** 18, filler));
  stream.unshift(`a b\n${opening}`);
  await expect(readGraph(stream)).rejects.toMatchObject({
    code: 'BITWALK_LIMIT',
    message: expect.stringMatching(message),
  });
});

test("a source's own failure comes through", async () => {
  async function* failing() {
    yield Buffer.from(LONG_CHAIN);
    throw new Error('connection reset');
  }
  await expect(readGraph(failing())).rejects.toThrow('connection reset');
  await expect(readGraph(file('missing'))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(readGraph(createReadStream(file('missing')))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(readGraph(folder)).rejects.toThrow(/is a directory/);
});

test.each([
  [42, {}, /source must be/],
  [Readable.from([1]), {}, /Each chunk/],
  ['x', { undirect: true }, /Unknown option "undirect"/],
  ['x', { format: 'xml' }, /format must be one of/],
  ['x', { from: 0 }, /counted from 1/],
  ['x', { delimiter: '::' }, /delimiter must be/],
  ['x', { signal: AbortSignal.abort() }, /aborted/],
])('bad arguments are refused (%#)', (source, options, message) =>
  expect(readGraph(source, options)).rejects.toThrow(message),
);
