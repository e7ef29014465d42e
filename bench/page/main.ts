// Rewrites the figures in the README and the docs from the runs in bench/results/: npm run bench -- page
import { writeFileSync } from 'node:fs';
import { renderFiles } from './files.js';
import { readRuns } from './runs.js';

for (const [file, text] of renderFiles(readRuns())) writeFileSync(new URL(`../../${file}`, import.meta.url), text);
