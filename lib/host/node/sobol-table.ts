import { readFileSync } from 'node:fs';

let table: string | undefined;

/** The packed Sobol' direction numbers, read on first use. Browsers import the same file as a module. */
export function sobolTable(): string {
  // A module cannot be imported both late and synchronously, so its one template literal is cut out of its text.
  return (table ??= readFileSync(new URL('../../../data/sobol-table.js', import.meta.url), 'latin1').split('`')[1]);
}
