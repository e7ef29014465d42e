// What a path may name, and what must be kept of it. writing.test.ts has the failures half way through.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { writeAtomically } from '../../lib/io/atomic-file.js';
import { runProgram } from '../helpers/scripts.js';
import { collect, scratchFolder } from './scratch.js';

const { folder, file } = scratchFolder();
const NEW = [Buffer.from('new')];
const COMMAND = resolve('dist/cli/main.js');
const NOBODY = 65534;
const textOf = (path) => fs.readFileSync(path, 'utf8');
const isRoot = process.getuid?.() === 0;

describe.runIf(process.platform === 'linux')('on Linux', () => {
  const edges = file('edges.txt', '1 2\n');

  test('a descriptor is written where it stands, under any of its names', async () => {
    const log = file('log', 'old ');
    const descriptor = fs.openSync(log, 'a');
    onTestFinished(() => fs.closeSync(descriptor));
    fs.symlinkSync(`/dev/fd/${descriptor}`, file('alias'));
    for (const path of [`/dev/fd/${descriptor}`, `/proc/self/fd/${descriptor}`, file('alias')]) {
      await writeAtomically(path, NEW);
    }
    const args = [COMMAND, 'closure', edges, '--out', '/dev/stdout'];
    spawnSync(process.execPath, args, { stdio: ['ignore', descriptor, 'ignore'] });
    expect(textOf(log)).toMatch(/^old newnewnew(.*\n)*1 2\n/);
  });

  test('a link to a file that is yet to be made is followed, also through a linked folder', async () => {
    fs.mkdirSync(file('deep/er'), { recursive: true });
    fs.symlinkSync('deep/er', file('shortcut'));
    fs.symlinkSync('shortcut/../made', file('second'));
    fs.symlinkSync('second', file('first'));
    await writeAtomically(file('first'), NEW);
    expect([fs.readlinkSync(file('first')), textOf(file('deep/made'))]).toEqual(['second', 'new']);
    fs.symlinkSync('loop', file('loop'));
    await expect(writeAtomically(file('loop'), NEW)).rejects.toMatchObject({ code: 'ELOOP' });
  });

  test.runIf(isRoot)('the owner and the group are kept', async () => {
    fs.chownSync(file('theirs', 'old'), 1234, 5678);
    await writeAtomically(file('theirs'), NEW);
    expect(fs.statSync(file('theirs'))).toMatchObject({ uid: 1234, gid: 5678, size: 3 });
  });

  /** Saves as a user who is not root, and gives the error's code. */
  async function saveAsUser(path) {
    fs.chmodSync(folder, 0o777);
    const program = async ({ BitMatrix, saveMatrix }, { path, user }) => {
      // The code that saves must load while it can still be read.
      await saveMatrix(new BitMatrix(1, 1), '/dev/null');
      if (process.getuid() === 0)
        for (const set of ['setgroups', 'setgid', 'setuid']) process[set](set === 'setgroups' ? [] : user);
      return saveMatrix(new BitMatrix(1, 1), path).catch((error) => error.code);
    };
    return (await runProgram(program, { input: { path, user: NOBODY } })).result;
  }

  test('a read-only file is refused', async () => {
    fs.chmodSync(file('read-only', 'old'), 0o444);
    expect([await saveAsUser(file('read-only')), textOf(file('read-only'))]).toEqual(['EACCES', 'old']);
  });

  test.runIf(isRoot)("a group that cannot be kept does not pass its rights to the writer's", async () => {
    fs.chownSync(file('grouped', 'old'), NOBODY, 5678);
    fs.chmodSync(file('grouped'), 0o664);
    expect(await saveAsUser(file('grouped'))).toBe(null);
    expect(fs.statSync(file('grouped'))).toMatchObject({ gid: NOBODY, mode: 0o100644 });
  });

  test('a pipe gets everything when its reader comes, and a signal ends the wait for one that does not', async () => {
    const pipe = file('pipe');
    execFileSync('mkfifo', [pipe]);
    const large = Buffer.from(Uint32Array.from({ length: 200_000 }, (_, i) => i).buffer);
    const aborted = { code: 'ABORT_ERR' };
    await expect(writeAtomically(pipe, NEW, AbortSignal.timeout(30))).rejects.toMatchObject(aborted);
    const [, read] = await Promise.all([writeAtomically(pipe, [large]), collect(fs.createReadStream(pipe))]);
    expect(read.equals(large)).toBe(true);
    const stalled = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    onTestFinished(() => fs.closeSync(stalled));
    await expect(writeAtomically(pipe, [large], AbortSignal.timeout(30))).rejects.toMatchObject(aborted);
  });

  test.each(['with no reader', 'given as a descriptor, and full'])(
    'Ctrl-C ends the command at a pipe %s',
    async (kind) => {
      const pipe = file(`pipe ${kind}`);
      execFileSync('mkfifo', [pipe]);
      const given = kind === 'with no reader' ? [] : [fs.openSync(pipe, 'r+')];
      const chain = file('chain.txt', Array.from({ length: 400 }, (_, i) => `${i} ${i + 1}\n`).join(''));
      // Says when the command has begun to listen for Ctrl-C, and has had time to get stuck.
      const spy = `process.on('newListener', (name) => name === 'SIGINT' && setTimeout(console.log, 400))`;
      const args = ['-r', file('spy.cjs', spy), COMMAND, 'closure', chain, '--out', given[0] ? '/dev/fd/3' : pipe];
      const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore', ...given] });
      onTestFinished(() => void (child.kill('SIGKILL'), given.forEach((descriptor) => fs.closeSync(descriptor))));
      await once(child.stdout, 'data');
      child.kill('SIGINT');
      const [code, signal] = await once(child, 'exit');
      expect([130, 'SIGINT']).toContain(code ?? signal);
    },
  );
});

describe('under the permission model', () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const saveTwice = async (path, allowed) => {
    const program = async ({ BitMatrix, saveMatrix }, path) => {
      const save = (n) =>
        saveMatrix(BitMatrix.identity(n), path).then(
          () => 'saved',
          (error) => error.message,
        );
      return [await save(1), await save(100)];
    };
    const flags = [flag, `--allow-fs-read=${resolve()}/*`, ...allowed];
    return (await runProgram(program, { input: path, flags })).result;
  };

  test('a file is saved and replaced, and keeps its mode', async () => {
    const { mode } = (fs.chmodSync(file('allowed', 'old'), 0o640), fs.statSync(file('allowed')));
    const allowed = [`--allow-fs-read=${folder}/*`, `--allow-fs-write=${folder}/*`];
    expect(await saveTwice(file('allowed'), allowed)).toEqual(['saved', 'saved']);
    expect(fs.statSync(file('allowed'))).toMatchObject({ mode, size: expect.toSatisfy((size) => size > 1600) });
  });

  test('with leave for one name, a new file is saved, and an old one is kept', async () => {
    const endings = await saveTwice(file('alone'), [`--allow-fs-write=${file('alone')}`]);
    expect(endings).toEqual(['saved', expect.stringContaining('--allow-fs-write for its folder')]);
    expect(fs.statSync(file('alone')).size).toBeLessThan(1600);
  });
});

test('on Windows, a file that is held open is tried again, and then the error says why', async () => {
  const platform = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: 'win32' });
  const rename = vi.spyOn(fs, 'rename');
  onTestFinished(() => void (Object.defineProperty(process, 'platform', platform), rename.mockRestore()));
  const heldOpen = (_from, _to, done) => done(Object.assign(new Error('EPERM: not permitted'), { code: 'EPERM' }));
  fs.mkdirSync(file('windows'));
  const path = file('windows/held', 'old');
  rename.mockImplementationOnce(heldOpen).mockImplementationOnce(heldOpen);
  await writeAtomically(path, NEW);
  rename.mockImplementation(heldOpen);
  await expect(writeAtomically(path, [Buffer.from('newer')])).rejects.toMatchObject({
    code: 'EPERM',
    message: expect.stringContaining('a program has open'),
  });
  expect([fs.readdirSync(file('windows')), textOf(path)]).toEqual([['held'], 'new']);
});
