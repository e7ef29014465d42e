// The folder in which a worker saves stripes.
import { access, constants, mkdir, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Labels } from '../graph/labels/labels.js';
import type { RelationData } from '../graph/pairs/relation-data.js';
import { writeAtomically } from '../io/atomic-file.js';
import { fileError } from '../support/file-error.js';
import { encodeRelation } from '../io/saved/relation-file.js';
import { wrongType } from '../support/checks.js';
import { messageOf } from '../support/errors.js';
import type { StripeFile } from './results.js';

/** Makes the folder if need be, and returns its absolute path. One that cannot be written should stop the start. */
export async function openFolder(folder: unknown): Promise<string> {
  const isUrl = folder instanceof URL || (typeof folder === 'string' && folder.startsWith('file:'));
  if (!isUrl && (typeof folder !== 'string' || folder === ''))
    throw wrongType('folder', 'a path or a file URL', folder);
  const path = isUrl ? fileURLToPath(folder) : resolve(folder);
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw fileError(path, undefined, `stripes cannot be saved in this folder (${messageOf(error)})`);
  }
  return path;
}

/** A file is named for its columns, so a job that runs twice leaves one, and a listing shows them in order. */
export async function saveStripe(
  folder: string,
  data: RelationData,
  labels: Labels,
  signal: AbortSignal | undefined,
): Promise<StripeFile> {
  const { first, width } = data.stripe;
  const digits = String(data.nodeCount).length;
  const name = [first, first + width].map((column) => String(column).padStart(digits, '0')).join('-');
  const path = join(folder, `${name}.bwk`);
  const host = hostname();
  try {
    await mkdir(folder, { recursive: true });
    await writeAtomically(path, encodeRelation([{ data, labels }]), signal);
    return { host, path, byteLength: (await stat(path)).size };
  } catch (error) {
    // The caller has many machines, and must learn whose disk is full.
    throw fileError(`${host}:${path}`, undefined, `the stripe cannot be saved (${messageOf(error)})`);
  }
}
