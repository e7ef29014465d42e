import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Variables for node-gyp, which would otherwise download the headers that most installs of Node already have. */
export function localHeaders(): { npm_config_nodedir?: string } {
  const prefix = dirname(dirname(process.execPath));
  const isChosen = process.env.npm_config_nodedir !== undefined;
  return !isChosen && existsSync(join(prefix, 'include/node/common.gypi')) ? { npm_config_nodedir: prefix } : {};
}
