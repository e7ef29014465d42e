// `counts` and `diff`.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Graph, saveGraph } from '../../dist/index.js';
import { scratchFolder } from '../io/scratch.js';

const { folder, file } = scratchFolder();
file('old.csv', 'from,to\napp,web\napp,db\nweb,tls\ndb,=sum\n');
file('new.csv', 'from,to\nweb,tls\ntls,libc\napp,db\napp,web\n');

function run(command) {
  const args = [resolve('dist/cli/main.js'), ...command.split(' ')];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  return { lines: stdout.split('\n').slice(0, -1), stderr, status };
}

test('counts ranks the nodes', () => {
  expect(run('counts old.csv --top 2').lines.map((line) => line.replace(/ +█+$/, ''))).toEqual([
    'Nodes that reach the most (5 nodes, 6 pairs)',
    '  app  4',
    '  web  1',
  ]);
  const { lines, stderr } = run('counts old.csv --reverse --within 1 --reflexive --out - --json');
  expect(lines).toEqual(['node,ancestors', 'web,2', 'db,2', 'tls,2', "'=sum,2", 'app,1']);
  expect(stderr).toContain('"pairs":9,"top":[{"node":"web","count":2},');
});

test('counts draws the hop plot', () => {
  const { lines } = run('counts new.csv --hops --out hops.tsv --plot hops.svg');
  expect(lines[0]).toContain('7 pairs of different nodes, 1.57 edges apart');
  expect(lines.slice(1)).toEqual([
    `  1  4  ${'█'.repeat(36)}`,
    `  2  2  ${'█'.repeat(18)}`,
    `  3  1  ${'█'.repeat(9)}`,
  ]);
  expect(readFileSync(file('hops.tsv'), 'utf8')).toBe('distance\tpairs\n0\t5\n1\t4\n2\t2\n3\t1\n');
  expect(readFileSync(file('hops.svg'), 'utf8')).toMatch(/^<svg.*Pairs by their distance/s);
});

test('diff lists the pairs gained and lost, and exits with 2 if there are any', () => {
  expect(run('diff old.csv new.csv')).toEqual({
    lines: ['+ web → libc', '+ tls → libc', '+ app → libc', '- app → =sum', '- db → =sum'],
    stderr: expect.stringContaining('3 pairs gained, and 2 pairs lost.\n'),
    status: 2,
  });
  expect(JSON.parse(run('diff old.csv new.csv --json --limit 1').lines[0])).toEqual({
    counts: { gained: 3, lost: 2 },
    gained: [['web', 'libc']],
    lost: [['app', '=sum']],
  });
  expect(run('diff old.csv new.csv --within 1 --out -').lines).toEqual([
    'source,target,change',
    'tls,libc,gained',
    "db,'=sum,lost",
  ]);
  file('less.csv', 'from,to\nweb,tls\n');
  expect(run('diff old.csv less.csv --only gained')).toMatchObject({ lines: [], status: 0 });
});

test('diff takes a saved graph of numbers beside text, and reads the text by the flags', async () => {
  await saveGraph(Graph.fromIndices(3, [0, 1], [1, 2]), file('numbers.bwk'));
  file('numbers.csv', 'b,a\n1,0\n2,1\n3,0\n');
  expect(run('diff numbers.bwk numbers.csv --from a --to b')).toMatchObject({ lines: ['+ 0 → 3'], status: 2 });
  expect(run('diff numbers.bwk numbers.bwk --from a').stderr).toContain('is a saved graph');
});

test.each([
  ['counts old.csv --hops --reverse', /cannot be used with/],
  ['counts old.csv --plot hops.svg', /--plot needs --hops/],
  ['counts old.csv --out counts.mtx', /use \.csv or \.tsv/],
  ['diff old.csv new.csv --out new.csv', /would replace/],
  ['diff - -', /standard input/],
])('%s is refused', (command, message) => {
  expect(run(command)).toEqual({ lines: [], stderr: expect.stringMatching(message), status: 1 });
});
