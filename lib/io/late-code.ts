import { ownCode } from '../support/version.js';

/** Even an import that is cached takes as long as reading a small file. One that failed is tried again. */
export function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loaded: Module | undefined;
  return async () => (loaded ??= await ownCode(load()));
}
