import { type Command, Option } from 'commander';
import { PAIRS_OUT_FORMATS, type PairsFlags } from '../graph/flags.js';
import { parseBigCount } from '../numbers.js';
import { FILE, withGraphFlags } from './graph-flags.js';
import { withPathFlag } from './reach.js';
import { withWorkerFlags } from './worker.js';

function withPairsFlags(command: Command): Command {
  withGraphFlags(command)
    .optionsGroup('Writing the pairs:')
    .option(
      '-o, --out <file>',
      'write them to a .csv, .tsv, .mtx, .bwk or edge list (.txt) file; add .gz to compress text; - is standard output',
    )
    .addOption(
      new Option('--out-format <format>', 'the format to write, whatever the extension').choices(PAIRS_OUT_FORMATS),
    )
    .option('--raw-labels', 'in CSV and TSV, put no apostrophe before a label that looks like a formula')
    .option('--depth', 'add a column with the edges on a shortest walk')
    .option('--plot <file.png>', 'draw them as a matrix');
  return withWorkerFlags(command);
}

/** Adds `bitwalk closure` and `power` to the program. */
export function registerPairs(program: Command): void {
  const closure = program
    .command('closure')
    .description('find all pairs of nodes that a walk joins')
    .argument('<file>', FILE);
  withPairsFlags(withPathFlag(closure, 'depth', 'redis')).action(async (file: string, flags: PairsFlags) => {
    const { runPairs } = await import('../graph/pairs.js');
    await runPairs(file, { kind: 'closure', reflexive: flags.reflexive === true }, flags);
  });

  const power = program
    .command('power')
    .description('find the pairs that a walk of exactly k edges joins, or of up to k')
    .argument('<file>', FILE)
    .argument('<k>', 'the number of edges, of any size, such as 3, 1e18 or 2^70', parseBigCount)
    .option('--up-to', 'take walks of 1 to k edges');
  withPairsFlags(power).action(async (file: string, k: bigint, flags: PairsFlags) => {
    const { upTo, reflexive = false } = flags;
    if (reflexive && !upTo) power.error('--reflexive needs --up-to: a walk of exactly k edges cannot stay put');
    const { runPairs } = await import('../graph/pairs.js');
    await runPairs(file, upTo ? { kind: 'withinHops', k, reflexive } : { kind: 'exactWalks', k }, flags);
  });
}
