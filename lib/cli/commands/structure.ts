import { type Command, Option } from 'commander';
import { GRAPH_OUT_FORMATS, type GraphOutFlags, type WalkFlags } from '../graph/flags.js';
import { FILE, withGraphFlags } from './graph-flags.js';
import { withWalkFlags } from './reach.js';

function withOutFlags(command: Command): Command {
  return command
    .optionsGroup('Writing the edges:')
    .option(
      '-o, --out <file>',
      'write them to a .bwk, .dot, .json, .csv, .tsv, .mtx or edge list (.txt) file; add .gz to compress text; - is standard output',
    )
    .addOption(
      new Option('--out-format <format>', 'the format to write, to standard output without --out').choices(
        GRAPH_OUT_FORMATS,
      ),
    )
    .option('--raw-labels', 'in CSV and TSV, put no apostrophe before a label that looks like a formula');
}

/** Adds `bitwalk why`, `cycles`, `reduce` and `convert` to the program. */
export function registerStructure(program: Command): void {
  const why = program
    .command('why')
    .description('show every edge by which one node reaches another')
    .argument('<file>', FILE)
    .argument('<from>', 'the node to start at')
    .argument('<to>', 'the node that it reaches');
  withOutFlags(withGraphFlags(withWalkFlags(why))).action(
    async (file: string, from: string, to: string, flags: GraphOutFlags & WalkFlags) => {
      const { runWhy } = await import('../graph/why.js');
      await runWhy(file, from, to, flags);
    },
  );

  const cycles = program
    .command('cycles')
    .description('list the cycles, and exit with 2 if there are any')
    .argument('<file>', FILE);
  withOutFlags(withGraphFlags(cycles, { reflexive: false })).action(async (file: string, flags: GraphOutFlags) => {
    const { runCycles } = await import('../graph/structure.js');
    await runCycles(file, flags);
  });

  const reduce = program
    .command('reduce')
    .description('write the graph without the edges that a longer path stands for')
    .argument('<file>', FILE);
  withOutFlags(withGraphFlags(reduce, { reflexive: false })).action(async (file: string, flags: GraphOutFlags) => {
    const { runReduce } = await import('../graph/structure.js');
    await runReduce(file, flags);
  });

  const convert = program
    .command('convert')
    .description('write the graph in another format, or as a .bwk file that loads at once')
    .argument('<file>', FILE);
  withOutFlags(withGraphFlags(convert, { reflexive: false })).action(async (file: string, flags: GraphOutFlags) => {
    const { runConvert } = await import('../graph/convert.js');
    await runConvert(file, flags);
  });
}
