// What happens when a thread cannot start, or would run other code than its caller.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VERSION } from '../../lib/support/version.js';
import { copyOfPackage } from '../helpers/package-copy.js';
import { runProgram } from '../helpers/scripts.js';
import { scratchFolder } from '../io/scratch.js';

const { file } = scratchFolder();
const WORKER = 'dist/jobs/bitwalk-worker.js';
const env = { BITWALK_ISA: 'typescript' };

test("the version in the code is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test.each([
  ['new code in their place', 'rewrite', /runs version .*, and a new thread loaded 99\.0\.0/],
  ['its files gone', 'remove', /Cannot find module/],
])('a process that finds %s after an upgrade says to restart it', async (name, upgrade, evidence) => {
  const { result } = await runProgram(
    async ({ Graph, readGraph }, { upgrade, version }, load) => {
      const fs = load('node:fs');
      const graph = Graph.fromIndices(1000, [0], [1]);
      const before = (await graph.closureAsync()).count();
      for (const name of fs.readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.js'))) {
        const path = `dist/${name}`;
        if (upgrade === 'remove') fs.rmSync(path);
        else fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replaceAll(`"${version}"`, '"99.0.0"'));
      }
      // Two at once, so that one needs a new thread.
      const jobs =
        upgrade === 'remove' ? [readGraph(Buffer.from('a b'))] : [graph.closureAsync(), graph.closureAsync()];
      return [before, await Promise.all(jobs).catch(({ code, message }) => ({ code, message }))];
    },
    { cwd: copyOfPackage(file(name)), input: { upgrade, version: VERSION }, env },
  );
  expect(result).toEqual([1, { code: 'BITWALK_JOB_FAILED', message: expect.stringMatching(evidence) }]);
  expect(result[1].message).toContain('Restart the process');
});

async function workWithoutThreads({ BitMatrix, readGraph }, damage, load) {
  if (damage) load('node:fs').writeFileSync(...damage);
  const text = Buffer.from(Array.from({ length: 20_000 }, (_, i) => `${i} ${i + 1}\n`).join(''));
  const graphs = await Promise.all([readGraph(text), readGraph(text)]);
  const progress = [];
  const closure = await graphs[0].closureAsync({ onProgress: (fraction) => progress.push(fraction) });
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  const stopped = await BitMatrix.random(300, 300, { seed: 1 })
    .powerAsync(3n ** 3_000_000n, options)
    .catch(({ code }) => code);
  return [graphs[1].edgeCount, closure.count(), progress.indexOf(1) === progress.length - 1, stopped];
}

const permission = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

test.each([
  [
    'whose code is incomplete',
    () => ({ cwd: copyOfPackage(file('cut')), input: [WORKER, 'import "./gone.js"'] }),
    /gone\.js/,
  ],
  ['that is forbidden', () => ({ flags: [permission, '--allow-fs-read=*'] }), /--allow-worker/],
])('with a thread %s, jobs run on the calling thread, with one warning', async (_, setting, cause) => {
  const { result, stderr } = await runProgram(workWithoutThreads, { ...setting(), env });
  expect(result).toEqual([20_000, (20_000 * 20_001) / 2, true, 'ABORT_ERR']);
  expect(stderr.match(/\[BITWALK_.*/g)).toEqual([expect.stringMatching(cause)]);
});

/** This Node if it is 22 or later, or else one that `npm run check:install` has left behind. */
function newerNode() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const folders = existsSync('build-install') ? readdirSync('build-install') : [];
  const folder = folders.find((name) => /^node-(?!20\.).*-linux-64$/.test(name));
  return folder && join('build-install', folder, 'bin/node');
}

test("a job does not pass its priority on to libuv's pool", ({ skip }) => {
  skip(process.platform !== 'linux', "only on Linux is a priority one thread's own");
  const node = newerNode();
  skip(!node, 'Node 20 starts the pool to load a module, before any job can, so this could not fail');
  const script = `
    const fs = require('node:fs');
    const text = Array.from({ length: 50000 }, (_, i) => i + ' ' + (i + 1) + '\\n').join('');
    require('bitwalk').readGraph(require('node:zlib').gzipSync(text)).then(() => {
      const niceOf = (task) => fs.readFileSync('/proc/self/task/' + task + '/stat', 'utf8').split(') ')[1].split(' ')[16];
      console.log(fs.readdirSync('/proc/self/task').filter((task) => niceOf(task) !== niceOf(process.pid)).length);
    });`;
  expect(Number(execFileSync(node, ['-e', script], { encoding: 'utf8' }))).toBeLessThanOrEqual(1);
});

test('a thread is not ended while it loads its code, which would leave the file open', async () => {
  const { result } = await runProgram(async ({ BitMatrix }, _, load) => {
    const { once } = load('node:events');
    const matrix = BitMatrix.random(500, 500, { seed: 1 });
    const [early, late] = [new AbortController(), new AbortController()];
    const endless = ({ signal }) => matrix.powerAsync(3n ** 3_000_000n, { signal }).catch(() => {});
    void endless(early);
    const [worker] = await once(process, 'worker');
    const events = [];
    const terminate = worker.terminate.bind(worker);
    worker.terminate = () => (events.push('ended'), terminate());
    worker.prependListener('message', (message) => message.kind === 'progress' || events.push(message.kind ?? message));
    early.abort();
    await once(worker, 'message');
    await load('node:timers/promises').setImmediate();
    // The second job is stopped just after it is sent to the same thread.
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (...parts) => (post(...parts), late.abort());
    await Promise.all([endless(late), once(worker, 'exit')]);
    return [...new Set(events)];
  });
  expect(result).toEqual(['ready', 'started', 'ended']);
});
