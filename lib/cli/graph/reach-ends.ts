// The nodes that `bitwalk reach` starts and ends at, from its arguments, its flags and a file.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { failure } from '../../support/errors.js';
import type { ReachFlags } from './flags.js';

export interface Ends {
  starts: string[];
  /** Without goals, the question is what the starts reach. */
  goals: string[] | undefined;
}

/** A name is a whole line, spaces included, since that is how `reach` prints one. */
async function readNames(file: string): Promise<string[]> {
  const input = file === '-' ? process.stdin : createReadStream(file);
  const names: string[] = [];
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    const name = names.length === 0 ? line.replace(/^\uFEFF/, '') : line;
    if (name !== '') names.push(name);
  }
  return names;
}

export async function readEnds(
  file: string,
  from: string | undefined,
  to: string | undefined,
  flags: ReachFlags,
): Promise<Ends> {
  if (from === undefined && !flags.start && flags.starts === undefined) {
    throw failure('BITWALK_INVALID_TYPE', "missing required argument 'from'; or give --start or --starts");
  }
  if (file === '-' && flags.starts === '-') {
    throw failure('BITWALK_OUT_OF_RANGE', 'The graph and the starts cannot both come from standard input');
  }
  const listed = flags.starts === undefined ? [] : await readNames(flags.starts);
  const goals = [to ?? [], flags.goal ?? []].flat();
  return {
    starts: [...new Set([from ?? [], flags.start ?? [], listed].flat())],
    goals: goals.length > 0 ? goals : undefined,
  };
}
