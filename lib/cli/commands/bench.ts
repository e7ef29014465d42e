import { Command, InvalidArgumentError, Option } from 'commander';
import type { BenchFlags } from '../bench/run.js';
import { integerParser, parseFinite, parsePositive } from '../numbers.js';

/** binmat-test has two short flags of two letters, which commander would read as two flags. */
const LONG_FORMS = new Map([
  ['-tw', '--trad-warmups'],
  ['-tr', '--trad-reps'],
]);

class BenchCommand extends Command {
  override parseOptions(args: string[]): ReturnType<Command['parseOptions']> {
    return super.parseOptions(args.map((arg) => LONG_FORMS.get(arg) ?? arg));
  }
}

function parseDensity(text: string): number {
  const value = parseFinite(text);
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('It must be from 0 to 1.');
}

/** Adds `bitwalk bench` to the program. */
export function registerBench(program: Command): void {
  const command = new BenchCommand('bench').copyInheritedSettings(program);
  command
    .description('check Boolean powers against traditional integer matrices, and time them')
    .option('-n, --size <n>', 'rows and columns of the matrix', integerParser(1, 2 ** 31 - 1), 151)
    .option('-p, --power <n>', 'the power to take', integerParser(), 3)
    .option('-w, --warmups <n>', 'untimed powers of the packed matrix', integerParser(), 3)
    .option('-r, --reps <n>', 'timed powers of the packed matrix', integerParser(1), 10)
    .option('-t, --trad', 'include traditional matrices', true)
    .option('-T, --no-trad', 'leave them out')
    .option('--trad-warmups <n>', '(-tw) untimed traditional powers', integerParser(), 1)
    .option('--trad-reps <n>', '(-tr) timed traditional powers', integerParser(1), 1)
    .option('-d, --density <d>', 'the share of ones in the random matrix', parseDensity, 0.01)
    .addOption(
      new Option('-s, --seed <n>', 'the seed of the matrix')
        .argParser(integerParser(Number.MIN_SAFE_INTEGER))
        .default(Math.floor(Date.now() / 1000), 'the time'),
    )
    .option('-v, --verbose', 'print the matrices', false)
    .option('--print', 'the same as --verbose')
    .option('-V, --no-verbose', 'do not print them')
    .option('--silent', 'the same as --no-verbose')
    .option('-l, --limit <megabytes>', 'the most memory to use', parsePositive, 1024)
    .option('--json', 'print the result as JSON')
    .option('--min-speedup <x>', 'fail unless the native core is x times as fast as the fallback', parsePositive)
    .on('option:print', () => command.setOptionValue('verbose', true))
    .on('option:silent', () => command.setOptionValue('verbose', false))
    .action(async (flags: BenchFlags) => {
      const isTradTimed = ['tradWarmups', 'tradReps'].some((name) => command.getOptionValueSource(name) === 'cli');
      if (isTradTimed && !flags.trad) command.error('--trad-warmups and --trad-reps cannot go with --no-trad');
      await (await import('../bench/run.js')).runBench(flags);
    });
  program.addCommand(command);
}
