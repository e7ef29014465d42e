/* global URL */
// The binaries in a clone, as they are now. In dist/, scripts/bundle.ts replaces this file with what it found, written
// as literals, from which bundlers and tracers learn what to copy.
import { existsSync, readdirSync } from 'node:fs';
import { fingerprint } from '../../native/fingerprint.cjs';

const FOLDER = new URL('../../prebuilds/', import.meta.url);

export const FINGERPRINT = fingerprint();

/** glibc refuses the musl binary, but musl might take glibc's. */
const muslFirst = (a, b) => Number(b.includes('.musl.')) - Number(a.includes('.musl.'));

export function prebuiltNames() {
  const names = existsSync(FOLDER) ? readdirSync(FOLDER, { recursive: true }) : [];
  const binaries = names.map((name) => name.replaceAll('\\', '/')).filter((name) => name.endsWith('.node'));
  return binaries.sort().sort(muslFirst);
}

export const PREBUILT = Object.fromEntries(prebuiltNames().map((name) => [name, () => new URL(name, FOLDER)]));
