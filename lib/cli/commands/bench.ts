import type { Command } from 'commander';

/** Adds `bitwalk bench` to the program. */
export const registerBench: (program: Command) => void = () => {};
