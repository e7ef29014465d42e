import { Command, InvalidArgumentError, Option } from 'commander';
import { PARSE_OPTIONS } from '../../io/graph/options.js';
import type { PowerFlags } from '../bench/power.js';
import type { SuiteFlags } from '../bench/suite.js';
import { setMemoryFlag } from '../exit.js';
import { integerParser, parseFinite, parsePositive } from '../numbers.js';
import { withGraphFlags } from './graph-flags.js';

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

/** An empty name is what an unset variable leaves in a script. */
function parseName(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('It must name a file.');
}

function parseOutput(text: string): string {
  if (text !== '-') return parseName(text);
  throw new InvalidArgumentError('It must name a file; --json prints the run.');
}

/** Adds `bitwalk bench` to the program. */
export function registerBench(program: Command): void {
  const command = new BenchCommand('bench').copyInheritedSettings(program);
  command
    .description('check and time the native core against the fallback, on one Boolean power or on a suite')
    .optionsGroup('The power of one matrix:')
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
    .option('--min-speedup <x>', 'fail unless the native core is x times as fast as the fallback', parsePositive)
    .on('option:print', () => command.setOptionValue('verbose', true))
    .on('option:silent', () => command.setOptionValue('verbose', false))
    .optionsGroup('The suite (each of these turns it on):');
  const powerOptions = command.options.slice();
  command
    .option('--suite', 'check and time every kernel, and closure, hops and walks, on each backend')
    .option('--graph <file>', 'your own graph for closure, hops and walks, in any format that closure reads', parseName)
    .option('--save <file>', 'save the run as a baseline, unless it fails', parseOutput)
    .option('--baseline <file>', 'fail if the gains over the fallback that this file has are lost', parseName)
    .addOption(new Option('--only <text>', 'only the rows that have this in their names').conflicts('save'))
    .option('--short', 'take 3 samples of each row in place of 11')
    .optionsGroup('Options:');
  const suiteOptions = command.options.slice(powerOptions.length);
  withGraphFlags(command, { reflexive: false }).action(async (flags: PowerFlags & SuiteFlags) => {
    const given = (options: readonly Option[]): string | undefined =>
      options.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli')?.long;
    const named = (names: readonly string[]): Option[] =>
      command.options.filter((option) => names.includes(option.attributeName()));
    const [forPower, forSuite, forReading] = [powerOptions, suiteOptions, named(PARSE_OPTIONS)].map(given);
    if (forReading && flags.graph === undefined) command.error(`${forReading} needs --graph`);
    if (forSuite) {
      if (forPower) command.error(`${forPower} is for the power of one matrix, and cannot go with ${forSuite}`);
      return (await import('../bench/suite.js')).runSuite(flags);
    }
    if (flags.maxBytes !== undefined) command.error('--max-bytes needs --suite; the power of one matrix has --limit');
    if (given(named(['tradWarmups', 'tradReps'])) && !flags.trad) {
      command.error('--trad-warmups and --trad-reps cannot go with --no-trad');
    }
    setMemoryFlag('--limit');
    await (await import('../bench/power.js')).runPower(flags);
  });
  program.addCommand(command);
}
