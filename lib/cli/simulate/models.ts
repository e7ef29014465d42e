// The processes that `bitwalk simulate` offers. The help text reads this table, so it imports no process itself.
import type * as processes from '../../entries/processes.js';

/** The flags that set parameters. */
export const PARAMETERS = {
  x0: 'the initial value',
  mu: 'the drift, or the mean rate of gamma',
  sigma: 'the volatility',
  nu: 'the variance rate',
  theta: 'the drift of variance-gamma',
  alpha: 'the speed of mean reversion, or the steepness of normal-inverse-gaussian',
  b: 'the level of mean reversion',
  beta: 'the asymmetry of normal-inverse-gaussian',
  delta: 'the scale of an inverse Gaussian clock',
  gamma: 'the rate of inverse-gaussian',
  rate: 'the rate at which the mean of a price grows',
  coordinates: 'the number of coordinates; --x0, --mu and --sigma take one value, or one for each',
  correlation: 'the correlation of every two coordinates, or the whole matrix row after row',
};

export type Parameter = keyof typeof PARAMETERS;

export interface SimulateFlags extends Partial<Record<Parameter, number[]>> {
  method?: string;
  paths?: number;
  steps?: number;
  horizon?: number;
  times?: number[];
  seed?: number;
  svg?: boolean;
}

type ClassName = keyof typeof processes;

export interface ProcessModel {
  /** The parameters with their defaults, in the order of the constructor. */
  defaults: Partial<Record<Parameter, number>>;
  /** The class that builds the paths for each method. The first is the default. */
  methods: Record<string, ClassName>;
  /** The class that stands on the method's class, if one does. */
  outer?: ClassName;
}

const BROWNIAN = {
  sequential: 'BrownianMotion',
  bridge: 'BrownianMotionBridge',
  pca: 'BrownianMotionPCA',
  'pca-equal-steps': 'BrownianMotionPCAEqualSteps',
} as const;
const INVERSE_GAUSSIAN = {
  sequential: 'InverseGaussianProcess',
  msh: 'InverseGaussianProcessMSH',
  bridge: 'InverseGaussianProcessBridge',
  pca: 'InverseGaussianProcessPCA',
} as const;
const VARIANCE_GAMMA = {
  sequential: 'VarianceGammaProcess',
  alternate: 'VarianceGammaProcessAlternate',
  bridge: 'VarianceGammaProcess',
  diff: 'VarianceGammaProcessDiff',
  'diff-bridge': 'VarianceGammaProcessDiff',
  'diff-pca': 'VarianceGammaProcessDiffPCA',
  'diff-pca-bridge': 'VarianceGammaProcessDiffPCABridge',
  'diff-pca-symmetrical-bridge': 'VarianceGammaProcessDiffPCASymmetricalBridge',
} as const;
const MULTIVARIATE = {
  sequential: 'MultivariateBrownianMotion',
  bridge: 'MultivariateBrownianMotionBridge',
  pca: 'MultivariateBrownianMotionPCA',
  'pca-big-sigma': 'MultivariateBrownianMotionPCABigSigma',
} as const;

export const MODELS = {
  brownian: { defaults: { x0: 0, mu: 0, sigma: 1 }, methods: BROWNIAN },
  'geometric-brownian': {
    defaults: { x0: 100, mu: 0.05, sigma: 0.2 },
    methods: BROWNIAN,
    outer: 'GeometricBrownianMotion',
  },
  'ornstein-uhlenbeck': {
    defaults: { x0: 0, alpha: 1, b: 0, sigma: 1 },
    methods: {
      exact: 'OrnsteinUhlenbeckProcess',
      euler: 'OrnsteinUhlenbeckProcessEuler',
      integrated: 'OrnsteinUhlenbeckWithIntegratedProcess',
    },
  },
  cir: {
    defaults: { x0: 0.04, alpha: 1, b: 0.04, sigma: 0.2 },
    methods: { exact: 'CIRProcess', euler: 'CIRProcessEuler' },
  },
  gamma: {
    defaults: { x0: 0, mu: 1, nu: 0.3 },
    methods: {
      sequential: 'GammaProcess',
      bridge: 'GammaProcessBridge',
      'symmetrical-bridge': 'GammaProcessSymmetricalBridge',
      pca: 'GammaProcessPCA',
      'pca-bridge': 'GammaProcessPCABridge',
      'pca-symmetrical-bridge': 'GammaProcessPCASymmetricalBridge',
    },
  },
  'inverse-gaussian': { defaults: { delta: 1, gamma: 2 }, methods: INVERSE_GAUSSIAN },
  'normal-inverse-gaussian': {
    defaults: { x0: 0, alpha: 15, beta: -5, mu: 0, delta: 0.5 },
    methods: INVERSE_GAUSSIAN,
    outer: 'NormalInverseGaussianProcess',
  },
  'geometric-normal-inverse-gaussian': {
    defaults: { x0: 100, rate: 0.05, alpha: 15, beta: -5, mu: 0, delta: 0.5 },
    methods: INVERSE_GAUSSIAN,
    outer: 'GeometricNormalInverseGaussianProcess',
  },
  'variance-gamma': { defaults: { x0: 0, theta: -0.14, sigma: 0.12, nu: 0.3 }, methods: VARIANCE_GAMMA },
  'geometric-variance-gamma': {
    defaults: { x0: 100, theta: -0.14, sigma: 0.12, nu: 0.3, rate: 0.05 },
    methods: VARIANCE_GAMMA,
    outer: 'GeometricVarianceGammaProcess',
  },
  'multivariate-brownian': {
    defaults: { coordinates: 2, x0: 0, mu: 0, sigma: 1, correlation: 0 },
    methods: MULTIVARIATE,
  },
  'multivariate-geometric-brownian': {
    defaults: { coordinates: 2, x0: 100, mu: 0.05, sigma: 0.2, correlation: 0 },
    methods: MULTIVARIATE,
    outer: 'MultivariateGeometricBrownianMotion',
  },
} satisfies Record<string, ProcessModel>;

export type ModelName = keyof typeof MODELS;

export function describeModels(): string {
  const entries = Object.entries<ProcessModel>(MODELS).map(([name, { defaults, methods }]) => {
    const flags = Object.entries(defaults).map(([flag, value]) => `--${flag} ${value}`);
    return `  ${name}\n      ${flags.join(' ')}\n      --method ${Object.keys(methods).join(' | ')}`;
  });
  return `Processes, with their default parameters and their methods:\n${entries.join('\n')}`;
}
