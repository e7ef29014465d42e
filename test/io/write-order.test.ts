// Of overlapping writes to one file, the last call wins.
import fs from 'node:fs';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { BitMatrix, Graph, loadMatrix, loadRelation, saveIndex, saveMatrix, saveRelation } from '../../lib/index.js';
import { writeAtomically, writeAtomicallySync } from '../../lib/io/atomic-file.js';
import { scratchFolder } from './scratch.js';

const { folder, file } = scratchFolder();
const textOf = (path) => fs.readFileSync(path, 'utf8');

/** A write that stays unfinished until `release` is called. */
function heldWrite(path, text) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  async function* chunks() {
    yield Buffer.from(text);
    if (await held) throw new Error('no more');
  }
  return { done: writeAtomically(path, chunks()), release };
}

test.skipIf(process.platform === 'win32')('a small save wins over a large one before it, by any path', async () => {
  fs.symlinkSync('saved', file('link'));
  fs.symlinkSync('.', file('here'));
  const spellings = [file('link'), file('here/saved'), relative('.', file('saved')), pathToFileURL(file('saved'))];
  for (const [size, path] of spellings.entries()) {
    fs.rmSync(file('saved'), { force: true });
    await Promise.all([saveMatrix(new BitMatrix(4000, 4000), file('saved')), saveMatrix(new BitMatrix(size, 1), path)]);
    expect((await loadMatrix(file('saved'))).numRows()).toBe(size);
  }
});

test('the order holds between saves of different kinds', async () => {
  const [graph, path] = [Graph.fromEdges([[1, 2]]), file('mixed')];
  const saves = [saveMatrix(new BitMatrix(3000, 3000), path), saveIndex(graph.reachIndex(), path)];
  await Promise.all([...saves, saveRelation(graph.closure(), path)]);
  expect((await loadRelation(path)).count()).toBe(1);
});

test('a write waits only for its own file, can be stopped meanwhile, and outlives an earlier failure', async () => {
  const first = heldWrite(file('busy'), 'first');
  await writeAtomically(file('other'), [Buffer.from('other')]);
  const stopped = writeAtomically(file('busy'), [Buffer.from('stopped')], AbortSignal.timeout(10));
  const last = writeAtomically(file('busy'), [Buffer.from('last')]);
  await expect(stopped).rejects.toMatchObject({ code: 'ABORT_ERR' });
  expect(fs.existsSync(file('busy'))).toBe(false);
  first.release('fail');
  await expect(first.done).rejects.toThrow('no more');
  await last;
  expect(textOf(file('busy'))).toBe('last');
});

test('a plain call, which cannot wait, is not undone by a write that was under way', async () => {
  const earlier = heldWrite(file('page'), 'earlier');
  writeAtomicallySync(file('page'), Buffer.from('later'));
  earlier.release();
  await earlier.done;
  expect([textOf(file('page')), fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'))]).toEqual(['later', []]);
});
