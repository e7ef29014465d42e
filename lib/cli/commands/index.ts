import type { Command } from 'commander';
import type { IndexFlags } from '../graph/flags.js';
import { FILE, withGraphFlags } from './graph-flags.js';
import { withPathFlag } from './reach.js';

/** Adds `bitwalk index` to the program. */
export function registerIndex(program: Command): void {
  const index = program
    .command('index')
    .description('save an index, from which reach answers pairs at once')
    .argument('<file>', FILE)
    .requiredOption('-o, --out <file>', 'where to save it, as a .bwk file');
  withGraphFlags(withPathFlag(index)).action(async (file: string, flags: IndexFlags) => {
    const { runIndex } = await import('../graph/save-index.js');
    await runIndex(file, flags);
  });
}
