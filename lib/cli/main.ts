#!/usr/bin/env node
// The `bitwalk` command. A file in commands/ only declares its flags, and imports the code that does the work from
// inside its action, so that start-up stays quick. An action reports bad input by throwing.
import { Command } from 'commander';
import { VERSION } from '../support/version.js';
import { registerBench } from './commands/bench.js';
import { registerBuild } from './commands/build.js';
import { registerCounts } from './commands/counts.js';
import { registerIndex } from './commands/index.js';
import { registerPairs } from './commands/pairs.js';
import { registerPoints } from './commands/points.js';
import { registerReach } from './commands/reach.js';
import { registerSimulate } from './commands/simulate.js';
import { registerStructure } from './commands/structure.js';
import { registerWorker } from './commands/worker.js';
import { errorLine, exitOnClosedPipe, exitWithError } from './exit.js';
import { guardFiles } from './file-guard.js';

const program = new Command('bitwalk')
  .description('Graph reachability, bit matrices, quasi-Monte Carlo point sets and stochastic processes')
  .version(VERSION)
  // Lets a command have its own -V.
  .enablePositionalOptions()
  .configureOutput({ outputError: (text, write) => write(errorLine(text.replace(/^error: /, ''))) });

const commands = [
  registerPairs,
  registerIndex,
  registerReach,
  registerStructure,
  registerCounts,
  registerPoints,
  registerSimulate,
  registerBench,
  registerWorker,
  registerBuild,
];
for (const register of commands) register(program);
guardFiles(program);

exitOnClosedPipe();
program.parseAsync().catch(exitWithError);
