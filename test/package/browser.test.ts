import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import * as inNode from '../../dist/index.js';
import { sample } from './sample.js';

const chromium = process.env.CHROMIUM ?? 'chromium';
const available = spawnSync(chromium, ['--version']).status === 0;

test.skipIf(!available && !process.env.BITWALK_REQUIRE_BROWSER)(
  'a bundle gives the same numbers in Chromium',
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'bitwalk-browser-'));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const contents = `
    import * as graph from 'bitwalk/graph';
    import * as points from 'bitwalk/points';
    import * as processes from 'bitwalk/processes';
    import { sample } from './test/package/sample.ts';
    document.body.textContent = JSON.stringify(sample({ ...graph, ...points, ...processes }));`;
    await build({ stdin: { contents, resolveDir: '.' }, bundle: true, minify: true, outfile: join(folder, 'page.js') });
    writeFileSync(join(folder, 'page.html'), '<meta charset="utf-8"><body><script src="page.js"></script></body>');
    const { stdout } = await promisify(execFile)(
      chromium,
      [
        ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
        ...['--disable-background-networking', '--disable-component-update', '--host-resolver-rules=MAP * ~NOTFOUND'],
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        `--user-data-dir=${join(folder, 'profile')}`,
        '--dump-dom',
        pathToFileURL(join(folder, 'page.html')).href,
      ],
      { maxBuffer: 1 << 26 },
    );
    const inChromium = JSON.parse(/<body>(.*)/s.exec(stdout)[1].split('<')[0]);
    // One part at a time, because a difference of the whole would take minutes to print.
    for (const [part, numbers] of Object.entries(sample(inNode))) expect(inChromium[part], part).toEqual(numbers);
  },
);
