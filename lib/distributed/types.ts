// The public types of estimates, apart from the code so that users' compilers need not read BullMQ's declarations.
import type { Model, RqmcOptions } from '../estimate/types.js';
import type { MRG32k3a } from '../random/mrg32k3a.js';

/** Options of an estimate on workers. Give either `samples` or `replications`. */
export type RemoteEstimateOptions = {
  /** Sample or replication r uses substream r of this stream. Only its seed and precision travel. */
  stream: MRG32k3a;
  /** The confidence level of the interval. The default is 0.95. */
  level?: number | undefined;
} & (
  | {
      /** The number of independent samples, at least 2. */
      samples: number;
      replications?: undefined;
    }
  | {
      /** The number of independent randomizations of the model's points, at least 2. */
      replications: number;
      samples?: undefined;
    }
);

/** An export of a models file for randomized quasi-Monte Carlo. For plain Monte Carlo, `f` alone will do. */
export interface RqmcModel extends Pick<RqmcOptions, 'points' | 'randomization'> {
  /** The quantity whose mean is wanted. */
  f: Model;
}
