import { join } from 'node:path';
import { fs } from './builtins.js';
import { packageRoot } from './package-root.js';

let table: string | undefined;

/** The packed Sobol' direction numbers, read on first use. Browsers import the same file as a module. */
export function sobolTable(): string {
  if (table !== undefined) return table;
  const file = join(packageRoot(), 'data/sobol-table.js');
  // A module cannot be imported both late and synchronously, so its one template literal is cut out of its text.
  return (table = fs.readFileSync(file, 'latin1').split('`')[1]);
}
