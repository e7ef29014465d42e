// Run by `npm ci` in a clone, before packing, and in the clone that an install from a git URL makes. Only what "files"
// names outlives that clone, which is why the core goes into prebuilds/.
import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { updateHostBinary } from './prebuild/host.js';
import { removePrepareScript } from './prebuild/manifest.js';

function buildLibrary(): void {
  execSync('npm run -s build:lib', { stdio: ['ignore', process.stderr, 'inherit'] });
}

if (['pack', 'publish'].includes(process.env.npm_command ?? '')) {
  // tsc leaves the output of files that have since been moved or deleted.
  rmSync('dist', { recursive: true, force: true });
  buildLibrary();
  removePrepareScript();
} else {
  updateHostBinary();
  buildLibrary();
}
