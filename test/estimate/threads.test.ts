// What the threads of estimateAsync take from the program that calls it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { estimateAsync, MRG32k3a } from 'bitwalk';
import { afterAll, expect, test, vi } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'bitwalk-models-'));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'node_modules'));
symlinkSync(resolve('.'), join(folder, 'node_modules/bitwalk'));
symlinkSync(resolve('node_modules/tsx'), join(folder, 'node_modules/tsx'));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

write('package.json', JSON.stringify({ type: 'module', imports: { '#rate': { mine: './2.js', default: './1.js' } } }));
for (const rate of [1, 2]) write(`${rate}.js`, `export default ${rate};`);

const meanOf = async (file) => (await estimateAsync(file, 'f', { stream: new MRG32k3a(), samples: 4 })).mean;

test('each call sees the imports as they are now', async () => {
  const file = write('imports.js', "import rate from './rate.js'; export const f = () => rate;");
  for (const rate of [100, 200]) {
    write('rate.js', `export default ${rate};`);
    expect(await meanOf(file)).toBe(rate);
  }
});

test('each call has the environment of the moment when it was made', async () => {
  const file = write('env.js', 'const rate = Number(process.env.RATE); export const f = () => rate;');
  const means = ['1', '1', '2'].map((rate) => vi.stubEnv('RATE', rate) && meanOf(file));
  vi.unstubAllEnvs();
  expect(await Promise.all(means)).toEqual([1, 1, 2]);
});

test.runIf(process.platform === 'linux')('the threads of a call end with it', async () => {
  const threadCount = () => readdirSync('/proc/self/task').length;
  const file = write('one.js', 'export const f = () => 1;');
  await meanOf(file);
  const before = threadCount();
  for (let call = 0; call < 3; call++) await meanOf(file);
  await vi.waitFor(() => expect(threadCount()).toBeLessThanOrEqual(before));
});

/** What a program prints for the model `f` of a file. */
function printedUnder(flags, file, first = '') {
  const program = `
    import { estimateAsync, MRG32k3a } from 'bitwalk';
    ${first}
    const estimate = estimateAsync('${file}', 'f', { stream: new MRG32k3a(), samples: 4 });
    console.log(await estimate.then(({ mean }) => String(mean), ({ code }) => code));`;
  const all = [...flags, '--max-old-space-size=500', '--no-warnings', '--input-type=module', '-e', program];
  return execFileSync(process.execPath, all, { cwd: folder, encoding: 'utf8' }).trim();
}

test('--conditions and --import reach the model', () => {
  write('preload.js', 'globalThis.offset = 40;');
  write('flags.js', "import rate from '#rate'; export const f = () => offset + rate;");
  expect(printedUnder(['--conditions=mine', '--import', './preload.js'], 'flags.js')).toBe('42');
});

test('--import tsx loads a model in TypeScript', () => {
  write('typed.ts', 'enum Rate { High = 7 } export const f = (): number => Rate.High;');
  expect(printedUnder(['--import', 'tsx'], 'typed.ts')).toBe('7');
});

const PERMISSIONS = [
  ['--permission', '--experimental-permission'].find((flag) => process.allowedNodeEnvironmentFlags.has(flag)),
  '--allow-fs-read=*',
];

test('a model has only the permissions of its caller', () => {
  write('writing.js', "import fs from 'node:fs'; export const f = () => fs.writeFileSync('written', '') ?? 1;");
  expect(printedUnder([...PERMISSIONS, '--allow-worker'], 'writing.js')).toBe('ERR_ACCESS_DENIED');
});

test('without threads, an edited file is refused', () => {
  write('edited.js', 'export const f = () => 1;');
  const edit = `
    await estimateAsync('edited.js', 'f', { stream: new MRG32k3a(), samples: 4 });
    process.getBuiltinModule('fs').writeFileSync('edited.js', 'export const f = () => 2;');`;
  expect(printedUnder([...PERMISSIONS, '--allow-fs-write=*'], 'edited.js', edit)).toBe('BITWALK_UNSUPPORTED');
});
