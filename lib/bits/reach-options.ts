import { JOB_OPTIONS, type JobOptions } from '../jobs/job.js';
import { checkBoolean, checkOptions } from '../support/checks.js';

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
  const { reflexive, ...job } = checkOptions(options, ['reflexive', ...JOB_OPTIONS]);
  return { reflexive: isReflexive({ reflexive }), job };
}
