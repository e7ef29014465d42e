import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const run = (line, input) => spawnSync(process.execPath, [COMMAND, ...line.split(' ')], { input, encoding: 'utf8' });

test('--where, --null and --split reach the reader, and its notes go to standard error', () => {
  const table = 'task,needs,kind\na,b;c,x\nb,?,y\nc,0,x\nc,d,z\n';
  const flags = '--from task --to needs --where kind=x --where kind=y --null ? --null 0 --split ;';
  const { stdout, stderr, status } = run(`closure - --out - ${flags}`, table);
  expect([status, stdout]).toEqual([0, 'a b\na c\n']);
  expect(stderr).toContain('columns task → needs, with kinds in kind; 2 roots; 1 row left out by the where option.\n');
});

test('a --where with no value is refused', () => {
  expect(run('closure - --where kind', 'a b').stderr).toMatch(/COLUMN=VALUE/);
});

test('a header that declares too many nodes is refused at its line', () => {
  expect(run('closure - --max-bytes 500MB', 'p sp 100000000 0').stderr).toMatch(/line 1: .*--max-bytes/);
});

test('--to may be repeated, and --at, --names and --kind reach the reader', () => {
  const people = [
    { id: 1, name: 'ada' },
    { id: 2, name: 'ben' },
    { id: 3, name: 'cal', pa: 2, ma: 1, how: 'born' },
  ];
  const flags = '--at people --names --from id --to pa --to ma --kind how';
  const { stdout, stderr } = run(`closure - --out - ${flags}`, JSON.stringify({ people }));
  expect([stdout, stderr]).toEqual(['cal ada\ncal ben\n', expect.stringContaining('id → pa, ma, with kinds in how')]);
});
