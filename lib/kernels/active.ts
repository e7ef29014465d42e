import { backend, type NativeCore, nativeCore } from './backend.js';
import type { Kernels } from './kernels.js';
import { type BitFunctions, nativeKernels } from './native.js';
import { stepBlocks } from './typescript/block-step.js';
import { countHops } from './typescript/count-hops.js';
import { countReach } from './typescript/count-reach.js';
import { countProduct, multiplyVector, transpose } from './typescript/matrix.js';
import { combineRows, multiply } from './typescript/product.js';
import { closeRows, uniteRows, walkRows } from './typescript/row-union.js';
import { bitwise, bitwiseViews, count } from './typescript/words.js';

export const typescriptKernels: Kernels = {
  tuning: { leafSide: 4096, strassenSide: 8192, combineDensity: [0.1, 0.1] },
  bitwise,
  bitwiseViews,
  count,
  transpose,
  multiplyVector,
  multiply,
  combineRows,
  countProduct,
  uniteRows,
  walkRows,
  closeRows,
  stepBlocks,
  countReach,
  countHops,
  prepareArray: () => 0,
};

let boundCore: NativeCore<BitFunctions> | undefined;
let bound = typescriptKernels;

/** The kernels that the settings select. */
export function kernels(): Kernels {
  const core = nativeCore<BitFunctions>();
  if (core !== boundCore) {
    bound = core ? nativeKernels(core, backend().isa) : typescriptKernels;
    boundCore = core;
  }
  return bound;
}
