// The suite of `bitwalk bench` on Debian's graph, saved for the page of measurements: npm run bench -- kernels [--publish]
import { measure, SAMPLES } from '../dist/modules/cli/bench/measure.js';
import { suiteGraph } from '../dist/modules/cli/bench/suite-graph.js';
import { allWorks } from '../dist/modules/cli/bench/works.js';
import { usableIsas } from '../dist/modules/kernels/backend.js';
import { noProgress } from '../dist/modules/support/progress.js';
import { oneByOne } from './harness.js';
import { DEBIAN_FILE } from './inputs.js';
import { Report } from './report.js';
import { saveRun } from './results.js';

const report = new Report(false);
const { graph } = await suiteGraph(DEBIAN_FILE, {});
// One row at a time, since the page shows medians. Where rows share the turns, a row's first backend pays for new memory.
const rows = await oneByOne(allWorks(graph), async (each) => {
  const [{ work, onGraph, timings, wrong }] = await measure([each], usableIsas(), SAMPLES, noProgress);
  if (wrong.length > 0) throw new Error(`The answers to "${work}" differ on ${wrong.join(', ')}`);
  return { work: onGraph ? `${work}, debian-depends` : work, timings };
});
report.add('one thread', rows);
saveRun('kernels', { unit: 'ms', sections: report.sections });
