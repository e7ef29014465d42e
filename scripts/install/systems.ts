// Each binary that ships is loaded on its own system, and must give the fallback's results with every family of kernels.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nodeProgram } from './nodes.js';
import { type Output, run } from './processes.js';
import { expectReport, plainProject, type Project, type Rows, Skipped } from './project.js';
import { CACHE, fileOf, newFolder, once, ROOT } from './tools.js';
import { NODES, TOOLS } from './versions.js';

const PREBUILDS = 'node_modules/bitwalk/prebuilds';
const MUSL = '/usr/lib/x86_64-linux-musl';
/** What RHEL 8 and Debian 10 have, which are the oldest that Node 20 runs on. */
const OLDEST: Record<string, string> = { GLIBC: '2.28', GLIBCXX: '3.4.25', CXXABI: '1.3.11', GCC: '7.0.0' };

interface KernelReport {
  results: Record<string, unknown>;
  loaded: string;
  refusal: string;
}

type Runner = (...args: string[]) => Promise<Output>;

const fallbackResults = once(async () => {
  const { stdout } = await (await plainProject()).run(['node', 'kernels.cjs', 'typescript']);
  return (JSON.parse(stdout) as KernelReport).results.typescript;
});

async function expectBinary(binary: string, runScript: Runner, required = ['portable']): Promise<void> {
  const { stdout } = await runScript('kernels.cjs', 'avx512,avx2,neon,portable');
  const { results, loaded, refusal } = JSON.parse(stdout) as KernelReport;
  assert.ok(loaded?.replaceAll('\\', '/').endsWith(binary), `${loaded} was loaded, and not ${binary}`);
  for (const isa of new Set([...required, ...Object.keys(results)])) {
    assert.deepEqual(results[isa], await fallbackResults(), `The ${isa} kernels differ from the fallback`);
  }
  assert.equal(refusal, 'BITWALK_INVALID_TYPE');
  await expectReport(await runScript('main.mjs'));
}

/** The symbols that a binary takes from elsewhere and cannot do without, each with its version if it has one. */
async function importsOf(file: string): Promise<string[]> {
  const { stdout } = await run(['readelf', '--wide', '--dyn-syms', file], { cwd: ROOT });
  return Array.from(stdout.matchAll(/GLOBAL .* UND (\S+)/g), (match) => match[1]);
}

const isNodeApi = (symbol: string): boolean => /^(napi|node_api)_/.test(symbol);

async function symbolVersions(): Promise<void> {
  const project = await plainProject();
  for (const folder of ['linux-x64', 'linux-arm64']) {
    const imports = await importsOf(project.path(`${PREBUILDS}/${folder}/bitwalk.glibc.node`));
    assert.ok(imports.some((symbol) => symbol.includes('@GLIBC_')));
    const tooNew = imports.filter((symbol) => {
      const [, library, version] = /@([A-Z]+)_([\d.]+)/.exec(symbol) ?? [];
      return library ? version.localeCompare(OLDEST[library], 'en', { numeric: true }) > 0 : !isNodeApi(symbol);
    });
    assert.deepEqual(tooNew, []);
  }
}

/** Debian 11's C and C++ libraries, from the mirror that this machine uses, with none of apt's own state touched. */
async function debian11Libraries(): Promise<string> {
  const folder = join(CACHE, 'debian-11');
  if (existsSync(folder)) return folder;
  const draft = `${folder}-draft`;
  rmSync(draft, { recursive: true, force: true });
  const cwd = newFolder('apt');
  const format = ['--no-release-info', '--format', '$(RELEASE) $(REPO_URI)'];
  const mirror = /^bookworm (\S+)/m.exec((await run(['apt-get', 'indextargets', ...format], { cwd })).stdout)?.[1];
  if (!mirror) throw new Skipped('This machine has no mirror of Debian 12.');
  const keyring = '/usr/share/keyrings/debian-archive-keyring.gpg';
  writeFileSync(join(cwd, 'sources.list'), `deb [arch=amd64 signed-by=${keyring}] ${mirror} bullseye main\n`);
  mkdirSync(join(cwd, 'lists/partial'), { recursive: true });
  const settings = [`Etc::SourceList=${cwd}/sources.list`, 'Etc::SourceParts=-', `State::Lists=${cwd}/lists`];
  const apt = ['apt-get', ...[...settings, 'State::Status=/dev/null', `Cache=${cwd}`].map((text) => `-oDir::${text}`)];
  for (const step of [['update'], ['download', 'libc6', 'libstdc++6', 'libgcc-s1']]) {
    const { status } = await run([...apt, ...step], { cwd, mayFail: true });
    if (status !== 0) throw new Skipped(`The mirror does not serve Debian 11: apt-get ${step[0]} failed.`);
  }
  for (const file of readdirSync(cwd)) if (file.endsWith('.deb')) await run(['dpkg-deb', '-x', file, draft], { cwd });
  renameSync(draft, folder);
  return folder;
}

/** This Node brings a newer libstdc++ of its own. Bun has none, so there the binary gets Debian 11's. */
async function debian11(): Promise<void> {
  const [project, node, root] = [await plainProject(), await nodeProgram(NODES[22]), await debian11Libraries()];
  const libraries = `${root}/lib/x86_64-linux-gnu`;
  const loader = [`${libraries}/ld-2.31.so`, '--library-path', `${libraries}:${root}/usr/lib/x86_64-linux-gnu`];
  const version = await project.run([...loader, node, '-p', 'process.report.getReport().header.glibcVersionRuntime']);
  assert.equal(version.stdout, '2.31\n');
  for (const program of [node, await fileOf(TOOLS.bun, 'bin/bun')]) {
    await expectBinary('linux-x64/bitwalk.glibc.node', (...args) => project.run([...loader, program, ...args]));
  }
}

async function arm64(): Promise<void> {
  const [project, node] = [await plainProject(), await fileOf(TOOLS.nodeArm64, 'bin/node')];
  const qemu = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-cpu', 'cortex-a72'];
  const runScript: Runner = (...args) => project.run([...qemu, node, ...args]);
  await expectBinary('linux-arm64/bitwalk.glibc.node', runScript, ['neon', 'portable']);
}

/** Bun wants a libstdc++ for musl, which Debian lacks. This links the few parts that it uses, as our binary does. */
async function librariesForBun(project: Project, bun: string): Promise<string> {
  const wanted = (await importsOf(bun)).filter((symbol) => /^_Z|^__once_proxy|^__cxa_(?!finalize|atexit)/.test(symbol));
  const names = wanted.map((symbol) => symbol.split('@')[0]);
  project.write('musl/exports.map', `{ global: ${names.join('; ')}; local: *; };`);
  // glibc's way to destroy a thread's variables, which a short run can do without.
  project.write('musl/stub.cc', 'extern "C" int __cxa_thread_atexit_impl() { return 0; }');
  await project.run([
    ...['g++', '-shared', '-fPIC', 'musl/stub.cc', '-o', 'musl/libstdc++.so.6', join(ROOT, 'native/prebuilt/musl.cc')],
    ...['-Wl,--gc-sections,--version-script=musl/exports.map', ...names.map((name) => `-Wl,-u,${name}`)],
    ...['-nodefaultlibs', '-l:libstdc++.a', '-lgcc_eh', '-lgcc', `-L${MUSL}`, '-l:libc.so'],
  ]);
  return project.path('musl');
}

/** No Node for musl is to be had from npm or Debian. So Bun runs the binary on musl, and Node runs it on glibc. */
async function musl(): Promise<void> {
  const [project, bun] = [await plainProject(), await fileOf(TOOLS.bunMusl, 'bin/bun')];
  const binary = 'linux-x64/bitwalk.musl.node';
  const { stdout } = await project.run(['nm', '--dynamic', '--defined-only', '--just-symbols', `${MUSL}/libc.so`]);
  const inMusl = new Set(stdout.split('\n'));
  const imports = await importsOf(project.path(`${PREBUILDS}/${binary}`));
  assert.deepEqual(
    imports.filter((symbol) => !isNodeApi(symbol) && !inMusl.has(symbol)),
    [],
  );

  const env = { LD_LIBRARY_PATH: await librariesForBun(project, bun) };
  await expectBinary(binary, (...args) => project.run([bun, ...args], { env }));

  mkdirSync(project.path('glibc'));
  symlinkSync('/lib/x86_64-linux-gnu/libc.so.6', project.path('glibc/libc.so'));
  await expectBinary(binary, (...args) => project.run(['node', ...args], { env: { LD_LIBRARY_PATH: 'glibc' } }));
}

async function windows(): Promise<void> {
  const [project, node] = [await plainProject(), await nodeProgram(NODES.windows, 'win-64')];
  // Without the overrides, wine offers to download Mono and Gecko.
  const env = { WINEPREFIX: newFolder('wine'), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=', DISPLAY: '' };
  const runScript: Runner = (...args) => project.run(['wine', node, ...args], { env });
  try {
    await project.run(['wine', 'winecfg', '-v', 'win10'], { env });
    await expectBinary('win32-x64/bitwalk.node', runScript);
    await runScript('held-open.cjs');
  } finally {
    await project.run(['wineserver', '--kill'], { env, mayFail: true });
  }
}

export const SYSTEMS: Rows = { windows, arm64, musl, 'debian-11': debian11, 'symbol-versions': symbolVersions };
