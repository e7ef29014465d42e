import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** Found by the package's name, so that it does not matter where a bundler puts this code. */
export function packageRoot(): string {
  return dirname(createRequire(import.meta.url).resolve('bitwalk/package.json'));
}
