// Chooses how to answer a question about all pairs, and in which order of rows and columns.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents, inOrder } from '../core/components.js';
import { renumber } from '../core/renumber.js';
import { byPeriods } from './by-periods.js';
import { byClosure } from './closure.js';
import { reachesAllWithin } from './diameter.js';
import { followWalks } from './long-walks.js';
import type { Method } from './method.js';
import { type NodeOrder, orderForWalks } from './nearby-order.js';
import { periodsIfDecisive } from './periods.js';
import type { PairsQuestion } from './question.js';
import { repaysOrdering } from './short-walks.js';

export type PairsQuery =
  | { readonly kind: 'closure'; readonly reflexive: boolean }
  | { readonly kind: 'withinHops'; readonly k: bigint; readonly reflexive: boolean }
  | { readonly kind: 'exactWalks'; readonly k: bigint };

/** What all the stripes of one question share. Its layout depends on the graph and the question alone. */
export interface PairsPlan extends Method {
  readonly question: PairsQuestion;
  readonly nodeCount: number;
}

/** Follows the walks. Without an `order`, rows and columns are in that of the nodes. */
function byWalks(adjacency: Adjacency, query: PairsQuery & { k: bigint }, order: NodeOrder | undefined): Method {
  const nodeCount = adjacency.offsets.length - 1;
  // Self-loops put each node into its own row.
  const loops = query.kind === 'withinHops' ? query.reflexive : query.k === 0n;
  let edges = adjacency;
  if (query.k === 0n) {
    const offsets = loops ? inOrder(nodeCount + 1) : allocate(Uint32Array, nodeCount + 1, 'The relation');
    edges = { offsets, targets: inOrder(offsets[nodeCount]) };
  } else if (order) {
    edges = renumber(adjacency, order.members, order.placeOf, loops);
  } else if (loops) {
    const nodes = inOrder(nodeCount);
    edges = renumber(adjacency, nodes, nodes, true);
  }
  const wanted = { edges, k: query.k || 1n, upTo: query.kind === 'withinHops' };
  return {
    method: 'walks',
    rowCount: nodeCount,
    layout: order && { rowOf: order.placeOf, columnOf: order.placeOf, nodeAt: order.members },
    makeRows: (maker, progress) => followWalks(wanted, maker, progress),
  };
}

function hasAllLoops({ offsets, targets }: Adjacency): boolean {
  for (let node = 0; node + 1 < offsets.length; node++) {
    let edge = offsets[node];
    while (edge < offsets[node + 1] && targets[edge] !== node) edge++;
    if (edge === offsets[node + 1]) return false;
  }
  return true;
}

function chooseMethod(adjacency: Adjacency, query: PairsQuery, findOrder: () => Components): Method {
  // No shortest path or cycle has more edges than there are nodes.
  if (query.kind === 'closure' || (query.kind === 'withinHops' && query.k >= adjacency.offsets.length - 1)) {
    return byClosure(adjacency, findOrder(), query.reflexive);
  }
  const { k } = query;
  if (!repaysOrdering(adjacency, k)) return byWalks(adjacency, query, undefined);
  // Where a walk can wait at every node, exactly k is the same as up to k, which is far quicker on deep graphs.
  if (query.kind === 'exactWalks' && hasAllLoops(adjacency)) {
    return chooseMethod(adjacency, { kind: 'withinHops', k, reflexive: false }, findOrder);
  }
  const components = findOrder();
  if (query.kind === 'withinHops') {
    if (reachesAllWithin(adjacency, components, k)) return byClosure(adjacency, components, query.reflexive);
  } else {
    const periods = periodsIfDecisive(adjacency, components, k);
    if (periods) return byPeriods(adjacency, components, periods, k);
  }
  return byWalks(adjacency, query, orderForWalks(adjacency, components, k, query.kind === 'exactWalks'));
}

export function planPairs(
  adjacency: Adjacency,
  question: PairsQuery,
  components = (): Components => findComponents(adjacency),
): PairsPlan {
  return { question, nodeCount: adjacency.offsets.length - 1, ...chooseMethod(adjacency, question, components) };
}
