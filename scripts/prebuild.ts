// Builds the binaries that ship in the tarball, and says which this machine cannot make. With --host it builds only
// this machine's, and fails if it cannot.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { updateHostBinary } from './prebuild/host.js';
import { prebuildify } from './prebuild/prebuildify.js';
import { type Target, TARGETS } from './prebuild/targets.js';

function canBuild({ compiler, needs }: Target): boolean {
  return spawnSync(compiler, ['--version']).status === 0 && (!needs || existsSync(needs));
}

async function buildAll(): Promise<void> {
  rmSync('prebuilds', { recursive: true, force: true });
  // Standard output belongs to `npm pack`.
  for (const target of TARGETS) {
    if (!canBuild(target)) {
      console.error(`Left out ${target.name}: it needs Debian's ${target.debianPackage}.`);
      continue;
    }
    await target.build();
    console.error(`Built ${target.name}`);
  }
  updateHostBinary();
}

if (parseArgs({ options: { host: { type: 'boolean' } } }).values.host) prebuildify();
else await buildAll();
