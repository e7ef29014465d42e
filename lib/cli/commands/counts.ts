import { type Command, Option } from 'commander';
import { CHANGES, type CountsFlags, type DiffFlags, TABLE_OUT_FORMATS } from '../graph/flags.js';
import { parseBigCount } from '../numbers.js';
import { FILE, withGraphFlags } from './graph-flags.js';

function withTableFlags(command: Command): Command {
  return command
    .optionsGroup('Writing the answer as a table:')
    .option('-o, --out <file>', 'write it to a .csv or .tsv file; add .gz to compress; - is standard output')
    .addOption(
      new Option('--out-format <format>', 'the format to write, whatever the extension').choices(TABLE_OUT_FORMATS),
    )
    .option('--raw-labels', 'put no apostrophe before a label that looks like a formula');
}

/** Adds `bitwalk counts` and `diff` to the program. */
export function registerCounts(program: Command): void {
  const counts = program
    .command('counts')
    .description('rank the nodes by how many they reach, or draw the pairs at each distance')
    .argument('<file>', FILE)
    .option('--reverse', 'rank the nodes by how many reach them')
    .option('--within <k>', 'take walks of at most k edges', parseBigCount)
    .option('--top <n>', 'list this many nodes (default: 20, or all of them with --out)', parseBigCount)
    .addOption(
      new Option('--hops', 'count the pairs at each distance instead').conflicts([
        'reverse',
        'top',
        'reflexive',
        'rawLabels',
      ]),
    )
    .option('--plot <file.svg>', 'with --hops, also draw them as a chart');
  withTableFlags(withGraphFlags(counts)).action(async (file: string, flags: CountsFlags) => {
    if (flags.plot !== undefined && !flags.hops) counts.error('--plot needs --hops');
    const { runCounts } = await import('../graph/counts.js');
    await runCounts(file, flags);
  });

  const diff = program
    .command('diff')
    .description('list the pairs that a change lets a walk join or parts, and exit with 2 if there are any')
    .argument('<file-before>', FILE)
    .argument('<file-after>', 'the graph after the change, which is read with the same flags')
    .option('--within <k>', 'take walks of at most k edges', parseBigCount)
    .addOption(
      new Option('--only <change>', 'list these pairs alone, and let them decide the exit code').choices(CHANGES),
    )
    .option('--limit <n>', 'list at most this many pairs of each change; all are counted', parseBigCount);
  withTableFlags(withGraphFlags(diff, { reflexive: false })).action(
    async (before: string, after: string, flags: DiffFlags) => {
      if (before === '-' && after === '-') diff.error('Only one of the two graphs can come from standard input');
      const { runDiff } = await import('../graph/diff.js');
      await runDiff(before, after, flags);
    },
  );
}
