// Finds and loads the native core.
import { createRequire } from 'node:module';
import { messageOf } from '../../support/errors.js';
import { fs } from './builtins.js';
import { environmentVariable } from './machine.js';
import { packageRoot } from './package-root.js';

export type AddonLoad = { addon: unknown } | { reason: string };

const ELF_64_LITTLE_ENDIAN = '\x7fELF\x02\x01';

/** Linux maps a binary without looking at its length, and ends the process at the first page that is missing. */
function checkNotCutShort(path: string): void {
  const bytes = fs.readFileSync(path);
  if (bytes.length < 64 || bytes.toString('latin1', 0, 6) !== ELF_64_LITTLE_ENDIAN) return;
  const endOfSectionTable = Number(bytes.readBigUInt64LE(0x28)) + bytes.readUInt16LE(0x3a) * bytes.readUInt16LE(0x3c);
  if (endOfSectionTable > bytes.length) throw new Error(`${path} is cut short`);
}

export function loadAddon(): AddonLoad {
  try {
    const require = createRequire(import.meta.url);
    // Sanitizer builds live outside the places that node-gyp-build searches.
    const path =
      environmentVariable('BITWALK_ADDON') ||
      (require('node-gyp-build') as { path(root: string): string }).path(packageRoot());
    checkNotCutShort(path);
    return { addon: require(path) };
  } catch (error) {
    return { reason: messageOf(error).split('\n')[0].trim() };
  }
}

export function warnOfFallback(reason: string): void {
  process.emitWarning(
    `bitwalk's native core did not load (${reason}), so the slower TypeScript kernels are in use. ` +
      'Install a C++ compiler and Python and run "npm rebuild bitwalk", or reinstall the package. ' +
      'Set BITWALK_ISA=typescript to choose the fallback and silence this warning.',
    { code: 'BITWALK_FALLBACK' },
  );
}
