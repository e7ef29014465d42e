// One run of the suite, as `--save` writes it and `--json` prints it.
import type { Isa } from '../../kernels/backend.js';
import type { Timing } from './timing.js';

export const FORMAT = 'bitwalk-bench';
export const FORMAT_VERSION = 1;

export type ByIsa<T> = Partial<Record<Isa, T>>;

export interface GraphFacts {
  name: string;
  nodes: number;
  edges: number;
  /** More than `edges` if the graph was cut down. */
  edgesInFile?: number | undefined;
  /** Of the edges that were timed. */
  digest: string;
}

export interface Row {
  work: string;
  onGraph: boolean;
  /** For each backend, the fallback's least time over its own. */
  gains: ByIsa<number>;
  timings: ByIsa<Timing>;
  /** The backends whose result is not the fallback's. */
  wrong: Isa[];
}

/** What a run was made on. */
export interface Setting {
  bitwalk: string;
  node: string;
  platform: string;
  cpu: string;
  /** The backends that took part, fastest first: the one in use, any slower ones, and the fallback. */
  isas: Isa[];
  graph: GraphFacts;
}

export interface Run extends Setting {
  format: typeof FORMAT;
  formatVersion: typeof FORMAT_VERSION;
  rows: Row[];
}
