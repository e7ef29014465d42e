// bitwalk beside its peers, on the same inputs and one thread each: npm run bench -- peers [--json] [--publish] [PART...]
import { parseArgs } from 'node:util';
import { backend, configure } from 'bitwalk';
import { Report } from '../report.js';
import { chosenParts, saveRun, versionsOf } from '../results.js';
import { describePeers } from './driver.js';
import { closures, cubes, lookups, smallClosures } from './graphs.js';
import { booleanProducts, gf2Products, otherGf2Work, ownRatios, smallProducts } from './matrices.js';
import { vectors } from './vectors.js';

const PARTS: Record<string, (report: Report) => Promise<void>> = {
  vectors,
  gf2: gf2Products,
  small: smallProducts,
  algebra: otherGf2Work,
  boolean: booleanProducts,
  threads: ownRatios,
  closure: closures,
  cubes,
  lookups,
  libraries: smallClosures,
};

const { values: flags, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, publish: { type: 'boolean' } },
  allowPositionals: true,
});

const { isa } = backend();
const peers = { ...describePeers(), ...versionsOf('typedfastbitset') };
const report = new Report(flags.json ?? false);
for (const [name, run] of chosenParts(PARTS, positionals)) {
  configure({ isa, threads: 1 });
  const first = report.sections.length;
  await run(report);
  const sections = report.sections.slice(first);
  const tookPart = ([peer]: string[]): boolean => sections.some(({ rows }) => peer in rows[0].timings);
  saveRun(`peers-${name}`, {
    isa,
    peers: Object.fromEntries(Object.entries(peers).filter(tookPart)),
    unit: 'ms',
    sections,
  });
}
report.end();
if (!flags.json) console.log(['', ...Object.entries(peers).map(([name, build]) => `${name}: ${build}`)].join('\n'));
