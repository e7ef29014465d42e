// The figures in the README and the docs are those of the runs in bench/results/.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderFiles } from '../../bench/page/files.js';
import { fillMarkers } from '../../bench/page/markers.js';
import { besideFastest, matchTable } from '../../bench/page/ratios.js';
import { readRuns, Runs } from '../../bench/page/runs.js';

test('the committed figures are what `npm run bench -- page` makes', () => {
  const files = renderFiles(readRuns());
  expect([...files.keys()]).toEqual(['README.md', 'docs/performance.md', 'bench/results/README.md', 'docs/speed.svg']);
  for (const [file, text] of files) {
    expect(readFileSync(file, 'utf8'), file).toBe(text);
    expect(text, file).not.toMatch(/NaN|undefined|Infinity/);
  }
});

test('runs from different CPUs are refused', () => {
  expect(() => new Runs({ a: { machine: 'Zen 3' }, b: { machine: 'Zen 5' } })).toThrow(/Zen 3: a\s+Zen 5: b/);
});

test('a headline that lacks a graph is refused', () => {
  const runs = readRuns();
  const [closures] = runs.sections('peers-closure');
  closures.rows = closures.rows.filter(({ work }) => work !== 'rome99');
  expect(() => renderFiles(runs)).toThrow('lacks rome99');
});

test('a headline is the geometric mean and the worst case, beside the fastest peer', () => {
  const ms = (median: number) => ({ median, min: median, max: median });
  const ratios = besideFastest([
    { work: 'large', timings: { bitwalk: ms(1), old: ms(99), new: ms(32) } },
    { work: 'small', timings: { bitwalk: ms(4), old: ms(2), new: ms(3) } },
  ]);
  expect(matchTable([['`a|b`', 'them', ratios]]).split('\n')[2]).toBe('| `a\\|b` | them | 4× | 0.5× (small) |');
  expect(() => matchTable([['ours', 'them', []]])).toThrow('No run has "ours" beside them');
});

test('only what stands between markers is replaced', () => {
  const page = (figures: string) => `Before.\n<!-- figures: a -->\n${figures}\n\n<!-- end -->\nAfter.\n`;
  expect(fillMarkers(page('old'), (name) => `new ${name}`)).toBe(page('new a'));
  expect(() => fillMarkers(`<!-- figures: b -->\n${page('old')}`, String)).toThrow('no end');
});
