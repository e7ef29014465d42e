// Compiles the native core inside the installed package, for a machine that none of its binaries suits.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FINGERPRINT } from '#files/binaries';
import { BUILT_HERE } from '#host/addon';
import { packageRoot } from '#host/package-files';
import { messageOf } from '../../support/errors.js';
import { printLines } from '../output.js';
import { localHeaders } from './headers.js';

const NODE_FOLDER = dirname(process.execPath);
const IN_NPM = 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js';

/** The copy that the package manager names, or else the one inside the npm that came with Node. */
function findNodeGyp(): string {
  const places = [process.env.npm_config_node_gyp, join(NODE_FOLDER, '../lib', IN_NPM), join(NODE_FOLDER, IN_NPM)];
  const found = places.find((path) => path?.endsWith('.js') && existsSync(path));
  if (!found) throw new Error('node-gyp was not found. It comes with npm: run this as "npx bitwalk build"');
  return found;
}

/** The loader would call a binary of any other sources stale. */
function checkSourcesIn(folder: string): void {
  const fingerprint = execFileSync(process.execPath, ['native/fingerprint.cjs'], { cwd: folder, encoding: 'utf8' });
  if (fingerprint === FINGERPRINT) return;
  throw new Error(
    'The sources in native/ have changed since this library was made, so it would not use their binary. ' +
      'In a clone of bitwalk, run "npm run build". Elsewhere, reinstall the package',
  );
}

function compileIn(folder: string): void {
  const args = [findNodeGyp(), 'rebuild', '--loglevel=error', `--jobs=${process.env.JOBS || 'max'}`];
  const env = { ...process.env, ...localHeaders() };
  const { status } = spawnSync(process.execPath, args, {
    cwd: folder,
    env,
    stdio: ['ignore', process.stderr, 'inherit'],
  });
  if (status !== 0) throw new Error('The build failed, as told above. It needs a C++17 compiler, make and Python 3');
}

function check(binary: string): void {
  const program = 'process.dlopen({ exports: {} }, process.argv[1])';
  const { status, stderr } = spawnSync(process.execPath, ['--eval', program, binary], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`The new binary does not load: ${/Error: (.*)/.exec(stderr)?.[1] ?? stderr}`);
}

/** Inside the package, because the build has to find the package's dependencies. */
function makeWorkFolder(root: string): string {
  try {
    mkdirSync(dirname(join(root, BUILT_HERE)), { recursive: true });
    return mkdtempSync(join(root, 'build/work-'));
  } catch (cause) {
    throw new Error(`The package's folder must be writable (${messageOf(cause)})`, { cause });
  }
}

/** Works on a copy of the sources, so that a build that fails leaves the binary in use as it was. */
export async function runBuild(): Promise<void> {
  const root = packageRoot();
  if (!root) throw new Error('Only an installed bitwalk can be built, and this one is bundled');
  const folder = makeWorkFolder(root);
  try {
    cpSync(join(root, 'native'), join(folder, 'native'), { recursive: true });
    copyFileSync(join(root, 'dist/binding.gyp'), join(folder, 'binding.gyp'));
    checkSourcesIn(folder);
    compileIn(folder);
    check(join(folder, BUILT_HERE));
    renameSync(join(folder, BUILT_HERE), join(root, BUILT_HERE));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  await printLines([`Built ${join(root, BUILT_HERE)}`]);
}
