import { createRequire } from 'node:module';
import type { EigenvalueDecomposition } from 'ml-matrix';

/** ml-matrix's eigenvalue decomposition. Few programs need it, so it loads on first use. */
export function eigenvalueDecomposition(): typeof EigenvalueDecomposition {
  return (createRequire(import.meta.url)('ml-matrix') as typeof import('ml-matrix')).EigenvalueDecomposition;
}
