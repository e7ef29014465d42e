import { expect, test } from 'vitest';
import * as api from '../../lib/entries/sampling.js';
import { testCallScripts } from '../helpers/call-scripts.js';

const { BetaGen, BetaSymmetricalGen, GammaGen, MRG32k3a, NormalGen } = api;

testCallScripts('random.json', api, (script) => script.name.includes('Gen'));

test.each([
  ['NormalGen', (stream) => new NormalGen(stream, 2, 3), (u) => 2 + 3 * api.normalQuantile(u)],
  ['GammaGen', (stream) => new GammaGen(stream, 0.02, 4), (u) => api.gammaQuantile(0.02, u) / 4],
  ['BetaGen', (stream) => new BetaGen(stream, 0.3, 5, 1, 3), (u) => 1 + 2 * api.betaQuantile(0.3, 5, u)],
  ['BetaSymmetricalGen', (stream) => new BetaSymmetricalGen(stream, 0.01), (u) => api.betaQuantile(0.01, 0.01, u)],
])('%s gives quantiles, one at a time or in bulk', (_, make, quantile) => {
  const stream = new MRG32k3a();
  const single = make(stream.clone());
  for (const variate of make(stream.clone()).nextArrayOfDouble(300)) {
    const expected = quantile(stream.nextDouble());
    expect(single.nextDouble()).toBe(variate);
    expect(Math.abs(variate - expected)).toBeLessThanOrEqual(1e-12 * Math.abs(expected));
  }
});

test('a subclass of NormalGen is asked for every variate', () => {
  class Constant extends NormalGen {
    nextDouble = () => 7;
  }
  expect([...new Constant(new MRG32k3a()).nextArrayOfDouble(2)]).toEqual([7, 7]);
});

test('a refused call names its argument and draws nothing', () => {
  const stream = new MRG32k3a();
  const state = stream.getState();
  expect(() => GammaGen.nextDouble(stream, 1, 0)).toThrow(/^lambda/);
  expect(() => BetaGen.nextDouble(stream, 1, 1, 2, 2)).toThrow(/^b must/);
  expect(() => NormalGen.nextDouble(stream, NaN, 1)).toThrow(/^mu/);
  expect(() => new NormalGen(stream).nextArrayOfDouble(0)).toThrow(/^count/);
  expect(() => new NormalGen(stream).nextArrayOfDouble([0, 0], 1, 2)).toThrow(/length of out/);
  expect(() => new GammaGen(7, 1)).toThrow(/^stream/);
  expect(stream.getState()).toEqual(state);
});
