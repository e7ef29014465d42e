// Patterns, rules and sets of nodes:
//   npm run bench -- patterns [permissions] [targets] [relations] [memory] [sets] [--scale 0.1] [--no-sqlite] [--publish]
import { parseArgs } from 'node:util';
import { peerVersions } from './patterns/peers.js';
import { benchPermissions } from './patterns/permissions.js';
import { benchMemory, benchRelations, benchTargets } from './patterns/real-graphs.js';
import { benchSets } from './patterns/sets.js';
import { type Comparison, Report } from './report.js';
import { chosenParts, saveRun } from './results.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' }, 'no-sqlite': { type: 'boolean' }, publish: { type: 'boolean' } },
});
const report = new Report(false);

function reported(title: string, rows: Comparison[], withMean = false): { rows: Comparison[] } {
  report.add(title, rows, withMean);
  return { rows };
}

const PARTS: Record<string, () => object | Promise<object>> = {
  memory() {
    const rows = benchMemory();
    console.table(rows);
    return { rows };
  },
  sets: async () => reported('sets and limits', await benchSets()),
  targets: async () => reported('targets', await benchTargets(), true),
  relations: async () => reported('relation()', await benchRelations(), true),
  async permissions() {
    const scale = Number(values.scale);
    const { rows, growth } = await benchPermissions(scale, !values['no-sqlite']);
    for (const row of rows) report.add('the shared drive', [row]);
    return { scale, rows, growth };
  },
};

for (const [part, run] of chosenParts(PARTS, positionals)) {
  const figures = await run();
  saveRun(`patterns-${part}`, { peers: peerVersions, unit: 'ms', ...figures });
}
