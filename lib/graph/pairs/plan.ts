// Chooses how to answer a question about all pairs, and in which order of rows and columns.
import type { CompressedRows } from '../../rows/compressed-rows.js';
import { hasCode } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, findComponents, inOrder } from '../core/components.js';
import { renumber } from '../core/renumber.js';
import { byClosure } from './closure.js';
import { reachesAllWithin } from './diameter.js';
import { followPeriodicWalks } from './leap.js';
import { followWalks } from './long-walks.js';
import type { Method } from './method.js';
import { type NodeOrder, orderForWalks } from './nearby-order.js';
import { type Periods, periodsIfDecisive } from './periods.js';
import { type PeriodicRecipe, periodicRecipe } from './periodic-walks.js';
import { layOutPhases, linksOf } from './phase-graph.js';
import { inBatches, type RowMaker } from './row-maker.js';
import { repaysOrdering } from './short-walks.js';

export type PairsQuery =
  | { readonly kind: 'closure'; readonly reflexive: boolean }
  | { readonly kind: 'withinHops'; readonly k: bigint; readonly reflexive: boolean }
  | { readonly kind: 'exactWalks'; readonly k: bigint };

/** What all the stripes of one question share. Its layout depends on the graph and the question alone. */
export interface PairsPlan extends Method {
  readonly question: PairsQuery;
  readonly nodeCount: number;
}

/** Doubling the walks up to a huge k takes some 60 passes over the edges at the very least, so a recipe may too. */
const RECIPE_WORK_AN_EDGE = 64;
/** Any graph may have this much, which takes about a tenth of a second. */
const LEAST_RECIPE_WORK = 2 ** 23;
/** A unit of a recipe's work takes 8 bytes, and as much again stays free for the rows. */
const BUDGET_BYTES_A_WORK = 16;

/** `exactWalks(k)` for a k that the periods decide. The nodes of a phase share a row. */
function byPeriods(adjacency: Adjacency, components: Components, periods: Periods, k: bigint): Method {
  const layout = layOutPhases(components, periods);
  const { rowOf, columnOf, nodeAt, columnStarts } = layout;
  const rowCount = columnStarts.length - 1;
  const affordableWork = Math.max(RECIPE_WORK_AN_EDGE * (nodeAt.length + adjacency.targets.length), LEAST_RECIPE_WORK);
  let tried: { mostWork: number; recipe: PeriodicRecipe | undefined } | undefined;

  function recipeWithin(mostWork: number): PeriodicRecipe | undefined {
    if (tried && (tried.recipe || tried.mostWork >= mostWork)) return tried.recipe;
    const links = linksOf(adjacency, components, periods);
    tried = { mostWork, recipe: periodicRecipe({ k, periodOf: periods.periodOf, layout, links }, mostWork) };
    return tried.recipe;
  }

  /** For long periods with much before or behind them, where a recipe would need a set for each node and remainder. */
  function byFollowingWalks(maker: RowMaker, progress: Progress): CompressedRows {
    const edges = renumber(adjacency, nodeAt, columnOf, false);
    const byColumn = followPeriodicWalks(edges, k, periods, layout, maker, progress);
    maker.dropAll(byColumn);
    const firstColumns = { offsets: inOrder(rowCount + 1), targets: columnStarts };
    return maker.unite(inBatches(firstColumns), byColumn, false, noProgress);
  }

  function makeRows(maker: RowMaker, progress: Progress): CompressedRows {
    const isWhole = maker.stripe.width === nodeAt.length;
    // A stripe cannot double its walks, so there any recipe that fits is the quicker way.
    const recipe = recipeWithin(Math.min(isWhole ? affordableWork : Infinity, maker.budget / BUDGET_BYTES_A_WORK));
    if (!recipe) return byFollowingWalks(maker, progress);
    try {
      const sets = maker.closure(recipe.lists, recipe.columnStarts, partOf(progress, 0, 0.8));
      return maker.unite(inBatches(recipe.setsOfRows), sets, false, partOf(progress, 0.8, 1));
    } catch (error) {
      // The sets can be larger than any power. A stripe that meets this is tried again, narrower.
      if (!isWhole || !hasCode(error, 'BITWALK_MEMORY_LIMIT')) throw error;
      maker.dropAll();
      return byFollowingWalks(maker, progress);
    }
  }

  return { method: 'periodic', rowCount, layout: { rowOf, columnOf, nodeAt }, makeRows };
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
