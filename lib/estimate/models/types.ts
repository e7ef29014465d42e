import type { Model, RqmcOptions, ToleranceOptions } from '../types.js';
import type { JobOptions } from '../../jobs/job.js';
import type { MRG32k3a } from '../../random/mrg32k3a.js';
import type { Range } from '../../support/ranges.js';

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

/** Options of `estimateAsync`. Give either `samples` or `replications`. */
export type AsyncEstimateOptions = RemoteEstimateOptions & JobOptions;

/** Options of an `estimateAsync` that stops by itself. Without `replications`, it is plain Monte Carlo. */
export interface AsyncToleranceOptions extends ToleranceOptions, JobOptions {
  /** Sample or replication r uses substream r of this stream. */
  stream: MRG32k3a;
  /** The least number of samples. */
  samples?: number | undefined;
  /** The number of independent randomizations of the model's points, at least 8. */
  replications?: number | undefined;
  /** The confidence level of the interval. The default is 0.95. */
  level?: number | undefined;
}

/** An export of a models file for randomized quasi-Monte Carlo. For plain Monte Carlo, `f` alone will do. */
export interface RqmcModel extends Pick<RqmcOptions, 'points' | 'randomization'> {
  /** The quantity whose mean is wanted. */
  f: Model;
}

/** A models file, as it was at some moment. */
export interface FileVersion {
  readonly path: string;
  readonly digest: string;
}

/** When an estimate was asked for. Its threads load the models after that, and have the environment of then. */
export interface Occasion {
  readonly id: number;
  readonly env: Record<string, string | undefined>;
}

/** A models file that has been loaded. */
export interface ModelsFile extends FileVersion {
  readonly names: readonly string[];
}

/** Some of the samples or replications of an estimate, as plain data. */
export interface EstimateTask extends Range {
  readonly kind: 'samples' | 'replications';
  readonly model: string;
  /** The start of the stream, and whether it has increased precision. */
  readonly seed: readonly number[];
  readonly precise: boolean;
}
