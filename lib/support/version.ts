import { failure, hasCode, messageOf } from './errors.js';

/**
 * The version of this code. It is written here, and not read from package.json, because a package can be upgraded
 * under a process that still runs the old code. A test holds the two equal.
 */
export const VERSION: string = '0.2.0';

/** The error of a process whose files of bitwalk are no longer those that it loaded. */
export function upgradedError(evidence: string, options?: ErrorOptions): Error {
  const message = `bitwalk was replaced on disk while this process ran (${evidence}). Restart the process.`;
  return failure('BITWALK_JOB_FAILED', message, options);
}

/** Waits for an `import()` of the library's own code, whose file an upgrade may have removed. */
export async function ownCode<Module>(loading: Promise<Module>): Promise<Module> {
  try {
    return await loading;
  } catch (cause) {
    if (!hasCode(cause, 'ERR_MODULE_NOT_FOUND') || !/^Cannot find module/.test(messageOf(cause))) throw cause;
    throw upgradedError(messageOf(cause), { cause });
  }
}
