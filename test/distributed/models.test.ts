// Workers whose models differ.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect, startWorker } from '../../lib/entries/distributed.js';
import { MRG32k3a } from '../../lib/random/mrg32k3a.js';
import { forThisTest, scratchFolder, startRedis, withRedis } from './servers.js';

const FILES = {
  'models.mjs': `
    import { base } from './base.mjs';
    export const f = () => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10), base + 0.5);`,
  'base.mjs': "import rate from './rate.cjs';\nexport const base = rate + 100;",
  'rate.cjs': "module.exports = require('./rate.json') + 1;",
  'rate.json': '1',
};

/** The second worker's files have been through `edit`. The model is slow enough for both to get jobs. */
async function estimateOnTwo(edit) {
  const { url } = await forThisTest(startRedis());
  const finishedAny = new Set();
  for (const change of [(_, text) => text, edit]) {
    const folder = scratchFolder();
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), change(name, text));
    const onLog = (line) => line.startsWith('Finished') && finishedAny.add(folder);
    await forThisTest(startWorker(url, { models: join(folder, 'models.mjs'), onLog }));
  }
  const { mean } = await (await forThisTest(connect(url))).estimate('f', { stream: new MRG32k3a(), samples: 32 });
  return [mean, finishedAny.size];
}

withRedis('two workers', () => {
  test.each(Object.keys(FILES))('whose %s differs are not averaged', async (edited) => {
    const estimating = estimateOnTwo((name, text) => (name === edited ? text.replace(/1|\.5/g, '$&1') : text));
    await expect(estimating).rejects.toThrow(/different models: .*models.mjs and .*models.mjs differ/);
  });

  test('may keep the same files in other folders, and with other line ends', async () => {
    expect(await estimateOnTwo((_, text) => text.replaceAll('\n', '\r\n'))).toEqual([102.5, 2]);
  });
});
