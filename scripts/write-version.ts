// Run by `npm version`: copies the new version into the code, where a bundle keeps it.
import { readFileSync, writeFileSync } from 'node:fs';

const FILE = 'lib/support/version.ts';
const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };
writeFileSync(FILE, readFileSync(FILE, 'utf8').replace(/(VERSION: string = )'.*'/, `$1'${version}'`));
