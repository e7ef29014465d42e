// What the commands refuse before they start: to write over an input, and flags that they would not heed.
import { spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../io/scratch.js';

const { folder, file } = scratchFolder();
const EDGES = 'from,to\na,b\nb,a\n';
file('own.csv', EDGES);
file('ca.txt', EDGES);
mkdirSync(file('sub'));
linkSync(file('own.csv'), file('hard.csv'));
symlinkSync('own.csv', file('soft.png'));
symlinkSync('..', file('sub/up'));

function run(command, stdin: number | 'pipe' = 'pipe') {
  const args = [resolve('dist/cli/main.js'), ...command.split(' ')];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: [stdin, 'pipe', 'pipe'] });
}

test.each([
  'cycles own.csv --out own.csv',
  'why own.csv a b --out ./sub/../own.csv',
  'reduce own.csv --out hard.csv',
  'closure soft.png --out sub/up/own.csv',
  'power own.csv 2 --plot soft.png',
  'closure URL -o own.csv',
  'closure - --out own.csv',
  'closure own.csv --redis-ca ca.txt --out ca.txt',
  'closure own.csv --out new.png --out-format csv --plot ./new.png',
])('%s replaces nothing', (command) => {
  const { status, stderr } = run(command.replace('URL', pathToFileURL(file('own.csv'))), openSync(file('own.csv')));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^bitwalk: --\w+ \S+ would replace .*another name\n$/)]);
  for (const name of ['own.csv', 'hard.csv', 'ca.txt']) expect(readFileSync(file(name), 'utf8')).toBe(EDGES);
});

test('a file that is no input is replaced, even if a node has its name', () => {
  file('a', 'old');
  expect(run('why own.csv a b --out a').status).toBe(0);
  expect(readFileSync(file('a'), 'utf8')).toContain('a b\n');
});

test.each([
  ['closure own.csv --raw-labels', '--raw-labels needs --out'],
  ['closure own.csv --raw-labels --out pairs.mtx', '--raw-labels needs CSV or TSV'],
  ['cycles own.csv --raw-labels', '--raw-labels needs CSV or TSV'],
  ['reach own.csv --starts a --starts b', '--starts takes one file'],
  ['bench -T -tr 3', 'cannot go with --no-trad'],
])('%s is refused', (command, message) => {
  expect(run(command)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test.each([
  ['why own.csv a b', { reaches: true }],
  ['cycles own.csv', { count: 1 }],
  ['reduce own.csv', { kept: 2 }],
])('with the edges on standard output, %s --json goes to standard error', (command, expected) => {
  const { stdout, stderr } = run(`${command} --json --out-format csv`);
  expect(stdout).toMatch(/^source,target\na,b\n/);
  expect(JSON.parse(stderr.trim().split('\n').at(-1))).toMatchObject(expected);
});
