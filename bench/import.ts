// How long each entry takes to import, in a new process each time: npm run bench -- import [--publish]
import { execFileSync } from 'node:child_process';
import { describeMachine, formatTable, formatTiming, takeTurns } from './harness.js';
import { saveRun } from './results.js';

const entries = ['bitwalk', 'bitwalk/bits', 'bitwalk/graph', 'bitwalk/points', 'bitwalk/processes'];

function timeImport(entry: string): number {
  const program = `const start = performance.now(); await import('${entry}'); console.log(\`\${performance.now() - start}\`);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', program]));
}

const timings = await takeTurns(Object.fromEntries(entries.map((entry) => [entry, () => timeImport(entry)])), 15);
console.log(`${describeMachine()}\n`);
console.log(
  formatTable(
    ['entry', 'import'],
    entries.map((entry) => [entry, formatTiming(timings[entry])]),
  ),
);
saveRun('import', { unit: 'ms', timings });
