// Options that point sets, streams and processes do not have, as someone used to another library would give them.
import { expect, test } from 'vitest';
import * as api from '../../lib/index.js';
import { casesOf } from './cases.js';
import { seeded } from './catalogue.js';

const OPTIONS = { unheeded: 1 };
const stream = seeded();
const net = new api.SobolSequence(4, 2);

test.each(casesOf(api))('$title', ({ name, make, title }) => {
  let given;
  const Recording = new Proxy(api[name], { construct: (Class, args) => new Class(...(given = args)) });
  casesOf({ ...api, [name]: Recording })
    .find((entry) => entry.title === title)
    .make(stream);
  const args = /^InverseGaussianProcess(PCA)?$/.test(name) ? given.slice(0, 4) : given;
  expect(() => new api[name](...args, OPTIONS)).toThrow();
  expect(() => make(stream).setObservationTimes(1, 4, OPTIONS)).toThrow(/Unknown option/);
});

test.each([
  ['SobolSequence', 4, 2],
  ['SobolSequence', 2, 31, 2],
  ['FaureSequence', 4, 2],
  ['HaltonSequence', 2],
  ['HammersleyPointSet', 4, 2],
  ['Rank1Lattice', 5, [1, 2], 2],
  ['KorobovLattice', 5, 2, 2, 0],
  ['LatinHypercube', 4, 2],
  ['LCGPointSet', 5, 2],
  ['AntitheticPointSet', net],
  ['BakerTransformedPointSet', net],
  ['RandShiftedMod1PointSet', net, 2, stream],
  ['SubsetOfPointSet', net],
  ['CachedPointSet', net],
  ['PaddedPointSet', 2],
  ['LMScrambleShift', stream],
  ['NestedUniformScrambling', stream, 0],
  ['MRG32k3a', 'name'],
  ['NormalGen', stream, 0, 1],
  ['GammaGen', stream, 1, 1],
  ['BetaGen', stream, 1, 1, 0, 1],
  ['BetaSymmetricalGen', stream, 1],
])('%s', (name, ...args) => {
  expect(new api[name](...args)).toBeInstanceOf(api[name]);
  expect(() => new api[name](...args, OPTIONS)).toThrow(TypeError);
});

test('reading and randomizing points', () => {
  expect(() => net.iterator(OPTIONS)).toThrow(/Unknown option/);
  expect(() => net.randomize(new api.RandomShift(stream), OPTIONS)).toThrow(/Unknown option/);
});
