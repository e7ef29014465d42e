import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as api from '../../lib/entries/points.js';

async function bundle(contents) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL('../..', import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'browser', globalName: 'api', write: false });
  return outputFiles[0].text;
}

function sample({ SobolSequence, LMScrambleShift, MRG32k3a }) {
  const stream = new MRG32k3a();
  stream.setSeed([1, 2, 3, 4, 5, 6]);
  const net = new SobolSequence(2 ** 20, 21201);
  net.randomize(new LMScrambleShift(stream));
  return [...net.toArray({ from: 999_999, count: 1 })];
}

test('the browser bundle gives the same numbers with nothing of Node, and reads only URLs', async () => {
  const fetch = async () => new Response(Buffer.from('\ufeff# lattice\n2\n8\n1\n3\n', 'utf16le'));
  const globals = { fetch, URL, TextDecoder, AbortController, setTimeout, clearTimeout };
  const inBrowser = runInNewContext(`${await bundle("export * from 'bitwalk/points'")}; api`, globals);
  expect(sample(inBrowser)).toEqual(sample(api));
  expect([...(await inBrowser.readPointSet('https://nets.invalid/lattice.txt')).getAs()]).toEqual([1, 3]);
  expect(() => new inBrowser.DigitalNetFromFile('net.txt', 1)).toThrow(/A browser has no files/);
});

test("a bundle that does not use Sobol' leaves out its table", async () => {
  expect((await bundle("export { HaltonSequence } from 'bitwalk/points'")).length).toBeLessThan(200_000);
});
