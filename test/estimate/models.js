import * as bitwalk from 'bitwalk';

const { BrownianMotionBridge, GeometricBrownianMotion, LMScrambleShift, MRG32k3a, SobolSequence } = bitwalk;

const prices = new GeometricBrownianMotion(100, 0.05, 0.2, new BrownianMotionBridge(0, 0, 1, new MRG32k3a()));
prices.setObservationTimes(1 / 12, 12);

const f = (stream) => Math.max(0, prices.generatePath(stream)[12] - 100);
export const call = { f, points: new SobolSequence(12, 31, 12), randomization: new LMScrambleShift() };
export const forgetful = { ...call, f: () => Math.random() };
export const failing = (stream) => (stream.nextDouble() < 0.001 ? NaN : 1);
export const mistyped = (stream) => stream.nextDuble();
export const ownStream = () => prices.generatePath()[12];

const place = 307 / 1024 + 1e-6;
const jumpAndSine = (u) => (u > place ? -0.1 : 0) + Math.sin(u);
export const jump = { ...call, f: (stream) => jumpAndSine(stream.nextDouble()), points: new SobolSequence(10, 31, 1) };
