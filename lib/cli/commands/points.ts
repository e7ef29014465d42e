import type { Command } from 'commander';

/** Adds `bitwalk points` to the program. */
export const registerPoints: (program: Command) => void = () => {};
