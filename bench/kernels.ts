// The suite of `bitwalk bench` on Debian's graph, saved for the page of measurements: npm run bench -- kernels [--publish]
import { parseArgs } from 'node:util';
import { runSuite } from '../dist/modules/cli/bench/suite.js';
import { DEBIAN_FILE } from './inputs.js';
import { sectionOf } from './report.js';
import { saveRun } from './results.js';

const { values } = parseArgs({ options: { short: { type: 'boolean' }, publish: { type: 'boolean' } } });
const { rows } = await runSuite({ graph: DEBIAN_FILE, short: values.short ?? false });
const comparisons = rows.map(({ work, onGraph, timings }) => ({
  work: onGraph ? `${work}, debian-depends` : work,
  timings,
}));
saveRun('kernels', { unit: 'ms', sections: [sectionOf('one thread', comparisons)] });
