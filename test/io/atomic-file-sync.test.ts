// The page of `listDirHTML` replaces the old one all at once.
import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { DigitalNetFromFile } from '../../lib/entries/points.js';
import { scratchFolder } from './scratch.js';

const { file } = scratchFolder();
const writePage = (path) => DigitalNetFromFile.listDirHTML(file('.'), path);
const failing = (code) => Object.assign(new Error(code), { code });
const drafts = () => fs.readdirSync(file('.')).filter((name) => name.endsWith('.tmp'));
afterEach(() => vi.restoreAllMocks());

test('a disk that fills up leaves the old page', () => {
  const page = file('full.html', 'old');
  const write = fs.writeSync;
  vi.spyOn(fs, 'writeSync').mockImplementation((target, bytes) => {
    write(target, bytes.subarray(0, 10));
    throw failing('ENOSPC');
  });
  expect(() => writePage(page)).toThrow(/ENOSPC/);
  expect([fs.readFileSync(page, 'utf8'), drafts()]).toEqual(['old', []]);
});

test('a page that cannot be replaced is still written', () => {
  const page = file('mounted.html', 'old');
  vi.spyOn(fs, 'renameSync').mockImplementation(() => {
    throw failing('EBUSY');
  });
  writePage(page);
  expect([fs.readFileSync(page, 'utf8'), drafts()]).toEqual([expect.stringMatching(/^<!doctype/), []]);
});

test.skipIf(process.platform === 'win32')('links, the mode and what a descriptor holds are kept', () => {
  fs.chmodSync(file('target.html', 'old'), 0o640);
  for (const target of ['target.html', 'unmade.html']) {
    fs.symlinkSync(target, file(`to-${target}`));
    writePage(file(`to-${target}`));
    expect(fs.readFileSync(file(target), 'utf8')).toMatch(/^<!doctype/);
  }
  expect(fs.statSync(file('target.html')).mode & 0o777).toBe(0o640);
  const log = fs.openSync(file('log', 'old'), 'a');
  writePage(`/dev/fd/${log}`);
  fs.closeSync(log);
  expect(fs.readFileSync(file('log'), 'utf8')).toMatch(/^old<!doctype/);
});
