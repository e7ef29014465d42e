// Keeps a benchmark's run as JSON, with the machine that it ran on.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describeMachine, rounded } from './harness.js';

/** Published runs are in bench/results/, and only `--publish` replaces one. Other runs go to temp/. */
export function saveRun(name: string, figures: object): void {
  const folder = new URL(process.argv.includes('--publish') ? 'results/' : '../temp/bench/', import.meta.url);
  const run = { machine: describeMachine(), date: new Date().toISOString().slice(0, 10), ...figures };
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL(`${name}.json`, folder), `${JSON.stringify(run, rounded, 1)}\n`);
}

/** The installed version of each npm package, to save beside the figures that it took part in. */
export function versionsOf(...packages: string[]): Record<string, string> {
  const versionOf = (name: string): string => {
    const manifest = readFileSync(new URL(`../node_modules/${name}/package.json`, import.meta.url), 'utf8');
    return (JSON.parse(manifest) as { version: string }).version;
  };
  return Object.fromEntries(packages.map((name) => [name, versionOf(name)]));
}

/** The parts that the command line names, or else all of them. Each is saved by itself, so it can be run again alone. */
export function chosenParts<Part>(parts: Record<string, Part>, words = process.argv.slice(2)): [string, Part][] {
  const named = words.filter((word) => !word.startsWith('--'));
  const unknown = named.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`There is no part "${unknown}"; the parts are ${Object.keys(parts).join(', ')}`);
  return Object.entries(parts).filter(([name]) => named.length === 0 || named.includes(name));
}
