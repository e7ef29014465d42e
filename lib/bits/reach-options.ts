import { JOB_OPTIONS, type JobOptions } from '../jobs/job.js';
import { MAX_SIDE } from '../kernels/view.js';
import { checkBigCount, checkBoolean, checkOptions } from '../support/checks.js';

/** Options of a question about reachability. */
export interface ReachOptions {
  /** Whether every node reaches itself, in no steps. Otherwise it does only along a cycle or a self-loop. */
  reflexive?: boolean | undefined;
}

export function isReflexive(options: ReachOptions | undefined): boolean {
  const { reflexive = false } = checkOptions(options, ['reflexive']);
  return checkBoolean('reflexive', reflexive);
}

export function splitReachOptions(options?: ReachOptions & JobOptions): { reflexive: boolean; job: JobOptions } {
  const { reflexive, signal, onProgress } = checkOptions(options, ['reflexive', ...JOB_OPTIONS]);
  return { reflexive: isReflexive({ reflexive }), job: { signal, onProgress } };
}

/** A most number of steps. No shortest walk is longer than there can be nodes, so that many stands for `Infinity`. */
export function checkHops(name: string, hops: number | bigint): bigint {
  return hops === Infinity ? BigInt(MAX_SIDE) : checkBigCount(name, hops);
}

/** The option `within`, as a number. A plain count skips `checkHops`, whose bigint would cost as much as a short search. */
export function mostHops(within: number | bigint): number {
  return Number.isSafeInteger(within) && within >= 0 ? Number(within) : Number(checkHops('within', within));
}
