// What the points and processes entries share.
export { estimate } from '../estimate/estimate.js';
export type { Estimate, Model, MonteCarloOptions, RqmcOptions } from '../estimate/types.js';
export {
  betaQuantile,
  gammaQuantile,
  inverseGaussianQuantile,
  noncentralChiSquareQuantile,
  normalQuantile,
} from '../math/quantiles.js';
export { BetaGen, BetaSymmetricalGen, GammaGen, NormalGen, RandomVariateGen } from '../random/generators.js';
export { MRG32k3a } from '../random/mrg32k3a.js';
export type { NumberArray, RandomStream } from '../random/random-stream.js';
