import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { TraditionalMatrix } from '../../lib/cli/bench/traditional.js';
import { BooleanMatrix } from '../../lib/entries/bits.js';
import { backend } from '../../lib/kernels/backend.js';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

function bench(flags, env = {}) {
  const args = [main, 'bench', ...flags.split(' ').filter(Boolean)];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env } });
}

test("the defaults are binmat-test's, and every check passes", () => {
  const report = JSON.parse(bench('--json').stdout);
  expect(report).toMatchObject({ size: 151, power: 3, density: 0.01, timings: { traditional: expect.any(Number) } });
  expect(Object.keys(report.checks)).toContain('power equals traditional');
  expect(Object.values(report.checks)).not.toContain(false);
});

test.each([
  '-n 9 -p 2 -w 0 -r 1 -T -t -tw 0 -tr 2 -d 0.2 -s 7 -V -v -l 1',
  '--size 9 --power 2 --warmups 0 --reps 1 --trad --trad-warmups 0 --trad-reps 2 --density 0.2 --seed 7 --print --limit 1',
])('%s', (flags) => {
  const matrix = BooleanMatrix.random(9, 9, { density: 0.2, seed: 7 });
  const { stdout } = bench(flags);
  expect(stdout).toContain(`Matrix:\n${matrix}\n\nPower 2:\n${matrix.power(2)}`);
  expect(stdout).toMatch(/^traditional .* ms$/m);
});

test('the last of two opposite flags wins', () => {
  expect(bench('-n 9 -v -V -T').stdout).toMatch(/^Power 3(?![^]*(Matrix:|traditional))/);
  expect(bench('-n 9 --verbose --silent --no-trad').stdout).toMatch(/^Power 3(?![^]*(Matrix:|traditional))/);
});

test('--min-speedup sets the exit code', () => {
  expect(bench('-n 9 --min-speedup 1e-12').status).toBe(backend().isa === 'typescript' ? 1 : 0);
  expect(bench('-n 9 --min-speedup 1e12')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--min-speedup'),
  });
  expect(bench('-n 9 --min-speedup 1', { BITWALK_ISA: 'typescript' }).stderr).toMatch(/native core is not in use/);
});

test('bad flags get one line', () => {
  expect(bench('-n 20000').stderr).toMatch(/^bitwalk: .*needs 6.65 GB.*--no-trad\.\n$/);
  expect(bench('-d 2').stderr).toMatch(/^bitwalk: .*from 0 to 1\.\n$/);
});

test('the traditional matrix tells a wrong result', () => {
  const matrix = BooleanMatrix.random(20, 20, { density: 0.1, seed: 1 });
  expect(TraditionalMatrix.from(matrix).power(5).matches(matrix.power(5))).toBe(true);
  expect(TraditionalMatrix.from(matrix).power(5).matches(matrix.power(4))).toBe(false);
});
