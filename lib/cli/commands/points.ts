import { type Command, Option } from 'commander';
import { integerParser, listParser } from '../numbers.js';
import type { PointFlags } from '../points/flags.js';

const EXAMPLES = `
Examples:
  bitwalk points sobol -n 2^20 -d 32 --randomize lms --seed 7 > points.csv
  bitwalk points korobov -n 1021 --multiplier 76 -d 8 --svg --axes 0,7 > projection.svg
  bitwalk points net.txt -n 4096 -d 5 --no-gray`;

/** Adds `bitwalk points` to the program. */
export function registerPoints(program: Command): void {
  const anyInteger = integerParser(Number.MIN_SAFE_INTEGER);
  program
    .command('points')
    .description('write a quasi-Monte Carlo point set as CSV, or draw two of its coordinates as SVG')
    .argument('<set>', 'sobol, faure, halton, hammersley, lattice, korobov, lcg, or a parameter file, its URL or -')
    .option('-n, --points <n>', 'the number of points (default: 1024, or all of a file)', integerParser(1, 2 ** 32))
    .option('-d, --dimension <s>', 'the number of coordinates (default: 2, or all that are given)', integerParser(1))
    .option('--from <i>', 'leave out the points before this index', integerParser())
    .option('--multiplier <a>', 'the multiplier of korobov and lcg', anyInteger)
    .option('--vector <a0,a1,...>', 'the generating vector of lattice', listParser(anyInteger))
    .option('--permute', "apply Faure's digit permutations to halton and hammersley")
    .option('--format <name>', 'the format of a file, if its layout does not tell')
    .option('--no-gray', 'list a net in natural order, not in Gray order')
    .addOption(
      new Option(
        '--randomize <how>',
        'a shift; for a net also a left or striped matrix scramble with a shift, or a nested one',
      ).choices(['shift', 'lms', 'striped', 'nested']),
    )
    .option('--seed <n>', 'which independent stream the randomization draws from (default: 0)', integerParser())
    .addOption(new Option('--transform <map>', 'a map to apply last').choices(['antithetic', 'baker']))
    .addOption(new Option('--header', 'start the CSV with a line of column names').conflicts('svg'))
    .option('--svg', 'draw two coordinates instead')
    .option('--axes <i,j>', 'the coordinates to draw, counted from 0 (default: 0,1)', listParser(integerParser()))
    .addHelpText('after', EXAMPLES)
    .action(async (set: string, flags: PointFlags) => {
      const { writePoints } = await import('../points/write.js');
      await writePoints(set, flags);
    });
}
