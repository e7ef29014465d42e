import { Command } from 'commander';
import { vi } from 'vitest';
import { registerBench } from '../../lib/cli/commands/bench.js';
import { registerCounts } from '../../lib/cli/commands/counts.js';
import { registerIndex } from '../../lib/cli/commands/index.js';
import { registerPairs } from '../../lib/cli/commands/pairs.js';
import { registerReach } from '../../lib/cli/commands/reach.js';
import { registerStructure } from '../../lib/cli/commands/structure.js';
import { guardFiles } from '../../lib/cli/file-guard.js';
import { maxBytes, setMaxBytes } from '../../lib/support/memory.js';

/** Runs a graph command in this process, which is much quicker than starting one. It rejects with the command's error. */
export async function runHere(folder, command) {
  const output = { stdout: '', stderr: '' };
  const [directory, limit] = [process.cwd(), maxBytes()];
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      output[name] += text;
      done?.();
      return true;
    }),
  );
  process.chdir(folder);
  try {
    const program = new Command().exitOverride();
    for (const register of [
      registerPairs,
      registerReach,
      registerStructure,
      registerIndex,
      registerCounts,
      registerBench,
    ])
      register(program);
    guardFiles(program);
    await program.parseAsync(command.split(' '), { from: 'user' });
    return output;
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.chdir(directory);
    process.exitCode = undefined;
    setMaxBytes(limit);
  }
}
