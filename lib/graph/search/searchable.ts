import type { KindNames } from '../core/kinds.js';
import type { NodeSpace } from '../labels/node-space.js';
import { indicesOf, type Nodes, setOf } from '../sets/given-nodes.js';
import { Barrier } from './barrier.js';
import type { EdgeLists } from './edge-lists.js';

/** What searches and patterns need of a graph, fixed or changing. */
export interface Searchable {
  readonly space: NodeSpace;
  readonly kindNames: KindNames;
  /** Each gives the same object for as long as the graph lives, though the arrays in it may be replaced. */
  outEdges(): EdgeLists;
  inEdges(): EdgeLists;
  /** The removed nodes that some lists of edges still name, if there are any. */
  removedNodes(): Barrier | undefined;
  /** Whether some edge has this kind now. The empty one always counts. */
  hasKind(name: string): boolean;
  /** On a changing graph, the names of its rules, which no edge may have as its kind. */
  readonly ruleNames?: Set<string>;
  /** The number of a kind, which stays that kind's from now on. An unknown one is -1, unless it may come later. */
  holdKind(name: string): number;
  /** The searches that are calling a user's function. The graph must not change under them. */
  callers: number;
}

/** The kinds that some edge has now. */
export function kindsOf(graph: Searchable): string[] {
  return graph.kindNames.names.filter((name) => name !== '' && graph.hasKind(name));
}

export function barrierOf(graph: Searchable, avoid: Nodes | undefined, ignoreUnknown: boolean): Barrier | undefined {
  const removed = graph.removedNodes();
  if (avoid === undefined) return removed;
  return new Barrier(removed?.removed, setOf(graph.space, indicesOf(graph.space, avoid, ignoreUnknown, 'avoid')));
}
