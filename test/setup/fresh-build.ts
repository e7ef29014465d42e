// Background threads and child processes run dist/, whatever a test imports. This rebuilds it when it is out of date.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['lib', 'loaders', 'native', 'scripts/bundle'];
const BUILD_SETTINGS = ['binding.gyp', 'package.json', 'tsconfig.json', 'scripts/bundle.ts'];

/** Folders count too: removing a file changes nothing but its folder. */
function isStale(root) {
  const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = SOURCE_FOLDERS.flatMap((folder) => [
    folder,
    ...readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  ]);
  // Every build writes this file anew, in its last step.
  const builtAt = changedAt('dist/jobs/bitwalk-worker.js');
  return [...sources, ...BUILD_SETTINGS].some((path) => changedAt(path) > builtAt);
}

function rebuildIfStale(root) {
  if (!isStale(root)) return;
  const { status, stdout, stderr } = spawnSync('npm run -s build:lib', { cwd: root, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`dist/ is older than lib/, and "npm run build:lib" failed:\n${stdout}${stderr}`);
}

export function setup(project) {
  rebuildIfStale(project.config.root);
  project.onTestsRerun(() => rebuildIfStale(project.config.root));
}
