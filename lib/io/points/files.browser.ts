import { failure } from '../../support/errors.js';
import type * as node from './files.js';

function noFiles(): never {
  throw failure('BITWALK_UNSUPPORTED', 'A browser has no files; give load or readPointSet a full http or https URL');
}

export const pathOf: typeof node.pathOf = noFiles;
export const readBlocksSync: typeof node.readBlocksSync = noFiles;
export const readBlocks: typeof node.readBlocks = noFiles;
export const listFolder: typeof node.listFolder = noFiles;
export const writeText: typeof node.writeText = noFiles;
