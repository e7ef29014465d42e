// Every process class, with the closed forms of its mean and covariance.

export const UNEQUAL = [0.5, 0.7, 1.3, 1.4, 2, 2.25];
const EQUAL = [0.5, 0.9, 1.3, 1.7, 2.1];

// A law gives mean(t, i) and covariance(s, t, i, k), for coordinates i and k at times s ≤ t counted from t₀.

const levy = (x0, meanRate, varianceRate) => ({
  mean: (t) => x0 + meanRate * t,
  covariance: (s) => varianceRate * s,
});

/** A price of growth rate r on a Lévy process with ln E[exp(zX(1))] = cumulant(z). Its mean makes it a martingale. */
const price = (s0, r, cumulant) => ({
  mean: (t) => s0 * Math.exp(r * t),
  covariance: (s, t) => s0 * s0 * Math.exp(r * (s + t)) * Math.expm1(s * (cumulant(2) - 2 * cumulant(1))),
});

/** A process that keeps the share `kept(s, t)` of its distance from the level 0.5 that it had at time s. */
const reverting = (kept, variance) => ({
  mean: (t) => 0.5 + 1.5 * kept(0, t),
  covariance: (s, t) => variance(s) * kept(s, t),
});
const decay = (s, t) => Math.exp(-0.8 * (t - s));
const SPANS = UNEQUAL.map((t) => t - UNEQUAL[0]);
const eulerSteps = (s, t) => SPANS.flatMap((from, j) => (from >= s && from < t ? [[from, SPANS[j + 1] - from]] : []));
const eulerDecay = (s, t) => eulerSteps(s, t).reduce((kept, [, dt]) => kept * (1 - 0.8 * dt), 1);
const eulerLaw = (noiseRate) =>
  reverting(eulerDecay, (t) =>
    eulerSteps(0, t).reduce(
      (v, [from, dt]) => v * (1 - 0.8 * dt) ** 2 + dt * noiseRate(0.5 + 1.5 * eulerDecay(0, from)),
      0,
    ),
  );
const ornsteinUhlenbeck = reverting(decay, (t) => (0.09 * (1 - decay(0, 2 * t))) / 1.6);
const cir = (sigma) =>
  reverting(decay, (t) => (sigma ** 2 / 0.8) * (2 * (decay(0, t) - decay(0, 2 * t)) + 0.25 * (1 - decay(0, t)) ** 2));

export const VECTORS = [
  [1, 2, 3],
  [0.1, -0.2, 0.05],
  [0.2, 0.4, 0.3],
];
export const CORRELATIONS = [
  [1, 0.6, -0.3],
  [0.6, 1, 0.2],
  [-0.3, 0.2, 1],
];
const [X0, MU, SIGMA] = VECTORS;
const vectorLaw = {
  mean: (t, i) => X0[i] + MU[i] * t,
  covariance: (s, _, i, k) => CORRELATIONS[i][k] * SIGMA[i] * SIGMA[k] * s,
};
const vectorPrices = {
  mean: (t, i) => X0[i] * Math.exp(MU[i] * t),
  covariance: (s, t, i, k) =>
    vectorPrices.mean(s, i) * vectorPrices.mean(t, k) * Math.expm1(vectorLaw.covariance(s, t, i, k)),
};

const varianceGamma = levy(1, -0.2, 0.09 + 0.04 * 0.4);
const varianceGammaPrice = price(100, 0.05, (z) => -Math.log(1 + 0.08 * z - 0.018 * z * z) / 0.4);
const nigPrice = price(100, 0.05, (z) => 0.1 * z + 0.4 * (Math.sqrt(91) - Math.sqrt(100 - (z - 3) ** 2)));

/** The cases, on the classes of the sources, of the built package or of a bundle. */
export function casesOf(api) {
  const entry = (name, law, args, label = '') => ({
    name,
    title: `${name} ${label}`.trim(),
    law,
    times: /Symmetrical|EqualSteps/.test(name) ? EQUAL : UNEQUAL,
    make: (stream) => new api[name](...args(stream)),
  });
  const family = (stem, endings, law, args) => endings.map((ending) => entry(stem + ending, law, args));
  const gammaBridge = (s) => new api.GammaProcessBridge(0, 1, 0.4, s);

  return [
    ...family('BrownianMotion', ['', 'Bridge', 'PCA', 'PCAEqualSteps'], levy(1, 0.3, 0.49), (s) => [1, 0.3, 0.7, s]),
    ...['', 'Bridge', 'PCA'].map((kind) => {
      const args = (s) => [100, 0.05, 0.3, new api[`BrownianMotion${kind}`](0, 0, 1, s)];
      return entry(
        'GeometricBrownianMotion',
        price(100, 0.05, (z) => 0.045 * z * z),
        args,
        kind,
      );
    }),
    // Brownian motion, with the noise of each step made from two normals.
    entry('CustomProcess', levy(1, 0.3, 0.49), (s) => {
      const noise = ([u, v]) => 0.6 * api.normalQuantile(u) + 0.8 * api.normalQuantile(v);
      return [{ x0: 1, uniformsPerStep: 2, step: (x, _, dt, u) => x + 0.3 * dt + 0.7 * Math.sqrt(dt) * noise(u) }, s];
    }),
    ...family('OrnsteinUhlenbeck', ['Process', 'WithIntegratedProcess'], ornsteinUhlenbeck, (s) => [
      2,
      0.8,
      0.5,
      0.3,
      s,
    ]),
    entry(
      'OrnsteinUhlenbeckProcessEuler',
      eulerLaw(() => 0.09),
      (s) => [2, 0.8, 0.5, 0.3, s],
    ),
    entry(
      'CIRProcessEuler',
      eulerLaw((x) => 0.01 * x),
      (s) => [2, 0.8, 0.5, 0.1, s],
    ),
    ...[0.1, 1.5].map((sigma) => entry('CIRProcess', cir(sigma), (s) => [2, 0.8, 0.5, sigma, s], `σ = ${sigma}`)),
    ...family(
      'GammaProcess',
      ['', 'Bridge', 'SymmetricalBridge', 'PCA', 'PCABridge', 'PCASymmetricalBridge'],
      levy(1, 1.5, 0.6),
      (s) => [1, 1.5, 0.6, s],
    ),
    ...family('InverseGaussianProcess', ['', 'PCA', 'MSH', 'Bridge'], levy(0.5, 0.75, 1.5 / 8), (s) => [
      7,
      1.5,
      2,
      s,
      s,
    ]),
    ...['SEQUENTIAL_SLOW', 'SEQUENTIAL_MSH', 'BRIDGE', 'PCA'].flatMap((type) => [
      entry('NormalInverseGaussianProcess', levy(1, 0.1 - 0.75, 25 / 64), (s) => [1, 5, -3, 0.1, 1, s, type], type),
      entry('GeometricNormalInverseGaussianProcess', nigPrice, (s) => [100, 0.05, 10, -3, 0.1, 0.4, s, type], type),
    ]),
    ...family(
      'VarianceGammaProcess',
      ['', 'Alternate', 'Diff', 'DiffPCA', 'DiffPCABridge', 'DiffPCASymmetricalBridge'],
      varianceGamma,
      (s) => [1, -0.2, 0.3, 0.4, s],
    ),
    ...['Bridge', 'PCA'].map((kind) => {
      const args = (s) => [1, new api[`BrownianMotion${kind}`](0, -0.2, 0.3, s), gammaBridge(s)];
      return entry('VarianceGammaProcess', varianceGamma, args, kind);
    }),
    entry(
      'VarianceGammaProcessDiff',
      varianceGamma,
      (s) => [1, -0.2, 0.3, 0.4, gammaBridge(s), gammaBridge(s)],
      'Bridge',
    ),
    entry('GeometricVarianceGammaProcess', varianceGammaPrice, (s) => [100, -0.2, 0.3, 0.4, 0.05, s]),
    entry(
      'GeometricVarianceGammaProcess',
      varianceGammaPrice,
      (s) => [100, 0.05, new api.VarianceGammaProcessDiffPCA(3, -0.2, 0.3, 0.4, s)],
      'PCA',
    ),
    ...['', 'Bridge', 'PCA', 'PCABigSigma'].flatMap((kind) => {
      const brownian = entry(`MultivariateBrownianMotion${kind}`, vectorLaw, (s) => [3, ...VECTORS, CORRELATIONS, s]);
      return [
        brownian,
        entry('MultivariateGeometricBrownianMotion', vectorPrices, (s) => [3, ...VECTORS, brownian.make(s)], kind),
      ];
    }),
  ];
}
