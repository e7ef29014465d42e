// Processes that stand on others, which the user changes or has subclassed.
import { describe, expect, test } from 'vitest';
import * as api from '../../lib/index.js';
import { CORRELATIONS, UNEQUAL, VECTORS } from './cases.js';
import { seeded } from './catalogue.js';

const stream = seeded();

function timed(process) {
  process.setObservationTimes(UNEQUAL);
  return process;
}

const pathOf = (process) => [...process.generatePath(seeded())];
const closeTo = (path) => path.map((x) => expect.closeTo(x, 9));

const brownian = (mu, sigma) => new api.GeometricBrownianMotion(80, mu, sigma, stream);
const gamma = (...rates) => new api.VarianceGammaProcess(1, ...rates, stream);
const gammaPrice = (...rates) => new api.GeometricVarianceGammaProcess(80, ...rates, 0.05, stream);
const nigPrice = (...law) => new api.GeometricNormalInverseGaussianProcess(80, 0.05, ...law, stream, 'BRIDGE');
const prices = (mu, sigma) => {
  const motion = new api.MultivariateBrownianMotion(3, ...VECTORS, CORRELATIONS, stream);
  return new api.MultivariateGeometricBrownianMotion(3, [1, 2, 3], Array(3).fill(mu), Array(3).fill(sigma), motion);
};
const clock = new api.InverseGaussianProcess(0, 1, 1, stream);

describe.each([
  [
    'a geometric Brownian motion',
    () => brownian(0, 0.2),
    (p) => p.getBrownianMotion().setParams(5, 1, 0.5),
    brownian(1.125, 0.5),
  ],
  [
    'several of them',
    () => prices(0, 0.2),
    (p) => p.getBrownianMotion().setParams([0, 0, 0], [1, 1, 1], [0.5, 0.5, 0.5]),
    prices(1.125, 0.5),
  ],
  ['variance gamma', () => gamma(0, 1, 1), (p) => p.getBrownianMotion().setParams(1, -0.2, 0.3), gamma(-0.2, 0.3, 1)],
  ['its clock', () => gamma(0, 1, 1), (p) => p.getGammaProcess().setParams(9, 1, 0.3), gamma(0, 1, 0.3)],
  [
    'geometric variance gamma',
    () => gammaPrice(0.1, 0.2, 0.5),
    (p) => p.getVarianceGammaProcess().setParams(0, -0.2, 0.3, 0.4),
    gammaPrice(-0.2, 0.3, 0.4),
  ],
  [
    'the clock inside that',
    () => gammaPrice(0.1, 0.2, 0.5),
    (p) => p.getVarianceGammaProcess().getGammaProcess().setParams(0, 1, 2),
    gammaPrice(0.1, 0.2, 2),
  ],
  [
    'normal inverse Gaussian',
    () => new api.NormalInverseGaussianProcess(0, 9, 3, 0, 1, stream, clock),
    () => clock.setParams(2, 4),
    new api.NormalInverseGaussianProcess(0, 5, 3, 0, 2, stream, 'SEQUENTIAL_SLOW'),
  ],
  [
    'its exponential',
    () => nigPrice(9, 1, 0, 1),
    (p) => p.getLevyProcess().setParams(0, 5, -3, 0.1, 2),
    nigPrice(5, -3, 0.1, 2),
  ],
])('new parameters inside %s', (_, make, change, fresh) => {
  const parametersOf = (process) =>
    ['Mu', 'Sigma', 'Theta', 'Nu', 'Omega', 'Alpha', 'Delta'].map((name) => process[`get${name}`]?.() ?? 0);

  test.each([true, false])('are those of the whole, if paths came before: %s', (isUsed) => {
    const process = make();
    if (isUsed) timed(process).generatePath();
    change(process);
    expect(parametersOf(process)).toEqual(closeTo(parametersOf(fresh)));
    expect(pathOf(isUsed ? process : timed(process))).toEqual(closeTo(pathOf(timed(fresh))));
  });
});

test('an inner process keeps what it was given while it is used by itself', () => {
  const motion = timed(brownian(0, 0.2)).getBrownianMotion();
  motion.setParams(5, 1, 0.5);
  expect(pathOf(motion)).toEqual(pathOf(timed(new api.BrownianMotion(5, 1, 0.5, stream))));
});

test.each([
  ['a clock of another mean rate', () => gamma(0, 1, 1), (p) => p.getGammaProcess().setParams(0, 2, 1), [1, 0, 1, 1]],
  [
    'that clock two levels down',
    () => gammaPrice(0, 0.2, 1),
    (p) => p.getVarianceGammaProcess().getGammaProcess().setParams(0, 2, 1),
    [80, 0, 0.2, 1, 0.05],
  ],
  [
    'one part of a difference',
    () => new api.VarianceGammaProcessDiff(1, 0, 1, 1, stream),
    (p) => p.getGpos().setParams(0, 2, 1),
    [1, 0, 1, 1],
  ],
  [
    'the components of a gamma process',
    () => new api.GammaProcessPCA(0, 1, 1, stream),
    (p) => p.getBMPCA().setParams(0, 2, 1),
    [0, 1, 1],
  ],
  [
    'those of an inverse Gaussian one',
    () => new api.InverseGaussianProcessPCA(0, 1, 1, stream),
    (p) => p.getBrownianMotionPCA().setParams(0, 2, 1),
    [1, 1],
  ],
])('%s is refused until the whole is set again', (_, make, change, parameters) => {
  const process = timed(make());
  const path = pathOf(process);
  change(process);
  expect(() => process.generatePaths(1)).toThrow(/do not fit it; call setParams/);
  process.setParams(...parameters);
  expect(pathOf(process)).toEqual(path);
});

test("a user's geometric Lévy process needs the new ω", () => {
  class Prices extends api.GeometricLevyProcess {}
  const make = (sigma) => timed(new Prices(80, 0.05, new api.BrownianMotion(0, 0, sigma, stream), sigma ** 2 / 2));
  const process = make(1);
  process.getLevyProcess().setX0(3);
  expect(pathOf(process)).toEqual(closeTo(pathOf(make(1))));
  process.getLevyProcess().setParams(0, 0, 0.5);
  expect(() => timed(process).generatePath()).toThrow(/resetRiskNeutralCorrection/);
  process.resetRiskNeutralCorrection(0.125);
  expect(pathOf(process)).toEqual(pathOf(make(0.5)));
});

describe('a subclass', () => {
  class Absorbed extends api.BrownianMotion {
    generatePath(...args) {
      return super.generatePath(...args).map((x) => Math.max(x, 0));
    }
  }

  test('makes the paths of a process that stands on it, also where those would be built ahead', () => {
    const [plain, absorbed] = [api.BrownianMotion, Absorbed].map((Motion) => {
      const points = new api.SobolSequence(128, UNEQUAL.length - 1).iterator();
      return timed(new api.GeometricBrownianMotion(1, 0, 1, new Motion(0, 0, 1, points))).generatePaths(128);
    });
    expect(absorbed).toEqual(plain.map((x) => Math.max(x, 1)));
  });

  test('makes the paths of a clock that starts late', () => {
    class Steady extends api.GammaProcess {
      generatePath = () => this.getObservationTimes();
    }
    const process = new api.VarianceGammaProcess(
      0,
      new api.BrownianMotion(0, 2, 0, stream),
      new Steady(0, 1, 1, stream),
    );
    process.setObservationTimes([10, 11, 13]);
    expect(pathOf(process)).toEqual([0, 2, 6]);
  });

  test('may call generatePaths, and must return a whole path', () => {
    class Short extends api.BrownianMotion {
      generatePath = () => this.generatePaths(1).slice(1);
    }
    expect(() => timed(new Short(0, 0, 1, stream)).generatePaths(1)).toThrow(
      /generatePath returns must be an array of/,
    );
  });

  test('whose steps differ from those that it keeps is refused', () => {
    class Doubled extends api.BrownianMotion {
      nextObservation = () => 2 * super.nextObservation();
    }
    const process = timed(new api.GeometricBrownianMotion(1, 0, 1, new Doubled(0, 0, 1, stream)));
    expect(() => process.nextObservation()).toThrow(/alters nextObservation/);
  });
});
