// What the points and processes entries share.
export { estimate, estimateMany } from '../estimate/estimate.js';
export type {
  CovarianceOptions,
  Estimate,
  EstimateToTolerance,
  JointEstimate,
  ManyToleranceEstimateOptions,
  ManyToleranceOptions,
  Model,
  MonteCarloOptions,
  RqmcOptions,
  ToleranceEstimateOptions,
  ToleranceOptions,
  VectorModel,
} from '../estimate/types.js';
export { estimateAsync } from '../estimate/models/estimate-async.js';
export type {
  AsyncEstimateOptions,
  AsyncToleranceOptions,
  RemoteEstimateOptions,
  RqmcModel,
} from '../estimate/models/types.js';
export type { JobOptions } from '../jobs/job.js';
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
