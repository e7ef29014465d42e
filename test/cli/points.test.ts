import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { buildPoints } from '../../lib/cli/points/build.js';
import * as api from '../../lib/entries/points.js';
import { fixtureNet, scratchFolder } from '../points/helpers.js';

const COMMAND = [fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url)), 'points'];
const env = { ...process.env, BITWALK_ISA: 'typescript' };
const run = (line, input) =>
  spawnSync(process.execPath, [...COMMAND, ...line.split(' ')], { input, env, encoding: 'utf8' });
const build = async (set, flags) => (await buildPoints(set, { gray: true, ...flags })).points.toArray();
const { write } = scratchFolder();

function streamOf(seed) {
  api.MRG32k3a.setPackageSeed(Array(6).fill(12345));
  return Array.from({ length: seed + 1 }, () => new api.MRG32k3a())[seed];
}

test('CSV reads back to the very numbers, across blocks', () => {
  const net = new api.SobolSequence(2000, 5);
  net.randomize(new api.LMScrambleShift(streamOf(7)));
  const [header, ...lines] = run('sobol -n 2000 -d 5 --from 3 --randomize lms --seed 7 --header')
    .stdout.trimEnd()
    .split('\n');
  expect(header).toBe('u0,u1,u2,u3,u4');
  expect(lines.map((line) => line.split(',').map(Number))).toEqual([...net].slice(3, 2000).map((point) => [...point]));
});

test('a file can come from standard input', () => {
  expect(run('-', '# lattice\n2\n4\n1\n3\n').stdout).toBe('0,0\n0.25,0.75\n0.5,0.5\n0.75,0.25\n');
});

test('a billion points stream, and a closed pipe ends them quietly', async () => {
  const child = spawn(process.execPath, [...COMMAND, 'sobol', '-n', '2^30'], { env });
  const [first] = await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(String(first)).toMatch(/^0,0\n0\.5,0\.5\n/);
  expect(await once(child, 'close')).toEqual([0, null]);
});

test('the picture has a dot for each point, on the chosen axes', () => {
  const svg = run('lattice -n 4 --vector 1,1,3 --svg --axes 2,0').stdout;
  const [left, top] = /<rect x="(\d+)" y="(\d+)" width="520"/.exec(svg).slice(1).map(Number);
  const dots = [...svg.matchAll(/M([\d.]+) ([\d.]+)h0/g)].map(([, x, y]) => [(x - left) / 130, 4 - (y - top) / 130]);
  expect(dots).toEqual([
    [0, 0],
    [3, 1],
    [2, 2],
    [1, 3],
  ]);
});

test.each([
  ['sobel', /"sobel" is neither a file nor one of sobol/],
  ['sobol -n 2^20 --svg', /at most 131,072 points/],
  ['sobol -d 2 --svg --axes 0,2', /--axes must be an integer from 0 to 1/],
])('%s gives one line and no output', (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
  expect(stderr).toMatch(message);
});

test('each name and flag gives the set that the library does', async () => {
  const halton = new api.HaltonSequence(4);
  halton.addFaurePermutations();
  const nested = new api.CachedPointSet(new api.SobolSequence(8, 2));
  nested.randomize(new api.NestedUniformScrambling(streamOf(0)));
  const file = fixtureNet('b2k5r12s3.txt');
  for (const [set, flags, expected] of [
    ['faure', { dimension: 3 }, new api.FaureSequence(8, 3)],
    ['halton', { dimension: 4, permute: true }, halton],
    ['hammersley', { transform: 'baker' }, new api.BakerTransformedPointSet(new api.HammersleyPointSet(8, 2))],
    [
      'korobov',
      { multiplier: 3, transform: 'antithetic' },
      new api.AntitheticPointSet(new api.KorobovLattice(8, 3, 2)),
    ],
    ['lcg', { multiplier: 3 }, new api.CachedPointSet(new api.LCGPointSet(8, 3), 8, 2)],
    ['sobol', { randomize: 'nested' }, nested],
    [file, { dimension: 2 }, new api.DigitalNetBase2FromFile(file, 2)],
    [write('lattice.txt', '2\n64\n1\n19\n'), {}, new api.Rank1Lattice(8, [1, 19], 2)],
  ]) {
    expect(await build(set, { points: 8, ...flags }), set).toEqual(expected.toArray({ count: 8 }));
  }
  expect([...(await build('sobol', { points: 4, dimension: 1, gray: false }))]).toEqual([0, 0.5, 0.25, 0.75]);
});

test.each([
  ['korobov', {}, /needs --multiplier/],
  ['sobol', { vector: [1] }, /--vector does not apply/],
  ['sobol', { points: 2 ** 31 }, /^--points must be/],
  ['lcg', { points: 10, multiplier: 2 }, /^--multiplier must be coprime/],
  ['lattice', { vector: [1, 3], dimension: 3 }, /^the length of --vector must be at least the dimension/],
  ['sobol', { seed: 1 }, /--seed needs --randomize/],
  ['halton', { randomize: 'lms' }, /needs a digital net/],
  ['faure', { randomize: 'nested' }, /base-2 net/],
  ['halton', { gray: false }, /only to a digital net/],
  ['sobol', { points: 4, from: 4 }, /--from/],
  [write('eight.txt', '2\n8\n1\n3\n'), { points: 3 }, /must divide/],
])('wrong flags, case %#', async (set, flags, message) => {
  await expect(build(set, flags)).rejects.toThrow(message);
});
