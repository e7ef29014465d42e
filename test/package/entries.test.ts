// The built package, as Node sees it.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import * as bundled from '../../dist/index.js';

/** The text of all that Node loads for a file. */
function loadedText(file, seen = new Set()) {
  if (seen.has(file)) return '';
  seen.add(file);
  const text = readFileSync(file, 'utf8');
  const imported = Array.from(text.matchAll(/^(?:import|export) (?:.* from )?"(\.[^"]+)";$/gm), (match) => match[1]);
  return [text, ...imported.map((path) => loadedText(join(dirname(file), path), seen))].join('\n');
}

test.each(['index', 'entries/bits', 'entries/graph', 'entries/points', 'entries/processes'])(
  "%s exports what its source does, and the root's own objects",
  async (name) => {
    const load = (path) => import(/* @vite-ignore */ resolve(path));
    const [built, source] = [await load(`dist/${name}.js`), await load(`lib/${name}.ts`)];
    expect(Object.keys(built).sort()).toEqual(Object.keys(source).sort());
    for (const [key, value] of Object.entries(built)) expect([value.name, value === bundled[key]]).toEqual([key, true]);
  },
);

test.each([
  ['index', 'BitMatrix Graph SobolSequence BrownianMotion'],
  ['entries/bits', 'BitMatrix'],
  ['entries/graph', 'BitMatrix Graph'],
  ['entries/points', 'SobolSequence'],
  ['entries/processes', 'BrownianMotion'],
])('%s loads only %s', (name, expected) => {
  const text = loadedText(`dist/${name}.js`);
  const classes = ['BitMatrix', 'Graph', 'SobolSequence', 'BrownianMotion'];
  expect(classes.filter((found) => text.includes(`var ${found} = class`)).join(' ')).toBe(expected);
  // No dependency, nothing of the command, and not the Sobol' table.
  expect(text.match(/^import .*"(?!\.|node:|#late-modules)[^"]+";$|process\.stdout/m)?.[0]).toBeUndefined();
  expect(/[\w+/]{1000}/.test(text)).toBe(false);
});

// An import's time goes to parsing. What would pass this belongs among the late modules of scripts/bundle/late-chunk.ts.
test('bitwalk/graph loads no more code than it did in 0.1.0', () => {
  expect(loadedText('dist/entries/graph.js').length).toBeLessThan(320_000);
});
