// The one entry of the benchmarks: npm run bench -- [NAME [PART…] [FLAG…]]. README.md beside this file has the rest.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const LARGE_HEAP = ['--expose-gc', '--max-old-space-size=6000'];

const PROGRAMS: Record<string, [file: string, about: string, nodeFlags?: string[]]> = {
  kernels: ['kernels.ts', "the suite on Debian's graph"],
  reach: ['reach/main.ts', "single questions: the indexes beside searches and npm's packages", LARGE_HEAP],
  dynamic: ['dynamic.ts', 'a graph that changes', LARGE_HEAP],
  patterns: ['patterns.ts', 'patterns, rules and sets of nodes', LARGE_HEAP],
  peers: ['peers/main.ts', 'closures, matrices and vectors beside other libraries'],
  sweep: ['peers/sweep.ts', 'products against their size, and against the peak of the CPU'],
  scale: ['scale.ts', 'the largest powers and closures'],
  counts: ['counts.ts', 'counts of pairs, beside what they replace'],
  cliffs: ['cliffs.ts', 'the hard cases of hops and walks'],
  'every-k': ['every-k.ts', 'hops and walks for k up to 2⁶⁰'],
  reading: ['reading.ts', 'reading, saving and loading files'],
  import: ['import.ts', 'the time to import each entry'],
  server: ['server.ts', 'what background work costs a live server'],
  distributed: ['distributed.ts', 'workers behind Redis'],
  points: ['points.ts', 'point sets, beside SciPy'],
  processes: ['processes.ts', 'paths and estimates'],
  quantiles: ['quantiles.ts', 'quantiles, beside SciPy'],
  coverage: ['coverage.ts', 'how often an interval holds the true mean'],
  page: ['page/main.ts', 'writes the published figures into the README and the docs'],
};

/** These take minutes each, so they come last. */
const LONGEST = ['reach huge', 'distributed counts', 'distributed files', 'peers libraries', 'every-k'];
/** On small products, the system's M4RI is faster than one compiled for the CPU. */
const WITH_SYSTEM_PEERS = ['peers small', 'sweep small'];

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

function succeeds(args: string[], env = process.env): boolean {
  return spawnSync(process.execPath, args, { stdio: 'inherit', env }).status === 0;
}

/** Each gets a process of its own, so that none inherits another's heap or optimized code. */
function run([name, ...args]: string[], env?: NodeJS.ProcessEnv): boolean {
  const [file, , nodeFlags = []] = PROGRAMS[name];
  return succeeds([...process.execArgv, ...nodeFlags, pathOf(file), ...args], env);
}

/** The runs of one benchmark in results/, where `peers-gf2.json` is that of "peers gf2". */
function publishedRuns(name: string): string[] {
  return readdirSync(pathOf('results'))
    .filter((file) => file === `${name}.json` || file.startsWith(`${name}-`))
    .map((file) => `${name} ${file.slice(name.length + 1, -'.json'.length)}`.trim());
}

function list(): boolean {
  for (const [name, [, about]] of Object.entries(PROGRAMS)) {
    const parts = publishedRuns(name).map((words) => words.slice(name.length));
    console.log(`${name.padEnd(13)}${about}${parts.some(Boolean) ? `\n${' '.repeat(15)}parts:${parts.join('')}` : ''}`);
  }
  console.log(`${'all'.padEnd(13)}every run in bench/results/, and with --publish then the page`);
  console.log('\nWith no name, it runs bitwalk bench --suite with the flags that follow.');
  return true;
}

function runAll(args: string[]): boolean {
  const options = { publish: { type: 'boolean' }, except: { type: 'string', multiple: true } } as const;
  const { publish, except = [] } = parseArgs({ args, options }).values;
  const runs = Object.keys(PROGRAMS).flatMap(publishedRuns);
  const isNamed = (words: string, start: string): boolean => `${words} `.startsWith(`${start} `);
  const unknown = except.find((start) => !runs.some((words) => isNamed(words, start)));
  if (unknown !== undefined) throw new Error(`--except names "${unknown}", which is no published run`);
  const chosen = runs
    .filter((words) => !except.some((start) => isNamed(words, start)))
    .sort((a, b) => LONGEST.indexOf(a) - LONGEST.indexOf(b));
  const lines: string[] = [];
  for (const words of publish ? [...chosen, 'page'] : chosen) {
    console.log(`\n=== ${words}`);
    const env = WITH_SYSTEM_PEERS.includes(words) ? { ...process.env, BITWALK_PEERS: '' } : process.env;
    const start = performance.now();
    const outcome = run([...words.split(' '), ...(publish ? ['--publish'] : [])], env) ? 'ok' : 'FAILED';
    lines.push(`${outcome.padEnd(8)}${words} (${Math.round((performance.now() - start) / 1000)} s)`);
    console.log(lines.at(-1));
  }
  console.log(`\n${lines.join('\n')}`);
  return lines.every((line) => line.startsWith('ok'));
}

function main(args: string[]): boolean {
  const [name = '--suite', ...rest] = args;
  if (name === '--list') return list();
  if (name === 'all') return runAll(rest);
  if (name.startsWith('-')) return succeeds([pathOf('../dist/cli/main.js'), 'bench', '--suite', ...args]);
  if (Object.hasOwn(PROGRAMS, name)) return run(args);
  console.error(`There is no benchmark "${name}". npm run bench -- --list shows them.`);
  return false;
}

process.exitCode = main(process.argv.slice(2)) ? 0 : 1;
