import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DigitalNetBase2FromFile, DigitalNetFromFile } from '../../../lib/entries/points.js';
import { scratchFolder } from '../../points/helpers.js';

const nets = scratchFolder();
nets.write('a', '3 2 4 9 1');
nets.write('b', '2 3 9 8 10');
nets.write('c', '2 3 10 8 2');
nets.write('<i>&"d', '// first\n2 3 9 8 2');
nets.write('packed.gz', '2 3 9 8 2');
nets.write('notes.txt', 'no net');
mkdirSync(join(nets.folder, 'inner'));
const others = scratchFolder();
others.write('notes.txt', 'no net');
mkdirSync(join(others.folder, 'inner'));

const cells = (table) =>
  table
    .trimEnd()
    .split('\n')
    .map((line) => line.split(/ +/).join(' '));

test('net files are sorted by base, dimension and rows', () => {
  expect(cells(DigitalNetFromFile.listDir(nets.folder))).toEqual([
    'File Base Dimension Rows Columns',
    '<i>&"d 2 2 9 3',
    'c 2 2 10 3',
    'b 2 10 9 3',
    'a 3 1 4 2',
  ]);
});

test('a folder without nets lists its entries', () => {
  expect(cells(DigitalNetBase2FromFile.listDir(others.folder))).toEqual(['Name', 'inner', 'notes.txt']);
});

test('the page escapes names, and a missing folder leaves it alone', () => {
  const page = join(others.folder, 'inner', 'nets.html');
  DigitalNetFromFile.listDirHTML(nets.folder, page);
  expect(() => DigitalNetFromFile.listDirHTML(join(nets.folder, 'missing'), page)).toThrow(/no such file or folder/);
  const html = readFileSync(page, 'utf8');
  expect(html).toContain('<tr><td>&#60;i&#62;&#38;&#34;d</td><td>2</td><td>2</td><td>9</td><td>3</td></tr>');
  expect(html).not.toContain('<i>');
});
