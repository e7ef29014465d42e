// The ways of getting the package, and of getting a core where it has none.
import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { TARGETS } from '../prebuild/targets.js';
import { run } from './processes.js';
import { expectReport, plainProject, Project, type Rows } from './project.js';
import { fileOf, pack, ROOT, TARBALL } from './tools.js';
import { TOOLS } from './versions.js';

const BINARIES = 'node_modules/bitwalk/prebuilds/linux-x64';
const NO_COMPILER = { CC: 'false', CXX: 'false' };

async function filesOf(tarball: string): Promise<string[]> {
  return (await run(['tar', '-tzf', tarball], { cwd: ROOT })).stdout.replaceAll(/^package\//gm, '').split('\n');
}

async function binariesOf(tarball: string): Promise<string[]> {
  return (await filesOf(tarball)).filter((file) => file.endsWith('.node')).sort();
}

async function tarball(): Promise<void> {
  assert.deepEqual(await binariesOf(TARBALL), TARGETS.map(({ name }) => `prebuilds/${name}`).sort());
  const strays = (await filesOf(TARBALL)).filter((file) => /^(examples|test|bench|build|binding\.gyp)\b/.test(file));
  assert.deepEqual(strays, []);
  await run(['npx', 'publint', '--strict', 'run', TARBALL], { cwd: ROOT });
  await run(['npx', 'attw', TARBALL, '--format', 'table-flipped'], { cwd: ROOT });
}

async function npm(): Promise<void> {
  const project = Project.empty();
  const { stdout, stderr } = await project.run(['npm', 'install', '--prefer-offline', TARBALL], { env: NO_COMPILER });
  assert.doesNotMatch(stdout + stderr, /script/i);
  assert.doesNotMatch(project.read('package-lock.json'), /hasInstallScript/);
  await expectReport(await project.run(['node', 'main.mjs']));

  const example = /^```js\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'))![1];
  project.write('readme.mjs', example);
  const promised = Array.from(example.matchAll(/\/\/ → (.*)/g), (match) => match[1]).join('');
  const printed = (await project.run(['node', 'readme.mjs'])).stdout;
  assert.equal(printed.replace(/\s/g, ''), promised.replace(/\s/g, ''));

  project.write('edges.csv', 'a,b\nb,c\n');
  const summary = await project.run(['npx', '--no', 'bitwalk', 'closure', 'edges.csv', '--no-header', '--json']);
  assert.equal((JSON.parse(summary.stdout) as { pairs: number }).pairs, 3);
}

async function registryFlag(): Promise<string> {
  return `--registry=${(await run(['npm', 'config', 'get', 'registry'], { cwd: ROOT })).stdout.trim()}`;
}

async function pnpm(): Promise<void> {
  const project = Project.empty();
  const program = await fileOf(TOOLS.pnpm, 'pnpm');
  const { stdout, stderr } = await project.run([program, 'add', TARBALL, await registryFlag()]);
  assert.doesNotMatch(stdout + stderr, /script/i);
  await expectReport(await project.run(['node', 'main.mjs']));
}

async function bun(): Promise<void> {
  const project = Project.empty();
  const program = await fileOf(TOOLS.bun, 'bin/bun');
  const { stdout, stderr } = await project.run([program, 'add', TARBALL, await registryFlag()]);
  assert.doesNotMatch(stdout + stderr, /script|blocked/i);
  await expectReport(await project.run([program, 'main.mjs']));
  await project.run([program, 'same-classes.cjs']);
}

async function oldPeers(): Promise<void> {
  const project = Project.empty();
  await project.install(TOOLS.bullmq5, TOOLS.ioredis5);
  await project.install(TARBALL);
  await expectReport(await project.run(['node', 'main.mjs']));
  project.write('peers.mjs', readFileSync('test/distributed/installed-peers.mjs'));
  await project.run(['node', 'peers.mjs']);
}

async function gitUrl(): Promise<void> {
  const project = Project.empty();
  await project.install(`git+file://${ROOT}`);
  assert.deepEqual(readdirSync(project.path(BINARIES)), ['bitwalk.glibc.node']);
  await expectReport(await project.run(['node', 'main.mjs']));
}

async function damaged(): Promise<void> {
  const project = await plainProject();
  const expectWarning = async (warning: RegExp): Promise<void> =>
    expectReport(await project.run(['node', 'main.mjs']), { native: false, worker: true, warning });
  truncateSync(project.path(`${BINARIES}/bitwalk.glibc.node`), 50_000);
  await expectWarning(/is cut short.*Reinstall/);
  project.write(`${BINARIES}/bitwalk.glibc.node`, 'rubbish');
  await expectWarning(/is not a binary.*Reinstall/);
  rmSync(project.path(BINARIES), { recursive: true });
  await expectWarning(/is missing.*Reinstall/);
}

/** Packs where no compiler works, and so gets the package as a platform without a binary sees it. */
async function build(): Promise<void> {
  const failing = new Project();
  for (const { compiler } of TARGETS) {
    failing.write(compiler, '#!/bin/sh\nexit 127\n');
    chmodSync(failing.path(compiler), 0o755);
  }
  const packed = await pack({ ...NO_COMPILER, PATH: `${failing.folder}:${process.env.PATH}` });
  for (const { name } of TARGETS) assert.ok(packed.stderr.includes(`Left out ${name}: it needs`), packed.stderr);
  assert.deepEqual(await binariesOf(packed.tarball), []);

  const project = Project.empty();
  await project.install(packed.tarball);
  const warning = /no binary for linux-x64.*npx bitwalk build/;
  await expectReport(await project.run(['node', 'main.mjs']), { native: false, worker: true, warning });
  const refused = await project.run(['npx', '--no', 'bitwalk', 'build'], { env: NO_COMPILER, mayFail: true });
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /The build failed.*C\+\+17 compiler/);
  await project.run(['npx', '--no', 'bitwalk', 'build']);
  await expectReport(await project.run(['node', 'main.mjs']));
}

/** The gate as a user's CI runs it. No time is compared: the fallback has no gain, however noisy the machine. */
async function suite(): Promise<void> {
  const project = await plainProject();
  const bench = ['npx', '--no', 'bitwalk', 'bench', '--suite', '--short'];
  const saving = await project.run([...bench, '--save', 'bench.json']);
  assert.match(saving.stdout, /\| portable \|[^]*\| closure +\|[^]*All results agree/);

  const env = { BITWALK_ISA: 'typescript', GITHUB_STEP_SUMMARY: project.path('summary.md') };
  const gated = await project.run([...bench, '--baseline', 'bench.json', '--only', 'count,'], { env, mayFail: true });
  assert.equal(gated.status, 1);
  assert.match(gated.stderr, /The gain is lost in 1 row: count,/);
  assert.match(project.read('summary.md'), /\| count,.*LOST/);
}

export const INSTALLERS: Rows = {
  'git-url': gitUrl,
  build,
  tarball,
  npm,
  suite,
  pnpm,
  bun,
  'old-peers': oldPeers,
  damaged,
};
