// Integrands whose means are known, and how often the intervals of an estimate with a tolerance hold them.
import type * as bitwalk from 'bitwalk';

type Library = Pick<typeof bitwalk, 'estimate' | 'LMScrambleShift' | 'MRG32k3a' | 'SobolSequence'>;

export interface Integrand {
  /** The model and its mean. Some have a jump at `place`, which each run draws anew. */
  at: (place: number) => { f: bitwalk.Model; mean: number };
  /** The tolerances for samples and for points, as shares of the mean. Both take several rounds to reach. */
  tolerances: [samples: number, points: number];
}

const DIMENSION = 4;
const sum = (s: bitwalk.RandomStream): number => s.nextDouble() + s.nextDouble() + s.nextDouble() + s.nextDouble();

const fixed =
  (f: bitwalk.Model, mean: number): Integrand['at'] =>
  () => ({ f, mean });

/** A smooth function of one coordinate, of known mean, and a jump along the same coordinate. */
function withJump(height: number, smooth: (u: number) => number, smoothMean: number): Integrand['at'] {
  return (place) => {
    const mixed = (u: number): number => (u > place ? height : 0) + smooth(u);
    return { f: (s) => mixed(s.nextDouble()), mean: height * (1 - place) + smoothMean };
  };
}

// Beyond 3, the sum of four uniforms has the density (4 − x)³/6.
export const INTEGRANDS: Record<string, Integrand> = {
  smooth: { at: fixed((s) => Math.exp(sum(s)), (Math.E - 1) ** 4), tolerances: [0.01, 2e-4] },
  kinked: { at: fixed((s) => Math.max(0, sum(s) - 3), 1 / 120), tolerances: [0.08, 0.005] },
  step: { at: fixed((s) => Number(sum(s) > 3), 1 / 24), tolerances: [0.08, 0.02] },
  rare: { at: fixed((s) => Number(sum(s) > 3.75), 0.25 ** 4 / 24), tolerances: [0.5, 0.5] },
  'rare and kinked': { at: fixed((s) => Math.max(0, sum(s) - 3.75), 0.25 ** 5 / 120), tolerances: [0.5, 0.5] },
  'jump and smooth': { at: withJump(3, Math.sin, 1 - Math.cos(1)), tolerances: [0.02, 1e-4] },
  'jump within smooth': { at: withJump(-0.5, Math.exp, Math.E - 1), tolerances: [0.005, 3e-5] },
  'jump beside smooth': {
    at: (place) => ({ f: (s) => s.nextDouble() * s.nextDouble() + Number(s.nextDouble() > place), mean: 1.25 - place }),
    tolerances: [0.02, 1e-4],
  },
};

export interface Coverage {
  /** The shares of the runs that converged, whose interval held the mean, and whose error was within the tolerance. */
  converged: number;
  covered: number;
  withinTolerance: number;
  meanEvaluations: number;
}

/** Runs with `replications` of scrambled Sobol' points, or with plain samples if there are none. */
export function measureCoverage(
  { estimate, LMScrambleShift, MRG32k3a, SobolSequence }: Library,
  { at }: Integrand,
  kind: 'absolute' | 'relative',
  share: number,
  replications: number | undefined,
  runs: number,
): Coverage {
  const points = new SobolSequence(24, 31, DIMENSION);
  const places = new MRG32k3a();
  const results = Array.from({ length: runs }, () => {
    // A jump next to an end is a rare event beside everyday noise, of which no rule can know.
    const { f, mean } = at(0.02 + 0.96 * places.nextDouble());
    const stream = new MRG32k3a();
    const source = replications ? { points, randomization: new LMScrambleShift(stream), replications } : { stream };
    const tolerance = kind === 'relative' ? { relative: share } : { absolute: share * mean };
    return { ...estimate(f, { ...source, tolerance }), truth: mean };
  });
  const average = (of: (result: (typeof results)[number]) => number | boolean): number =>
    results.reduce((total, result) => total + Number(of(result)), 0) / runs;
  return {
    converged: average((result) => result.converged),
    covered: average(({ interval, truth }) => interval[0] <= truth && truth <= interval[1]),
    withinTolerance: average(({ mean, truth }) => Math.abs(mean - truth) <= share * truth),
    meanEvaluations: average((result) => result.evaluations),
  };
}
