// The file system, as the readers of point sets need it.
import { join } from 'node:path';
import { writeAtomicallySync } from '../atomic-file.js';
import { hasCode } from '../../support/errors.js';
import { ownCode } from '../../support/version.js';
import { fs } from '#host/builtins';

export { pathOf, readBlocksSync } from '../local-file.js';

export interface FolderEntry {
  name: string;
  /** Where to read it, if it is a plain file. */
  path: string | undefined;
}

export async function* readBlocks(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array, void> {
  yield* (await ownCode(import('../source.js'))).readBlocks(path, signal);
}

/** A page is soon made again, so one that may be written but not replaced, as a mounted file, is overwritten. */
export function writeText(path: string, text: string): void {
  try {
    writeAtomicallySync(path, Buffer.from(text));
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EEXIST'].some((code) => hasCode(error, code))) throw error;
    fs.writeFileSync(path, text);
  }
}

function isPlainFile(path: string): boolean {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false; // A broken or looping link.
  }
}

export function listFolder(folder: string): FolderEntry[] {
  return fs.readdirSync(folder).map((name) => {
    const path = join(folder, name);
    return { name, path: isPlainFile(path) ? path : undefined };
  });
}
