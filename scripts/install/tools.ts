// What the rows share: the tarball, and programs that come as packages of their own.
import { cpSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Output, run } from './processes.js';

export const ROOT = resolve();
/** Kept between runs. */
export const CACHE = resolve('build-install');
export const TARBALL = join(CACHE, 'bitwalk.tgz');

/** Outside the checkout, so that nothing is found in its node_modules by accident. */
const WORK = mkdtempSync(join(tmpdir(), 'bitwalk-install-'));
process.on('exit', () => {
  if (!process.env.KEEP_FOLDERS) rmSync(WORK, { recursive: true, force: true, maxRetries: 3 });
});

export function newFolder(name = 'folder'): string {
  return mkdtempSync(join(WORK, `${name}-`));
}

export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

/** Runs `npm pack` on a copy of the working tree, so that other checks can go on using dist/. */
export async function pack(env: Record<string, string> = {}): Promise<Output & { tarball: string }> {
  const copy = newFolder('pack');
  const { stdout } = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const file of stdout.split('\0')) if (file && existsSync(file)) cpSync(file, join(copy, file));
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  const output = await run(['npm', 'pack'], { cwd: copy, env });
  return { ...output, tarball: join(copy, output.stdout.trim().split('\n').at(-1)!) };
}

const fetched = new Map<string, Promise<string>>();

async function fetchPackage(spec: string): Promise<string> {
  const folder = join(CACHE, spec.replace('/', '-'));
  if (existsSync(folder)) return folder;
  const draft = mkdtempSync(`${folder}-`);
  await run(['npm', 'pack', '--prefer-offline', spec], { cwd: draft });
  await run(['tar', '-xzf', readdirSync(draft)[0]], { cwd: draft });
  renameSync(join(draft, 'package'), folder);
  rmSync(draft, { recursive: true });
  return folder;
}

/** A file of a package that is unpacked and not installed, as npm will not install one for another system. */
export async function fileOf(spec: string, path: string): Promise<string> {
  if (!fetched.has(spec)) fetched.set(spec, fetchPackage(spec));
  return join(await fetched.get(spec)!, path);
}
