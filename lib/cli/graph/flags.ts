// The flags of the graph commands, as parsed. A file in commands/ declares them, and one in this folder acts on them.
import type { GraphFlags } from '../commands/graph-flags.js';
import type { RemoteFlags } from '../commands/worker.js';

export const PAIRS_OUT_FORMATS = ['edgelist', 'csv', 'tsv', 'mtx', 'bwk'] as const;
export const GRAPH_OUT_FORMATS = ['dot', 'json', ...PAIRS_OUT_FORMATS] as const;
export const TABLE_OUT_FORMATS = ['csv', 'tsv'] as const;
export const CHANGES = ['gained', 'lost'] as const;

export interface PathFlags extends GraphFlags {
  /** The pattern that walks must match. */
  path?: string;
}

/** The flags of `closure` and `power`. */
export interface PairsFlags extends PathFlags, RemoteFlags {
  upTo?: boolean;
  out?: string;
  outFormat?: (typeof PAIRS_OUT_FORMATS)[number];
  rawLabels?: boolean;
  depth?: boolean;
  plot?: string;
}

export interface IndexFlags extends PathFlags {
  out: string;
}

/** The flags that say which walks count. */
export interface WalkFlags extends PathFlags {
  within?: bigint;
  avoid?: string[];
}

export interface ReachFlags extends WalkFlags {
  reverse?: boolean;
  start?: string[];
  starts?: string;
  goal?: string[];
  pairs?: string;
  ignoreUnknown?: boolean;
}

/** The flags of the commands whose answer is a graph. */
export interface GraphOutFlags extends GraphFlags {
  out?: string;
  outFormat?: (typeof GRAPH_OUT_FORMATS)[number];
  rawLabels?: boolean;
}

/** The flags of the commands whose answer is a table. */
export interface TableOutFlags extends GraphFlags {
  within?: bigint;
  out?: string;
  outFormat?: (typeof TABLE_OUT_FORMATS)[number];
  rawLabels?: boolean;
}

export interface CountsFlags extends TableOutFlags {
  reverse?: boolean;
  top?: bigint;
  hops?: boolean;
  plot?: string;
}

export interface DiffFlags extends TableOutFlags {
  only?: (typeof CHANGES)[number];
  limit?: bigint;
}
