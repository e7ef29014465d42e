// Builds the binaries that ship in the tarball. It works on a copy, so that the checkout's own build stays as it is.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const CROSS = 'aarch64-linux-gnu-';
const prebuildify = createRequire(import.meta.url).resolve('prebuildify/bin.js');
const copy = mkdtempSync(join(tmpdir(), 'bitwalk-prebuild-'));

function prebuild(arch: string, env: Record<string, string> = {}): void {
  const libc = process.platform === 'linux' ? ['--tag-libc'] : [];
  // Standard output belongs to `npm pack`.
  execFileSync(
    process.execPath,
    [prebuildify, '--napi', '--strip', '--arch', arch, ...libc, '--target', process.versions.node],
    {
      cwd: copy,
      env: { ...process.env, JOBS: 'max', ...env },
      stdio: ['ignore', process.stderr, 'inherit'],
    },
  );
}

try {
  for (const name of ['native', 'binding.gyp', 'package.json']) cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
  prebuild(process.arch);
  if (process.arch !== 'arm64' && spawnSync(`${CROSS}g++`, ['--version']).status === 0) {
    prebuild('arm64', { CC: `${CROSS}gcc`, CXX: `${CROSS}g++`, PREBUILD_STRIP_BIN: `${CROSS}strip` });
  }
  rmSync('prebuilds', { recursive: true, force: true });
  cpSync(join(copy, 'prebuilds'), 'prebuilds', { recursive: true });
} finally {
  rmSync(copy, { recursive: true });
}
