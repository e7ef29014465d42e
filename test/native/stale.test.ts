// A core that was built from other sources than the library: it is never used, and an install replaces it.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { loadAddon, loadedBinary } from '../../lib/host/node/addon.js';
import { FINGERPRINT } from '../../loaders/files/binaries.js';
import { fingerprint } from '../../native/fingerprint.cjs';
import { copyOfCheckout, copyOfPackage } from '../helpers/package-copy.js';
import { runProgram } from '../helpers/scripts.js';
import { scratchFolder } from '../io/scratch.js';

const { file } = scratchFolder();
const isLinux = process.platform === 'linux';

function write(path, content, options) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, options);
}

test('the fingerprint follows the sources, and not what differs between a clone and a tarball', () => {
  const native = join(copyOfCheckout(file('sources'), ['native', 'binding.gyp']), 'native');
  for (const folder of ['test', 'prebuilt']) rmSync(join(native, folder), { recursive: true });
  write(join(native, '._bits.h'), 'left by an archiver');
  write(join(native, 'bits.h'), readFileSync('native/bits.h', 'utf8').replaceAll('\n', '\r\n'));
  const seen = [fingerprint(native)];
  expect(seen[0]).toBe(FINGERPRINT);
  for (const name of ['addon/module.cc', 'generic/words.h', 'isa/new.cc', '../binding.gyp']) {
    appendFileSync(join(native, name), ' ');
    seen.push(fingerprint(native));
  }
  expect(new Set(seen).size).toBe(5);
});

// Elsewhere a binary may be signed, and would not load once changed.
test.runIf(isLinux && 'addon' in loadAddon())('a stale core is named, and the fallback answers', async () => {
  const cwd = copyOfPackage(file('stale'));
  const path = join(cwd, 'build/Release/bitwalk.node');
  const report = ({ backend, Graph }) => ({
    counts: [...Graph.fromIndices(2, [0], [1]).descendantCounts()],
    ...backend(),
  });
  const binary = readFileSync(loadedBinary(), 'latin1');
  write(path, binary.replace(FINGERPRINT, '0'.repeat(FINGERPRINT.length)), 'latin1');
  const { result, stderr } = await runProgram(report, { cwd, env: { BITWALK_ADDON: '' } });
  expect(result).toMatchObject({
    counts: [1, 0],
    isa: 'typescript',
    reason: expect.stringContaining(`${path} is stale`),
  });
  expect(stderr).toMatch(/BITWALK_FALLBACK.*is stale.*"npm run build"/);
});

test('bitwalk build refuses sources whose binary would be stale', () => {
  const cwd = copyOfPackage(file('patched'));
  cpSync('native', join(cwd, 'native'), { recursive: true });
  // In place of node-gyp, a program that fails at once.
  write(join(cwd, 'gyp.js'), 'process.exit(1);');
  const env = { ...process.env, npm_config_node_gyp: join(cwd, 'gyp.js') };
  const build = () => spawnSync(process.execPath, ['dist/cli/main.js', 'build'], { cwd, env, encoding: 'utf8' });
  expect(build().stderr).toContain('The build failed');
  appendFileSync(join(cwd, 'native/bits.h'), '\n');
  expect(build()).toMatchObject({ status: 1, stderr: expect.stringContaining('native/ have changed') });
});

test.runIf(isLinux)('an install builds the core again when the sources have changed, and only then', () => {
  const parts = ['native', 'binding.gyp', 'scripts/prebuild', 'lib/cli/build', 'lib/support/errors.ts'];
  const cwd = copyOfCheckout(file('clone'), parts);
  // In place of node-gyp, which would take half a minute.
  const compiler =
    '#!/bin/sh\necho >>builds\nmkdir -p build/Release\nnode native/fingerprint.cjs >build/Release/a.node\n';
  write(join(cwd, 'gyp'), compiler, { mode: 0o755 });
  const env = { ...process.env, PREBUILD_NODE_GYP: './gyp', PREBUILD_STRIP_BIN: 'true', PREBUILD_LIBC: 'glibc' };
  const program = "(await import('./scripts/prebuild/host.ts')).updateHostBinary()";
  const install = () =>
    execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', program], { cwd, env });
  const [host, other] = [`linux-${process.arch}/bitwalk.glibc.node`, 'other/bitwalk.node'].map((name) =>
    join(cwd, 'prebuilds', name),
  );
  for (const path of [host, other]) write(path, FINGERPRINT);

  install();
  expect([existsSync(join(cwd, 'builds')), existsSync(other)]).toEqual([false, true]);
  appendFileSync(join(cwd, 'native/bits.h'), '\n');
  install();
  expect([existsSync(join(cwd, 'builds')), existsSync(other)]).toEqual([true, false]);
  expect(readFileSync(host, 'utf8')).toBe(fingerprint(join(cwd, 'native')));
});
