import { readFileSync, rmSync } from 'node:fs';
import { FINGERPRINT, prebuiltNames } from '../../loaders/files/binaries.js';
import { messageOf } from '../../lib/support/errors.js';
import { prebuildify } from './prebuildify.js';

const HOST = `${process.platform}-${process.arch}`;

/** Leaves in prebuilds/ only binaries of the present sources, with one for this machine if it can be built. */
export function updateHostBinary(): void {
  for (const name of prebuiltNames()) {
    if (!readFileSync(`prebuilds/${name}`).includes(FINGERPRINT)) rmSync(`prebuilds/${name}`);
  }
  if (prebuiltNames().some((name) => name.startsWith(`${HOST}/`))) return;
  try {
    prebuildify();
  } catch (error) {
    // The fallback still works.
    console.error(`Left out ${HOST}. ${messageOf(error)}`);
  }
}
