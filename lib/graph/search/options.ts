// What the searches take from users.
import type { ReachOptions } from '../../bits/reach-options.js';
import type { ListOptions, LookupOptions, Nodes } from '../sets/given-nodes.js';

/** Options of `successors` and `predecessors`. */
export type NeighbourOptions = ListOptions;

/** Options of a search. */
export interface SearchOptions extends ReachOptions, LookupOptions {
  /** The most edges on a walk. The default is no limit. */
  within?: number | bigint | undefined;
  /** Nodes that no walk may start at, pass through or end at. */
  avoid?: Nodes | undefined;
}

/** Options of `descendants`, `ancestors` and their sets. */
export interface SpreadOptions extends SearchOptions, ListOptions {}

/** Options of `distances`. */
export interface DistancesOptions extends SpreadOptions {
  /** Whether to follow the edges backwards, as `ancestors` does. */
  reverse?: boolean | undefined;
}

/** Options of {@link Graph.subgraph}. */
export interface SubgraphOptions extends LookupOptions {
  /** Whether to add an edge from a to b wherever a walk leads there through left-out nodes alone. */
  keepReach?: boolean | undefined;
}

/** Options of `hasEdge` and `removeEdge`. */
export interface KindOptions {
  /** Only the edge of this kind. Without it, edges of every kind count. */
  kind?: string | undefined;
}

export const SEARCH_OPTIONS = ['within', 'reflexive', 'avoid', 'ignoreUnknown'] as const;
export const SPREAD_OPTIONS = [...SEARCH_OPTIONS, 'among', 'limit'] as const;
