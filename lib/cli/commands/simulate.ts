import { type Command, Option } from 'commander';
import { integerParser, listParser, parseFinite, parsePositive } from '../numbers.js';
import { describeModels, PARAMETERS, type SimulateFlags } from '../simulate/models.js';

const EXAMPLES = `
Examples:
  bitwalk simulate geometric-brownian --x0 100 --mu 0.05 --sigma 0.2 --paths 1000 > paths.csv
  bitwalk simulate variance-gamma --method diff-bridge --nu 0.5 --paths 5 --svg > paths.svg
  bitwalk simulate multivariate-brownian --sigma 1,2,3 --correlation 0.8 --times 0,0.25,1,5`;

/** Adds `bitwalk simulate` to the program. */
export function registerSimulate(program: Command): void {
  const numbers = listParser(parseFinite);
  const command = program
    .command('simulate')
    .description('write paths of a stochastic process as CSV, or draw them as SVG')
    .argument('<process>', 'one of the processes below, or the name of its class')
    .option('--method <name>', 'how a path is built (default: the first that is listed for the process)')
    .option('-n, --paths <n>', 'the number of paths (default: 1)', integerParser(1))
    .option('-d, --steps <d>', 'the number of equal steps (default: 256)', integerParser(1))
    .option('-T, --horizon <t>', 'the last time; the first is 0 (default: 1)', parsePositive)
    .addOption(new Option('--times <t0,t1,...>', 'all the times').argParser(numbers).conflicts(['steps', 'horizon']))
    .option('--seed <n>', 'which independent stream to draw from (default: 0)', integerParser())
    .option('--svg', 'draw the paths instead');
  for (const [name, meaning] of Object.entries(PARAMETERS)) command.option(`--${name} <x>`, meaning, numbers);
  command
    .addHelpText('after', () => `\n${describeModels()}\n${EXAMPLES}`)
    .action(async (name: string, flags: SimulateFlags) => {
      const { writePaths } = await import('../simulate/write.js');
      await writePaths(name, flags);
    });
}
