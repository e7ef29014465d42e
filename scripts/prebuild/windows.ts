// Cross-compiles the Windows binary with MinGW, from the sources and settings in binding.gyp. prebuildify cannot: its
// --platform only names the folder, and node-gyp builds for Windows only on Windows, with Visual Studio.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { FINGERPRINT } from '../../loaders/files/binaries.js';

export const WINDOWS_BINARY = 'win32-x64/bitwalk.node';
export const WINDOWS_COMPILER = 'x86_64-w64-mingw32-g++-posix';
const FOLDER = 'build/windows';

type GypTarget = Record<'sources' | 'defines' | 'cflags_cc', string[]>;

async function run(command: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args)).stdout;
}

/** Gives the paths of the objects. */
async function compile(): Promise<string[]> {
  const [gyp] = (JSON.parse(readFileSync('binding.gyp', 'utf8')) as { targets: GypTarget[] }).targets;
  const flags = [
    ...['-std=gnu++17', '-fno-rtti', '-ffunction-sections', '-fdata-sections', '-DBUILDING_NODE_EXTENSION'],
    ...['-Inode_modules/node-addon-api', '-Inode_modules/node-api-headers/include'],
    // On Windows GCC spills wide registers to a stack that it has not aligned for them.
    '-Wa,-muse-unaligned-vector-move',
    ...gyp.cflags_cc,
    ...gyp.defines.map((define) => `-D${define.replace('<!(node native/fingerprint.cjs)', FINGERPRINT)}`),
  ];
  const sources = [...gyp.sources, 'native/prebuilt/windows.cc'];
  const objects = sources.map((_, position) => `${FOLDER}/${position}.o`);
  const waiting = sources.entries();
  const lane = async (): Promise<void> => {
    for (const [position, source] of waiting)
      await run(WINDOWS_COMPILER, [...flags, source, '-c', '-o', objects[position]]);
  };
  await Promise.all(Array.from({ length: Number(process.env.JOBS) || availableParallelism() }, lane));
  return objects;
}

/**
 * Assembly for the Node-API functions in a list of undefined symbols, as `nm -u` prints it. An import library would tie
 * the binary to a program called node.exe. These stubs instead look each function up in whatever program loaded it.
 * native/prebuilt/windows.cc fills their table.
 */
function importStubs(undefinedSymbols: string): string {
  const names = [...new Set(undefinedSymbols.match(/(?<=\b|__imp_)(?:napi|node_api)_\w+/g))].sort();
  const lines = [
    '.text',
    ...names.map((name) => `.globl ${name}\n${name}: jmp *__imp_${name}(%rip)\n.L${name}: .asciz "${name}"`),
    '.data\n.balign 8\n.globl nodeApiImports\nnodeApiImports:',
    ...names.map((name) => `.quad .L${name}\n.globl __imp_${name}\n__imp_${name}: .quad 0`),
    '.quad 0, 0',
  ];
  return `${lines.join('\n')}\n`;
}

export async function buildForWindows(): Promise<void> {
  const [binary, stubs] = [`prebuilds/${WINDOWS_BINARY}`, `${FOLDER}/node-api.s`];
  for (const folder of [FOLDER, dirname(binary)]) mkdirSync(folder, { recursive: true });
  const objects = await compile();
  writeFileSync(stubs, importStubs(await run('x86_64-w64-mingw32-nm', ['-u', ...objects])));
  await run(WINDOWS_COMPILER, ['-shared', '-s', '-Wl,--gc-sections', '-o', binary, ...objects, stubs, '-static']);
  // Parts of MinGW's libraries are linked in.
  copyFileSync('/usr/share/doc/mingw-w64-common/copyright', `${dirname(binary)}/LICENSE`);
}
