// The file system, as the readers of point sets need it.
import { writeAtomicallySync } from '../atomic-file.js';
import { hasCode } from '../../support/errors.js';
import { ownCode } from '../../support/version.js';
import { fs, paths } from '#host/builtins';

export { pathOf, readBlocksSync } from '../local-file.js';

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

/** The names in a folder, each with where to read it if it is a plain file. */
export function listFolder(folder: string): { name: string; path: string | undefined }[] {
  return fs.readdirSync(folder).map((name) => {
    const path = paths.join(folder, name);
    // A broken or looping link does not exist.
    return { name, path: fs.existsSync(path) && fs.statSync(path).isFile() ? path : undefined };
  });
}
