// What the counts take from users.
import { checkHops, isReflexive, type ReachOptions } from '../../bits/reach-options.js';
import { JOB_OPTIONS, type JobOptions } from '../../jobs/job.js';
import { checkOptions } from '../../support/checks.js';
import type { PairsQuery } from '../pairs/plan.js';

/** Options of {@link Graph.hopCounts}. */
export interface HopCountOptions {
  /** The most edges on a walk. The default is no limit. */
  within?: number | bigint | undefined;
}

/** Options of {@link Graph.descendantCounts} and {@link Graph.ancestorCounts}. */
export interface CountOptions extends HopCountOptions, ReachOptions {}

export const HOP_COUNT_OPTIONS = ['within'] as const;
export const COUNT_OPTIONS = ['within', 'reflexive'] as const;

export function countedPairs(options: CountOptions | undefined): PairsQuery {
  const { within, ...others } = checkOptions(options, COUNT_OPTIONS);
  const reflexive = isReflexive(others);
  if (within === undefined) return { kind: 'closure', reflexive };
  return { kind: 'withinHops', k: checkHops('within', within), reflexive };
}

export function farthestHop(options: HopCountOptions | undefined, nodeCount: number): number {
  const { within = Infinity } = checkOptions(options, HOP_COUNT_OPTIONS);
  return Math.min(Number(checkHops('within', within)), nodeCount);
}

/** The options of a count, and those of its job. */
export function splitJobOptions(
  options: (CountOptions & JobOptions) | undefined,
  own: readonly (keyof CountOptions)[],
): [CountOptions, JobOptions] {
  const { signal, onProgress, ...others } = checkOptions(options, [...own, ...JOB_OPTIONS]);
  return [others, { signal, onProgress }];
}
