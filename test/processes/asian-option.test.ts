import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

test('the example prices agree, and gain from principal components', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-asian-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const output = execFileSync(process.execPath, ['--import', 'tsx', 'examples/asian-option.ts', folder, '7'], {
    cwd,
    encoding: 'utf8',
  });
  const results = [...output.matchAll(/price (\S+), standard error (\S+)/g)].map((match) => match.slice(1).map(Number));
  expect(results).toHaveLength(8);
  for (const methods of [results.slice(0, 4), results.slice(4)]) {
    const [best, leastError] = methods[3];
    for (const [price, error] of methods)
      expect(Math.abs(price - best)).toBeLessThan(4 * Math.hypot(error, leastError));
    expect(leastError).toBeLessThan(methods[0][1] / 3);
  }
  expect(readdirSync(folder).sort()).toEqual(['asian-option-brownian.svg', 'asian-option-variance-gamma.svg']);
});
