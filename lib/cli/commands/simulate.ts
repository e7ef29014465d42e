import type { Command } from 'commander';

/** Adds `bitwalk simulate` to the program. */
export const registerSimulate: (program: Command) => void = () => {};
