// What the functions that save and load have in common. They load the code that does the work on first use.
import { loadingCode, savingCode, sourceCode } from '#platform/io/file-code';
import type { Job, JobName } from '../jobs/definition.js';
import { checkJobOptions, type JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { isPath } from './given-source.js';
import type * as loading from './saved/load.js';
import type * as saving from './saved/save.js';
import { Turn } from './writing/turn.js';

/** The path that a caller's argument names. */
async function fileAt(path: string | URL): Promise<string> {
  if (!isPath(path)) throw wrongType('path', 'a string or a file URL', path);
  // The caller may change a URL as soon as this returns.
  const held = typeof path === 'string' ? path : new URL(path.href);
  return (await sourceCode()).pathOf(held);
}

/**
 * Saves what `encode` gives. Call it before any `await`: of two saves to one file, the one that calls it last wins.
 * `roughBytes` serves only to report progress.
 */
export function saveTo(
  path: string | URL,
  options: JobOptions | undefined,
  roughBytes: number,
  encode: (code: typeof saving) => AsyncIterable<Uint8Array>,
): Promise<void> {
  const { signal, onProgress } = checkJobOptions(options);
  async function* chunks(code: typeof saving): AsyncGenerator<Uint8Array> {
    let written = 0;
    for await (const chunk of encode(code)) {
      yield chunk;
      if ((written += chunk.length) < roughBytes) onProgress?.(written / roughBytes);
    }
  }
  return Turn.take(async (turn) => {
    const [file, code] = await Promise.all([fileAt(path), savingCode()]);
    await code.writeAtomically(file, chunks(code), signal, turn);
    onProgress?.(1);
  });
}

export async function loadFrom<Output>(
  path: string | URL,
  options: JobOptions | undefined,
  choose: (code: typeof loading) => Job<JobName, string, Output>,
): Promise<Output> {
  const job = checkJobOptions(options);
  const [file, code] = await Promise.all([fileAt(path), loadingCode()]);
  return code.load(choose(code), file, job);
}
