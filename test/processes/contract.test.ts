// What holds for every process.
import { describe, expect, test, vi } from 'vitest';
import { SobolSequence } from '../../lib/entries/points.js';
import { CATALOGUE, seeded, started } from './catalogue.js';

/** Declares a test only for the classes that have what it tests. */
const testIf = (applies) => (applies ? test : () => {});

const firstUniforms = (count) => {
  const stream = seeded();
  return Array.from({ length: count }, () => stream.nextDouble());
};

/** The number of uniforms that one path takes. */
function drawsOf(entry) {
  let draws = 0;
  started(entry, { nextDouble: () => ++draws && 0.3 }).generatePath();
  return draws;
}

describe.each(CATALOGUE)('$title', (entry) => {
  const { name, title, times } = entry;
  const d = times.length - 1;
  const isNig = name.includes('NormalInverse');
  const isVector = name.startsWith('Multivariate');
  const hasSteps = isVector ? /^MultivariateBrownianMotion(PCABigSigma)?$/.test(title) : !title.includes('PCA');
  const next = (process) => (isVector ? process.nextObservationVector() : process.nextObservation());

  test('generatePaths gives path r from substream r, and makes no array when given one', () => {
    const stream = seeded();
    const single = started(entry, stream);
    const expected = [0, 1, 2].flatMap(() => [[...single.generatePath()], stream.resetNextSubstream()][0]);
    const process = started(entry);
    expect([...process.generatePaths(1)]).toEqual(expected.slice(0, expected.length / 3));

    const out = new Float64Array((2 * expected.length) / 3);
    expect(process.generatePaths(2, { out })).toBe(out);
    expect([...out]).toEqual(expected.slice(expected.length / 3));

    process.getStream().resetStartStream();
    const made = vi.fn(Reflect.construct);
    vi.stubGlobal('Float64Array', new Proxy(Float64Array, { construct: made }));
    process.generatePaths(2, { out });
    vi.unstubAllGlobals();
    expect(made).not.toHaveBeenCalled();
  });

  test('a path that was handed out stays as it is', () => {
    const process = started(entry);
    const path = process.generatePath();
    const copy = path.slice();
    expect(process.getPath()).toBe(path);
    expect([process.getCurrentObservationIndex(), process.hasNextObservation()]).toEqual([d, false]);
    process.resetStartProcess();
    if (hasSteps) next(process);
    process.generatePath();
    process.generatePaths(2);
    process.setX0(isVector ? [4, 5, 6] : 4);
    expect(path).toEqual(copy);
  });

  test('goes on after the buffer of a path was transferred', () => {
    const process = started(entry);
    const sendAway = (path) => structuredClone(path, { transfer: [path.buffer] });
    sendAway(process.generatePath());
    expect(() => process.getPath()).toThrow(/transferred/);
    expect(() => process.getObservation(1, 0)).toThrow(/transferred/);
    process.setStream(seeded());
    expect(process.generatePaths(2)).toEqual(started(entry).generatePaths(2));
    if (!hasSteps) return;
    sendAway(process.getPath());
    process.resetStartProcess();
    process.setStream(seeded());
    expect(next(process)).toEqual(next(started(entry)));
    sendAway(process.getPath());
    expect(() => next(process)).toThrow(/transferred/);
  });

  test("generatePaths heeds a subclass's generatePath", () => {
    const process = started(entry);
    const inherited = process.generatePath;
    process.generatePath = () => inherited.call(process).map((x) => 2 * x);
    const plain = started(entry).generatePaths(3);
    expect(process.generatePaths(3)).toEqual(plain.map((x) => 2 * x));
  });

  test('a path depends on the stream and on nothing that came before', () => {
    const used = entry.make(seeded(5));
    used.setObservationTimes(0.125, 8);
    used.generatePaths(50);
    used.setObservationTimes(times);
    used.generatePaths(200);
    expect(used.generatePath(seeded())).toEqual(started(entry).generatePath());
  });

  testIf(hasSteps && !isNig && !title.includes('BigSigma'))('single observations give the bits of a whole path', () => {
    const process = started(entry);
    const order = [...process.getArrayMappingCounterToIndex()];
    const visited = [0];
    while (process.hasNextObservation()) {
      next(process);
      visited.push(process.getCurrentObservationIndex());
    }
    const whole = started(entry).generatePath(name.includes('VarianceGamma') ? firstUniforms(2 * d) : undefined);
    expect(visited).toEqual(order);
    expect(process.getPath()).toEqual(whole);
    expect(() => next(process)).toThrow(/complete/);
  });

  test.each([1.7e9, 1.7e12, -1e15])('a first time of %d changes no bit of the rises', (first) => {
    const spans = /Symmetrical|EqualSteps/.test(name) ? [0, 0.25, 0.5, 0.75, 1] : [0, 0.25, 1, 1.125, 2];
    const from = (start) => started({ ...entry, times: spans.map((span) => start + span) });
    // An inverse Gaussian process itself starts at its first time.
    const lifted = (path) => path.map((x) => (name.startsWith('InverseGaussian') ? first + x : x));
    if (name.startsWith('InverseGaussian') && first !== 1.7e9) {
      return expect(() => from(first).generatePaths(20)).toThrow(/count time from 0/);
    }
    expect(from(first).generatePaths(20)).toEqual(lifted(from(0).generatePaths(20)));
    if (!hasSteps) return;
    const [late, early] = [from(first), from(0)];
    while (late.hasNextObservation()) [late, early].forEach(next);
    expect(late.getPath()).toEqual(lifted(early.getPath()));
  });

  test("a point set's iterator drives it, even from the point 0", () => {
    const iterator = new SobolSequence(3, 31, drawsOf(entry)).iterator();
    expect(started(entry, iterator).generatePaths(8).every(Number.isFinite)).toBe(true);
    expect(iterator.getCurPointIndex()).toBe(8);
    const narrow = new SobolSequence(3, 31, drawsOf(entry) - 1).iterator();
    expect(() => started(entry, narrow).generatePath()).toThrow(/too few dimensions/);
  });

  testIf(!isNig)('uniforms of 0 and 1 are moved inside', () => {
    const arrays = /MSH|GaussianProcessBridge/.test(name) ? 2 : 1;
    const from = (u) => started(entry).generatePath(...Array(arrays).fill(Array(drawsOf(entry) / arrays).fill(u)));
    expect(from(0)).toEqual(from(2 ** -55));
    expect(from(1)).toEqual(from(1 - 2 ** -53));
    expect([...from(0), ...from(1)].every(Number.isFinite)).toBe(true);
    for (const bad of [NaN, -0.1, 1.1, '0.5']) expect(() => from(bad)).toThrow(/^uniforms\[0\]/);
  });

  testIf(!/Symmetrical|EqualSteps/.test(name))(
    'equal, tiny and huge steps give finite values, and no move without time',
    () => {
      const process = entry.make(seeded());
      for (const odd of [
        [1, 1],
        [0, -0, 1],
        [0, 0, 1, 1, 1, 2, 2],
        [0, 1e-300, 1e-30, 1e-12, 1, 50],
      ]) {
        process.setObservationTimes(odd);
        const paths = process.generatePaths(30);
        expect(paths.every(Number.isFinite)).toBe(true);
        const width = paths.length / 30 / odd.length;
        for (let at = 0; at < paths.length; at += width * odd.length)
          expect(paths[at + width]).toBeCloseTo(paths[0], 6);
      }
    },
  );

  test('a refused call changes nothing and draws nothing', () => {
    const stream = seeded();
    const process = entry.make(stream);
    expect(() => process.generatePath()).toThrow(/setObservationTimes/);
    expect(() => process.generatePaths(1)).toThrow(/setObservationTimes/);
    process.setObservationTimes(times);
    expect(() => process.setObservationTimes([0, 2, 1], 2)).toThrow(/^times\[2\] must be at least/);
    expect(() => process.setObservationTimes([0, NaN, 1], 2)).toThrow(/^times\[1\]/);
    expect(() => process.setObservationTimes(NaN, 2)).toThrow(/^delta/);
    expect(() => process.setObservationTimes(1e308, 4)).toThrow(/span of times/);
    expect(() => process.setObservationTimes(1, 2 ** 40)).toThrow(/^d must/);
    expect(() => process.setX0(NaN)).toThrow(/^x0/);
    expect(() => process.setStream(null)).toThrow(/^stream/);
    expect(() => process.generatePath([0.5])).toThrow(/uniforms/);
    expect(() => process.generatePaths(2, { out: new Float64Array(3) })).toThrow(/length of out/);
    expect(() => process.generatePaths(2 ** 50)).toThrow(/maxBytes/);
    if (!hasSteps) expect(() => next(process)).toThrow(/has no/);
    expect(process.generatePath()).toEqual(started(entry).generatePath());
  });
});
