// The two optional packages. They take a while to load, so that waits for the first connection.
import { createRequire } from 'node:module';
import type * as Bullmq from 'bullmq';
import type * as Ioredis from 'ioredis';
import { failure } from '../support/errors.js';

const require = createRequire(import.meta.url);

function isMissing(name: string): boolean {
  try {
    require.resolve(name);
    return false;
  } catch {
    return true;
  }
}

export function checkPeers(): void {
  const missing = ['bullmq', 'ioredis'].filter(isMissing);
  if (missing.length === 0) return;
  const cause = `Distributed work needs ${missing.join(' and ')}, which bitwalk does not install`;
  throw failure('BITWALK_UNSUPPORTED', `${cause}. Run: npm install ${missing.join(' ')}`);
}

export function bullmq(): typeof Bullmq {
  return require('bullmq') as typeof Bullmq;
}

export function ioredis(): typeof Ioredis {
  return require('ioredis') as typeof Ioredis;
}

/** The version of bitwalk. Releases may order nodes or round numbers differently, so they do not share work. */
export function release(): string {
  return (require('../../package.json') as { version: string }).version;
}
