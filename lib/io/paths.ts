import { savingCode, sourceCode } from '#platform/io/file-code';
import type { JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { isPath } from './given-source.js';
import type * as saving from './saved/save.js';
import { Turn } from './writing/turn.js';

/** The path that a caller's argument names. */
export async function fileAt(path: string | URL): Promise<string> {
  if (!isPath(path)) throw wrongType('path', 'a string or a file URL', path);
  // The caller may change a URL as soon as this returns.
  const held = typeof path === 'string' ? path : new URL(path.href);
  return (await sourceCode()).pathOf(held);
}

/** Saves what `encode` gives. Call it before any `await`: of two saves to one file, the one that calls it last wins. */
export function saveTo(
  path: string | URL,
  encode: (code: typeof saving) => AsyncIterable<Uint8Array>,
  roughBytes: number,
  job: JobOptions,
): Promise<void> {
  return Turn.take(async (turn) => {
    const [file, code] = await Promise.all([fileAt(path), savingCode()]);
    await code.save(file, encode(code), roughBytes, job, turn);
  });
}
