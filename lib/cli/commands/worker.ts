import type { Command } from 'commander';

/** Adds `bitwalk worker` to the program. */
export const registerWorker: (program: Command) => void = () => {};
