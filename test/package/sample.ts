// Numbers from every part of the package that must be the same in every engine. Only exact arithmetic makes the inputs.
import { casesOf } from '../processes/cases.js';

const SHAPES = [1e-12, 0.001, 0.013, 0.4, 1, 2.5, 12, 450, 3000, 1e9];

function quantiles(api, stream) {
  const uniforms = [1e-300, 1e-40, 1e-9, 1 - 1e-13, ...Array.from({ length: 16 }, () => stream.nextDouble())];
  const pairs = SHAPES.flatMap((a) => SHAPES.map((b) => [a, b]));
  const table = (quantile, shapes) => shapes.flatMap((shape) => uniforms.map((u) => quantile(...shape, u)));
  return {
    normalQuantile: [...uniforms, ...Array.from({ length: 2000 }, () => stream.nextDouble())].map(api.normalQuantile),
    gammaQuantile: table(
      api.gammaQuantile,
      SHAPES.map((a) => [a]),
    ),
    betaQuantile: table(api.betaQuantile, pairs),
    inverseGaussianQuantile: table(api.inverseGaussianQuantile, pairs),
    noncentralChiSquareQuantile: table(api.noncentralChiSquareQuantile, pairs),
  };
}

function paths(api, stream) {
  const grids = (times) => [times, Array.from({ length: 33 }, (_, j) => j / 16)];
  const cases = casesOf(api).map(({ title, make, times }) => {
    const process = make(stream);
    const pathsAt = (grid) => (process.setObservationTimes(grid), [...process.generatePaths(10)]);
    return [title, grids(times).flatMap(pathsAt)];
  });
  const rate = new api.OrnsteinUhlenbeckWithIntegratedProcess(0.03, 0.7, 0.05, 0.02, stream);
  return { ...Object.fromEntries(cases), discounts: [...rate.getTotalAnalyticDiscount([0, 0.3, 1, 2.7, 30])] };
}

function points(api, stream) {
  const sets = [
    [new api.SobolSequence(1024, 5000), api.LMScrambleShift],
    [new api.FaureSequence(1024, 7), api.SMScrambleShift],
    [new api.HaltonSequence(50), api.RandomShift],
    [new api.KorobovLattice(1021, 76, 50), api.RandomShift],
    [new api.CachedPointSet(new api.SobolSequence(1024, 8)), api.NestedUniformScrambling],
  ];
  return sets.flatMap(([set, Randomization]) => {
    set.randomize(new Randomization(stream));
    return [...set.toArray({ from: 1000, count: 8 }).slice(-50)];
  });
}

/** Lists of numbers by name, as text, in which infinities and the sign of 0 survive JSON. */
export function sample(api) {
  api.MRG32k3a.setPackageSeed([1, 2, 3, 4, 5, 6]);
  const stream = new api.MRG32k3a();
  const generators = [new api.NormalGen(stream), new api.GammaGen(stream, 0.7), new api.BetaGen(stream, 2, 0.3)];
  const matrix = api.BooleanMatrix.random(900, 900, { density: 0.002, seed: 1 });
  const parts = {
    ...quantiles(api, stream),
    ...paths(api, stream),
    points: points(api, stream),
    variates: generators.flatMap((generator) => [...generator.nextArrayOfDouble(200)]),
    estimate: api.estimate((source) => source.nextDouble(), { stream, samples: 37 }).interval,
    pairs: [api.Graph.fromMatrix(matrix).closure().count()],
  };
  const text = (value) => (Object.is(value, -0) ? '-0' : String(value));
  return Object.fromEntries(Object.entries(parts).map(([name, values]) => [name, values.map(text)]));
}
