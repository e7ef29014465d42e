// The built package, since background threads run that.
import { estimate, estimateAsync, MRG32k3a } from 'bitwalk';
import { expect, test, vi } from 'vitest';
import { call, jump } from './models.js';

const MODELS = new URL('models.js', import.meta.url);

test.each([
  { samples: 50_001, level: 0.9 },
  { replications: 3 },
  { tolerance: { relative: 0.02 } },
  { tolerance: { absolute: 1e-9 }, samples: 10, maxEvaluations: 3000 },
  { tolerance: { absolute: 0.01 }, replications: 9 },
])('%j gives the bits of estimate, and leaves the stream where that does', async (options) => {
  const stream = new MRG32k3a();
  const twin = stream.clone();
  const shares = [];
  const result = await estimateAsync(MODELS, 'call', { ...options, stream, onProgress: (share) => shares.push(share) });
  call.randomization.setStream(twin);
  const { f, ...rqmc } = call;
  expect(result).toStrictEqual(estimate(f, { ...options, ...(options.replications ? rqmc : { stream: twin }) }));
  expect(stream.getState()).toEqual(twin.getState());
  expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
  expect([shares.length > 1, shares.at(-1)]).toEqual([true, 1]);
});

test.each([{ replications: 3 }, { replications: 9, tolerance: { absolute: 1e-9 } }])(
  '%j widens an interval as estimate does',
  async (options) => {
    const stream = new MRG32k3a();
    const { f, ...rqmc } = jump;
    rqmc.randomization.setStream(stream.clone());
    const result = await estimateAsync(MODELS, 'jump', { ...options, stream });
    expect(result).toStrictEqual(estimate(f, { ...options, ...rqmc }));
    expect(result.interval[1] - result.mean).toBeGreaterThan(10 * result.standardError);
  },
);

test('a signal ends it, and leaves the stream alone', async () => {
  const [stream, stopper] = [new MRG32k3a(), new AbortController()];
  const state = stream.getState();
  const options = { stream, samples: 1e9, signal: stopper.signal };
  const running = estimateAsync(MODELS, 'call', options);
  setTimeout(() => stopper.abort('enough'), 100);
  await expect(running).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  await expect(estimateAsync(MODELS, 'call', options)).rejects.toMatchObject({ name: 'AbortError' });
  expect(stream.getState()).toEqual(state);
});

test("a warning comes once, on the caller's thread", async () => {
  const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await estimateAsync(MODELS, 'forgetful', { stream: new MRG32k3a(), replications: 4 });
  expect(warnings.mock.calls).toEqual([[expect.stringMatching(/no coordinate/), { code: 'BITWALK_STREAM_UNUSED' }]]);
  warnings.mockRestore();
});

test.each([
  [MODELS, 'put', { samples: 9 }, /no model "put"; it has "call", "failing"/],
  [MODELS, 'failing', { samples: 1e5 }, /for sample \d+ must be a finite number/],
  [MODELS, 'ownStream', { samples: 9 }, /stream of its own, whose numbers every thread would repeat/],
  [MODELS, 'call', { replications: 4, tolerance: { absolute: 1 } }, /at least 8/],
  [MODELS, 'call', {}, /either/],
  [MODELS, 'call', { sample: 9 }, /Unknown option/],
  [call.f, 'call', { samples: 9 }, /^models must be/],
  ['missing.js', 'call', { samples: 9 }, /missing\.js/],
])('request %# is refused with its cause', async (models, name, options, message) => {
  await expect(estimateAsync(models, name, { stream: new MRG32k3a(), ...options })).rejects.toThrow(message);
});

test("a model's error keeps its class, and the place where it was thrown", async () => {
  const error = await estimateAsync(MODELS, 'mistyped', { stream: new MRG32k3a(), samples: 9 }).catch((e) => e);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.stack).toMatch(/mistyped .*estimate\/models\.js:\d+/);
});

test('inherited options are heeded', async () => {
  const stream = new MRG32k3a();
  const options = Object.assign(Object.create({ level: 0.5 }), { samples: 100, stream });
  const expected = estimate(call.f, { samples: 100, level: 0.5, stream: stream.clone() });
  expect(await estimateAsync(MODELS, 'call', options)).toStrictEqual(expected);
});
