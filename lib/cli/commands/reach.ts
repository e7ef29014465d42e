import { type Command, Option } from 'commander';
import type { ReachFlags } from '../graph/flags.js';
import { parseBigCount } from '../numbers.js';
import { FILE, withGraphFlags } from './graph-flags.js';

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** A pattern says for itself how long a walk may be, and whether it may have no edge. */
export function withPathFlag(command: Command, ...conflicts: string[]): Command {
  const help = "take only the walks whose kinds of edge spell this, such as 'member*/(viewer|editor)'";
  return command.addOption(new Option('--path <pattern>', help).conflicts(['within', 'reflexive', ...conflicts]));
}

export function withWalkFlags(command: Command): Command {
  return withPathFlag(command)
    .option('--within <k>', 'take walks of at most k edges', parseBigCount)
    .option('--avoid <node>', 'take no walk that touches this node; repeat it for more', repeated);
}

/** Adds `bitwalk reach` to the program. */
export function registerReach(program: Command): void {
  const reach = program
    .command('reach')
    .description('list what some nodes reach, or find a shortest path')
    .argument('<file>', `${FILE}; a saved index or result will do too`)
    .argument('[from]', 'the node to start at')
    .argument('[to]', 'the node to find a path to')
    .option('--start <node>', 'start at this node too; repeat it for more', repeated)
    .option('--starts <file>', 'start at the nodes in this file, one a line; - is standard input')
    .option('--goal <node>', 'find a path to this node too; repeat it for more', repeated)
    .option('--pairs <file>', 'say for each pair of nodes in this file whether a walk joins them; - is standard input')
    .option('--ignore-unknown', 'pass over names that are not in the graph')
    .option('--reverse', 'follow the edges backwards');
  withGraphFlags(withWalkFlags(reach)).action(
    async (file: string, from: string | undefined, to: string | undefined, flags: ReachFlags) => {
      if (flags.pairs !== undefined) {
        if ((from ?? flags.start ?? flags.starts ?? flags.goal) !== undefined)
          reach.error('--pairs names all the nodes, so give no others');
        const { runReachPairs } = await import('../graph/reach-pairs.js');
        return runReachPairs(file, flags.pairs, flags);
      }
      const { runReach } = await import('../graph/reach.js');
      await runReach(file, from, to, flags);
    },
  );
}
