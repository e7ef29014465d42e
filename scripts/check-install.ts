// Packs the working tree, installs it as users do, and runs it there with the real tools. It needs Linux on x64, with
// the Debian packages in .ci/run, and micromamba for other versions of Node. The git install takes the last commit.
//
//   npm run check:install                    every row
//   npm run check:install -- jest webpack    the rows whose names begin so
//   --reuse takes the last run's tarball, and --lanes N runs N rows at once. KEEP_FOLDERS=1 leaves the projects.
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { BUNDLERS } from './install/bundlers.js';
import { INSTALLERS } from './install/installers.js';
import { LOADERS } from './install/loaders.js';
import { Skipped } from './install/project.js';
import { SYSTEMS } from './install/systems.js';
import { CACHE, pack, TARBALL } from './install/tools.js';

const ROWS = Object.entries({ ...INSTALLERS, ...SYSTEMS, ...BUNDLERS, ...LOADERS });
const { values, positionals } = parseArgs({
  options: { reuse: { type: 'boolean' }, lanes: { type: 'string' } },
  allowPositionals: true,
});

/** A row's whole name means that row alone. */
function rowsFor(word: string): typeof ROWS {
  const exact = ROWS.filter(([name]) => name === word);
  const rows = exact.length > 0 ? exact : ROWS.filter(([name]) => name.startsWith(word));
  if (rows.length > 0) return rows;
  console.error(`There is no row called ${word}. The rows are ${ROWS.map(([name]) => name).join(', ')}.`);
  process.exit(2);
}

type Outcome = 'passed' | 'failed' | 'skipped';

async function attempt(name: string, check: () => Promise<void>): Promise<Outcome> {
  const began = performance.now();
  const [outcome, detail] = await check().then(
    () => ['passed', ''] as const,
    (error: Error) =>
      (error instanceof Skipped ? ['skipped', error.message] : ['failed', error.stack]) as [Outcome, string],
  );
  console.log(`${outcome}: ${name} (${Math.round((performance.now() - began) / 1000)} s)${detail && `\n${detail}`}`);
  return outcome;
}

const chosen = positionals.length > 0 ? positionals.flatMap(rowsFor) : ROWS;
mkdirSync(CACHE, { recursive: true });
if (!values.reuse || !existsSync(TARBALL)) {
  const packing = await attempt('npm pack', async () => copyFileSync((await pack()).tarball, TARBALL));
  if (packing === 'failed') process.exit(1);
}

const counts = { passed: 0, failed: 0, skipped: 0 };
const waiting = chosen.values();
async function lane(): Promise<void> {
  for (const [name, check] of waiting) {
    const outcome = await attempt(name, check);
    counts[outcome]++;
  }
}
await Promise.all(Array.from({ length: Number(values.lanes) || availableParallelism() }, lane));
console.log(`install: ${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 ? 1 : 0;
