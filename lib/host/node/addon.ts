// Finds and loads the native core.
import { createRequire } from 'node:module';
import { messageOf } from '../../support/errors.js';
import { environmentVariable } from './machine.js';
import { packageRoot } from './package-root.js';

export type AddonLoad = { addon: unknown } | { reason: string };

export function loadAddon(): AddonLoad {
  try {
    const require = createRequire(import.meta.url);
    // Sanitizer builds live outside the places that node-gyp-build searches.
    const path = environmentVariable('BITWALK_ADDON');
    if (path) return { addon: require(path) };
    const findAndLoad = require('node-gyp-build') as (root: string) => unknown;
    return { addon: findAndLoad(packageRoot()) };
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
