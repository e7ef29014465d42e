// DynamicGraph, and questions about sets of nodes:
//   npm run bench -- dynamic [stalls] [churn] [labels] [affected] [casbin] [mix] [--graph NAME]… [--no-graphology] [--publish]
import { parseArgs } from 'node:util';
import { benchChurn, benchStalls } from './dynamic/changes.js';
import { benchLabels } from './dynamic/labels.js';
import { benchMix } from './dynamic/mix.js';
import { benchAffected, benchCasbin } from './dynamic/uses.js';
import { type Comparison, Report } from './report.js';
import { chosenParts, saveRun, versionsOf } from './results.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    graph: { type: 'string', multiple: true },
    'no-graphology': { type: 'boolean' },
    publish: { type: 'boolean' },
  },
});
const report = new Report(false);

function reported(title: string, comparisons: Comparison[]): Comparison[] {
  report.add(title, comparisons);
  return comparisons;
}

/** Stalls come first, since the collector's pauses would grow with what the other parts leave on the heap. */
const PARTS: Record<string, () => unknown> = {
  stalls: benchStalls,
  churn: benchChurn,
  labels: async () =>
    Object.entries(await benchLabels()).map(([title, rows]) => ({ title, rows: reported(title, rows) })),
  affected: async () => reported('what is affected by', await benchAffected()),
  casbin: async () => reported('casbin, 10⁵ users', await benchCasbin()),
  mix: () => benchMix((graph) => values.graph?.includes(graph) ?? true, !values['no-graphology']),
};

const peers = versionsOf('graphology', 'graphology-shortest-path', 'casbin');
for (const [part, run] of chosenParts(PARTS, positionals)) {
  console.log();
  saveRun(`dynamic-${part}`, { peers, unit: 'ms', figures: await run() });
}
