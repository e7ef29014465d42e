import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { localHeaders } from '../../lib/cli/build/headers.js';

const PROGRAM = createRequire(import.meta.url).resolve('prebuildify/bin.js');

/** Builds binding.gyp into prebuilds/<platform>-<architecture>/. Without flags, it builds for this machine. */
export function prebuildify(flags: string[] = [], variables: Record<string, string> = {}): void {
  const tags = process.platform === 'linux' ? ['--tag-libc'] : [];
  // Without a target it would want the headers of the newest Node that it knows.
  const args = [PROGRAM, '--napi', '--strip', `--target=${process.versions.node}`, ...tags, ...flags];
  // The empty devdir sends node-gyp back to its own cache of headers, from the temporary one that prebuildify names.
  const env = { JOBS: 'max', npm_config_devdir: '', ...process.env, ...localHeaders(), ...variables };
  // Standard output belongs to `npm pack`.
  const { status } = spawnSync(process.execPath, args, { env, stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) throw new Error('The build failed. It needs a C++17 compiler, make and Python 3.');
}
