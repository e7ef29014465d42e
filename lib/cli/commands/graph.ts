import { type Command, InvalidArgumentError, Option } from 'commander';
import { GRAPH_FORMATS, type ParseOptions } from '../../io/graph/options.js';
import { messageOf } from '../../support/errors.js';
import { parseBytes } from '../../support/memory.js';
import { parseBigCount } from '../numbers.js';
import { parseSeconds } from './worker.js';

export const OUT_FORMATS = ['edgelist', 'csv', 'tsv', 'mtx', 'bwk'] as const;

/** The flags of every command that reads a graph. */
export interface GraphFlags extends ParseOptions {
  reflexive?: boolean;
  json?: boolean;
  maxBytes?: number;
}

/** The flags of `closure` and `power`. */
export interface PairsFlags extends GraphFlags {
  upTo?: boolean;
  out?: string;
  outFormat?: (typeof OUT_FORMATS)[number];
  rawLabels?: boolean;
  plot?: string;
  redis?: string;
  /** In milliseconds. */
  redisTimeout?: number;
}

export interface ReachFlags extends GraphFlags {
  within?: bigint;
  reverse?: boolean;
}

const FILE = 'an edge list, CSV, Matrix Market or DIMACS file, gzipped or not; - is standard input';
const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

function parseSize(text: string): number {
  try {
    return parseBytes('It', text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function withGraphFlags(command: Command): Command {
  return command
    .option('--reflexive', 'let every node reach itself')
    .option('--json', 'print the result as one line of JSON')
    .option('--max-bytes <size>', 'the memory limit, such as 500MB (default: half of the memory)', parseSize)
    .optionsGroup('Reading the graph (all told from the content if left out):')
    .option('--undirected', 'add the reverse of every edge')
    .addOption(new Option('--format <format>', 'the format of the file').choices(GRAPH_FORMATS))
    .option('--header', 'the first row holds column names')
    .option('--no-header', 'the first row is an edge')
    .option('--from <column>', 'where edges start: a column name, or a position from 1')
    .option('--to <column>', 'where edges end')
    .option(
      '--delimiter <character>',
      'what separates fields; also "tab" or "space"',
      (text) => DELIMITER_NAMES.get(text) ?? text,
    )
    .option('--encoding <name>', 'the encoding of the text, such as shift_jis');
}

function withPairsFlags(command: Command): Command {
  return withGraphFlags(command)
    .optionsGroup('Writing the pairs:')
    .option(
      '-o, --out <file>',
      'write them to a .csv, .tsv, .mtx, .bwk or edge list (.txt) file; add .gz to compress text; - is standard output',
    )
    .addOption(new Option('--out-format <format>', 'the format to write, whatever the extension').choices(OUT_FORMATS))
    .option('--raw-labels', 'in CSV, put no apostrophe before a label that looks like a formula')
    .option('--plot <file.png>', 'draw them as a matrix')
    .optionsGroup('Using other machines:')
    .option('--redis <url>', 'let the workers on this Redis server compute (see bitwalk worker)')
    .option('--redis-timeout <seconds>', 'how long to wait for Redis, or for any worker (default: 10)', parseSeconds);
}

/** Adds `bitwalk closure`, `power` and `reach` to the program. */
export function registerGraphCommands(program: Command): void {
  const closure = program
    .command('closure')
    .description('find all pairs of nodes that a walk joins')
    .argument('<file>', FILE);
  withPairsFlags(closure).action(async (file: string, flags: PairsFlags) => {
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

  const reach = program
    .command('reach')
    .description('list what one node reaches, or find a shortest path')
    .argument('<file>', `${FILE}; or a saved .bwk result`)
    .argument('<from>', 'the node to start at')
    .argument('[to]', 'the node to find a path to')
    .option('--within <k>', 'take walks of at most k edges', parseBigCount)
    .option('--reverse', 'follow the edges backwards');
  withGraphFlags(reach).action(async (file: string, from: string, to: string | undefined, flags: ReachFlags) => {
    const { runReach } = await import('../graph/reach.js');
    await runReach(file, from, to, flags);
  });
}
