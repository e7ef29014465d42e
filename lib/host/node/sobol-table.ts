import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

let table: string | undefined;

/** The packed Sobol' direction numbers, read on first use. Browsers import the same file as a module. */
export function sobolTable(): string {
  if (table !== undefined) return table;
  // Found by the package's name, so that it does not matter where a bundler puts this code.
  const file = join(createRequire(import.meta.url).resolve('bitwalk/package.json'), '../data/sobol-table.js');
  // A module cannot be imported both late and synchronously, so its one template literal is cut out of its text.
  return (table = readFileSync(file, 'latin1').split('`')[1]);
}
