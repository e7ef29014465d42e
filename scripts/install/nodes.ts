// Other versions of Node, as conda-forge builds them.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './processes.js';
import { Skipped } from './project.js';
import { CACHE } from './tools.js';

type Platform = 'linux-64' | 'win-64';

/** One install at a time, since they share micromamba's cache, and two rows may want the same Node. */
let lastInstall: Promise<unknown> = Promise.resolve();

async function install(version: string, platform: Platform): Promise<string> {
  const folder = join(CACHE, `node-${version}-${platform}`);
  // Its files hold their own path, so it cannot be made under another name and then renamed.
  const mark = join(folder, 'complete');
  if (!existsSync(mark)) {
    const { status } = await run(['micromamba', '--version'], { cwd: CACHE, mayFail: true });
    if (status !== 0) throw new Skipped(`Install micromamba, which fetches Node ${version}.`);
    rmSync(folder, { recursive: true, force: true });
    const source = ['--override-channels', '--channel', 'conda-forge', '--platform', platform];
    await run(['micromamba', 'create', '--yes', '--prefix', folder, ...source, `nodejs=${version}`], { cwd: CACHE });
    writeFileSync(mark, '');
  }
  return join(folder, platform === 'win-64' ? 'node.exe' : 'bin/node');
}

/** The path of the program. */
export function nodeProgram(version: string, platform: Platform = 'linux-64'): Promise<string> {
  const program = lastInstall.then(() => install(version, platform));
  lastInstall = program.catch(() => {});
  return program;
}
