import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { parseBigCount } from '../../lib/cli/numbers.js';
import { loadRelation, readGraph } from '../../lib/entries/graph.js';
import { makeGraph } from '../helpers/graphs.js';
import { collect, scratchFolder } from '../io/scratch.js';
import { runHere } from './run-here.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const { folder, file } = scratchFolder();
const listOf = (edges) => [...edges].map((edge) => `${edge.join(' ')}\n`).join('');

file('deps.csv', 'from,to\napp,web\nweb,tls\ntls,libc\nlibc,tls\n');
file('ring.txt', listOf(Array.from({ length: 30_000 }, (_, i) => [i, (i + 1) % 30_000])));

function start(command) {
  const env = { ...process.env, NODE_NO_WARNINGS: '1' };
  return spawn(process.execPath, [inRepository('dist/cli/main.js'), ...command.split(' ')], { cwd: folder, env });
}

async function finish(child) {
  const [stdout, stderr, [code]] = await Promise.all([
    collect(child.stdout),
    collect(child.stderr),
    once(child, 'exit'),
  ]);
  return { stdout: String(stdout), stderr: String(stderr), code };
}

function run(command, input = '') {
  const child = start(command);
  child.stdin.end(input);
  return finish(child);
}

const printed = (command) => runHere(folder, command);

async function json(command) {
  const { stdout, stderr } = await printed(`${command} --json`);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each([
  ['closure deps.csv', { nodes: 4, edges: 4, components: 3, pairs: 9 }],
  ['closure deps.csv --reflexive --no-header', { nodes: 6, edges: 5, components: 5, pairs: 14 }],
  ['power deps.csv 1000000000000000000001', { nodes: 4, edges: 4, pairs: 4 }],
  ['power deps.csv 2 --up-to --undirected', { nodes: 4, edges: 6, pairs: 14 }],
  ['reach deps.csv app --within 2', { count: 2, labels: ['web', 'tls'] }],
  ['reach deps.csv web --from to --to 1', { count: 1, labels: ['app'] }],
  ['reach deps.csv tls app --reverse', { reaches: true, distance: 2, path: ['tls', 'web', 'app'] }],
  ['reach deps.csv app libc --within 2', { reaches: false, distance: null, path: null }],
])('%s', async (command, expected) => expect(await json(command)).toEqual(expected));

test('the example shows its reachability and names the kernel', async () => {
  const { stdout, code } = await run('closure -', readFileSync(inRepository('examples/debian-depends.csv.gz')));
  expect(code).toBe(0);
  expect(stdout).toMatch(/\(\w+ kernel, .*nodes +58,079.*pairs +3,414,444.*forensics-full +1,363/s);
});

test('labels cannot steer a terminal', async () => {
  file('escapes', 'b \x1b[2J\x9b\n\x1b[2J\x9b b');
  for (const command of ['closure escapes', 'reach escapes b', 'reach escapes b --json']) {
    const { stdout } = await printed(command);
    expect(stdout).toContain('\\u001b[2J\\u009b');
  }
});

test('a saved result answers reach', async () => {
  await json('closure deps.csv --out deps.bwk --plot deps.png');
  expect(readFileSync(file('deps.png')).toString('latin1', 1, 4)).toBe('PNG');
  expect(await json('reach deps.bwk web --reverse --reflexive')).toEqual({ count: 2, labels: ['app', 'web'] });
  expect((await printed('reach deps.bwk app libc')).stdout).toBe('app reaches libc.\n');
  await expect(printed('reach deps.bwk app --within 1')).rejects.toThrow(/--within needs the graph/);
});

test('reach says which question a saved result answers', async () => {
  const said = async (command) => (await printed(command)).stdout;
  await json('power deps.csv 2 --out exact.bwk');
  expect(await said('reach exact.bwk app web')).toBe('There is no walk of exactly 2 edges from app to web.\n');
  expect(await said('reach exact.bwk tls app --reverse')).toBe('There is a walk of exactly 2 edges from app to tls.\n');
  expect(await printed('reach exact.bwk app')).toEqual({
    stdout: 'tls\n',
    stderr: 'There is a walk of exactly 2 edges from app to 1 node.\n',
  });
  const question = { kind: 'exactWalks', k: '2', reflexive: false };
  expect(await json('reach exact.bwk app')).toEqual({ count: 1, labels: ['tls'], question });
  await json('power deps.csv 1 --up-to --out near.bwk');
  expect(await said('reach near.bwk app tls')).toBe('There is no walk of at most 1 edge from app to tls.\n');
  await json('power deps.csv 4 --up-to --out far.bwk');
  expect(await said('reach far.bwk tls app')).toBe('tls does not reach app.\n');
  file('old.bwk', readFileSync(inRepository('test/fixtures/saved/power-v1.bwk')));
  expect((await printed('reach old.bwk a b')).stderr).toMatch(/does not record its question/);
});

test('reach does not deny a pair that a saved stripe cannot hold', async () => {
  // It has the pairs of the path 0 → 1 → … → 99 that end at 36 to 67.
  file('stripe.bwk', readFileSync(inRepository('test/fixtures/saved/stripe-v1.bwk')));
  expect([(await json('reach stripe.bwk 0 40')).reaches, (await json('reach stripe.bwk 50 40')).reaches]).toEqual([
    true,
    false,
  ]);
  expect(await json('reach stripe.bwk 65')).toEqual({ count: 2, labels: [66, 67], partial: true });
  expect(await json('reach stripe.bwk 36 --reverse')).toEqual({ count: 36, labels: [...Array(36).keys()] });
  for (const question of ['0 70', '70 --reverse', '70 0 --reverse']) {
    await expect(printed(`reach stripe.bwk ${question}`)).rejects.toThrow(/is a stripe.*pairs that end at 70/);
  }
});

describe('a result that does not fit in memory', async () => {
  const edges = makeGraph({ kind: 'random', n: 3000, degree: 2, seed: 1 }).graph.edges();
  const graph = await readGraph(file('random.txt', listOf(edges)));
  const whole = graph.withinHops(4);
  const command = 'power random.txt 4 --up-to --max-bytes 200kB';

  test('is counted', async () => {
    const { stdout } = await printed(command);
    expect(stdout.replaceAll(',', '')).toMatch(new RegExp(`pairs +${whole.count()} `, 's'));
  });

  test('is written in stripes', async () => {
    for (const name of ['out.csv.gz', 'out.mtx', 'out.bwk']) {
      expect((await json(`${command} --out ${name}`)).pairs).toBe(whole.count());
    }
    const csv = await readGraph(file('out.csv.gz'));
    expect([csv.edgeCount, [...csv.edges()].every(([a, b]) => whole.has(a, b))]).toEqual([whole.count(), true]);
    expect((await readGraph(file('out.mtx'))).adjacency().equals(whole.toMatrix())).toBe(true);
    expect((await loadRelation(file('out.bwk'))).toMatrix().equals(whole.toMatrix())).toBe(true);
    expect((await json('reach out.bwk 7 --max-bytes 200kB')).labels).toEqual(whole.targets('7'));
  });
});

test.each([
  ['reach deps.csv ap', /Unknown node "ap"\. Did you mean "app"\?/],
  ['closure missing.csv', /no such file.*missing\.csv/],
  ['closure -', /standard input, line 2: expected two nodes/],
  ['closure deps.csv --undirectd', /unknown option.*--undirected/],
  ['closure deps.csv --out x.json', /--out-format/],
  ['power deps.csv 2 --reflexive', /needs --up-to/],
])('%s fails with one line', async (command, message) => {
  const { stdout, stderr, code } = await run(command, command.endsWith('-') ? 'a b\nc\n' : '');
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^bitwalk: .*\n$/);
  expect(stderr).toMatch(message);
});

test('a closed pipe ends the command quietly', async () => {
  const child = start('closure ring.txt --out -');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([collect(child.stderr), once(child, 'exit')]);
  expect([code, String(stderr)]).toEqual([0, '']);
});

test.skipIf(process.platform === 'win32')('Ctrl-C leaves the old file, and no other', async () => {
  mkdirSync(file('stopped'));
  file('stopped/out.csv', 'old');
  const child = start('closure ring.txt --out stopped/out.csv');
  const finished = finish(child);
  while (readdirSync(file('stopped')).length < 2 && child.exitCode === null) await sleep(5);
  child.kill('SIGINT');
  expect(await finished).toEqual({ stdout: '', stderr: '', code: 130 });
  expect([readdirSync(file('stopped')), readFileSync(file('stopped/out.csv'), 'utf8')]).toEqual([['out.csv'], 'old']);
});

test('whole numbers may be written in several ways', () => {
  expect(['12', '1_000', '1e18', '2^70'].map(parseBigCount)).toEqual([12n, 1000n, 10n ** 18n, 2n ** 70n]);
  for (const text of ['', '-1', '1.5', '0x10', '1e99999999']) expect(() => parseBigCount(text)).toThrow(/whole number/);
});
