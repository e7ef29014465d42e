export * from './common.js';
export * from './sampling.js';
export {
  BrownianMotion,
  BrownianMotionBridge,
  BrownianMotionPCA,
  BrownianMotionPCAEqualSteps,
} from '../processes/brownian.js';
export { CustomProcess, type CustomProcessOptions } from '../processes/custom.js';
export {
  GammaProcess,
  GammaProcessBridge,
  GammaProcessPCA,
  GammaProcessPCABridge,
  GammaProcessPCASymmetricalBridge,
  GammaProcessSymmetricalBridge,
} from '../processes/gamma.js';
export {
  GeometricBrownianMotion,
  GeometricLevyProcess,
  GeometricNormalInverseGaussianProcess,
  GeometricProcess,
  GeometricVarianceGammaProcess,
} from '../processes/geometric.js';
export {
  InverseGaussianProcess,
  InverseGaussianProcessBridge,
  InverseGaussianProcessMSH,
  InverseGaussianProcessPCA,
} from '../processes/inverse-gaussian.js';
export {
  CIRProcess,
  CIRProcessEuler,
  MeanRevertingProcess,
  OrnsteinUhlenbeckProcess,
  OrnsteinUhlenbeckProcessEuler,
  OrnsteinUhlenbeckWithIntegratedProcess,
} from '../processes/mean-reverting.js';
export {
  MultivariateBrownianMotion,
  MultivariateBrownianMotionBridge,
  MultivariateBrownianMotionPCA,
  MultivariateBrownianMotionPCABigSigma,
  MultivariateGeometricBrownianMotion,
} from '../processes/multivariate-brownian.js';
export { MultivariateStochasticProcess } from '../processes/multivariate-process.js';
export {
  type InverseGaussianSource,
  type InverseGaussianType,
  NormalInverseGaussianProcess,
} from '../processes/normal-inverse-gaussian.js';
export { type GeneratePathsOptions, StochasticProcess } from '../processes/stochastic-process.js';
export {
  VarianceGammaProcess,
  VarianceGammaProcessAlternate,
  VarianceGammaProcessDiff,
  VarianceGammaProcessDiffPCA,
  VarianceGammaProcessDiffPCABridge,
  VarianceGammaProcessDiffPCASymmetricalBridge,
} from '../processes/variance-gamma.js';
