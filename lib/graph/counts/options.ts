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
  const { within, reflexive: given } = checkOptions(options, COUNT_OPTIONS);
  const reflexive = isReflexive({ reflexive: given });
  if (within === undefined) return { kind: 'closure', reflexive };
  return { kind: 'withinHops', k: checkHops('within', within), reflexive };
}

export function farthestHop(options: HopCountOptions | undefined, nodeCount: number): number {
  const { within = Infinity } = checkOptions(options, HOP_COUNT_OPTIONS);
  return Math.min(Number(checkHops('within', within)), nodeCount);
}

/** The options of a count, and those of its job. They are read by name, since they may be inherited. */
export function splitJobOptions<Own extends object>(
  options: (Own & JobOptions) | undefined,
  own: readonly (keyof Own & string)[],
): [Own, JobOptions] {
  const given = checkOptions(options, [...own, ...JOB_OPTIONS]);
  const { signal, onProgress } = given;
  return [Object.fromEntries(own.map((name) => [name, given[name]])) as Own, { signal, onProgress }];
}
