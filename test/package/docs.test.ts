// Runs each js block of the README and the docs as a module of its own, as a user who installed the package would.
// A comment that begins with → after a console.log is what it must print.
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = pages.flatMap((page) =>
  Array.from(readFileSync(page, 'utf8').matchAll(/^```js\n(.*?)^```$/gms), (match, i) => [
    `${page}, block ${i + 1}`,
    match[1],
  ]),
);

test.concurrent.for(blocks)('%s', async ([, code], { expect, onTestFinished }) => {
  const cwd = mkdtempSync(join(tmpdir(), 'bitwalk-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve(), join(cwd, 'node_modules/bitwalk'), 'junction');
  cpSync('examples', join(cwd, 'examples'), { recursive: true });
  writeFileSync(join(cwd, 'block.mjs'), code);
  const { stdout } = await promisify(execFile)(process.execPath, ['block.mjs'], {
    cwd,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  for (const [, promised] of code.matchAll(/^console\.log\(.*\); \/\/ → (.*)$/gm)) expect(stdout).toContain(promised);
});

const anchorsOf = (page) =>
  Array.from(readFileSync(page, 'utf8').matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
