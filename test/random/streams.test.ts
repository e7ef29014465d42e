// What every user of a stream may rely on.
import { expect, test } from 'vitest';
import * as api from '../../lib/index.js';

const stream = new api.MRG32k3a();
const net = new api.SobolSequence(4, 2);

function timed(process) {
  process.setObservationTimes(0.5, 4);
  return process;
}

test.each([
  (generator) => new api.CIRProcess(1, 1, 1, 1, generator),
  (generator) => new api.GammaProcess(0, 1, 1, generator),
  (generator) => new api.VarianceGammaProcess(0, 1, 1, 1, generator),
  (generator) => new api.BrownianMotion(0, 0, 1, new api.GammaGen(generator.getStream(), 1)),
  (generator) => new api.BrownianMotion(0, 0, 1, stream).setStream(generator),
  (generator) => timed(new api.BrownianMotion(0, 0, 1, stream)).generatePath(generator),
  (generator) => new api.NormalGen(generator),
  (generator) => new api.HaltonSequence(2).addRandomShift(generator),
  (generator) => net.leftMatrixScramble(generator),
])('a variate generator is no stream of uniforms (%#)', (use) => {
  expect(() => use(new api.NormalGen(stream))).toThrow(/must be a RandomStream/);
});

test.each([
  (out) => stream.nextArrayOfDouble(out, 0, 2),
  (out) => new api.GammaGen(stream, 1).nextArrayOfDouble(out, 0, 2),
  (out) => net.iterator().nextPoint(out, 2),
  (out) => net.nestedUniformScramble(stream, Array(4).fill(out)),
  (out) => timed(new api.BrownianMotion(0, 0, 1, stream)).getSubpath(out, [1, 2]),
])('fractions are not cut to fit an array of integers (%#)', (fill) => {
  const before = stream.getState();
  for (const Type of [Int32Array, Uint8Array, BigInt64Array]) expect(() => fill(new Type(2))).toThrow(/fractions/);
  expect(stream.getState()).toEqual(before);
  for (const Type of [Array, Float32Array, Float64Array]) expect(() => fill(new Type(2))).not.toThrow();
});

test("a subclass's nextDouble drives arrays and processes", () => {
  class Antithetic extends api.MRG32k3a {
    nextDouble() {
      return 1 - super.nextDouble();
    }
  }
  const [plain, mirrored] = [new api.MRG32k3a(), new Antithetic()].map((source) => {
    source.setSeed([1, 2, 3, 4, 5, 6]);
    return timed(new api.BrownianMotion(0, 0, 1, source)).generatePath();
  });
  plain.forEach((value, j) => expect(mirrored[j]).toBeCloseTo(-value, 10));
});

test('constructors that SSJ users may try name the way out', () => {
  expect(() => new api.DigitalNetBase2(10, 31, 2)).toThrow(/use SobolSequence/);
  expect(() => new api.PointSetIterator([[0.5]])).toThrow(/^points must be a PointSet/);
});
