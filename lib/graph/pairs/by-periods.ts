// `exactWalks(k)` for a k that the periods decide: by a recipe if one is affordable, and else by following the walks.
import type { CompressedRows } from '../../rows/compressed-rows.js';
import { hasCode } from '../../support/errors.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, inOrder } from '../core/components.js';
import { renumber } from '../core/renumber.js';
import { followPeriodicWalks } from './leap.js';
import type { Method } from './method.js';
import { type PeriodicRecipe, periodicRecipe } from './periodic-walks.js';
import type { Periods } from './periods.js';
import { layOutPhases, type Links, linksOf } from './phase-graph.js';
import { inBatches, type RowMaker } from './row-maker.js';
import { RowsInParts } from './stripes.js';

/** Doubling the walks up to a huge k takes some 60 passes over the edges at the very least, so a recipe may too. */
const RECIPE_WORK_AN_EDGE = 64;
/** Any graph may have this much, which takes about a tenth of a second. */
const LEAST_RECIPE_WORK = 2 ** 23;
/** A unit of a recipe's work takes 8 bytes, and as much again stays free for the rows. */
const BUDGET_BYTES_A_WORK = 16;
/** Recipes in parts repeat some work, and some are given up. Together they may take this many times the affordable. */
const MOST_WORK_IN_PARTS = 2;
/**
 * Where only the memory rules a recipe out, a trial of searches may cost this much for each unit of affordable work, which
 * is a fraction of the recipe's time. Longer trials seldom find a way, and a refusal would wait for them.
 */
const TRIAL_COST_A_WORK = 2;

function follow(recipe: PeriodicRecipe, maker: RowMaker, progress: Progress): CompressedRows {
  const sets = maker.closure(recipe.lists, recipe.columnStarts, partOf(progress, 0, 0.8));
  return maker.unite(inBatches(recipe.setsOfRows), sets, false, partOf(progress, 0.8, 1));
}

/** The nodes of a phase share a row. */
export function byPeriods(adjacency: Adjacency, components: Components, periods: Periods, k: bigint): Method {
  const layout = layOutPhases(components, periods);
  const { rowOf, columnOf, nodeAt, columnStarts } = layout;
  const rowCount = columnStarts.length - 1;
  const affordableWork = Math.max(RECIPE_WORK_AN_EDGE * (nodeAt.length + adjacency.targets.length), LEAST_RECIPE_WORK);
  let tried: { mostWork: number; recipe: PeriodicRecipe | undefined } | undefined;
  let links: Links | undefined;

  function recipeFor(firstPeriods: readonly number[] | undefined, mostWork: number): PeriodicRecipe | undefined {
    links ??= linksOf(adjacency, components, periods);
    return periodicRecipe({ k, periodOf: periods.periodOf, layout, links, firstPeriods }, mostWork);
  }

  function recipeWithin(mostWork: number): PeriodicRecipe | undefined {
    if (!tried || (!tried.recipe && tried.mostWork < mostWork))
      tried = { mostWork, recipe: recipeFor(undefined, mostWork) };
    return tried.recipe;
  }

  /** Takes the walks by the period of their first cycle, as many periods at a time as have a recipe that fits. */
  function inParts(maker: RowMaker, mostWork: number, progress: Progress): CompressedRows | undefined {
    const all = [...new Set(periods.periodOf)].filter((period) => period > 0).sort((a, b) => b - a);
    const answer = new RowsInParts(maker.stripe, maker.budget);
    let triesLeft = (MOST_WORK_IN_PARTS * affordableWork) / (mostWork + nodeAt.length + adjacency.targets.length);
    // The longest come first, since a period that does not fit by itself makes the rest pointless.
    for (let from = 0, count = all.length; from < all.length; triesLeft--) {
      if (triesLeft < 0) return undefined;
      const recipe = count === all.length ? recipeWithin(mostWork) : recipeFor(all.slice(from, from + count), mostWork);
      if (!recipe && count === 1) return undefined;
      if (!recipe) count = Math.ceil(count / 2);
      else {
        const part = partOf(progress, from / all.length, Math.min((from += count) / all.length, 1));
        answer.add((narrow, share) => follow(recipe, narrow, share), part);
      }
    }
    return answer.rows;
  }

  /** For long periods with much before or behind them, where a recipe would need a set for each node and remainder. */
  function byFollowingWalks(maker: RowMaker, progress: Progress, mostTrialCost: number): CompressedRows {
    const edges = renumber(adjacency, nodeAt, columnOf, false);
    const byColumn = followPeriodicWalks(edges, k, periods, layout, maker, progress, mostTrialCost);
    maker.dropAll(byColumn);
    const firstColumns = { offsets: inOrder(rowCount + 1), targets: columnStarts };
    return maker.unite(inBatches(firstColumns), byColumn, false, noProgress);
  }

  function makeRows(maker: RowMaker, progress: Progress): CompressedRows {
    const fittingWork = maker.budget / BUDGET_BYTES_A_WORK;
    const isWhole = maker.stripe.width === nodeAt.length;
    // A stripe cannot double its walks, so there any recipe that fits is the quicker way.
    const mostWork = isWhole ? Math.min(affordableWork, fittingWork) : fittingWork;
    const recipe = recipeWithin(mostWork);
    if (!recipe && (!isWhole || affordableWork <= fittingWork)) return byFollowingWalks(maker, progress, Infinity);
    try {
      if (recipe) return follow(recipe, maker, progress);
    } catch (error) {
      // The sets can be larger than any power. A stripe that meets this is tried again, narrower.
      if (!isWhole || !hasCode(error, 'BITWALK_MEMORY_LIMIT')) throw error;
      maker.dropAll();
    }
    // Only the memory is short. Following the walks may take a hundred times as long, and still not fit, so it comes last.
    let done = 0;
    const rows = maker.beside(0, () => inParts(maker, mostWork, (fraction) => progress((done = fraction))));
    return rows ?? byFollowingWalks(maker, partOf(progress, done, 1), TRIAL_COST_A_WORK * affordableWork);
  }

  return { method: 'periodic', rowCount, layout: { rowOf, columnOf, nodeAt }, makeRows };
}
