import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import * as inNode from '../../dist/index.js';

const chromium = process.env.CHROMIUM ?? 'chromium';
const available = spawnSync(chromium, ['--version']).status === 0;

function sample(api) {
  api.MRG32k3a.setPackageSeed([1, 2, 3, 4, 5, 6]);
  const stream = new api.MRG32k3a();
  const points = new api.SobolSequence(1024, 5000);
  points.randomize(new api.LMScrambleShift(stream));
  const processes = [
    new api.GeometricBrownianMotion(100, 0.05, 0.2, stream),
    new api.VarianceGammaProcessDiff(0, -0.1436, 0.12136, 0.3, stream),
    new api.InverseGaussianProcess(0, 1, 2, stream),
    new api.BrownianMotionPCA(0, 0, 1, stream),
  ];
  for (const process of processes) process.setObservationTimes([0, 0.1, 0.5, 0.6, 2]);
  return {
    exact: [stream.nextDouble(), ...points.toArray({ from: 1000, count: 1 }).slice(-50)],
    paths: processes.flatMap((process) => [...process.generatePaths(20)]),
    pairs: api.Graph.fromMatrix(api.BooleanMatrix.random(900, 900, { density: 0.002, seed: 1 }))
      .closure()
      .count(),
  };
}

test.skipIf(!available && !process.env.BITWALK_REQUIRE_BROWSER)(
  'a bundle gives the same numbers in Chromium',
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'bitwalk-browser-'));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const contents = `
    import * as graph from 'bitwalk/graph';
    import * as points from 'bitwalk/points';
    import * as processes from 'bitwalk/processes';
    document.body.textContent = JSON.stringify((${sample})({ ...graph, ...points, ...processes }));`;
    await build({ stdin: { contents, resolveDir: '.' }, bundle: true, minify: true, outfile: join(folder, 'page.js') });
    writeFileSync(join(folder, 'page.html'), '<meta charset="utf-8"><body><script src="page.js"></script></body>');
    const { stdout } = await promisify(execFile)(chromium, [
      ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update', '--host-resolver-rules=MAP * ~NOTFOUND'],
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${join(folder, 'profile')}`,
      '--dump-dom',
      pathToFileURL(join(folder, 'page.html')).href,
    ]);
    expect(JSON.parse(/<body>(.*)/s.exec(stdout)[1].split('<')[0])).toEqual(sample(inNode));
  },
);
