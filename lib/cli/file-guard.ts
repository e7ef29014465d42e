// Keeps a command from writing over a file that it reads. It goes by what each command declares: an argument or a
// flag's value whose placeholder starts with `<file` names a file. That is an input, unless its flag is an output below.
import { fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command, Option } from 'commander';
import { pathOf } from '../io/local-file.js';
import { failure } from '../support/errors.js';

const OUTPUT_FLAGS = ['--out', '--plot', '--save'];
const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;

interface NamedFile {
  /** As a message names it, such as `--starts changed.txt`. */
  readonly shown: string;
  readonly isOutput: boolean;
  readonly identity: string | undefined;
}

/** The same for every name and link of one file. A terminal or a pipe has none, since it holds nothing to lose. */
function identityOf(name: string, isOutput: boolean): string | undefined {
  try {
    const stats =
      name === '-'
        ? fstatSync(isOutput ? STANDARD_OUTPUT : STANDARD_INPUT, { bigint: true })
        : statSync(pathOf(name), { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // An output may be yet to be made. Any other fault is for whoever opens the file to report.
    return isOutput ? resolve(name) : undefined;
  }
}

function fileFlags(command: Command): Option[] {
  return command.options.filter(({ flags }) => flags.includes('<file'));
}

function filesOf(command: Command): NamedFile[] {
  const fromArguments = command.registeredArguments.flatMap((argument, i) => {
    if (!argument.name().startsWith('file')) return [];
    const name = command.args[i];
    return { shown: name === '-' ? 'on standard input' : name, isOutput: false, identity: identityOf(name, false) };
  });
  const fromFlags = fileFlags(command).flatMap((option) => {
    const name = command.getOptionValue(option.attributeName()) as string | undefined;
    if (name === undefined) return [];
    const isOutput = OUTPUT_FLAGS.includes(option.long ?? '');
    return { shown: `${option.long} ${name}`, isOutput, identity: identityOf(name, isOutput) };
  });
  return [...fromArguments.map((file) => ({ ...file, shown: `the graph ${file.shown}` })), ...fromFlags];
}

function checkNothingIsReplaced(command: Command): void {
  const files = filesOf(command).filter(({ identity }) => identity !== undefined);
  for (const output of files.filter(({ isOutput }) => isOutput)) {
    const lost = files.find((file) => file !== output && file.identity === output.identity);
    if (lost) throw failure('BITWALK_OUT_OF_RANGE', `${output.shown} would replace ${lost.shown}; give another name`);
  }
}

/** commander would keep the last, and the other file would go unread or unwritten. */
function refuseSecondFile(command: Command, option: Option): void {
  let count = 0;
  command.on(`option:${option.name()}`, () => {
    if (++count > 1) command.error(`${option.long} takes one file, and was given twice`);
  });
}

/** Guards every command that the program has. */
export function guardFiles(program: Command): void {
  for (const command of program.commands) {
    for (const option of fileFlags(command)) refuseSecondFile(command, option);
    command.hook('preAction', checkNothingIsReplaced);
  }
}
